"""The TVF of one wind band (I.3.a)."""

from math import cbrt, prod, sqrt

from ratings.rules.checks import stop_outside
from ratings.rules.hvz2022.bands import Band
from ratings.rules.numbers import exceeds
from ratings.rules.text import _
from ratings.rules.tvf.formula import HIGHEST_TVF, LOWEST_TVF
from ratings.rules.worksheet import Worksheet

_READINGS = {"FZDL": ("light_term",), "FZVZ": ("heavy_sign",)}
# What to look at when a factor is out of its range.
_RESTS_ON = {
    "FZD": ("GEW", "GVL", "FVL"),
    "FZV": ("IZ", "BWL", "BWm", "GEW"),
    "FZN": ("GVL", "FVL", "Tm", "Tf"),
    "FRV": ("GEW", "BWm", "BWv", "Dm"),
    "FOW": ("D1", "D2", "Tm", "Tf"),
}


def calculate_band(sheet: Worksheet, band: Band) -> None:
    k, B, key, ship_type = sheet.coefficients, band.letter, band.key, sheet.choice("type")
    weight = f"le_{key}_{ship_type}"
    sheet.put(
        f"LE{B}",
        (k[weight] * sheet["LWL"] + sheet["LR"]) / (k[weight] + 1),
        f"({{{weight}}}·LWL + LR) / ({{{weight}}} + 1)",
    )
    sheet.put(
        f"TH{B}", sheet["GOZ"] * k[f"pressure_{key}"] * sheet["HA"] / sheet["RM1"], f"GOZ·{{pressure_{key}}}·HA / RM1"
    )
    _put_factor(sheet, "FZV", band, "", *_parabola(sheet, "FZV", band, f"TH{B}"))

    sheet.put(
        f"RV{B}",
        sheet["Cp"] + sheet["Cwv"] + k[f"beam_weight_{key}"] * sheet["BW"] / sheet["LWL"],
        f"Cp + Cwv + {{beam_weight_{key}}}·BW / LWL",
    )
    TF = sheet.put_coefficient(f"TF{B}", f"tf_{key}_{ship_type}")
    form, formula = _parabola(sheet, "FRV", band, f"RV{B}")
    _put_factor(sheet, "FRV", band, "", form * TF, f"({formula})·TF{B}")

    OW, (a, b, c) = sheet["OW"], (f"fow_{term}_{key}" for term in "abc")
    _put_factor(sheet, "FOW", band, "", k[a] * OW**2 + k[b] * OW + k[c], f"{{{a}}}·OW² + {{{b}}}·OW + {{{c}}}")

    if sheet.has("HVL"):
        sheet.put(
            f"FH{B}", k[f"fh_{key}"] * max(1, sheet["HWF"] / k["hwf_from"]), f"{{fh_{key}}}·max(1, HWF / {{hwf_from}})"
        )
    else:
        sheet.put(f"FH{B}", 1, "1")
    _calculate_tvf(sheet, band, with_halfwinder=True)
    _calculate_tvf(sheet, band, with_halfwinder=False)


def _parabola(sheet: Worksheet, factor: str, band: Band, x: str) -> tuple[float, str]:
    k, (s, a, b) = sheet.coefficients, (f"{factor.lower()}_{term}_{band.key}" for term in "sab")
    difference = sheet[x] - k[s]
    formula = f"1 + {{{a}}}·({x} − {{{s}}})² + {{{b}}}·({x} − {{{s}}})"
    return 1 + k[a] * difference**2 + k[b] * difference, formula


def _put_factor(sheet: Worksheet, factor: str, band: Band, suffix: str, value: float, formula: str) -> None:
    symbol = factor + band.letter
    sheet.put(symbol + suffix, value, formula, *_READINGS.get(symbol, ()))
    if not exceeds(value, 0):
        message = _(
            "%(symbol)s comes out at %(value)s: these measurements are far from any boat the formula was made for.",
            symbol=symbol + suffix,
            value=value,
        )
        sheet.stop("I.3.a", message, *_RESTS_ON[factor])


def _calculate_tvf(sheet: Worksheet, band: Band, *, with_halfwinder: bool) -> None:
    """R and the TVF are rounded to four decimals, and the TVF starts from the rounded R."""
    k, B = sheet.coefficients, band.letter
    suffix, FH, fh_times = ("", sheet[f"FH{B}"], f"FH{B}·") if with_halfwinder else ("_ZH", 1.0, "")
    own = B + suffix
    OZ = sheet.put(
        f"OZ{own}", (sheet["FB"] * sheet["PG"] + FH * sheet["TV"]) * sheet["FW"], f"(FB·PG + {fh_times}TV)·FW"
    )
    sheet.put(f"ZD{own}", sqrt(OZ) / cbrt(sheet["D"]), f"√OZ{own} / ³√D")
    _put_factor(sheet, "FZD", band, suffix, *_parabola(sheet, "FZD", band, f"ZD{own}"))
    sheet.put(f"ZN{own}", sqrt(OZ) / sqrt(sheet["NO"]), f"√OZ{own} / √NO")
    _put_factor(sheet, "FZN", band, suffix, *_parabola(sheet, "FZN", band, f"ZN{own}"))

    factors = (f"LE{B}", f"FZD{own}", f"FZV{B}", f"FZN{own}", "FS", f"FRV{B}", f"FOW{B}")
    R = sheet.put(f"R{own}", sheet.rounded(prod(sheet[factor] for factor in factors), 4), "·".join(factors))
    a, b, c = (f"tvf_{term}_{band.key}" for term in "abc")
    if 2 * k[a] * sqrt(R) + k[b] < 0:
        message = _("%(symbol)s is %(value)s m, where a faster boat would get a lower TVF.", symbol=f"R{own}", value=R)
        sheet.stop("I.3.a", message, "LOA", "GEW")
    TVF = sheet.rounded(k[a] * R + k[b] * sqrt(R) + k[c], 4)
    sheet.put(f"TVF{own}", TVF, f"{{{a}}}·R{own} + {{{b}}}·√R{own} + {{{c}}}")
    stop_outside(sheet, "I.3.a", f"TVF{own}", LOWEST_TVF, HIGHEST_TVF, "LOA", "BWL", "GEW", "GVL", "FVL")


def check_sail_still_counts(sheet: Worksheet, bands: tuple[Band, ...]) -> None:
    """The factors are parabolas fitted to boeiers. Past a parabola's top, more sail gives a lower rating."""
    k = sheet.coefficients
    for factor, ratio in (("FZD", "ZD"), ("FZN", "ZN")):
        for band in bands:
            s, a, b = (k[f"{factor.lower()}_{term}_{band.key}"] for term in "sab")
            if 2 * a * (sheet[ratio + band.letter] - s) + b < 0:
                message = _(
                    "%(symbol)s is %(value)s, where more sail lowers her rating: the formula was not made for her.",
                    symbol=ratio + band.letter,
                    value=sheet[ratio + band.letter],
                )
                sheet.warn("I.3.a", message, *_RESTS_ON[factor])
                break
