"""Each ground of A.11.1 on the day before and the day itself, and what can follow it."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from registry.certificates import actions as office
from registry.certificates.models import Certificate
from registry.certificates.validity import grounds_on, validity_on
from registry.stamboek import actions as stamboek
from registry.stamboek.models import Boat
from tests.boats import WEIGHED
from tests.world import ISSUED, MEASURED

DAY = date(2025, 3, 10)
EVE, NEXT = DAY - timedelta(days=1), DAY + timedelta(days=1)


def state(certificate, day):
    validity = validity_on(Certificate.objects.get(pk=certificate.pk), day)
    return validity.state.value, validity.article


def change(world, boat, **particulars):
    boat = Boat.objects.get(pk=boat.pk)
    for name, value in particulars.items():
        setattr(boat, name, value)
    stamboek.update_boat(boat, by=world.registrar, on=DAY)


def grant(world, boat, on=MEASURED, **options):
    return office.grant_dispensation(boat, article="C.6", text="No galley", by=world.federation, on=on, **options)


def fail_criteria(world, boat, **options):
    office.rule_on_criteria(boat, meets=False, reason="Polyester deck", by=world.registrar, on=DAY, **options)


GROUNDS = {
    "renamed": ("changed", "a", lambda world, paper: change(world, paper.boat, name="Herdoopt")),
    "sold": ("changed", "a", lambda world, paper: world.sell(paper.boat, on=DAY)),
    "altered": (
        "altered",
        "c",
        lambda world, paper: stamboek.record_alteration(paper.boat, reason="New mast", by=world.federation, on=DAY),
    ),
    "repaired": (
        "dispensation_lapsed",
        "d",
        lambda world, paper: office.end_dispensation(
            grant(world, paper.boat), ending="repaired", by=world.federation, on=DAY
        ),
    ),
    "outside the Criteria": ("outside_criteria", "e", lambda world, paper: fail_criteria(world, paper.boat)),
    "struck off": (
        "struck_off",
        "f",
        lambda world, paper: stamboek.strike_off(paper.boat, reason="Rebuilt", by=world.registrar, on=DAY),
    ),
    "struck off for a day": (
        "struck_off",
        "f",
        lambda world, paper: stamboek.strike_off(paper.boat, reason="Unpaid", until=NEXT, by=world.registrar, on=DAY),
    ),
    "archived": ("struck_off", "f", lambda world, paper: change(world, paper.boat, category="Z")),
    "withdrawn": (
        "withdrawn",
        "g",
        lambda world, paper: office.withdraw_certificate(paper, reason="Error", by=world.federation, on=DAY),
    ),
    "superseded": ("superseded", "h", lambda world, paper: world.certificate(paper.boat, on=DAY)),
}
LIMITABLE = [name for name, (_state, letter, _act) in GROUNDS.items() if letter in "cdef"]


@pytest.mark.parametrize("ground", GROUNDS)
def test_valid_the_day_before_and_not_from_the_day_itself(world, ground):
    certificate, (name, letter, act) = world.certificate(), GROUNDS[ground]
    act(world, certificate)
    assert state(certificate, EVE) == ("valid", "")
    assert state(certificate, DAY) == state(certificate, NEXT) == (name, f"A.11.1 {letter}")


def test_the_term_runs_from_the_earlier_of_measuring_and_weighing(world):
    weighing = office.Weighing(weighed_on=date(2020, 3, 9))
    certificate = world.certificate(typed=WEIGHED, weighing=weighing)
    assert (state(certificate, EVE), state(certificate, DAY)) == (("valid", ""), ("expired", "A.11.1 b"))


@pytest.mark.parametrize("particulars", [{"category": "R"}, {"yard": "Another"}, {"design": "Type 3"}])
def test_other_changes_leave_it_valid(world, particulars):
    certificate = world.certificate()
    change(world, certificate.boat, **particulars)
    assert state(certificate, NEXT) == ("valid", "")


def test_a_dispensation_is_printed_renews_each_year_and_does_not_pass_to_a_buyer(world):
    boat = world.numbered()
    dispensation, certificate = grant(world, boat), world.certificate(boat)
    assert "No galley" in bytes(certificate.pdf.content).decode()
    world.sell(boat, on=DAY)
    dispensation.refresh_from_db()
    assert [dispensation.holds_on(day) for day in (date(2025, 1, 1), EVE, DAY)] == [True, True, False]
    grounds = grounds_on(Certificate.objects.get(), DAY)
    assert [ground.article for ground in grounds] == ["A.11.1 a", "A.11.1 d"]


def test_a_departure_from_the_criteria_that_a_dispensation_covers_ends_nothing(world):
    certificate = world.certificate()
    with pytest.raises(ValidationError, match="does not excuse her"):
        fail_criteria(world, certificate.boat, dispensation=grant(world, certificate.boat))
    fail_criteria(world, certificate.boat, dispensation=grant(world, certificate.boat, is_from_criteria=True))
    assert state(certificate, NEXT) == ("valid", "")


@pytest.mark.parametrize("ground", GROUNDS)
def test_a_limited_certificate_follows_grounds_b_to_f_only(world, ground):
    certificate = world.certificate()
    GROUNDS[ground][2](world, certificate)

    def limit():
        return office.issue_limited(certificate, reason="Awaits the crane", last_day=NEXT, by=world.federation, on=DAY)

    if ground not in LIMITABLE:
        with pytest.raises(ValidationError, match=r"grounds \(b\) to \(f\)"):
            limit()
        return
    limited = limit()
    assert [state(limited, day)[0] for day in (EVE, DAY, NEXT, NEXT + timedelta(days=1))] == [
        "not_yet_issued",
        "limited",
        "limited",
        "expired",
    ]
    assert state(limited, DAY)[1] == "A.11.1 i"
    assert not validity_on(limited, DAY).is_valid
    assert limited.ratings == certificate.ratings
    assert "Awaits the crane" in bytes(limited.pdf.content).decode()


def test_after_an_expired_term_only_a_limited_certificate_can_follow_without_measuring(world):
    old = world.certificate(measured_on=date(2020, 3, 9), on=date(2020, 3, 9))
    with pytest.raises(ValidationError, match=r"grounds \(b\) to \(f\)"):
        office.issue_limited(old, reason="Early", last_day=NEXT, by=world.federation, on=EVE)
    limited = office.issue_limited(old, reason="Awaits the crane", last_day=NEXT, by=world.federation, on=DAY)
    with pytest.raises(ValidationError, match="ran out"):
        office.recertify(limited, reason="Looks fine", by=world.federation, on=DAY)


def renew(world, certificate, on, reason="Checked by the measurer"):
    application = office.recertify(certificate, reason=reason, by=world.federation, on=on)
    office.declare(application, by=world.owner, on=on)
    office.record_fee(application, by=world.federation, on=on)
    return office.issue_certificate(application, by=world.federation, on=on)


@pytest.mark.parametrize("ground", ["altered", "repaired", "struck off for a day"])
def test_recertifying_after_grounds_c_to_f_needs_a_printed_reason(world, ground):
    certificate = world.certificate()
    GROUNDS[ground][2](world, certificate)
    with pytest.raises(ValidationError, match="Say what was checked"):
        renew(world, certificate, NEXT, reason=" ")
    renewed = renew(world, certificate, NEXT)
    assert (state(renewed, NEXT)[0], renewed.note, renewed.expires_on) == (
        "valid",
        "Checked by the measurer",
        certificate.expires_on,
    )


def test_no_new_certificate_while_she_is_struck_off_or_outside_the_criteria(world):
    certificate = world.certificate()
    boat, older = certificate.boat, grant(world, certificate.boat, is_from_criteria=True)
    GROUNDS["struck off"][2](world, certificate)
    fail_criteria(world, boat)
    with pytest.raises(ValidationError, match="struck from the stamboek"):
        renew(world, certificate, NEXT)
    stamboek.reinstate(boat, reason="Restored", by=world.registrar, on=NEXT)
    with pytest.raises(ValidationError, match="does not meet the Criteria"):
        renew(world, certificate, NEXT)
    assert older.holds_on(NEXT)
    grant(world, boat, on=NEXT, is_from_criteria=True)
    assert state(renew(world, certificate, NEXT), NEXT)[0] == "valid"


def test_an_alteration_between_measuring_and_issuing_is_not_swallowed(world):
    application = world.ready()
    stamboek.record_alteration(
        application.boat, reason="New mast", by=world.federation, on=MEASURED + timedelta(days=1)
    )
    with pytest.raises(ValidationError, match="after this measurement"):
        office.issue_certificate(application, by=world.federation, on=ISSUED)


def test_the_public_page_answers_for_any_day_with_the_article(world, client):
    certificate = world.certificate()
    GROUNDS["altered"][2](world, certificate)
    page = certificate.get_absolute_url()
    assert "Valid since 20 May 2024" in client.get(page, {"day": EVE}).text
    assert "Not valid since 10 March 2025. Hull or rig altered (A.11.1 c)" in client.get(page, {"day": DAY}).text
    assert certificate.pdf.sha256 in client.get(page).text
    assert "New mast" not in client.get(certificate.boat.get_absolute_url()).text


def test_a_correction_is_added_printed_and_kept_under_a_new_edition(world):
    plain = world.certificate()
    with pytest.raises(ValidationError, match="with its reason"):
        world.approved(correction=Decimal("0.005"))
    corrected = world.certificate(correction=Decimal("-0.0050"), correction_reason="Short luff")
    assert plain.ratings["TVF"] - corrected.ratings["TVF"] == Decimal("0.0050")
    assert corrected.rating.figures["TVF"].formula.endswith("+ Corr")
    assert "Includes a correction of -0.0050:</b> Short luff" in bytes(corrected.pdf.content).decode()
    world.edition({"tvf_base": 0.33}, DAY)
    reissued = office.reissue_certificate(corrected, by=world.federation, on=DAY)
    assert reissued.ratings["TVF"] - plain.ratings["TVF"] == Decimal("0.0050")


def test_the_table_of_classes_binds_new_certificates_only(world, browse):
    old, client = world.certificate(), browse(world.federation)
    form = client.get("/class-table/tvf/").context["form"]
    typed = {field.name: field.value() for field in form if field.value()}
    client.post("/class-table/tvf/", typed | {"weighed_RC": "on", "years_RC": "3"})
    assert [str(item.message) for item in world.draft().rating.warnings] == [
        "A boat in class RC must be weighed to get a certificate."
    ]
    with pytest.raises(ValidationError, match="must be weighed"):
        world.approved(note="All the same")
    assert (world.certificate(typed=WEIGHED).expires_on, old.expires_on) == (date(2027, 5, 10), date(2029, 5, 10))
    assert "<td>yes</td><td>3</td>" in client.get("/rules/tvf/").text
