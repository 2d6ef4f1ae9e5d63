"""Every route in the URLconf, tried as every kind of user. A route without a stated policy fails."""

from copy import deepcopy
from functools import cache

import pytest
from django.contrib import admin
from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from regattas.access import manages
from regattas.actions import Tap, create_token, publish_results, receive_taps, save_code, save_cup
from regattas.actions.cases import file_case
from regattas.actions.notices import Upload, add_document
from regattas.models import Case, Cup, EventCode, Picture, ScheduleItem, Sighting, SignOnPoster
from regattas.models.applications import EntryApplication
from registry.accounts.inviting import invite_staff
from registry.accounts.models import Logo, Role, User
from registry.certificates.actions import withdraw_certificate
from tests.site.access_policy import POLICY, PUBLIC
from tests.world import at

# The back office has two views without a name: its "not found", and the short form of a row's address.
NAMELESS = {"admin:catch_all_view": "/admin/nonesuch/", "admin:RedirectView": "/admin/stamboek/boat/1/"}
QUERIES = {"admin:autocomplete": "?app_label=stamboek&model_name=owner&field_name=user"}
# What some routes answer to one who got in with an empty request.
OTHER_ANSWERS = {"regattas:newer": 204, "regattas:taps": 400, "api:rating": 422}
OTHER_ANSWERS |= {"api:api-root": 404, "admin:catch_all_view": 404}


def routes(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, f"{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            name = pattern.name or getattr(pattern.callback, "view_class", pattern.callback).__name__
            yield prefix + name, list(pattern.pattern.regex.groupindex)


ROUTES = dict(routes(get_resolver().url_patterns))


@pytest.fixture
def address_of(world):
    certificate, application, fleet = world.certificate(), world.approved(), world.fleet()
    entry = world.entry(fleet, certificate.boat)
    world.race(fleet, {entry: "11:00:00"})
    publish_results(fleet.regatta, by=world.committee)
    receive_taps(fleet.regatta, 1, [Tap("a", 1, at("11:00:00"))], by=world.committee)
    document = add_document(fleet.regatta, kind="notice_of_race", file=Upload("nor", b"%PDF-"), by=world.committee)
    listed = world.club.rating_lists.create(rule="py", name="PY", starts_on=fleet.regatta.starts_on)
    rows = world.side_records(certificate) | {
        "club_boat": world.club.club_boats.create(sail_number="7"),
        "list": listed,
        "row": listed.rows.create(rating_class="Solo", rating=1100),
        "cup": save_cup(Cup(club=world.club, name="Cup"), fleets=[fleet], by=world.committee),
        "code": save_code(
            EventCode(regatta=fleet.regatta, name="OOD", meaning="Duty", method="average"), by=world.committee
        ),
        "club": world.club,
        "document": document,
        "file": document.file,
        "picture": Picture.objects.create(content=b"jpeg"),
        "item": ScheduleItem.objects.create(regatta=fleet.regatta, title="Briefing", day=fleet.regatta.starts_on),
        "case": file_case(Case(regatta=fleet.regatta, kind="inquiry", text="Too low"), filer=entry),
        "sighting": Sighting.objects.get(),
        "entrant": EntryApplication.objects.create(fleet=fleet, sail_number="7", email="a@example.org", state="asked"),
        "invitation": invite_staff(
            name="Example", email="invited@example.org", roles=["measurer"], organisation=world.office, by=world.admin
        ),
    }
    SignOnPoster.objects.create(regatta=fleet.regatta, secret=rows["entrant"].secret)
    arguments = {f"{name}_id": row.pk for name, row in rows.items()} | {
        "kind": "fok",
        "name": "guides/move-in.md",
        "digest": Logo.objects.create(digest="0", content=b"png").pk,
        "party_key": rows["case"].filer.key,
        "secret": rows["entrant"].secret,
        "key": "owners-without-login",
        "boat_id": certificate.boat_id,
        "event_id": certificate.last_boat_event_id,
        "owner_id": certificate.owner_id,
        "rule_id": "tvf",
        "measurement_id": application.measurement_id,
        "application_id": application.pk,
        "number": certificate.number,
        "regatta_id": fleet.regatta_id,
        "fleet_id": fleet.pk,
        "entry_id": entry.pk,
        "listing_id": world.texel_type().pk,
        "version": 1,
        "uidb64": "x",
        "token": "x",
    }
    withdraw_certificate(world.certificate(), reason="Altered", by=world.federation)
    world.edition({"halfwinder": 1.25})
    arguments |= {"app_label": "stamboek", "id": world.owner.pk, "object_id": certificate.boat_id}
    arguments["content_type_id"] = ContentType.objects.get_for_model(certificate.boat).pk
    in_back_office = {
        model._meta.label_lower.replace(".", "_"): model.objects.first() for model in admin.site._registry
    }

    @cache
    def address(name):
        own = {"number": 1} if name.startswith("regattas:") or name == "api:finishes" else {}
        if row := in_back_office.get(name.removeprefix("admin:").rpartition("_")[0]):
            own["object_id"] = row.pk
        path = NAMELESS.get(name) or reverse(name, kwargs={key: (arguments | own)[key] for key in ROUTES[name]})
        return path + QUERIES.get(name, "")

    return address


def test_every_route_has_a_policy_and_every_policy_a_route():
    assert ROUTES.keys() == POLICY.keys()


@pytest.mark.parametrize("namespace", sorted({name.rpartition(":")[0] for name in ROUTES}))
@pytest.mark.slow
@pytest.mark.any_database  # The tour and the odd values ask for the same pages on both.
@pytest.mark.usefixtures("unwatched_templates")
def test_who_gets_in(world, browse, address_of, namespace):
    clients = {who: browse(getattr(world, who, None)) for who in PUBLIC}
    for who, club in (("committee", world.club), ("other_committee", world.other_club)):
        token = create_token(club, name="Timer", by=getattr(world, who))
        clients[who].defaults["HTTP_AUTHORIZATION"] = f"Bearer {token}"

    @cache
    def answer(who, method, name):
        client, address = clients[who], address_of(name)
        cookies = deepcopy(client.cookies)
        with transaction.atomic():
            body = {"data": {"finishes": []}, "content_type": "application/json"} if namespace == "api" else {}
            response = client.post(address, **body) if method == "post" else client.get(address)
            transaction.set_rollback(True)
        client.cookies = cookies
        return response.status_code, response.get("Location")

    def gets_in(who, method, name):
        status, sent_to = answer(who, method, name)
        if status == 405:
            status, sent_to = answer(who, "post" if method == "get" else "get", name)
        assert status in (200, 302, 401, 403, 404, OTHER_ANSWERS.get(name)), (name, who, method)
        if status == 302:
            # The back office sends one who asks for another club's row, or who is logged out, to its front page.
            return "?next=" not in sent_to and (sent_to != "/admin/" or name == "admin:login")
        return status in (200, OTHER_ANSWERS.get(name))

    names = [name for name in ROUTES if name.rpartition(":")[0] == namespace]
    for method in ("get", "post"):
        found = {name: {who for who in PUBLIC if gets_in(who, method, name)} for name in names}
        stated = {name: POLICY[name][method] if "get" in POLICY[name] else POLICY[name] for name in names}
        assert {name: found[name] ^ stated[name] for name in names if found[name] != stated[name]} == {}, method


def test_an_owner_does_not_see_the_measurers_draft(world, browse):
    assert browse(world.owner).get(world.draft().get_absolute_url()).status_code == 403


def test_a_committee_is_those_who_hold_that_role_in_that_club_at_this_moment(world):
    regatta, measurer = world.fleet().regatta, world.user("club_measurer", Role.MEASURER, world.club)
    colleague = world.user("colleague", Role.COMMITTEE, world.club)
    people = [world.committee, colleague, world.other_committee, measurer, world.admin]
    assert [user for user in people if manages(user, regatta)] == [world.committee, colleague]
    User.objects.filter(pk=world.committee.pk).update(is_active=False)
    colleague.appointments.all().delete()
    assert [user for user in people if manages(user, regatta)] == []
