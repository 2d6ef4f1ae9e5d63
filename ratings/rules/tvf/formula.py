"""From hull and sails to the TVF (H.2, chapter I), and the margins printed with it."""

from math import cbrt, floor, sqrt

from ratings.rules.checks import stop_outside
from ratings.rules.numbers import exceeds
from ratings.rules.text import _
from ratings.rules.worksheet import Worksheet

# Real boats of 4 to 40 m lie well inside this. Outside it, the measurements do not describe one boat.
LOWEST_TVF, HIGHEST_TVF = 0.5, 2.0


def put_waterline(sheet: Worksheet) -> float:
    return sheet.put("LWL", sheet.rounded(sheet["LOA"] - sheet["OA"] - sheet["OV"], 2), "LOA − OA − OV")


def calculate_hull(sheet: Worksheet) -> None:
    LWL = put_waterline(sheet)
    put_displacement_coefficient(sheet)
    source = "GEW" if sheet.has("GEW") else "DC"
    D = sheet.put("D", sheet[source], source, "tonnes")
    sheet.put("SLG", LWL / cbrt(D), "LWL / ³√D")
    calculate_propeller(sheet)


def put_displacement_coefficient(sheet: Worksheet) -> None:
    k, ship_type = sheet.coefficients, sheet.choice("type")
    block = sheet["LWL"] * sheet["BWL"] * (sheet["D1"] + sheet["D2"])
    if f"cw_{ship_type}" in k:
        CW = sheet.put("CW", k[f"cw_{ship_type}"], f"{{cw_{ship_type}}}")
        sheet.put("DC", CW * block, "CW·LWL·BWL·(D1 + D2)")
    else:
        sheet.put("CW", sheet["GEW"] / block, "GEW / (LWL·BWL·(D1 + D2))", "margin_cw")


def calculate_propeller(sheet: Worksheet, *readings: str) -> None:
    k, propeller = sheet.coefficients, sheet.choice("propeller")
    CS = sheet.put("CS", k[f"cs_{propeller}"], f"{{cs_{propeller}}}")
    if propeller == "none":
        sheet.put("FS", 1, "1")
        return
    share = "propeller_length_cargo" if sheet.choice("type") in ("tjalk", "klipper") else "propeller_length"
    FS = sheet.put("FS", 1 - CS * sheet["DS"] / (k[share] * sheet["LWL"]), f"1 − CS·DS / ({{{share}}}·LWL)", *readings)
    if not exceeds(FS, 0):
        sheet.error("I.6", _("The propeller is too large for this waterline."), "DS", "LOA")


def calculate_type_correction(sheet: Worksheet) -> None:
    k, ship_type = sheet.coefficients, sheet.choice("type")
    if ship_type == "tjalk":
        CT = _difference_from_standard_rig(sheet)
        T1 = sheet.put(
            "T1",
            max(-k["tjalk_limit"], min(0, k["tjalk_slope"] * (k["tjalk_length"] - sheet["LST"]))),
            "max(−{tjalk_limit}, min(0, {tjalk_slope}·({tjalk_length} − LST)))",
            "tjalk_length",
        )
        sheet.put("T", T1 + CT, "T1 + CT")
    elif ship_type == "staverse_jol":
        CT = _difference_from_standard_rig(sheet, "jol_standard")
        sheet.put("T", 10 * CT * abs(CT) + 0.5 * CT, "10·CT·|CT| + 0.5·CT")
    else:
        sheet.put("T", 0, "0")


def _difference_from_standard_rig(sheet: Worksheet, *readings: str) -> float:
    k, LWL, D = sheet.coefficients, sheet["LWL"], sheet["D"]
    standard = f"zvs_{sheet.choice('type')}"
    OZK = sheet.put("OZK", sheet["PG"] + sheet["TV"] + k["druil_share"] * sheet["MD"], "PG + TV + {druil_share}·MD")
    ZVS = sheet.put("ZVS", k[standard], f"{{{standard}}}", *readings)
    RK = sheet.put(
        "RK",
        k["carrying_weight"] * LWL * sqrt(OZK) / cbrt(D) + k["driving_weight"] * (LWL + sqrt(OZK)),
        "{carrying_weight}·LWL·√OZK / ³√D + {driving_weight}·(LWL + √OZK)",
    )
    RS = sheet.put(
        "RS",
        k["carrying_weight"] * LWL * ZVS + k["driving_weight"] * (LWL + ZVS * cbrt(D)),
        "{carrying_weight}·LWL·ZVS + {driving_weight}·(LWL + ZVS·³√D)",
    )
    return sheet.put("CT", k["tvf_slope"] * (sqrt(RK) - sqrt(RS)), "{tvf_slope}·(√RK − √RS)")


def calculate_tvf(sheet: Worksheet, *, with_halfwinder: bool) -> None:
    """R and the TVF are rounded to four decimals, and the TVF starts from the rounded R (I.3, I.6)."""
    k, LWL = sheet.coefficients, sheet["LWL"]
    suffix, FH, fh_times = ("", sheet["FH"], "FH·") if with_halfwinder else ("_ZH", 1.0, "")
    OZ = sheet.put(
        f"OZ{suffix}",
        (sheet["FB"] * sheet["PG"] + k["druil_share"] * sheet["MD"] + FH * sheet["TV"]) * sheet["FW"],
        f"(FB·PG + {{druil_share}}·MD + {fh_times}TV)·FW",
    )
    ZV = sheet.put(f"ZV{suffix}", sqrt(OZ) / cbrt(sheet["D"]), f"√OZ{suffix} / ³√D")
    AV = sheet.put(f"AV{suffix}", LWL + sqrt(OZ), f"LWL + √OZ{suffix}")
    R = sheet.put(
        f"R{suffix}",
        sheet.rounded((k["carrying_weight"] * LWL * ZV + k["driving_weight"] * AV) * sheet["FS"], 4),
        f"({{carrying_weight}}·LWL·ZV{suffix} + {{driving_weight}}·AV{suffix})·FS",
    )
    sheet.put(
        f"TVF{suffix}",
        sheet.rounded(k["tvf_slope"] * sqrt(R) + k["tvf_base"] + sheet["T"], 4),
        f"{{tvf_slope}}·√R{suffix} + {{tvf_base}} + T",
    )
    stop_outside(sheet, "I.3", f"TVF{suffix}", LOWEST_TVF, HIGHEST_TVF, "LOA", "BWL", "GEW", "GVL", "FVL")


def calculate_margins(sheet: Worksheet) -> None:
    LWL = sheet["LWL"]
    sheet.put("dD", 0.004 * LWL**2 * sheet["BWL"] * sheet["CW"], "0.004·LWL²·BWL·CW")
    sheet.put("dT", 0.002 * LWL * 1000, "0.002·LWL·1000")
    sheet.put("NK", floor(sheet["LOA"] / 2), "floor(LOA / 2)")
