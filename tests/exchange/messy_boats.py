"""Tables of boats drawn from few values, so that their rows often meet each other and the register."""

import random

_TYPES = ["boeier"] * 6 + ["tjalk", "lemsteraak", "cabin_yacht", "cabin_yacht", "multihull", "onbekend", "", "vlot"]
_NAMES = ["Één", "'t Zeepaard", "De Zwaan", '<b>"Bries"</b>', "Onbekend", "Straße", "x" * 81, ""]
_ODD = {
    "category": ["A", "B", "X", "V", "R", "Q"],
    "design": ["Voorbeeld 22"],
    "year built": ["1901", "ca. 1930", "1599", "?", "negentien"],
    "length": ["7,5", "12.25", "61", "0", "7,555"],
    "date of entry": ["2001-02-03", "3-4-2015", "2099-01-01", "1900-01-01", "gisteren"],
    "phone": ["0600", "0611", "9" * 31],
    "address": ["Kade 1, Fabelmeer", "Kade 2"],
    "town": ["Fabelmeer"],
    "name is public": ["yes", "no"],
}
_PAPER = ["meetbriefnr", "issued on", "TVF"]
HEADINGS = ["plaquette", "name", "type", "sail number", "owner", "email", *_ODD, *_PAPER]


def _row(draw, spread):
    kind, boat, person = draw.choice(_TYPES), draw.randrange(spread), draw.randrange(spread // 2)
    is_dutch = (kind not in ("cabin_yacht", "multihull")) == (draw.random() < 0.95)
    letters = draw.choice(["RC"] * 6 + ["VB", "VA LE", "VB LE", "NED", "ZZZZ"] if is_dutch else ["NED"] * 6 + ["RC"])
    row = {
        "plaquette": boat if is_dutch else "",
        "name": draw.choice(_NAMES) if draw.random() < 0.3 else f"Schip {boat}",
        "type": kind,
        "sail number": draw.choice([f"{letters} {draw.randrange(spread // 2)}"] * 8 + ["", "", "nummer"]),
        "owner": draw.choice([f"Eigenaar {person}"] * 8 + [f"EIGENAAR {person}", ""]),
        "email": draw.choice([f"e{person}@example.org"] * 12 + [f"E{person}@Example.org", "", "", "", "geen adres"]),
    }
    row |= {heading: draw.choice(values) for heading, values in _ODD.items() if draw.random() < 0.12}
    if draw.random() < 0.15:
        paper = [f"24/{draw.randrange(9)}", draw.choice(["2024-05-20", ""]), draw.choice(["0,9123", "0,88", "9", ""])]
        row |= zip(_PAPER, paper, strict=True)
    if draw.random() < 0.15:  # Only what a later list would add.
        row |= dict.fromkeys(["name", "type", "owner", "email"], "")
    return [str(row.get(heading, "")) for heading in HEADINGS]


def messy_boats(seed, rows):
    draw = random.Random(seed)
    return "\n".join(";".join(row) for row in [HEADINGS, *(_row(draw, rows) for _row_number in range(rows))])
