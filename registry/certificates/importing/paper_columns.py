"""The columns in which a table of boats gives each one's certificate, and what their cells add up to."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ratings.display import rule_choices
from ratings.foundation import cells
from ratings.foundation.importing import Field
from ratings.rules import RULES
from ratings.rules.analysis.scales import scale_of
from ratings.rules.core.inputs import fold
from registry.stamboek.boat_columns import NO_CHOICE, words
from registry.stamboek.models import Boat

SYMBOLS = tuple(dict.fromkeys(symbol for rule in RULES.values() for symbol in rule.ratings))
_RULE_NAMES = {"HVZ": "hvz2022", "TVF 2022": "hvz2022", "TCF": "tcf1965", "TR": "texel", "Texel Rating": "texel"}
_RULE_NAMES |= {"PZŻ": "pzz2009", "YS": "yardstick"}
_NO_END = {"onbeperkt", "onbepaald", "onbepaaldetijd", "unlimited", "indefinite", "indefinitely"}
_BANDS = {
    "TVF": "TVF, tijdvermenigvuldigingsfactor, TVF algemeen, TVF gemiddeld",
    "TVFL": "TVFL, TVF licht, TVF licht weer, TVF light, TVF light wind",
    "TVFM": "TVFM, TVF midden, TVF middel, TVF midden weer, TVF matig, TVF medium, TVF medium wind",
    "TVFZ": "TVFZ, TVF zwaar, TVF zwaar weer, TVF heavy, TVF strong, TVF strong wind",
}
_WITH = words("mh, incl halfwinder, met halfwinder, met hw, met, with halfwinder")
_WITHOUT = words(
    "zh, zhw, z halfw, zonder halfw, excl halfwinder, zonder halfwinder, zonder hw, zonder, "
    "without halfwinder, no halfwinder"
)
_OTHER_HEADINGS = {
    "TCF": "TCF 1965, tijdcorrectiefactor, time correction factor",
    "TR": "Texel Rating, TR zonder spi, TR zonder spinnaker, TR without spinnaker, TR no spi",
    "TR_SPI": "TR met spi, TR met spinnaker, TR spinnaker, TR with spinnaker, Texel Rating spi",
    "YS": "Yardstick, Yardstickgetal, Yardstick number",
}


def _headings(symbol: str) -> Iterator[str]:
    band = symbol.removesuffix("_ZH")
    if band not in _BANDS:
        yield from words(_OTHER_HEADINGS.get(symbol, symbol))
        return
    for name in words(_BANDS[band]):
        yield from (f"{name} {sails}".strip() for sails in (("", *_WITH) if band == symbol else _WITHOUT))


def _last_day(typed: str) -> date | None:
    return None if fold(typed) in _NO_END else cells.day(typed)


def paper_fields() -> list[Field]:
    """Those beside the ratings."""
    number = "meetbr nr, mb nr, "
    number += "meetbrief, meetbriefnr, meetbriefno, meetbriefnummer, nr meetbrief, nummer meetbrief, certificaatnr, "
    number += "certificaatnummer, certificate, certificate no, certificate nr, certificate number, cert no"
    issued = "afgegeven, afgifte, afgiftedatum, datum afgifte, datum van afgifte, uitgegeven, uitgegeven op, "
    issued += "uitgiftedatum, datum uitgifte, datum meetbrief, meetbriefdatum, geldig vanaf, issued, issue date, "
    issued += "date of issue, date issued, valid from"
    expires = "geldig tot, geldig t/m, meetbrief geldig tot, meetbrief geldig t/m, vervaldatum, verloopdatum, "
    expires += "verloopt, verloopt op, vervalt, vervalt op, valid until, valid to, valid through, expires, expiry, "
    expires += "expiry date, date of expiry, expiration date"
    measured = "meetdatum, datum meting, gemeten op, date measured, measurement date"
    return [
        Field(
            "rule",
            _("rule"),
            cells.OneOf(dict(rule_choices()), _RULE_NAMES | NO_CHOICE),
            words("meetformule, rating rule"),
        ),
        Field("certificate_number", _("number of the meetbrief"), aliases=words(number)),
        Field("rating_class", _("class"), aliases=words("wedstrijdklasse, klasseteken, rating class")),
        Field("issued_on", _("issued on"), cells.day, words(issued)),
        Field("expires_on", _("valid up to and including"), _last_day, words(expires)),
        Field("edition", _("edition"), aliases=words("versie formule, formuleversie, rule version")),
        Field("measured_on", _("date of measurement"), cells.day, words(measured)),
    ]


def rating_fields() -> list[Field]:
    """`rating` is the usual one under whichever rule is hers."""
    return [
        *(Field(symbol, symbol, cells.decimal, tuple(_headings(symbol)), is_rating=True) for symbol in SYMBOLS),
        Field("rating", _("rating"), cells.decimal, words("handicap, handicapfactor"), is_rating=True),
    ]


@dataclass(frozen=True)
class Listed:
    """What a row says of her certificate. Any of it may be missing."""

    ratings: dict[str, Decimal]
    rating: Decimal | None = None
    rule: str = ""
    certificate_number: str = ""
    rating_class: str = ""
    issued_on: date | None = None
    expires_on: date | None = None
    edition: str = ""
    measured_on: date | None = None

    @classmethod
    def taken_from(cls, values: dict[str, Any]) -> "Listed":
        """Removes its own from the values of the row."""
        ratings = {symbol: values.pop(symbol) for symbol in SYMBOLS if symbol in values}
        return cls(ratings, **{name: values.pop(name) for name in cls.__annotations__ if name in values})

    @property
    def has_rating(self) -> bool:
        return bool(self.ratings) or self.rating is not None

    @property
    def is_a_paper(self) -> bool:
        """A rule or a class alone does not say that she has one."""
        return bool(self.has_rating or self.certificate_number or self.issued_on or self.expires_on)

    def rules(self, boat: Boat) -> list[str]:
        """Those that it can be under, the likeliest first."""
        if self.rule:
            if stray := [symbol for symbol in self.ratings if symbol not in RULES[self.rule].ratings]:
                message = gettext("The rule in this row has no such rating.")
                raise ValidationError(dict.fromkeys(stray, message))
            return [self.rule]
        fitting = [key for key, rule in RULES.items() if self.ratings.keys() <= rule.ratings.keys()]
        if not fitting:
            message = gettext("A row holds one meetbrief, but these ratings are of different rules: %(names)s.")
            raise ValidationError(message % {"names": ", ".join(self.ratings)})
        hers = [key for key in boat.rules_on_paper if key in fitting]
        on_scale = [key for key in hers if self.rating and scale_of(key)[0] <= self.rating <= scale_of(key)[1]]
        return on_scale or hers or fitting

    def ratings_under(self, rule_id: str) -> dict[str, Decimal]:
        """With the zeros that a spreadsheet drops put back: 0.912 is 0.9120."""
        rule, ratings = RULES[rule_id], dict(self.ratings)
        if (
            self.rating is not None
            and ratings.setdefault(usual := next(iter(rule.ratings)), self.rating) != self.rating
        ):
            raise ValidationError({"rating": gettext("The column %(name)s says otherwise.") % {"name": usual}})
        padded = {symbol: round(figure, rule.quantities[symbol].decimals) for symbol, figure in ratings.items()}
        return {symbol: padded[symbol] if padded[symbol] == figure else figure for symbol, figure in ratings.items()}
