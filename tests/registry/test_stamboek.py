from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.utils import timezone

from registry.accounts.actions import first_password_path
from registry.accounts.models import Role, User
from registry.stamboek import actions
from registry.stamboek.models import Boat, Owner, SailNumber
from tests.world import ENTERED


def give(world, boat, insignia="RC", **options):
    return str(actions.give_sail_number(boat, insignia=insignia, by=world.federation, **options))


def test_a_taken_plaquette_is_refused_beside_the_field_and_nothing_is_lost(world, browse):
    form = {
        "name": "Tweede",
        "ship_type": "tjalk",
        "plaquette": world.entered().plaquette,
        "owner_name": "N. Voorbeeld",
    }
    response = browse(world.registrar).post("/boats/new/", form)
    assert response.context["form"].errors == {"plaquette": ["Another boat already has this plaquette number."]}
    assert 'value="N. Voorbeeld"' in response.text
    assert (Boat.objects.count(), Owner.objects.count()) == (1, 1)


def test_a_boat_needs_a_plaquette_and_an_owner(world, browse):
    response = browse(world.registrar).post("/boats/new/", {"name": "Tweede", "ship_type": "tjalk"})
    assert list(response.context["form"].errors) == ["plaquette"]
    assert "Fill in a new owner, or choose a known one." in response.text


def test_numbers_count_per_class_and_a_freed_one_is_not_proposed_again(world):
    first, second, third = world.entered(), world.entered(), world.entered()
    assert [give(world, first), give(world, second, "RB"), give(world, first, number=7)] == ["RC 1", "RB 1", "RC 7"]
    assert give(world, third) == "RC 2"
    assert give(world, second, number=1) == "RC 1"
    assert [(str(number), number.until) for number in first.sail_numbers.all()] == [
        ("RC 7", None),
        ("RC 1", timezone.localdate()),
    ]


def test_a_carried_number_is_refused_with_the_next_free_one(world):
    world.numbered(name="Eerste")
    with pytest.raises(ValidationError, match=r"RC 1 is carried by Eerste\. The next free number is 2\."):
        give(world, world.entered(), number=1)


def test_the_database_itself_refuses_two_holders(world):
    world.numbered()
    with pytest.raises(IntegrityError):
        SailNumber.objects.create(boat=world.entered(), insignia="RC", number=1, since=ENTERED)


def test_sending_the_form_twice_gives_one_number(world):
    boat = world.numbered()
    with pytest.raises(ValidationError, match="already carries RC 1"):
        give(world, boat)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"insignia": "RZ"}, "no class RZ"), ({"on": date(2019, 1, 1)}, "cannot be before"), ({"number": 0}, "greater")],
)
def test_an_impossible_sail_number(world, options, cause):
    with pytest.raises(ValidationError, match=cause):
        give(world, world.entered(), **options)


def test_a_sale_cannot_be_in_the_future(world):
    with pytest.raises(ValidationError, match="future"):
        world.sell(world.entered(), on=timezone.localdate() + timedelta(days=1))


@pytest.mark.parametrize("query", ["VB 131", "vb131", "131 VB", "131", "ersens"])
def test_search(world, query):
    boat = world.entered(name="Hersenspinsel")
    give(world, boat, "VB", number=131)
    give(world, world.entered(), "VB", number=13)
    assert list(Boat.objects.search(query)) == [boat]


def test_an_owner_is_named_in_public_only_by_consent_and_never_with_contact_details(world, browse):
    certificate = world.certificate()
    pages = ["/", "/boats/", certificate.boat.get_absolute_url(), "/certificates/", certificate.get_absolute_url()]
    assert not any(
        "Private Example" in browse(user).get(page).text for page in pages for user in (None, world.other_owner)
    )
    Owner.objects.update(name_is_public=True)
    page = browse().get(certificate.boat.get_absolute_url()).text
    assert "Private Example" in page
    assert "private@example.org" not in page


def test_an_owners_login_link_works_once(world, browse):
    owner = Owner.objects.create(name="N. Voorbeeld", email="New@example.org")
    link = browse(world.registrar).post(f"/owners/{owner.pk}/login/", follow=True).context["login_link"]
    visitor = browse()
    password = {"new_password1": "zeilen-op-het-wad", "new_password2": "zeilen-op-het-wad"}
    assert visitor.post(visitor.get(link).url, password).url == "/start/"
    assert browse().login(username="new@example.org", password="zeilen-op-het-wad")
    assert "has been used or has expired" in browse().get(link, follow=True).text


def test_a_registrar_gets_no_link_into_an_officials_account(world):
    official = world.user("official", Role.FEDERATION)
    official.email = "official@example.org"
    official.set_unusable_password()
    official.save()
    owner = Owner.objects.create(name="O. Voorbeeld", email="official@example.org")
    assert actions.give_owner_login(owner, by=world.registrar) == official
    assert first_password_path(official) is None
    assert first_password_path(User.objects.get(username="owner")) is None
