"""A regatta day on the set-up of docs/operator.md, over loopback. It needs nginx, PostgreSQL and Linux.

Three committees each start a fleet, tap its finishes and publish, first without readers and then with them. Halfway
through the second part one instance is killed. It ends with an error if an aim is missed.

PHONES, BOATS (in a fleet), RACES (in each part) and RACE_SECONDS set its size. With SABOTAGE=1 it also kills the other
instance near the end, deletes one finish and changes another, to show that it notices.
"""

import asyncio
import json
import math
import os
import resource
import ssl
import subprocess
import sys
import time
from bisect import bisect_left
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path

import psycopg

from tests.benchmarks.day import crowd
from tests.benchmarks.day.browser import until
from tests.benchmarks.day.committee import Committee
from tests.benchmarks.day.regatta import RACES_SAILED
from tests.deployment.on_loopback import deployed, tool
from tests.servers import CHECKOUT

PHONES, BOATS, RACES, RACE_SECONDS, SABOTAGE = (
    int(os.environ.get(name, usual))
    for name, usual in {"PHONES": 2000, "BOATS": 35, "RACES": 2, "RACE_SECONDS": 60, "SABOTAGE": 0}.items()
)
STAGGER = RACE_SECONDS / 6  # From one fleet to the next, so that one publishes while others finish.
PART_SECONDS = RACES * RACE_SECONDS + 2 * STAGGER
MOST_TIMES_IDLE = 2
_LAST_LOOK_SECONDS = 12
_STORED = """SELECT race.number, finish.entry_id, EXTRACT(EPOCH FROM finish.at)::bigint,
    (SELECT COUNT(*) FROM regattas_sighting WHERE entry_id = finish.entry_id AND race_number = race.number)
    FROM regattas_finish finish JOIN regattas_start start ON start.id = finish.start_id
    JOIN regattas_race race ON race.id = start.race_id WHERE race.number > %s"""


def percentile(values, percent):
    return sorted(values)[math.ceil(len(values) * percent / 100) - 1] if values else math.nan


def tally(tapped, stored):
    """`stored` has a row for each finish: its race, its boat, its second, and how many taps are kept for it."""
    rows = defaultdict(list)
    for race, entry, *row in stored:
        rows[race, entry].append(tuple(row))
    counts = dict.fromkeys(["right", "lost", "at a wrong time", "more than once"], 0)
    for tap in tapped:
        match rows.pop((tap.race, tap.entry), []):
            case []:
                counts["lost"] += 1
            case [(second, 1)]:
                counts["right" if second == int(tap.at) else "at a wrong time"] += 1
            case _:
                counts["more than once"] += 1
    return counts | {"never sent": len(rows)}


def seconds_until_shown(tapped, racing):
    """For each finish and each phone on the page of all clocks: until that no longer had her as racing."""
    return [
        shown - tap.at
        for looks in racing
        for tap in tapped
        for later in [looks[bisect_left(looks, tap.at, key=lambda look: look[0]) :]]
        if (shown := next((at for at, boats in later if (tap.race, tap.entry) not in boats), None))
    ]


def processor_seconds(site):
    """Of each instance's workers and of nginx's, by process."""
    found = {}
    for name, parent in [*(("the instances", each) for each in site.instances.values()), ("nginx", site.nginx)]:
        with suppress(OSError):
            for pid in Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split():
                ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
                found[name, pid] = sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
    return found


class Day:
    def __init__(self, site):
        self.site = site
        command = [sys.executable, "-m", "tests.benchmarks.day.regatta", str(BOATS)]
        regatta = json.loads(subprocess.check_output(command, **site.options(0) | {"cwd": CHECKOUT}))
        site.start(0, 1)
        self.regatta, self.committees = regatta["id"], [self._log_in(regatta["id"], **c) for c in regatta["committees"]]

    def _log_in(self, regatta, login, fleet, boats):
        from tests.world import PASSWORD

        visitor, tls = self.site.visitor(), ssl.create_default_context(cafile=self.site.certificate)
        return Committee(visitor.log_in(login, PASSWORD), self.site.ports.https, tls, regatta, fleet, boats)

    async def run(self, pool):
        for committee in self.committees:  # A worker's first answers are slow, which would flatter the ratio.
            committee.race = RACES_SAILED
            for _exchange in range(12):
                assert await committee.exchange()
        self.idle = await self._sail(RACES_SAILED + 1, time.time())
        arrive = time.time() + 2
        begin = arrive + crowd.ARRIVING_SECONDS
        end, boats = begin + PART_SECONDS + _LAST_LOOK_SECONDS, [boat for c in self.committees for boat in c.boats]
        plan = (self.site.ports.https, self.site.certificate, end, self.regatta, boats, PHONES, arrive)
        following, before = asyncio.wrap_future(pool.submit(crowd.follow, *plan)), processor_seconds(self.site)
        self.busy, used = await asyncio.gather(
            self._sail(RACES_SAILED + RACES + 1, begin), self._kill_one(begin + PART_SECONDS / 2)
        )
        if SABOTAGE:
            self.site.kill(0)
        self.seen, self.seconds, self.used = await following, end - arrive, defaultdict(float)
        for (name, pid), seconds in (used | processor_seconds(self.site)).items():
            self.used[name] += seconds - before.get((name, pid), 0)
        for committee in self.committees:
            committee.browser.close()

    async def _sail(self, first, begin):
        races = range(first, first + RACES)
        await asyncio.gather(
            *(each.sail(races, begin + index * STAGGER, RACE_SECONDS) for index, each in enumerate(self.committees))
        )
        return [tap for each in self.committees for tap in each.tapped.values() if tap.race in races]

    async def _kill_one(self, moment):
        """The one that nginx gives the finishes, and while one is on its way, since that is when it could be lost."""
        await until(moment)
        sending = self.committees[-1].sending
        sending.clear()
        with suppress(TimeoutError):
            await asyncio.wait_for(sending.wait(), RACE_SECONDS / 4)
        await asyncio.sleep(0.01)
        used, self.killed_at = processor_seconds(self.site), time.time()
        self.site.kill(1)
        return used

    def stored(self):
        """The finishes of this day, and when each version was published."""
        with psycopg.connect(host=str(self.site.postgres.folder), user="meetbrief", dbname="postgres") as database:
            if SABOTAGE:
                last = "WHERE id = (SELECT MAX(id) FROM regattas_finish)"
                database.execute(f"DELETE FROM regattas_finish {last}")
                database.execute(f"UPDATE regattas_finish SET at = at + INTERVAL '1 second' {last}")
            versions = database.execute("SELECT version, published_at FROM regattas_publication").fetchall()
            return database.execute(_STORED, [RACES_SAILED]).fetchall(), {n: at.timestamp() for n, at in versions}


def _row(name, seconds):
    figures = " | ".join(f"{percentile(seconds, percent) * 1000:,.0f} ms" for percent in (50, 95, 100))
    print(f"| {name} | {len(seconds):,} | {figures} |")


def _saving(tapped):
    """From the tap until the phone hears that it is stored, with any waiting and trying again."""
    return [(tap.saved_at or math.inf) - tap.at for tap in tapped]


def report(day):
    """Returns the aims that were missed."""
    (stored, versions), seen, tapped = day.stored(), day.seen, day.idle + day.busy
    print("| | Count | Median | 95th percentile | Longest |\n|---|---|---|---|---|")
    _row("Saving a finish, idle", _saving(day.idle))
    _row(f"Saving a finish, with {PHONES:,} phones", _saving(day.busy))
    _row("of which after the kill", _saving([tap for tap in day.busy if tap.at > day.killed_at]))
    for kind, seconds in sorted(seen.seconds.items()):
        _row(f"Readers, {kind}", seconds)
    _row("From a tap until a phone's clock shows it", seconds_until_shown(day.busy, seen.racing))
    _row("From publishing until a phone has it", [at - versions[version] for at, version in seen.reloads])
    _row("The benchmark's own lateness in asking", seen.lateness)
    counts, requests, errors = tally(tapped, stored), sum(map(len, seen.seconds.values())), seen.errors.total()
    ratio = percentile(_saving(day.busy), 95) / percentile(_saving(day.idle), 95)
    published, due = len(versions) - 1, 2 * RACES * len(day.committees)
    print(f"\nFinishes: {len(tapped)} sent, {len(stored)} stored;", ", ".join(f"{n} {k}" for k, n in counts.items()))
    print(f"Exchanges that a committee's phone had to repeat: {sum(c.failed_exchanges for c in day.committees)}")
    print(f"Versions published: {published} of {due}")
    print(f"Readers: {requests:,} requests in {day.seconds:.0f} s, {errors} errors", dict(seen.errors) or "")
    print(f"Saving a finish at the 95th percentile: {ratio:.2f} times idle, where the aim is at most {MOST_TIMES_IDLE}")
    used = day.used | {"the phones": seen.processor_seconds}
    print("Cores in use:", ", ".join(f"{name} {seconds / day.seconds:.2f}" for name, seconds in used.items()))
    aims = {
        "every finish is stored once, at its time": counts["right"] == len(tapped) == len(stored),
        "every race is published": published == due,
        "no reader gets an error": requests and not errors,
        "saving takes at most twice its idle time": ratio <= MOST_TIMES_IDLE,
    }
    return [aim for aim, is_met in aims.items() if not is_met]


def main():
    try:
        tool("nginx"), tool("initdb")
    except FileNotFoundError as missing:
        print(missing, "Install it with: apt-get install nginx-light postgresql")
        return
    _usual, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))  # A connection for each phone.
    with deployed() as site, ProcessPoolExecutor(1, get_context("fork")) as pool:
        pool.submit(int).result()  # Forks now, before there is an event loop to inherit.
        day = Day(site)
        asyncio.run(day.run(pool))
        missed = report(day)
    if missed:
        sys.exit(f"Missed: {'; '.join(missed)}.")
