"""Makes a database with the tables of the first release, and rows as that stored them."""

from datetime import date

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from ratings.rules import RULES
from tests.boats import CLEAN
from tests.world import at

MIGRATIONS = [(app, "0001_initial") for app in ("accounts", "stamboek", "certificates", "regattas")]
MIGRATIONS += [("admin", "0003_logentry_add_action_flag_choices"), ("contenttypes", "0002_remove_content_type_name")]
DAY = date(2024, 5, 10)
TYPED = CLEAN | {"type": "boeier"}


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


def store_logins(apps):
    users = apps.get_model("accounts.User").objects
    admin = users.create(username="admin", password="md5$a$b", last_login=at("10:00"))
    users.create(username="invited", password="!abc")
    users.create(username="disabled", password="!abc", last_login=at("10:00"))
    early = users.create(username="disabled before logging in", password="!abc")
    apps.get_model("admin.LogEntry").objects.create(
        user=admin,
        content_type=apps.get_model("contenttypes.ContentType").objects.create(app_label="accounts", model="user"),
        object_id=early.pk,
        action_flag=2,
        change_message='[{"changed": {"fields": ["password"]}}]',
    )


def store_a_boat_that_raced(apps):
    def make(model, **fields):
        return apps.get_model(model).objects.create(**fields)

    user, owner = make("accounts.User", username="office"), make("stamboek.Owner", name="Example Owner")
    boat = make("stamboek.Boat", name="Vrouwe Éélke", ship_type="boeier", plaquette=1)
    make("stamboek.Ownership", boat=boat, owner=owner, since=DAY)
    make("stamboek.SailNumber", boat=boat, insignia="RC", number=7, since=DAY)
    make("stamboek.BoatEvent", boat=boat, kind="entered", day=DAY, recorded_by=user)
    event = make(
        "stamboek.BoatEvent", boat=boat, kind="name", day=DAY, before="Zeehond", after=boat.name, recorded_by=user
    )
    same = {"boat": boat, "rule": "tvf"}
    measurement = make(
        "certificates.Measurement", status="approved", measured_on=DAY, measurer=user, typed=TYPED, **same
    )
    rating = RULES["tvf"].rate(TYPED)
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


def make_site():
    """In a database without tables."""
    MigrationExecutor(connection).migrate(MIGRATIONS)
    apps = MigrationExecutor(connection).loader.project_state(MIGRATIONS).apps
    store_logins(apps)
    store_a_boat_that_raced(apps)
