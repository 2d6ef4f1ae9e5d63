from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError

from ratings.foundation.frozen import FrozenError
from ratings.rules import RULES
from registry.certificates import actions
from registry.certificates.models import Application, Certificate, CertificatePdf
from registry.stamboek.actions import update_boat
from tests.boats import WEIGHED, WITH_HALFWINDER
from tests.ratings.tvf_by_hand import tvf_by_hand
from tests.world import ISSUED, MEASURED


def issue(world, application, on=ISSUED, **options):
    return actions.issue_certificate(application, by=world.federation, on=on, **options)


def test_declaration_and_fee_are_both_needed_in_either_order(world):
    signed_first, paid_first = world.approved(), world.approved()
    actions.declare(signed_first, by=world.owner, on=MEASURED)
    actions.record_fee(paid_first, by=world.federation)
    with pytest.raises(ValidationError, match="fee has not been recorded"):
        issue(world, signed_first)
    with pytest.raises(ValidationError, match="has not signed"):
        issue(world, paid_first)
    actions.record_fee(signed_first, by=world.federation)
    actions.declare(paid_first, by=world.owner, on=MEASURED)
    assert [issue(world, signed_first).number, issue(world, paid_first).number] == ["2024-0001", "2024-0002"]


@pytest.mark.parametrize("who", ["other_owner", "federation", "registrar", "admin"])
def test_nobody_signs_in_the_owners_place(world, who):
    with pytest.raises(PermissionDenied):
        actions.declare(world.approved(), by=getattr(world, who))


@pytest.mark.parametrize("who", ["owner", "measurer", "registrar", "committee", "admin"])
def test_only_the_federation_issues(world, who):
    with pytest.raises(PermissionDenied):
        actions.issue_certificate(world.ready(), by=getattr(world, who))


def test_the_box_must_be_ticked(world, browse):
    application = world.approved()
    form = {"language": "nl", "version": application.measurement.version}
    assert "Tick this box" in browse(world.owner).post(f"/applications/{application.pk}/declare/", form).text
    assert not Application.objects.get().is_declared


def test_a_sellers_signature_does_not_carry_over(world):
    application = world.ready()
    world.sell(application.boat)
    with pytest.raises(ValidationError, match="has not signed"):
        issue(world, application)


def test_changed_figures_need_a_new_signature_but_no_new_fee(world):
    application = world.ready()
    actions.return_measurement(application.measurement, remarks="Check J", by=world.federation)
    with pytest.raises(ValidationError, match="not been approved"):
        issue(world, application)
    again = world.approved(application.boat, typed=WITH_HALFWINDER | {"J": 3.6})
    assert (again.pk, again.is_declared, again.fee_recorded_on) == (application.pk, False, MEASURED)


def test_a_certified_measurement_cannot_be_returned(world):
    with pytest.raises(ValidationError, match="can be returned"):
        actions.return_measurement(world.certificate().application.measurement, remarks="x", by=world.federation)


def test_issuing_twice_gives_one_certificate(world):
    application = world.ready()
    issue(world, application)
    with pytest.raises(ValidationError, match="has been issued"):
        issue(world, application)
    assert Certificate.objects.count() == 1


def test_a_failed_rendering_leaves_nothing_and_no_gap(world, monkeypatch):
    application = world.ready()
    with monkeypatch.context() as patch:
        patch.setattr("registry.certificates.actions.issuing.render_pdf", lambda *args: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            issue(world, application)
    assert not Certificate.objects.exists()
    assert issue(world, application).number == "2024-0001"


@pytest.mark.parametrize(
    ("ship_type", "insignia", "offered"),
    [
        ("boeier", "RC", ["TVF"]),
        ("zeeschouw", "ZC", ["TVF"]),
        ("botter", "VC", ["TVF", "TVF_ZH"]),
        ("hoogaars", "HC", ["TVF", "TVF_ZH"]),
    ],
)
def test_only_v_and_h_carry_both_ratings(world, ship_type, insignia, offered):
    certificate = world.certificate(world.numbered(insignia, ship_type=ship_type), typed=WEIGHED)
    expected = tvf_by_hand(WEIGHED | {"type": ship_type})
    assert certificate.ratings == {symbol: Decimal(str(expected[symbol])) for symbol in offered}


def test_another_class_than_measured_needs_a_reason(world):
    application = world.ready(world.numbered("RB"))
    with pytest.raises(ValidationError, match="measures into class RC, but her sail number is in class RB"):
        issue(world, application)
    certificate = issue(world, application, class_reason="She has always raced in RB.")
    assert certificate.rating_class == "RB"
    assert b"She has always raced in RB." in bytes(certificate.pdf.content)


def test_a_measurement_that_ran_out_gives_no_certificate(world):
    application = world.ready(measured_on=date(2020, 3, 1))
    with pytest.raises(ValidationError, match="ran out on 1 March 2025"):
        issue(world, application, on=date(2025, 3, 2))
    assert issue(world, application, on=date(2025, 3, 1)).expires_on == date(2025, 3, 1)


@pytest.mark.parametrize("model", [Certificate, CertificatePdf])
def test_what_is_issued_is_frozen(world, model):
    world.certificate()
    row = model.objects.get()
    for attempt in (row.save, row.delete, model.objects.all().delete, lambda: model.objects.update(id=9)):
        with pytest.raises(FrozenError):
            attempt()


def test_a_certificate_outlasts_changes_to_boat_and_rule(world, browse, monkeypatch):
    certificate = world.certificate()
    boat = certificate.boat
    boat.name = "Herdoopt"
    update_boat(boat, by=world.registrar)
    monkeypatch.setitem(RULES["tvf"].shipped_edition.coefficients, "tvf_base", 0.5)
    page = browse().get(certificate.get_absolute_url()).text
    assert f"{tvf_by_hand(WITH_HALFWINDER | {'type': 'boeier'})['TVF']:.4f}" in page
    assert "Herdoopt" not in page


def test_the_database_itself_allows_one_live_certificate(world):
    twin = world.certificate()
    application = world.ready(twin.boat)
    twin.pk, twin.number, twin.application, twin._state.adding = None, "twin", application, True
    with pytest.raises(IntegrityError):
        twin.save()


def test_after_a_sale_she_is_recertified_without_measuring(world, browse):
    old = world.certificate()
    with pytest.raises(ValidationError, match="without measuring"):
        actions.recertify(old, by=world.federation)
    world.sell(old.boat, on=date(2024, 9, 1))
    assert "Owner changed" in browse(world.federation).get("/start/").text
    application = actions.recertify(old, by=world.federation)
    with pytest.raises(ValidationError, match="already open"):
        actions.recertify(old, by=world.federation)
    actions.declare(application, by=world.other_owner, on=date(2024, 9, 2))
    actions.record_fee(application, by=world.federation)
    new = issue(world, application, on=date(2024, 9, 3))
    assert (new.owner_name, new.supersedes, new.ratings, new.expires_on) == (
        "Example Buyer",
        old,
        old.ratings,
        date(2029, 5, 10),
    )
    assert browse(world.other_owner).get(f"/certificates/{old.number}/pdf/").status_code == 403


def test_a_withdrawn_certificate_is_not_recertified(world):
    certificate = world.certificate()
    world.sell(certificate.boat)
    actions.withdraw_certificate(certificate, reason="Altered", by=world.federation)
    with pytest.raises(ValidationError, match="without measuring"):
        actions.recertify(certificate, by=world.federation)
