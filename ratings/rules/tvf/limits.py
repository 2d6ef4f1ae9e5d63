"""The class and its limits. Breaking one is a finding, never a reason to withhold the figures."""

from math import sqrt

from ratings.rules.geometry import angle_between
from ratings.rules.numbers import exceeds
from ratings.rules.text import _
from ratings.rules.tvf.classes import CLASSES, SHIP_TYPES, size_letter
from ratings.rules.worksheet import Worksheet


def assign_class(sheet: Worksheet) -> None:
    name = SHIP_TYPES[sheet.choice("type")].letter + size_letter(sheet["LST"])
    if name not in CLASSES:
        message = _(
            "Type and LST point to class %(name)s, which does not exist. The federation assigns one.", name=name
        )
        sheet.warn("A.8.2.1", message, "LST")
        return
    sheet.rating_class = name
    if CLASSES[name].must_be_weighed and not sheet.has("GEW"):
        sheet.warn("A.10", _("A boat in class %(name)s must be weighed to get a certificate.", name=name), "GEW")


def check_limits(sheet: Worksheet) -> None:
    if sheet.has("GBL"):
        _check_grootzeil(sheet)
    if exceeds(sheet["FOL"], 1.1 * sheet["J"]):
        sheet.note("G.3.4", _("FOL is more than 1.1·J, so this fok is a botterfok."), "FOL")
    _check_head_width(sheet, "G.5.3", "TP", 0.025 * sheet["FOL"])
    if sheet.has("KVL"):
        _check_kluiver(sheet)
    if sheet.has("HVL"):
        _check_halfwinder(sheet)
    if sheet.has("BVL"):
        _at_most(sheet, "G.5.6", "OBW", sheet.coefficients["broodwinner_limit"] * sheet["MG"], "m²", "BVL", "BHL")


def _at_most(sheet: Worksheet, article: str, symbol: str, limit: float, unit: str, *fields: str) -> None:
    if exceeds(sheet[symbol], limit):
        message = _(
            "%(symbol)s is %(value)s %(unit)s; the class allows at most %(limit)s %(unit)s.",
            symbol=symbol,
            value=sheet[symbol],
            limit=limit,
            unit=unit,
        )
        sheet.warn(article, message, *(fields or (symbol,)))


def _at_least(sheet: Worksheet, article: str, symbol: str, limit: float, unit: str, *fields: str) -> None:
    if exceeds(limit, sheet[symbol]):
        message = _(
            "%(symbol)s is %(value)s %(unit)s; the class asks for at least %(limit)s %(unit)s.",
            symbol=symbol,
            value=sheet[symbol],
            limit=limit,
            unit=unit,
        )
        sheet.warn(article, message, *(fields or (symbol,)))


def _check_grootzeil(sheet: Worksheet) -> None:
    if sheet["GDK"] > sheet["GOL"]:
        GVLmin = sheet.put("GVLmin", 1.01 * sqrt(sheet["GDK"] ** 2 - sheet["GOL"] ** 2), "1.01·√(GDK² − GOL²)")
        _at_least(sheet, "G.5.2", "GVL", GVLmin, "m")
    if SHIP_TYPES[sheet.choice("type")].letter in "HVZ":
        angle = angle_between(sheet["GBL"], sheet["GVL"], opposite=sheet["GDT"])
        if exceeds(120, angle) or exceeds(angle, 150):
            message = _("Head and luff meet at %(angle)s°; the class asks for 120° to 150°.", angle=round(angle, 2))
            sheet.warn("G.5.2", message, "GBL", "GVL", "GDT")


def _check_head_width(sheet: Worksheet, article: str, symbol: str, proportional_limit: float) -> None:
    limit = min(proportional_limit, 0.08)
    if exceeds(sheet[symbol], limit):
        message = _(
            "%(symbol)s is %(value)s m; a sail made after November 2011 may have at most %(limit)s m.",
            symbol=symbol,
            value=sheet[symbol],
            limit=limit,
        )
        sheet.warn(article, message, symbol)


def _check_kluiver(sheet: Worksheet) -> None:
    if sheet.has("TPK"):
        _check_head_width(sheet, "G.5.4", "TPK", 0.05 * sheet["KHL"])
    _at_least(sheet, "G.5.4", "MK", sheet["KLmin"], "m²", "KVL", "KHL")


def _check_halfwinder(sheet: Worksheet) -> None:
    _at_least(sheet, "G.5.5", "HBH", 0.55 * sheet["HOL"], "m")
    _at_most(sheet, "G.5.5", "HBH", 0.70 * sheet["HOL"], "m")
    _at_most(sheet, "G.5.5", "HOL", 1.5 * (sheet["J"] + sheet["KLB"]), "m")
    if sheet.has("HDG"):
        _at_least(sheet, "G.5.5", "HDG", 1.2, "oz")
    if sheet.has("HBK"):
        _at_most(sheet, "G.3.6", "HBK", 0.17 * sheet["IZ"], "m")
    if sheet.has("HBM"):
        _at_most(sheet, "E.3.1", "HBM", 1.5 * sheet["J"], "m")
