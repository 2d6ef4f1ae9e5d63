"""Rate limits, and what browsers are told to allow and to keep."""

import pytest
from django.core.cache import caches
from django.test import Client

from tests.site.tour import tour


@pytest.fixture
def tight_limits(settings):
    caches["rate_limits"].clear()
    settings.RATE_LIMITS = dict.fromkeys(["calculator", "pdf", "export", "public_form"], (1, 10**9))


@pytest.mark.parametrize(
    "request_line",
    [
        "get /rules/tvf/calculator/",
        "post /api/v1/rules/tvf/rating",
        "post /accounts/reset/",
        "post /boats/apply/",
        "get /data/register/",
        "get /data/?rule=tvf",
    ],
)
def test_a_rate_limit_holds_for_one_address(db, tight_limits, settings, request_line):
    settings.IS_BEHIND_PROXY = True
    method, page = request_line.split()
    forwarded = ["192.0.2.1", "198.51.100.9, 192.0.2.1", "192.0.2.2"]
    answers = [getattr(Client(), method)(page, headers={"x-forwarded-for": each}) for each in forwarded]
    assert [answer.status_code == 429 for answer in answers] == [False, True, False]
    assert int(answers[1]["Retry-After"]) > 0


@pytest.mark.real_pdf
def test_laying_out_pdfs_is_limited_but_issuing_and_downloading_are_not(world, browse, tight_limits):
    application, owner = world.ready(), browse(world.owner)
    boats = [application.boat_id, application.boat_id, world.entered().pk]  # One that is kept costs nothing.
    assert [owner.get(f"/boats/{boat}/entry/pdf/").status_code for boat in boats] == [200, 200, 429]
    browse(world.federation).post(f"/applications/{application.pk}/issue/")
    assert owner.get(f"{application.boat.certificates.get().get_absolute_url()}pdf/").status_code == 200


def test_pages_allow_no_script_or_style_but_our_own_files(db, client):
    policy = client.get("/")["Content-Security-Policy"]
    assert ("default-src 'self'" in policy, "unsafe" in policy) == (True, False)


@pytest.mark.slow
@pytest.mark.usefixtures("unwatched_templates")
def test_no_page_of_someone_who_is_logged_in_may_be_kept(world, browse):
    certificate = world.certificate()
    world.side_records(certificate)
    for user in (world.registrar, world.owner):
        kept = {
            route
            for _address, route, response, _source in tour(browse(user), times_a_route=1)
            if "no-store" not in response.get("Cache-Control", "")
        }
        assert kept <= {"stamboek:photo"}


def test_a_visitors_refused_form_may_not_be_kept_and_a_public_page_may(db, client):
    refused = client.post("/boats/apply/", {"owner_name": "Private Example"})
    assert ("Private Example" in refused.text, "no-store" in refused["Cache-Control"]) == (True, True)
    assert "Cache-Control" not in client.get("/boats/")
