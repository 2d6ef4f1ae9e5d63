"""What was stored under the first release opens whole under this one."""

from datetime import date

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from ratings.rules import RULES
from registry.certificates.models import Certificate
from registry.certificates.validity import validity_on
from registry.stamboek.models import Boat
from tests.boats import CLEAN

FIRST_RELEASE = [(app, "0001_initial") for app in ("accounts", "stamboek", "certificates", "regattas")]
DAY = date(2024, 5, 10)


def migrate(targets=None):
    executor = MigrationExecutor(connection)
    return executor.migrate(targets or executor.loader.graph.leaf_nodes()).apps


@pytest.mark.django_db(transaction=True)
def test_a_boat_and_her_certificate_survive_the_migrations(client):
    apps = migrate(FIRST_RELEASE)

    def make(model, **fields):
        return apps.get_model(model).objects.create(**fields)

    try:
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
    finally:
        migrate()

    upgraded = Certificate.objects.get()
    assert validity_on(upgraded, DAY).is_valid
    assert upgraded.rating == upgraded.application.measurement.rating == rating
    assert [Boat.objects.search(query).count() for query in ("eelke", "zeehond", "rc7")] == [1, 1, 1]
    for page in (upgraded.get_absolute_url(), upgraded.boat.get_absolute_url(), "/certificates/"):
        assert "RC 7" in client.get(page).text
