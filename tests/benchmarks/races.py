"""Calculating and publishing a stored season of 200 races against one of 20. The aim is at most 11 for each ratio."""

import gc
import random
import time
import tracemalloc
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from statistics import median

from django.db import connection, transaction

from regattas import actions
from regattas.models import Entry, Finish, Fleet, Race, Regatta, Start
from regattas.results.calculating import calculate_results
from registry.accounts.models import Organisation, Role, User

BOATS, ASHORE, CAME, FEW, MANY, ROUNDS = 100, 10, 40, 20, 200, 5
FIRST_DAY = date(2024, 1, 1)
# Two boats are on duty in every race and score an average, which each later race moves.
CODES = ["OOD", "OOD", "DNF", "RET", "SCP"]


def a_season(club, rule, races):
    """A discard for every five races. The boats that stay ashore are tied after each race."""
    draw, last_day = random.Random(1), FIRST_DAY + timedelta(races)
    discards = ", ".join(map(str, range(5, races + 1, 5)))
    regatta = Regatta.objects.create(club=club, name=rule, starts_on=FIRST_DAY, ends_on=last_day, discards=discards)
    fleet = Fleet.objects.create(regatta=regatta, name="All", rule=rule)
    entries = Entry.objects.bulk_create(
        Entry(regatta=regatta, fleet=fleet, sail_number=str(boat), admission="typed", rating=rating)
        for boat in range(1, BOATS + 1)
        for rating in [Decimal(draw.randint(850, 1150)) / 1000]
    )
    for number in range(1, races + 1):
        signal = datetime.combine(FIRST_DAY, datetime.min.time(), UTC) + timedelta(number, hours=10)
        start = Start.objects.create(race=Race.objects.create(regatta=regatta, number=number), fleet=fleet, at=signal)
        finishes = []
        for entry, code in zip(draw.sample(entries[ASHORE:], CAME), [*CODES, *[""] * CAME], strict=False):
            elapsed = timedelta(seconds=round(draw.uniform(3300, 3900) / float(entry.rating)))
            at = signal + elapsed if code in ("", "SCP") else None
            finishes.append(Finish(start=start, entry=entry, at=at, code=code, rating=entry.rating))
        Finish.objects.bulk_create(finishes)
    return regatta


def publish(regatta, by):
    with transaction.atomic():
        actions.publish_results(regatta, by=by)
        transaction.set_rollback(True)


def seconds(work, times):
    """Each round starts without garbage, and pays for collecting its own."""
    gc.collect()
    start = time.process_time()
    for _time in range(times):
        work()
    return (time.process_time() - start) / times


def peak_megabytes(work):
    gc.collect()
    tracemalloc.start()
    work()
    _now, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def compare(name, few, many):
    """The short season runs ten times in a round, so that a busy machine disturbs both alike."""
    few(), many()
    rounds = [(seconds(few, MANY // FEW), seconds(many, 1)) for _round in range(ROUNDS)]
    short, long = map(median, zip(*rounds, strict=True))
    ratio, small, large = median(b / a for a, b in rounds), peak_megabytes(few), peak_megabytes(many)
    print(
        f"{name:18} {short * 1000:4.0f} and {long * 1000:4.0f} ms, ratio {ratio:4.1f};"
        f" {small:4.1f} and {large:4.1f} MB, ratio {large / small:4.1f}.",
        flush=True,
    )


def main():
    name = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
    try:
        club, officer = Organisation.objects.create(name="Example"), User.objects.create(username="officer")
        officer.appointments.create(role=Role.COMMITTEE, organisation=club)
        print(f"{BOATS} boats, of which {CAME} come to a race; {FEW} and {MANY} races.")
        for rule in ("tcf", "echo", "nhc1"):
            seasons = [a_season(club, rule, races) for races in (FEW, MANY)]
            compare(f"{rule}, calculating", *(lambda season=season: calculate_results(season) for season in seasons))
            compare(f"{rule}, publishing", *(lambda season=season: publish(season, officer) for season in seasons))
    finally:
        connection.creation.destroy_test_db(name, verbosity=0)
