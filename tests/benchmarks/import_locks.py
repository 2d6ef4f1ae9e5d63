"""How long SQLite's write lock is held while 2,500 rows of each kind are saved. The aim is under 5 seconds."""

import io
import time
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path
from unittest.mock import patch

from django.conf import settings
from django.core.management import call_command
from django.db import connection

from regattas.actions import create_regatta
from regattas.actions.files import open_file, store_file, write_regatta
from regattas.models import Regatta
from registry.accounts.models import Organisation, Role, User
from tests.boats import CLEAN

ROWS = range(1, 2_501)
FIRST_DAY = date(2025, 4, 5)


def since(start=(0, 0)):
    """Seconds by the clock on the wall, which is how long others wait, and of the processor, for a busy machine."""
    return time.perf_counter() - start[0], time.process_time() - start[1]


@contextmanager
def measured(name):
    began, held = [], []

    def note_begin(execute, sql, *rest):
        answer = execute(sql, *rest)
        if sql.startswith("BEGIN"):
            began.append(since())
        return answer

    def commit():
        connection.connection.commit()
        held.append(since(began.pop()))

    start = since()
    with connection.execute_wrapper(note_begin), patch.object(connection, "_commit", commit):
        yield
    (seconds, worked), (lock, lock_worked) = since(start), map(sum, zip(*held, strict=True))
    print(
        f"{name:26} {seconds:6.1f} s, with the lock for {lock:5.2f} s ({lock / seconds:4.0%}). "
        f"Of the processor: {worked:5.1f} s, and {lock_worked:5.2f} s.",
        flush=True,
    )


def imported(name, kind, headings, rows, *flags):
    (path := Path(settings.DATA_DIR, "table.csv")).write_text("\n".join([headings, *rows]))
    with measured(name):
        call_command("import_table", kind, path, "--user=clerk", *flags, stdout=io.StringIO(), stderr=io.StringIO())


def register():
    boats = (f"{n};Boot {n};Boeier;RC {n};Eigenaar {n};owner{n}@example.org" for n in ROWS)
    imported("New boats", "boats", "plaquette;naam;type;zeilnr;eigenaar;email", boats)
    imported("Changed boats and owners", "boats", "plaquette;werf;telefoon", (f"{n};Werf {n};06 {n:08}" for n in ROWS))
    papers = (f"{n};2024/{n};2024-05-20;0,9123" for n in ROWS)
    imported("Recorded certificates", "boats", "plaquette;meetbriefnr;afgegeven;TVF", papers)
    sizes = ";".join(map(str, CLEAN.values()))
    measurements = (f"{n};2024-05-10;{sizes}" for n in ROWS)
    imported("Measurements", "measurements", f"plaquette;meetdatum;{';'.join(CLEAN)}", measurements, "--rule=tvf")
    both = (f"{n};Boot {n};Boeier;RB {n};Eigenaar {n};MB {n};2024-05-20;0,9123" for n in (30_000 + n for n in ROWS))
    imported("New boats, certified", "boats", "plaquette;naam;type;zeilnr;eigenaar;meetbriefnr;afgegeven;TVF", both)


def entered(name, boats, clerk, club):
    regatta = Regatta(club=club, name=name, starts_on=FIRST_DAY, ends_on=FIRST_DAY + timedelta(100))
    regatta = create_regatta(regatta, fleet_name="Open", rule="py", by=clerk)
    entries = (f"{n};Boat {n};{950 + n % 200}" for n in boats)
    imported(name, "entries", "sail number;name;rating", entries, f"--regatta={regatta.pk}")
    return regatta


def racing(clerk, club):
    entered("Entries", ROWS, clerk, club)
    regatta = entered("Entries, only 101", ROWS[:101], clerk, club)
    flag = f"--regatta={regatta.pk}"
    for name, minute in (("Finishes", 10), ("Corrected finishes", 20)):
        finishes = (f"{n % 25 + 1};{n // 25 + 1};{FIRST_DAY};10:00:00;11:{minute}:{n % 60:02}" for n in ROWS)
        imported(name, "finishes", "race;sail number;date;start;finish", finishes, flag)
    imported("Club boats", "club_boats", "sail number;name;class", (f"{n};Boat {n};Solo" for n in ROWS))
    ratings = (f"Class {n};{950 + n % 200}" for n in ROWS)
    imported("Club ratings", "ratings", "class;rating", ratings, "--scale=py", "--from=2025-01-01")
    content = write_regatta(regatta).encode()
    with measured("Finishes in a regatta file"):
        store_file(open_file(content, club), by=clerk)


def main():
    """In a site of its own, which has the user `clerk`."""
    clerk, club = User.objects.get(username="clerk"), Organisation.objects.get()
    for role in (Role.MEASURER, Role.COMMITTEE):
        clerk.appointments.create(role=role, organisation=club)
    register()
    racing(clerk, club)
