from decimal import Decimal
from fractions import Fraction

from ratings.rules.checks import at_least, at_most, check_triangle, require_together, require_whole
from ratings.rules.numbers import exceeds
from ratings.rules.rule import Rule
from ratings.rules.sketch import Sizes, View
from ratings.rules.texel import declarations as declared
from ratings.rules.texel import formula
from ratings.rules.texel.drawing import draw_views
from ratings.rules.text import _
from ratings.rules.worksheet import Worksheet

LEAST_BOATS_OF_A_CLASS = 3  # With fewer measured, a type is a one-off (5.b).


class TexelRule(Rule):
    id = "texel"
    name = _("Texel Rating (historical, about 2003)")
    summary = _(
        "For multihulls, from length, sail area and weight. Later editions of the rule differ. "
        "Corrected time is elapsed time × 100 / TR."
    )
    sections = declared.SECTIONS
    sails = declared.SAILS
    quantities = declared.QUANTITIES
    coefficients = declared.COEFFICIENTS
    readings = declared.READINGS
    classes = {}
    ratings = {"TR": _("without spinnaker"), "TR_SPI": _("with spinnaker")}
    proportions = declared.PROPORTIONS
    examples = declared.EXAMPLES
    lower_is_faster = True

    def check(self, sheet: Worksheet) -> None:
        if sheet.has("LOA", "AOC", "FOC") and not exceeds(sheet["LOA"], sheet["AOC"] + sheet["FOC"]):
            sheet.error(declared.LENGTH, _("The overhangs together leave no length within LOA."), "LOA", "AOC", "FOC")
        if not sheet.was_typed("WM", "WE"):
            sheet.require("WS", _("Give WS, or else WM and WE."))
        elif not sheet.was_typed("WS"):
            require_together(sheet, "WM", "WE")
        require_whole(sheet, declared.JIB, "MSAG", *([] if sheet.was_typed("luff") else ["VLG"]))
        if sheet.was_typed("SL1", "SL2", "SF", "SMG", "pole"):
            require_whole(sheet, declared.SPINNAKER, "SL1", "SL2", "SF", "SMG")
        check_triangle(sheet, declared.SPINNAKERS, "SL1", "SL2", "SF")
        if sheet.was_typed("pole"):
            require_together(sheet, "pole", "pole_reach")

    def calculate(self, sheet: Worksheet) -> None:
        formula.calculate_rating(sheet)
        if sheet.has("SL1"):
            formula.calculate_with_spinnaker(sheet)
        _check_limits(sheet)

    def time_factor(self, rating: Decimal) -> Fraction:
        return 100 / Fraction(rating)

    def draw(self, sizes: Sizes) -> list[View]:
        return draw_views(sizes)


def _check_limits(sheet: Worksheet) -> None:
    at_most(sheet, "7.a.3", "corrector", 0.04 * sheet["WS"])
    if sheet.has("WS_type"):
        at_least(sheet, "7.a.1", "WS", sheet["WS_type"])
    if sheet.has("WS", "WM", "WE") and exceeds(abs(sheet["WM"] + sheet["WE"] - sheet["WS"]), 0.5):
        sheet.warn("3.a.2", _("WM and WE do not add up to WS. She is rated on WS."), "WS", "WM", "WE")
    if sheet.says("floats", "no"):
        sheet.warn("9.a.2", _("She must float level when flooded, with 70 kg on the trampoline."), "floats")
    if sheet.says("stiffened"):
        sheet.warn("10.b", _("A spinnaker may not be stiffened."), "stiffened")
    if sheet.says("modified") and not sheet.says("consent"):
        sheet.warn("4.c", _("A modified design may race only with the written consent of its owner."), "consent")
    if sheet.has("boats_measured") and sheet["boats_measured"] < LEAST_BOATS_OF_A_CLASS:
        sheet.note("5.b", _("Fewer than three boats were measured, so she is a one-off (**)."), "boats_measured")
