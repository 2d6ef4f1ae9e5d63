"""An invented boat whose sums can be done on paper.

Her grootzeil has corners tack (0, 0), clew (6, 0), throat (0, 8) and peak (1.8, 10.4), so by the shoelace formula its
four-sided part is 38.4 m². Her fok is a 3.5, 12, 12.5 right triangle of 21 m².
"""

PLAIN = {
    "LOA": 9.0,
    "OA": 0.4,
    "OV": 0.6,
    "LST": 8.3,
    "BWL": 3.0,
    "D1": 0.55,
    "D2": 0.45,
    "IZ": 12.0,
    "J": 3.5,
    "propeller": "fixed2",
    "DS": 0.4,
    "GVL": 8.0,
    "GAL": 11.22,
    "GBL": 3.0,
    "GOL": 6.0,
    "GDK": 10.0,
    "GDT": 10.55,
    "GPB": 0.2,
    "GPO": 0.3,
    "FVL": 12.5,
    "FAL": 12.0,
    "FOL": 3.5,
    "TP": 0.04,
}
KLUIVER = {"KLB": 2.5, "KVL": 10.0, "KHL": 3.0}
HALFWINDER = {"KLB": 2.5, "HVL": 12.0, "HOL": 8.0, "HBH": 5.0}
BROODWINNER = {"BVL": 6.0, "BHL": 2.0}
WATERZEIL = {"WVL": 4.0, "WHL": 1.0}
DRUIL = {"DVL": 4.0, "DAL": 5.61, "DBL": 1.5, "DOL": 3.0, "DDK": 5.0, "DDT": 5.28, "DPB": 0.1, "DPO": 0.15}
TRIANGULAR = {"GAL": 10.0, "GBL": None, "GDK": None, "GDT": None, "GPB": None}

# With a grootzeil luff that meets G.5.2, so that she has no warnings.
CLEAN = PLAIN | {"GVL": 8.1, "GDT": 10.65}
WITH_HALFWINDER = CLEAN | HALFWINDER
WEIGHED = WITH_HALFWINDER | {"GEW": 8.0}
