"""Entry lists with the habits of other programs. Every boat and person is invented."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from ratings.foundation.tables import UnsettledError
from regattas.formats.sail_numbers import find_entry
from regattas.models import Entry, Fleet, ScoredEntry
from tests.exchange.sheets import Event
from tests.exchange.tables import said


def entered(*names):
    return list(Entry.objects.values_list(*names))


def scored():
    rows = ScoredEntry.objects.order_by("entry", "fleet")
    return [(row.fleet.name, row.entry.name, row.is_picked, row.rating and float(row.rating)) for row in rows]


def test_a_number_or_a_name_is_enough(world, tmp_path):
    event, table = Event(world, tmp_path), "SailNo,Boat,CrewName,Design,Owner\n7,,,,\n,Pluis,C. Maat,RS Aero 6,A. Proef"
    assert [event.entries(table).counts for _twice in "12"] == [{"created": 2}, {"unchanged": 2}]
    assert entered("sail_number", "boat_name", "helm", "crew", "rating_class") == [
        ("7", "", "", "", ""),
        ("", "Pluis", "A. Proef", "C. Maat", "RS Aero 6"),
    ]
    assert event.entries("SailNo,Boat\n8,Pluis").counts == {"changed": 1}
    assert "Give her sail number or her name" in said(event.entries("SailNo,Class\n9,Solo\n,Solo"))


@pytest.mark.parametrize(
    ("rule", "heading", "rating"),
    [
        ("py", "PN", "1100"),
        ("irc", "ircTcc", "1.02"),
        ("irc", "TCF", "1.02"),
        ("echo", "initialEcho", "0.98"),
        ("nhc1", "NHC starting TCF", "0.9"),
        ("orc", "ToT", "1.1"),
        ("orc_tod", "ToD", "612.5"),
        ("tod", "PHRF", "-6"),
        ("sw", "SW-cijfer", "104"),
    ],
)
def test_a_rating_under_the_name_of_its_scale(world, tmp_path, rule, heading, rating):
    Event(world, tmp_path, {"Open": rule}).entries(f"Sail no,{heading}\n1,{rating}")
    assert entered("rating") == [(Decimal(rating),)]


def test_each_rating_goes_to_the_scoring_on_its_scale(world, tmp_path):
    event = Event(world, tmp_path, {"Open": "irc"})
    event.scoring("Club", "echo")
    event.scoring("Progressive", "nhc1")
    table = "Sail no,ECHO,IRC TCC,NHC,Base number\n1,0.98,1.02,0.91,0.9\n2,0.95,,-,"
    assert [event.entries(table).counts for _twice in "12"] == [{"created": 2}, {"unchanged": 2}]
    assert entered("rating") == [(Decimal("1.02"),), (None,)]
    assert scored() == [("Club", "1", None, 0.98), ("Progressive", "1", None, 0.91), ("Club", "2", None, 0.95)]
    assert ScoredEntry.objects.get(fleet__name="Progressive").base_rating == Decimal("0.9")
    assert "Club: 980 is not on this fleet's scale" in said(event.entries("Sail no,ECHO\n3,980"))


def test_a_rating_of_another_scale_is_never_taken_for_hers(world, tmp_path):
    report = Event(world, tmp_path, {"Open": "irc"}).entries("Sail no,ECHO,IRC (non-spinnaker)\n1,0.98,0.99")
    assert (report.table.unknown_columns, entered("rating")) == (["ECHO", "IRC (non-spinnaker)"], [(None,)])
    with pytest.raises(UnsettledError, match="occurs twice"):
        Event(world, tmp_path, {"Open": "tcf"}).entries("Sail no,ECHO,IRC\n1,0.98,1.02")


def test_without_a_fleet_her_class_or_her_ratings_say_where_she_sails(world, tmp_path):
    event = Event(world, tmp_path, {"IRC": "irc", "ECHO": "echo", "Solo": "scratch"})
    report = event.entries("Sail no,Class,IRC,ECHO\n1,,1.02,0.98\n2,,,0.95\n3,solo,,0.8")
    assert (entered("fleet__name"), scored()) == ([("IRC",), ("ECHO",), ("Solo",)], [("ECHO", "1", True, 0.98)])
    assert report.warnings == ["ECHO is not used for a boat that is in no fleet or scoring that it fits. Rows: 4."]
    assert "Say in which fleet she starts: IRC, ECHO, Solo." in said(event.entries("Sail no\n4"))


@pytest.mark.parametrize(
    "rows", ["Level|Handicap,12,Pluis,0.95", "Level,12,Pluis,\nHandicap,12,Pluis,0.95"], ids=["one row", "two rows"]
)
def test_one_boat_in_two_fleets(world, tmp_path, rows):
    event = Event(world, tmp_path, {"Handicap": "tcf", "Level": "scratch"})
    event.entries(f"Fleet,Sail no,Name,Rating\n{rows}")
    assert (entered("fleet__name", "rating"), scored()) == ([("Level", None)], [("Handicap", "Pluis", True, 0.95)])
    event.finishes("Race,Sail no,Elapsed\n1,12,1:00:00")
    assert event.race("corrected", 1, "Handicap") == {"Pluis": "0:57:00"}


def test_a_spreadsheets_traces_make_no_boat(world, tmp_path):
    event = Event(world, tmp_path)
    assert said(event.entries("Sail no,Name\n12,Pluis\nTotal,")).startswith("3: This row is a total")
    event.entries("Sail no,Name\n12.0,Pluis")
    assert entered("sail_number") == [("12",)]


def test_a_bare_number_on_two_scales_is_queried(world, tmp_path):
    report = Event(world, tmp_path, {"PY": "py", "Solo": "scratch"}).entries("Fleet,Sail no\nPY,12\nSolo,12")
    assert (report.counts, len(report.warnings)) == ({"created": 2}, 1)
    assert "12 in PY and in Solo are taken for two boats" in report.warnings[0]


def test_one_number_in_two_classes_and_a_class_that_is_corrected(world, tmp_path):
    event = Event(world, tmp_path)
    event.entries("Sail no,Helm,Class\n97,A. Proef,ILCA 7")
    table = "Sail no,Helm,Class\n97,A. Proef,ILCA 6\n97,A. Proef,ILCA 7"
    assert event.entries(table).counts == {"created": 1, "unchanged": 1}
    assert event.entries(table.replace("ILCA 6", "ILCA 4")).counts == {"changed": 1, "unchanged": 1}
    assert entered("rating_class") == [("ILCA 7",), ("ILCA 4",)]
    assert "If they are two boats, give each her class" in said(event.entries("Sail no,Name\n5,Pluis\n5,Dobber"))


@pytest.mark.parametrize(
    ("row", "is_hers"),
    [(",,", True), ("voorbeeld,,", True), ("Pluis,,", False), (",,Laser", False), (",A. Proef,", False)],
)
def test_a_dinghy_is_not_taken_for_a_boat_of_the_register(world, tmp_path, row, is_hers):
    boat, event = world.numbered(), Event(world, tmp_path)
    table = f"Sail no,Name,Helm,Class\nRC 1,{row}"
    first, second = event.entries(table), event.entries(table)
    assert [first.counts, second.counts] == [{"created": 1}, {"unchanged": 1}]
    assert Entry.objects.get().boat == (boat if is_hers else None)
    assert any("give her name in the table" in text for text in first.warnings) == (row in (",,Laser", ",A. Proef,"))


def test_the_export_imports_again_here_and_in_another_regatta(world, tmp_path, browse):
    def event():
        made = Event(world, tmp_path, {"Handicap": "nhc1", "Level": "scratch"})
        made.scoring("IRC", "irc")
        return made

    def exported(event, kind):
        return browse(event.by).get(f"/data/regattas/{event.regatta.pk}/entries/?format={kind}").content

    first, second = event(), event()
    table = "Fleet,Sail no,Name,Helm,Crew,Class,NHC,NHC base,TCC\n"
    table += "Handicap|Level,1,Pluis,A. Proef,C. Maat,Solo,0.9,0.88,1.01\n"
    table += (
        "Level,1,,B. Voorbeeld,,Valk,,,\nLevel|Handicap,,Kwast,,,,0.8,,\nHandicap|Level,9,,,,,0.7,,\nLevel,8,,,,,,,1.2"
    )
    assert said(first.entries(table)) == ""
    for kind in ("csv", "plain", "xlsx"):
        report = first.entries(exported(first, kind))
        assert (report.counts, report.warnings, report.table.unknown_columns) == ({"unchanged": 10}, [], [])
    assert said(second.entries(exported(first, "csv"))) == ""
    assert exported(second, "csv") == exported(first, "csv")
    assert second.regatta.entries.count() == 5


def boats():
    fleets = {name: Fleet(name=name) for name in ("Open", "Jeugd")}
    listed = [("12", "Pluis", "Solo", "Open"), ("12", "Dobber", "ILCA 7", "Open"), ("12", "", "", "Jeugd")]
    listed += [("", "Kwast", "", "Open"), ("NED 40", "Tobbe", "Solo", "Open")]
    return [
        Entry(pk=pk, sail_number=number, boat_name=name, rating_class=kind, fleet=fleets[fleet])
        for pk, (number, name, kind, fleet) in enumerate(listed, 1)
    ]


@pytest.mark.parametrize(
    ("typed", "pk"),
    [("Solo 12", 1), ("12 solo", 1), ("solo12", 1), ("ILCA 7 12", 2), ("Jeugd 12", 3), ("kwast", 4), ("Solo 40", 5)],
)
def test_the_desk_takes_a_class_a_fleet_or_a_name(typed, pk):
    assert find_entry(typed, boats()).pk == pk


@pytest.mark.parametrize(
    ("typed", "message"),
    [("12", "Write one of: “Solo 12”, “ILCA 7 12”, “Jeugd 12”."), ("Valk 12", "No boat"), ("-", "No boat")],
)
def test_the_desk_says_how_to_tell_boats_apart(typed, message):
    with pytest.raises(ValidationError, match=message):
        find_entry(typed, boats())
