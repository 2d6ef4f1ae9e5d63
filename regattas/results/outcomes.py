"""One race's finishes as a scoring's engine needs them."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ratings.rules.core.declarations import RaceConditions
from ratings.rules.core.text import Text, _
from regattas.models import Finish, Statement
from regattas.results.scoring import Heat, MendedOn, Scoring, window_closes
from regattas.scoring.codes import DNC, DNF, PENALTIES, TLE, Method
from regattas.scoring.handicaps import HANDICAPS, ON_DISTANCE, ORC_TOD
from regattas.scoring.race import Outcome


@dataclass(frozen=True)
class Ruled:
    """Her code in one scoring, which need not be the recorded one."""

    code: str
    ruling: Text | None = None


_NO_CODE = Ruled("")


class RaceReader:
    def __init__(self, scoring: Scoring, heat: Heat) -> None:
        self.scoring, self.heat, self.codes = scoring, heat, scoring.system.codes
        self.is_wanted = heat.race.number in scoring.numbers
        self.elapsed = {finish.id: finish.elapsed for finish in heat.finishes}
        closes = {start.pk: window_closes(start, scoring.finishes_of[start.pk], self.codes) for start in heat.starts}
        self.ruled = {finish.id: self._ruled(finish, closes[finish.start_id]) for finish in heat.finishes}
        self.most_laps = max((each.laps for each in heat.finishes if each.laps and self._is_placed(each)), default=0)

    def _say(self, text: Text, finish: Finish, **how: Any) -> None:
        if self.is_wanted:
            about = _(
                "Race %(race)s, %(boat)s: %(text)s", race=self.heat.race.number, boat=str(finish.entry), text=text
            )
            self.scoring.say(about, finish, **how)

    def _keeps_place(self, finish: Finish) -> bool:
        code = self.ruled[finish.id].code
        return not code or self.codes[code].keeps_place

    def _is_placed(self, finish: Finish) -> bool:
        return finish.has_finish and self._keeps_place(finish)

    def _ruled(self, finish: Finish, closes: int | None) -> Ruled:
        """A disqualification leaves a DNC, which no rule turns into a start, and a DNE, which is worse."""
        if finish.code not in (DNC, "DNE") and (not finish.code or self.codes[finish.code].came):
            entry = finish.entry
            if entry.statement == Statement.FAILED:
                return Ruled("DSQ", _("Her certificate was not verified in time (rule 78.2)."))
            if self.heat.race.number <= entry.disqualified_to_race:
                return Ruled("DSQ", _("She lost a technical protest (Formuła PZŻ, part II)."))
        if closes and (late := (finish.elapsed or 0) - closes) > 0:
            text = _("She finished %(seconds)s seconds after the finishing window closed.", seconds=late)
            if not finish.code:
                return Ruled(TLE, text)
            if self.codes[finish.code].method in PENALTIES:
                text = _("%(text)s With %(code)s she keeps her place, and is not TLE.", text=text, code=finish.code)
                self._say(text, finish, is_obstacle=False)
        return Ruled(finish.code) if finish.code else _NO_CODE

    def lap_factor(self, finish: Finish) -> Fraction:
        """Average laps: her time as if she had sailed as many as the boat that sailed most."""
        return Fraction(self.most_laps, finish.laps) if finish.laps and self.most_laps else Fraction(1)

    def is_raced_out(self, finish: Finish) -> bool:
        """Whether her time says how well she sailed: she has no code, or only a penalty."""
        code = self.ruled[finish.id].code
        return self.elapsed[finish.id] is not None and (not code or self.codes[code].method in PENALTIES)

    def finishers_ratings(self, ratings: Mapping[int, Decimal | None]) -> tuple[Decimal, ...]:
        """Formuła PZŻ 3.1.1 counts a boat that is disqualified or retires after finishing."""
        return tuple(
            rating
            for finish in self.heat.finishes
            if self.elapsed[finish.id] and (rating := ratings[finish.id]) is not None
            if finish.code in ("", "RET") or self.codes[finish.code].finished
        )

    def outcomes(self, ratings: Mapping[int, Decimal | None]) -> dict[int, Outcome]:
        """`ratings` is keyed by finish, and the answer by entry."""
        if self.most_laps:
            for finish in filter(self._is_placed, self.heat.finishes):
                if not finish.laps:
                    text = _("She has no laps, where others have up to %(laps)s.", laps=self.most_laps)
                    self._say(text, finish, is_obstacle=not finish.place)
        if self.heat.is_by_order:
            return {finish.entry_id: self._outcome(finish, order=order) for finish, order in self._order().items()}
        fleet = self.scoring.fleet
        # Of the typed handicaps, only this one asks who else finished.
        finishers = self.finishers_ratings(ratings) if fleet.rule not in HANDICAPS or fleet.rule == ORC_TOD else ()
        conditions = {start.pk: RaceConditions(finishers, start.current) for start in self.heat.starts if finishers}
        fastest = min(finishers, default=0) if fleet.rule == ORC_TOD else 0
        outcomes = {}
        for finish in self.heat.finishes:
            rating, factor, allowance = ratings[finish.id], None, None
            if rating is not None:
                factor = fleet.factor(rating, conditions.get(finish.start_id) if conditions else None)
                factor = factor * self.lap_factor(finish) if self.most_laps else factor
                if fleet.rule in ON_DISTANCE and not fleet.is_level:
                    allowance = Fraction(rating - fastest) * Fraction(finish.start.distance or 0)
            outcomes[finish.entry_id] = self._outcome(finish, factor=factor, allowance=allowance)
        return outcomes

    def _order(self) -> dict[Finish, int | None]:
        """Places stand as they are given. In a pursuit race by the clock, more laps go before an earlier finish."""

        def key(finish: Finish) -> tuple[int, int]:
            return (0, finish.place) if finish.place else (-(finish.laps or self.most_laps), finish.elapsed or 0)

        keys = sorted({key(finish) for finish in self.heat.finishes if finish.has_finish})
        order = {each: place for place, each in enumerate(keys, 1)}
        return {finish: order[key(finish)] if finish.has_finish else None for finish in self.heat.finishes}

    def _outcome(
        self,
        finish: Finish,
        factor: Fraction | None = None,
        allowance: Fraction | None = None,
        order: int | None = None,
    ) -> Outcome:
        ruled = self.ruled[finish.id]
        code, more = ruled.code or None, () if ruled.ruling else tuple(finish.more_penalties.split())
        number = self._number(finish) if code else None
        for name in self.scoring.borrowed_codes & {code, *more} if code else ():
            if self.scoring.code_at_home(finish.entry, name) != self.codes[name]:
                text = _("%(code)s differs between the fleets. Define it for this scoring too.", code=name)
                self._say(text, finish, mended_on=MendedOn.CODES)
        if code and number is None and any(self.codes[name].needs_number for name in (code, *more)):
            self._say(_("%(code)s needs its own points or place in this scoring.", code=code), finish, is_unscored=True)
            code, more = None if finish.has_finish else DNF, ()
        if order is None and factor is None and finish.has_finish and (not code or self._keeps_place(finish)):
            text, page = _("She has no rating. Give her one on her entry."), MendedOn.HER_ENTRY
            if not self.scoring.fleet.shares_ratings_with(finish.entry.fleet):
                text = _("She has no rating. Give her one among the boats of this scoring.")
                page = MendedOn.BOATS_OF_THE_SCORING
            self._say(text, finish, mended_on=page, is_unscored=True)
            code = code or DNF
        return Outcome(self.elapsed[finish.id], factor, code, order, number, more, self.codes, allowance)

    def _number(self, finish: Finish) -> Fraction | None:
        """Points or a place by hand belong to one field of boats. What a penalty adds is the same in any."""
        scored, code = self.scoring.scored_finishes.get(finish.id), self.codes[self.ruled[finish.id].code]
        if scored and scored.number is not None:
            return Fraction(scored.number)
        is_hers_alone = code.method in (Method.FIXED, Method.POSITION) and not self.scoring.is_like_her_fleet(
            finish.entry
        )
        if finish.number is None or is_hers_alone:
            return None
        # Seconds in her own fleet must not be read as points here.
        names = [name for name in (finish.code, *finish.more_penalties.split()) if self.codes[name].needs_number]
        is_alike = all(
            self.scoring.code_at_home(finish.entry, name).method is self.codes[name].method for name in names
        )
        return Fraction(finish.number) if is_alike else None
