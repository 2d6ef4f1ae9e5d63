"""`manage.py import_table` on 25,000 boats against 2,500, each into an empty register. The aim is at most 11.

After that, `import_locks` times the write lock.
"""

import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

CLERK = """
from registry.accounts.models import Organisation, User
user, office = User.objects.create(username="clerk"), Organisation.objects.create(name="Example")
for role in ("registrar", "federation"):
    user.appointments.create(role=role, organisation=office)
"""
MANAGE = [sys.executable, "manage.py"]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


@contextmanager
def empty_site():
    """Its folder, and the environment of its commands."""
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {
            "MEETBRIEF_DATA": folder,
            "DATABASE_URL": "",
            "DJANGO_SETTINGS_MODULE": "config.settings",
        }
        for arguments in (["migrate"], ["shell", "-c", CLERK]):
            subprocess.run([*MANAGE, *arguments], check=True, env=environment, **QUIET)
        yield folder, environment


def cost(boats):
    """The command's processor seconds and peak resident megabytes (on Linux)."""
    with empty_site() as (folder, environment):
        rows = (f"{n};Boot {n};Boeier;RC {n};7,5;Eigenaar {n};owner{n}@example.org\n" for n in range(1, boats + 1))
        (path := Path(folder, "boats.csv")).write_text(
            "plaquette;naam;type;zeilnr;lengte;eigenaar;email\n" + "".join(rows)
        )
        running = subprocess.Popen([*MANAGE, "import_table", "boats", path, "--user=clerk"], env=environment, **QUIET)
        _pid, status, usage = os.wait4(running.pid, 0)
        assert status == 0
        return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    (few_seconds, few_size), (many_seconds, many_size) = cost(2_500), cost(25_000)
    print(f"Time: {few_seconds:.1f} s and {many_seconds:.1f} s, ratio {many_seconds / few_seconds:.1f}.")
    print(f"Memory: {few_size:.0f} MB and {many_size:.0f} MB, ratio {many_size / few_size:.1f}.")
    print("\nSaving 2,500 rows on SQLite. The aim is to hold the write lock for under 5 seconds.", flush=True)
    with empty_site() as (_folder, environment):
        timing = "from tests.benchmarks.import_locks import main; main()"
        subprocess.run([*MANAGE, "shell", "--verbosity=0", "-c", timing], check=True, env=environment)
