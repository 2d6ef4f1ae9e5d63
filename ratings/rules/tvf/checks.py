"""Errors between inputs: whatever would leave the formulas without a meaning."""

from ratings.rules.geometry import is_triangle
from ratings.rules.inputs import Section
from ratings.rules.numbers import exceeds
from ratings.rules.text import _
from ratings.rules.tvf.classes import SHIP_TYPES
from ratings.rules.tvf.inputs import BROODWINNER, DRUIL, HALFWINDER, KLUIVER, WATERZEIL
from ratings.rules.worksheet import Worksheet

_NEEDED_FOR_SAIL = (
    (KLUIVER, ("KVL", "KHL", "KLB")),
    (HALFWINDER, ("HVL", "HOL", "HBH", "KLB")),
    (BROODWINNER, ("BVL", "BHL")),
    (WATERZEIL, ("WVL", "WHL")),
    (DRUIL, ("DVL", "DAL", "DOL", "DPO")),
)


def check_inputs(sheet: Worksheet) -> None:
    _check_hull(sheet)
    _check_propeller(sheet)
    for sail, symbols in _NEEDED_FOR_SAIL:
        _check_complete(sheet, sail, symbols)
    _check_gaff_sail(sheet, "G", "H.4.2.1")
    _check_gaff_sail(sheet, "D", "H.4.2.1.2")
    _check_triangle(sheet, "H.4.2.3", "FVL", "FAL", "FOL")


def _check_hull(sheet: Worksheet) -> None:
    if sheet.has("LOA", "OA", "OV") and not exceeds(sheet["LOA"], sheet["OA"] + sheet["OV"]):
        sheet.error("I.6", _("The overhangs OA and OV together leave no waterline within LOA."), "LOA", "OA", "OV")
    if sheet.has("type") and f"cw_{sheet.choice('type')}" not in sheet.coefficients:
        label = SHIP_TYPES[sheet.choice("type")].label
        sheet.require("GEW", _("A %(type)s must be weighed: the rule cannot calculate her displacement.", type=label))


def _check_propeller(sheet: Worksheet) -> None:
    if not sheet.has("propeller") or sheet.choice("propeller") == "none":
        return
    message = _("A boat with a propeller needs its diameter.")
    sheet.require("DS", message)
    if sheet.has("DS") and sheet["DS"] == 0:
        sheet.error("I.7", message, "DS")


def _check_complete(sheet: Worksheet, sail: Section, needed: tuple[str, ...]) -> None:
    if sheet.was_typed(*(declared.symbol for declared in sail.inputs)):
        for symbol in needed:
            sheet.require(symbol, _("This is required for a boat with a %(sail)s.", sail=sail.title))


def _check_gaff_sail(sheet: Worksheet, letter: str, article: str) -> None:
    VL, AL, BL, OL, DK, DT, PB = (letter + suffix for suffix in ("VL", "AL", "BL", "OL", "DK", "DT", "PB"))
    if sheet.was_typed(BL):
        for symbol in (DK, DT, PB):
            sheet.require(symbol, _("This is required for a four-sided sail."))
        for sides in ((VL, OL, DK), (BL, AL, DK), (VL, BL, DT), (AL, OL, DT)):
            _check_triangle(sheet, article, *sides)
    elif sheet.was_typed(DK, DT) or (sheet.has(PB) and sheet[PB] > 0):
        # Rating it as a triangle would hide a forgotten head behind a much smaller sail.
        sheet.require(
            BL,
            _(
                "The head is missing. For a triangular sail, leave %(symbols)s empty too.",
                symbols=f"{DK}, {DT}, {PB}",
            ),
        )
    else:
        _check_triangle(sheet, article, VL, AL, OL)


def _check_triangle(sheet: Worksheet, article: str, *sides: str) -> None:
    if sheet.has(*sides) and not is_triangle(*(sheet[side] for side in sides)):
        shortest, middle, longest = sorted(sides, key=sheet.__getitem__)
        message = _(
            "These sides make no triangle: %(longest)s must be shorter than %(middle)s and %(shortest)s together.",
            longest=longest,
            middle=middle,
            shortest=shortest,
        )
        sheet.error(article, message, *sides)
