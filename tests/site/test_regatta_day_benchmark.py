"""The benchmark's own counting, so that it can fail."""

from tests.benchmarks.day.committee import Tapped
from tests.benchmarks.regatta_day import percentile, seconds_until_shown, tally


def test_it_counts_each_way_in_which_a_finish_can_go_wrong():
    tapped = [Tapped(6, boat, 100.9) for boat in (1, 2, 3, 4)]
    stored = [(6, 1, 100, 1), (6, 2, 101, 1), (6, 3, 100, 2), (7, 4, 100, 1)]
    assert tally(tapped, stored) == {"right": 1, "at a wrong time": 1, "more than once": 1, "lost": 1, "never sent": 1}


def test_a_finish_shows_at_the_first_look_after_it_that_no_longer_has_her_racing():
    looks = [(90, set()), (101, {(6, 1)}), (111, {(6, 2)}), (121, set())]
    assert seconds_until_shown([Tapped(6, 1, 100)], [looks]) == [11]


def test_the_95th_percentile_of_a_hundred_leaves_five_above_it():
    assert percentile(range(100, 0, -1), 95) == 95
