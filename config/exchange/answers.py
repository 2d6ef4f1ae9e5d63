"""What the user has answered in an import's previews.

It travels with the page, signed, so that Import does what that page showed, whatever happened in another tab.
"""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from django.core import signing
from django.http import QueryDict

from ratings.foundation.cells import text as cells_text
from ratings.foundation.importing import STEPS_KEPT, Outcome, Report, Step
from ratings.foundation.tables import Choices, Table

UNANSWERED = "?"
_GIVEN = "given:"
_CELL = re.compile(r"cell:([0-9]{1,9}):(.+)")


@dataclass
class Answers:
    encoding: str = ""
    sheet: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    words: dict[str, dict[str, str]] = field(default_factory=dict)
    corrections: dict[str, dict[str, str]] = field(default_factory=dict)  # By row; JSON's keys are text.
    aligned: list[int] = field(default_factory=list)
    left_out: list[Any] = field(default_factory=list)  # Each a row's number, its subject and its reasons.
    given: dict[str, str] = field(default_factory=dict)
    # What the page showed:
    read_as: dict[str, str] = field(default_factory=dict)
    refused: list[int] = field(default_factory=list)
    overwrites: str | None = None
    reasons: list[Any] = field(default_factory=list)  # As `left_out`, of the refused rows that can be ticked.

    @classmethod
    def unsigned(cls, token: str) -> "Answers":
        """Raises BadSignature."""
        return cls(**signing.loads(token, salt=__name__))

    def signed(self) -> str:
        return signing.dumps(vars(self), salt=__name__, compress=True)

    @property
    def choices(self) -> Choices:
        corrections = {int(line): cells for line, cells in self.corrections.items()}
        return Choices(self.sheet, self.columns, self.words, corrections, frozenset(self.aligned), self.given)

    def left_out_of(self, table: Table) -> list[Step]:
        lines = {row.line for row in table.rows}
        return [Step(line, Outcome.REFUSED, subject, why) for line, subject, why in self.left_out if line in lines]

    def after(self, posted: QueryDict, encoding: str) -> tuple["Answers", bool]:
        """With what the page sent, and whether that makes it another table than the one that was previewed."""
        sheet = posted.get("sheet", self.sheet)
        if (sheet, encoding) != (self.sheet, self.encoding):  # The page's columns and cells were another table's.
            columns = {key: name for key, name in self.columns.items() if not key.startswith("#")}
            return Answers(encoding, sheet, columns, self.words), True
        columns = {
            key: name
            for key, shown in self.read_as.items()
            if (name := posted.get(f"column:{key}", shown)) not in (shown, UNANSWERED)
        }
        words = {column: dict(meanings) for column, meanings in self.words.items()}
        corrections = {line: dict(cells) for line, cells in self.corrections.items()}
        given = dict(self.given)
        for name in posted:
            value = str(posted[name])
            if cell := _CELL.fullmatch(name):
                corrections.setdefault(str(int(cell[1])), {})[cell[2]] = value.replace("\0", " ").strip()
            elif name.startswith(_GIVEN):
                given[name.removeprefix(_GIVEN)] = cells_text(value)
            elif name.startswith("word:") and name.count(":") > 1 and "\0" not in name + value:
                _word, column, key = name.split(":", 2)
                words.setdefault(column, {})[key] = value
                if value == UNANSWERED:
                    del words[column][key]
        given = {name: answer for name, answer in given.items() if answer}
        ticked, back = _lines(posted, "leave_out"), _lines(posted, "take_back")
        is_reworded = any(
            words[column].get(key) != meaning for column, said in self.words.items() for key, meaning in said.items()
        )
        refused = set(self.refused)
        is_recorrected = any(corrections[at] != said for at, said in self.corrections.items() if int(at) not in refused)
        answers = replace(
            self,
            columns=self.columns | columns,
            words=words,
            corrections=corrections,
            given=given,
            aligned=sorted({*self.aligned, *_lines(posted, "aligned")}),
            left_out=[each for each in self.left_out if each[0] not in back]
            + [each for each in self.reasons if each[0] in ticked],
        )
        return answers, bool(columns or back or is_reworded or is_recorrected or given != self.given)

    def showing(self, table: Table, report: Report | None = None) -> "Answers":
        """As the next page holds them."""
        shown = replace(
            self,
            sheet=table.sheet,
            corrections={str(row.line): dict(row.corrections) for row in table.rows if row.corrections},
            read_as={each.key: UNANSWERED if each.problem else each.name or "" for each in table.headings},
            refused=[step.line for step in report.refusals] if report else [],
            overwrites=report.overwrites if report else None,
        )
        shown.reasons = _kept(report.refusals)[:STEPS_KEPT] if report else []
        if report:
            shown.left_out = _kept(report.left_out)
        return shown


def _lines(posted: QueryDict, name: str) -> set[int]:
    return {int(line) for line in posted.getlist(name) if re.fullmatch("[0-9]{1,9}", line)}


def _kept(steps: list[Step]) -> list[Any]:
    return sorted([step.line, step.subject, list(step.details)] for step in steps)
