from decimal import Decimal
from fractions import Fraction
from math import hypot

from ratings.rules.checks import at_most, check_triangle, over, require_together
from ratings.rules.numbers import exceeds
from ratings.rules.rule import Rule
from ratings.rules.sketch import Sizes, View
from ratings.rules.text import _
from ratings.rules.worksheet import Worksheet
from ratings.rules.yardstick import declarations as declared
from ratings.rules.yardstick.declarations import DOWNWIND, HEAD, MAIN, PURPOSE
from ratings.rules.yardstick.drawing import draw_views

_MAINSAIL = ("H", "B", "MQW", "MHW", "MTW", "MUW", "MHB")
_HEADSAIL = ("HLU", "HLP", "HQW", "HHW", "HTW", "HUW", "HHB")
_SPINNAKER = ("SLU", "SLE", "SFL", "SHW")
_USUAL_NUMBERS = (70, 130)  # Real ones run from about 75 to 121.


class YardstickRule(Rule):
    id = "yardstick"
    name = _("Hungarian Yardstick")
    summary = _(
        "The measurement for the Dinamikus Yardstick. It gives the sail areas; the authority assigns the YS number "
        "from her type and its deviations. Corrected time is elapsed time × 100 / YS."
    )
    sections = declared.SECTIONS
    sails = declared.SAILS
    quantities = declared.QUANTITIES
    coefficients = declared.COEFFICIENTS
    readings = declared.READINGS
    classes = declared.SPINNAKER_CLASSES
    class_label = _("Spinnaker class")
    ratings = {"YS": _("as assigned")}
    headline = ("S_total", "F")
    proportions = declared.PROPORTIONS
    examples = declared.EXAMPLES
    is_formula = False
    lower_is_faster = True
    code_page = "windows-1250"

    def check(self, sheet: Worksheet) -> None:
        for sail in (_MAINSAIL, _HEADSAIL, _SPINNAKER):
            require_together(sheet, *sail)
        if not sheet.was_typed(*_MAINSAIL, *_HEADSAIL, *_SPINNAKER, "YS"):
            for symbol in _MAINSAIL:
                sheet.require(symbol, _("This is required."))
        check_triangle(sheet, DOWNWIND, "SLU", "SLE", "SFL")

    def calculate(self, sheet: Worksheet) -> None:
        _working_sails(sheet)
        if sheet.has("IG", "mast"):
            sheet.put("XY", sheet["IG"] / sheet["mast"], "IG / mast")
        if sheet.has("SLU"):
            area = (sheet["SLU"] + sheet["SLE"]) / 2 * (sheet["SFL"] + 4 * sheet["SHW"]) / 6
            sheet.put("F", area, "(SLU + SLE) / 2·(SFL + 4·SHW) / 6")
            _classify_spinnaker(sheet)
        _registration(sheet)

    def time_factor(self, rating: Decimal) -> Fraction:
        return 100 / Fraction(rating)

    def draw(self, sizes: Sizes) -> list[View]:
        return draw_views(sizes)


def _working_sails(sheet: Worksheet) -> None:
    k = sheet.coefficients
    if sheet.has("H"):
        H, B, MQW, MHW, MTW, MUW, MHB = (sheet[symbol] for symbol in _MAINSAIL)
        Sn = sheet.put(
            "Sn",
            H / 8 * (B + 2 * MQW + 2 * MHW + 1.5 * MTW + MUW + 0.5 * MHB),
            "H / 8·(B + 2·MQW + 2·MHW + 1.5·MTW + MUW + 0.5·MHB)",
        )
        if sheet.has("bend"):
            sheet.put("Sng", Sn + k["bend_share"] * H * sheet["bend"], "Sn + {bend_share}·H·bend")
        else:
            sheet.put("Sng", Sn, "Sn")
        for symbol, spar in (("B", "E"), ("H", "P")):
            if sheet.has(spar):
                at_most(sheet, MAIN, symbol, sheet[spar], symbol, spar)
    if sheet.has("HLU"):
        HLU, HLP, HQW, HHW, HTW, HUW, HHB = (sheet[symbol] for symbol in _HEADSAIL)
        sheet.put(
            "So",
            k["headsail"] * HLU * (k["headsail_lp"] * HLP + 2 * HQW + 2 * HHW + 1.5 * HTW + HUW + 0.5 * HHB),
            "{headsail}·HLU·({headsail_lp}·HLP + 2·HQW + 2·HHW + 1.5·HTW + HUW + 0.5·HHB)",
        )
        if sheet.has("U") and not exceeds(k["spinnaker_from"] * sheet["U"], HHW):
            sheet.warn(HEAD, _("A sail this wide at half height is a spinnaker, not a headsail."), "HHW", "U")
    if sheet.has("H", "HLU"):
        sheet.put("S_total", sheet["Sng"] + sheet["So"], "Sng + So")
    elif sheet.has("H"):
        sheet.put("S_total", sheet["Sng"], "Sng")


def _classify_spinnaker(sheet: Worksheet) -> None:
    k = sheet.coefficients
    if not exceeds(sheet["SHW"], k["spinnaker_from"] * sheet["SFL"]):
        sheet.warn(DOWNWIND, _("A sail this narrow at half height is a headsail, not a spinnaker."), "SHW", "SFL")
        return
    if not sheet.has("J"):
        sheet.note(DOWNWIND, _("Without J the spinnaker cannot be classed."), "J")
        return
    normal = k["normal_width"] * sheet["J"]
    normal_width = sheet["class_width"] if sheet.has("class_width") else normal
    limits = {
        "SHW": max(normal_width, k["wide_width"] * sheet["J"]),
        "SFL": sheet["class_foot"] if sheet.has("class_foot") else normal,
    }
    if (longest := _longest_leech(sheet)) is not None:
        limits |= {"SLU": longest, "SLE": longest}
    faults = {symbol: fault for symbol, limit in limits.items() if (fault := over(sheet, symbol, limit))}
    for symbol, fault in faults.items():
        sheet.warn(DOWNWIND, fault, symbol)
    if faults:
        return
    is_top = sheet.has("ISP", "mast") and exceeds(sheet["ISP"], k["top_from"] * sheet["mast"])
    sheet.rating_class = ("T" if is_top else "") + ("XS" if exceeds(sheet["SHW"], normal_width) else "S")
    if not sheet.has("ISP", "mast"):
        sheet.note(DOWNWIND, _("Without ISP and the mast's height, a top spinnaker cannot be told."), "ISP", "mast")


def _longest_leech(sheet: Worksheet) -> float | None:
    if sheet.has("class_leech"):
        return sheet["class_leech"]
    if sheet.has("forestay"):
        return sheet.put("LS", sheet["forestay"], "forestay")
    if sheet.has("IG"):
        return sheet.put("LS", hypot(sheet["IG"], sheet["J"]), "√(IG² + J²)", "forestay")
    sheet.note(DOWNWIND, _("Without IG or the forestay's length, the spinnaker's leeches are not checked."), "IG")
    return None


def _registration(sheet: Worksheet) -> None:
    if missing := [symbol for symbol in declared.NEEDED_TO_REGISTER if not sheet.has(symbol)]:
        sheet.note(PURPOSE, _("These are still needed to register her."), *missing)
    if sheet.says("standard", "no") and not sheet.has("deviations"):
        sheet.warn(PURPOSE, _("Say how she deviates from her type: the number depends on it."), "deviations")
    if not sheet.has("YS"):
        sheet.note(PURPOSE, _("She has no YS number yet. The authority assigns it; no formula does."), "YS")
        return
    YS, (low, high) = sheet.put("YS", sheet["YS"], "YS"), _USUAL_NUMBERS
    if not low <= YS <= high:
        sheet.warn(PURPOSE, _("YS numbers are usually between %(low)s and %(high)s.", low=low, high=high), "YS")
    if sheet.says("provisional"):
        sheet.note(PURPOSE, _("Her YS number is provisional."), "YS")
