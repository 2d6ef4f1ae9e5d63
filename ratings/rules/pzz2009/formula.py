"""Vp, its corrections, Vi and the class (2.1.4, 2.2, 2.3)."""

from math import cbrt, sqrt

from ratings.rules.checks import stop_outside
from ratings.rules.numbers import exceeds
from ratings.rules.pzz2009.declarations import AGE_STEPS
from ratings.rules.text import _
from ratings.rules.worksheet import Worksheet

_FLAGS = {
    "Pzan": ("daggerboard",),
    "Pz": ("composite_sails",),
    "Pt": ("composite_mast",),
    "Pb": ("hiking_straps", "trapeze"),
}
_CORRECTIONS = ("Pw", *_FLAGS, "Ps", "Pk")


def category(sheet: Worksheet) -> str:
    if sheet.has("category"):
        return sheet.choice("category")
    return "TR" if sheet.knows("Ssp") else "T"


def calculate_coefficients(sheet: Worksheet) -> None:
    k, L, M, S = sheet.coefficients, sheet["L"], sheet["M"], sheet["S"]
    D = sheet.put("D", M + k["crew_slope"] * L + k["crew_base"], "M + {crew_slope}·L + {crew_base}")
    Vp0 = sheet.put(
        "Vp0",
        sqrt(L) * (k["sail_weight"] * sqrt(S) / L + k["size_weight"] * (L + sqrt(S)) / cbrt(D)) * sqrt(sqrt(D / M)),
        "√L·({sail_weight}·√S / L + {size_weight}·(L + √S) / ³√D)·(D / M)^0.25",
    )
    sheet.put("Vp", sheet.rounded(Vp0, 2), "Vp0")
    stop_outside(sheet, "2.3.1", "Vp", 2, 12, "L", "M", "Snw", "Ssp")
    if sheet.says("one_design"):
        sheet.put("Vi", sheet["Vp"], "Vp")
        sheet.note("III", _("A one-design's Vi is her Vp, from the sizes in her class rules."), "one_design")
        return
    _corrections(sheet)
    Vi = sheet.rounded(Vp0 * (100 + sum(sheet[symbol] for symbol in _CORRECTIONS)) / 100, 2)
    sheet.put("Vi", Vi, f"Vp0·(100 + {' + '.join(_CORRECTIONS)}) / 100", "unrounded_vp")
    stop_outside(sheet, "2.3.2", "Vi", 1, 15, "L", "M", "Snw", "Ssp")


def _corrections(sheet: Worksheet) -> None:
    k = sheet.coefficients
    steps = sum(exceeds(sheet["age"], years) for years in AGE_STEPS) if sheet.has("age") else 0
    if category(sheet) == "TR":
        sheet.put(
            "Pw", max(k["age_limit_tr"], k["age_step"] * steps) + 0.0, f"max({{age_limit_tr}}, {{age_step}}·{steps})"
        )
    else:
        sheet.put("Pw", k["age_step"] * steps + 0.0, f"{{age_step}}·{steps}")
    for symbol, flags in _FLAGS.items():
        ticked = [flag for flag in flags if sheet.says(flag)]
        formula = " + ".join(f"{{{flag}}}" for flag in ticked) or "0"
        sheet.put(symbol, sum(k[flag] for flag in ticked), formula, *(["hiking_adds_up"] if len(ticked) > 1 else []))
    if sheet.has("propeller") and not sheet.says("propeller", "none"):
        sheet.put_coefficient("Ps", f"propeller_{sheet.choice('propeller')}")
    else:
        sheet.put("Ps", 0, "0")
    if sheet.has("Hk") and exceeds(sheet["Hk"] / sheet["L"], k["headroom_from"]):
        sheet.put_coefficient("Pk", "headroom")
    else:
        sheet.put("Pk", 0, "0")
    if missing := [symbol for symbol in ("age", "Hk", "propeller") if not sheet.has(symbol)]:
        sheet.note("2.3.2", _("Not given, so she gets no allowance for it."), *missing)


def assign_class(sheet: Worksheet) -> None:
    k, Vi, is_touring = sheet.coefficients, sheet["Vi"], category(sheet) == "T"
    if is_touring and sheet.knows("Ssp"):
        sheet.warn("2.1.1", _("The touring classes allow no spinnaker or gennaker."), "category", "Ssp")
    candidates = ("T1", "T2", "T3", "TR") if is_touring and not sheet.knows("Ssp") else ("TR",)
    sheet.rating_class = next((name for name in candidates if not exceeds(Vi, k[f"limit_{name}"])), None)
    if sheet.rating_class is None:
        message = _("Vi is %(value)s; the highest class ends at %(limit)s.", value=Vi, limit=k["limit_TR"])
        sheet.warn("2.2", message, "L", "M", "Snw")
    elif is_touring and sheet.rating_class == "TR":
        if "Pw" in sheet.figures and exceeds(k["age_limit_tr"], sheet["Pw"]):
            message = _("She falls in class TR, which allows less for age. Choose that category to get her Vi there.")
            sheet.warn("2.3.2", message, "category")
        elif not sheet.knows("Ssp"):
            sheet.note("2.1.4", _("Her Vi is too high for the touring classes, so she falls in class TR."), "category")
