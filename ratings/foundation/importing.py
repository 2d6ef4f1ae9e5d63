"""What every import shares. A preview is the import itself, rehearsed and not stored, so the two cannot differ."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from copy import copy
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from hashlib import sha256
from itertools import islice
from typing import Any, Generic, TypeVar

from django.contrib.admin.utils import label_for_field
from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.db import IntegrityError, transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ratings.display import name_of, with_decimal_mark
from ratings.foundation import cells, this_site
from ratings.foundation.recording import OvertakenError, Recording
from ratings.foundation.rehearsal import Rehearsal
from ratings.foundation.tables import Choices, Column, Row, Table, UnsettledError, read_table
from ratings.foundation.words import Word, by_word, translate_words
from ratings.rules import RULES

_User = TypeVar("_User")  # Whoever imports. Users and roles lie in a later app.
STEPS_KEPT = 300  # Of each outcome. The rest are only counted.
_ROWS_NAMED = 20
_ROWS_AT_A_TIME = 25  # Between two reports of progress.
_REHEARSALS = 3


class Outcome(StrEnum):
    CREATED = "created"
    CHANGED = "changed"
    UNCHANGED = "unchanged"
    REFUSED = "refused"


@dataclass(frozen=True)
class Field:
    name: str
    label: StrOrPromise
    read: Callable[[str], Any] = cells.text
    aliases: tuple[str, ...] = ()
    unit: str = ""
    is_rating: bool = False
    fallbacks: tuple[str, ...] = ()

    @property
    def heading(self) -> str:
        return str(capfirst(self.label))

    @property
    def column(self) -> Column:
        labels = (label.removesuffix(f"({self.unit})") for label in cells.in_every_language(self.label))
        return Column(self.name, self.unit, (*labels, *self.aliases), self.is_rating, self.fallbacks)


@dataclass(frozen=True)
class Question:
    """What a table can leave unsaid because it holds for every row, such as the race of a finish sheet."""

    name: str
    label: str
    advice: str = ""
    answer: str = ""
    is_day: bool = False


class UnansweredError(UnsettledError):
    """One of the importer's `questions` needs an answer, or a better one."""


@dataclass(frozen=True)
class Step:
    line: int
    outcome: Outcome
    subject: str
    details: Sequence[str] = ()
    columns: Sequence[str] = field(default=(), compare=False)  # Those that a refusal points to.
    is_in_part: bool = False  # The row is taken, but something in it does not count.


@dataclass
class Report:
    table: Table
    counts: Counter[str] = field(default_factory=Counter)
    steps: list[Step] = field(default_factory=list)
    is_saved: bool = False
    is_in_doubt: bool = False  # The database was asked to store it, and did not answer.
    refusals: list[Step] = field(default_factory=list)  # Every one, where `steps` has only the first.
    in_part: list[Step] = field(default_factory=list)
    left_out: list[Step] = field(default_factory=list)  # Rows that are here from the start are not tried.
    may_leave_out: Container[int] = ()  # If one of these rows is refused, the rest goes on without it.
    unseen: Container[int] = ()  # Rows whose effect no preview has shown. They may add, but not overwrite.
    needs_another_look: bool = False
    overwrites: str = ""  # A digest of all that the table changes in what is stored already.
    overwrites_previewed: str | None = None  # If there was a preview, nothing else may be overwritten.
    warnings: list[str] = field(default_factory=list)  # They refuse nothing, but must be read.

    @property
    def after_failure(self) -> str:
        """What is true of the table if an error ends the work now."""
        if self.is_saved:
            return _("The whole table was stored. An error came afterwards, so its rows are not listed.")
        if self.is_in_doubt:
            return _(
                "It is not known whether the table was stored, but it is all or nothing. "
                "Preview it again: if every row is unchanged, it was stored."
            )
        return _("Nothing was stored.")

    def mark_saved(self) -> None:
        self.is_saved, self.is_in_doubt = True, False

    @property
    def is_refused(self) -> bool:
        return self.counts[Outcome.REFUSED] > 0

    @property
    def is_empty(self) -> bool:
        return len(self.left_out) == len(self.table.rows)

    @property
    def differs_from_preview(self) -> bool:
        return self.overwrites_previewed not in (None, self.overwrites)

    @property
    def may_be_stored(self) -> bool:
        return not (self.is_refused or self.is_empty or self.needs_another_look or self.differs_from_preview)

    @property
    def listed(self) -> list[Step]:
        """If any row is refused, the others will not happen and are left out."""
        return [step for step in self.steps if step.outcome is Outcome.REFUSED or not self.is_refused]

    @property
    def taken(self) -> list[Step]:
        """What happens, or would once no row is refused."""
        steps = self.steps if self.is_refused else self.listed
        return [step for step in steps if step.outcome is not Outcome.REFUSED]

    def add(self, step: Step) -> None:
        if step.outcome is Outcome.CHANGED:
            self.overwrites = sha256(ascii([self.overwrites, step.line, *map(str, step.details)]).encode()).hexdigest()
        if step.outcome is Outcome.REFUSED:
            if step.line in self.may_leave_out:
                self.left_out.append(step)
                return
            self.refusals.append(step)
        if step.outcome is Outcome.CHANGED and step.line in self.unseen:
            self.needs_another_look = True
        self.counts[step.outcome] += 1
        if step.is_in_part:
            self.in_part.append(step)
        if step.outcome is not Outcome.UNCHANGED and self.counts[step.outcome] <= STEPS_KEPT:
            self.steps.append(step)


class Importer(ABC, Generic[_User]):
    """An empty cell leaves what is stored, so an import erases nothing."""

    title: StrOrPromise
    advice: StrOrPromise
    fields: Sequence[Field]
    code_page = ""  # For a file that is not Unicode, if it is not the site's.

    def __init__(self, by: _User) -> None:
        self.by = by
        self._said: dict[Hashable, tuple[object, int]] = {}
        self.words: list[Word] = []  # Those of the table that was read last.
        self.questions: list[Question] = []  # Likewise.
        self._warnings: list[str] = []
        self._counts: Counter[str] = Counter()

    def columns(self) -> list[Column]:
        return [each.column for each in self.fields]

    def headings(self) -> list[str]:
        return [each.heading for each in self.fields]

    def offered_headings(self) -> list[str]:
        """Without those that only the rules that the site does not offer need. A table may still have them."""
        offered = {symbol for rule in this_site.offered_rules() for symbol in rule.ratings}
        unneeded = {symbol for rule in RULES.values() for symbol in rule.ratings} - offered
        unneeded |= set() if this_site.current().has_stamboek else set(this_site.STAMBOEK_FIELDS)
        left_out = {each.heading for each in self.fields if each.name in unneeded}
        return [heading for heading in self.headings() if heading not in left_out]

    def labels(self) -> dict[str, str]:
        return dict(zip((column.name for column in self.columns()), self.headings(), strict=True))

    def essentials(self) -> Sequence[Sequence[str]]:
        """What the table is about: of each group, at least one column must hold something."""
        return ()

    def word_lists(self) -> Mapping[str, cells.OneOf]:
        """For columns that are not among the `fields`. Their cells reach `apply` as keys."""
        return {}

    def read(self, content: bytes, encoding: str | None = None, choices: Choices | None = None) -> Table:
        self.words, meanings = [], choices.words if choices else {}
        table = read_table(content, self.columns(), encoding, self.code_page or this_site.current().code_page, choices)
        if cause := self._stores_nothing(table):
            raise UnsettledError(cause, table)
        for each in self.fields:
            if each.read is not cells.text:
                self.words += translate_words(table.rows, each.name, each.read, meanings)
        for name, options in self.word_lists().items():
            self.words += translate_words(table.rows, name, options, meanings)
            for typed, rows in by_word(table.rows, name):
                with suppress(ValidationError):
                    for row in rows:
                        row.cells[name] = options(typed)
        return table

    def _stores_nothing(self, table: Table) -> str | None:
        labels = self.labels()
        filled = {name for row in table.rows for name, cell in row.cells.items() if cell}
        lacking = next((group for group in self.essentials() if filled.isdisjoint(group)), None)
        if lacking:
            names = ", ".join(labels[name] for name in lacking[:6]) + (", …" if lacking[6:] else "")
            cause = _("Nothing would be stored: no column is read as one of these, or it is empty: %(names)s.")
            cause %= {"names": names}
        elif len(filled) < 2 and not self.essentials():
            cause = _("Nothing would be stored: one column can say which boat is meant, but nothing about her.")
        else:
            return None
        if table.unknown_columns:
            cause += " " + _("Not read: %(names)s.") % {"names": ", ".join(table.unknown_columns)}
        return cause

    def run(self, report: Report, *, save: bool) -> Iterator[int]:
        """Yields how many rows are checked. Nothing is stored unless it is run to its end and no row is refused.

        It holds no lock and leaves no transaction open when it yields. If someone else has changed what the rows were
        checked against, they are checked again, and the count starts anew.
        """
        at_first = {name: copy(value) for name, value in vars(report).items() if name != "table"}
        for _attempt in range(_REHEARSALS):
            with closing(Recording()) as recording:
                yield from self._rehearse(report, recording if save else None)
                if not (save and report.may_be_stored):
                    return
                if recording.is_playable:
                    with suppress(OvertakenError), _storing(report):
                        recording.play()
            if report.is_saved:
                return
            vars(report).update({name: copy(value) for name, value in at_first.items()})
            if not recording.is_playable:
                break
        with _storing(report):  # Another rehearsal would fare no better, so now others have to wait.
            for _done in self._check(report):
                pass

    def _rehearse(self, report: Report, recording: Recording | None) -> Iterator[int]:
        counts = self._check(report)
        with Rehearsal(recording) as rehearsal:
            while True:
                with rehearsal.going_on():
                    done = list(islice(counts, _ROWS_AT_A_TIME))
                if not done:
                    return
                yield from done

    def _check(self, report: Report) -> Iterator[int]:
        self._said, self._warnings, self._counts = {}, report.warnings, report.counts
        passed_over = {step.line for step in report.left_out}
        rows = [row for row in report.table.rows if row.line not in passed_over]
        for done, step in enumerate(self.steps(rows), len(passed_over) + 1):
            report.add(step)
            yield done

    def steps(self, rows: Iterable[Row]) -> Iterator[Step]:
        """It can be called again for the same rows, and must then begin afresh."""
        for row in rows:
            try:
                with transaction.atomic():
                    step = self.apply(row, self.values(row))
            except (ValidationError, PermissionDenied) as refusal:
                step = self.taken_back(row, refusal)
            yield step

    def taken_back(self, row: Row, refusal: ValidationError | PermissionDenied) -> Step:
        """What the row made is rolled back, and SQLite gives those ids to the next row."""
        while self._said and next(reversed(self._said.values()))[1] == row.line:
            self._said.popitem()
        return self.refused(row, refusal)

    @abstractmethod
    def apply(self, row: Row, values: dict[str, Any]) -> Step:
        """Refuses with a ValidationError, keyed by column where it can."""

    def values(self, row: Row) -> dict[str, Any]:
        if row.fault:
            raise ValidationError(row.fault)
        values, faults = {}, {name: ValidationError(cause) for name, cause in row.errors.items()}
        for each in self.fields:
            if each.name in row.cells and each.name not in faults and (typed := cells.text(row.cells[each.name])):
                try:
                    values[each.name] = each.read(typed)
                except ValidationError as fault:
                    faults[each.name] = fault
        if faults:
            raise ValidationError(faults)
        return values

    def refused(self, row: Row, refusal: ValidationError | PermissionDenied) -> Step:
        names = (row.cells.get(name) for name in ("name", "sail_number") if name not in row.errors)
        subject = cells.text(next(filter(None, names), ""))[:80]
        if isinstance(refusal, PermissionDenied):
            return Step(row.line, Outcome.REFUSED, subject, [str(refusal)])
        by_column = refusal.message_dict if hasattr(refusal, "error_dict") else {NON_FIELD_ERRORS: refusal.messages}
        headings = self.labels()
        details = [
            f"{headings[name]}: {text}" if name in headings else text
            for name, texts in by_column.items()
            for text in texts
        ]
        return Step(row.line, Outcome.REFUSED, subject, details, [name for name in by_column if name in headings])

    def is_only_counted(self, outcome: Outcome) -> bool:
        """The report lists no more steps of this kind, so their details need not be put into words."""
        return self._counts[outcome] >= STEPS_KEPT

    def warn(self, text: str) -> None:
        if text not in self._warnings:
            self._warnings.append(text)

    def warn_of_rows(self, text: str, lines: Sequence[int]) -> None:
        if lines:
            listed = ", ".join(map(str, sorted(lines)[:_ROWS_NAMED])) + (", …" if lines[_ROWS_NAMED:] else "")
            self.warn(f"{text} " + _("Rows: %(lines)s.") % {"lines": listed})

    def contradicted_by(self, key: Hashable, value: object, row: Row) -> int | None:
        """The earlier row that says otherwise. The two would overwrite each other at every import."""
        said, line = self._said.setdefault(key, (value, row.line))
        return None if said == value else line

    def once(self, key: Hashable, row: Row) -> None:
        if line := self.contradicted_by(("boat", key), row.line, row):
            raise ValidationError(_("Row %(line)s is about the same boat.") % {"line": line})

    def assign(self, target: object, values: dict[str, Any], prefix: str = "") -> list[str]:
        """Set the values that differ, and say which."""
        changes = []
        for name, value in values.items():
            if (before := getattr(target, name)) != value:
                setattr(target, name, value)
                heading = next((each.heading for each in self.fields if each.name == prefix + name), None)
                heading = heading or str(label_for_field(name, type(target)))  # type: ignore[arg-type]
                if name == "rating_symbol":
                    before, value = name_of(before), name_of(value)
                changes.append(f"{heading}: {_shown(before)} → {_shown(value)}")
        return changes


@contextmanager
def _storing(report: Report) -> Iterator[None]:
    """The one transaction of an import. The report keeps track of what is known of its end."""
    try:
        with transaction.atomic():
            # Ahead of the actions' own hooks, which can fail when all is stored.
            transaction.get_connection().on_commit(report.mark_saved)
            yield
            report.is_in_doubt = keep = report.may_be_stored
            transaction.set_rollback(not keep)
    except IntegrityError:  # A refused commit is an answer.
        report.is_in_doubt = False
        raise
    if keep:  # Inside a caller's transaction the hook has not run.
        report.mark_saved()


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, Decimal):
        return with_decimal_mark(value)
    return "–" if value in (None, "") else str(value)


def required(values: dict[str, Any], *names: str) -> None:
    if missing := [name for name in names if name not in values]:
        raise ValidationError(dict.fromkeys(missing, _("This is needed, and is empty or not in the file.")))
