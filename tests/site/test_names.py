"""Names sort and are found as a reader expects, on either database."""

import pytest
from django.contrib import admin
from django.db import connection
from django.db.models import Value
from hypothesis import given
from hypothesis import strategies as st

from ratings.foundation.names import NameKey, name_key
from ratings.in_force import texel_list_on
from regattas.season.fairness import Performance, grouped
from registry.accounts.models import Organisation, User
from registry.stamboek.models import Boat, Owner
from tests.world import ISSUED, RACE_DAY

IN_ORDER = ["Anna", "de Aalscholver", "De Zwaan", "Deining", "Éénhoorn", "Ĳsvogel", "Łódka", "Øresund", "'t Zeepaard"]
IN_ORDER += ["Zeepbel"]
FEW = ["de Aalscholver", "Éénhoorn", "'t Zeepaard", "Zeepbel"]


def mixed(names):
    return names[::-2] + names[::2]


def as_shown(text, names):
    text = text.replace("&#x27;", "'")
    return sorted(names, key=text.index)


def key_in_the_database(name):
    return Organisation.objects.annotate(key=NameKey(Value(name))).values_list("key", flat=True)[0]


def listed(client, model, **query):
    return list(client.get(f"/admin/{model}/", query).context["cl"].result_list)


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("'t Zeepaard", "t zeepaard"),
        ("\u2019t Zeepaard", "t zeepaard"),
        ("„Éénhoorn”", 'eenhoorn"'),
        ("E\u0301e\u0301nhoorn", "eenhoorn"),
        ("ŁÓDŹ łódź", "lodz lodz"),
        ("Ørsted Sø", "orsted so"),
        ("Straße STRAẞE", "strasse strasse"),
        ("Ĳsvogel Vrĳ", "ijsvogel vrij"),
        ("Işık İnce", "isik ince"),
        ("Æbelø", "aebelo"),
        ("ЖУК", "жук"),
        ("Nacra 5.8", "nacra 5.8"),
        ("?!", ""),
    ],
)
def test_a_names_key(db, name, key):
    Organisation.objects.create(name="Example")
    assert (name_key(name), key_in_the_database(name)) == (key, key)


@given(st.text(st.characters(min_codepoint=1, max_codepoint=0x52F) | st.sampled_from("ẞ\u2019ﬁ…—船")))
def keys_agree(name):
    assert key_in_the_database(name) == name_key(name)


def test_the_database_and_python_give_one_key(db):
    Organisation.objects.create(name="Example")
    keys_agree()


def test_the_register_its_export_and_the_back_office_list_boats_by_name(world, browse):
    for name in mixed(IN_ORDER):
        world.entered(name)
    client = browse(world.registrar)
    for page in ("/boats/", "/data/register/?format=plain", "/admin/stamboek/ownership/?o=0"):
        assert as_shown(client.get(page).text, IN_ORDER) == IN_ORDER, page
    assert [boat.name for boat in listed(client, "stamboek/boat")] == IN_ORDER
    assert [boat.name for boat in listed(client, "stamboek/boat", o="-0")] == IN_ORDER[::-1]


def test_a_renamed_boat_moves(world):
    boat, _other = world.entered("Zeepbel"), world.entered("Meeuw")
    boat.name = "Éénhoorn"
    boat.save()
    assert [boat.name for boat in Boat.objects.all()] == ["Éénhoorn", "Meeuw"]


def test_the_register_is_read_in_the_order_of_an_index(db):
    if connection.vendor == "postgresql":
        connection.cursor().execute("SET LOCAL enable_sort = off")  # It would rather sort a small table.
    assert "boats_as_listed" in Boat.objects.all()[:50].explain()


def test_owners_are_listed_and_offered_by_name(world, browse):
    boat, client = world.entered(), browse(world.registrar)
    Owner.objects.bulk_create(Owner(name=name) for name in mixed(IN_ORDER))
    for page in ("/admin/stamboek/owner/", "/admin/stamboek/owner/?o=1", f"/boats/{boat.pk}/sale/"):
        assert as_shown(client.get(page).text, IN_ORDER) == IN_ORDER, page


@pytest.mark.parametrize("model", ["stamboek/owner", "stamboek/boat"])
def test_the_back_office_marks_the_column_that_a_list_opens_sorted_by(world, browse, model):
    world.entered()
    assert "sorted ascending" in browse(world.admin).get(f"/admin/{model}/").text


def test_people_and_organisations_are_listed_and_offered_by_name(world, browse):
    for number, name in enumerate(mixed(IN_ORDER)):
        Organisation.objects.create(name=name)
        User.objects.create(username=f"user{number}", first_name=name)
    client = browse(world.admin)
    for page in ("organisation/", "user/add/", "user/?o=1&is_superuser__exact=0"):
        text = client.get(f"/admin/accounts/{page}").text
        assert as_shown(text[text.find('id="result_list"') + 1 :], IN_ORDER) == IN_ORDER, page
    offered = client.get("/admin/autocomplete/?app_label=stamboek&model_name=owner&field_name=user").json()["results"]
    assert [user["text"] for user in offered if user["text"] in IN_ORDER] == IN_ORDER


@pytest.mark.parametrize(
    "page", ["/certificates/", f"/data/?rule=tvf&day={RACE_DAY}&format=plain", "/admin/certificates/certificate/?o=2"]
)
def test_certificates_are_listed_by_the_boats_name(world, browse, page):
    for name in mixed(FEW):
        world.certificate(world.numbered(name=name))
    assert as_shown(browse(world.federation).get(page).text, FEW) == FEW


def test_texel_types_are_listed_by_name(world, browse):
    for name in mixed(FEW):
        world.texel_type(name, on=ISSUED)
    assert [item.listing.name for item in texel_list_on(RACE_DAY)] == FEW
    assert [row.name for row in listed(browse(world.federation), "ratings/texellisting")] == FEW


def test_the_fairness_report_lists_types_by_name():
    boats = [Performance("Voorbeeld", name, "RC", 8.0, 1, 0.0) for name in mixed(FEW)]
    assert [group.name for group in grouped(boats, lambda boat: boat.ship_type)] == FEW


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("Özdemir", "özdemir"),
        ("Özdemir", "OZDEMIR"),
        ("Ozdemir", "Özdemir"),
        ("Michał Søby", "soby michal"),
        ("Groß", "GROSS"),
        ("Dijkstra", "dĳkstra"),
        ("'t Hart", "\u2019t hart"),
        ("t Hart", "'t Hart"),
    ],
)
def test_a_name_is_found_however_it_is_typed(world, browse, name, typed):
    boat, _other = world.entered(name), world.entered("Meeuw")
    built = world.entered("Stern", yard=name)
    owner, client = Owner.objects.create(name=name), browse(world.admin)
    assert listed(client, "stamboek/owner", q=typed) == [owner]
    assert set(listed(client, "stamboek/boat", q=typed)) == {boat, built}
    assert [held.boat for held in listed(client, "stamboek/ownership", q=typed)] == [boat]


def test_the_public_finds_a_yard_without_its_accents(world, client):
    boat, _other = world.entered(yard="Werf Özdemir"), world.entered(yard="Werf Jansen")
    assert list(client.get("/boats/", {"builder": "ozdemir"}).context["page"]) == [boat]


def test_people_and_organisations_are_found_without_their_accents(world, browse):
    user, client = User.objects.create(username="one", last_name="Özdemir"), browse(world.admin)
    club = Organisation.objects.create(name="Zeilclub Özdemir")
    assert listed(client, "accounts/user", q="özdemir") == [user]
    assert listed(client, "accounts/organisation", q="ozdemir") == [club]
    offered = client.get("/admin/autocomplete/?app_label=stamboek&model_name=owner&field_name=user&term=ozd").json()
    assert [item["text"] for item in offered["results"]] == ["Özdemir"]


def test_no_list_of_the_back_office_leaves_case_to_the_database(rf):
    searched = {
        (model.__name__, field)
        for model, page in admin.site._registry.items()
        for field in page.get_search_fields(rf.get("/"))
    }
    assert {(model, field) for model, field in searched if not field.endswith("__mentions")} == {
        ("SailNumber", "=insignia"),
        ("SailNumber", "=number"),
        ("Finish", "=code"),
    }


@pytest.mark.parametrize("typed", ["%", "_", "\\", "?"])
def test_punctuation_alone_is_searched_for_as_it_is(world, browse, typed):
    owner, _other = Owner.objects.create(name=f"A{typed}B"), Owner.objects.create(name="Other")
    assert listed(browse(world.admin), "stamboek/owner", q=typed) == [owner]
