from pathlib import Path
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.management import BaseCommand, CommandError, CommandParser

from config.exchange.importing import Outcome, Report
from config.exchange.kinds import KINDS, importer_for
from ratings.foundation.cells import text
from ratings.foundation.tables import TableError, read_file
from ratings.rules import RULES
from regattas.models import Regatta
from registry.accounts.models import User

_ROWS_PER_WORD = 500


class Command(BaseCommand):
    help = "Import a CSV or XLSX file, all or nothing. Exits with 1 for a refused row, and 2 for an unreadable file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", choices=KINDS)
        parser.add_argument("file", type=Path)
        parser.add_argument("--user", required=True, help="the login whose roles apply, and who is logged")
        parser.add_argument("--rule", choices=RULES, default="tvf", help="of the measurements (tvf)")
        parser.add_argument("--regatta", type=int, help="its number in the site's address, for entries and finishes")
        parser.add_argument("--encoding", help="for a file that is neither Unicode nor in the usual code page")
        parser.add_argument("--preview", action="store_true", help="show what would happen, and store nothing")

    def handle(self, *args: Any, kind: str, file: Path, preview: bool, **options: Any) -> None:
        user = User.objects.filter(username=options["user"], is_active=True).first()
        regatta = Regatta.objects.filter(pk=options["regatta"] or 0).first()
        if user is None:
            raise CommandError(f"There is no active login {options['user']}.", returncode=2)
        if regatta is None and kind in ("entries", "finishes"):
            raise CommandError("Give the number of an existing regatta with --regatta.", returncode=2)
        try:
            importer = importer_for(kind, user, RULES[options["rule"]], regatta)
            report = Report(importer.read(read_file(file), options["encoding"]))
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}.", returncode=2) from error
        except (TableError, PermissionDenied) as error:
            raise CommandError(text(f"{file}: {error}"), returncode=2) from error
        if report.table.assumed_encoding:
            self.stderr.write(
                f"Not Unicode, so read as {report.table.assumed_encoding}. If names look wrong, give --encoding."
            )
        for name in report.table.unknown_columns:
            self.stderr.write(text(f"The column “{name}” is not known, and was not used."))
        for done in importer.run(report, save=not preview):
            if done % _ROWS_PER_WORD == 0:
                self.stderr.write(f"{done} of {len(report.table.rows)} rows")
        for step in report.listed:
            self.stdout.write(text(f"Row {step.line}, {step.subject}: {step.outcome}. {'; '.join(step.details)}"))
        self.stdout.write(", ".join(f"{report.counts[outcome]} {outcome}" for outcome in Outcome) + ".")
        if report.is_refused:
            raise CommandError("Nothing was stored.", returncode=1)
        self.stdout.write("Stored." if report.is_saved else "This was a preview. Nothing was stored.")
