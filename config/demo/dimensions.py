"""Believable measurements for an invented boat, scaled from her length."""

import cmath
import math
import random

from ratings.rules.tvf.classes import SHIP_TYPES


def invent_measurements(ship_type: str, length: float, seed: int) -> dict[str, str]:
    chance = random.Random(seed)  # noqa: S311

    def about(value: float, spread: float = 0.03) -> float:
        return value * chance.uniform(1 - spread, 1 + spread)

    is_cargo = ship_type in ("tjalk", "klipper")
    beam = about((0.24 if is_cargo else 0.35) * length)
    depth = about((0.036 if is_cargo else 0.055) * length, 0.06)
    rig = about((0.85 if is_cargo else 1.0) * length)
    height, base, bowsprit = about(1.07 * rig), about(0.38 * length), about(0.27 * length)
    fok_luff = 0.9 * math.hypot(height, base)
    lengths = {
        "LOA": length,
        "OA": about(0.05 * length),
        "OV": about(0.08 * length),
        "LST": 0.91 * length,
        "BWL": beam,
        "D1": depth,
        "D2": about(0.83 * depth),
        "VBV": about(0.1 * length),
        "VBA": about(0.075 * length),
        "IZ": height,
        "J": base,
        "KLB": bowsprit if length > 6 else 0,
        **_grootzeil(luff=about(0.84 * rig), foot=about(0.6 * length), head=about(0.27 * rig)),
        "FVL": fok_luff,
        "FAL": about(0.93 * fok_luff, 0.01),
        "FOL": about(1.02 * base),
        "TP": 0.04,
    }
    if length > 6:
        lengths |= {"KVL": about(1.05 * rig), "KHL": about(0.26 * length), "DS": about(0.048 * length)}
    if length > 6 and not is_cargo:
        foot = about(1.25 * (base + bowsprit))
        lengths |= {"HVL": about(1.3 * rig), "HOL": foot, "HBH": about(0.63 * foot)}
    if length > 6 and chance.random() < 0.5:
        lengths |= {
            "BVL": about(0.67 * rig),
            "BHL": about(0.22 * rig),
            "WVL": about(0.5 * rig),
            "WHL": about(0.1 * rig),
        }
    if ship_type == "klipper":
        druil = _grootzeil(luff=0.4 * rig, foot=0.22 * length, head=0.14 * rig)
        lengths |= {"D" + symbol[1:]: value for symbol, value in druil.items()}

    typed = {symbol: f"{value:.2f}" for symbol, value in lengths.items()}
    typed["propeller"] = chance.choice(["folding", "cambered", "fixed2", "fixed3"]) if length > 6 else "none"
    if SHIP_TYPES[ship_type].letter in "VHZ":
        typed["GEW"] = f"{about(0.325) * 0.87 * length * beam * 1.83 * depth:.3f}"
    if ship_type == "tjotter":
        typed["natural"] = "grootzeil fok"
    return typed


def _grootzeil(luff: float, foot: float, head: float) -> dict[str, float]:
    """Measured off four corners, so that both diagonals describe the same sail."""
    throat, clew = luff * 1j, cmath.rect(foot, math.radians(5))
    peak = throat + cmath.rect(head, math.radians(45))
    return {
        "GVL": luff,
        "GAL": abs(peak - clew),
        "GBL": head,
        "GOL": foot,
        "GDK": abs(throat - clew),
        "GDT": abs(peak),
        "GPB": 0.08 * head,
        "GPO": 0.06 * foot,
    }
