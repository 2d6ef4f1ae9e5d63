"""Stability (H.3) and the form of the hull, from the approximations of annex V."""

from math import radians, sin, sqrt

from ratings.rules.numbers import exceeds
from ratings.rules.text import _
from ratings.rules.worksheet import Worksheet


def calculate_stability(sheet: Worksheet) -> None:
    k, L, LOA, GEW = sheet.coefficients, sheet["L"], sheet["LOA"], sheet["GEW"]
    sheet.put("BW", max(sheet["BWL"], sheet["BWm"]), "max(BWL, BWm)")
    Tc = sheet.put("Tc", 1.016 * (sheet["Tm"] + sheet["Tf"]) / 2, "1.016·(Tm + Tf) / 2")
    bm = "bm_lemsteraak" if sheet.choice("type") == "lemsteraak" else "bm"
    beams = sheet["BWm"] ** 3 + 2 * sheet["BWL"] ** 3 + 2 * sheet["BWv"] ** 3 + sheet["Bst"] ** k["bst_power"]
    BM = sheet.put(
        "BM",
        k[bm] * sheet["LWL"] / 72 * beams / GEW,
        f"{{{bm}}}·LWL / 72·(BWm³ + 2·BWL³ + 2·BWv³ + Bst{'³' if k['bst_power'] == 3 else '²'}) / GEW",
        "stem_cubed",
    )
    VCB = sheet.put("VCB", -0.1435 * (sheet["D1"] + sheet["D2"] + sheet["Dm"]), "−0.1435·(D1 + D2 + Dm)")
    height, written = (0.135 - 0.005 * L, "(0.135 − 0.005·L)") if exceeds(L, 11) else (0.08, "0.08")
    VCG = sheet.put("VCG", 0.61 * (0.14 + height * LOA + Tc) - Tc, f"0.61·(0.14 + {written}·LOA + Tc) − Tc")
    GM = sheet.put("GM", BM + VCB - VCG, "BM + VCB − VCG")
    if not exceeds(GM, 0):
        message = _("These measurements give GM = %(value)s m: she would not float upright.", value=GM)
        sheet.stop("H.3", message, "GEW", "BWL", "BWm", "BWv")
    sheet.put("RM1", GM * GEW * sin(radians(1)) * 1000, "GM·GEW·sin(1°)·1000")
    sheet.put("HA", (min(LOA / 10, 1.6) + Tc / 2) / 2 + sheet["IZ"] / 2, "(min(LOA / 10, 1.6) + Tc / 2) / 2 + IZ / 2")


def calculate_form(sheet: Worksheet) -> None:
    k, ship_type = sheet.coefficients, sheet.choice("type")
    LWL, BW, Tc, D = sheet["LWL"], sheet["BW"], sheet["Tc"], sheet["D"]
    sheet.put("LR", sheet["LOA"] - sheet["STV"] - sheet["STA"], "LOA − STV − STA")
    divisor, on_Dm, on_Tm = (f"am_{name}_{ship_type}" for name in ("divisor", "dm", "tm"))
    Am = sheet.put(
        "Am",
        sheet["BWm"] / k[divisor] * (k[on_Dm] * sheet["Dm"] + k[on_Tm] * sheet["Tm"]),
        f"BWm / {{{divisor}}}·({{{on_Dm}}}·Dm + {{{on_Tm}}}·Tm)",
    )
    Cp = sheet.put("Cp", D / (LWL * Am), "D / (LWL·Am)")
    Cb = sheet.put("Cb", D / (LWL * BW * Tc), "D / (LWL·BW·Tc)")
    is_boeier = ship_type == "boeier"
    awv = "awv_boeier" if is_boeier else "awv_wide_stem" if exceeds(sheet["Bst"], 0.22) else "awv"
    Awv = sheet.put(
        "Awv",
        k[awv] * LWL / 12 * (sheet["BWm"] + 2 * sheet["BWL"] + 2 * sheet["BWv"] + sheet["Bst"]),
        f"{{{awv}}}·LWL / 12·(BWm + 2·BWL + 2·BWv + Bst)",
    )
    sheet.put("Cwv", 2 * Awv / (LWL * BW), "2·Awv / (LWL·BW)")
    no = "no_boeier" if is_boeier else "no"
    NO = sheet.put(
        "NO",
        (k[no] + 0.150 * BW / Tc + 2 * (0.69 - Cp) / 0.69) * sqrt(sheet["GEW"] * LWL),
        f"({{{no}}} + 0.150·BW / Tc + 2·(0.69 − Cp) / 0.69)·√(GEW·LWL)",
    )
    if not exceeds(NO, 0):
        message = _("Her weight does not fit in a hull of this section: the wetted area comes out below zero.")
        sheet.stop("I.3.a", message, "GEW", "BWm", "Dm", "Tm")
    sheet.put("OW", (sheet["D1"] + sheet["D2"] + Tc) / 3.5 * Cb, "(D1 + D2 + Tc) / 3.5·Cb")
