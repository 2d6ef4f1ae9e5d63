"""What people wait for with a season of 100 boats in 60 races and a register of 2,500, in bare requests."""

import io
import os
import time
from contextlib import contextmanager, nullcontext
from datetime import timedelta
from pathlib import Path
from statistics import median

from django.conf import settings
from django.core.cache import caches
from django.core.management import call_command
from django.db import connection, transaction
from django.test import Client, override_settings

from ratings.foundation.documents import forget_documents
from regattas import actions
from regattas.models import Finish
from registry.accounts.models import Role
from registry.stamboek.models import Boat
from tests.benchmarks.races import FIRST_DAY, a_season
from tests.world import World

RACES, REGISTER, CERTIFIED, ROUNDS, BARE_REQUESTS = 60, 2_500, 100, 7, 50


def seconds(work):
    """Of the processor, with that of a process that lays out a PDF."""
    before = time.process_time() + sum(os.times()[2:4])
    work()
    return time.process_time() + sum(os.times()[2:4]) - before


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def nothing_kept():
    for cache in caches.all():
        cache.clear()
    forget_documents()
    yield


def page(address, client):
    def ask():
        assert client.get(address).status_code == 200, address

    return ask


def table(kind, lines, *flags):
    (path := Path(settings.DATA_DIR, f"{kind}.csv")).write_text("\n".join(lines))
    return lambda: call_command("import_table", kind, path, *flags, stdout=io.StringIO(), stderr=io.StringIO())


def report(name, aim, work, setting=nullcontext, rows=1):
    """The unit is timed just before and after each round, since a shared machine's speed changes by the second."""
    bare, costs = page("/healthz", Client(SERVER_NAME="localhost")), []

    def unit():
        return seconds(lambda: [bare() for _request in range(BARE_REQUESTS)]) / BARE_REQUESTS

    for _round in range(1 + ROUNDS):
        before = unit()
        with setting():
            spent = seconds(work) / rows
        costs.append((spent, 2 * spent / (before + unit())))
    spent, units = map(median, zip(*costs[1:], strict=True))
    print(f"| {name} | {units:,.1f} | {aim:,} | {spent * 1000:,.1f} ms |", flush=True)


def the_register(world, visitor):
    world.registrar.appointments.create(role=Role.FEDERATION, organisation=world.office)
    rows = [f"{n};Boot {n};boeier;RC {n};Eigenaar {n};owner{n}@example.org" for n in range(1, REGISTER + 1)]
    boats = table("boats", ["plaquette;naam;type;zeilnr;eigenaar;email", *rows], "--user=registrar")
    report("Importing a boat", 4, boats, undone, REGISTER)
    boats()
    papers = [f"{n};2024/{n};2024-05-20;0,9123" for n in range(1, CERTIFIED + 1)]
    table("boats", ["plaquette;meetbriefnr;afgegeven;TVF", *papers], "--user=registrar")()
    report("The register", 20, page("/boats/", visitor))
    report("A search in it", 20, page("/boats/?q=boot+12", visitor))
    report("A boat's page", 20, page(Boat.objects.get(plaquette=7).get_absolute_url(), visitor))
    report("The certificate list", 20, page("/certificates/", visitor))


def the_season(world, visitor):
    regatta, officer = a_season(world.club, "tcf", RACES), Client(SERVER_NAME="localhost")
    officer.force_login(world.committee)
    address, empty = regatta.get_absolute_url(), a_season(world.club, "tcf", 0)
    empty.ends_on = regatta.ends_on
    empty.save()
    timed = Finish.objects.filter(code="").select_related("start__race", "entry")
    rows = [
        f"{each.start.race.number};{each.entry.sail_number};{FIRST_DAY + timedelta(each.start.race.number)};"
        f"{each.start.at:%T};{each.at:%T}"
        for each in timed
    ]
    flags = "--user=committee", f"--regatta={empty.pk}"
    finishes = table("finishes", ["race;sail number;date;start;finish", *rows], *flags)
    report("Importing a finish", 1, finishes, undone, len(rows))

    def publish():
        actions.publish_results(regatta, by=world.committee)

    report("The committee's page", 60, page(f"{address}manage/", officer))
    report("The preview before publishing", 400, page(f"{address}publish/", officer))
    report("Publishing", 400, publish, undone)
    publish()
    report("The results, for the first reader", 200, page(address, visitor), nothing_kept)
    report("The results, for a reader who is logged in", 20, page(address, officer))
    report("The results as PDF", 6000, page(f"{address}results/1.pdf", visitor), nothing_kept)
    print(f"\nThe results page has {len(visitor.get(address).content) // 1000} kB, where the aim is at most 250.")


# The tests' own setting looks for a static file on every request, which would make the unit dearer.
@override_settings(WHITENOISE_AUTOREFRESH=False)
def main():
    name = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
    try:
        world, visitor = World(), Client(SERVER_NAME="localhost")
        print("| What | Bare requests | Aim | Time |\n|---|---|---|---|")
        the_season(world, visitor)
        the_register(world, visitor)
    finally:
        connection.creation.destroy_test_db(name, verbosity=0)
