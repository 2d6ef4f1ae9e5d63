"""Scores a regatta into a document of plain text and numbers.

A publication stores this document and its page shows it without calculating. So keys may be added, but a page must go
on showing a document that lacks them, and no key may change its meaning.
"""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils import timezone

from ratings.rules import RULES
from ratings.rules.numbers import trimmed
from regattas.formats.clock import format_moment
from regattas.models import Entry, Finish, Fleet, Regatta, Start, parse_discards
from regattas.scoring.race import Outcome, RaceScore, score_race
from regattas.scoring.series import Standing, discard_count, score_series

Document = dict[str, Any]


def calculate_results(regatta: Regatta) -> Document:
    fleets = [document for fleet in regatta.fleets.all() if (document := _fleet(regatta, fleet))]
    return {"name": regatta.name, "rounded": regatta.rounds_to_the_second, "fleets": fleets}


def scored_starts(fleet: Fleet) -> list[Start]:
    """A race is scored once a boat has finished it, unless it was abandoned (RRS 90.3 a)."""
    starts = fleet.starts.filter(is_abandoned=False).select_related("race").prefetch_related("finishes")
    return [start for start in starts if any(finish.at for finish in start.finishes.all())]


def _fleet(regatta: Regatta, fleet: Fleet) -> Document | None:
    starts = scored_starts(fleet)
    if not starts:
        return None
    entries = {entry.pk: entry for entry in fleet.entries.all()}
    numbers = dict(Finish.objects.filter(start__fleet=fleet).values_list("pk", "certificate__number"))
    races, documents = [], []
    for start in starts:
        finishes = {finish.entry_id: finish for finish in start.finishes.all()}
        outcomes = {entry_id: _outcome(fleet, finish) for entry_id, finish in finishes.items()}
        scores = score_race(entries, outcomes, to_the_second=regatta.rounds_to_the_second)
        races.append(scores)
        best = min((score.corrected for score in scores.values() if score.corrected is not None), default=None)
        rows = []
        for entry_id in sorted(scores, key=lambda entry_id: (scores[entry_id].points, entry_id)):
            row = _boat(entries[entry_id]) | _score(scores[entry_id]) | _times(scores[entry_id], best, regatta)
            if finish := finishes.get(entry_id):
                row |= _as_sailed(finish, outcomes[entry_id]) | {"certificate": numbers[finish.pk]}
            rows.append(row)
        started = f"{timezone.localtime(start.at):%H:%M:%S}"
        documents.append({"number": start.race.number, "day": start.day.isoformat(), "start": started, "rows": rows})
    discards = discard_count(parse_discards(regatta.discards), len(races))
    return {
        "name": fleet.name,
        "rule": fleet.rule,
        "discards": discards,
        "races": documents,
        "standings": [_standing(item, entries[item.entry]) for item in score_series(entries, races, discards)],
    }


def _outcome(fleet: Fleet, finish: Finish) -> Outcome:
    return Outcome(
        elapsed=int((finish.at - finish.start.at).total_seconds()) if finish.at else None,
        factor=RULES[fleet.rule].time_factor(finish.rating) if finish.rating else None,
        code=finish.code or None,
    )


def _boat(entry: Entry) -> Document:
    return {
        "boat": entry.boat_id,
        "name": entry.boat_name,
        "sail_number": entry.sail_number,
        "helm": entry.helm,
        "rating_symbol": entry.rating_symbol,
    }


def _score(score: RaceScore) -> Document:
    return {"place": score.place, "points": trimmed(float(score.points)), "code": score.code}


def _as_sailed(finish: Finish, outcome: Outcome) -> Document:
    return {
        "finish": format_moment(finish.at, finish.start.day) if finish.at else None,
        "elapsed": None if outcome.elapsed is None else _duration(Fraction(outcome.elapsed), 0),
        "rating": None if finish.rating is None else str(finish.rating),
    }


def _times(score: RaceScore, best: Fraction | None, regatta: Regatta) -> Document:
    if score.corrected is None or best is None:
        return {}
    # Whole seconds times a four-decimal factor are exact in four decimals, so no two places look tied that are not.
    decimals = 0 if regatta.rounds_to_the_second else 4
    return {"corrected": _duration(score.corrected, decimals), "gap": _duration(score.corrected - best, decimals)}


def _duration(seconds: Fraction, decimals: int) -> str:
    minutes, rest = divmod(round(Decimal(seconds.numerator) / seconds.denominator, decimals), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{'0' if rest < 10 else ''}{rest:f}"


def _standing(standing: Standing, entry: Entry) -> Document:
    return _boat(entry) | {
        "rank": standing.rank,
        "tie_rule": standing.tie_rule,
        "total": trimmed(float(standing.total)),
        "net": trimmed(float(standing.net)),
        "scores": [
            _score(score) | {"discarded": index in standing.discarded} for index, score in enumerate(standing.scores)
        ],
    }
