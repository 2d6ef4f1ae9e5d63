import io
from datetime import date, timedelta

import pytest
from django.utils import timezone
from pypdf import PdfReader

from ratings.rules import RULES
from tests.ratings.test_pzz2009 import ORION
from tests.ratings.test_tcf1965 import BOAT

pytestmark = pytest.mark.django_db
TCF, PZZ = "/rules/tcf1965/calculator/", "/rules/pzz2009/calculator/"


@pytest.mark.parametrize("language", ["en", "nl"])
@pytest.mark.parametrize(("rule_id", "key"), [(rule.id, key) for rule in RULES.values() for key in rule.examples])
def test_an_example_loads_into_an_address_that_gives_the_same_boat(client, rule_id, key, language):
    page = client.get(f"/rules/{rule_id}/calculator/?example={key}", follow=True, headers={"accept-language": language})
    assert page.context["rating"] == RULES[rule_id].rate(RULES[rule_id].examples[key].measurements)
    assert client.get(page.context["address"]).context["rating"] == page.context["rating"]
    assert bool(page.context["worth"]) == (rule_id != "yardstick")
    assert 'class="working"' in page.text
    assert 'class="dimension"' in page.text


def test_the_whole_page_answers_without_javascript(client):
    text = client.get(TCF, BOAT | {"elapsed": "2:00:00", "current": "0,01"}).text
    for expected in ("<strong>1.005</strong>", "Class <b>RB</b>", "2:00:00 × 1.0150 = <b>2:01:48</b>", "0.015·60 / 4"):
        assert expected in text


def test_a_live_update_sends_the_parts_and_a_tidy_address(client):
    page = client.get(PZZ, ORION | {"Sgr": "", "trapeze": "yes", "elapsed": ""}, headers={"HX-Request": "true"})
    assert page["HX-Replace-Url"] == f"{PZZ}?L=5.93&M=0.65&Snw=16&trapeze=yes"
    assert ("<form" in page.text, "<strong>4.21 </strong>" in page.text) == (False, True)
    assert "HX-Request" in page["Vary"]


def test_empty_fields_are_listed_as_still_to_do_and_wrong_ones_as_errors(client):
    page = client.get(PZZ, {"L": "593"})
    assert list(page.context["form"].errors) == ["L"]
    assert "Was it typed in centimetres?" in page.text
    assert '<a href="#id_M"' in page.text


def test_options_in_an_address_are_read_as_in_a_file(client):
    page = client.get(TCF, BOAT | {"type": "Staverse Jol", "cabin": "JA", "synthetic": "fok, grootzeil"})
    form = page.context["form"]
    assert [form[name].value() for name in ("type", "cabin", "synthetic")] == [
        "staverse_jol",
        "yes",
        ["grootzeil", "fok"],
    ]
    assert "checked" in str(form["cabin"])
    assert "checked" not in str(client.get(TCF, BOAT | {"cabin": "no"}).context["form"]["cabin"])


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"elapsed": "soon"}, "such as 1:23:45"),
        ({"finishers": "4.2 fast"}, "each Vi as a number"),
        ({"edition": "1999"}, "1999 is not one of"),
        ({"trapeze": "perhaps"}, "Choose from: yes, no"),
        ({"Snwx": "3"}, "They were not used: Snwx"),
        ({"L": "<i>"}, "&lt;i&gt;"),
        ({"L": "\0"}, "not a number"),
    ],
)
def test_bad_input_gets_a_message(client, query, words):
    assert words in client.get(PZZ, ORION | query).text


def test_vs_is_the_mean_of_all_who_finished(client):
    assert "1:00:00 × 0.8420 = <b>0:50:31</b>" in client.get(PZZ, ORION | {"finishers": "5,00; 5.79"}).text


def test_the_calculator_follows_the_edition_in_force_and_keeps_drafts_private(world, client):
    world.edition({"d": 0.6}, date(2025, 1, 1), rule="tcf1965")
    world.edition({"d": 0.7}, timezone.localdate() + timedelta(days=1), rule="tcf1965", name="next")
    world.edition({"d": 0.8}, rule="tcf1965", name="secret")
    for name, factor in (("", 1.025), ("1", 1.005), ("next", 1.125), ("secret", 1.025)):
        assert client.get(TCF, BOAT | {"edition": name}).context["rating"].values["TCF"] == factor
    reference = client.get("/rules/tcf1965/").text
    assert ("Coefficients of edition 2" in reference, "Edition next" in reference, "secret" in reference) == (
        True,
        True,
        False,
    )


def test_a_catalogue_type_starts_the_calculator(client):
    assert len(client.get("/rules/pzz2009/catalogue/").context["rows"]) == 113
    ((_type, _rating, address),) = client.get("/rules/pzz2009/catalogue/", {"q": "zagle"}).context["rows"]
    assert client.get(address).context["rating"].values["Vp"] == 5.28


@pytest.mark.real_pdf
def test_the_questionnaire_is_printed_filled_in(client):
    answers = {"helm": "Łucja <Przykład>", "daggerboard": "yes", "meets_conditions": "no", "print": "pdf"}
    response = client.get("/rules/pzz2009/questionnaire/", ORION | answers)
    text = " ".join(PdfReader(io.BytesIO(response.content)).pages[0].extract_text().split())
    for expected in ("Helm Łucja <Przykład>", "Vp 4.21", "L 5.93 m", "Pzan Yes", "Pt No", "conditions of her class No"):
        assert expected in text


def test_no_questionnaire_without_a_rating(client):
    assert "Fill in the calculator first" in client.get("/rules/pzz2009/questionnaire/?L=6&print=pdf").text
