"""Sail areas, measured and corrected (H.4.2)."""

from math import sqrt

from ratings.rules.geometry import triangle_area
from ratings.rules.worksheet import Worksheet


def calculate_sails(sheet: Worksheet) -> None:
    k = sheet.coefficients
    _grootzeil(sheet)
    put_druil(sheet)
    _fok(sheet)
    put_kluiver(sheet)
    sheet.put("TV", sheet["PV"] + k["kluiver_share"] * sheet["KL"], "PV + {kluiver_share}·KL")
    sheet.put("GOZ", sheet["MG"] + sheet["MV"] + sheet["MK"], "MG + MV + MK")
    put_extra_sails(sheet, waterzeil="OW")
    _put_factor(sheet, "FH", "halfwinder", "HVL")


def put_extra_sails(sheet: Worksheet, *, waterzeil: str) -> None:
    """`waterzeil` is the symbol for that sail's area."""
    if sheet.has("BVL"):
        sheet.put("OBW", 0.5 * sheet["BVL"] * sheet["BHL"], "½·BVL·BHL")
    if sheet.has("WVL"):
        sheet.put(waterzeil, 0.5 * sheet["WVL"] * sheet["WHL"], "½·WVL·WHL")
    _put_factor(sheet, "FB", "broodwinner", "BVL")
    _put_factor(sheet, "FW", "waterzeil", "WVL")


def _put_factor(sheet: Worksheet, symbol: str, sail: str, luff: str) -> None:
    if sheet.has(luff):
        sheet.put_coefficient(symbol, sail)
    else:
        sheet.put(symbol, 1, "1")


def put_by_cloth(sheet: Worksheet, sail: str, symbol: str, area: float, formula: str, *readings: str) -> None:
    """Record an area, reduced if that sail is of natural cloth (H.4.2.10)."""
    if sail in sheet.words("natural"):
        reduced = sheet.coefficients["natural_cloth"] * area
        sheet.put(symbol, reduced, f"{{natural_cloth}}·({formula})", *readings, "natural_cloth")
    else:
        sheet.put(symbol, area, formula, *readings)


def _put_lift(sheet: Worksheet, symbol: str, aspect: str) -> float:
    A = sheet[aspect]
    return sheet.put(symbol, 10 * A / (1.8 + sqrt(A**2 + 4)), f"10·{aspect} / (1.8 + √({aspect}² + 4))")


def gaff_sail_area(sheet: Worksheet, letter: str) -> tuple[float, str, str]:
    """The area of the grootzeil (G) or druil (D), its formula, and the reading that it rests on."""
    VL, AL, BL, OL, DK, DT, PB, PO = (letter + suffix for suffix in ("VL", "AL", "BL", "OL", "DK", "DT", "PB", "PO"))
    round_area = sheet.coefficients["round_area"]

    def triangle(*sides: str) -> float:
        return triangle_area(*(sheet[side] for side in sides))

    if not sheet.has(BL):
        area = triangle(VL, AL, OL) + round_area * sheet[OL] * sheet[PO]
        return area, f"Δ({VL}, {AL}, {OL}) + {{round_area}}·{OL}·{PO}", "rounds"

    rounds = round_area * (sheet[BL] * sheet[PB] + sheet[OL] * sheet[PO])
    rounds_formula = f"{{round_area}}·({BL}·{PB} + {OL}·{PO})"
    by_throat = sheet.put(
        f"M{letter}K",
        triangle(VL, OL, DK) + triangle(BL, AL, DK) + rounds,
        f"Δ({VL}, {OL}, {DK}) + Δ({BL}, {AL}, {DK}) + {rounds_formula}",
        "rounds",
    )
    by_peak = sheet.put(
        f"M{letter}T",
        triangle(VL, BL, DT) + triangle(AL, OL, DT) + rounds,
        f"Δ({VL}, {BL}, {DT}) + Δ({AL}, {OL}, {DT}) + {rounds_formula}",
        "rounds",
    )
    return max(by_throat, by_peak), f"max(M{letter}K, M{letter}T)", "larger_diagonal"


def _grootzeil(sheet: Worksheet) -> None:
    MG = sheet.put("MG", *gaff_sail_area(sheet, "G"))
    sheet.put("AG", sheet["GVL"] ** 2 / MG, "GVL² / MG")
    RG = _put_lift(sheet, "RG", "AG")
    FG = sheet.put("FG", sqrt(RG / sheet.coefficients["grootzeil_lift"]), "√(RG / {grootzeil_lift})")
    put_by_cloth(sheet, "grootzeil", "PG", FG * MG, "FG·MG")


def put_druil(sheet: Worksheet) -> None:
    if sheet.has("DVL"):
        put_by_cloth(sheet, "druil", "MD", *gaff_sail_area(sheet, "D"))
    else:
        sheet.put("MD", 0, "0")


def put_fok_area(sheet: Worksheet) -> float:
    FVL, FAL, FOL, TP = sheet["FVL"], sheet["FAL"], sheet["FOL"], sheet["TP"]
    return sheet.put("MV", triangle_area(FVL, FAL, FOL) + 0.5 * FVL * TP, "Δ(FVL, FAL, FOL) + ½·FVL·TP")


def _fok(sheet: Worksheet) -> None:
    k, MV = sheet.coefficients, put_fok_area(sheet)
    sheet.put("AVV", k["fok_aspect"] * sheet["IZ"] / sheet["J"], "{fok_aspect}·IZ / J", "foretriangle")
    RV = _put_lift(sheet, "RV", "AVV")
    FV = sheet.put("FV", sqrt(RV / k["fok_lift"]), "√(RV / {fok_lift})")
    put_by_cloth(sheet, "fok", "PV", FV * MV, "FV·MV")


def _put_kluiver_floor(sheet: Worksheet) -> float:
    own = f"kluiver_floor_{sheet.choice('type')}"
    name, readings = (own, ["kluiver_floor"]) if own in sheet.coefficients else ("kluiver_floor", [])
    return sheet.put("KLmin", sheet.coefficients[name] * sheet["MV"], f"{{{name}}}·MV", *readings)


def put_kluiver(sheet: Worksheet) -> None:
    k = sheet.coefficients
    if not sheet.has("KVL"):
        sheet.put("MK", 0, "0")
        if k["floor_without_kluiver"]:
            sheet.put("KL", _put_kluiver_floor(sheet), "KLmin")
        else:
            sheet.put("KL", 0, "0", "no_kluiver")
        return

    KVL, KHL, KLB = sheet["KVL"], sheet["KHL"], sheet["KLB"]
    sheet.put("MK", 0.5 * KVL * KHL, "½·KVL·KHL")
    MKB = sheet.put("MKB", 0.5 * KVL * max(KHL, KLB), "½·KVL·max(KHL, KLB)")
    MKX = sheet.put(
        "MKX",
        max(0, MKB - 0.5 * KVL * k["kluiver_wide_from"] * KVL),
        "max(0, MKB − ½·KVL·{kluiver_wide_from}·KVL)",
        "wide_kluiver",
    )
    KLmin = _put_kluiver_floor(sheet)
    KL = max(MKB - MKX + k["kluiver_wide_factor"] * MKX, KLmin)
    put_by_cloth(sheet, "kluiver", "KL", KL, "max(MKB − MKX + {kluiver_wide_factor}·MKX, KLmin)")
