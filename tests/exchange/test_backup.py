"""Backups, through the commands. When the tests run on PostgreSQL, the middle database is one too."""

import hashlib
import io
import json
import os
import sqlite3
import subprocess
import sys
import threading
import zipfile
from contextlib import closing

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection

from config import backup
from regattas.actions import publish_results
from registry.accounts.models import Organisation
from registry.certificates.models import CertificatePdf
from registry.stamboek.models import Change
from tests.built_once import built_once
from tests.migrated import data_folder, postgres_address
from tests.world import World

pytestmark = pytest.mark.slow


def manage(folder, *arguments, database="", fails=False):
    environment = os.environ | {
        "MEETBRIEF_DATA": str(folder),
        "DATABASE_URL": database,
        "DJANGO_SETTINGS_MODULE": "config.settings",
    }
    done = subprocess.run(
        [sys.executable, "manage.py", *map(str, arguments)],
        cwd=settings.BASE_DIR,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert bool(done.returncode) == fails, done.stderr
    return done.stdout + done.stderr


def query(folder, sql):
    with closing(sqlite3.connect(folder / "meetbrief.sqlite3")) as database, database:
        return database.execute(sql).fetchall()


def every_row(folder):
    def parsed(cell):  # PostgreSQL keeps JSON's keys in an order of its own.
        return json.loads(cell) if isinstance(cell, str) and cell[:1] in ("{", "[") else cell

    tables = query(
        folder,
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT IN ('django_migrations', 'sqlite_sequence')",
    )
    return {
        name: [list(map(parsed, row)) for row in query(folder, f"SELECT * FROM {name} ORDER BY 1")]
        for (name,) in tables
    }


@pytest.fixture
def world(transactional_db):
    return built_once(World)


@pytest.fixture
def middle_database(transactional_db):
    if connection.vendor != "postgresql":
        yield ""
        return
    name = f"{connection.settings_dict['NAME']}_restored"
    connection.cursor().execute(f"CREATE DATABASE {name}")
    yield postgres_address(name)
    connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.mark.real_pdf
@pytest.mark.long
def test_there_and_back_every_row_and_pdf_is_the_same(world, tmp_path, middle_database, courier):
    fleet, certificate = world.fleet(), world.certificate(world.numbered(name="Łódź ⛵"))
    world.side_records(certificate)
    world.edition({"halfwinder": 1 / 3})
    world.race(fleet, {world.entry(fleet, certificate.boat): "11:00 SCP"})
    publish_results(fleet.regatta, by=world.committee)
    # The server's database has no tables yet, and the other two have.
    laptop, server, again = data_folder(tmp_path / "laptop"), tmp_path / "server", data_folder(tmp_path / "again")
    call_command("backup", tmp_path / "1.zip", stdout=io.StringIO())
    warning = manage(laptop, "restore", tmp_path / "1.zip")
    assert all(words in warning for words in ("Its last certificate is 2024-0001", "skip_numbers", "once it runs: 2"))
    manage(laptop, "backup", tmp_path / "2.zip")
    manage(server, "restore", tmp_path / "2.zip", database=middle_database)
    manage(server, "backup", tmp_path / "3.zip", database=middle_database)
    manage(again, "restore", tmp_path / "3.zip")

    rows = every_row(again)
    assert rows == every_row(laptop)
    assert {
        model._meta.db_table: model._base_manager.count() for model in backup._tables(backup.installed).values()
    }.items() <= {name: len(found) for name, found in rows.items()}.items()
    assert query(again, "SELECT at FROM stamboek_change ORDER BY id")[0] == (
        str(Change.objects.last().at.replace(tzinfo=None)),
    )
    pdfs = query(again, "SELECT content FROM certificates_certificatepdf")
    assert [hashlib.sha256(content).hexdigest() for (content,) in pdfs] == [CertificatePdf.objects.get().sha256]
    assert "in use" in manage(server, "restore", tmp_path / "1.zip", database=middle_database, fails=True)
    manage(
        server, "createsuperuser", "--no-input", "--username=next", "--email=next@example.org", database=middle_database
    )


def test_a_backup_holds_one_moment_while_the_site_goes_on(world, tmp_path, monkeypatch):
    write_table, writers = backup._write_table, []

    def write_meanwhile():
        Organisation.objects.create(name="Meanwhile")
        connection.close()

    def interrupted(*arguments):
        if not writers:
            writers.append(threading.Thread(target=write_meanwhile))
            writers[0].start()
            writers[0].join()
        return write_table(*arguments)

    monkeypatch.setattr(backup, "_write_table", interrupted)
    call_command("backup", tmp_path / "a.zip", stdout=io.StringIO())
    archived = zipfile.ZipFile(tmp_path / "a.zip").read("accounts.organisation.jsonl")
    assert (b"Example Club" in archived, b"Meanwhile" in archived) == (True, False)
    assert Organisation.objects.filter(name="Meanwhile").exists()
    assert (tmp_path / "a.zip").stat().st_mode & 0o077 == 0
    with pytest.raises(CommandError, match="not overwritten"):
        call_command("backup", tmp_path / "a.zip")


def test_a_damaged_archive_is_refused(world, tmp_path):
    call_command("backup", (path := tmp_path / "a.zip"), stdout=io.StringIO())
    whole = zipfile.ZipFile(io.BytesIO(content := path.read_bytes()))

    def rewritten(before, after, without=""):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name in set(whole.namelist()) - {without}:
                archive.writestr(name, whole.read(name).replace(before, after))
        return file.getvalue()

    for damaged, cause in [
        (content[: len(content) // 2], "damaged"),
        (b"", "damaged"),
        (rewritten(b"Example Club", b"Exemple Club"), "accounts.organisation is not as it was written"),
        (rewritten(b"", b"", without="accounts.user.jsonl"), "damaged"),
        (rewritten(b'"format": 1', b'"format": 2'), "later release"),
        (content, "in use"),
    ]:
        path.write_bytes(damaged)
        with pytest.raises(CommandError, match=cause):
            call_command("restore", path)
