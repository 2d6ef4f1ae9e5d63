from decimal import Decimal
from fractions import Fraction

from ratings.rules.checks import require_together
from ratings.rules.declarations import Edition, RaceConditions, Schedule
from ratings.rules.pzz2009 import declarations as declared
from ratings.rules.pzz2009 import formula, inputs, sails
from ratings.rules.pzz2009.drawing import draw_views
from ratings.rules.pzz2009.eligibility import check_eligibility, eligibility_schedules
from ratings.rules.pzz2009.protest import report_protest
from ratings.rules.rule import Rule
from ratings.rules.sketch import Sizes, View
from ratings.rules.text import _
from ratings.rules.worksheet import Worksheet


class PzzRule(Rule):
    id = "pzz2009"
    name = _("Formuła PZŻ 2009-2012")
    summary = _(
        "The Polish rule for cabin yachts, from length, weight and sail area. Corrected time is elapsed time × "
        "Vi / Vs, where Vs is the mean Vi of the boats that finished the race."
    )
    sections = inputs.SECTIONS
    sails = inputs.SAILS
    quantities = declared.QUANTITIES
    coefficients = declared.COEFFICIENTS
    readings = declared.READINGS
    classes = declared.CLASSES
    ratings = {"Vi": _("with her corrections")}
    headline = ("Vp",)
    proportions = declared.PROPORTIONS
    examples = declared.EXAMPLES
    race_inputs = ("finishers",)
    code_page = "windows-1250"

    def check(self, sheet: Worksheet) -> None:
        sails.check_sails(sheet)
        require_together(sheet, "heel_port", "heel_starboard")
        if sheet.was_typed("SPL", "sprit"):
            sheet.require("J", _("This is needed to check a pole."))

    def calculate(self, sheet: Worksheet) -> None:
        sails.calculate_sails(sheet)
        formula.calculate_coefficients(sheet)
        formula.assign_class(sheet)
        check_eligibility(sheet)
        report_protest(sheet)

    def time_factor(self, rating: Decimal) -> Fraction:
        """Vi alone orders a fleet; `race_factor` divides it by the race's Vs."""
        return Fraction(rating)

    def race_factor(self, rating: Decimal, race: RaceConditions) -> Fraction:
        """Wsk (3.1.2). A boat that is disqualified after finishing stays among the finishers (3.1.1)."""
        if not race.finishers:
            raise ValueError("Corrected time under Formuła PZŻ needs the Vi of every boat that finished.")
        return Fraction(rating) / (Fraction(sum(race.finishers)) / len(race.finishers))

    def draw(self, sizes: Sizes) -> list[View]:
        return draw_views(sizes)

    def schedules(self, edition: Edition) -> list[Schedule]:
        limits = [(name, edition.coefficients[f"limit_{name}"]) for name in self.classes]
        return [Schedule(_("Highest Vi of each class"), "2.1.4", (_("Class"), "Vi"), limits), *eligibility_schedules()]
