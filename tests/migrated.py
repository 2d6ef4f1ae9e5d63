"""Empty databases with all their tables. Migrating is slow, so a run does it once and hands out copies."""

import fcntl
import os
import shutil
import subprocess

from django.conf import settings
from django.db import connection

from tests.servers import MANAGE, site_environment

_FILE = "meetbrief.sqlite3"


def _once(name, make):
    """The first worker that asks makes it, and the others wait."""
    folder = settings.RUN_FOLDER / name
    folder.mkdir(exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "made").exists():
            make(folder)
            (folder / "made").touch()
    return folder


def _migrate(folder, **variables):
    subprocess.run([*MANAGE, "migrate", "-v0"], env=site_environment(MEETBRIEF_DATA=folder, **variables), check=True)


def _on_the_server(statement):
    with connection._nodb_cursor() as cursor:
        cursor.execute(statement)


def postgres_address(name):
    return f"{os.environ['DATABASE_URL'].rpartition('/')[0]}/{name}"


def copy_for_sqlite(path):
    shutil.copy(_once("sqlite", _migrate) / _FILE, path)


def data_folder(folder):
    """For a site or a command that a test starts."""
    folder.mkdir(exist_ok=True)
    copy_for_sqlite(folder / _FILE)
    return folder


def _template_name():
    return settings.RUN_FOLDER.name.replace("-", "_")


def postgres_template():
    def make(folder):
        _on_the_server(f"CREATE DATABASE {_template_name()}")
        _migrate(folder, DATABASE_URL=postgres_address(_template_name()))

    _once("postgres", make)
    return _template_name()


def drop_postgres_template():
    if (settings.RUN_FOLDER / "postgres").exists():
        _on_the_server(f"DROP DATABASE IF EXISTS {_template_name()}")
