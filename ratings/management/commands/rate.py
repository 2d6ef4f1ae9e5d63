import csv
import io
import json
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from ratings.foundation.tables import TableError
from ratings.rate_file import RatedRow, rate_boats, read_boats
from ratings.rules import RULES
from ratings.rules.rating import Finding
from ratings.rules.rule import Rule


class Command(BaseCommand):
    help = "Rate the boats in a CSV file, with no database. Exits with 1 for a bad row, and 2 for an unreadable file."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("rule", choices=RULES)
        parser.add_argument("file", type=Path, help="a row per boat, a column per input")
        parser.add_argument("--format", choices=_FORMATS, default="table", dest="output_format")
        parser.add_argument("--encoding", help="for a file that is neither Unicode nor Windows-1252")

    def handle(
        self, *args: Any, rule: str, file: Path, output_format: str, encoding: str | None, **options: Any
    ) -> None:
        try:
            table = read_boats(RULES[rule], file.read_bytes(), encoding)
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}.", returncode=2) from error
        except TableError as error:
            raise CommandError(f"{file}: {error}", returncode=2) from error
        if table.assumed_encoding:
            self.stderr.write(
                f"Not Unicode, so read as {table.assumed_encoding}. If names look wrong, give --encoding."
            )
        rows = rate_boats(RULES[rule], table)
        terminal = getattr(self.stdout, "encoding", None) or "utf-8"
        output = _FORMATS[output_format](RULES[rule], rows)
        self.stdout.write(output.encode(terminal, "backslashreplace").decode(terminal))
        if failed := sum(bool(row.rating.errors) for row in rows):
            raise CommandError(f"{failed} of {len(rows)} boats could not be rated.")


def _message(finding: Finding) -> str:
    return f"{', '.join(finding.fields)}: {finding.message}" if finding.fields else str(finding.message)


def _describe(finding: Finding) -> str:
    return f"{finding.level} {finding.article}".strip() + f": {_message(finding)}"


def _as_json(rule: Rule, rows: list[RatedRow]) -> str:
    boats = [
        {
            "name": row.name,
            "class": row.rating.rating_class,
            "values": row.rating.values,
            "findings": [
                {"level": item.level, "article": item.article, "message": _message(item), "fields": item.fields}
                for item in row.rating.findings
            ],
        }
        for row in rows
    ]
    return json.dumps(boats, indent=2)


def _as_csv(rule: Rule, rows: list[RatedRow]) -> str:
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(["name", "class", *rule.quantities, "findings"])
    for row in rows:
        # The apostrophe keeps a spreadsheet from running the name as a formula.
        name = f"'{row.name}" if row.name.startswith(("=", "+", "-", "@")) else row.name
        values = row.rating.values
        findings = " | ".join(map(_describe, row.rating.findings))
        writer.writerow([name, row.rating.rating_class, *map(values.get, rule.quantities), findings])
    return output.getvalue()


def _as_table(rule: Rule, rows: list[RatedRow]) -> str:
    width = max(len("name"), *(len(row.name) for row in rows))

    def line(name: str, *cells: str) -> str:
        return name.ljust(width) + "".join(cell.rjust(9) for cell in cells)

    lines = [line("name", "class", *rule.ratings)]
    for row in rows:
        figures = row.rating.figures
        ratings = (figures[symbol].shown if symbol in figures else "-" for symbol in rule.ratings)
        lines.append(line(row.name, row.rating.rating_class or "-", *ratings))
        lines += [f"    {_describe(finding)}" for finding in row.rating.findings]
    # A control character in a cell must not steer the terminal.
    return "\n".join("".join(letter if letter.isprintable() else " " for letter in text) for text in lines)


_FORMATS = {"table": _as_table, "csv": _as_csv, "json": _as_json}
