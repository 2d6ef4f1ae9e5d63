"""Each boat's NHC or ECHO number through a series. None is stored, so correcting one race changes all later ones."""

from decimal import Decimal
from fractions import Fraction

from ratings.rules.core.text import Text, _
from regattas.models import Finish
from regattas.results.outcomes import RaceReader
from regattas.results.scoring import Heat, Scoring
from regattas.scoring.fleet import Facts
from regattas.scoring.handicaps import ECHO
from regattas.scoring.progressive import Run, echo, nhc1


def number_text(number: Decimal) -> str:
    return f"{number:.3f}" if number == round(number, 3) else f"{number:.4f}"


class MovingNumbers:
    def __init__(self, scoring: Scoring, heats: list[Heat]) -> None:
        self.scoring = scoring
        # The last number that the committee or a list gave her. Another one replaces what the races made of it.
        self._given = {
            pk: rating for pk, entry in scoring.entries.items() if (rating := scoring.entered_rating(entry)) is not None
        }
        for heat in reversed(heats):
            for finish in heat.finishes:
                rating = scoring.rating(finish)
                if rating is not None and not (self._is_for_one_race(finish) and finish.entry_id in self._given):
                    self._given[finish.entry_id] = rating
        self.numbers = dict(self._given)
        self._bases = {pk: Fraction(first) for pk, first in (self._given | scoring.base_numbers()).items()}

    def _is_for_one_race(self, finish: Finish) -> bool:
        return finish.typed_rating is not None and self.scoring.has_home_rating(finish)

    def ratings(self, heat: Heat) -> dict[int, Decimal | None]:
        """What each finish is sailed on, by its pk."""
        for finish in heat.finishes:
            rating, boat = self.scoring.rating(finish), finish.entry_id
            if rating is not None and self._is_for_one_race(finish):
                self.numbers[boat] = rating
            elif rating is not None and rating != self._given[boat]:
                self.numbers[boat] = self._given[boat] = rating
        return {finish.pk: self.numbers.get(finish.entry_id) for finish in heat.finishes}

    def move(self, reader: RaceReader) -> dict[int, Facts]:
        """After `ratings`. Gives every boat's number before and after this race, and why."""
        heat, fleet = reader.heat, self.scoring.fleet
        reasons = {finish.entry_id: self._why_it_stays(reader, finish) for finish in heat.finishes}
        runs = {
            finish.entry_id: Run(
                Fraction(self.numbers[finish.entry_id]), (finish.elapsed or 0) * reader.lap_factor(finish)
            )
            for finish in heat.finishes
            if reasons[finish.entry_id] is None and finish.entry_id in self.numbers
        }
        moves = echo(runs, Fraction(fleet.rate)) if fleet.rule == ECHO else nhc1(runs, self._bases)
        facts = {}
        for boat, before in self.numbers.items():
            rating = next_rating = number_text(before)
            if move := moves.get(boat):
                self.numbers[boat] = Decimal(move.after.numerator) / move.after.denominator
                next_rating, why = number_text(self.numbers[boat]), move.why
            else:
                why = (reason,) if (reason := reasons.get(boat)) else ()
            facts[boat] = {"rating": rating, "next_rating": next_rating, "moved": [text.to_json() for text in why]}
        return facts

    @staticmethod
    def _why_it_stays(reader: RaceReader, finish: Finish) -> Text | None:
        if not reader.heat.race.moves_numbers:
            return _("The committee left this race out of the adjustment.")
        if reader.heat.is_by_order:
            return _("A race that is decided by its finishing order moves no number.")
        if not finish.moves_number:
            return _("The committee left her out of this race's adjustment.")
        return None if reader.is_raced_out(finish) else _("With this code she keeps her number.")
