"""A race committee with one fleet and one phone, which sends as finish-line.js and tap-store.js do."""

import asyncio
import json
import random
import re
import secrets
import time
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urlencode

from tests.benchmarks.day.browser import NO_ANSWER, PATIENCE, Browser, until

EXCHANGE_SECONDS = 4
_FINISHING = (0.05, 0.85)  # The part of a race's time in which boats finish. After it, the race is published.
_SAILED_SECONDS = 3600


@dataclass
class Tapped:
    race: int
    entry: int
    at: float
    saved_at: float | None = None  # When the phone heard so.


class Committee:
    def __init__(self, visitor, port, tls, regatta, fleet, boats):
        cookies = {cookie.name: cookie.value for cookie in visitor.cookies}
        headers = {"Cookie": "; ".join(map("=".join, cookies.items())), "Origin": visitor.address}
        self.browser, self.csrf = Browser(port, tls, headers), cookies["csrftoken"]
        self.regatta, self.fleet, self.boats = regatta, fleet, boats
        self.race, self.unsent, self.tapped, self.published = 0, {}, {}, []
        self.failed_exchanges, self.sending = 0, asyncio.Event()

    async def sail(self, races, begin, seconds):
        """The gaps between finishes are drawn alike for every call, so that two calls can be compared."""
        chance = random.Random(self.fleet)
        self.wanted = asyncio.Event()
        async with asyncio.TaskGroup() as group:
            loops = [group.create_task(self._exchanging()), group.create_task(self._asking_now_and_then(begin))]
            for index, race in enumerate(races):
                start = begin + index * seconds
                await until(start)
                self.race = race
                self._send(kind="start", fleet=self.fleet, signal=int(start - _SAILED_SECONDS) * 1000, value="")
                moments = sorted(start + seconds * chance.uniform(*_FINISHING) for _boat in self.boats)
                for moment, boat in zip(moments, chance.sample(self.boats, len(self.boats)), strict=True):
                    await until(moment)
                    tap = self._send(entry=boat)
                    self.tapped[tap["token"]] = Tapped(race, boat, tap["at"] / 1000)
                    self.sending.set()
                await self._close_and_publish()
            for loop in loops:
                loop.cancel()

    def _send(self, **said):
        tap = {"token": secrets.token_hex(12), "revision": 1, "at": int(time.time() * 1000), "undone": False}
        self.unsent[tap["token"]] = tap = tap | {"device": f"d{self.fleet}"} | said
        self.wanted.set()
        return tap

    async def _asking_now_and_then(self, moment):
        while True:
            await until(moment := moment + EXCHANGE_SECONDS)
            self.wanted.set()

    async def _exchanging(self):
        """One exchange at a time. What was tapped meanwhile follows at once, unless the exchange failed."""
        while await self.wanted.wait():
            self.wanted.clear()
            if not await self.exchange():
                self.failed_exchanges += 1
                self.wanted.clear()
            elif not self.unsent:
                self.wanted.clear()

    async def exchange(self):
        address = f"/regattas/line/{self.regatta}/{self.race}/taps/"
        headers = {"Content-Type": "application/json", "X-CSRFToken": self.csrf}
        try:
            answer = await self.browser.ask(address, headers, json.dumps(list(self.unsent.values())).encode())
        except NO_ANSWER:
            return False
        if answer.status != 200:
            return False
        now, state = time.time(), json.loads(answer.text)
        for token in [tap["token"] for tap in state["taps"] + state["calls"]] + state["elsewhere"]:
            if self.unsent.pop(token, None) and token in self.tapped:
                self.tapped[token].saved_at = now
        return True

    async def _close_and_publish(self):
        """The phone goes there once the site has every tap. After an error the committee opens the page again."""
        address, deadline = f"/regattas/{self.regatta}/close/{self.race}/", time.time() + 3 * PATIENCE
        while time.time() < deadline:
            await asyncio.sleep(1)
            with suppress(*NO_ANSWER):
                if self.unsent or (page := await self.browser.ask(f"{address}?fleet={self.fleet}")).status != 200:
                    continue
                token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', page.text)[1]
                form = urlencode({"csrfmiddlewaretoken": token, "fleet": self.fleet, "code": "DNF"}).encode()
                answer = await self.browser.ask(address, {"Content-Type": "application/x-www-form-urlencoded"}, form)
                if answer.status == 302:
                    self.published.append(time.time())
                    await self.browser.ask(answer.headers["location"])
                    return
