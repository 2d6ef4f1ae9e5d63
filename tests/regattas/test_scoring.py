"""Scenarios from Appendix A of the Racing Rules of Sailing."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from regattas.scoring.race import Outcome, RaceScore, corrected_time, score_race
from regattas.scoring.series import discard_count, score_series


def sailed(seconds, factor="1"):
    return Outcome(seconds, Fraction(factor))


def points(outcomes, entries=None, **options):
    scores = score_race(entries or list(outcomes), outcomes, **options)
    return [scores[entry].points for entry in sorted(scores)]


def series(*boats, discards=0):
    """Each boat is a row of points; a pair is points with a code."""
    races = [
        {
            entry: RaceScore(Fraction(score[0]), code=score[1])
            if isinstance(score, tuple)
            else RaceScore(Fraction(score))
            for entry, score in enumerate(race)
        }
        for race in zip(*boats, strict=True)
    ]
    return score_series(range(len(boats)), races, discards)


def ranks(standings):
    return [(standing.entry, standing.rank, standing.tie_rule) for standing in standings]


def test_corrected_time_decides_not_the_order_over_the_line():
    assert points({1: sailed(3600, "1.1"), 2: sailed(3900, "1.0"), 3: sailed(4300, "0.9")}) == [3, 2, 1]


def test_an_exact_half_second_goes_up():
    assert corrected_time(2500, Fraction("1.001")) == 2503


def test_sister_ships_a_second_apart_tie_only_when_times_are_rounded():
    outcomes = {1: sailed(3605, "0.9"), 2: sailed(3606, "0.9")}  # 3244.5 and 3245.4
    assert points(outcomes) == [1.5, 1.5]
    assert points(outcomes, to_the_second=False) == [1, 2]


def test_tied_boats_share_their_places_and_the_next_is_not_moved_up():
    scores = score_race(range(5), dict(enumerate(map(sailed, [10, 20, 20, 20, 30]))))
    assert [(scores[entry].place, scores[entry].points) for entry in range(5)] == [
        (1, 1),
        (2, 3),
        (2, 3),
        (2, 3),
        (5, 5),
    ]


@pytest.mark.parametrize("code", ["DNC", "DNS", "OCS", "UFD", "BFD", "NSC", "DNF", "RET", "DSQ", "DNE"])
def test_a_code_scores_the_series_entries_plus_one_and_the_others_move_up(code):
    assert points({1: Outcome(10, Fraction(1), code), 2: sailed(20)}, entries=[1, 2, 3, 4]) == [5, 1, 5, 5]


def test_a_boat_without_an_outcome_did_not_come():
    assert score_race([1, 2], {1: sailed(10)})[2].code == "DNC"


def test_nonsense_is_not_scored():
    with pytest.raises(ValueError, match="no scoring code"):
        Outcome(code="XYZ")
    with pytest.raises(ValueError, match="factor"):
        Outcome(elapsed=10)
    with pytest.raises(ValueError, match="not entered"):
        score_race([1], {2: sailed(10)})


def test_of_equal_worst_scores_the_earliest_is_discarded():
    (standing,) = series([1, 4, 2, 4], discards=1)
    assert (standing.discarded, standing.total, standing.net) == ({1}, 11, 7)


def test_a_dne_counts_and_a_bfd_can_be_discarded():
    assert series([(9, "DNE"), 3, 1], discards=1)[0].net == 10
    assert series([(9, "BFD"), 3, 1], discards=1)[0].net == 4


def test_discard_scheme():
    assert [discard_count([4, 8], races) for races in (3, 4, 7, 8)] == [0, 1, 1, 2]


def test_a_tie_goes_to_the_best_scores_before_the_last_race():
    assert ranks(series([2, 2, 2], [1, 2, 3])) == [(1, 1, "A8.1"), (0, 2, "A8.1")]


def test_a8_1_ignores_discards_and_a8_2_uses_them():
    # Both count 1, 2, 3. Boat 0 has the better discard; boat 1's last race beats boat 0's discarded one.
    assert ranks(series([1, 2, 3, 4], [9, 1, 2, 3], discards=1)) == [(1, 1, "A8.2"), (0, 2, "A8.2")]


def test_a8_2_goes_back_race_by_race():
    assert ranks(series([1, 2, 1.5], [2, 1, 1.5])) == [(1, 1, "A8.2"), (0, 2, "A8.2")]


def test_a_tie_that_no_rule_breaks_is_shared():
    assert ranks(series([1.5, 1.5], [1.5, 1.5], [3, 3])) == [(0, 1, None), (1, 1, None), (2, 3, None)]


FLEETS = st.lists(
    st.builds(sailed, st.integers(100, 110), st.sampled_from(["0.9", "0.95", "1"])), min_size=1, max_size=8
)


@given(FLEETS, st.randoms())
def test_the_order_of_entry_changes_nothing_and_no_points_are_lost(fleet, random):
    outcomes, shuffled = dict(enumerate(fleet)), random.sample(range(len(fleet)), len(fleet))
    assert points(outcomes, entries=shuffled) == points(outcomes)
    assert sum(points(outcomes)) == sum(range(1, len(fleet) + 1))


@given(FLEETS, st.integers(1, 20))
def test_a_faster_finish_never_scores_worse(fleet, gain):
    outcomes = dict(enumerate(fleet))
    assert points(outcomes | {0: Outcome(fleet[0].elapsed - gain, fleet[0].factor)})[0] <= points(outcomes)[0]
