"""What a committee should look at before it publishes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ratings.display import translated, with_decimal_mark
from regattas.entering.eligibility import check_mix
from regattas.formats.clock import format_moment
from regattas.formats.sailwave.uploaded import warning_about_upload
from regattas.models import Admission, Entry, Finish, Fleet, Regatta, Sighting, Start, Statement, WholeRegatta
from regattas.results.afloat import before_the_start, signed_on_yet_dnc
from regattas.results.calculating import Calculation
from regattas.results.document import duration
from regattas.results.loose_ends import loose_ends
from regattas.results.scoring import MendedOn, Problem, window_closes
from regattas.scoring.codes import PENALTIES, Code
from regattas.scoring.handicaps import PROGRESSIVE, SCRATCH
from registry.certificates.recorded import racing_ratings
from registry.certificates.validity import certificate_on, validity_on

# Ours. A wrong hour in a race of up to two hours falls outside these; a slow boat does not.
_FASTEST, _SLOWEST = Fraction(2, 3), Fraction(29, 20)
_SHORTEST_RACE, _LONGEST_DAY_RACE, _FEWEST_OTHERS = 180, 12 * 3600, 2
_MARGIN = 1e-6
_Time = TypeVar("_Time", float, Fraction)


@dataclass(frozen=True)
class Doubt:
    text: str
    url: str
    times_of: Start | None = field(default=None, compare=False)  # If it is about a time that looks wrong.


def as_recorded(finish: Finish) -> str:
    time = format_moment(finish.at, finish.start.day) if finish.at else ""
    elapsed = _("%(time)s elapsed") % {"time": duration(Fraction(finish.seconds))} if finish.seconds else ""
    place = _("place %(place)s") % {"place": finish.place} if finish.place else ""
    laps = ngettext("(%(laps)s lap)", "(%(laps)s laps)", finish.laps) % {"laps": finish.laps} if finish.laps else ""
    number = "" if finish.number is None else with_decimal_mark(f"{finish.number.normalize():f}")
    return " ".join(filter(None, [time, elapsed, place, laps, finish.code, finish.more_penalties, number]))


def _corrected(finish: Finish, elapsed: int) -> tuple[int, int] | None:
    """As a ratio. For one lap, where laps are counted."""
    start = finish.start
    if finish.rating is None:
        return None
    if start.pursuit_minutes:
        return elapsed, 1
    times, per = start.fleet.factor(finish.rating).as_integer_ratio()
    return (elapsed * times, per * (finish.laps or 1)) if times else None


def _middle(ascending: Sequence[_Time]) -> _Time | None:
    count = len(ascending)
    return (ascending[count // 2] + ascending[(count - 1) // 2]) / 2 if count > _FEWEST_OTHERS else None


def _are_close(ratios: Iterable[tuple[int, int]]) -> bool:
    """Most races need no more than this look in floats. Near a limit it leaves the answer to the fractions."""
    times = sorted(seconds / per for seconds, per in ratios)
    usual = _middle(times)
    return usual is not None and usual * (_FASTEST + _MARGIN) < times[0] and times[-1] < usual * (_SLOWEST - _MARGIN)


def implausible_times(
    of_start: Sequence[Finish], codes: Mapping[str, Code] | None = None, *, minds_window: bool = True
) -> dict[Entry, str]:
    """The boats whose time is in doubt or lacks its laps, and why. `codes` are their fleet's, if those are at hand.

    Without `minds_window`, a slow time is in doubt even if the finishing window will make it a TLE.
    """
    doubts, most = _odd_times(of_start, codes, minds_window=minds_window), _most_laps(of_start)
    for finish in of_start if most else ():
        if finish.elapsed and not finish.laps and _keeps_place(finish, codes):
            doubts[finish.entry] = _("She has no laps, where others have up to %(laps)s.") % {"laps": most}
    return doubts


def _most_laps(of_start: Sequence[Finish]) -> int:
    return max((finish.laps for finish in of_start if finish.laps and finish.has_finish), default=0)


def _keeps_place(finish: Finish, codes: Mapping[str, Code] | None) -> bool:
    return not finish.code or (codes or finish.start.fleet.scoring_system().codes)[finish.code].keeps_place


def _is_after_window(finish: Finish, of_start: Sequence[Finish], codes: Mapping[str, Code] | None) -> bool:
    if finish.code:
        return False
    closes = window_closes(finish.start, of_start, codes or finish.start.fleet.scoring_system().codes)
    return closes is not None and (finish.elapsed or 0) > closes


def _odd_times(
    of_start: Sequence[Finish], codes: Mapping[str, Code] | None, *, minds_window: bool = True
) -> dict[Entry, str]:
    has_laps = _most_laps(of_start) > 0
    timed = [
        (finish, elapsed, ratio)
        for finish in of_start
        if (finish.laps or not has_laps) and (elapsed := finish.elapsed) and (ratio := _corrected(finish, elapsed))
    ]
    ratios = [ratio for _finish, _elapsed, ratio in timed]
    if _are_close(ratios) and min(elapsed for _finish, elapsed, _ratio in timed) >= _SHORTEST_RACE:
        return {}
    times = [Fraction(*ratio) for ratio in ratios]
    # Floats sort many times faster. Where two are equal, the fractions decide.
    usual = _middle([time for _rough, time in sorted((float(time), time) for time in times)])
    doubts = {}
    for (finish, elapsed, _ratio), time in zip(timed, times, strict=True):
        if doubt := _doubt(elapsed, time, usual):
            # A time that is too fast matters even without a place: it can open the finishing window.
            is_slow = time > usual if usual else elapsed > _LONGEST_DAY_RACE
            is_out = is_slow and (
                not _keeps_place(finish, codes) or (minds_window and _is_after_window(finish, of_start, codes))
            )
            if not is_out:
                doubts[finish.entry] = doubt
    return doubts


def _doubt(elapsed: int, corrected: Fraction, usual: Fraction | None) -> str | None:
    facts = {"elapsed": duration(Fraction(elapsed))}
    if usual and not _FASTEST <= corrected / usual <= _SLOWEST:
        facts["usual"] = duration(usual * elapsed / corrected)
        return _("She took %(elapsed)s, where the others' times suggest about %(usual)s.") % facts
    if usual is None and elapsed > _LONGEST_DAY_RACE:
        return _("She took %(elapsed)s. Is the day right?") % facts
    return _("She took only %(elapsed)s.") % facts if elapsed < _SHORTEST_RACE else None


def open_sightings(regatta: Regatta, number: int | None = None) -> list[Sighting]:
    """Times from phones that are not a boat's finish: unnamed, refused, or in disagreement with it."""
    sightings = regatta.sightings.filter(is_undone=False).select_related("entry__fleet").order_by("at", "pk")
    if not sightings.exists():  # Building the whole query takes longer than asking this.
        return []
    sightings = sightings.exclude(pk__in=before_the_start(regatta.sightings.all()))
    agreed = Finish.objects.filter(entry=OuterRef("entry"), at=OuterRef("at"))
    sightings = sightings.exclude(Exists(agreed.filter(start__race__number=OuterRef("race_number"))))
    if number is not None:
        sightings = sightings.filter(race_number=number)
    return list(sightings)


def _told(problem: Problem) -> Doubt:
    return Doubt(f"{problem.fleet}: {translated(problem.text)}", _page_that_mends(problem))


def _page_that_mends(problem: Problem) -> str:
    about = problem.about
    if problem.mended_on is MendedOn.BOATS_OF_THE_SCORING:
        return reverse("regattas:scoring_boats", args=[problem.fleet.pk])
    if problem.mended_on is MendedOn.CODES:
        return reverse("regattas:code_new", args=[problem.fleet.regatta_id])
    if not isinstance(about, Finish):
        return about.get_absolute_url()
    if problem.mended_on is MendedOn.HER_ENTRY:
        return about.entry.get_absolute_url()
    return reverse("regattas:result_edit", args=[about.entry_id, about.start.race.number])


def doubts_about(regatta: Regatta) -> Iterator[Doubt]:
    return doubts_in(Calculation(WholeRegatta.load(regatta)))


def doubts_in(calculation: Calculation) -> Iterator[Doubt]:
    whole, regatta = calculation.whole, calculation.whole.regatta
    yield from _uploaded_season(regatta)
    yield from map(_told, calculation.problems)
    finishes = whole.finishes_by_start()
    codes = {scoring.fleet.pk: scoring.system.codes for scoring in calculation.scorings}
    for start in whole.starts:  # Laps that are missing are among the problems.
        yield from _about(start, {} if start.is_abandoned else _odd_times(finishes[start.pk], codes[start.fleet_id]))
    for start, entry in signed_on_yet_dnc(whole):
        text = _("%(start)s: %(boat)s signed on and has no result, so she is scored DNC.")
        yield Doubt(text % {"start": start, "boat": entry}, start.get_absolute_url())
    if any(finish.certificate_id for finish in whole.finishes):
        yield from _overtaken_ratings(regatta)
    if any(fleet.is_combined for fleet in whole.fleets):
        yield from _unknown_lengths(regatta)
    yield from _unsettled(regatta)


def doubts_about_times(start: Start, finishes: Sequence[Finish]) -> Iterator[Doubt]:
    return _about(start, implausible_times(finishes))


def _about(start: Start, doubts: Mapping[Entry, str]) -> Iterator[Doubt]:
    for entry, doubt in doubts.items():
        yield Doubt(f"{start}, {entry}: {doubt}", start.get_absolute_url(), start)


def unrated_finishers(regatta: Regatta) -> list[Entry]:
    """The usual obstacle to publishing, found without scoring. A moving number can come from an earlier race."""
    if not loose_ends(regatta).unrated_boats:
        return []
    closed = {"start__is_under_way": False, "start__is_abandoned": False, "start__pursuit_minutes": None}
    finishes = Finish.objects.filter(entry=OuterRef("pk"), rating=None, code="", place=None, **closed)
    entries = regatta.entries.filter(rating=None, admission=Admission.TYPED, fleet__races="", scored_in=None)
    return list(entries.exclude(fleet__rule__in=[SCRATCH, *PROGRESSIVE]).filter(Exists(finishes)))


def _uploaded_season(regatta: Regatta) -> Iterator[Doubt]:
    """Only results that came from a file, or from an earlier release, lack a fingerprint and need looking into."""
    is_own = regatta.publications.values_list("fingerprint", flat=True).first() != ""
    if not is_own and (warning := warning_about_upload(regatta)):
        yield Doubt(warning, reverse("regattas:sailwave", args=[regatta.pk]))


def doubts_without_scoring(regatta: Regatta, fleets: Iterable[Fleet]) -> list[Doubt]:
    """Those that a few queries find, however long the season is. `fleets` are those that boats are entered in."""
    has_papers = any(fleet.is_on_certificates for fleet in fleets)
    about_papers = [*_overtaken_ratings(regatta), *_unknown_lengths(regatta)] if has_papers else []
    return [*_uploaded_season(regatta), *about_papers, *_unsettled(regatta)]


def _overtaken_ratings(regatta: Regatta) -> Iterator[Doubt]:
    """A paper can be recorded, or its record corrected, after a race on a day that it speaks for."""
    finishes = Finish.objects.filter(
        entry__regatta=regatta, start__is_abandoned=False, certificate__successor__own_number__gt=""
    )
    told = set()
    for finish in finishes.select_related("certificate", "entry", "start__race").order_by("start__race__number", "pk"):
        used, symbol, day = finish.certificate, finish.rating_symbol, finish.start.day
        if used is None or finish.entry in told:
            continue
        paper = certificate_on(used.boat, used.rule, day)
        if paper is None or paper == used or not paper.is_recorded:
            continue
        then, now = used.ratings.get(symbol), racing_ratings(paper).get(symbol)
        if not validity_on(paper, day).is_in_force:
            now = None
        if now != then:
            told.add(finish.entry)
            text = _(
                "%(boat)s sailed race %(race)s on %(then)s, but meetbrief %(number)s, as recorded since, gives "
                "%(now)s for that day. To score her on it, open her entry and apply it from race %(race)s."
            )
            facts = {"boat": finish.entry, "race": finish.start.race.number, "number": paper}
            ratings = {"then": with_decimal_mark(then), "now": with_decimal_mark(now) if now else _("no such rating")}
            yield Doubt(text % (facts | ratings), finish.entry.get_absolute_url())


def _unknown_lengths(regatta: Regatta) -> Iterator[Doubt]:
    """A recorded paper has no length, and the register need not have one either."""
    for fleet in regatta.fleets.filter(is_combined=True):
        entries = Entry.objects.filter(fleet__in=fleet.sources.all(), length=None, admission=Admission.CERTIFICATE)
        for entry in entries if fleet.limits_length else ():
            text = _("%(boat)s is left out of %(fleet)s, because her length is not known. Fill it in on her entry.")
            yield Doubt(text % {"boat": entry, "fleet": fleet}, entry.get_absolute_url())


def _unsettled(regatta: Regatta) -> Iterator[Doubt]:
    has = loose_ends(regatta)
    for case in regatta.cases.open().order_by("number") if has.cases else ():
        yield Doubt(_("%(case)s has not been decided.") % {"case": case}, case.desk_url)
    for number in sorted({sighting.race_number for sighting in open_sightings(regatta)}) if has.sightings else ():
        text = _("Race %(number)s has times from phones that are unnamed, refused or in disagreement.")
        yield Doubt(text % {"number": number}, reverse("regattas:desk", args=[regatta.pk, number]))
    for call in regatta.calls.exclude(problem="").select_related("entry", "fleet") if has.refused_calls else ():
        text = _("Race %(race)s, %(boat)s: %(text)s")
        facts = {"race": call.race_number, "boat": call.entry or call.fleet, "text": call.problem}
        yield Doubt(text % facts, reverse("regattas:finish_line", args=[regatta.pk, call.race_number]))
    yield from _penalties_without_finish(regatta)
    if has.statements:
        stated = Entry.objects.filter(regatta=regatta, admission=Admission.STATEMENT, statement=Statement.OPEN)
        for entry in stated.filter(finishes__isnull=False).distinct():
            text = _("%(boat)s raced on a signed statement. Record whether her certificate was verified (rule 78.2).")
            yield Doubt(text % {"boat": entry}, entry.get_absolute_url())


def _penalties_without_finish(regatta: Regatta) -> Iterator[Doubt]:
    only_coded = Finish.objects.without_finish().filter(entry__regatta=regatta)
    used = set(only_coded.values_list("code", flat=True))
    codes = regatta.scoring_system().codes if used else {}
    penalties = [name for name in used if name in codes and codes[name].method in PENALTIES]
    for finish in only_coded.filter(code__in=penalties) if penalties else ():
        text = _("%(code)s adds to the score of her place, so it needs her finish time.") % {"code": finish.code}
        yield Doubt(f"{finish}: {text}", finish.get_absolute_url())


def obstacles_to_publishing(regatta: Regatta, *, is_final: bool) -> list[str]:
    calculation = Calculation(WholeRegatta.load(regatta))
    return [obstacle.text for obstacle in obstacles_in(calculation, is_final=is_final)]


def obstacles_in(calculation: Calculation, *, is_final: bool) -> list[Doubt]:
    """An implausible time is no obstacle: only the committee knows."""
    whole = calculation.whole
    obstacles = list(_unsettled(whole.regatta)) if is_final else []
    obstacles += [_told(problem) for problem in calculation.problems if problem.is_obstacle]
    for start in whole.starts if is_final else ():
        if start.is_under_way and not start.is_abandoned:
            obstacles.append(Doubt(_("%(start)s is still being sailed.") % {"start": start}, start.get_absolute_url()))
    for scoring in calculation.scorings:
        fleet = scoring.fleet
        if all(entry.fleet_id == fleet.pk for entry in scoring.entries.values()) or not fleet.is_on_certificates:
            continue
        try:
            check_mix(list(scoring.entries.values()))
        except ValidationError as refusal:
            settings = reverse("regattas:fleet_edit", args=[fleet.regatta_id, fleet.pk])
            obstacles += [Doubt(f"{fleet}: {text}", settings) for text in refusal.messages]
        for heat in scoring.heats():
            if heat.race.number in scoring.numbers and len({(start.band, start.current) for start in heat.starts}) > 1:
                text = _("%(fleet)s combines starts of race %(number)s with different wind bands or currents.")
                facts = {"fleet": fleet, "number": heat.race.number}
                obstacles.append(Doubt(text % facts, heat.starts[0].get_absolute_url()))
    return obstacles
