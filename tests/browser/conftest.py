import os
import shutil
import threading
import time
import warnings
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.contrib.staticfiles.handlers import StaticFilesHandler
from django.core.handlers.wsgi import WSGIHandler
from django.core.servers.basehttp import WSGIRequestHandler
from django.db import connections
from django.http import HttpResponse
from django.utils import timezone
from playwright.sync_api import expect, sync_playwright
from pyvirtualdisplay import Display
from selenium.webdriver import WebKitGTK, WebKitGTKService

from regattas import actions
from tests.browser.old_iphone import OldIPhone
from tests.built_once import built_once
from tests.world import World

expect.set_options(timeout=20_000)  # Only a failing test waits so long, and a busy machine is no failure.


def do_without(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture
def drained_server(transactional_db, monkeypatch):
    """A request can outlive its browser, and would then deadlock with the emptying of the database."""
    get_response, busy, changed = WSGIHandler.get_response, set(), threading.Condition()
    is_open = True

    def counted(handler, request):
        with changed:
            if not is_open:
                return HttpResponse(status=503)
            busy.add(request)
        try:
            return get_response(handler, request)
        finally:
            with changed:
                busy.remove(request)
                changed.notify()

    monkeypatch.setattr(WSGIHandler, "get_response", counted)
    yield
    with changed:
        is_open = False
        assert changed.wait_for(lambda: not busy, timeout=30)


@pytest.fixture(scope="package")
def running_chromium():
    # The headless shell is the same engine without the address bar, which takes most of the time of opening a window.
    names = [os.environ.get("CHROMIUM", "chromium-headless-shell"), "chromium", "chromium-browser", "google-chrome"]
    with pytest.MonkeyPatch.context() as monkeypatch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which Django would take for async code.
        monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        path = next(filter(None, map(shutil.which, names)), playwright.chromium.executable_path)
        if not Path(path).exists():
            do_without("No Chromium was found. Name one in CHROMIUM.")
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()
        connections.close_all()  # Those opened under the event loop cannot be reached once it has gone.


@pytest.fixture
def chromium(running_chromium, drained_server):
    """Each window has cookies, storage and service workers of its own, so closing them leaves a clean browser."""
    yield running_chromium
    for context in running_chromium.contexts:
        context.close()


@pytest.fixture(scope="session")
def display():
    """WebKit has no headless mode. Xvfb picks a free display itself, so each worker of a parallel run has its own."""
    if not (shutil.which("WebKitWebDriver") and shutil.which("Xvfb")):
        do_without("No WebKit was found. On Debian, install webkit2gtk-driver and xvfb.")
    with Display(manage_global_env=False) as screen:
        yield screen


@pytest.fixture
def iphone(display, drained_server, live_server, late_scripts, monkeypatch, tmp_path):
    late_scripts.seconds = 0
    folders = {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CACHE", "CONFIG", "DATA")}
    plain = {"GDK_BACKEND": "x11", "LC_ALL": "C.UTF-8", "NO_AT_BRIDGE": "1", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # Selenium's, about its own call.
        driver = WebKitGTK(service=WebKitGTKService(env=display.env() | folders | plain))
    with driver:
        yield OldIPhone(driver, live_server.url, monkeypatch)


@pytest.fixture
def world(transactional_db):
    return built_once(World)


@pytest.fixture
def fleet(world):
    start = timezone.now() - timedelta(hours=1)
    day = timezone.localdate(start)
    fleet = world.fleet(rule="scratch", starts_on=day, ends_on=day + timedelta(days=1))
    for number in ("RC 1", "RC 2", "VB 3"):
        world.guest(fleet, number, boat_name="Voorbeeld")
    actions.record_race(fleet, 1, start_at=start, finishes={}, by=world.committee)
    return fleet


@pytest.fixture
def signal(monkeypatch):
    """The server hangs up while it is lost. A browser's own offline switch does not hold behind a service worker."""
    state, parse = SimpleNamespace(is_lost=False), WSGIRequestHandler.parse_request

    def parse_or_hang_up(handler):
        handler.close_connection = state.is_lost
        return not state.is_lost and parse(handler)

    monkeypatch.setattr(WSGIRequestHandler, "parse_request", parse_or_hang_up)
    return state


@pytest.fixture(autouse=True)
def late_scripts(monkeypatch):
    """As on a poor signal, a page can be used before its scripts are there. Left to chance, that is seldom tried."""
    serve, delay = StaticFilesHandler.serve, SimpleNamespace(seconds=0.4)

    def serve_late(handler, request):
        if request.path.endswith(".js"):
            time.sleep(delay.seconds)
        return serve(handler, request)

    monkeypatch.setattr(StaticFilesHandler, "serve", serve_late)
    return delay


@pytest.fixture
def before_the_scripts():
    """Open an address, and hold its scripts back until the block ends."""

    @contextmanager
    def opened(page, address):
        held = []
        page.route("**/*.js", lambda route: route.continue_() if held is None else held.append(route))
        page.goto(address, wait_until="commit")
        yield
        routes, held = held, None
        for route in routes:
            route.continue_()
        page.wait_for_load_state()

    return opened
