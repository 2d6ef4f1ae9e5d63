from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ratings.rules.checks import at_least, require_whole
from ratings.rules.declarations import Example, Schedule
from ratings.rules.hvz2022 import formula, hull, sails
from ratings.rules.hvz2022.bands import BANDS
from ratings.rules.hvz2022.coefficients import COEFFICIENTS, type_constants
from ratings.rules.hvz2022.inputs import HALFWINDER, SAILS, SECTIONS
from ratings.rules.hvz2022.quantities import QUANTITIES
from ratings.rules.hvz2022.readings import READINGS
from ratings.rules.numbers import exceeds
from ratings.rules.rating import Rating
from ratings.rules.rule import Rule
from ratings.rules.sketch import Sizes, View
from ratings.rules.slips import proportion, share
from ratings.rules.text import _
from ratings.rules.tvf import checks, doubts, drawing, limits
from ratings.rules.tvf import formula as tvf
from ratings.rules.tvf.classes import CLASSES, SHIP_TYPES
from ratings.rules.tvf.examples import BOEIER
from ratings.rules.tvf.proportions import PROPORTIONS
from ratings.rules.tvf.reinforcements import reinforcement_schedules
from ratings.rules.worksheet import Worksheet

_RATINGS = {
    f"TVF{band.letter}{suffix}": label
    for band in BANDS
    for suffix, label in (("", band.label), ("_ZH", _("%(band)s, without halfwinder", band=band.label)))
}
_LINES = {
    "GEW": 7.9,
    "STV": 0.22,
    "STA": 0.16,
    "Bst": 0.11,
    "BWv": 2.78,
    "BWm": 3.22,
    "Dm": 0.52,
    "Tf": 0.58,
    "Tm": 0.6,
}


class HvzRule(Rule):
    id = "hvz2022"
    name = _("TVF 2022 for boeiers")
    summary = _(
        "Annex V of the KNWV class rules: a TVF for any course, and three by wind strength for up-and-down and D "
        "courses, each with and without halfwinder. Corrected time is elapsed time × the TVF of the race's band. "
        "Its scale differs from that of the ordinary TVF, so one fleet uses one of the two."
    )
    sections = SECTIONS
    sails = SAILS
    quantities = QUANTITIES
    coefficients = COEFFICIENTS
    readings = READINGS
    classes = {name: replace(terms, ratings=tuple(_RATINGS), must_be_weighed=True) for name, terms in CLASSES.items()}
    ratings = _RATINGS
    margins = ("dD", "dT", "NK")
    weight_input = "GEW"
    type_input = "type"
    proportions = (
        *PROPORTIONS,
        share("STV", "LOA", 0.006, 0.06),
        share("STA", "LOA", 0.004, 0.05),
        share("Bst", "BWL", 0.012, 0.1, lambda values: values.get("type") == "boeier"),
        share("BWm", "BWL", 0.9, 1.12),
        share("BWv", "BWL", 0.62, 0.98),
        share("BWv", "BWm", 0.6, 0.99),
        proportion("Dm / ((D1 + D2) / 2)", lambda Dm, D1, D2: 2 * Dm / (D1 + D2), 0.88, 1.35),
        share("Tf", "D1", 0.98, 1.5),
        share("Tm", "Dm", 0.98, 1.5),
        share("Tm", "Tf", 0.76, 1.3),
        share("GOLmin", "GOL", 0.6, 1.4),
        proportion("MH / (HVL·HOL)", lambda MH, HVL, HOL: MH / (HVL * HOL), 0.4, 0.85),
    )
    examples = {"boeier": Example(_("Boeier"), BOEIER | _LINES)}

    def check(self, sheet: Worksheet) -> None:
        checks.check_hull_and_sails(sheet)
        if not sheet.was_typed("HVL", "HOL", "HBH", "HDG", "HBK", "HBM"):
            require_whole(sheet, HALFWINDER, "HVL", "HOL", "HBH")
        if sheet.has("type") and not type_constants(sheet.choice("type")).keys() <= sheet.coefficients.keys():
            message = _(
                "Annex V gives LE, Am and TF for the boeier only. "
                "A %(type)s can be rated once an edition supplies them.",
                type=SHIP_TYPES[sheet.choice("type")].label,
            )
            sheet.error("I.3.a", message, "type")
        if sheet.has("LOA", "STV", "STA") and not exceeds(sheet["LOA"], sheet["STV"] + sheet["STA"]):
            sheet.error("I.3.a", _("The stems STV and STA together leave no hull within LOA."), "STV", "STA", "LOA")
        if sheet.has("FVL", "J") and not exceeds(sheet["FVL"], sheet["J"]):
            sheet.error("H.4.2.3.b", _("FVL must be longer than J, or the fok has no height."), "FVL", "J")

    def calculate(self, sheet: Worksheet) -> None:
        tvf.put_waterline(sheet)
        sails.calculate_displacement(sheet)
        tvf.calculate_propeller(sheet, "propeller")
        if sheet.failed:
            return
        sails.calculate_sails(sheet)
        hull.calculate_stability(sheet)
        hull.calculate_form(sheet)
        for band in BANDS:
            formula.calculate_band(sheet, band)
        tvf.put_displacement_coefficient(sheet)
        tvf.calculate_margins(sheet)
        limits.assign_class(sheet)
        limits.check_limits(sheet)
        at_least(sheet, "F.3", "GM", sheet.coefficients["least_gm"], "GEW", "BWL", "BWm", "BWv")
        at_least(sheet, "G.5.3", "FAL", sheet["FALmin"])
        if sheet.has("GOLmin"):
            at_least(sheet, "H.4.2.1.b", "GOL", sheet["GOLmin"])
        formula.check_sail_still_counts(sheet, BANDS)
        doubts.raise_doubts(sheet)

    def time_factor(self, rating: Decimal) -> Fraction:
        return Fraction(rating)

    def draw(self, sizes: Sizes) -> list[View]:
        return drawing.draw_views(sizes)

    def schedules_for(self, rating: Rating) -> list[Schedule]:
        return reinforcement_schedules(rating.inputs)
