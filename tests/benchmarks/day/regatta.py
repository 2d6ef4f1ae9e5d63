"""Fills an empty database with a regatta that is halfway, and prints its ids: `python -m ...day.regatta 35`."""

import json
import random
import sys
from datetime import timedelta

import django
from django.core.management import call_command
from django.db import transaction
from django.utils import timezone

FLEETS, RACES_SAILED = ("Red", "White", "Blue"), 5


def build(boats_in_a_fleet):
    from regattas import actions
    from regattas.actions.running_clock import allow_clock
    from regattas.models import Fleet
    from registry.accounts.models import Role
    from tests.world import World

    world, chance, today = World(), random.Random(1), timezone.localdate()
    first_day = today - timedelta(days=2)
    first = world.fleet(first_day, today + timedelta(days=1), discards="4", rule="tcf")
    regatta, committees = first.regatta, []
    for name in FLEETS:
        fleet = Fleet(regatta=regatta, rule="tcf") if committees else first
        fleet.name = name
        actions.save_fleet(fleet, by=world.committee)
        entries = [
            world.guest(fleet, f"{name[0]} {number}", chance.randint(8000, 11000) / 10000)
            for number in range(1, boats_in_a_fleet + 1)
        ]
        for number in range(1, RACES_SAILED + 1):
            times = {entry: f"11:{chance.randrange(20):02}:{chance.randrange(60):02}" for entry in entries}
            world.race(fleet, times, number, first_day)
        login = world.user(name.lower(), Role.COMMITTEE, world.club).username
        committees.append({"login": login, "fleet": fleet.pk, "boats": [entry.pk for entry in entries]})
    allow_clock(regatta, is_allowed=True, by=world.committee)
    actions.publish_results(regatta, by=world.committee)
    return {"id": regatta.pk, "committees": committees}


if __name__ == "__main__":
    django.setup()
    call_command("migrate", verbosity=0)
    with transaction.atomic():
        print(json.dumps(build(int(sys.argv[1]))))
