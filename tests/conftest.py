import gc

import pytest
from django.db import connection
from django.template.base import Template
from django.template.loader import render_to_string
from django.test import Client
from django.test.utils import _TestState
from django.utils import translation
from hypothesis import settings
from pytest_django.plugin import blocking_manager_key

from config.demo import load_demo
from ratings.foundation import this_site
from registry.accounts import outbox
from registry.accounts.courier import make_a_round
from tests import migrated
from tests.built_once import built_once
from tests.world import World

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    """Marks that follow from a test's fixtures, and once `-m` has chosen by them, the order."""
    for item in items:
        if {"chromium", "iphone"} & set(item.fixturenames) or item.get_closest_marker("real_pdf"):
            item.add_marker("slow")
        if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker("database")
    yield
    items[:] = longest_first(items, getattr(config, "workerinput", {}).get("workercount", 1))


def longest_first(items, workers):
    """Each worker starts on an equal run of the list. A long test that starts last would leave the other cores idle."""
    long = [item for item in items if item.get_closest_marker("long")]
    long.sort(key=lambda item: bool(item.get_closest_marker("database")))  # Those have to wait for the migrations.
    rest, ordered = [item for item in items if not item.get_closest_marker("long")], []
    for worker in range(workers):
        first, share = long[worker::workers], (len(items) - len(ordered)) // (workers - worker)
        room = max(share - len(first), 0)
        ordered, rest = ordered + first + rest[:room], rest[room:]
    return ordered


def pytest_collection_finish():
    """What has been imported stays, so the garbage collector need not go through it again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


def pytest_sessionfinish(session):
    if not hasattr(session.config, "workerinput"):
        with session.config.stash[blocking_manager_key].unblock():
            migrated.drop_postgres_template()


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_keepdb):
    """Django would delete the copy that is put ready for it. SQLite's goes with the run's folder."""
    return django_db_keepdb or connection.vendor == "sqlite"


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings, django_db_use_migrations, django_db_blocker):
    if not django_db_use_migrations:
        return
    if connection.vendor == "sqlite":
        migrated.copy_for_sqlite(connection.settings_dict["TEST"]["NAME"])
    else:
        with django_db_blocker.unblock():
            connection.settings_dict["TEST"]["TEMPLATE"] = migrated.postgres_template()


@pytest.fixture
def unwatched_templates(monkeypatch):
    """For a test that asks for very many pages and reads no `context`, which the client copies for every template."""
    monkeypatch.setattr(Template, "_render", _TestState.saved_data.template_render)


@pytest.fixture(autouse=True)
def english():
    """A request leaves its language active, which would leak into the next test."""
    with translation.override("en"):
        yield


@pytest.fixture(autouse=True)
def usual_site():
    """The process keeps a copy of the site's settings, which would outlive the test that changed them."""
    yield
    this_site.adopt(this_site.Site())


@pytest.fixture(autouse=True)
def quick_pdfs(request, monkeypatch):
    """Laying out a PDF takes a second, so a test that does not read one stores the certificate's HTML instead.

    Starting a process for it takes another, so only a test that is about that process gets one.
    """
    real_pdf = request.node.get_closest_marker("real_pdf")
    if not real_pdf:
        for module in ("issuing", "spelling"):
            monkeypatch.setattr(
                f"registry.certificates.actions.{module}.render_pdf",
                lambda template, context: render_to_string(template, context).encode(),
            )
        monkeypatch.setattr("ratings.foundation.pdf.aside", lambda _lay_out, source, **options: source.encode())
    elif not real_pdf.kwargs.get("in_its_own_process"):
        monkeypatch.setattr("ratings.foundation.pdf.aside", lambda lay_out, source, **options: lay_out(source))


@pytest.fixture
def mail_goes_out(monkeypatch):
    """A test's transaction is never committed, so what waits for the commit is done at once."""
    monkeypatch.setattr("django.db.transaction.on_commit", lambda send, *args, **options: send())


@pytest.fixture
def courier():
    """As on a running site, mail waits for the courier. Calling this makes one of its rounds."""
    outbox.courier_runs.set()
    yield make_a_round
    outbox.courier_runs.clear()


@pytest.fixture
def world(db):
    return built_once(World)


@pytest.fixture
def example_fleet(db):
    built_once(load_demo)
    if connection.vendor == "postgresql":
        # Its statistics are whatever earlier tests left, and a plan made for empty tables can take minutes.
        connection.cursor().execute("ANALYZE")


@pytest.fixture
def browse():
    def logged_in(user=None):
        client = Client()
        if user:
            client.force_login(user)
        return client

    return logged_in
