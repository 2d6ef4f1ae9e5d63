"""The sail plan. Sails, foretriangle and hull length are to scale; the sheer and the spars' places are sketched."""

from collections.abc import Mapping

from ratings.rules.geometry import Shape, curve, third_corner
from ratings.rules.rating import Rating

Lengths = Mapping[str, float]


def draw(rating: Rating) -> list[Shape]:
    """The origin is on the waterline below the mast."""
    size = {symbol: value for symbol, value in rating.inputs.items() if isinstance(value, float)}
    deck = 0.065 * size["LOA"]
    stem = complex(size["J"], 0.125 * size["LOA"])
    stern = complex(size["J"] - size["LOA"], 0.095 * size["LOA"])
    hounds = complex(0, deck + size["IZ"])
    spar = 0.008 * size["LOA"]

    shapes = _gaff_sail(size, "G", complex(-spar, deck + 0.09 * size["LOA"]), spar)
    masthead = complex(0, 1.06 * max(hounds.imag, deck + 0.09 * size["LOA"] + size["GVL"]))
    shapes.append(_spar(complex(0, deck / 2), masthead, spar))
    if "DVL" in size:
        foot = complex(stern.real + 0.04 * size["LOA"], deck)
        tack = foot + 0.09j * size["LOA"]
        shapes += [*_gaff_sail(size, "D", tack, spar), _spar(foot, tack + 1.15j * size["DVL"], spar)]
    if size.get("KLB"):
        tip = stem + size["KLB"] * complex(1, 0.05)
        shapes.append(_spar(stem - 0.3 * size["J"], tip, 0.7 * spar))
    else:
        tip = stem
    if "KVL" in size:
        luff = _toward(tip, masthead, size["KVL"]) - tip
        clew = tip + 0.25 * luff + luff / abs(luff) * 1j * size["KHL"]
        shapes.append(Shape("sail", (tip, tip + luff, clew)))
    head = _toward(stem, hounds, size["FVL"])
    shapes.append(Shape("sail", (stem, head, third_corner(stem, head, size["FOL"], size["FAL"]))))
    shapes.append(_spar(stem, hounds, 0.15 * spar))
    return [*shapes, *_hull(size, stem, stern)]


def _toward(start: complex, target: complex, length: float) -> complex:
    return start + (target - start) / abs(target - start) * length


def _spar(start: complex, end: complex, radius: float) -> Shape:
    side = (end - start) / abs(end - start) * 1j * radius
    return Shape("spar", (start - side, start + side, end + side / 2, end - side / 2))


def _gaff_sail(size: Lengths, letter: str, tack: complex, spar: float) -> list[Shape]:
    VL, AL, OL, PO = (size[letter + suffix] for suffix in ("VL", "AL", "OL", "PO"))
    throat = tack + VL * 1j
    if letter + "BL" not in size:
        clew = third_corner(tack, throat, OL, AL)
        return [Shape("sail", (*curve(tack, clew, PO), throat)), _spar(tack, clew, 0.6 * spar)]
    clew = third_corner(tack, throat, OL, size[letter + "DK"])
    peak = third_corner(clew, throat, AL, size[letter + "BL"])
    head = curve(peak, throat, size[letter + "PB"])
    gaff = Shape("spar", (*head, *reversed([point + spar * complex(0.8, 0.8) for point in head])))
    return [Shape("sail", (*curve(tack, clew, PO), *head)), gaff, _spar(tack, clew, 0.6 * spar)]


def _hull(size: Lengths, stem: complex, stern: complex) -> list[Shape]:
    LOA = size["LOA"]
    forefoot, heel = complex(stem.real - size["OV"], 0), complex(stern.real + size["OA"], 0)
    outline = (
        *curve(stern, stem, -0.05 * LOA),
        *curve(stem, forefoot, 0.015 * LOA),
        *curve(heel, stern, 0.008 * LOA),
    )
    pivot = complex(0.02 * LOA, 0.06 * LOA)
    tip = pivot + complex(-0.27, -0.02) * LOA
    leeboard = (*curve(pivot, tip, 0.025 * LOA), *curve(tip, pivot, 0.03 * LOA))
    return [Shape("hull", outline), Shape("leeboard", leeboard)]
