"""`manage.py serve` on registers of 2,500 and 25,000 boats, over loopback. It needs wrk, and Linux for the memory.

SITES names a folder in which the two databases are kept for the next run.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

from tests.boats import WITH_HALFWINDER
from tests.servers import MANAGE, Visitor, free_port, running, site_environment, wait_for_port
from tests.world import PASSWORD

SIZES, ROUNDS, READERS, LOAD_SECONDS = (2_500, 25_000), 15, 16, 2
RESULTS, DESK = "/regattas/1/", "/regattas/2/desk/1/"
TRIAL = "/certificates/1000-0/trial/?" + urlencode(WITH_HALFWINDER | {"type": "boeier", "pdf": 1})
DOWNLOADS = {
    "twenty trial meetbrieven": [f"{TRIAL}&LOA={WITH_HALFWINDER['LOA'] + n / 100:.2f}" for n in range(20)],
    "the results as PDF": ["/regattas/1/results/1.pdf"],
    "the results as XLSX": ["/regattas/1/results/1.xlsx"],
    "the register as XLSX": ["/data/register/"],
    "the rating list as XLSX": ["/data/?rule=tvf"],
}
PAGES = [
    (None, "/"),
    (None, "/boats/"),
    (None, "/boats/?q=windster"),
    (None, "/boats/?q=1234"),
    (None, "/boats/?type=boeier&order=year_built"),
    (None, "/certificates/"),
    (None, "/certificates/?class=VB"),
    (None, "/certificates/?rule=tvf"),
    (None, "/certificates/?q=windster"),
    (None, "/boats/1000/"),
    (None, "/api/v1/boats"),
    (None, "/api/v1/certificates"),
    ("admin", "/admin/stamboek/boat/?q=windster"),
    ("committee", "/admin/regattas/finish/"),
]
_QUERY_COUNTS = """
import json
from django.conf import settings
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from registry.accounts.models import User
settings.SITE_SETTINGS_SECONDS = 3600  # Or reading those again would count for some page now and then.
User.objects.exists()
counts = []
for who, path in {pages!r}:
    client = Client(headers={{"Host": "localhost"}})
    who and client.force_login(User.objects.get(username=who))
    with CaptureQueriesContext(connection) as queries:
        assert client.get(path).status_code == 200, path
    counts.append(len(queries))
print(json.dumps(counts))
"""
_LONG_PDF = """
import resource
from django.test import Client
from ratings.foundation.jobs import Job
Job.objects.all().delete()  # It has been made before, and is kept.
assert Client(headers={"Host": "localhost"}).get("/regattas/1/results/1.pdf").status_code == 200
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024)
"""
_WORKBOOKS = """
import io, json, time
from django.utils import timezone
from openpyxl import Workbook
from ratings.foundation.spreadsheets import workbook
from ratings.rules import RULES
from registry.certificates.exporting import rating_rows
from registry.certificates.register_export import rated_register_rows

def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start

def by_the_library(cells):
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in cells:
        sheet.append(row)
    book.save(io.BytesIO())

tables = {
    "The register": lambda: rated_register_rows(with_contacts=True),
    "The rating list": lambda: rating_rows(RULES["tvf"], timezone.localdate()),
}
figures = {}
for name, rows in tables.items():
    ours, cells = seconds(lambda: workbook({"table": rows()})), list(rows())
    figures[name] = ours, seconds(lambda: by_the_library(cells)), len(cells) - 1
print(json.dumps(figures))
"""


class Site:
    def __init__(self, folder, boats):
        self.environment = site_environment(MEETBRIEF_DATA=folder)
        if not folder.exists():
            command = [sys.executable, "-m", "tests.benchmarks.large_site", str(boats)]
            subprocess.run(command, env=self.environment, check=True)
        subprocess.run([*MANAGE, "migrate", "-v0"], env=self.environment, check=True)  # A kept one may be older.

    @contextmanager
    def served(self):
        port = free_port()
        command = [*MANAGE, "serve", "--port", port]
        with running(command, env=self.environment, stdout=subprocess.DEVNULL) as self.server:
            wait_for_port(self.server, port)
            self.address = f"http://127.0.0.1:{port}"
            self.visitors = {
                who: Visitor(self.address).log_in(who, PASSWORD) for who in ("admin", "committee", "federation")
            }
            self.visitors[None] = Visitor(self.address)
            yield self

    def seconds(self, who, path):
        start = time.perf_counter()
        assert self.visitors[who].get(path).status == 200, path
        return time.perf_counter() - start

    def evaluate(self, script):
        return json.loads(subprocess.check_output([*MANAGE, "shell", "-v0", "-c", script], env=self.environment))

    def file(self, path):
        """A document that is still being made is waited for."""
        for _attempt in range(1200):
            answer = self.visitors["admin"].get(path)
            if answer.content.startswith((b"%PDF", b"PK")):
                return answer.content
            assert answer.status < 400 or "Retry-After" in answer.headers, (path, answer.status)
            path = answer.headers.get("Location", path)
            time.sleep(0.25)
        raise TimeoutError(path)

    def query_counts(self, pages):
        return self.evaluate(_QUERY_COUNTS.format(pages=pages))

    def readers(self, path, seconds, *headers):
        options = [word for header in headers for word in ("--header", header)]
        return [
            "wrk",
            "--threads=1",
            f"--connections={READERS}",
            f"--duration={seconds}",
            *options,
            self.address + path,
        ]

    def requests_per_second(self, path, *headers):
        report = subprocess.check_output(self.readers(path, LOAD_SECONDS, *headers), text=True)
        assert "Non-2xx" not in report, report
        return float(re.search(r"Requests/sec:\s*([\d.]+)", report)[1])

    def peak_megabytes(self):
        workers = Path(f"/proc/{self.server.pid}/task/{self.server.pid}/children").read_text().split()
        return (
            max(int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) for pid in workers) / 1024
        )


def compare_sizes(small, large):
    index = small.visitors["admin"].get("/admin/").content.decode()
    pages = PAGES + [("admin", path) for path in dict.fromkeys(re.findall(r'href="(/admin/\w+/\w+/)"', index))]
    print("| Page | 2,500 | 25,000 | Ratio | Queries |\n|---|---|---|---|---|")
    for (who, path), *queries in zip(pages, small.query_counts(pages), large.query_counts(pages), strict=True):
        rounds = [(small.seconds(who, path), large.seconds(who, path)) for _round in range(ROUNDS)]
        few, many = (median(times) * 1000 for times in zip(*rounds, strict=True))
        print(f"| {path} {who or ''} | {few:.0f} ms | {many:.0f} ms | {many / few:.2f} | {queries} |", flush=True)


def start_work(site):
    rounds = [[site.seconds("federation", path) for path in ("/start/", "/boats/")] for _round in range(ROUNDS)]
    start, register = (median(times) * 1000 for times in zip(*rounds, strict=True))
    print(f"\nThe federation's My work: {start:.0f} ms, the register {register:.0f} ms, ratio {start / register:.2f}")


def write_workbooks(site):
    """Processor time, from the database to the file, against openpyxl's for the same cells."""
    for name, (ours, library, rows) in site.evaluate(_WORKBOOKS).items():
        print(f"{name} as XLSX, {rows} rows: {ours:.1f} s, openpyxl {library:.1f} s, ratio {ours / library:.2f}")


def read_results(site):
    packed = "Accept-Encoding: gzip"
    page, plain = site.visitors[None].get(RESULTS, Accept_Encoding="gzip"), site.visitors[None].get(RESULTS)
    print(f"\nThe results page has {len(plain.content) // 1000} kB, and {len(page.content) // 1000} kB compressed.")
    loads = {
        "/healthz": ("/healthz", packed),
        "compressed": (RESULTS, packed),
        "with its ETag": (RESULTS, packed, f"If-None-Match: {page.headers['ETag']}"),
        "uncompressed": (RESULTS,),
    }
    rounds = [[site.requests_per_second(*load) for load in loads.values()] for _round in range(ROUNDS)]
    for column, name in enumerate(loads):
        rate, ratio = median(row[column] for row in rounds), median(row[column] / row[0] for row in rounds)
        print(f"{name}: {rate:.0f} requests a second, ratio {ratio:.2f}")


def save_finishes(site):
    committee, corrections = site.visitors["committee"], count(int(time.time()))
    token = committee.token(DESK)

    def seconds():
        correction = next(corrections)
        boat, result = f"RC {correction % 100 + 1}", f"11:10:{correction % 59:02}"
        start = time.perf_counter()
        saved = committee.post(DESK, {"boat": boat, "result": result, "sure": f"{boat}|{result}"}, token)
        taken = time.perf_counter() - start
        assert saved.status == 302
        committee.get(DESK)  # As a browser would, which also takes the message.
        return taken

    idle, busy = [], []
    for _round in range(5):
        idle += [seconds() for _save in range(ROUNDS)]
        with running(site.readers(RESULTS, 120, "Accept-Encoding: gzip"), stdout=subprocess.DEVNULL):
            time.sleep(1)
            busy += [seconds() for _save in range(ROUNDS)]
    idle, busy = median(idle) * 1000, median(busy) * 1000
    print(f"\nSaving a finish: {idle:.0f} ms idle, {busy:.0f} ms while results are read, ratio {busy / idle:.2f}")


def download(site):
    print(f"\nThe largest worker's peak so far: {site.peak_megabytes():.0f} MB")
    for name, paths in DOWNLOADS.items():
        start = time.perf_counter()
        for path in paths:
            site.file(path)
        print(f"After {name} ({time.perf_counter() - start:.1f} s): {site.peak_megabytes():.0f} MB")
    print(f"The process that lays out that results PDF: {site.evaluate(_LONG_PDF)} MB")


def main():
    if not shutil.which("wrk"):
        print("This benchmark needs wrk: apt-get install wrk.")
        return
    with ExitStack() as stack:
        folder = Path(os.environ.get("SITES") or stack.enter_context(tempfile.TemporaryDirectory()))
        small, large = (stack.enter_context(Site(folder / str(boats), boats).served()) for boats in SIZES)
        compare_sizes(small, large)
        start_work(large)
        write_workbooks(large)
        read_results(large)
        save_finishes(large)
        download(large)
