"""A sail's number and class letters, drawn in centimetres to the sizes of A.8.2."""

from dataclasses import dataclass

# The centre lines of each character, on a grid 4 wide and 6 high. A bar starts another stroke.
_RING = "10 30 41 45 36 16 05 01 10 30"
_STROKES = {
    "0": _RING,
    "1": "11 20 26|06 46",
    "2": "01 10 30 41 42 05 06 46",
    "3": "01 10 30 41 42 33 23|33 44 45 36 16 05",
    "4": "36 30 20 04 44",
    "5": "40 00 02 32 43 45 36 16 05",
    "6": "41 30 10 01 05 16 36 45 44 33 03",
    "7": "00 40 41 16",
    "8": "13 02 01 10 30 41 42 33 13 04 05 16 36 45 44 33",
    "9": "05 16 36 45 41 30 10 01 02 13 43",
    "A": "06 02 20 42 46|04 44",
    "B": "03 33 44 45 36 06 00 30 41 42 33",
    "C": "41 30 10 01 05 16 36 45",
    "D": "00 30 41 45 36 06 00 30",
    "E": "40 00 06 46|03 33",
    "F": "40 00 06|03 33",
    "G": "41 30 10 01 05 16 36 45 43 23",
    "H": "00 06|40 46|03 43",
    "I": "10 30|20 26|16 36",
    "J": "40 45 36 16 05",
    "K": "00 06|40 13 03|13 46",
    "L": "00 06 46",
    "M": "06 00 23 40 46",
    "N": "06 00 46 40",
    "O": _RING,
    "P": "06 00 30 41 42 33 03",
    "Q": f"{_RING}|24 46",
    "R": "06 00 30 41 42 33 03|23 46",
    "S": "41 30 10 01 02 13 33 44 45 36 16 05",
    "T": "00 40|20 26",
    "U": "00 05 16 36 45 40",
    "V": "00 26 40",
    "W": "00 06 23 46 40",
    "X": "00 46|40 06",
    "Y": "00 23 40|23 26",
    "Z": "00 40 06 46",
    " ": "",
}


@dataclass(frozen=True)
class Lettering:
    height: float
    width: float
    stroke: float
    spacing: float  # Between characters, and between the two lines.


_LARGE, _SMALL = Lettering(45, 30, 7.5, 15), Lettering(30, 20, 5, 10)


def lettering_for(insignia: str) -> Lettering:
    return _SMALL if insignia[1:] in ("D", "E") else _LARGE


@dataclass(frozen=True)
class Insignia:
    lettering: Lettering
    width: float  # Of the piece of sail shown, which leaves one spacing all round.
    height: float
    strokes: list[list[tuple[float, float]]]

    @property
    def path(self) -> str:
        return " ".join("M" + " ".join(f"{x:g},{y:g}" for x, y in stroke) for stroke in self.strokes)


def draw_insignia(upper_line: str, insignia: str) -> Insignia:
    """The class letters go under the number."""
    size, lines = lettering_for(insignia), (upper_line, insignia)
    pitch = size.width + size.spacing
    width = max(map(len, lines)) * pitch + size.spacing
    strokes = []
    for row, line in enumerate(lines):
        top = size.spacing + row * (size.height + size.spacing) + size.stroke / 2
        for column, character in enumerate(line):
            left = (width - len(line) * pitch + size.spacing) / 2 + column * pitch + size.stroke / 2
            strokes += [
                [
                    (left + int(x) * (size.width - size.stroke) / 4, top + int(y) * (size.height - size.stroke) / 6)
                    for x, y in map(tuple, stroke.split())
                ]
                for stroke in _STROKES[character].split("|")
                if stroke
            ]
    return Insignia(size, width, 2 * size.height + 3 * size.spacing, strokes)
