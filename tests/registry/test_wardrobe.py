from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from registry.certificates import actions as office
from registry.certificates.models import Measurement, Sail
from registry.certificates.validity import validity_on
from tests.boats import CLEAN, HALFWINDER
from tests.ratings.tvf_by_hand import tvf_by_hand
from tests.registry.test_pdf import pages
from tests.world import ISSUED

FOK = {"FVL": 12.5, "FAL": 12.0, "FOL": 3.5, "TP": 0.04}  # 21.25 m²
LARGER_FOK = FOK | {"FOL": 3.7}
NO_FOK = {symbol: value for symbol, value in CLEAN.items() if symbol not in FOK}
SPINNER = {symbol: value for symbol, value in HALFWINDER.items() if symbol != "KLB"}


def by_hand(typed):
    return tvf_by_hand(typed | {"type": "boeier"})["TVF"]


def test_the_largest_corrected_fok_counts_not_the_largest_measured(world):
    boat = world.numbered()
    world.sail(boat, "fok", FOK, button="S1")
    world.sail(boat, "fok", LARGER_FOK, button="C1", cloth="natural")  # 5% larger, but cotton counts 10% less.
    certificate = world.certificate(boat, typed=NO_FOK)
    assert certificate.rating.values["TVF"] == by_hand(CLEAN)
    assert [(sail["button"], sail["counts"]) for sail in certificate.appendix["sails"]] == [("S1", True), ("C1", False)]


def test_a_cotton_sail_that_counts_gets_its_factor_whatever_the_form_says(world):
    boat = world.numbered()
    world.sail(boat, "fok", LARGER_FOK, cloth="natural")
    rating = world.draft(boat, typed=NO_FOK | {"natural": ["grootzeil"]}).rating
    assert rating.values["TVF"] == by_hand(CLEAN | LARGER_FOK | {"natural": "grootzeil fok"})


@pytest.mark.parametrize(("on_form", "in_wardrobe"), [(FOK, LARGER_FOK), (LARGER_FOK, FOK)])
def test_a_sail_on_the_form_competes_with_the_wardrobe(world, on_form, in_wardrobe):
    boat = world.numbered()
    world.sail(boat, "fok", in_wardrobe)
    assert world.draft(boat, typed=CLEAN | on_form).rating.values["TVF"] == by_hand(CLEAN | LARGER_FOK)


def test_a_half_typed_sail_on_the_form_is_not_hidden_by_the_wardrobe(world):
    boat = world.numbered()
    world.sail(boat, "fok", FOK)
    assert {error.fields[0] for error in world.draft(boat, typed=NO_FOK | {"FVL": 13}).rating.errors} == {
        "FAL",
        "FOL",
        "TP",
    }


def test_halfwinders_are_counted_and_each_is_held_to_the_limits(world):
    boat = world.numbered()
    world.sail(boat, "halfwinder", SPINNER | {"HVL": 15}, button="H1")
    world.sail(boat, "halfwinder", SPINNER | {"HVL": 11, "HOL": 9.01}, button="H2")
    rating = world.draft(boat, typed=CLEAN | {"KLB": 2.5}).rating
    assert rating.inputs["HVL"] == 15
    assert [str(item.message)[:45] for item in rating.warnings] == ["Halfwinder H2, which does not count: HOL is 9"]
    world.sail(boat, "halfwinder", SPINNER, button="H3")
    assert "G.1.2" in {item.article for item in Measurement.objects.get().rating.warnings}


@pytest.mark.parametrize(("made_on", "warnings"), [(date(2011, 11, 30), 0), (date(2011, 12, 1), 1)])
def test_the_limit_on_head_width_goes_by_the_sails_date(world, made_on, warnings):
    boat = world.numbered()
    sail = world.sail(boat, "fok", FOK | {"TP": 0.09}, made_on=made_on)
    assert len(sail.rating.warnings) == len(world.draft(boat, typed=NO_FOK).rating.warnings) == warnings


def test_a_new_sail_changes_nothing_until_she_is_submitted_with_it(world, browse):
    boat = world.numbered()
    first = world.sail(boat, "fok", FOK)
    old = world.certificate(boat, typed=NO_FOK)
    with pytest.raises(ValidationError, match="as on this certificate"):
        office.resubmit_with_sails(old, by=world.federation)
    world.sail(boat, "fok", LARGER_FOK)
    office.retire_sail(first, by=world.sailmaker)
    assert Measurement.objects.get().rating.values["TVF"] == by_hand(CLEAN)
    assert validity_on(old, ISSUED).is_valid
    assert f"/boats/{boat.pk}/sails/" in browse(world.federation).get("/start/").text

    browse(world.federation).post(f"/certificates/{old.number}/new-sails/")
    application = office.approve_measurement(Measurement.objects.first(), by=world.federation)
    office.record_fee(office.declare(application, by=world.owner), by=world.federation)
    new = office.issue_certificate(application, by=world.federation)
    assert (new.rating.values["TVF"], new.expires_on) == (by_hand(CLEAN | LARGER_FOK), old.expires_on)


def test_who_enters_and_takes_out_sails(world):
    boat = world.numbered()
    with pytest.raises(PermissionDenied):
        world.sail(boat, "fok", FOK, by=world.owner)
    sail = world.sail(boat, "fok", FOK, button="k 12", by=world.measurer)
    with pytest.raises(ValidationError, match="this button number"):
        world.sail(world.numbered(), "fok", FOK, button="K12")
    with pytest.raises(PermissionDenied):
        office.retire_sail(sail, by=world.sailmaker)
    office.retire_sail(sail, by=world.federation)
    assert world.sail(boat, "fok", FOK, button="K12").button == "K12"


def test_the_sailmakers_form_asks_about_warnings_before_it_is_final(world, browse):
    client, page = browse(world.sailmaker), f"/boats/{world.numbered().pk}/sails/new/fok/"
    form = FOK | {
        "button": "7",
        "maker": "Example Loft",
        "made_on": "2024-01-01",
        "cloth": "synthetic",
        "measured_on": "2024-02-01",
    }
    assert "21.2500" in client.post(page, form, headers={"HX-Request": "true"}).text
    assert "no triangle" in client.post(page, form | {"FAL": 2}).text
    assert "cannot be changed once" in client.post(page, form | {"TP": 0.09}).text
    assert not Sail.objects.exists()
    assert "Fok 7" in client.post(page, form | {"TP": 0.09, "is_checked": "on"}, follow=True).text


@pytest.mark.parametrize("kind", ["grootzeil", "fok", "kluiver", "halfwinder", "broodwinner", "waterzeil", "druil"])
def test_each_kind_has_an_empty_form_with_its_drawing(world, browse, kind):
    assert 'class="symbol' in browse(world.measurer).get(f"/boats/{world.numbered().pk}/sails/new/{kind}/").text


@pytest.mark.real_pdf
def test_the_sail_report(world, browse):
    sail = world.sail(world.numbered(), "fok", FOK, button="K12")
    (text,) = pages(browse(world.owner).get(f"/sails/{sail.pk}/pdf/").content)
    for words in ("Fok K12", "21.25 m²", "Example Loft", "FVL Luff 12.50 m", "Head corner Leech 1.8 Luff 1.8"):
        assert words in text
