"""One archive of a whole site: a zip with a manifest, and for each table a file with a JSON array per row.

An archive is loaded into the tables as they were when it was made, and the migrations take it from there. So every
later release reads it.
"""

import base64
import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import IO, Any

from django.apps import apps as installed
from django.apps.registry import Apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from ratings.foundation.planner import analyse_filled_tables

FORMAT = 1
_MANIFEST = "manifest.json"
_PASSING = {
    "sessions.session",
    "config.pendingimport",
    "config.submission",
    "config.sharedkey",
    "accounts.passwordrequest",
    "ratings.job",
}
_PASSING_APPS = {"axes"}  # Failed logins, with their addresses.
_MADE_BY_MIGRATE = ("auth.permission", "contenttypes.contenttype")
_ROWS_AT_ONCE, _DOCUMENTS_AT_ONCE = 500, 5
Table = type[models.Model]


class BackupError(Exception):
    pass


def _tables(apps: Apps) -> dict[str, Table]:
    found = (
        model
        for model in apps.get_models(include_auto_created=True)
        if not model._meta.proxy and model._meta.app_label not in _PASSING_APPS
    )
    return {model._meta.label_lower: model for model in found if model._meta.label_lower not in _PASSING}


def _batch(model: Table) -> int:
    has_documents = any(isinstance(field, models.BinaryField) for field in model._meta.concrete_fields)
    return _DOCUMENTS_AT_ONCE if has_documents else _ROWS_AT_ONCE


def _plain(value: object) -> str:
    """Django's own serialiser would cut times to the millisecond."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, date | Decimal):
        return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


@contextmanager
def _snapshot() -> Iterator[None]:
    """Reads that all see one moment, while others go on writing."""
    connection.ensure_connection()
    mode = getattr(connection, "transaction_mode", None)
    connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    finally:
        connection.transaction_mode = mode  # type: ignore[attr-defined]


def write_backup(file: IO[bytes]) -> int:
    """Returns the number of rows. A database that awaits its migrations is archived as it is."""
    with _snapshot(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        loader = MigrationExecutor(connection).loader
        applied = sorted(loader.applied_migrations)
        if not applied:
            raise BackupError("The database is empty.")
        if not set(applied) <= loader.graph.nodes.keys():
            raise BackupError("The database is of a later release. Make the backup with that one.")
        tables = {
            label: _write_table(archive, label, model)
            for label, model in _tables(loader.project_state(applied).apps).items()
        }
        manifest = {"format": FORMAT, "made_at": str(timezone.now()), "migrations": applied, "tables": tables}
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
    return sum(table["rows"] for table in tables.values())


def _write_table(archive: zipfile.ZipFile, label: str, model: Table) -> dict[str, Any]:
    columns, digest, count = [field.attname for field in model._meta.concrete_fields], hashlib.sha256(), 0
    with archive.open(f"{label}.jsonl", "w", force_zip64=True) as member:
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator(_batch(model)):
            line = json.dumps(row, default=_plain).encode() + b"\n"
            digest.update(line)
            member.write(line)
            count += 1
    return {"columns": columns, "rows": count, "sha256": digest.hexdigest()}


def restore_backup(path: Path) -> int:
    """Returns the number of rows. The whole archive is checked before the database is touched."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest, executor = json.loads(archive.read(_MANIFEST)), MigrationExecutor(connection)
            targets = [(app, name) for app, name in manifest["migrations"]]
            if manifest["format"] != FORMAT or not set(targets) <= executor.loader.graph.nodes.keys():
                raise BackupError("The archive was made by a later release. Upgrade first.")
            tables = _tables(executor.loader.project_state(targets).apps)
            _verify(archive, manifest["tables"], tables)
            _require_empty()
            latest = dict(sorted(targets))
            nodes = [(app, latest.get(app)) for app in executor.loader.migrated_apps]
            for is_backward in (True, False):  # An empty database may be ahead of the archive, or behind it.
                executor = MigrationExecutor(connection)
                plan = [step for step in executor.migration_plan(nodes) if step[1] == is_backward]
                executor.migrate(nodes, plan)
            _load(archive, manifest["tables"], tables)
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        TypeError,
        ValueError,
        NotImplementedError,
        RuntimeError,
    ) as error:
        raise BackupError(f"The archive is damaged, or is not a Meetbrief backup ({error}).") from error
    except DatabaseError as error:
        raise BackupError(f"The database refused the archive, and holds none of it ({error}).") from error
    call_command("migrate", verbosity=0, interactive=False)
    return int(sum(table["rows"] for table in manifest["tables"].values()))


def made_at(path: Path) -> datetime:
    """Of an archive that has been restored, and so is known to be sound."""
    with zipfile.ZipFile(path) as archive:
        return datetime.fromisoformat(json.loads(archive.read(_MANIFEST))["made_at"])


def _verify(archive: zipfile.ZipFile, listed: dict[str, Any], tables: dict[str, Table]) -> None:
    for label, model in tables.items():
        with archive.open(f"{label}.jsonl") as member:
            digest = hashlib.file_digest(member, "sha256").hexdigest()  # type: ignore[arg-type]
        columns = {field.attname for field in model._meta.concrete_fields}
        if digest != listed[label]["sha256"] or set(listed[label]["columns"]) != columns:
            raise ValueError(f"{label} is not as it was written")


def _require_empty() -> None:
    ours = {model._meta.db_table: label for label, model in _tables(installed).items() if label not in _MADE_BY_MIGRATE}
    with connection.cursor() as cursor:
        for name in ours.keys() & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(name)} LIMIT 1")  # noqa: S608
            if cursor.fetchone():
                raise BackupError("The database is in use. An archive is only restored into an empty one.")


@transaction.atomic
def _load(archive: zipfile.ZipFile, listed: dict[str, Any], tables: dict[str, Table]) -> None:
    _require_empty()
    with connection.cursor() as cursor:
        for label in _MADE_BY_MIGRATE:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(tables[label]._meta.db_table)}")  # noqa: S608
        for label, model in tables.items():
            by_name = {field.attname: field for field in model._meta.concrete_fields}
            fields = [by_name[name] for name in listed[label]["columns"]]
            for field in fields:
                if isinstance(field, models.DateField):
                    field.auto_now = field.auto_now_add = False  # These models are the migrations' own copies.
            with archive.open(f"{label}.jsonl") as member:
                while lines := list(islice(member, _batch(model))):
                    rows = (zip(fields, json.loads(line), strict=True) for line in lines)
                    model._base_manager.bulk_create(
                        [model(**{field.attname: field.to_python(value) for field, value in row}) for row in rows]
                    )
        analyse_filled_tables()
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
