"""The sheet a rule does its sums on: it hands out the inputs and records each figure and finding."""

from collections.abc import Mapping
from functools import cache

from ratings.rules.declarations import Edition, Quantity
from ratings.rules.inputs import Input, InvalidInputError, Value
from ratings.rules.numbers import trimmed
from ratings.rules.rating import Figure, Finding, Level
from ratings.rules.text import Text, _

_THIRDS = {1 / 3: "⅓", 2 / 3: "⅔"}


@cache
def _show_coefficient(value: float) -> str:
    return _THIRDS.get(value) or trimmed(value, 8)


class Worksheet:
    def __init__(self, inputs: Mapping[str, Input], quantities: Mapping[str, Quantity], edition: Edition) -> None:
        self._inputs = inputs
        self._quantities = quantities
        self._shown_coefficients = {name: _show_coefficient(value) for name, value in edition.coefficients.items()}
        self._typed: set[str] = set()
        self.coefficients = edition.coefficients
        self.measured: dict[str, Value] = {}
        self.figures: dict[str, Figure] = {}
        self.findings: list[Finding] = []
        self.rating_class: str | None = None

    def fill_in(self, symbol: str, typed: str) -> None:
        declared = self._inputs[symbol]
        if not typed:
            if declared.required:
                self.require(symbol, _("This is required."))
            return
        self._typed.add(symbol)
        try:
            self.measured[symbol] = declared.parse(typed)
        except InvalidInputError as invalid:
            self.error(declared.article, invalid.message, symbol)

    def __getitem__(self, symbol: str) -> float:
        """A calculated or measured number. One that is absent is a KeyError, never a zero."""
        value = self.figures[symbol].value if symbol in self.figures else self.measured[symbol]
        if not isinstance(value, float):
            raise TypeError(f"{symbol} is not a number")
        return value

    def choice(self, symbol: str) -> str:
        return str(self.measured[symbol])

    def words(self, symbol: str) -> tuple[str, ...]:
        words = self.measured.get(symbol)
        return words if isinstance(words, tuple) else ()

    def has(self, *symbols: str) -> bool:
        """Whether all of these were given and could be read."""
        return all(symbol in self.measured for symbol in symbols)

    def was_typed(self, *symbols: str) -> bool:
        """Whether any of these was given, readable or not."""
        return not self._typed.isdisjoint(symbols)

    @property
    def failed(self) -> bool:
        return any(finding.level is Level.ERROR for finding in self.findings)

    def put(self, symbol: str, value: float, formula: str, *readings: str) -> float:
        """Record a figure. `{name}` in the formula stands for that coefficient of the edition."""
        quantity = self._quantities[symbol]
        self.figures[symbol] = Figure(
            symbol=symbol,
            value=float(value),
            formula=formula.format_map(self._shown_coefficients),
            label=quantity.label,
            unit=quantity.unit,
            article=quantity.article,
            decimals=quantity.decimals,
            readings=readings,
        )
        return float(value)

    def require(self, symbol: str, message: Text) -> None:
        if not self.was_typed(symbol):
            self.error(self._inputs[symbol].article, message, symbol)

    def error(self, article: str, message: Text, *fields: str) -> None:
        self.findings.append(Finding(Level.ERROR, article, message, fields))

    def warn(self, article: str, message: Text, *fields: str) -> None:
        self.findings.append(Finding(Level.WARNING, article, message, fields))

    def note(self, article: str, message: Text, *fields: str) -> None:
        self.findings.append(Finding(Level.INFO, article, message, fields))
