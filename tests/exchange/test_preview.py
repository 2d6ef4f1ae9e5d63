"""A table is put right in its preview, or by the command's flags."""

import io
from html.parser import HTMLParser

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from config.models import ImportChoices
from ratings.foundation.tables import TableError
from ratings.rules import RULES
from regattas.importing.finishes import FinishImporter
from regattas.models import Entry, Finish
from registry.accounts.models import Organisation, Role
from registry.certificates.importing.boats import BoatImporter
from registry.certificates.importing.measurements import MeasurementImporter
from registry.stamboek.models import Boat
from tests.exchange.tables import as_text, as_workbook, run, said

BOATS = "/data/import/boats/"
HEADER = "plaquette;naam;type;eigenaar;bouwjaar;Steiger\n"
TABLE = HEADER + "1;Een;boeier;X;1950;Sneek\n2;Twee;Ronde schuit;Y;1960;Grou\n3;Drie;boeier;Z;vroeger;Heeg\n"


class Page(HTMLParser):
    """An import's page, whose form is sent as a browser would send it."""

    def __init__(self, client, address, fields):
        super().__init__()
        self.client, self.address, self.fields, self.ticks = client, address, {}, set()
        response = client.post(address, fields)
        self.content = b"".join(response.streaming_content) if response.streaming else response.content
        self.text = self.content.decode(errors="replace")
        self.feed(self.text.partition("<main")[2])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "input" and attrs.get("type") == "checkbox":
            self.ticks.add(attrs["name"])
        elif tag == "input":
            self.fields[attrs["name"]] = attrs.get("value") or ""
        elif tag == "select":
            self.select = attrs["name"]
        elif tag == "option" and ("selected" in attrs or self.select not in self.fields):
            self.fields[self.select] = attrs["value"]

    def send(self, answers=None, **button):
        assert set(answers or ()) <= self.fields.keys() | self.ticks
        assert all(f'name="{name}"' in self.text for name in button)
        return Page(self.client, self.address, self.fields | (answers or {}) | button)


@pytest.fixture
def upload(world, browse):
    def upload(content, user=world.registrar, address=BOATS):
        file = SimpleUploadedFile("table", content.encode() if isinstance(content, str) else content)
        return Page(browse(user), address, {"file": file})

    return upload


def stored(*names):
    return list(Boat.objects.order_by("plaquette").values_list(*names))


def test_words_and_cells_are_put_right_and_imported_in_one_step(upload):
    preview = upload(TABLE)
    assert all(words in preview.text for words in ("Rows refused: 2.", "not used: Steiger", "Sneek · Grou · Heeg"))
    assert "“Ronde schuit” is not known. Say above" in preview.text
    done = preview.send({"word:ship_type:rondeschuit": "bol", "cell:4:4": "1970"}, save="")
    assert "<h2>Imported</h2>" in done.text
    assert stored("ship_type", "year_built") == [("boeier", 1950), ("bol", 1960), ("boeier", 1970)]


def test_a_correction_that_is_wrong_too_stores_nothing_and_loses_no_answer(upload):
    again = upload(TABLE).send({"word:ship_type:rondeschuit": "bol", "cell:4:4": "ooit"}, save="")
    assert (again.fields["cell:4:4"], again.fields["word:ship_type:rondeschuit"]) == ("ooit", "bol")
    assert (Boat.objects.count(), ImportChoices.objects.count()) == (0, 0)
    again.send({"cell:4:4": "1790"}).send({"cell:4:4": "1970"}).send(save="")
    assert stored("year_built") == [(1950,), (1960,), (1970,)]


def test_what_the_table_lacks_can_be_filled_in(upload):
    upload("plaquette;type;eigenaar\n1;boeier;X").send({"cell:2:name": "Een"}, save="")
    assert stored("name") == [("Een",)]


def test_a_correction_overwrites_nothing_unseen(upload):
    upload(HEADER + "1;Een;boeier;X;1950;").send(save="")
    again = upload(HEADER + "l;Ander;boeier;X;;").send({"cell:2:0": "1"}, save="")
    assert ("Name: Een → Ander" in again.text, "Look it over" in again.text, stored("name")) == (True, True, [("Een",)])
    again.send(save="")
    assert stored("name") == [("Ander",)]


def test_choices_are_remembered_for_the_organisation_and_can_be_changed(world, upload):
    answers = {"column:steiger": "home_port", "word:ship_type:rondeschuit": "bol", "leave_out": "4"}
    again = upload(TABLE).send(answers, save="")
    assert not Boat.objects.exists()  # Another column is previewed first.
    again.send(save="")
    assert stored("home_port") == [("Sneek",), ("Grou",)]

    colleague, stranger = world.user("colleague"), world.user("stranger")
    colleague.appointments.create(role=Role.REGISTRAR, organisation=ImportChoices.objects.get().organisation)
    stranger.appointments.create(role=Role.REGISTRAR, organisation=Organisation.objects.create(name="Elders"))
    table = HEADER.upper() + "9;Negen;ronde-schuit;Q;;Workum"
    asked = ["column:steiger", "word:ship_type:rondeschuit"]
    assert list(map(upload(table, stranger).fields.get, asked)) == ["", "?"]
    preview = upload(table, colleague)
    assert list(map(preview.fields.get, asked)) == ["home_port", "bol"]
    preview.send(dict(zip(asked, ["", "tjalk"], strict=True))).send(save="")
    assert stored("ship_type", "home_port")[-1] == ("tjalk", "")
    assert list(map(upload(table).fields.get, asked)) == ["", "tjalk"]


def test_the_refused_rows_are_left_out_downloaded_and_imported_later(upload):
    preview = upload(TABLE + "4;=1+1;boeier;W;#N/A;007\n5;Vijf;boeier;V;19;50;Heeg\n")
    done = preview.send({"cell:4:4": "1970"}, save="without_refused")
    assert ("Left out: 3." in done.text, stored("name")) == (True, [("Een",), ("Drie",)])
    content = done.client.get(f"{BOATS}?left_out").content
    sheet = load_workbook(io.BytesIO(content)).active
    assert [cell.value for cell in sheet[1]] == [*HEADER.strip().split(";"), "Why it was left out"]
    assert [(cell.value, cell.data_type) for cell in (sheet["B3"], sheet["F3"])] == [("=1+1", "s"), ("007", "s")]
    assert sheet["G2"].value.startswith("Row 3: Ship type: “Ronde schuit” is not one of")
    later = upload(content)
    assert all(words in later.text for words in ("Rows refused: 3.", "spreadsheet error #N/A"))
    later.send({"cell:2:2": "bol", "cell:3:4": "", "leave_out": "4"}, save="")
    assert stored("name") == [("Een",), ("Twee",), ("Drie",), ("=1+1",)]


def test_only_its_importer_gets_the_rows_that_were_left_out(world, browse, upload):
    upload(TABLE).send(save="without_refused")
    assert "?left_out" in browse(world.registrar).get(BOATS).text
    assert browse(world.federation).get(f"{BOATS}?left_out").status_code == 302


def test_a_row_that_was_not_shown_as_refused_is_never_left_out(world, upload):
    preview = upload(TABLE + "4;Vier;boeier;W;;")
    run(BoatImporter(world.registrar), "plaquette,name,type,owner\n4,Vier,boeier,Another")
    assert "Her owner is Another" in preview.send(save="without_refused").text
    assert Boat.objects.count() == 1


def test_rows_are_left_out_one_by_one_and_taken_back(upload):
    again = upload(TABLE).send({"leave_out": ["3", "4"]})
    sheet = load_workbook(io.BytesIO(again.send(download="").content)).active
    assert [row[1].value for row in sheet] == ["naam", "Twee", "Drie"]
    assert "Rows refused: 1." in again.send({"take_back": "4"}).text
    assert not Boat.objects.exists()


def test_with_every_row_left_out_nothing_is_imported(upload):
    assert "Every row is left out" in upload(HEADER + "x;Een;boeier;X;;").send({"leave_out": "2"}, save="").text


def test_a_shifted_row_needs_the_users_word(upload):
    again = upload(HEADER + "1;Een;boeier;X;19;50;Sneek").send({"cell:2:4": "1950"}, save="")
    assert "has 7 cells" in again.text
    again.send({"aligned": "2"}, save="")
    assert stored("year_built") == [(1950,)]


def test_a_table_of_which_no_heading_is_known(upload):
    asking = upload("Onze lijst\nAa;Bb;Cc;Dd\n1;Een;boeier;X\n")
    names = {"column:aa": "plaquette", "column:bb": "name", "column:cc": "ship_type", "column:dd": "owner_name"}
    asking.send(names).send(save="")
    assert stored("plaquette", "name") == [(1, "Een")]


def test_a_sheet_is_chosen_and_takes_no_correction_of_another(upload):
    heading = ["plaquette", "name", "type", "owner"]
    asking = upload(as_workbook([heading, ["x", "Een", "boeier", "X"]], [heading, [2, "Twee", "boeier", "Y"]]))
    assert "More than one sheet" in asking.text
    asking.send().send({"cell:2:0": "1"}).send({"sheet": "Sheet2"}, save="").send(save="")
    assert stored("plaquette", "name") == [(2, "Twee")]


def test_answers_that_were_cut_short_store_nothing(upload):
    preview = upload(HEADER + "1;Een;boeier;X;;")
    sent = preview.fields | {"answers": preview.fields["answers"][:-5], "save": ""}
    assert (preview.client.post(BOATS, sent).status_code, Boat.objects.count()) == (302, 0)


@pytest.mark.slow
def test_a_long_list_of_refusals_fits_in_one_request(upload):
    heading = [*HEADER.strip().split(";"), "designer", "yard", "home_port", "beam", "draught", "length", "design"]
    rows = [[f"x{number}", "Een", "boeier", *[""] * 10] for number in range(1200)]
    done = upload(as_text([heading, *rows, [1, "Een", "boeier", "X", *[""] * 9]], ";")).send(save="without_refused")
    assert ("Left out: 1200." in done.text, Boat.objects.count()) == (True, 1)


def test_finishes_without_a_time_are_refused_until_its_column_is_named(world, upload):
    fleet = world.fleet(rule="scratch")
    world.guest(fleet, 1)
    table = "Race;Zeilnr;Datum;Start;Binnen\n1;1;15-6-2024;10:00;kapot"
    with pytest.raises(TableError, match=r"Nothing would be stored.*Finish time, Code.*Not read: Binnen"):
        run(FinishImporter(world.committee, fleet.regatta), table)
    asking = upload(table, world.committee, f"/data/import/finishes/{fleet.regatta_id}/")
    assert 'name="save"' not in asking.text
    asking.send({"column:binnen": "finish"}).send({"word:finish:kapot": "DNF"}, save="")
    assert Finish.objects.get().code == "DNF"


def test_boats_and_measurements_that_say_nothing(world):
    with pytest.raises(TableError, match="Nothing would be stored"):
        run(BoatImporter(world.registrar), "plaquette;Steiger\n1;Sneek")
    with pytest.raises(TableError, match="Nothing would be stored"):
        run(MeasurementImporter(world.measurer, RULES["tvf"]), "plaquette;datum;Maat\n1;1-1-2024;9")


def test_a_measurements_words_are_asked_about_too(world, upload):
    table = f"plaquette;datum;propeller\n{world.numbered().plaquette};1-5-2024;"
    assert "Propeller" not in said(run(MeasurementImporter(world.measurer, RULES["tvf"]), table + "Fixed two blades"))
    assert "word:propeller:wokkel" in upload(table + "wokkel", world.measurer, "/data/import/measurements/tvf/").fields


def test_another_name_for_a_fleet(world, upload):
    fleet = world.fleet(rule="scratch")
    address = f"/data/import/entries/{fleet.regatta_id}/"
    upload("Groep;Zeilnr;Naam\nKlein;9;Gast", world.committee, address).send({"word:fleet:klein": fleet.name}, save="")
    assert (Entry.objects.get().fleet, ImportChoices.objects.get().organisation) == (fleet, fleet.regatta.club)


@pytest.fixture
def command(world, tmp_path):
    def command(table, *flags):
        (path := tmp_path / "boats.csv").write_text(table)
        output = io.StringIO()
        call_command("import_table", "boats", path, "--user", world.registrar.username, *flags, stderr=output)
        return output.getvalue()

    return command


def test_the_command_takes_and_remembers_the_same_answers(command, tmp_path):
    rest = tmp_path / "rest.xlsx"
    flags = ["--column", "Steiger=home_port", "--word", "ship_type:ronde schuit=bol", "--leave-out", str(rest)]
    command(TABLE, *flags, "--preview")
    assert (rest.exists(), ImportChoices.objects.count()) == (False, 0)
    command(TABLE, *flags)
    assert load_workbook(rest).active["B2"].value == "Drie"
    assert "“Steiger” is read as home_port" in command(HEADER + "4;Vier;Ronde schuit;W;;Heeg")
    assert stored("ship_type", "home_port") == [("boeier", "Sneek"), ("bol", "Grou"), ("bol", "Heeg")]
    with pytest.raises(CommandError, match=r"a new \.xlsx file"):
        command(TABLE, *flags)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--column", "Steiger"], "an = is missing"),
        (["--column", "Stijger=home_port"], "no column “Stijger”"),
        (["--column", "Steiger=jetty"], "“jetty” is not one of"),
        (["--word", "ship_type:boeier=bol"], "no unknown word"),
        (["--word", "ship_type:ronde schuit=kano"], "“kano” is not one of"),
        (["--sheet", "Vloot"], "has no sheets"),
    ],
)
def test_a_slip_in_a_flag(command, flags, cause):
    with pytest.raises(CommandError, match=cause) as refusal:
        command(TABLE, *flags)
    assert refusal.value.returncode == 2


def test_what_someone_changed_since_the_preview_is_not_overwritten_unseen(world, upload):
    world.entered("Een", home_port="Grou")
    preview = upload("plaquette;thuishaven\n1;Sneek\n")
    assert "Grou → Sneek" in preview.text
    Boat.objects.update(home_port="Workum")
    again = preview.send(save="")
    assert all(words in again.text for words in ("other than its preview showed", "Workum → Sneek"))
    assert stored("home_port") == [("Workum",)]
    again.send(save="")
    assert stored("home_port") == [("Sneek",)]
