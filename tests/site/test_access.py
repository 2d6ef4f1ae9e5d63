"""Every route, tried as every kind of user. A route without a stated policy fails."""

import pytest
from django.urls import URLResolver, get_resolver, reverse

from regattas.actions import Tap, publish_results, receive_taps, save_code, save_cup
from regattas.models import Cup, EventCode, Sighting
from tests.world import at

USERS = {"registrar", "federation", "measurer", "owner", "other_owner", "committee", "other_committee", "admin"}
USERS |= {"sailmaker", "tjalk_class"}
PUBLIC = USERS | {"anonymous"}
READERS = {"federation", "measurer", "owner", "admin"}
POLICY = {
    **dict.fromkeys(["home", "healthz", "set_language", "ratings:rules", "ratings:rule"], PUBLIC),
    **{f"ratings:{name}": PUBLIC for name in ("calculator", "live", "catalogue", "questionnaire", "texel_list")},
    **{f"certificates:{name}": {"federation"} for name in ("texel_listing", "texel_removal")},
    **dict.fromkeys(["accounts:setup", "accounts:login", "accounts:logout", "accounts:first_password"], PUBLIC),
    **dict.fromkeys(
        ["stamboek:boats", "stamboek:boat", "certificates:certificates", "certificates:certificate"], PUBLIC
    ),
    **dict.fromkeys(["regattas:regattas", "regattas:regatta", "regattas:results"], PUBLIC),
    **dict.fromkeys(["start", "accounts:password", "accounts:second_factor"], USERS),
    **{f"stamboek:{name}": {"registrar"} for name in ("boat_new", "boat_edit", "boat_sale", "owner", "owner_login")},
    "stamboek:sail_number": {"federation"},
    **{f"certificates:{name}": {"measurer"} for name in ("measure", "submit", "discard")},
    **{
        f"certificates:{name}": {"federation"}
        for name in ("approve", "return", "fee", "issue", "withdraw", "recertify")
    },
    **dict.fromkeys(["accounts:reset", "stamboek:apply", "stamboek:photo", "certificates:compare"], PUBLIC),
    **{
        f"stamboek:{name}": {"registrar"}
        for name in ("former_names", "strike_off", "reinstate", "entry_request", "entry_refusal")
    },
    **{f"stamboek:{name}": READERS | {"registrar"} for name in ("certificate_of_entry", "changes")},
    "stamboek:alteration": {"federation"},
    "stamboek:change_photo": {"registrar", "owner"},
    "stamboek:report_new": {"owner"},
    "stamboek:report": {"registrar", "federation", "measurer", "admin"},
    "certificates:criteria": {"registrar"},
    **{
        f"certificates:{name}": {"federation"}
        for name in ("dispensation_new", "dispensation_end", "class_table", "limit")
    },
    **{f"certificates:{name}": {"federation", "measurer"} for name in ("attach", "inspect", "new_sails")},
    **{f"certificates:{name}": READERS | {"registrar", "sailmaker"} for name in ("wardrobe", "sail_report")},
    **{f"certificates:{name}": READERS for name in ("attachment", "trial")},
    "certificates:sail_new": {"measurer", "sailmaker"},
    "certificates:sail_retire": {"measurer", "federation", "sailmaker"},
    "certificates:inspection": READERS | {"committee", "other_committee"},
    "certificates:declare": {"owner"},
    "certificates:measurement": READERS,
    "certificates:download": READERS,
    **{f"regattas:{name}": {"committee", "other_committee"} for name in ("new", "cup_new")},
    **{f"regattas:{name}": PUBLIC for name in ("embed", "newer", "pdf", "csv", "xlsx", "race_results", "boat_results")},
    **{f"regattas:{name}": PUBLIC for name in ("allowances", "cup", "tvp", "offline_worker")},
    **{
        f"regattas:{name}": {"committee"} for name in ("fleet_combine", "code_new", "code_edit", "guest_new", "protest")
    },
    **{f"regattas:{name}": {"committee"} for name in ("start_list", "finish_sheet", "allowance_papers", "sailwave")},
    **{
        f"regattas:{name}": {"committee"}
        for name in ("result_edit", "desk", "sighting", "finish_line", "taps", "cup_edit")
    },
    "regattas:own_entries": USERS,
    **dict.fromkeys(["exchange:downloads", "exchange:register"], PUBLIC),
    **{f"exchange:{name}": {"committee"} for name in ("entries", "import_entries", "import_finishes")},
    "exchange:import_boats": {"registrar", "federation"},
    "exchange:import_measurements": {"measurer"},
    "exchange:tokens": {"committee", "other_committee"},
    "exchange:my_data": USERS,
    "exchange:erase": {"registrar"},
    "regattas:tvp_proposal": {"tjalk_class"},
    "regattas:fairness": {"federation", "admin"},
    **{f"regattas:{name}": {"committee"} for name in ("manage", "edit", "publish", "fleet_new", "fleet_edit")},
    **{f"regattas:{name}": {"committee"} for name in ("entry_new", "entry_edit", "entry_remove", "race")},
}


def routes(patterns, prefix=""):
    for pattern in patterns:
        if not isinstance(pattern, URLResolver):
            yield prefix + pattern.name, list(pattern.pattern.converters)
        elif pattern.namespace not in ("admin", "api"):  # See test_back_office.py and test_api.py.
            yield from routes(pattern.url_patterns, f"{pattern.namespace}:" if pattern.namespace else "")


ROUTES = dict(routes(get_resolver().url_patterns))


@pytest.mark.parametrize("name", ROUTES)
def test_who_gets_in(world, browse, name):
    certificate, application, fleet = world.certificate(), world.approved(), world.fleet()
    entry = world.entry(fleet, certificate.boat)
    world.race(fleet, {entry: "11:00:00"})
    publish_results(fleet.regatta, by=world.committee)
    receive_taps(fleet.regatta, 1, [Tap("a", 1, at("11:00:00"))], by=world.committee)
    rows = world.side_records(certificate) | {
        "cup": save_cup(Cup(club=world.club, name="Cup"), fleets=[fleet], by=world.committee),
        "code": save_code(
            EventCode(regatta=fleet.regatta, name="OOD", meaning="Duty", method="average"), by=world.committee
        ),
        "sighting": Sighting.objects.get(),
    }
    arguments = {f"{name}_id": row.pk for name, row in rows.items()} | {
        "kind": "fok",
        "boat_id": certificate.boat_id,
        "owner_id": certificate.owner_id,
        "rule_id": "tvf",
        "measurement_id": application.measurement_id,
        "application_id": application.pk,
        "number": 1 if name.startswith("regattas:") else certificate.number,
        "regatta_id": fleet.regatta_id,
        "fleet_id": fleet.pk,
        "entry_id": entry.pk,
        "listing_id": world.texel_type().pk,
        "version": 1,
        "uidb64": "x",
        "token": "x",
    }
    url = reverse(name, kwargs={key: arguments[key] for key in ROUTES[name]})

    def gets_in(who, method):
        response = getattr(browse(getattr(world, who, None)), method)(url)
        if response.status_code == 405:
            return gets_in(who, "post")
        assert response.status_code in (200, 302, 403, *{"regattas:newer": [204], "regattas:taps": [400]}.get(name, []))
        return response.status_code != 403 and "?next=" not in response.get("Location", "")

    for method in ("get", "post"):
        assert {who for who in sorted(PUBLIC) if gets_in(who, method)} == POLICY[name]


def test_an_owner_does_not_see_the_measurers_draft(world, browse):
    assert browse(world.owner).get(world.draft().get_absolute_url()).status_code == 403
