"""Results as a document of plain text and numbers.

A publication stores this document and its pages show it without calculating. So keys may be added, but a page must go
on showing a document that lacks them, and no key may change its meaning.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import Any

from ratings.rules.core.numbers import trimmed
from regattas.scoring.codes import CODES
from regattas.scoring.fleet import FleetSeries, SailedRace
from regattas.scoring.race import Outcome, RaceScore, elapsed_to_win
from regattas.scoring.series import Standing

Document = dict[str, Any]
_TWO_DIGITS = [f"{number:02}" for number in range(60)]  # Looking them up is quicker than formatting them.


def duration(seconds: Fraction | int, decimals: int = 0) -> str:
    numerator, denominator = seconds.as_integer_ratio()
    if numerator < 0:  # Time on distance can take off more than she sailed.
        return f"-{duration(-seconds, decimals)}"
    if decimals:
        whole, part = divmod((2 * numerator * 10**decimals + denominator) // (2 * denominator), 10**decimals)
        return f"{duration(whole)}.{part:0{decimals}}"
    whole = (2 * numerator + denominator) // (2 * denominator)
    return f"{whole // 3600}:{_TWO_DIGITS[whole // 60 % 60]}:{_TWO_DIGITS[whole % 60]}"


def rating_text(rating: Decimal) -> str:
    """A factor shows its four decimals, and a number such as a PY no trailing zeros."""
    return f"{rating:.4f}" if 0 < rating < 2 else f"{rating.normalize():f}"


def seconds_in(shown: str) -> Fraction:
    """The inverse of `duration`."""
    hours, minutes, seconds = map(Fraction, shown.removeprefix("-").split(":"))
    return (hours * 3600 + minutes * 60 + seconds) * (-1 if shown.startswith("-") else 1)


def fleet_document(fleet: FleetSeries) -> Document:
    """Parts that are the same are one object, which spares a season ten thousand of them. So change none in place."""
    standings, ranks = fleet.standings(), fleet.ranks_after_each_race()
    shown = _Shown(chain.from_iterable(standing.scores for standing in standings))
    used = {score["code"] for score in shown.in_race.values()}
    used |= {name for race in fleet.races for outcome in race.outcomes.values() for name in outcome.more_penalties}
    by_entry = sorted(standings, key=lambda standing: standing.entry)
    entries, by_race = [each.entry for each in by_entry], zip(*(each.scores for each in by_entry), strict=True)
    return fleet.facts | {
        "discards": fleet.discards_after(len(fleet.races)),
        "rounded": fleet.to_the_second,
        "codes": {name: code.meaning.to_json() for name, code in fleet.system.codes.items() if name in used},
        "races": [
            race.facts | {"rows": _rows(fleet, race, dict(zip(entries, next(by_race, ()), strict=True)), shown)}
            for race in fleet.races
        ],
        "standings": [
            {**fleet.boats[each.entry], **_standing(each, shown), "ranks": ranks[each.entry]} for each in standings
        ],
    }


@lru_cache(maxsize=4096)
def _trimmed(ratio: tuple[int, int], decimals: int = 4) -> str:
    return trimmed(ratio[0] / ratio[1], decimals)


class _Shown:
    """By the identity of each score. Most boats share their race's one DNC, and all thirds read the same."""

    def __init__(self, scores: Iterable[RaceScore]) -> None:
        self.in_race: dict[int, Document] = {}
        self.in_standings: dict[int, Document] = {}
        self.no_penalties: list[str] = []
        alike: dict[object, tuple[Document, Document]] = {}
        for key, score in {id(score): score for score in scores}.items():
            kind = score.place, score.code, id(score.points), id(score.why)
            if kind not in alike:
                facts = {"place": score.place, "points": _trimmed(score.points.as_integer_ratio()), "code": score.code}
                alike[kind] = facts | {"why": [text.to_json() for text in score.why]}, facts | {"discarded": False}
            self.in_race[key], self.in_standings[key] = alike[kind]


def _standing(standing: Standing, shown: _Shown) -> Document:
    scores = [shown.in_standings[id(score)] for score in standing.scores]
    for index in standing.discarded:
        scores[index] = scores[index] | {"discarded": True}
    return {
        "rank": standing.rank,
        "tie_rule": standing.tie_rule,
        "total": trimmed(float(standing.total)),
        "net": trimmed(float(standing.net)),
        "scores": scores,
    }


def _rows(fleet: FleetSeries, race: SailedRace, scores: Mapping[int, RaceScore], shown: _Shown) -> list[Document]:
    """By place, then by points, and then in the order of `scores`."""
    best = next((score.corrected for score in scores.values() if score.place == 1), None)
    order = {entry: (score.place is None, score.place, score.points) for entry, score in scores.items()}
    rows = []
    for entry in sorted(order, key=order.__getitem__):
        score, row = scores[entry], fleet.boats[entry].copy()
        row |= shown.in_race[id(score)]
        if entry in race.as_sailed:
            row |= race.as_sailed[entry]
        if outcome := race.outcomes.get(entry):
            row["elapsed"] = None if outcome.elapsed is None else duration(outcome.elapsed)
            row["more_penalties"] = list(outcome.more_penalties) or shown.no_penalties
            if best is not None:
                row |= _times(fleet, outcome, score, best)
        rows.append(row)
    return rows


def _times(fleet: FleetSeries, outcome: Outcome, score: RaceScore, best: Fraction) -> Document:
    factor, corrected, codes = outcome.factor, score.corrected, fleet.system.codes
    if not factor or corrected is None:
        return {}
    # Whole seconds times a four-decimal factor are exact in four decimals, so no two places look tied that are not.
    decimals = 0 if fleet.to_the_second else 4
    gap = corrected.numerator - best.numerator if fleet.to_the_second else corrected - best
    needed = None if score.place == 1 else elapsed_to_win(outcome, best, codes, to_the_second=fleet.to_the_second)
    penalised = outcome.penalised_time(codes) if outcome.code else outcome.elapsed
    return {
        "factor": _trimmed(factor.as_integer_ratio(), 6),
        "allowance": None if outcome.allowance is None else trimmed(float(outcome.allowance)),
        "penalised": None if penalised == outcome.elapsed else duration(penalised or 0, decimals),
        "corrected": duration(corrected, decimals),
        "gap": duration(gap, decimals),
        "needed": None if needed is None else duration(needed),
    }


def readable(results: Document) -> Document:
    """Fills in, in place, the keys that pages rely on and that an older document lacks."""
    for position, fleet in enumerate(results["fleets"], 1):
        fleet.setdefault("id", position)
        fleet.setdefault("rounded", results["rounded"])
        if "codes" not in fleet:
            fleet["codes"] = _standard_codes(fleet)
        for rows in (fleet["standings"], *(race["rows"] for race in fleet["races"])):
            for row in rows:
                row.setdefault("id", row["boat"])
    return results


def _standard_codes(fleet: Document) -> Document:
    used = dict.fromkeys(row["code"] for race in fleet["races"] for row in race["rows"])
    return {name: CODES[name].meaning.to_json() for name in used if name in CODES}


def overview_of(results: Document) -> Document:
    """All but the races' rows, which are nine tenths of a season's document and which the standings do not need."""
    overview = results | {"fleets": []}
    for position, fleet in enumerate(results["fleets"], 1):
        bases = bases_by_boat(fleet)
        standings = [{"id": row["boat"]} | row for row in fleet["standings"]]
        overview["fleets"].append(
            {"id": position, "rounded": results["rounded"]}
            | fleet
            | {
                "codes": fleet["codes"] if "codes" in fleet else _standard_codes(fleet),
                "races": [race | {"rows": []} for race in fleet["races"]],
                "standings": [row | {"bases": bases.get(row["id"], [])} for row in standings],
            }
        )
    return overview


def bases_by_boat(fleet: Document) -> dict[int, list[str]]:
    """The unusual grounds on which each boat raced, in any race."""
    found: dict[int, set[str]] = {}
    for race in fleet["races"]:
        for row in race["rows"]:
            if row.get("basis"):
                found.setdefault(row.get("id", row["boat"]), set()).add(row["basis"])
    return {boat: sorted(bases) for boat, bases in found.items()}


def is_same(stored: object, fresh: object) -> bool:
    """Whether a fresh document says all that the stored one does. Keys that were added since do not count."""
    if isinstance(stored, dict) and isinstance(fresh, dict):
        # Python's own comparison is far quicker, but one that fails at the end of a season would be done at each level.
        if "fleets" not in stored and "races" not in stored and stored == fresh:
            return True
        return all(is_same(value, fresh.get(key)) for key, value in stored.items())
    if isinstance(stored, list) and isinstance(fresh, list):
        return len(stored) == len(fresh) and all(map(is_same, stored, fresh))
    return stored == fresh
