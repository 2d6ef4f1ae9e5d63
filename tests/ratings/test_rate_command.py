"""These tests have no database: touching one would fail them."""

import csv
import io
import json
import subprocess

import pytest
from django.core.management import CommandError, call_command

from tests.boats import WITH_HALFWINDER
from tests.ratings.tvf_by_hand import tvf_by_hand
from tests.servers import MANAGE, site_environment

BOAT = {"name": "Één Voorbeeld", "type": "staverse_jol"} | WITH_HALFWINDER
EXPECTED = tvf_by_hand(BOAT)


def table(*boats, delimiter=","):
    return "".join(delimiter.join(map(str, cells)) + "\n" for cells in [boats[0], *(boat.values() for boat in boats)])


@pytest.fixture
def rate(tmp_path):
    def run(content, *options):
        """What the command printed, and its error if it failed."""
        path, output = tmp_path / "boats.csv", io.StringIO()
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            call_command("rate", "tvf", str(path), *options, stdout=output)
        except CommandError as error:
            return output.getvalue(), error
        return output.getvalue(), None

    return run


CLEAN = table(BOAT)
HEADER, ROW = CLEAN.splitlines()
VARIANTS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "windows-1252": CLEAN.encode("cp1252"),
    "dutch excel": "sep=;\r\n" + table(BOAT, delimiter=";").replace(".", ",").replace("\n", "\r\n"),
    "tabs": table(BOAT, delimiter="\t"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "title and empty rows": f"Measurements, spring\n\n{HEADER}\n\n,,,\n{ROW}\n\n",
    "empty columns": f",{HEADER},\n,{ROW},\n",
    "other case, spaces and units": f"{HEADER.lower().replace('loa', ' LOA (m) ')}\n{ROW}",
    "type as people write it": CLEAN.replace("staverse_jol", "Staverse Jol"),
    "exponent": CLEAN.replace("8.3", "8.30E+00"),
    "quoted decimal comma": CLEAN.replace("8.3", '"8,3"'),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_file_as_people_save_it(rate, variant):
    output, error = rate(VARIANTS[variant], "--format", "json")
    (boat,) = json.loads(output)
    assert (boat["name"], boat["class"], boat["findings"], error) == ("Één Voorbeeld", "JC", [], None)
    assert {symbol: boat["values"][symbol] for symbol in EXPECTED} == EXPECTED


def test_another_code_page_can_be_named(rate):
    output, _error = rate(table(BOAT | {"name": "Żagiel"}).encode("cp1250"), "--encoding", "cp1250")
    assert "Żagiel" in output


@pytest.mark.parametrize(("encoding", "is_mentioned"), [("cp1252", True), ("utf-8", False)])
def test_an_assumed_code_page_is_mentioned(rate, capsys, encoding, is_mentioned):
    rate(CLEAN.encode(encoding))
    assert ("read as windows-1252" in capsys.readouterr().err) == is_mentioned


def test_a_terminal_without_accents_still_gets_the_ratings(tmp_path):
    (tmp_path / "boats.csv").write_text(CLEAN, encoding="utf-8")
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii", write_through=True)
    call_command("rate", "tvf", str(tmp_path / "boats.csv"), stdout=terminal)
    assert rb"\xc9\xe9n Voorbeeld" in terminal.buffer.getvalue()


def test_a_bad_row_fails_alone(rate):
    output, error = rate(table(BOAT | {"J": "x"}, BOAT), "--format", "json")
    bad, good = json.loads(output)
    assert (bad["values"], bad["findings"][0]["level"], bad["findings"][0]["fields"]) == ({}, "error", ["J"])
    assert good["values"]["TVF"] == EXPECTED["TVF"]
    assert (str(error), error.returncode) == ("1 of 2 boats could not be rated.", 1)


@pytest.mark.parametrize("row", [ROW.replace("8.3", "8,3"), ROW.replace(",8.3", "")])
def test_a_shifted_row_is_never_rated(rate, row):
    output, error = rate(f"{HEADER}\n{row}\n")
    assert "error: Line 2 has" in output
    assert error.returncode == 1


def test_an_unknown_column_is_named(rate):
    output, error = rate(table(BOAT | {"kleur": 8}))
    assert "The column “kleur” is not known" in output
    assert error is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "No header row"),
        (HEADER, "no rows"),
        (b"PK\x03\x04", "workbook"),
        (b"name\0,LOA\0\n", "not text"),
        (CLEAN.replace("LOA", "LOA (cm)"), "must be in m"),
        (CLEAN.replace("OA,OV", "OA,oa"), "OA occurs twice"),
        (f'{HEADER}\n"{ROW}\n', "Line 2 cannot be read"),
    ],
)
def test_an_unreadable_file_says_why(rate, content, cause):
    output, error = rate(content)
    assert (output, error.returncode) == ("", 2)
    assert cause in str(error)


def test_a_missing_file(tmp_path):
    with pytest.raises(CommandError, match="No such file"):
        call_command("rate", "tvf", str(tmp_path / "absent.csv"))


def test_the_table_shows_class_and_both_factors(rate):
    assert rate(CLEAN)[0].splitlines()[1].split()[-3:] == ["JC", f"{EXPECTED['TVF']:.4f}", f"{EXPECTED['TVF_ZH']:.4f}"]


def test_csv_output_keeps_a_name_from_becoming_a_formula(rate):
    (row,) = csv.DictReader(io.StringIO(rate(table(BOAT | {"name": "=1+1"}), "--format", "csv")[0]))
    assert (row["name"], float(row["TVF"])) == ("'=1+1", EXPECTED["TVF"])


def test_a_terminal_that_lacks_a_letter_gets_its_code(tmp_path):
    (tmp_path / "boats.csv").write_text(CLEAN, encoding="utf-8")
    environment = site_environment(PYTHONIOENCODING="ascii", MEETBRIEF_DATA=tmp_path)
    printed = subprocess.check_output([*MANAGE, "rate", "tvf", tmp_path / "boats.csv"], env=environment)
    assert rb"\xc9\xe9n Voorbeeld" in printed
