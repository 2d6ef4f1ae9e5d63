"""Writes tables for spreadsheets, so that a boat named =1+1 stays a name."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice, zip_longest
from typing import Any, TypeAlias

from django.utils.formats import get_format
from django.utils.translation import gettext as _

from ratings.foundation.error_values import is_error
from ratings.foundation.xlsx_escapes import escaped

Cell: TypeAlias = str | int | float | Decimal | date | None
Rows: TypeAlias = Iterable[Sequence[Cell]]
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_ROWS_FOR_WIDTHS = 200
_FIRST_DAY = date(1900, 3, 1)  # Spreadsheets disagree about earlier days, or have none.


class ErrorValue(str):
    """Such as #N/A, where it must be read back as the error that it was and not as a name."""


def as_cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, datetime) or (isinstance(value, date) and value < _FIRST_DAY):
        return value.isoformat()
    return None if value == "" else value


def as_text(cell: str) -> str:
    """A spreadsheet takes a cell that starts with one of these signs as a formula, and #N/A as an error."""
    is_formula = cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
    return f"'{cell}" if is_formula or is_error(cell) else cell


def plain_csv(rows: Rows, delimiter: str = ",", decimal_mark: str = ".") -> str:
    def written(cell: Cell) -> str:
        return as_text(cell) if isinstance(cell, str) else "" if cell is None else str(cell).replace(".", decimal_mark)

    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([written(cell) for cell in row] for row in rows)
    return text.getvalue()


def excel_csv(rows: Rows, language: str) -> bytes:
    """Where decimals follow a comma, Excel expects semicolons. Every Excel expects a byte-order mark before UTF-8."""
    has_comma = get_format("DECIMAL_SEPARATOR", language) == ","
    return (plain_csv(rows, ";", ",") if has_comma else plain_csv(rows)).encode("utf-8-sig")


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    """The first row of each sheet is its header, with filters. The sheets' names are ours, never a user's."""
    from openpyxl import Workbook  # Slow to load.
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def as_cell(sheet: Any, value: Cell, is_heading: bool) -> Any:
        if not isinstance(value, str):
            return value
        if not (is_heading or value.startswith(("=", "#")) or is_error(value)):
            return escaped(value)  # The library takes this for text by itself, which is quicker.
        cell = WriteOnlyCell(sheet, escaped(value))
        cell.data_type = "s"
        if is_error(value) and not isinstance(value, ErrorValue):
            cell.quotePrefix = True
        if is_heading:
            cell.font = Font(bold=True)
        return cell

    book = Workbook(write_only=True)  # It keeps no row in memory.
    for title, rows in sheets.items():
        sheet, rest = book.create_sheet(title), iter(rows)
        first = list(islice(rest, _ROWS_FOR_WIDTHS))
        for number, column in enumerate(zip_longest(*first), 1):
            width = max(len(str(cell or "")) for cell in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(width + 4, 40)  # With its filter.
        sheet.freeze_panes = "A2"
        height = 0
        for height, row in enumerate(chain(first, rest), 1):
            sheet.append([as_cell(sheet, value, height == 1) for value in row])
        if first and first[0]:
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(first[0]))}{height}"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
