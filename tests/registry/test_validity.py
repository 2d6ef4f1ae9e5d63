from datetime import date, timedelta

import pytest
from django.utils import timezone

from registry.certificates import actions
from registry.certificates.models import Certificate
from registry.certificates.validity import end_of_term, validity_on
from registry.stamboek import actions as stamboek
from tests.world import ISSUED

DAY = date(2025, 4, 1)


def state(certificate, day):
    validity = validity_on(Certificate.objects.with_validity().get(pk=certificate.pk), day)
    return validity.state.value, validity.article


def change(**particulars):
    def apply(world, certificate):
        for name, value in particulars.items():
            setattr(certificate.boat, name, value)
        stamboek.update_boat(certificate.boat, by=world.registrar, on=DAY)

    return apply


def sell(world, certificate):
    world.sell(certificate.boat, on=DAY)


def renumber(world, certificate):
    stamboek.give_sail_number(certificate.boat, insignia="RC", number=50, by=world.federation, on=DAY)


def withdraw(world, certificate):
    actions.withdraw_certificate(certificate, reason="Altered", by=world.federation, on=DAY)


def supersede(world, certificate):
    assert state(world.certificate(certificate.boat, on=DAY), DAY) == ("valid", "")


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        (change(name="Herdoopt"), ("changed", "A.11.1 a")),
        (change(ship_type="schouw"), ("changed", "A.11.1 a")),
        (change(plaquette=999), ("changed", "A.11.1 a")),
        (sell, ("changed", "A.11.1 a")),
        (renumber, ("changed", "A.11.1 a")),
        (withdraw, ("withdrawn", "A.11.1 g")),
        (supersede, ("superseded", "A.11.1 h")),
        (change(home_port="Elders"), ("valid", "")),
    ],
)
def test_the_day_before_and_the_day_itself(world, event, expected):
    certificate = world.certificate()
    event(world, certificate)
    assert state(certificate, DAY - timedelta(days=1)) == ("valid", "")
    assert state(certificate, DAY) == expected


def test_the_owners_name_is_part_of_its_data_and_the_phone_is_not(world):
    certificate = world.certificate(world.numbered("GC", ship_type="schouw"))
    owner = certificate.owner
    owner.phone = "0000"
    stamboek.update_owner(owner, by=world.registrar)
    assert state(certificate, timezone.localdate()) == ("valid", "")
    owner.name = "Someone Else"
    stamboek.update_owner(owner, by=world.registrar)
    assert state(certificate, timezone.localdate()) == ("changed", "A.11.1 a")


def test_it_runs_from_its_issue_to_five_years_after_the_measurement(world):
    certificate = world.certificate()
    days = [ISSUED - timedelta(days=1), ISSUED, date(2029, 5, 10), date(2029, 5, 11)]
    assert [state(certificate, day)[0] for day in days] == ["not_yet_issued", "valid", "valid", "expired"]


def test_a_class_without_a_term_does_not_expire(world):
    assert state(world.certificate(world.numbered("GC", ship_type="schouw")), date(2090, 1, 1)) == ("valid", "")


def test_a_leap_day():
    assert end_of_term(date(2024, 2, 29), 5) == date(2029, 2, 28)


def test_the_first_ground_is_the_one_given(world):
    certificate = world.certificate()
    withdraw(world, certificate)
    explanation = validity_on(Certificate.objects.get(), date(2040, 1, 1)).explanation
    assert explanation == "Not valid since 1 April 2025. Withdrawn by the federation (A.11.1 g)."
