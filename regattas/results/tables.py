"""The tables of the standings and of a race, as HTML for a page, a screen or a sheet of paper.

A season has thousands of cells, and a template takes ten times as long over each. A column that would be empty is left
out, so a race shows only what it was scored on.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache
from html import escape

from django.urls import reverse
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from ratings.display import translated, with_decimal_mark
from regattas.models import Admission
from regattas.results.document import Document, bases_by_boat
from regattas.results.explaining import on_basis, points_added, races_left_out, rating_shown, reasons, unusual_choice
from regattas.results.links import Links
from regattas.scoring.handicaps import HANDICAPS

LATEST_RACES, ON_A_PHONE = 12, 4
_WIDE = "number wide-only"


@dataclass(frozen=True)
class Table:
    head: SafeString
    rows: list[SafeString]
    notes: list[SafeString] = field(default_factory=list)

    def in_parts(self, size: int) -> list["Table"]:
        return [replace(self, rows=self.rows[at : at + size]) for at in range(0, len(self.rows), size)]


def _escaped(text: object) -> str:
    """As `conditional_escape`, which spends most of its time on lazy texts that a table does not have."""
    return text if isinstance(text, SafeString) else escape(str(text))


def _filled(html: str, *texts: object) -> SafeString:
    """As `format_html`."""
    return SafeString(html.format(*map(_escaped, texts)))


def _joined(parts: Iterable[str], separator: str = "") -> SafeString:
    """Escapes every part that is not HTML already."""
    return SafeString(separator.join([_escaped(part) for part in parts if part]))


def _small(text: str, kind: str = "") -> str:
    return text and (_filled('<small class="{}">{}</small>', kind, text) if kind else _tag("small", text))


def _tag(name: str, *parts: str, kind: str = "") -> SafeString:
    """`name` and `kind` are ours, and never a user's."""
    opening = f'{name} class="{kind}"' if kind else name
    return SafeString(f"<{opening}>{_joined(parts)}</{name}>")


def _link(address: str, text: str) -> str:
    return _filled('<a href="{}">{}</a>', address, text) if address else text


def _number(text: object) -> str:
    """Asking for the reader's decimal mark is slow, and most figures are whole."""
    shown = "" if text is None else str(text)
    return with_decimal_mark(shown) if "." in shown or "," in shown else shown


def _first_headings() -> SafeString:
    return _filled('<th class="number rank"><abbr title="{}">#</abbr></th><th>{}</th>', _("Place"), _("Boat"))


def _row(row: Document, place: int | None, *cells: str) -> SafeString:
    """Her number and name are what a phone remembers her by, also in another regatta."""
    opening = '<tr data-boat="{} {}"><td class="number place">{}</td>{}</tr>'
    return _filled(opening, row["sail_number"], row["name"], place or "", _joined(cells))


def _about(fleet: Document, row: Document, bases: Iterable[str]) -> SafeString:
    choice = unusual_choice(row.get("rating_symbol", ""), fleet.get("rule", ""))
    number = "" if row["sail_number"] == row["name"] else row["sail_number"]
    facts = [
        number and _tag("span", number, kind="text-nowrap"),
        row.get("sailed_as") and _("sailed as %(number)s") % {"number": row["sailed_as"]},
        row.get("class"),
        row.get("helm") != row["name"] and row.get("helm"),
        row.get("crew"),
        translated(choice) if choice else "",
        *(on_basis(basis) for basis in bases if basis != Admission.TYPED or fleet.get("rule") not in HANDICAPS),
        row.get("own_number") and _("recorded meetbrief %(number)s") % {"number": row["own_number"]},
    ]
    return _joined(filter(None, facts), " · ")


def _boat_cell(row: Document, links: Links | None, about: str, *more: str) -> SafeString:
    name = _link(links.boat(row["id"]) if links and row["id"] is not None else "", row["name"])
    return _filled('<th scope="row" class="boat">{} {}{}</th>', name, _small(about), _joined(more))


def _note(row: Document, sentences: Iterable[str]) -> SafeString:
    name = " ".join(dict.fromkeys([row["sail_number"], row["name"]])).strip()
    return _filled("<b>{}</b>: {}", name, _joined(sentences, " "))


def _race_heading(fleet: Document, race: Document, links: Links | None, kind: str) -> SafeString:
    number = {"number": race["number"]}
    short = pgettext("short for race", "R%(number)s") % number
    name = _filled('<abbr title="{}">{}</abbr>', _("Race %(number)s") % number, short)
    marks = (f"×{_number(race['weight'])}" if race.get("weight") else "") + "*" * (not race.get("discardable", True))
    return _tag("th", _link(links.race(fleet["id"], race["number"]) if links else "", name), _small(marks), kind=kind)


def _score(points: str, code: str | None, is_discarded: bool) -> tuple[str, str]:
    return f"({_number(points)})" if is_discarded else _number(points), _small(code or "")


def standings_table(
    fleet: Document, links: Links | None, latest: int | None, *, is_plain: bool = False, has_total: bool = True
) -> Table:
    """With the `latest` races, of which a phone shows the last few, or all. A plain one is the same at any width."""
    races = fleet["races"][-latest:] if latest else fleet["races"]
    earlier = len(races) - ON_A_PHONE if latest and not is_plain else 0
    kinds = [_WIDE if at < earlier else "number" for at in range(len(races))]
    has_next = any(row.get("next_rating") for row in fleet["standings"])
    last = {"total": _("Total")} if has_total else {}
    last |= {"next_rating": _("Next number")} if has_next else {}
    last_kind, bases = "number" if is_plain else _WIDE, bases_by_boat(fleet)

    @cache
    def score_cell(points: str, code: str | None, is_discarded: bool, kind: str) -> str:
        return _tag("td", *_score(points, code, is_discarded), kind=f"{kind} discarded" if is_discarded else kind)

    rows = []
    for row in fleet["standings"]:
        about = _about(fleet, row, row.get("bases") or bases.get(row["id"], ()))
        next_number = row.get("next_rating") and not is_plain and f"{last['next_rating']} {_number(row['next_rating'])}"
        added = row.get("points_added") and _("with %(points)s") % {"points": _number(f"+{row['points_added']}")}
        scores = zip(row["scores"][len(row["scores"]) - len(races) :], kinds, strict=True)
        cells = [
            _boat_cell(row, links, about, _small(next_number or "", "narrow-only")),
            _tag(
                "td",
                _tag("b", _number(row["net"])),
                _small(row.get("tie_rule") or ""),
                _small((added or "").replace("+-", "−")),
                kind="number",
            ),
            SafeString("".join(score_cell(each["points"], each["code"], each["discarded"], at) for each, at in scores)),
            *(_tag("td", _number(row.get(key)), kind=last_kind) for key in last),
        ]
        rows.append(_row(row, row["rank"], *cells))
    head = [
        _first_headings(),
        _tag("th", _("Net"), kind="number net"),
        *(_race_heading(fleet, race, links, kind) for race, kind in zip(races, kinds, strict=True)),
        *(_tag("th", heading, kind=f"{last_kind} worded") for heading in last.values()),
    ]
    notes = [_note(row, [points_added(row)]) for row in fleet["standings"] if row.get("points_added")]
    notes += map(conditional_escape, races_left_out(fleet.get("left_out", [])))
    return Table(_joined(head), rows, notes)


def short_standings(rows: Iterable[tuple[Document, list[Document]]]) -> list[SafeString]:
    """For the committee's preview: each row of the standings with some of her scores."""
    score_cell = cache(lambda *score: _tag("td", *_score(*score), kind="number"))
    line = '<tr><td class="number place">{}</td><th scope="row">{}{}</th><td class="number"><b>{}</b></td>{}</tr>'
    return [
        _filled(
            line,
            row["rank"],
            row["name"],
            "" if row["sail_number"] == row["name"] else _filled(' <span class="aside">{}</span>', row["sail_number"]),
            _number(row["net"]),
            _joined(score_cell(each["points"], each["code"], each["discarded"]) for each in scores),
        )
        for row, scores in rows
    ]


def _race_columns(fleet: Document, race: Document, *, is_linked: bool) -> dict[str, tuple[str, list[str]]]:
    """Each with its heading and its cells, in the order of the sum."""
    rows = race["rows"]

    def rating(row: Document) -> str:
        number = row.get("certificate") if is_linked else None
        shown = rating_shown(fleet, row)
        return shown and _link(reverse("certificates:certificate", args=[number]) if number else "", shown)

    def figure(key: str) -> Callable[[Document], str]:
        return lambda row: _number(row.get(key))

    columns: dict[str, tuple[str, Callable[[Document], str]]] = {
        "finish": (_("Finish"), lambda row: row.get("finish") or ""),
        "laps": (_("Laps"), figure("laps")),
        "elapsed": (_("Elapsed"), figure("elapsed")),
        "penalised": (_("With penalty"), figure("penalised")),
        "rating": (_("Rating"), rating),
        "allowance": (_("Seconds off"), figure("allowance")),
        "corrected": (_("Corrected"), figure("corrected")),
        "gap": (_("Gap"), lambda row: f"+{_number(row['gap'])}" if row.get("gap") and row["place"] != 1 else ""),
        "needed": (_("To win"), figure("needed")),
        "next_rating": (_("Next number"), figure("next_rating")),
    }
    if race.get("by_order"):  # In a pursuit race the time since the first signal says nothing about her.
        del columns["elapsed" if race.get("pursuit") else "rating"]
    if all(row["corrected"] == row["elapsed"] and not row.get("rating") for row in rows if row.get("corrected")):
        del columns["corrected"]
    filled = {key: (heading, list(map(cell, rows))) for key, (heading, cell) in columns.items()}
    return {key: column for key, column in filled.items() if any(column[1])}


def race_table(fleet: Document, race: Document, links: Links | None, on_paper: Iterable[str] | None = None) -> Table:
    """`on_paper` names the columns that there is room for. A phone has one, with the sum small underneath."""
    columns = _race_columns(fleet, race, is_linked=on_paper is None)
    main = next((key for key in ("corrected", "elapsed", "finish", "laps") if key in columns), None)
    if on_paper is not None:
        columns = {key: column for key, column in columns.items() if key in {main, *on_paper}}
    kinds = {key: "number" if key == main or on_paper is not None else _WIDE for key in columns}
    beneath = [key for key in columns if kinds[key] == _WIDE and key not in ("finish", "gap", "needed")]
    rows, notes = [], []
    for at, row in enumerate(race["rows"]):
        cells = {key: shown[at] for key, (_heading, shown) in columns.items()}
        small = _joined(
            _small(_joined([columns[key][0], cells[key]], " "), "narrow-only") for key in beneath if cells[key]
        )
        decided = reasons(row, is_linked=on_paper is None)
        if decided and on_paper is not None:
            notes.append(_note(row, decided))
        code = " ".join([row["code"], *row.get("more_penalties", ())]) if row["code"] else ""
        about = _about(fleet, row, filter(None, [row.get("basis")]))
        line = [
            _boat_cell(
                row,
                links,
                about,
                _small(_joined(decided, " "), "reason") if on_paper is None else "",
                "" if main else small,
            ),
            *(
                _tag("td", _joined([_tag("b", cell), small]) if key == main else cell, kind=kinds[key])
                for key, cell in cells.items()
            ),
            _tag("td", _number(row["points"]), _small(code and _tag("b", code)), kind="number"),
        ]
        rows.append(_row(row, row["place"], *line))
    head = [_tag("th", heading, kind=f"{kinds[key]} of-{key}") for key, (heading, _cells) in columns.items()]
    return Table(_joined([_first_headings(), *head, _tag("th", _("Points"), kind="number net")]), rows, notes)
