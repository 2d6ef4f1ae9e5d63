"""The shape every rating rule has."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ratings.rules.declarations import ClassTerms, Coefficient, Edition, Quantity, Reading
from ratings.rules.geometry import Shape
from ratings.rules.inputs import Input, Section
from ratings.rules.rating import Rating
from ratings.rules.text import Text
from ratings.rules.worksheet import Worksheet


def _as_typed(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, list | tuple | set | frozenset):
        return " ".join(map(str, value))
    return str(value).strip()


class Rule(ABC):
    id: str
    name: Text
    summary: Text
    sections: tuple[Section, ...]
    sails: tuple[Section, ...] = ()  # The sections that each describe one sail.
    quantities: Mapping[str, Quantity]
    coefficients: Mapping[str, Coefficient]
    readings: Mapping[str, Reading]
    classes: Mapping[str, ClassTerms]
    ratings: Mapping[str, Text]  # The figures a boat can race under, each with what sets it apart.
    margins: tuple[str, ...] = ()  # The figures that an inspection checks the boat against.
    weight_input: str | None = None  # The input that is given only when the boat was weighed.
    type_input: str | None = None  # The input that the register supplies.

    @cached_property
    def inputs(self) -> dict[str, Input]:
        return {declared.symbol: declared for section in self.sections for declared in section.inputs}

    @cached_property
    def shipped_edition(self) -> Edition:
        return Edition("1", {name: coefficient.value for name, coefficient in self.coefficients.items()})

    def rate(self, measurements: Mapping[str, object], edition: Edition | None = None) -> Rating:
        """Rate one boat. Values are numbers or text as typed; None or empty means not measured.

        A wrong value gives a finding. A key that is not one of the rule's symbols is a ValueError.
        """
        if unknown := measurements.keys() - self.inputs.keys():
            raise ValueError(f"Rule {self.id} has no input named {', '.join(sorted(unknown))}.")
        edition = edition or self.shipped_edition
        sheet = Worksheet(self.inputs, self.quantities, edition)
        for symbol in self.inputs:
            sheet.fill_in(symbol, _as_typed(measurements.get(symbol)))
        self.check(sheet)
        if not sheet.failed:
            self.calculate(sheet)
        if sheet.failed:
            return Rating(self.id, edition.name, sheet.measured, None, {}, tuple(sheet.findings))
        return Rating(self.id, edition.name, sheet.measured, sheet.rating_class, sheet.figures, tuple(sheet.findings))

    @abstractmethod
    def check(self, sheet: Worksheet) -> None:
        """Report what is wrong between the inputs. Any of them may be missing or unreadable here."""

    @abstractmethod
    def calculate(self, sheet: Worksheet) -> None:
        """Put every figure, the class and the findings about limits on the sheet. The inputs passed `check`."""

    @abstractmethod
    def time_factor(self, rating: Decimal) -> Fraction:
        """What a boat's elapsed time is multiplied by."""

    def sail_plan(self, rating: Rating) -> list[Shape]:
        """The boat in side view, back to front, for a rule that measures enough to draw her."""
        return []
