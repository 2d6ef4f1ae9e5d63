"""Issuing many certificates takes a second for each. On SQLite others must be able to save in between."""

import pytest
from django.db import connection

from ratings.foundation import locks
from registry.certificates.models import Certificate
from tests.built_once import built_once
from tests.threads import Worker
from tests.world import World, today


@pytest.fixture
def site(transactional_db):
    if connection.vendor != "sqlite":
        pytest.skip("Only SQLite has one writer at a time.")
    return built_once(World)


@pytest.fixture
def pauses(site, monkeypatch):
    """At each, someone enters a boat, and it notes how many certificates there are."""
    counts = []
    with Worker() as worker:

        def someone_saves(_seconds):
            worker.answer(site.entered)
            counts.append(Certificate.objects.count())

        monkeypatch.setattr(locks, "_SECONDS_PER_TURN", 0)
        monkeypatch.setattr(locks, "sleep", someone_saves)
        yield counts


def test_others_can_save_between_two_certificates_that_are_issued(site, browse, pauses):
    selection = {"action": "issue", "_selected_action": [site.ready().pk for _boat in range(2)]}
    browse(site.federation).post("/admin/certificates/application/", selection)
    assert (pauses, Certificate.objects.count()) == ([0, 1], 2)


def test_or_reissued(site, browse, pauses):
    for _boat in range(2):
        site.certificate()
    edition = site.edition({"tvf_base": 0.33}, today())
    browse(site.federation).post(f"/admin/ratings/ruleedition/{edition.pk}/effect/", {"reissue": "1"})
    assert (pauses, Certificate.objects.count()) == ([2, 3], 4)
