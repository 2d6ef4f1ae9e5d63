"""What changed between two versions of the results, in sentences."""

from collections.abc import Iterator, Mapping

from django.utils.translation import gettext as _

from ratings.display import with_decimal_mark
from regattas.results.document import Document
from regattas.results.explaining import said

_CAUSES = ("elapsed", "rating", "code", "more_penalties", "laps")
_WORDS = {"helm", "crew", "class", "sailed_as", "reason", "added_because"}  # A comma in these is no decimal mark.


def _by_boat(rows: list[Document]) -> dict[object, Document]:
    return {row["boat"] or ("guest", row["id"]): row for row in rows}


def _name(row: Document) -> str:
    return f"{row['sail_number']} {row['name']}".strip()


def changes_between(before: Document, after: Document) -> list[str]:
    earlier, later = ({fleet["name"]: fleet for fleet in results["fleets"]} for results in (before, after))
    changes = [_("%(fleet)s: no longer in the results.") % {"fleet": name} for name in earlier if name not in later]
    for name, fleet in later.items():
        lines = _in_fleet(earlier[name], fleet) if name in earlier else [_("first results.")]
        changes += [f"{name}: {line}" for line in lines]
    return changes


def _in_fleet(before: Document, after: Document) -> Iterator[str]:
    earlier, later = ({race["number"]: race for race in fleet["races"]} for fleet in (before, after))
    for number in sorted({*earlier, *later}):
        if number not in later:
            yield _("race %(number)s no longer counts.") % {"number": number}
        elif number not in earlier:
            yield _("race %(number)s is added.") % {"number": number}
        else:
            yield from _in_race(number, earlier[number], later[number])
    then, now = _by_boat(before["standings"]), _by_boat(after["standings"])
    for key, row in (then | now).items():
        if key not in now:
            yield _("%(boat)s is no longer entered.") % {"boat": _name(row)}
        elif key not in then:
            yield _("%(boat)s is entered.") % {"boat": _name(row)}
        elif then[key]["rank"] != row["rank"]:
            facts = {"boat": _name(row), "before": then[key]["rank"], "after": row["rank"]}
            yield _("%(boat)s goes from place %(before)s to %(after)s in the standings.") % facts
        if key in then and key in now:
            yield from _in_series(then[key], row)


def _differences(before: Document, after: Document, labels: Mapping[str, str]) -> list[str]:
    return [
        f"{label} {_shown(before, field)} → {_shown(after, field)}"
        for field, label in labels.items()
        if (before.get(field) or None) != (after.get(field) or None)
    ]


def _shown(row: Document, field: str) -> str:
    value = row.get(field) or "–"
    text = " ".join(value) if isinstance(value, list) else str(value)
    return text if field in _WORDS else with_decimal_mark(text)


def _in_both(before: Document, after: Document, labels: Mapping[str, str]) -> dict[str, str]:
    """What an older document does not mention has not changed."""
    return {field: label for field, label in labels.items() if field in before and field in after}


def _because(differences: list[str], reason: str | None) -> str:
    text = "; ".join(differences)
    return _("%(changes)s. Reason: %(reason)s") % {"changes": text, "reason": reason} if reason else text


def _in_series(before: Document, after: Document) -> Iterator[str]:
    labels = _in_both(before, after, {"class": _("Class"), "points_added": _("Points added")})
    differences = _differences(before, after, labels)
    is_added_anew = any(before.get(key, after.get(key)) != after.get(key) for key in ("points_added", "added_because"))
    if is_added_anew and not differences:
        differences = _differences(before, after, {"added_because": _("Reason")})
        is_added_anew = False
    if differences:
        yield f"{_name(after)}: {_because(differences, after['added_because'] if is_added_anew else None)}"


def _of_race(number: int, before: Document, after: Document) -> Iterator[str]:
    if "weight" in before and before["weight"] != after.get("weight"):
        facts = {"race": number, "weight": with_decimal_mark(after.get("weight") or 1)}
        yield _("the points of race %(race)s are now multiplied by %(weight)s.") % facts
    if before.get("discardable", True) != after.get("discardable", True):
        can, cannot = _("race %(race)s can now be discarded."), _("race %(race)s can no longer be discarded.")
        yield (can if after.get("discardable", True) else cannot) % {"race": number}
    for text in _differences(before, after, _in_both(before, after, {"distance": _("Distance")})):
        yield f"{_('Race %(number)s') % {'number': number}}: {text}"


def _in_race(number: int, before: Document, after: Document) -> Iterator[str]:
    yield from _of_race(number, before, after)
    if before["rows"] == after["rows"]:
        return
    labels = {"elapsed": _("Elapsed"), "rating": _("Rating"), "code": _("Code"), "points": _("Points")}
    newer = {"more_penalties": _("Further penalties"), "penalised": _("With penalty"), "next_rating": _("Next number")}
    of_the_day = {"laps": _("Laps"), "helm": _("Helm"), "crew": _("Crew"), "sailed_as": _("Sailed as")}
    reason, then = {"reason": _("Reason")}, _by_boat(before["rows"])
    pairs = [(then[key], row) for key, row in _by_boat(after["rows"]).items() if then.get(key, row) != row]
    # A corrected boat comes before the many whose points only follow from that.
    for was, row in sorted(pairs, key=lambda pair: all(pair[0].get(it) == pair[1].get(it) for it in _CAUSES)):
        # Only a boat with a result has laps. The others' rows name everyone who has steered her in the series.
        has_result = "laps" in was and "laps" in row
        differences = _differences(was, row, labels | _in_both(was, row, newer) | (of_the_day if has_result else {}))
        if differences:
            text = _because(differences, row.get("reason") or (row.get("ruling") and said(row["ruling"])))
        else:
            text = "".join(_differences(was, row, reason))
        if text:
            yield _("Race %(race)s, %(boat)s: %(text)s") % {"race": number, "boat": _name(row), "text": text}
