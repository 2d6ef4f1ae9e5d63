"""`manage.py rate` on 25,000 boats against 2,500, from reading the file to writing the JSON. The aim is at most 11."""

import csv
import io
import tempfile
import time
from pathlib import Path
from statistics import median

from django.core.management import CommandError, call_command

from ratings.rules import RULES
from tests.benchmarks.believable import believable_boats


def write_boats(path, boats):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(symbol for boat in boats for symbol in boat)))
        writer.writeheader()
        writer.writerows(boats)


def seconds_to_rate(rule_id, path):
    start = time.process_time()
    try:
        call_command("rate", rule_id, path, format="json", stdout=io.StringIO())
    except CommandError as error:
        if error.returncode != 1:  # A few of so many invented boats get no rating.
            raise
    return time.process_time() - start


def main():
    print("| Rule | 2,500 | 25,000 | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        few, many = Path(folder, "few.csv"), Path(folder, "many.csv")
        for rule_id in RULES:
            boats = believable_boats(rule_id, 25_000)
            write_boats(few, boats[:2500])
            write_boats(many, boats)
            before = [seconds_to_rate(rule_id, few) for _ in range(2)]
            long = seconds_to_rate(rule_id, many)
            short = median([*before, seconds_to_rate(rule_id, few)])
            print(f"| `{rule_id}` | {short:.2f} s | {long:.1f} s | {long / short:.1f} |", flush=True)
