"""What a rule declares beside its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass

from ratings.rules.text import Text


@dataclass(frozen=True)
class Quantity:
    """Something the rule calculates."""

    label: Text
    unit: str
    article: str
    decimals: int = 4


@dataclass(frozen=True)
class Coefficient:
    """A number that belongs to an edition. `value` is that of the shipped edition."""

    value: float
    label: Text
    article: str


@dataclass(frozen=True)
class Edition:
    name: str
    coefficients: Mapping[str, float]


@dataclass(frozen=True)
class Reading:
    """A choice made where the rule's text is illegible, silent or at odds with itself."""

    article: str
    text: Text


@dataclass(frozen=True)
class ClassTerms:
    """What the rule asks of, and allows, a certificate in one class."""

    description: Text
    ratings: tuple[str, ...]  # The symbols a boat may race under; the first is the usual one.
    must_be_weighed: bool
    term_years: int | None
