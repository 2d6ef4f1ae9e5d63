"""The TVF worked out a second time, straight from the class rules and in decimals. Shares no code with the rule."""

from decimal import ROUND_HALF_UP
from decimal import Decimal as N

CW = {
    "boeier": "0.330", "fries_jacht": "0.330", "tjotter": "0.330", "schouw": "0.310", "grundel": "0.310",
    "zeeuwse_schouw": "0.340", "tjalk": "0.365", "klipper": "0.365", "staverse_jol": "0.350", "visaak": "0.321",
    "bol": "0.305",
}  # fmt: skip
CS = {"none": "0", "folding": "0.01", "cambered": "0.02", "fixed2": "0.03", "fixed3": "0.05"}


def triangle(a, b, c):
    return (4 * a * a * b * b - (a * a + b * b - c * c) ** 2).sqrt() / 4


def gaff_sail(m, x):
    if x + "VL" not in m:
        return N(0)
    luff, leech, foot = m[x + "VL"], m[x + "AL"], m[x + "OL"]
    area = foot * m[x + "PO"] * 2 / 3
    if x + "BL" not in m:
        return area + triangle(luff, leech, foot)
    head, throat, peak = m[x + "BL"], m[x + "DK"], m[x + "DT"]
    return (
        area
        + head * m[x + "PB"] * 2 / 3
        + max(
            triangle(luff, foot, throat) + triangle(head, leech, throat),
            triangle(luff, head, peak) + triangle(leech, foot, peak),
        )
    )


def lift(aspect):
    return 10 * aspect / (N("1.8") + (aspect * aspect + 4).sqrt())


def four_decimals(value):
    return value.quantize(N("0.0001"), ROUND_HALF_UP)


def corrected_areas(boat, m):
    cloth = {
        sail: N("0.9") if sail in boat.get("natural", "") else 1 for sail in ("grootzeil", "fok", "kluiver", "druil")
    }
    mg = gaff_sail(m, "G")
    mv = triangle(m["FVL"], m["FAL"], m["FOL"]) + m["FVL"] * m["TP"] / 2
    kl = N(0)
    if "KVL" in m:
        kl = m["KVL"] * max(m["KHL"], m["KLB"]) / 2
        kl += max(0, kl - m["KVL"] ** 2 / 6) / N(2)
        kl = max(kl, mv * N({"schokker": "0.40", "hoogaars": "0.30"}.get(boat["type"], "0.45")))
    pg = cloth["grootzeil"] * mg * (lift(m["GVL"] ** 2 / mg) / 4).sqrt()
    tv = cloth["fok"] * mv * (lift(2 * m["IZ"] / m["J"]) / N("6.8")).sqrt() + N("0.75") * cloth["kluiver"] * kl
    return pg, tv, N("0.75") * cloth["druil"] * gaff_sail(m, "D")


def tvf_by_hand(boat):
    kind = boat["type"]
    m = {symbol: N(str(value)) for symbol, value in boat.items() if isinstance(value, float | int)}
    lwl = m["LOA"] - m["OA"] - m["OV"]
    root_d = (m.get("GEW") or N(CW[kind]) * lwl * m["BWL"] * (m["D1"] + m["D2"])) ** (N(1) / 3)
    fs = 1 - N(CS[boat["propeller"]]) * m.get("DS", 0) / (N("0.04" if kind in ("tjalk", "klipper") else "0.05") * lwl)
    pg, tv, druil = corrected_areas(boat, m)

    def length(root_area):
        return N("0.24") * lwl * root_area / root_d + N("0.14") * (lwl + root_area)

    standard = length(N("4.5" if kind == "tjalk" else "4.4") * root_d)
    ct = N("0.22") * (length((pg + tv + druil).sqrt()).sqrt() - standard.sqrt())
    t = 0
    if kind == "tjalk":
        t = ct + sorted([N("-0.07"), (N("8.5") - m["LST"]) / 100, 0])[1]
    if kind == "staverse_jol":
        t = (10 if ct > 0 else -10) * ct * ct + ct / 2

    figures = {}
    for suffix, fh in (("", N("1.2") if "HVL" in m else 1), ("_ZH", 1)):
        oz = ((N("1.015") if "BVL" in m else 1) * pg + druil + fh * tv) * (N("1.005") if "WVL" in m else 1)
        r = four_decimals(length(oz.sqrt()) * fs)
        figures |= {f"R{suffix}": float(r), f"TVF{suffix}": float(four_decimals(N("0.22") * r.sqrt() + N("0.32") + t))}
    return figures
