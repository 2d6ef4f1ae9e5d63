"""Reads a table of text as people and spreadsheets save it."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from ratings.rules.inputs import fold

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "windows-1252"
_DELIMITERS = ",;\t|"
_LINES_SEARCHED_FOR_HEADER = 30
_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")


class TableError(ValueError):
    """The file as a whole cannot be read."""


@dataclass(frozen=True)
class Column:
    name: str
    unit: str = ""
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[str, str]
    fault: str | None  # Why the cells may be under the wrong headings.


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    unknown_columns: list[str]
    assumed_encoding: str | None  # Set when nothing in the file confirms it.


def decode(content: bytes, encoding: str | None = None, code_page: str = _WESTERN) -> tuple[str, str | None]:
    """The text, and the code page if one had to be assumed.

    Goes by the byte-order mark, then UTF-8, then the code page. Statistical guessing misreads short files.
    """
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise TableError(_("This is a workbook, not text. Save it as CSV first."))
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
    chosen = marked or encoding
    for candidate in [chosen] if chosen else ["utf-8", code_page]:
        try:
            text = content.decode(candidate)
        except UnicodeError:
            continue
        except LookupError:
            raise TableError(_("There is no text encoding named %(name)s.") % {"name": candidate}) from None
        if "\0" not in text:
            assumed = candidate if candidate == code_page and not chosen else None
            return unicodedata.normalize("NFC", text).rstrip("\x1a"), assumed
    raise TableError(_("The file is not text in %(name)s. Name its encoding.") % {"name": chosen or "UTF-8"})


def read_table(
    content: bytes, columns: Iterable[Column], encoding: str | None = None, code_page: str = _WESTERN
) -> Table:
    known = {fold(name): column for column in columns for name in (column.name, *column.aliases)}
    text, assumed_encoding = decode(content, encoding, code_page)
    lines = io.StringIO(text, newline=None).readlines()
    start, delimiter = _find_header(lines, known)
    records = _records(lines, start, delimiter)
    headings = next(records)[1]
    names = _column_names(headings, known)
    filled = [(line, cells) for line, cells in records if any(cells) and cells != headings]
    if not filled:
        raise TableError(_("The file has a header but no rows."))
    unknown = [
        heading or f"#{index + 1}"
        for index, heading in enumerate(headings)
        if not names[index] and (heading or any(any(cells[index : index + 1]) for _line, cells in filled))
    ]
    return Table([_row(line, cells, headings, names) for line, cells in filled], unknown, assumed_encoding)


def _key(heading: str) -> str:
    return fold(_UNIT.sub("", heading))


def _find_header(lines: list[str], known: dict[str, Column]) -> tuple[int, str]:
    """The first line, and its delimiter, that names the most known columns; titles above it are passed over."""
    best, most = None, 0
    for index, line in enumerate(lines[:_LINES_SEARCHED_FOR_HEADER]):
        for delimiter in _DELIMITERS:
            count = sum(_key(cell.strip('" \n')) in known for cell in line.split(delimiter))
            if count > most:
                best, most = (index, delimiter), count
    if best is None:
        examples = ", ".join(list(dict.fromkeys(column.name for column in known.values()))[:5])
        raise TableError(_("No header row was found. It names the columns, such as %(names)s.") % {"names": examples})
    return best


def _records(lines: list[str], start: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True, strict=True)
    line = start + 1
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = start + reader.line_num + 1
    except csv.Error as error:
        message = _("Line %(line)s cannot be read; check its quotation marks (%(detail)s).")
        raise TableError(message % {"line": line, "detail": error}) from error


def _column_names(headings: list[str], known: dict[str, Column]) -> list[str | None]:
    names: list[str | None] = []
    for heading in headings:
        column = known.get(_key(heading))
        if column and column.name in names:
            raise TableError(_("The column %(name)s occurs twice.") % {"name": column.name})
        unit = _UNIT.search(heading)
        if column and column.unit and unit and fold(unit[1]) != fold(column.unit):
            message = _("The column “%(heading)s” must be in %(unit)s.")
            raise TableError(message % {"heading": heading, "unit": column.unit})
        names.append(column.name if column else None)
    return names


def _row(line: int, cells: list[str], headings: list[str], names: list[str | None]) -> Row:
    fault = None
    # A row of another width may be shifted, even if it ends in empty cells: an unquoted decimal comma does that.
    if len(cells) != len(headings):
        fault = _(
            "Line %(line)s has %(cells)s cells and the header has %(headings)s. "
            "Look for a lost separator, or a decimal comma between commas."
        ) % {"line": line, "cells": len(cells), "headings": len(headings)}
    return Row(line, {name: cell for name, cell in zip(names, cells, strict=False) if name}, fault)
