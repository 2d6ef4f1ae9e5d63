"""What has happened since a certificate was issued, as columns of its own row: for lists, where fetching each boat
and her events would take longer than all the rest."""

from datetime import date
from typing import Any

from django.db import models

# Which events stand, and their place, are as in `StandingEvents` and `BoatEvent.place`.
_LATER_EVENTS = """(
    SELECT {join}(COALESCE(event.corrects_id, event.id) || '/' || event.kind || '/' || event.day, ',')
    FROM stamboek_boatevent event
    WHERE event.boat_id = {boat} AND event.id > {last} AND COALESCE(event.corrects_id, event.id) > {last}
    AND NOT EXISTS (SELECT 1 FROM stamboek_retraction taken_back WHERE taken_back.event_id = event.id)
)"""


class LaterEventsColumn(models.Func):
    """The boat's events that were recorded after the certificate."""

    def __init__(self) -> None:
        super().__init__("boat", "last_boat_event", output_field=models.TextField())

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **context: Any) -> tuple[str, Any]:
        boat, last = (compiler.compile(column)[0] for column in self.get_source_expressions())
        join = "STRING_AGG" if connection.vendor == "postgresql" else "GROUP_CONCAT"
        return _LATER_EVENTS.format(join=join, boat=boat, last=last), []


def read_later_events(column: str | None) -> list[tuple[str, date]]:
    """Each one's kind and day, the last recorded first."""
    events = [item.split("/") for item in column.split(",")] if column else []
    return [(kind, date.fromisoformat(day)) for _place, kind, day in sorted(events, key=lambda event: -int(event[0]))]
