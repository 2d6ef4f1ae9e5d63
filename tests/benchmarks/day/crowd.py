"""The phones that follow a regatta. Each opens a page, and from then on asks for what that page's HTML tells it to."""

import asyncio
import gc
import random
import re
import ssl
import time
from asyncio.sslproto import SSLProtocol
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from urllib.parse import urljoin

from tests.benchmarks.day.browser import NO_ANSWER, PATIENCE, Browser, until

ARRIVING_SECONDS = 30
SHARES = {"standings": 50, "a boat": 35, "all clocks": 15}
LANGUAGES = {"nl": 9, "en": 1}


@dataclass
class Seen:
    seconds: dict = field(default_factory=lambda: defaultdict(list))  # By kind of request, from when it was due.
    errors: Counter = field(default_factory=Counter)
    racing: list = field(default_factory=list)  # For each phone on all clocks: when it saw which boats still racing.
    reloads: list = field(default_factory=list)  # When a phone first had which version.
    lateness: list = field(default_factory=list)  # Of this process itself, when the machine is too busy for it.
    processor_seconds: float = 0


class Page:
    """What a phone needs of an answer. It is worked out once for all that get the same."""

    def __init__(self, path, text):
        polls = re.findall(r'hx-get="([^"]+)" hx-trigger="every (\d+)s"', text)
        self.polls = [(address, int(seconds)) for address, seconds in polls]
        files = re.findall(r'(?:stylesheet" href|<script src)="(/static/[^"]+)"', text)
        self.files = files + [urljoin(path, font) for font in re.findall(r'url\("?([^")]+\.woff2?)', text)]
        self.version = max(map(int, re.findall(r"/newer-than/(\d+)/", text)), default=None)
        self.racing = frozenset(
            (int(race), int(boat))
            for race, rows in re.findall(r" (\d+)</h2>(.*?)</section>", text if 'id="clocks"' in text else "", re.S)
            for boat in re.findall(r"/results/boats/(\d+)/", rows)
        )


class Phone:
    def __init__(self, crowd, kind, path, language):
        self.crowd, self.kind, self.path = crowd, kind, path
        self.browser = Browser(crowd.port, crowd.tls, {"Accept-Language": language}, patience=6 * PATIENCE)
        # A browser has one connection for HTTP/2, which this does not speak. Taking turns on one comes closest.
        self.turn = asyncio.Lock()
        # It has been here before, so it has the styles and scripts, for as long as the site lets it keep them.
        self.kept, self.fresh_until = dict(crowd.files), dict(crowd.fresh_until)
        self.polling, self.racing = [], []

    async def get(self, kind, path, due, headers=None):
        """The answer, and the page that it gave or confirmed. Both are None after an error, which is counted."""
        etag, page = self.kept.get(path, (None, None))
        seen = self.crowd.seen
        try:
            async with self.turn:
                answer = await self.browser.ask(path, (headers or {}) | ({"If-None-Match": etag} if etag else {}))
            problem = None if answer.status in (200, 204) or (answer.status == 304 and etag) else answer.status
            page = self.crowd.page(path, answer) if answer.status == 200 else page
        except NO_ANSWER as error:
            problem = type(error).__name__
        seen.seconds[kind].append(time.time() - due)
        if problem:
            seen.errors[f"{kind}: {problem}"] += 1
            return None, None
        if time.time() - due > PATIENCE:
            seen.errors[f"{kind}: over {PATIENCE} s"] += 1
        if "etag" in answer.headers:
            self.kept[path] = answer.headers["etag"], page
        if age := re.search(r"max-age=(\d+)", answer.headers.get("cache-control", "")):
            self.fresh_until[path] = time.time() + int(age[1])
        return answer, page

    async def open(self, due, *, is_reload=False):
        await until(due)
        _answer, page = await self.get(f"page: {self.kind}", self.path, due)
        if page is None:
            if due + ARRIVING_SECONDS < self.crowd.end:
                self.crowd.start(self.open(due + ARRIVING_SECONDS))
            return
        if is_reload:
            self.crowd.seen.reloads.append((time.time(), page.version))
        self.polling = [self.crowd.start(self._poll(*poll)) for poll in page.polls]
        await self.get_files(page)

    async def get_files(self, page):
        for path in page.files:
            if self.fresh_until.get(path, 0) < time.time():
                _answer, file = await self.get("styles, scripts and fonts", path, time.time())
                if file:
                    await self.get_files(file)

    async def _poll(self, path, seconds):
        """By the clock, whether or not the last answer has come, so that a slow server gets no less to do."""
        due = time.time()
        while (due := due + seconds) < self.crowd.end:
            await until(due)
            self.crowd.seen.lateness.append(time.time() - due)
            self.crowd.start(self._ask(path, due))

    async def _ask(self, path, due):
        kind = "newer version?" if "newer-than" in path else f"clock: {self.kind}"
        answer, page = await self.get(kind, path, due, {"HX-Request": "true"})
        if page and self.kind == "all clocks":
            self.racing.append((time.time(), page.racing))
        if answer and "hx-refresh" in answer.headers and self.polling:
            while self.polling:
                self.polling.pop().cancel()
            await self.open(time.time(), is_reload=True)


class Crowd:
    def __init__(self, port, certificate, end):
        self.port, self.end, self.tls = port, end, ssl.create_default_context(cafile=certificate)
        self.seen, self.pages, self.files, self.fresh_until, self.tasks = Seen(), {}, {}, {}, set()

    def page(self, path, answer):
        key = path, answer.headers.get("etag") or answer.body
        if key not in self.pages:
            self.pages[key] = Page(path, "" if path.endswith((".woff", ".woff2", ".js")) else answer.text)
        return self.pages[key]

    def start(self, work):
        self.tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(self._ended)
        return task

    def _ended(self, task):
        self.tasks.discard(task)
        if not task.cancelled() and task.exception():
            self.seen.errors[repr(task.exception())] += 1

    async def follow(self, regatta, boats, count, begin):
        chance, base, phones = random.Random(1), f"/regattas/{regatta}/", []
        for kind in chance.choices(list(SHARES), list(SHARES.values()), k=count):
            paths = {"standings": "", "a boat": f"results/boats/{chance.choice(boats)}/", "all clocks": "clock/"}
            (language,) = chance.choices(list(LANGUAGES), list(LANGUAGES.values()))
            phones.append(Phone(self, kind, base + paths[kind], language))
            if len(phones) == 1:
                await self._fetch_files(phones[0])
        for index, phone in enumerate(phones):
            self.start(phone.open(begin + ARRIVING_SECONDS * index / count))
        while self.tasks:  # What has been asked still gets its answer, or counts as an error.
            await asyncio.wait(self.tasks)
        for phone in phones:
            phone.browser.close()
        self.seen.racing = [phone.racing for phone in phones if phone.racing]

    async def _fetch_files(self, phone):
        _answer, page = await phone.get(f"page: {phone.kind}", phone.path, time.time())
        await phone.get_files(page)
        self.fresh_until = phone.fresh_until
        self.files = {path: kept for path, kept in phone.kept.items() if path.startswith("/static/")}


def follow(port, certificate, end, *plan):
    """For a process of its own, so that the committees' times hold none of its work."""
    SSLProtocol.max_size = 16 * 1024  # Its usual buffers would be half a gigabyte for 2,000 connections.
    gc.disable()  # Its pauses would count as the server's.
    crowd, before = Crowd(port, certificate, end), time.process_time()
    asyncio.run(crowd.follow(*plan))
    crowd.seen.seconds, crowd.seen.processor_seconds = dict(crowd.seen.seconds), time.process_time() - before
    return crowd.seen
