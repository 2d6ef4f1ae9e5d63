"""What was stored under the first release opens whole under this one."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from ratings.rules import RULES
from regattas.models import Entry, Publication
from regattas.results.calculating import calculate_results
from regattas.results.document import is_same
from registry.accounts.models import User
from registry.certificates.models import Certificate
from registry.certificates.validity import validity_on
from registry.stamboek.models import Boat
from tests.boats import CLEAN
from tests.world import at

FIRST_RELEASE = [(app, "0001_initial") for app in ("accounts", "stamboek", "certificates", "regattas")]
DAY = date(2024, 5, 10)


def first_results(boat):
    """A results document with the keys of the first release."""
    named = {"boat": boat.pk, "name": boat.name, "sail_number": "RC 7", "helm": "", "rating_symbol": "TVF"}
    score = {"place": 1, "points": "1", "code": None}
    times = {"corrected": "0:54:00", "gap": "0:00:00", "finish": "11:00:00", "elapsed": "1:00:00"}
    row = named | score | times | {"rating": "0.9000", "certificate": "2024-0001"}
    standing = named | {"rank": 1, "tie_rule": None, "total": "1", "net": "1", "scores": [score | {"discarded": False}]}
    race = {"number": 1, "day": DAY.isoformat(), "start": "10:00:00", "rows": [row]}
    fleet = {"name": "Open", "rule": "tvf", "discards": 0, "races": [race], "standings": [standing]}
    return {"name": "Cup", "rounded": True, "fleets": [fleet]}


def migrate(targets=None):
    executor = MigrationExecutor(connection)
    executor.migrate(targets or executor.loader.graph.leaf_nodes())
    loader = MigrationExecutor(connection).loader
    return loader.project_state(list(loader.applied_migrations)).apps


def store_logins(apps):
    users = apps.get_model("accounts.User").objects
    admin = users.create(username="admin", password="md5$a$b", last_login=at("10:00"))
    users.create(username="invited", password="!abc")
    users.create(username="disabled", password="!abc", last_login=at("10:00"))
    early = users.create(username="disabled before logging in", password="!abc")
    apps.get_model("admin.LogEntry").objects.create(
        user=admin,
        content_type=apps.get_model("contenttypes.ContentType").objects.get(app_label="accounts", model="user"),
        object_id=early.pk,
        action_flag=2,
        change_message='[{"changed": {"fields": ["password"]}}]',
    )


@pytest.mark.django_db(transaction=True)
@pytest.mark.slow
@pytest.mark.long
def test_logins_a_boat_and_her_certificate_survive_the_migrations(client):
    """They share one test, since going back and forth takes half a minute."""
    apps = migrate(FIRST_RELEASE)

    def make(model, **fields):
        return apps.get_model(model).objects.create(**fields)

    try:
        store_logins(apps)
        user, owner = make("accounts.User", username="office"), make("stamboek.Owner", name="Example Owner")
        boat = make("stamboek.Boat", name="Vrouwe Éélke", ship_type="boeier", plaquette=1)
        make("stamboek.Ownership", boat=boat, owner=owner, since=DAY)
        make("stamboek.SailNumber", boat=boat, insignia="RC", number=7, since=DAY)
        make("stamboek.BoatEvent", boat=boat, kind="entered", day=DAY, recorded_by=user)
        event = make(
            "stamboek.BoatEvent", boat=boat, kind="name", day=DAY, before="Zeehond", after=boat.name, recorded_by=user
        )
        typed, same = CLEAN | {"type": "boeier"}, {"boat": boat, "rule": "tvf"}
        measurement = make(
            "certificates.Measurement", status="approved", measured_on=DAY, measurer=user, typed=typed, **same
        )
        rating = RULES["tvf"].rate(typed)
        certificate = make(
            "certificates.Certificate",
            application=make("certificates.Application", measurement=measurement, is_open=False, **same),
            **dict.fromkeys(["declared_on", "measured_on", "issued_on"], DAY),
            **{
                "number": "2024-0001",
                "boat_name": boat.name,
                "sail_number": "RC 7",
                "rating_class": "RC",
                "edition": "1",
            },
            **{"last_boat_event": event, "owner": owner, "issued_by": user, "working": rating.to_json(), **same},
            offered_ratings=[["TVF", rating.figures["TVF"].shown]],
        )
        make("certificates.CertificatePdf", certificate=certificate, language="nl", content=b"%PDF", sha256="abc")
        club = make("accounts.Organisation", name="Example Club")
        regatta = make("regattas.Regatta", club=club, name="Cup", starts_on=DAY, ends_on=DAY)
        fleet = make("regattas.Fleet", regatta=regatta, name="Open")
        named = {"boat_name": boat.name, "sail_number": "RC 7", "rating_symbol": "TVF"}
        entry = make("regattas.Entry", regatta=regatta, fleet=fleet, boat=boat, **named)
        start = make(
            "regattas.Start", race=make("regattas.Race", regatta=regatta, number=1), fleet=fleet, at=at("10:00", DAY)
        )
        make("regattas.Finish", start=start, entry=entry, at=at("11:00", DAY), certificate=certificate, rating="0.9")
        published = {"version": 1, "is_final": True, "published_by": user, "published_at": at("12:00", DAY)}
        make("regattas.Publication", regatta=regatta, results=first_results(boat), **published)
    finally:
        migrate()

    # Passwords that were disabled stay so, and an invited owner can still choose one.
    assert {user.username for user in User.objects.all() if user.is_shut_out} == {
        "disabled",
        "disabled before logging in",
    }
    upgraded = Certificate.objects.get()
    assert validity_on(upgraded, DAY).is_valid
    assert upgraded.rating == upgraded.application.measurement.rating == rating
    assert [Boat.objects.search(query).count() for query in ("eelke", "zeehond", "rc7")] == [1, 1, 1]
    assert upgraded.boat.sort_name == "vrouwe eelke"
    assert upgraded.boat.date_of_entry == DAY
    for page in (upgraded.get_absolute_url(), upgraded.boat.get_absolute_url(), "/certificates/"):
        assert "RC 7" in client.get(page).text

    publication = Publication.objects.get()
    assert is_same(publication.results, calculate_results(publication.regatta))
    assert Entry.objects.values_list("rating_class", "length").get() == ("RC", Decimal(str(CLEAN["LOA"])))
    for page in ("", "embed/"):
        assert "results/fleets/1/1/" in client.get(f"/regattas/{regatta.pk}/{page}").text
    for page in ("results/fleets/1/1/", f"results/boats/{boat.pk}/", "results/1.pdf"):
        assert "0:54:00" in client.get(f"/regattas/{regatta.pk}/{page}").text
    assert "3240" in client.get(f"/regattas/{regatta.pk}/results/1.csv").text
