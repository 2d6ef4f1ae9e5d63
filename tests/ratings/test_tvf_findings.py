import math

import pytest

from ratings.rules import RULES
from tests.boats import BROODWINNER, CLEAN, DRUIL, HALFWINDER, KLUIVER, TRIANGULAR, WATERZEIL

TVF = RULES["tvf"]
FULL = CLEAN | KLUIVER | HALFWINDER | BROODWINNER | WATERZEIL | DRUIL | {"type": "boeier"}


def rate(changes):
    return TVF.rate(FULL | changes)


def test_a_sound_boat_has_no_findings():
    assert rate({}).findings == ()


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"LOA": ""}, "LOA", "required"),
        ({"TP": None}, "TP", "required"),
        ({"LOA": "9.0.0"}, "LOA", "not a number"),
        ({"LOA": "nan"}, "LOA", "not a number"),
        ({"LOA": math.inf}, "LOA", "not a number"),
        ({"LOA": "1e999"}, "LOA", "outside the possible range"),
        ({"LOA": "900 cm"}, "LOA", "not a number in m"),
        ({"LOA": "9" * 400}, "LOA", "outside the possible range"),
        ({"LOA": 900}, "LOA", "centimetres"),
        ({"GEW": 7920}, "GEW", "kilograms"),
        ({"GEW": 0}, "GEW", "Leave it empty"),
        ({"BWL": 0}, "BWL", "cannot be zero"),
        ({"OA": -0.4}, "OA", "negative"),
        ({"OA": 4.5, "OV": 4.5}, "OV", "no waterline"),
        ({"type": "sloep"}, "type", "Choose from: boeier"),
        ({"type": "lemsteraak"}, "GEW", "must be weighed"),
        ({"DS": None}, "DS", "diameter"),
        ({"DS": 0}, "DS", "diameter"),
        ({"propeller": None}, "propeller", "required"),
        ({"FAL": 9.0}, "FAL", "FVL must be shorter than FAL and FOL"),
        ({"GDK": 14.1}, "GDK", "no triangle"),
        ({"DDT": 5.5}, "DDT", "no triangle"),
        (TRIANGULAR | {"GAL": 14.1}, "GAL", "no triangle"),
        ({"GBL": None}, "GBL", "head is missing"),
        ({"GDT": None}, "GDT", "four-sided"),
        ({"KHL": None}, "KHL", "Kluiver"),
        ({"KLB": None}, "KLB", "Kluiver"),
        ({"HVL": None}, "HVL", "Halfwinder"),
        ({"BHL": None}, "BHL", "Broodwinner"),
        ({"WVL": None}, "WVL", "Waterzeil"),
        ({"DVL": None}, "DVL", "Druil"),
        ({"natural": "spinnaker"}, "natural", "not known"),
        ({"LOA": 2.0, "OA": 0.9, "OV": 0.9, "DS": 1.0}, "DS", "too large"),
    ],
)
def test_an_error_names_its_field_and_withholds_the_rating(changes, field, words):
    rating = rate(changes)
    assert any(field in error.fields and words in str(error.message) for error in rating.errors), rating.errors
    assert (rating.values, rating.rating_class) == ({}, None)


def test_an_impossible_result_is_withheld():
    rating = rate({"LOA": 40.0, "GEW": 0.2})
    assert "do not fit one boat" in str(rating.errors[0].message)
    assert rating.values == {}


def test_all_errors_come_at_once():
    assert [error.fields[0] for error in rate({"LOA": "x", "J": "", "FAL": 9}).errors] == ["LOA", "J", "FVL"]


def test_a_misspelt_symbol_is_not_ignored():
    with pytest.raises(ValueError, match="GEWICHT"):
        rate({"GEWICHT": 8})


VISAAK = {"type": "visaak", "GEW": 8.0}


@pytest.mark.parametrize(
    ("article", "field", "allowed", "broken"),
    [
        ("G.3.4", "FOL", {"FOL": 3.85}, {"FOL": 3.86}),
        ("G.5.2", "GVL", {"GVL": 8.08}, {"GVL": 8.07}),  # 1.01 × √(10² − 6²)
        # With GVL 8.1 and GBL 3, the cosine rule gives GDT 9.945 at 120° and 10.803 at 150°.
        ("G.5.2", "GBL", VISAAK | {"GDT": 9.95}, VISAAK | {"GDT": 9.94}),
        ("G.5.2", "GBL", VISAAK | {"GDT": 10.80}, VISAAK | {"GDT": 10.81}),
        ("G.5.2", "GBL", {"GDT": 10.81}, VISAAK | {"GDT": 10.81}),
        ("G.5.3", "TP", {"TP": 0.08}, {"TP": 0.09}),
        ("G.5.3", "TP", {"FOL": 2.8, "TP": 0.07}, {"FOL": 2.79, "TP": 0.07}),
        ("G.5.4", "TPK", {"TPK": 0.08}, {"TPK": 0.09}),
        ("G.5.4", "TPK", {"KHL": 1.4, "TPK": 0.07}, {"KHL": 1.39, "TPK": 0.07}),
        ("G.5.4", "KHL", {"KHL": 1.92}, {"KHL": 1.91}),  # 0.45 × 21.25 = 9.5625 m²
        ("G.5.5", "HBH", {"HBH": 4.40}, {"HBH": 4.39}),
        ("G.5.5", "HBH", {"HBH": 5.60}, {"HBH": 5.61}),
        ("G.5.5", "HOL", {"HOL": 9.00}, {"HOL": 9.01}),
        ("G.5.5", "HDG", {"HDG": 1.2}, {"HDG": 1.19}),
        ("G.3.6", "HBK", {"HBK": 2.04}, {"HBK": 2.05}),
        ("E.3.1", "HBM", {"HBM": 5.25}, {"HBM": 5.26}),
        # A triangular grootzeil of 24 + 1.2 m² allows 12.6 m².
        ("G.5.6", "BHL", TRIANGULAR | {"GVL": 8, "BHL": 4.2}, TRIANGULAR | {"GVL": 8, "BHL": 4.21}),
        ("G.5.3", "TP", {"TP": 0.09, "old_sails": "fok"}, {"TP": 0.09, "old_sails": "kluiver"}),
        ("G.5.4", "TPK", {"TPK": 0.09, "old_sails": "kluiver"}, {"TPK": 0.09, "old_sails": "fok"}),
        ("G.1.2", "halfwinders", {"halfwinders": 2}, {"halfwinders": 3}),
        ("G.6", "reef_leech", {"reef_leech": 7.29}, {"reef_leech": 7.30}),  # 65% of 11.22 m
        ("G.6", "reef_luff", {"reef_luff": 6.73}, {"reef_luff": 6.74}),
        ("C.6", "berths", {"berths": 4}, {"berths": 3}),
        ("C.5.1.3", "lacking", {"lacking": "foghorn"}, {"lacking": "foghorn vhf"}),
        ("A.10", "GEW", {"type": "bol", "LST": 6.25}, {"type": "bol", "LST": 6.26}),
        ("A.8.3", "LST", {"LST": 8.0}, {"LST": 7.99}),
        ("A.8.3", "LST", {"LST": 9.0}, {"LST": 9.01}),
        ("H.2.1", "GEW", {"GEW": 10.296}, {"GEW": 10.3}),  # 7.92 t + 30%
        ("H.4.2.1", "GDT", {}, {"GDT": 9.6}),
        ("I.7", "DS", {"propeller": "none", "DS": 0}, {"propeller": "none"}),
        ("H.4.2.10", "natural", {"natural": "kluiver"}, {"natural": "kluiver", "KVL": None, "KHL": None}),
    ],
)
def test_a_limit_on_both_sides(article, field, allowed, broken):
    def is_reported(changes):
        rating = rate(changes)
        assert "TVF" in rating.values
        return any(finding.article == article and field in finding.fields for finding in rating.findings)

    assert not is_reported(allowed)
    assert is_reported(broken)


@pytest.mark.parametrize(
    ("sail", "corner", "limits"),
    [
        ("Grootzeil", "Clew", (1.65, 0.83)),  # 15% and 7.5% of a leech of 11 m
        ("Grootzeil", "Clew, reef 3", (1.16, 0.83)),
        ("Grootzeil", "Tack, reef 1", (0.99, 0.55)),
        ("Grootzeil", "Peak", (1.1, 0.55)),
        ("Grootzeil", "Throat", (0.83, 0.83)),
        ("Fok", "Tack", (1.2, 0.6)),
        ("Fok", "Head corner", (1.8, 1.8)),
        ("Kluiver", "Tack", (0.8, 0.6)),
        ("Broodwinner", "Clew", (0.75, 0.38)),
        ("Waterzeil", "Clew", (0.4, 0.2)),
        ("Waterzeil", "Tack", (0.4, 0.4)),
    ],
)
def test_largest_reinforcements(sail, corner, limits):
    schedules = TVF.schedules_for(rate({"GAL": 11, "KAL": 8, "BAL": 5, "WOL": 4}))
    (table,) = (schedule for schedule in schedules if str(schedule.title).startswith(sail))
    assert [(row[2], row[4]) for row in table.rows if str(row[0]) == corner] == [limits]
