"""Displacement and sail areas, with annex V's corrections for a heavy boat and a small or low rig."""

from math import cbrt, pi, sqrt

from ratings.rules.numbers import exceeds
from ratings.rules.text import _
from ratings.rules.tvf import sails as tvf
from ratings.rules.tvf.classes import size_letter
from ratings.rules.tvf.limits import put_least_luff
from ratings.rules.worksheet import Worksheet

_X_BY_SIZE = {"": "x_large", "A": "x_a", "B": "x_b", "C": "x_c"}


def calculate_displacement(sheet: Worksheet) -> None:
    k, LWL = sheet.coefficients, sheet["LWL"]
    L = sheet.put("L", sheet["LST"], "LST", "length")
    own = "_boeier" if sheet.choice("type") == "boeier" else ""
    SLGmin = sheet.put(
        "SLGmin",
        k[f"slg_slope{own}"] * L + k[f"slg_base{own}"],
        f"{{slg_slope{own}}}·L + {{slg_base{own}}}",
        "slenderness",
    )
    D = sheet.put("D", min(sheet["GEW"], (LWL / SLGmin) ** 3), "min(GEW, (LWL / SLGmin)³)", "weighed")
    sheet.put("SLG", LWL / cbrt(D), "LWL / ³√D")


def calculate_sails(sheet: Worksheet) -> None:
    area, formula, reading = tvf.gaff_sail_area(sheet, "G")
    # That the larger diagonal counts is no reading here: annex V says so.
    MG = sheet.put("MG", area, formula, *({reading} - {"larger_diagonal"}))
    MV = tvf.put_fok_area(sheet)
    tvf.put_kluiver(sheet)
    sheet.put("GOZ", MG + MV + sheet["MK"], "MG + MV + MK")
    _too_little_sail(sheet)
    _grootzeil(sheet)
    _fok(sheet)
    sheet.put(
        "TV",
        sheet["PV"] + sheet.coefficients["kluiver_share"] * sheet["FVO"] * sheet["KL"],
        "PV + {kluiver_share}·FVO·KL",
    )
    tvf.put_extra_sails(sheet, waterzeil="OWZ")
    if sheet.has("HVL"):
        put_halfwinder_area(sheet)
        sheet.put("HWF", sheet["MH"] / (MV + sheet["MK"]), "MH / (MV + MK)")
    if sheet.has("DVL"):
        tvf.put_druil(sheet)
        sheet.warn("I.3.a", _("The formula has no term for a druil, so this sail is not rated."), "DVL")


def _too_little_sail(sheet: Worksheet) -> None:
    k, L = sheet.coefficients, sheet["L"]
    SGmin = sheet.put("SGmin", k["sg_a"] * L**2 + k["sg_b"] * L + k["sg_c"], "{sg_a}·L² + {sg_b}·L + {sg_c}")
    if not exceeds(SGmin, 0):
        sheet.stop("H.4.2.7.b", _("At this length the least sail area of annex V has no meaning."), "LST")
    GOZmin = sheet.put("GOZmin", (SGmin / sheet["SLG"] * cbrt(sheet["D"])) ** 2, "(SGmin / SLG·³√D)²")
    sheet.put("FOZ", max(1, GOZmin / sheet["GOZ"]), "max(1, GOZmin / GOZ)")


def _put_lift(sheet: Worksheet, symbol: str, aspect: str, *readings: str, with_pi: bool = True) -> float:
    A = sheet[aspect]
    lift = 0.9 * 2 * (pi if with_pi else 1) * A / (1.8 + sqrt(A**2 + 4))
    return sheet.put(symbol, lift, f"0.9·2{'·π' if with_pi else ''}·{aspect} / (1.8 + √({aspect}² + 4))", *readings)


def _grootzeil(sheet: Worksheet) -> None:
    k, MG, GVL = sheet.coefficients, sheet["MG"], sheet["GVL"]
    from_throat, from_peak, *readings = ("GDK", "GDT") if sheet.has("GBL") else ("GAL", "GVL", "triangular")
    if sheet[from_throat] > sheet["GOL"]:
        FGH = sheet.put("FGH", max(1, put_least_luff(sheet, from_throat, *readings) / GVL), "max(1, GVLmin / GVL)")
    else:
        FGH = sheet.put("FGH", 1, "1")
    if sheet.has("GOLmin"):
        FGB = sheet.put("FGB", max(1, sheet["GOLmin"] / sheet["GOL"]), "max(1, GOLmin / GOL)")
    else:
        FGB = sheet.put("FGB", 1, "1", "least_foot")
    sheet.put(
        "AG",
        k["grootzeil_aspect"] * FGH * FGB * ((3 * sheet[from_peak] + GVL) / 4) ** 2 / MG,
        f"{{grootzeil_aspect}}·FGH·FGB·((3·{from_peak} + GVL) / 4)² / MG",
        *readings,
    )
    RG = _put_lift(sheet, "RG", "AG", "lift_pi", with_pi=bool(k["grootzeil_pi"]))
    FG = sheet.put(
        "FG", (RG / k["grootzeil_lift"]) ** k["grootzeil_power"], "(RG / {grootzeil_lift})^{grootzeil_power}"
    )
    FGO = sheet.put("FGO", max(FGH, sheet["FOZ"]), "max(FGH, FOZ)")
    tvf.put_by_cloth(sheet, "grootzeil", "PG", FG * FGO * MG, "FG·FGO·MG")


def _fok(sheet: Worksheet) -> None:
    k, MV = sheet.coefficients, sheet["MV"]
    X = _X_BY_SIZE.get(size_letter(sheet["L"]), "x_small")
    FALmin = sheet.put(
        "FALmin",
        (0.87 + 0.005 * (sheet["L"] - k[X])) * sheet["IZ"],
        f"(0.87 + 0.005·(L − {{{X}}}))·IZ",
        *({X} & {"x_small", "x_large"}),
    )
    FVH = sheet.put("FVH", max(1, FALmin / sheet["FAL"]), "max(1, FALmin / FAL)")
    sheet.put(
        "AVV", k["fok_aspect"] * FVH * (sheet["FVL"] ** 2 - sheet["J"] ** 2) / MV, "{fok_aspect}·FVH·(FVL² − J²) / MV"
    )
    RVV = _put_lift(sheet, "RVV", "AVV")
    FV = sheet.put("FV", (RVV / k["fok_lift"]) ** k["fok_power"], "(RVV / {fok_lift})^{fok_power}")
    FVO = sheet.put("FVO", max(FVH, sheet["FOZ"]), "max(FVH, FOZ)")
    tvf.put_by_cloth(sheet, "fok", "PV", FV * FVO * MV, "FV·FVO·MV")


def put_halfwinder_area(sheet: Worksheet) -> None:
    k = sheet.coefficients
    if not sheet.has("MH"):
        area = sheet["HVL"] * (sheet["HOL"] + k["mh_width"] * sheet["HBH"]) / k["mh_divisor"]
        sheet.put("MH", area, "HVL·(HOL + {mh_width}·HBH) / {mh_divisor}", "halfwinder_area")
    else:
        sheet.put("MH", sheet["MH"], "MH", "halfwinder_area")
