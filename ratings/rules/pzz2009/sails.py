"""Sail areas (part IV). Where a sail is measured, its measured area takes the place of a declared one."""

from ratings.rules.checks import check_triangle, require_together
from ratings.rules.numbers import exceeds
from ratings.rules.text import _
from ratings.rules.worksheet import Worksheet

_MAINSAIL = ("P", "HB", "MGT", "MGU", "MGM", "MGL", "E")
_DECLARED_TOLERANCE = 0.02  # Ours: a declared area is often a rounded one.


def check_sails(sheet: Worksheet) -> None:
    require_together(sheet, *_MAINSAIL)
    require_together(sheet, "JL", "LP")
    if sheet.was_typed("HP"):
        require_together(sheet, "HP", "JF", "JL")
    if not (sheet.was_typed("P") and sheet.was_typed("JL")):
        sheet.require("Snw", _("This is required, unless both mainsail and jib are measured."))
    if sheet.was_typed("SL") and sheet.was_typed("SL1", "SL2"):
        sheet.error("5.4.4", _("Give SL for a spinnaker, or SL1 and SL2 for a gennaker, but not both."), "SL", "SL1")
    else:
        leeches = ("SL1", "SL2") if sheet.was_typed("SL1", "SL2") else ("SL", "SL")
        require_together(sheet, *dict.fromkeys(leeches), "SF", "SMG")
        check_triangle(sheet, "5.4.4", *leeches, "SF")
    if sheet.was_typed("Ssp", "SF") and not sheet.was_typed("P"):
        sheet.require("Sgr", _("This is required for a boat with a spinnaker or gennaker."))


def calculate_sails(sheet: Worksheet) -> None:
    if sheet.has("P"):
        P, HB, MGT, MGU, MGM, MGL, E = (sheet[symbol] for symbol in _MAINSAIL)
        area = P * (HB + 2 * MGT + 3 * MGU + 4 * MGM + 4 * MGL + 2 * E) / 16
        sheet.put("SMGV", area, "P·(HB + 2·MGT + 3·MGU + 4·MGM + 4·MGL + 2·E) / 16")
        _replace_declared(sheet, "Sgr", ["SMGV"])
    if sheet.has("JL"):
        _jib(sheet)
    if sheet.has("P", "JL"):
        limits = {"mast_area": 0.10 * sheet["SMGV"], "boom_area": 0.05 * sheet["SMGV"], "foil_area": 0.20}
        spars = [symbol for symbol, limit in limits.items() if sheet.has(symbol) and exceeds(sheet[symbol], limit)]
        _replace_declared(sheet, "Snw", ["SMGV", "SMF", *spars], *(["spars"] if spars else []))
    if sheet.has("SF"):
        _replace_declared(sheet, "Ssp", [_extra_sail(sheet)])
    if sheet.knows("Ssp"):
        sheet.put("S", (sheet["Snw"] + sheet["Sgr"] + sheet["Ssp"]) / 2, "(Snw + Sgr + Ssp) / 2")
    else:
        sheet.put("S", sheet["Snw"], "Snw")


def _jib(sheet: Worksheet) -> None:
    area = 0.5 * sheet["JL"] * sheet["LP"]
    if sheet.has("HP") and exceeds(sheet["HP"], 0.07 * sheet["JF"]):
        sheet.put("SMF", area + 0.5 * sheet["JF"] * sheet["HP"], "0.5·JL·LP + 0.5·JF·HP", "jib_luff")
    else:
        sheet.put("SMF", area, "0.5·JL·LP")


def _extra_sail(sheet: Worksheet) -> str:
    """Returns the symbol of its area."""
    k, width = sheet.coefficients, (sheet["SMG"] + sheet["SF"]) / 2
    if sheet.has("SL"):
        sheet.put("SMS", k["spinnaker"] * sheet["SL"] * width, "{spinnaker}·SL·(SMG + SF) / 2")
        return "SMS"
    sheet.put(
        "SB", k["gennaker"] * (sheet["SL1"] + sheet["SL2"]) / 2 * width, "{gennaker}·(SL1 + SL2) / 2·(SMG + SF) / 2"
    )
    return "SB"


def _replace_declared(sheet: Worksheet, symbol: str, parts: list[str], *readings: str) -> None:
    area = sum(sheet[part] for part in parts)
    if sheet.has(symbol) and exceeds(abs(sheet[symbol] / area - 1), _DECLARED_TOLERANCE):
        message = _(
            "%(symbol)s is given as %(declared)s m², but her sails measure %(measured)s m². The measured area counts.",
            symbol=symbol,
            declared=sheet[symbol],
            measured=round(area, 2),
        )
        sheet.warn("IV", message, symbol)
    sheet.put(symbol, area, " + ".join(parts), *readings)
