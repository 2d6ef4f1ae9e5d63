"""Clock times and durations as Sailwave's users type them. Each gives seconds, or None if it is not one."""

import re
from datetime import date

_CLOCK = re.compile(
    r"([0-9]{1,2})[:.]([0-9]{1,2})(?:[:.]([0-9]{1,2}))?|([0-9]{1,2})([0-9]{2})|([0-9]{1,2})([0-9]{2})([0-9]{2})"
)
_DURATION = re.compile(r"[0-9]{1,7}|[0-9]{1,4}([:.][0-5]?[0-9]){1,2}")
DAY = 86400


def duration(typed: str) -> int | None:
    """`0:17:35`, `0.40.14`, `25:03`, or `2555` seconds."""
    if not _DURATION.fullmatch(typed):
        return None
    hours, minutes, seconds = [0, 0, *map(int, re.split("[:.]", typed))][-3:]
    return hours * 3600 + minutes * 60 + seconds


def time_of_day(typed: str) -> int | None:
    """`19:30:49`, `19.30.49`, `191500`, `1430` or `9:30 pm`, after a date and `@` or not."""
    clock = typed.rpartition("@")[2].strip().lower()
    half = clock[-2:] if clock.endswith(("am", "pm")) else ""
    match = _CLOCK.fullmatch(clock.removesuffix(half).strip())
    if not match:
        return None
    hour, minute, second = [*(int(part) for part in match.groups() if part), 0][:3]
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "pm" else 0)
    return hour * 3600 + minute * 60 + second if hour < 24 and minute < 60 and second < 60 else None


def day_of(typed: str, spec: str) -> date | None:
    """The date before `@`, in the order of the file's own pattern, such as `d-m-y`."""
    parts = re.fullmatch(r"([0-9]{1,4})\D([0-9]{1,2})\D([0-9]{1,4})", typed.partition("@")[0].strip())
    order = [letter for letter in spec.lower() if letter in "dmy"]
    if not parts or sorted(order) != ["d", "m", "y"]:
        return None
    found = dict(zip(order, map(int, parts.groups()), strict=True))
    try:
        return date(found["y"] + (2000 if found["y"] < 100 else 0), found["m"], found["d"])
    except ValueError:
        return None
