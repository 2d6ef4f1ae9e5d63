"""Fills an empty database with so many certified boats and ten seasons of results: `python -m ...large_site 2500`.

One boat and one regatta are made through the real actions, and the others are copies of their rows.
"""

import copy
import random
import sys
from datetime import timedelta
from itertools import count
from unittest.mock import patch

import django
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction

SEASONS, BOATS_PER_YEARLY_REGATTA, BOATS_PER_CLUB, ENTRIES, RACES = 10, 200, 250, 40, 4
_SYLLABLES = ["zee", "wind", "vrouwe", "goede", "hoop", "jonge", "ster", "mer", "rie", "bruin", "vis", "wad", "ma"]
_FIRST_COPY = 1000  # Above the keys of all that the actions made.


class Copier:
    def __init__(self):
        self.keys, self.waiting = {}, {}

    def __call__(self, row, **changes):
        model, twin = type(row), copy.copy(row)
        twin.pk = next(self.keys.setdefault(model, count(_FIRST_COPY)))
        for name, value in changes.items():
            setattr(twin, name, value)
        self.waiting.setdefault(model, []).append(twin)
        return twin

    def store(self):
        for model, rows in self.waiting.items():
            model._base_manager.bulk_create(rows, 200)
        self.waiting = {}


def copy_boats(twin, certificate, sail, boats, chance):
    from ratings.rules.core.inputs import fold

    boat, application = certificate.boat, certificate.application
    events, changes, measurement = list(boat.events.all()), list(boat.changes.all()[:4]), application.measurement
    ownership, sail_number, user, copies = boat.ownership, boat.sail_number, certificate.owner.user, []
    for number in range(_FIRST_COPY, _FIRST_COPY + boats):
        name = " ".join("".join(chance.sample(_SYLLABLES, 2)).title() for _word in range(2))
        insignia, login = chance.choice(["RA", "RB", "RC", "VA", "VB", "VC", "TA", "TB"]), None
        if number % 5 == 0:
            login = twin(user, username=f"owner{number}@example.org").pk
        owner = twin(certificate.owner, name=f"Example {name}", user_id=login)
        her = twin(boat, name=name, search_names=fold(name), plaquette=number, year_built=chance.randint(1880, 2020))
        hers = {"boat_id": her.pk}
        held = twin(ownership, owner_id=owner.pk, **hers)
        twin(sail_number, insignia=insignia, number=number, **hers)
        last_event = [twin(event, **hers) for event in reversed(events)][-1]
        for change in changes:
            twin(change, **hers)
        sails = [twin(sail, button=f"{number}-{index}", **hers).pk for index in range(2)]
        listed = sails if number % 100 else sails[:1]  # One boat in a hundred has a newer sail than her certificate.
        measured, issued = twin(measurement, sail_ids=listed, **hers), None
        for index in range(2 if number % 3 == 0 else 1):
            applied = twin(application, measurement_id=measured.pk, declared_under_id=held.pk, **hers)
            issued = twin(
                certificate,
                number=f"{number}-{index}",
                application_id=applied.pk,
                supersedes_id=issued and issued.pk,
                last_boat_event_id=last_event.pk,
                owner_id=owner.pk,
                boat_name=name,
                sail_number=f"{insignia} {number}",
                rating_class=insignia,
                **hers,
            )
            twin(certificate.pdf, certificate_id=issued.pk)
        copies.append(issued)
        if number % 200 == 0:
            twin.store()
    return copies


def copy_seasons(twin, publication, certificates, chance):
    """A fifth of the register races."""
    from regattas.results.document import overview_of

    regatta, racers = publication.regatta, certificates[::5]
    fleet, originals = regatta.fleets.get(), list(regatta.entries.all())
    starts = [(start, list(start.finishes.all())) for start in fleet.starts.select_related("race")]
    clubs = [regatta.club] + [twin(regatta.club, name=f"Club {n}") for n in range(len(certificates) // BOATS_PER_CLUB)]
    for index in range(SEASONS * len(certificates) // BOATS_PER_YEARLY_REGATTA):
        back = timedelta(days=365 * (index % SEASONS) + chance.randrange(100))
        days = {"starts_on": regatta.starts_on - back, "ends_on": regatta.ends_on - back}
        event = twin(regatta, name=f"Example Cup {index}", club_id=clubs[index // SEASONS % len(clubs)].pk, **days)
        group, entries = twin(fleet, regatta_id=event.pk), {}
        for entry, held in zip(originals, chance.sample(racers, ENTRIES), strict=True):
            facts = {"boat_id": held.boat_id, "boat_name": held.boat_name, "sail_number": held.sail_number}
            entries[entry.pk] = twin(entry, regatta_id=event.pk, fleet_id=group.pk, **facts), held
        for start, finishes in starts:
            race = twin(start.race, regatta_id=event.pk)
            signal = twin(start, race_id=race.pk, fleet_id=group.pk, at=start.at - back)
            for finish in finishes:
                entry, held = entries[finish.entry_id]
                twin(finish, start_id=signal.pk, entry_id=entry.pk, certificate_id=held.pk, at=finish.at - back)
        results = publication.results | {"name": event.name}
        results["fleets"] = [
            each | {"standings": [row | {"boat": entries[row["id"]][0].boat_id} for row in each["standings"]]}
            for each in results["fleets"]
        ]
        twin(publication, regatta_id=event.pk, results=results, overview=overview_of(results))
        twin.store()


def published_regatta(world, boats, races, chance):
    from regattas.actions import publish_results

    fleet = world.fleet(rule="tcf", discards="4")
    entries = [world.guest(fleet, f"RC {n}", chance.randint(8000, 11000) / 10000) for n in range(1, boats + 1)]
    for number in range(1, races + 1):
        times = {entry: f"11:{chance.randrange(20):02}:{chance.randrange(60):02}" for entry in entries}
        world.race(fleet, times, number)
    return publish_results(fleet.regatta, by=world.committee)


def build(boats):
    from registry.accounts.mail import silenced
    from tests.boats import WATERZEIL
    from tests.world import World

    chance, twin = random.Random(1), Copier()
    with transaction.atomic(), silenced(), patch("registry.certificates.actions.issuing.render_pdf", return_value=b""):
        world = World()
        certificate = world.certificate()
        sail = world.sail(certificate.boat, "waterzeil", WATERZEIL)
        published_regatta(world, 100, 6, chance)  # Regatta 1, which is read under load.
        published_regatta(world, 100, 1, chance)  # Regatta 2, whose finishes are saved meanwhile.
        usual = published_regatta(world, ENTRIES, RACES, chance)
        certificates = copy_boats(twin, certificate, sail, boats, chance)
        twin.store()
        copy_seasons(twin, usual, certificates, chance)
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), list(twin.keys)):
                cursor.execute(statement)


if __name__ == "__main__":
    django.setup()
    call_command("migrate", verbosity=0)
    build(int(sys.argv[1]))
