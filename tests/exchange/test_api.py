import re

import pytest

from regattas import actions
from regattas.models import ApiToken, Finish
from registry.certificates.actions import withdraw_certificate
from registry.stamboek.models import Owner
from tests.boats import CLEAN
from tests.ratings.tvf_by_hand import tvf_by_hand
from tests.regattas.reading import column
from tests.world import RACE_DAY

API = "/api/v1"


def test_the_schema_and_its_page_are_our_own_and_only_finishes_are_written(db, client):
    paths = client.get(f"{API}/openapi.json").json()["paths"]
    writes = {
        (path.rpartition("/")[2], "security" in each)
        for path, methods in paths.items()
        for method, each in methods.items()
        if method != "get"
    }
    assert writes == {("rating", False), ("finishes", True)}
    addresses = re.findall(r'(?:src|href)="([^"]+)"', client.get(f"{API}/docs").text)
    assert {client.get(address).status_code for address in addresses if address.startswith("/static/")} == {200}
    assert [address for address in addresses if not address.startswith("/")] == []


def test_boats_are_paged_and_name_an_owner_only_by_consent(world, client):
    first, second = world.numbered(name="Één"), world.numbered(name="Twee")
    Owner.objects.filter(ownerships__boat=second).update(name="Public Example", name_is_public=True)
    pages = [client.get(f"{API}/boats", {"page": page, "page_size": 1}).json() for page in (1, 2, 3)]
    assert [(page["count"], [boat["owner"] for boat in page["items"]]) for page in pages] == [
        (2, [None]),
        (2, ["Public Example"]),
        (2, []),
    ]
    assert client.get(f"{API}/boats?q=een").json()["items"] == [client.get(f"{API}/boats/{first.pk}").json()]
    assert [
        client.get(f"{API}/{path}").status_code
        for path in ("boats?page_size=501", "boats/99999999999999999999", "certificates/%00")
    ] == [422, 404, 404]


def test_a_certificate_and_its_validity_on_a_day(world, client):
    certificate = world.certificate()
    withdraw_certificate(certificate, reason="Secret reason", by=world.federation, on=RACE_DAY)
    address = f"{API}/certificates/{certificate.number}"
    before, after = (client.get(f"{address}/validity", {"day": day}).json() for day in ("2024-06-14", "2024-06-15"))
    assert (before["is_valid"], after["is_valid"], after["article"]) == (True, False, "A.11.1 g")
    for page in (client.get(address), client.get(f"{API}/certificates?rule=tvf")):
        assert f'"TVF": "{certificate.ratings["TVF"]}"' in page.text
        assert not re.search("private|secret", page.text, re.IGNORECASE)
    assert {getattr(client, method)(address).status_code for method in ("post", "put", "patch", "delete")} == {405}


def test_calculating_a_rating(db, client):
    def rated(inputs):
        return client.post(f"{API}/rules/tvf/rating", {"inputs": inputs}, "application/json")

    boat = CLEAN | {"type": "boeier"}
    assert rated(boat).json()["ratings"]["TVF"] == f"{tvf_by_hand(boat)['TVF']:.4f}"
    wrong = rated(boat | {"BWL": 300}).json()
    assert (wrong["ratings"], wrong["findings"][0]["fields"]) == ({}, ["BWL"])
    assert "no input named BLW" in rated({"BLW": 3}).json()["detail"]
    assert {"BWL", "type"} < {each["symbol"] for each in client.get(f"{API}/rules").json()[0]["inputs"]}


@pytest.fixture
def fleet(world):
    fleet = world.fleet(rule="scratch")
    world.guest(fleet, 1)
    world.guest(fleet, 2)
    return fleet


def post(client, fleet, token, *finishes, **more):
    body = {"starts": [{"fleet_id": fleet.pk, "time": f"{RACE_DAY}T10:00:00+02:00"}], "finishes": finishes, **more}
    address = f"{API}/regattas/{fleet.regatta_id}/races/1/finishes"
    return client.post(address, body, "application/json", headers={"authorization": f"Bearer {token}"})


FIRST = {"sail_number": "1", "time": f"{RACE_DAY}T09:00:00.4Z"}


def test_posting_finishes_is_whole_and_safe_to_repeat(world, client, fleet):
    token = actions.create_token(world.club, name="Timer", by=world.committee)
    for wrong in ({"sail_number": "9", "code": "DNF"}, {"sail_number": "2", "time": f"{RACE_DAY}T11:00:00"}, FIRST):
        assert post(client, fleet, token, FIRST, wrong).status_code == 422
    assert not Finish.objects.exists()
    answers = [post(client, fleet, token, FIRST, {"sail_number": "2", "code": "DNF"}).json() for _twice in "12"]
    assert [(answer["recorded"], answer["unchanged"]) for answer in answers] == [(3, 0), (0, 3)]
    later = FIRST | {"time": f"{RACE_DAY}T11:05:00+02:00"}
    assert (post(client, fleet, token, later).status_code, column(fleet, "elapsed")["1"]) == (409, "1:00:00")
    assert (post(client, fleet, token, later, replace=True).status_code, column(fleet, "elapsed")["1"]) == (
        200,
        "1:05:00",
    )

    address = f"{API}/regattas/{fleet.regatta_id}"
    assert client.get(f"{address}/results").status_code == 404
    actions.publish_results(fleet.regatta, by=world.committee)
    assert [row["net"] for row in client.get(f"{address}/results").json()["fleets"][0]["standings"]] == ["1", "3"]
    assert (client.get(address).json()["versions"], client.get(f"{API}/regattas").json()["count"]) == ([1], 1)


def test_a_token_holds_for_its_own_club_until_it_is_revoked(world, client, browse, fleet):
    committee = browse(world.committee)
    token = committee.post("/data/tokens/", {"club": world.club.pk, "name": "Timer"}).context["secret"]
    assert token not in committee.get("/data/tokens/").text + str(list(ApiToken.objects.values()))
    revoke = {"revoke": ApiToken.objects.get().pk}
    browse(world.other_committee).post("/data/tokens/", revoke)
    foreign = actions.create_token(world.other_club, name="Other", by=world.other_committee)
    assert [post(committee, fleet, each, FIRST).status_code for each in ("", "wrong", foreign, token)] == [
        401,
        401,
        403,
        200,
    ]
    committee.post("/data/tokens/", revoke)
    second = actions.create_token(world.club, name="Timer", by=world.committee)
    world.committee.appointments.all().delete()
    assert [post(client, fleet, each, FIRST).status_code for each in (token, second)] == [401, 403]
