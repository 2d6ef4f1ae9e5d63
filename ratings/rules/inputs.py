"""A rule's inputs, declared once. Forms, file columns and certificate tables are all derived from these."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeAlias

from ratings.rules.numbers import parse_decimal, round_half_up
from ratings.rules.text import Text, _

Value: TypeAlias = float | str | tuple[str, ...]
_ECHOED_CHARACTERS = 30


class InvalidInputError(ValueError):
    def __init__(self, message: Text) -> None:
        super().__init__(str(message))
        self.message = message


def fold(word: str) -> str:
    """A word without case, accents, spaces or punctuation: `Staverse Jol` and `staverse_jol` become equal."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", word).casefold() if letter.isalnum())


def _echo(typed: str) -> str:
    return typed if len(typed) <= _ECHOED_CHARACTERS else f"{typed[:_ECHOED_CHARACTERS]}…"


@dataclass(frozen=True)
class Input(ABC):
    symbol: str
    label: Text
    article: str = field(kw_only=True)
    required: bool = field(default=False, kw_only=True)
    hint: Text | None = field(default=None, kw_only=True)

    @abstractmethod
    def parse(self, typed: str) -> Value:
        """The value of a cell or field that is not empty. Raises InvalidInputError."""


@dataclass(frozen=True)
class Number(Input):
    """A measured quantity. The range is that of any real boat: outside it the value is a mistake, not a rarity."""

    minimum: float
    maximum: float
    unit: str = "m"
    decimals: int | None = 2

    def parse(self, typed: str) -> float:
        number = parse_decimal(typed.removesuffix(self.unit))
        if number is None:
            raise InvalidInputError(
                _(
                    "“%(typed)s” is not a number in %(unit)s. Use digits and one decimal comma or point.",
                    typed=_echo(typed),
                    unit=self.unit,
                )
            )
        if number < 0:
            raise InvalidInputError(_("A measurement cannot be negative."))
        if number == 0 and self.minimum > 0:
            raise InvalidInputError(
                _("This cannot be zero.")
                if self.required
                else _("This cannot be zero. Leave it empty if there is none.")
            )
        # Anything far out of range is refused unrounded: it may have more digits than Decimal can round.
        if self.decimals is not None and number < self.maximum + 1:
            number = round_half_up(number, self.decimals)
        if not self.minimum <= float(number) <= self.maximum:
            raise InvalidInputError(self._out_of_range(number, typed))
        return float(number)

    def _out_of_range(self, number: Decimal, typed: str) -> Text:
        cause = _("Check the decimal mark.")
        if self.unit == "m" and self.minimum <= number / 100 <= self.maximum:
            cause = _("Was it typed in centimetres?")
        elif self.unit == "t" and self.minimum <= number / 1000 <= self.maximum:
            cause = _("Was it typed in kilograms?")
        return _(
            "%(typed)s is outside the possible range of %(minimum)s to %(maximum)s %(unit)s. %(cause)s",
            typed=_echo(typed),
            minimum=self.minimum,
            maximum=self.maximum,
            unit=self.unit,
            cause=cause,
        )


@dataclass(frozen=True)
class _OptionInput(Input):
    options: Mapping[str, Text]

    def _option(self, word: str) -> str:
        for key in self.options:
            if fold(key) == fold(word):
                return key
        raise InvalidInputError(
            _("“%(typed)s” is not known. Choose from: %(options)s.", typed=_echo(word), options=", ".join(self.options))
        )


@dataclass(frozen=True)
class Choice(_OptionInput):
    """One of the options."""

    def parse(self, typed: str) -> str:
        return self._option(typed)


@dataclass(frozen=True)
class Words(_OptionInput):
    """Any of the options, written as words with spaces or commas between them."""

    def parse(self, typed: str) -> tuple[str, ...]:
        chosen = {self._option(word) for word in re.split(r"[\s,;]+", typed) if word}
        return tuple(key for key in self.options if key in chosen)


@dataclass(frozen=True)
class Section:
    """Inputs that belong together on a form. An optional section is a part that a boat may lack."""

    key: str
    title: Text
    inputs: tuple[Input, ...]
    optional: bool = False
    hint: Text | None = None
