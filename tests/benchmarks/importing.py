"""`manage.py import_table` on 25,000 boats against 2,500, each into an empty register. The aim is at most 11."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

CLERK = """
from registry.accounts.models import Organisation, User
user, office = User.objects.create(username="clerk"), Organisation.objects.create(name="Example")
for role in ("registrar", "federation"):
    user.appointments.create(role=role, organisation=office)
"""


def cost(boats):
    """The command's processor seconds and peak resident megabytes (on Linux)."""
    with tempfile.TemporaryDirectory() as folder:
        rows = (f"{n};Boot {n};Boeier;RC {n};7,5;Eigenaar {n};owner{n}@example.org\n" for n in range(1, boats + 1))
        (path := Path(folder, "boats.csv")).write_text(
            "plaquette;naam;type;zeilnr;lengte;eigenaar;email\n" + "".join(rows)
        )
        environment = os.environ | {
            "MEETBRIEF_DATA": folder,
            "DATABASE_URL": "",
            "DJANGO_SETTINGS_MODULE": "config.settings",
        }
        quiet = {"env": environment, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        for arguments in (["migrate"], ["shell", "-c", CLERK]):
            subprocess.run([sys.executable, "manage.py", *arguments], check=True, **quiet)
        running = subprocess.Popen(
            [sys.executable, "manage.py", "import_table", "boats", path, "--user=clerk"], **quiet
        )
        _pid, status, usage = os.wait4(running.pid, 0)
        assert status == 0
        return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    (few_seconds, few_size), (many_seconds, many_size) = cost(2_500), cost(25_000)
    print(f"Time: {few_seconds:.1f} s and {many_seconds:.1f} s, ratio {many_seconds / few_seconds:.1f}.")
    print(f"Memory: {few_size:.0f} MB and {many_size:.0f} MB, ratio {many_size / few_size:.1f}.")
