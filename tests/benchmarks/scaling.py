"""`manage.py rate` on 25,000 boats against 2,500, from reading the file to writing the JSON. The aim is at most 11."""

import csv
import tempfile
import time
from pathlib import Path
from statistics import fmean

from django.core.management import CommandError, call_command

from ratings.rules import RULES
from tests.benchmarks.believable import believable_boats


def write_boats(path, boats):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(symbol for boat in boats for symbol in boat)))
        writer.writeheader()
        writer.writerows(boats)


def seconds_to_rate(rule_id, path, boats):
    write_boats(path, boats)
    start = time.process_time()
    try:
        with path.with_suffix(".json").open("w") as output:
            call_command("rate", rule_id, path, format="json", stdout=output)
    except CommandError as error:
        if error.returncode != 1:  # A few of so many invented boats get no rating.
            raise
    return time.process_time() - start


def main():
    print("| Rule | 2,500 | 25,000 | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "boats.csv")
        for rule_id in RULES:
            boats = believable_boats(rule_id, 25_000)
            # The same boats in ten files, half before the long run and half after, so that drift in speed evens out.
            tenths = [boats[start : start + 2500] for start in range(0, 25_000, 2500)]
            seconds = [seconds_to_rate(rule_id, file, part) for part in (*tenths[:5], boats, *tenths[5:])]
            long = seconds.pop(5)
            print(f"| `{rule_id}` | {fmean(seconds):.2f} s | {long:.1f} s | {long / fmean(seconds):.1f} |", flush=True)
