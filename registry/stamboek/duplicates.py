"""Which boats and owners may have been entered twice. It is only ever a warning: many boats share a name."""

import re
from difflib import SequenceMatcher
from typing import Any

from django.db.models import Q, QuerySet

from ratings.foundation.names import name_key
from ratings.foundation.prepared import Prepared
from registry.stamboek.models import Boat, Owner, Ownership

_MOST_SHOWN = 5
_ARTICLES = {"de", "het", "t", "d", "the"}
_PARTICLES = _ARTICLES | {"van", "der", "den", "ter", "ten", "te", "v", "vd"}


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name_key(name).replace("ij", "y"))


def is_a_name(name: str) -> bool:
    """An owner who is unknown, or erased, has only a mark in its place."""
    return any(map(str.isalnum, name))


def _resemble(one: str, other: str, least: float) -> bool:
    matcher = SequenceMatcher(None, one, other)
    return bool(one) and all(
        ratio() >= least for ratio in (matcher.real_quick_ratio, matcher.quick_ratio, matcher.ratio)
    )


def may_be_respelling(old: str, new: str) -> bool:
    one, other = _words(old), _words(new)
    return old != new and (_resemble("".join(one), "".join(other), 0.7) or _is_same_person(one, other))


def _boat_key(name: str) -> tuple[str, list[str]]:
    """A numeral, as in Zwaan II, is no spelling: it tells two boats apart."""
    words = [word for word in _words(name) if word not in _ARTICLES]
    numerals = [word for word in words if re.fullmatch(r"[0-9]+|[ivx]+", word)]
    return "".join(words), numerals


def boats_like(boat: Boat) -> list[Boat]:
    """Of her type or her owner, with much the same name, and with no year or length that says otherwise."""
    owners = Ownership.objects.filter(boat=boat.pk, until=None).values("owner")
    fleet = Ownership.objects.filter(owner__in=owners, until=None).values("boat")
    candidates = Boat.objects.filter(Q(ship_type=boat.ship_type) | Q(pk__in=fleet)).exclude(pk=boat.pk)
    key, numerals = _boat_key(boat.name)
    found = []
    for pk, name, year, length in candidates.values_list("pk", "name", "year_built", "length"):
        if year and boat.year_built and abs(year - boat.year_built) > 2:
            continue
        if length and boat.length and abs(length - boat.length) > length / 20:
            continue
        other_key, other_numerals = _boat_key(name)
        if numerals == other_numerals and _resemble(key, other_key, 0.88):
            found.append(pk)
    return list(Boat.objects.filter(pk__in=found[:_MOST_SHOWN]).prefetch_related("sail_numbers"))


def _is_same_person(one: list[str], other: list[str]) -> bool:
    """`Jan de Vries`, `Vries, Jan de`, `J. de Vries` and `Jan de Vriess`, but not `Piet de Vries`."""
    one, other = ([word for word in words if word not in _PARTICLES] for words in (one, other))
    if not (one and other):
        return False
    if sorted(one) == sorted(other):
        return True
    if min(len(one[0]), len(other[0])) == 1:
        return min(len(one), len(other)) > 1 and one[-1] == other[-1] and one[0][0] == other[0][0]
    return len(one) == len(other) and all(_resemble(*pair, 0.8) for pair in zip(one, other, strict=True))


def owners_like(owner: Owner) -> list[Owner]:
    """With the same email address, or much the same name."""
    words, email = _words(owner.name), owner.email.lower()
    found = [
        pk
        for pk, name, address in Owner.objects.exclude(pk=owner.pk).order_by("pk").values_list("pk", "name", "email")
        if (email and address.lower() == email) or _is_same_person(words, _words(name))
    ]
    return list(Owner.objects.filter(pk__in=found[:_MOST_SHOWN]))


def told_apart(row: Boat | Owner) -> str:
    """The name, with enough to know which of two is meant."""
    if isinstance(row, Owner):
        facts: list[object] = [row.email, row.address]
    else:
        facts = [row.get_ship_type_display(), row.sail_number, row.plaquette and f"plaquette {row.plaquette}"]
    known = ", ".join(str(fact) for fact in facts if fact)
    return f"{row.name} ({known})" if known else row.name


@Prepared
def _mergers(boat: Any) -> QuerySet[Boat]:
    return Boat._base_manager.filter(removal__merged_into=boat).order_by("removal__pk")


def merged_into(boat: Boat) -> list[Boat]:
    """Her duplicates, and theirs."""
    return [each for former in _mergers(boat.pk) for each in (former, *merged_into(former))]
