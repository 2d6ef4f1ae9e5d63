"""Writes tables for spreadsheets, so that a boat named =1+1 stays a name."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TypeAlias

Cell: TypeAlias = str | int | float | Decimal | None
Rows: TypeAlias = Iterable[Sequence[Cell]]
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")  # XML cannot hold them.


def as_text(cell: str) -> str:
    """A spreadsheet takes a cell that starts with one of these signs as a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")) else cell


def plain_csv(rows: Rows, delimiter: str = ",", decimal_mark: str = ".") -> str:
    def written(cell: Cell) -> str:
        return as_text(cell) if isinstance(cell, str) else "" if cell is None else str(cell).replace(".", decimal_mark)

    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([written(cell) for cell in row] for row in rows)
    return text.getvalue()


def excel_csv(rows: Rows, language: str) -> bytes:
    """Dutch Excel expects semicolons and decimal commas, and every Excel a byte-order mark before UTF-8."""
    return (plain_csv(rows, ";", ",") if language == "nl" else plain_csv(rows)).encode("utf-8-sig")


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    """The first row of each sheet is its header. The sheets' names are ours, never a user's."""
    from openpyxl import Workbook  # Slow to load.
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([_CONTROL_CHARACTERS.sub(" ", cell) if isinstance(cell, str) else cell for cell in row])
        for column in sheet.columns:
            for cell in column:
                if isinstance(cell.value, str):
                    cell.data_type = "s"
            column[0].font = Font(bold=True)
            width = max(len(str(cell.value or "")) for cell in column)
            sheet.column_dimensions[column[0].column_letter].width = min(width + 2, 40)
        sheet.freeze_panes = "A2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
