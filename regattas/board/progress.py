"""How far a regatta has come, and what its committee should do next. It takes a few queries, however long it is."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from django.db.models import Count, OuterRef, Subquery
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from regattas.board.cases import count_open_cases
from regattas.board.drafts import is_draft
from regattas.entering.places import places_of
from regattas.models import Finish, Fleet, Race, Regatta, Start
from regattas.models.fleet import LAST_RACE
from regattas.results.doubts import Doubt, doubts_without_scoring, unrated_finishers
from regattas.results.race_in_progress import race_among
from regattas.results.unpublished import has_unpublished

_A_LONG_RACE = timedelta(days=4)  # A start that is open for longer was only never closed.


@dataclass(frozen=True)
class Step:
    key: str
    why: str
    label: str
    url: str
    posts: str = ""  # The name of its button, if the step is taken at once and not on another page.


@dataclass(frozen=True)
class StartRow:
    start: Start
    recorded: int
    entered: int


class Progress:
    def __init__(self, regatta: Regatta) -> None:
        self.regatta, self.today = regatta, timezone.localdate()
        self.places = places_of(regatta)
        self.boats = sum(each.entered for each in self.places)
        self.requests = sum(each.for_the_committee for each in self.places)
        self.publication = regatta.publications.defer("results", "overview").first()
        self.rows = self._start_rows()

    def _start_rows(self) -> list[StartRow]:
        places = {each.fleet.pk: each for each in self.places}
        finishes = Finish.objects.filter(start=OuterRef("pk")).values("start").annotate(count=Count("*"))
        starts = Start.objects.filter(fleet__in=places).select_related("race")
        rows = []
        for start in starts.annotate(recorded=Coalesce(Subquery(finishes.values("count")), 0)):
            start.fleet = places[start.fleet_id].fleet
            rows.append(StartRow(start, start.recorded, places[start.fleet_id].entered))
        return rows

    @cached_property
    def races(self) -> list[tuple[Race, list[StartRow]]]:
        """The last one first."""
        by_race: dict[Race, list[StartRow]] = {}
        for row in self.rows:
            by_race.setdefault(row.start.race, []).append(row)
        return list(reversed(by_race.items()))

    def latest_races(self, count: int) -> list[tuple[Race, list[StartRow]]]:
        """Up to the race at hand, so that a season that was laid out beforehand does not show its end."""
        return [each for each in self.races if each[0].number <= self.race_at_hand][:count]

    @property
    def only_fleet(self) -> Fleet | None:
        return self.places[0].fleet if len(self.places) == 1 else None

    @property
    def next_number(self) -> int:
        return min(self.races[0][0].number + 1, LAST_RACE) if self.races else 1

    @cached_property
    def being_sailed(self) -> Start | None:
        """A start of today without any result counts too: its sheet was saved before the boats came in."""
        since, today = timezone.now() - _A_LONG_RACE, self.today
        open_starts = [row.start for row in self.rows if row.start.is_under_way and row.start.at > since]
        waiting = [row.start for row in self.rows if not row.recorded and row.start.day == today]
        return next((start for start in (*reversed(open_starts), *waiting) if not start.is_abandoned), None)

    @cached_property
    def race_at_hand(self) -> int:
        return race_among(self.regatta, {row.start: row.recorded > 0 for row in self.rows})

    @property
    def is_race_at_hand_over(self) -> bool:
        """It has its results and is not today's, so it is not the race that anyone is about to record."""
        rows = [row for row in self.rows if row.start.race.number == self.race_at_hand]
        return bool(rows) and all(
            row.recorded and not row.start.is_under_way and not (row.start.has_day and row.start.day >= self.today)
            for row in rows
        )

    @cached_property
    def is_draft(self) -> bool:
        return self.publication is None and is_draft(self.regatta)

    @cached_property
    def cases(self) -> int:
        return count_open_cases(self.regatta)

    @cached_property
    def has_unpublished(self) -> bool:
        closed = sum(row.recorded for row in self.rows if not row.start.is_under_way)
        return has_unpublished(self.regatta, self.publication, closed)

    @cached_property
    def doubts(self) -> list[Doubt]:
        return doubts_without_scoring(self.regatta, (each.fleet for each in self.places))

    @property
    def is_final(self) -> bool:
        return bool(self.publication and self.publication.is_final and not self.has_unpublished)

    def steps(self) -> list[Step]:
        """All that apply, the most pressing first. There is always one."""
        steps = [*self._racing(), *self._publishing(), *self._preparing()]
        return steps or [self._when_nothing_waits()]

    def _url(self, name: str) -> str:
        return reverse(f"regattas:{name}", args=[self.regatta.pk])

    @property
    def race_day_url(self) -> str:
        return self._url("race_day")

    def _racing(self) -> Iterator[Step]:
        if start := self.being_sailed:
            text = _("Race %(number)s is being sailed.") if start.is_under_way else _("Race %(number)s is today.")
            yield Step("race", text % {"number": start.race.number}, _("Race day"), self.race_day_url)

    def _publishing(self) -> Iterator[Step]:
        if unrated := unrated_finishers(self.regatta) if self.has_unpublished else []:
            why = _("%(boat)s has finished without a rating, so the results cannot be published.")
            yield Step("settle", why % {"boat": unrated[0]}, _("Give her a rating"), unrated[0].get_absolute_url())
        elif self.has_unpublished:
            why = _("There are results that have not been published.")
            if self.publication:
                why = _("Something has changed since version %(version)s.") % {"version": self.publication.version}
            yield Step("publish", why, _("Check and publish"), self._url("publish"))
        left_open = [row.start for row in self.rows if row.start.is_under_way and not row.start.is_abandoned]
        if left_open and not self.being_sailed:
            why = _("%(start)s was never closed, so it is not scored.") % {"start": left_open[0]}
            yield Step("close", why, _("Close it"), self._url("publish"))
        if self.cases:
            why = ngettext("%(count)s case has not been decided.", "%(count)s cases have not been decided.", self.cases)
            yield Step("cases", why % {"count": self.cases}, _("Protests and inquiries"), self._url("cases"))
        elif self._is_sailed_out and not (self.has_unpublished or left_open or self.is_final):
            why = _("The last race is published. The results are still provisional.")
            yield Step("final", why, _("Make the results final"), f"{self._url('publish')}?final")

    @property
    def _is_sailed_out(self) -> bool:
        last_day = self.regatta.ends_on
        if not self.publication or self.being_sailed or self.today < last_day:
            return False
        return bool(self.rows) and (self.today > last_day or any(row.start.day == last_day for row in self.rows))

    def _preparing(self) -> Iterator[Step]:
        if self.requests:
            why = ngettext(
                "%(count)s request waits for an answer.", "%(count)s requests wait for an answer.", self.requests
            )
            yield Step(
                "requests", why % {"count": self.requests}, _("Answer the requests"), self._url("entry_requests")
            )
        takes_entries = self.regatta.is_open_for_entry
        if self.is_draft and (takes_entries or (self.boats and self.today < self.regatta.starts_on)):
            why = _("This is a draft: only your race committee can see it.")
            yield Step("open", why, _("Open the page"), self._url("event_page"), posts="open")
        if not (self.boats or self.publication):
            url = reverse("regattas:entry_new", args=[self.only_fleet.pk]) if self.only_fleet else self._url("boats")
            yield Step("enter", _("No boat is entered yet."), pgettext("regatta", "Enter a boat"), url)

    def _when_nothing_waits(self) -> Step:
        regatta = self.regatta
        if self.is_final or not self.boats:
            why = _("The results are final.") if self.is_final else _("The results are published.")
            return Step("done", why, _("See the results"), regatta.get_absolute_url())
        if self.today > regatta.ends_on:
            why = _("No race has a result yet.")
            return Step("record", why, _("Type the results"), self._sheet_url())
        why = _("Everything is published.") if self.publication else _("The boats are entered.")
        if self.today < regatta.starts_on:
            why = _("Racing starts on %(day)s.") % {"day": date_format(regatta.starts_on)}
        return Step("race", why, _("Race day"), self.race_day_url)

    def _sheet_url(self) -> str:
        if self.only_fleet is None:
            return self._url("races")
        return reverse("regattas:race", args=[self.only_fleet.pk, self.race_at_hand])
