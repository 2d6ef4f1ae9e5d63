"""Eight readers ask `manage.py serve` for a long PDF that is not made yet, while others use the site."""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from statistics import median, quantiles

from tests.benchmarks.serving import DESK, Site
from tests.servers import Visitor

READERS, IDLE_ROUNDS, SECONDS_BETWEEN_ROUNDS = 8, 40, 0.1
PDF = "/regattas/1/results/1.pdf"


def read(address):
    """How often this reader was told to come back, and the file."""
    times_told = 0
    while (answer := Visitor(address).get(PDF)).status == 503:
        times_told += 1
        time.sleep(int(answer.headers["Retry-After"]))
    assert answer.content.startswith(b"%PDF"), answer.status
    return times_told, answer.content


def rounds(site):
    """Each is the seconds for /healthz, and for saving a finish."""
    committee = site.visitors["committee"]
    token = committee.token(DESK)
    for correction in count():
        boat, result = f"RC {correction % 100 + 1}", f"11:10:{correction % 59:02}"
        start = time.perf_counter()
        assert committee.post(DESK, {"boat": boat, "result": result, "sure": f"{boat}|{result}"}, token).status == 302
        saving = time.perf_counter() - start
        committee.get(DESK)  # As a browser would, which also takes the message.
        yield site.seconds(None, "/healthz"), saving
        time.sleep(SECONDS_BETWEEN_ROUNDS)


def main():
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder) / "site", 200).served() as site:
        measured = rounds(site)
        idle = [next(measured) for _round in range(2 * IDLE_ROUNDS)][IDLE_ROUNDS:]  # The first warm the workers up.
        with ThreadPoolExecutor(READERS) as pool:
            start, readers = time.perf_counter(), [pool.submit(read, site.address) for _reader in range(READERS)]
            busy = [next(measured), next(measured)]
            while not any(reader.done() for reader in readers):
                busy.append(next(measured))
            taken = time.perf_counter() - start
        told, files = zip(*(reader.result() for reader in readers), strict=True)
    print(f"The first reader had it after {taken:.1f} s. Different files among the {READERS}: {len(set(files))}.")
    print(f"Readers who were told to come back: {sum(map(bool, told))}. Rounds meanwhile: {len(busy)}.\n")
    print("| What | Idle | Meanwhile | Ratio | Ratio at the 95th percentile |\n|---|---|---|---|---|")
    for column, name in enumerate(["/healthz", "Saving a finish"]):
        before, during = ([row[column] * 1000 for row in series] for series in (idle, busy))
        worst = quantiles(during, n=20, method="inclusive")[-1] / quantiles(before, n=20, method="inclusive")[-1]
        usual, then = median(before), median(during)
        print(f"| {name} | {usual:.1f} ms | {then:.1f} ms | {then / usual:.2f} | {worst:.2f} |")
