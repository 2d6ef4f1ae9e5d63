import os
import shutil
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.contrib.staticfiles.handlers import StaticFilesHandler
from django.db import connections
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=20_000)  # Only a failing test waits so long, and a busy machine is no failure.


@pytest.fixture
def chromium(transactional_db, monkeypatch):
    # Playwright runs an event loop in this thread, which Django would take for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, names)), playwright.chromium.executable_path)
        if not Path(path).exists():
            (pytest.fail if os.environ.get("CI") else pytest.skip)("No Chromium was found. Name one in CHROMIUM.")
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()
        connections.close_all()  # Those opened under the event loop cannot be reached once it has gone.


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
