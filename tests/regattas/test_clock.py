from datetime import date

import pytest
from django.core.exceptions import ValidationError

from regattas.formats.clock import format_moment, parse_moment
from tests.world import RACE_DAY, at


@pytest.mark.parametrize(
    ("typed", "clock"),
    [
        ("14:30:12", "14:30:12"),
        ("14.30.12", "14:30:12"),
        (" 143012 ", "14:30:12"),
        ("14:30", "14:30:00"),
        ("1430", "14:30:00"),
        ("9,05,07", "09:05:07"),
    ],
)
def test_times_as_people_type_them(typed, clock):
    assert parse_moment(typed, RACE_DAY) == at(clock)


@pytest.mark.parametrize(
    "typed", ["24:00", "14:60", "14:30:60", "14301", "14:3", "14:30:1", "dnf", "+1", "", "14:30:12.5"]
)
def test_what_is_no_time(typed):
    with pytest.raises(ValidationError, match="is not a time"):
        parse_moment(typed, RACE_DAY)


def test_the_next_day():
    moment = parse_moment("001500+1", RACE_DAY)
    assert moment == at("00:15:00", date(2024, 6, 16))
    assert format_moment(moment, RACE_DAY) == "00:15:00 +1"


@pytest.mark.parametrize(("eve", "hours"), [(date(2024, 10, 26), 7), (date(2024, 3, 30), 5)])
def test_a_night_in_which_the_clocks_change(eve, hours):
    assert (parse_moment("04:00 +1", eve) - parse_moment("22:00", eve)).total_seconds() == hours * 3600
    with pytest.raises(ValidationError, match="clocks changed"):
        parse_moment("02:30 +1", eve)
