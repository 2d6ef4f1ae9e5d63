"""Hands a regatta's finishes to the engine, once for each scoring."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial

from django.db.models import Prefetch
from django.utils import timezone

from ratings.rules.core.numbers import round_half_up, trimmed
from regattas.formats.clock import format_moment
from regattas.models import Entry, Finish, Fleet, Regatta, Start, WholeRegatta, parse_discards
from regattas.results.document import Document, duration, fleet_document, rating_text
from regattas.results.moving_numbers import MovingNumbers, number_text
from regattas.results.outcomes import RaceReader
from regattas.results.scoring import Problem, Scoring, sailed_the_course
from regattas.scoring.fleet import Facts, FleetSeries, SailedRace
from regattas.scoring.handicaps import HANDICAPS, ON_DISTANCE, PHRF, PROGRESSIVE, SCRATCH
from regattas.scoring.series import discard_count

__all__ = [
    "Calculation",
    "Document",
    "calculate_results",
    "problems_in",
    "races_of",
    "results_of",
    "scored_starts",
    "series_of",
]
Rerate = Callable[[Finish], Decimal | None]
_A_DAY = timedelta(days=1)


def calculate_results(regatta: Regatta, rerate: Rerate | None = None) -> Document:
    """`rerate` gives each finish another rating than the stored one, to see what that would have done."""
    whole = WholeRegatta.load(regatta)
    if rerate:
        for finish in whole.finishes:
            finish.rating = rerate(finish)
    return results_of(whole)


class Calculation:
    """Each scoring read once, for whoever needs the results as well as what is wrong with them."""

    def __init__(self, whole: WholeRegatta) -> None:
        self.whole = whole
        self.scorings = [Scoring(whole, fleet) for fleet in whole.fleets]
        self.series = [series_of(scoring) for scoring in self.scorings]
        self.problems = [problem for scoring in self.scorings for problem in scoring.problems]

    @cached_property
    def results(self) -> Document:
        regatta, fleets = self.whole.regatta, [fleet_document(fleet) for fleet in self.series if fleet.races]
        return {"name": regatta.name, "rounded": regatta.rounds_to_the_second, "fleets": fleets}


def results_of(whole: WholeRegatta) -> Document:
    return Calculation(whole).results


def problems_in(whole: WholeRegatta) -> list[Problem]:
    return Calculation(whole).problems


def scored_starts(fleet: Fleet) -> list[Start]:
    """A race is scored once a boat has sailed the course, unless it was abandoned (RRS 90.3 a)."""
    finishes = Finish.objects.select_related("certificate").defer("certificate__working", "certificate__appendix")
    starts = fleet.starts.filter(is_abandoned=False, is_under_way=False).select_related("race")
    codes = fleet.scoring_system().codes
    return [
        start
        for start in starts.prefetch_related(Prefetch("finishes", finishes))
        if any(start.counts_without_finisher or sailed_the_course(finish, codes) for finish in start.finishes.all())
    ]


def races_of(members: Sequence[Entry]) -> dict[int, list[Start]]:
    """By number: the races that all these boats' fleets have sailed."""
    sources = list(Fleet.objects.filter(pk__in={entry.fleet_id for entry in members}))
    races = defaultdict(list)
    for source in sources:
        for start in scored_starts(source):
            races[start.race.number].append(start)
    return {number: starts for number, starts in sorted(races.items()) if len(starts) == len(sources)}


def series_of(scoring: Scoring) -> FleetSeries:
    """Adds to the scoring's `problems` what it meets on the way."""
    fleet, regatta, heats = scoring.fleet, scoring.regatta, scoring.heats()
    is_moving = fleet.rule in PROGRESSIVE and not fleet.is_level
    last = max((heat.race.number for heat in heats if heat.race.number in scoring.numbers), default=0)
    is_carried = is_moving and fleet.carries_numbers
    heats = [heat for heat in heats if heat.race.number in scoring.numbers or (is_carried and heat.race.number < last)]
    moving = MovingNumbers(scoring, heats) if is_moving else None
    races, sailed = [], defaultdict(list)
    for heat in heats:
        reader = RaceReader(scoring, heat)
        ratings = moving.ratings(heat) if moving else {finish.id: scoring.rating(finish) for finish in heat.finishes}
        moves = moving.move(reader) if moving else {}
        if reader.is_wanted:
            races.append(_race(reader, ratings, moves))
            for finish in heat.finishes:
                sailed[finish.entry_id].append(finish)
    boats = {pk: _boat(scoring, entry, sailed[pk]) for pk, entry in scoring.entries.items()}
    for pk, number in moving.numbers.items() if moving else ():
        boats[pk]["next_rating"] = number_text(number)
    return FleetSeries(
        {
            "id": fleet.pk,
            "name": fleet.name,
            "rule": fleet.rule,
            "combined": fleet.is_combined,
            "level": fleet.is_level,
            "phrf": [fleet.phrf_a, fleet.phrf_b] if fleet.rule == PHRF else None,
            "left_out": scoring.races_left_out(),
        },
        boats,
        races,
        partial(discard_count, parse_discards(regatta.discards if fleet.discards is None else fleet.discards)),
        scoring.system,
        regatta.rounds_to_the_second and not fleet.is_unrounded,
        {
            pk: Fraction(row.points_added)
            for pk, row in scoring.scored_entries.items()
            if row.points_added and pk in boats
        },
    )


def _race(reader: RaceReader, ratings: Mapping[int, Decimal | None], moves: Mapping[int, Facts]) -> SailedRace:
    heat, fleet = reader.heat, reader.scoring.fleet
    clocks, as_sailed = {start.id: _clock_of(start) for start in heat.starts}, {}
    for finish in heat.finishes:
        as_sailed[finish.entry_id] = hers = _as_sailed(reader, finish, ratings[finish.id])
        hers["finish"] = clocks[finish.start_id](finish.at) if finish.at else None
    for boat, move in moves.items():
        as_sailed[boat] = as_sailed.get(boat, {}) | move
    first = min(heat.starts, key=lambda start: start.at)
    finishers = reader.finishers_ratings(ratings) if fleet.rule == "pzz2009" and not fleet.is_level else ()
    signals = {f"{timezone.localtime(start.at):%H:%M:%S}" for start in heat.starts if start.has_signal}
    facts = {
        "number": heat.race.number,
        "title": heat.race.name,
        "day": first.day.isoformat() if first.has_day else None,
        "start": ", ".join(sorted(signals)) or None,
        "band": first.band,
        "current": str(first.current) if first.current else None,
        "vs": str(round_half_up(sum(finishers, Decimal(0)) / len(finishers), 4)) if finishers else None,
        "distance": f"{first.distance.normalize():f}" if first.distance and fleet.rule in ON_DISTANCE else None,
        "laps": reader.most_laps or None,
        "by_order": heat.is_by_order,
        "pursuit": bool(first.pursuit_minutes),
        "weight": None if heat.race.weight == 1 else trimmed(float(heat.race.weight)),
        "discardable": heat.race.is_discardable,
    }
    return SailedRace(facts, reader.outcomes(ratings), as_sailed, Fraction(heat.race.weight), heat.race.is_discardable)


def _clock_of(start: Start) -> Callable[[datetime], str]:
    """`format_moment` for its finishes. On a day when the clocks stay as they are, that is the time since midnight."""
    zone = timezone.get_current_timezone()
    day = timezone.localdate(start.at, zone)
    midnight = datetime.combine(day, time.min, zone)
    is_plain_day = midnight.utcoffset() == (midnight + 2 * _A_DAY).utcoffset() == (midnight - _A_DAY).utcoffset()
    begins = midnight.astimezone(UTC)

    def shown(moment: datetime) -> str:
        since = moment - begins
        return (
            duration(since.seconds).zfill(8) if is_plain_day and since.days == 0 else format_moment(moment, day, zone)
        )

    return shown


def _each_once(names: Iterable[str]) -> str:
    return " / ".join(dict.fromkeys(filter(None, names)))


def _boat(scoring: Scoring, entry: Entry, finishes: Sequence[Finish]) -> Facts:
    scored = scoring.scored_entries.get(entry.pk)
    helms = _each_once(finish.helm or entry.helm for finish in finishes) or entry.helm
    return {
        "id": entry.pk,
        "boat": entry.boat_id,
        "name": entry.name,
        "sail_number": entry.sail_number,
        "sailed_as": entry.sailed_as,
        "helm": helms,
        "crew": _each_once(finish.crew or entry.crew for finish in finishes) or entry.crew,
        "class": entry.rating_class,
        "rating_symbol": entry.rating_symbol if scoring.fleet.rule == entry.fleet.rule else "",
        "points_added": trimmed(float(scored.points_added)) if scored and scored.points_added else None,
        "added_because": scored.reason if scored and scored.points_added else "",
    }


def _as_sailed(reader: RaceReader, finish: Finish, rating: Decimal | None) -> Facts:
    entry, rule, ruling = finish.entry, reader.scoring.fleet.rule, reader.ruled[finish.id].ruling
    is_home_rating = rule != SCRATCH and reader.scoring.has_home_rating(finish)
    certificate = finish.certificate if is_home_rating and finish.certificate_id else None
    symbol = (
        finish.rating_symbol.replace(f"TVF{finish.start.band}", "TVF") if finish.rating_symbol else entry.rating_symbol
    )
    sailed_as = finish.sailed_as or entry.sailed_as
    facts = {
        "rating": None if rating is None or rule == SCRATCH else rating_text(rating),
        "rating_symbol": symbol if is_home_rating else "",
        "certificate": certificate.number if certificate else None,
        "basis": finish.basis if is_home_rating and rule not in HANDICAPS else "",
        "ruling": ruling.to_json() if ruling else None,
        "laps": finish.laps,
        "helm": finish.helm or entry.helm,
        "crew": finish.crew or entry.crew,
        "sailed_as": "" if sailed_as == entry.sail_number else sailed_as,
        "reason": finish.reason,
        "reason_url": finish.reason_url,
    }
    return {"own_number": str(certificate)} | facts if certificate and certificate.is_recorded else facts
