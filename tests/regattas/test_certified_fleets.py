"""A fleet on certificates is listed in as many queries as a fleet of guests."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from registry.certificates.validity import certificate_on, certificates_at_hand
from tests.world import ISSUED

PAGES = ["{regatta}/manage/", "{regatta}/manage/boats/", "entries/{entry}/allowances/"]


@pytest.mark.parametrize("page", PAGES)
def test_more_boats_take_no_more_queries(world, browse, page):
    fleet, client, counts = world.fleet(), browse(world.committee), []
    for _round in range(3):
        entry = world.entry(fleet, world.certificate().boat)
        with CaptureQueriesContext(connection) as queries:
            assert client.get("/regattas/" + page.format(regatta=fleet.regatta_id, entry=entry.pk)).status_code == 200
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_the_same_certificate_speaks_for_a_day_when_they_are_at_hand(world, django_assert_num_queries):
    later = ISSUED + timedelta(days=10)
    first, bare = world.recorded(issued_on=ISSUED), world.numbered()
    boat, second = first.boat, world.recorded(first.boat, number="KNWV 24/8", issued_on=later)
    days = [ISSUED - timedelta(days=1), ISSUED, later - timedelta(days=1), later]
    with certificates_at_hand([boat, bare], "tvf"), django_assert_num_queries(0):
        assert [certificate_on(boat, "tvf", day) for day in days] == [first, first, first, second]
        assert certificate_on(bare, "tvf", later) is None
    newest = world.recorded(bare, number="KNWV 24/9", issued_on=ISSUED)
    assert certificate_on(bare, "tvf", later) == newest
