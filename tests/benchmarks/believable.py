"""Believable boats, filled in as a measurer would type them.

The Polish ones are the published production types. The rest are invented, from estimates of each kind's proportions
with a normal spread, and use none of the bounds that the rules warn at.
"""

import cmath
import math
import random

from ratings.rules.pzz2009.catalogue import CATALOGUE

# Least and greatest length; then, as shares of the length: waterline beam, depth, overhangs aft and forward, IZ and J.
DUTCH = {
    "boeier": (7, 14, 0.35, 0.055, 0.05, 0.08, 1.07, 0.37),
    "fries_jacht": (5.5, 7.5, 0.38, 0.045, 0.05, 0.07, 1.15, 0.37),
    "tjotter": (4.2, 5.4, 0.39, 0.04, 0.04, 0.06, 1.12, 0.36),
    "schouw": (4.7, 8, 0.28, 0.028, 0.11, 0.15, 1.0, 0.35),
    "grundel": (5.5, 9, 0.30, 0.04, 0.05, 0.09, 1.0, 0.36),
    "tjalk": (12, 22, 0.21, 0.03, 0.03, 0.05, 0.85, 0.31),
    "klipper": (18, 28, 0.19, 0.032, 0.08, 0.06, 0.72, 0.29),
    "staverse_jol": (5.2, 8, 0.38, 0.065, 0.03, 0.05, 1.05, 0.38),
    "bol": (7, 10, 0.32, 0.05, 0.04, 0.08, 1.0, 0.38),
    "lemsteraak": (9, 17, 0.32, 0.052, 0.05, 0.07, 1.1, 0.39),
    "botter": (11, 15, 0.28, 0.05, 0.06, 0.11, 0.9, 0.44),
    "schokker": (8, 14, 0.29, 0.05, 0.05, 0.16, 0.95, 0.41),
    "hoogaars": (10, 15, 0.28, 0.042, 0.05, 0.18, 0.88, 0.40),
    "zeeschouw": (7, 11, 0.30, 0.045, 0.06, 0.12, 1.0, 0.38),
}


class Yard(random.Random):
    def about(self, value, spread=0.05):
        return value * self.lognormvariate(0, spread)

    def taped(self, length):
        """With the error of a tape on cloth."""
        return self.about(length, 0.003)

    def tvf(self, ship_type=None):
        ship_type = ship_type or self.choice(list(DUTCH))
        least, most, *shares = DUTCH[ship_type]
        length = self.uniform(least, most)
        beam, depth, aft, forward, height, base = (
            self.about(share * length, spread)
            for share, spread in zip(shares, (0.06, 0.1, 0.15, 0.15, 0.06, 0.05), strict=True)
        )
        waterline, depth_aft = length - aft - forward, self.about(0.87 * depth, 0.08)
        fok_luff = min(self.about(0.9, 0.035), 0.98) * math.hypot(height, base)
        fok_foot = self.about(1.35 if ship_type in ("botter", "schokker") else 1.04, 0.06) * base
        boat = {"LOA": length, "OA": aft, "OV": forward, "LST": waterline + self.uniform(0.15, 0.4) * (aft + forward)}
        boat |= {"BWL": beam, "D1": depth, "D2": depth_aft, "IZ": height, "J": base}
        boat |= self._grootzeil(self.about(0.77 * height), self.about(0.95 * (length - base)))
        boat |= {"FVL": fok_luff, "FAL": self.about(0.92, 0.025) * fok_luff, "FOL": fok_foot, "TP": 0.04}
        if length > 6.5:
            bowsprit = self.about(0.25 * length, 0.12)
            stay = math.hypot(height, base + bowsprit)
            boat |= {"KLB": bowsprit, "KVL": self.about(0.85 * stay, 0.07), "KHL": self.about(0.23 * stay, 0.12)}
            boat |= {"DS": self.about(0.016 * length + 0.26, 0.1)}
            if self.random() < 0.6:
                foot = self.uniform(1.1, 1.5) * (base + bowsprit)
                boat |= {"HVL": self.about(1.05 * stay, 0.07), "HOL": foot, "HBH": self.uniform(0.56, 0.69) * foot}
        typed = _written(boat, 2) | {"type": ship_type}
        typed["propeller"] = self.choice(["folding", "cambered", "fixed2", "fixed3"]) if length > 6.5 else "none"
        if ship_type in ("bol", "lemsteraak", "botter", "schokker", "hoogaars", "zeeschouw"):
            typed["GEW"] = f"{self.about(0.32, 0.07) * waterline * beam * (depth + depth_aft):.2f}"
        return typed

    def _grootzeil(self, luff, foot):
        head = self.about(0.45 * foot, 0.15)
        throat, clew = luff * 1j, cmath.rect(foot, math.radians(self.gauss(5, 1.5)))
        peak = throat + cmath.rect(head, math.radians(self.uniform(33, 57)))
        sides = {
            "GVL": luff,
            "GAL": abs(peak - clew),
            "GBL": head,
            "GOL": foot,
            "GDK": abs(throat - clew),
            "GDT": abs(peak),
        }
        rounds = {"GPB": self.about(0.08 * head, 0.25), "GPO": self.about(0.055 * foot, 0.25)}
        return {symbol: self.taped(side) for symbol, side in sides.items()} | rounds

    def hvz2022(self):
        typed = self.tvf("boeier")
        length, aft, forward, beam, depth, depth_aft = (
            float(typed[key]) for key in ("LOA", "OA", "OV", "BWL", "D1", "D2")
        )
        middle = self.about(1.09, 0.04) * (depth + depth_aft) / 2
        lines = {"STV": self.about(0.023 * length, 0.2), "STA": self.about(0.017 * length, 0.2)}
        lines |= {"Bst": self.about(0.012 * length, 0.2), "BWv": self.about(0.84 * beam, 0.04)}
        lines |= {"BWm": self.about(0.99 * beam, 0.02), "Dm": middle}
        lines |= {"Tf": self.about(1.16 * depth, 0.04), "Tm": self.about(1.16 * middle, 0.04)}
        weight = self.about(0.33, 0.06) * (length - aft - forward) * beam * (depth + depth_aft)
        return typed | _written(lines | {"GEW": weight}, 2)

    def tcf1965(self):
        today = self.tvf(self.choice([name for name in DUTCH if name != "klipper"]))
        size = {symbol: float(typed) for symbol, typed in today.items() if symbol not in ("type", "propeller")}
        boat = {"L": size["LOA"] - size["OA"] - size["OV"], "B": self.about(1.07, 0.02) * size["BWL"]}
        boat |= {"MG": 0.76 * size["GVL"] * size["GOL"], "I": 0.87 * size["IZ"], "J": size["J"], "J1": size["FOL"]}
        boat |= {old: size[new] for old, new in (("J3", "KLB"), ("J2", "HOL")) if new in size}
        propeller = self.choice(["fixed2", "fixed3"]) if "DS" in size else "none"
        return _written(boat, 2) | {"type": today["type"], "propeller": propeller, "cabin": self.choice(["yes", "no"])}

    def texel(self):
        length = self.uniform(3.9, 6.6)
        crew = 1 if length < 4.4 or self.random() < 0.2 else 2
        luff = self.about(1.5 * length, 0.06)
        main = luff**2 / self.about(4.4, 0.09)
        boat = {
            "LOA": length,
            "AOC": self.choice([0, self.about(0.03, 0.3)]),
            "FOC": self.choice([0, self.about(0.1, 0.3)]),
        }
        boat |= {"MSAM": main, "VLM": luff}
        if crew == 2:
            height = self.about(0.66 * luff, 0.07)
            boat |= {"MSAG": height**2 / self.about(6.6, 0.12), "VLG": height}
        if self.random() < 0.5:
            spinnaker = self.about(1.05 * luff, 0.05)
            foot = self.about(0.42 * spinnaker, 0.07)
            boat |= {"SL1": spinnaker, "SL2": self.about(0.88, 0.03) * spinnaker, "SF": foot}
            boat |= {"SMG": self.uniform(0.76, 0.9) * foot}
        weight = f"{self.about(5.3 if crew == 2 else 4.6, 0.18) * length**2:.0f}"
        return _written(boat, 2) | {"WS": weight, "crew": str(crew), "boards": self.choice(["yes", "no"])}

    def pzz2009(self):
        # Two rows have Sgr and Ssp in each other's place in the published table, and so are not clean.
        item = self.choice([item for item in CATALOGUE if item.name not in ("Omega Sport", "Żagle 500")])
        extra = {"Hk": f"{self.about(0.22 * item.L, 0.08):.2f}", "age": str(self.randint(1, 30))}
        return _written(item.measurements, 2) | extra | {"propeller": self.choice(["none", "fixed", "folding"])}

    def yardstick(self):
        length = self.uniform(6, 13)
        mast = self.about(1.35 * length, 0.07)
        hoist, boom = self.about(0.87, 0.025) * mast, self.about(0.33 * mast, 0.09)
        height = self.choice([0.99, 0.9, 0.87, 0.78]) * mast
        base = height / self.about(3.25, 0.08)
        roach, foot = self.uniform(0, 0.1), self.uniform(0.95, 1) * boom
        boat = {"LOA": length, "mast": mast, "P": hoist, "E": boom, "IG": height, "J": base}
        boat |= {"H": self.uniform(0.96, 1) * hoist, "B": foot, "MHB": self.about(0.04 * foot, 0.2)}
        for symbol, width, extra in (("MQW", 0.83, 0.6), ("MHW", 0.62, 1), ("MTW", 0.35, 1.1), ("MUW", 0.19, 0.8)):
            boat[symbol] = self.about(width + extra * roach, 0.015) * foot
        perpendicular = self.uniform(0.95, 1.5) * base
        boat |= {
            "HLU": self.uniform(0.92, 0.98) * math.hypot(height, base),
            "HLP": perpendicular,
            "HHB": self.about(0.08, 0.2),
        }
        for symbol, width in (("HQW", 0.755), ("HHW", 0.505), ("HTW", 0.265), ("HUW", 0.14)):
            boat[symbol] = self.about(width * perpendicular, 0.025)
        return _written(boat, 2)


def _written(numbers, decimals):
    return {symbol: f"{number:.{decimals}f}" for symbol, number in numbers.items()}


def believable_boats(rule_id, count, seed=1):
    yard = Yard(seed)
    return [getattr(yard, rule_id)() for _ in range(count)]
