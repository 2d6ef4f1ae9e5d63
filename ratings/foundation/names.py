"""How names are sorted and searched: without case, accents or leading punctuation.

SQLite knows the case of ASCII only, and PostgreSQL follows its locale. So the key is defined here, once in Python and
once in each database's SQL, from the same tables. A change to it needs a migration that fills each `NameKeyField` anew.
"""

import re
import string
import unicodedata
from typing import Any

from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models.sql.compiler import SQLCompiler

_Sql = tuple[str, list[Any]]
_ACCENTS = re.compile("[\u0300-\u036f]")
_PUNCTUATION = string.punctuation + " "
# Unicode sees no accent in these.
_AS_TWO = {"ß": "ss", "ẞ": "ss", "æ": "ae", "Æ": "ae", "œ": "oe", "Œ": "oe", "þ": "th", "Þ": "th"}
_LOOKALIKES = {
    "d": "đĐðÐ",
    "h": "ħĦ",
    "i": "\u0131",
    "l": "łŁ",
    "o": "øØ",
    "'": "\u2018\u2019\u201a\u2039\u203a\u02bc",
    '"': "“”„«»",
    "-": "\u2010\u2013\u2014",
    "!": "¡",
    "?": "¿",
}
_GREEK_AND_CYRILLIC = map(chr, [*range(0x391, 0x3AA), 0x3C2, *range(0x400, 0x430), 0x490])
_AS_ONE = {letter: plain for plain, letters in _LOOKALIKES.items() for letter in letters}
_AS_ONE |= {letter: letter.casefold() for letter in _GREEK_AND_CYRILLIC}
_COMMON = " enairtosdlhgvkmubpwjzcfxyq"
_PLAIN = str.maketrans(_AS_ONE | _AS_TWO | dict(zip(string.ascii_uppercase, string.ascii_lowercase, strict=True)))


def _plain(text: str) -> str:
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return bare.lower() if bare.isascii() else bare.translate(_PLAIN)


def name_key(name: str) -> str:
    """To sort by: `'t Zeepaard` comes under t, and `De Zwaan` before `Deining`."""
    return _plain(name).lstrip(_PUNCTUATION)


def teach_sqlite(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """No index may use this function: other programs could then no longer check or repair the file."""
    if connection.vendor == "sqlite":
        connection.connection.create_function("plain_text", 1, lambda text: text and _plain(text), deterministic=True)


class _Text:
    """An expression's SQL, compared by code point. Most names are all ASCII, and take a short cut."""

    def __init__(self, expression: Any, compiler: SQLCompiler) -> None:
        sql, params = compiler.compile(expression)
        self.is_sqlite, self.params = compiler.connection.vendor == "sqlite", list(params)
        self.sql = sql if self.is_sqlite else f'(({sql})::text COLLATE "C")'
        size = f"length(CAST({self.sql} AS BLOB))" if self.is_sqlite else f"octet_length({self.sql})"
        self.is_ascii = f"length({self.sql}) = {size}"

    def plain(self) -> _Sql:
        if self.is_sqlite:
            return f"plain_text({self.sql})", self.params
        sql = f"translate(lower(regexp_replace(normalize({self.sql}, NFKD), %s, '', 'g')), %s, %s)"
        # It looks for each letter from the start of the table, so the common ones are put there, to stay as they are.
        tables = [_ACCENTS.pattern, _COMMON + "".join(_AS_ONE), _COMMON + "".join(_AS_ONE.values())]
        for pair in _AS_TWO.items():
            sql, tables = f"replace({sql}, %s, %s)", [*tables, *pair]
        return sql, self.params + tables


class NameKey(models.Transform):
    """`name_key` in the database: `order_by(NameKey("name"))`, or `filter(name__key=name_key(typed))`."""

    lookup_name = "key"
    output_field = models.TextField()

    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper, *_args: Any, **_context: Any) -> _Sql:
        text = _Text(self.lhs, compiler)
        (plain, params), lower = text.plain(), f"lower({text.sql})"
        quick = f"CASE WHEN {text.sql} BETWEEN 'A' AND 'Zz' THEN {lower} ELSE ltrim({lower}, %s) END"
        sql = f"CASE WHEN {text.is_ascii} THEN {quick} ELSE ltrim({plain}, %s) END"
        return sql, [*text.params * 5, _PUNCTUATION, *params, _PUNCTUATION]


class Mentions(models.Lookup[str]):
    """`filter(name__mentions=typed)`, in place of `icontains`."""

    lookup_name = "mentions"

    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> _Sql:
        text, wanted = _Text(self.lhs, compiler), name_key(self.rhs) or _plain(self.rhs)
        plain, params = text.plain()
        quick = text.sql if text.is_sqlite else f"lower({text.sql})"  # SQLite's LIKE ignores the case of ASCII.
        sql = f"CASE WHEN {text.is_ascii} THEN {quick} ELSE {plain} END {connection.operators['contains']}"
        return sql, [*text.params * 3, *params, f"%{connection.ops.prep_for_like_query(wanted)}%"]


class NameKeyField(models.TextField[str, str]):
    """Keeps the key of the row's name, for a list so long that it needs an index. `bulk_create` fills it too."""

    def __init__(self, *args: Any, of: str = "name", **options: Any) -> None:
        self.of = of
        super().__init__(*args, **options)

    def deconstruct(self) -> Any:
        name, path, args, options = super().deconstruct()
        return name, path, args, options if self.of == "name" else {**options, "of": self.of}

    def pre_save(self, model_instance: Any, add: bool) -> str:
        key = name_key(getattr(model_instance, self.of))
        setattr(model_instance, self.attname, key)
        return key

    def db_parameters(self, connection: BaseDatabaseWrapper) -> Any:
        return {**super().db_parameters(connection), "collation": "C" if connection.vendor == "postgresql" else None}
