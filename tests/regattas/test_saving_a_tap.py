import json
from unittest.mock import patch

from regattas.models import Finish
from regattas.views import finish_line
from tests.regattas.club import boats
from tests.regattas.test_calls import tap


def test_a_finish_settles_the_calls_again_only_in_a_race_where_it_can_change_them(world, browse):
    fleet, committee = world.fleet(rule="tcf"), browse(world.committee)
    one, two = boats(world, fleet, 1, 1)

    def times_settled(*taps):
        with patch.object(finish_line, "receive_calls", wraps=finish_line.receive_calls) as settled:
            committee.post(f"/regattas/line/{fleet.regatta_id}/1/taps/", json.dumps(taps), "application/json")
        return settled.call_count

    assert times_settled(tap("09:50:00", one, "on"), tap("10:00:00", fleet, "start")) == 1
    assert times_settled(tap("11:00:00", one)) == 0
    assert times_settled(tap("11:01:00", two, "lap")) == 1
    assert times_settled() == 0
    assert times_settled(tap("11:30:00", two)) == 1
    assert dict(Finish.objects.values_list("entry", "laps")) == {one.pk: 1, two.pk: 2}
