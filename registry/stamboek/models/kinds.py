"""The kinds of boat that are registered, and the rules that each can be certified under."""

from collections.abc import Iterable

from django_stubs_ext import StrOrPromise

from ratings.display import lazy_choices, translated
from ratings.foundation import this_site
from ratings.rules.core.text import _
from ratings.rules.tvf.inputs import TYPE_LABELS

# Only the Dutch types are in the stamboek proper, with a plaquette.
_DUTCH_RULES = this_site.STAMBOEK_RULES
UNKNOWN_TYPE = "unknown_type"
# These are in it too, but the rules have no coefficients for them.
_UNRATED_LABELS = {
    "hengst": _("Hengst"),
    "punter": _("Punter"),
    "pluut": _("Pluut"),
    "bons": _("Bons"),
    "blazer": _("Blazer"),
    "kwak": _("Kwak"),
    "wieringer_aak": _("Wieringer aak"),
    "hasselter_aak": _("Hasselter aak"),
    "zalmschouw": _("Zalmschouw"),
    "westlander": _("Westlander"),
    "praam": _("Praam"),
    "snik": _("Snik"),
    "zomp": _("Zomp"),
    "other_dutch": _("Other round- or flat-bottomed type"),
    UNKNOWN_TYPE: _("Type unknown"),
}
_OTHER_KINDS = {
    "multihull": (_("Multihull"), ("texel",)),
    "cabin_yacht": (_("Cabin yacht"), ("pzz2009", "yardstick")),
    "open_boat": (_("Open keelboat or dinghy"), ("yardstick",)),
}
KIND_LABELS = TYPE_LABELS | _UNRATED_LABELS | {key: label for key, (label, _rules) in _OTHER_KINDS.items()}

# Her type chooses her coefficients, so a name that fits two types, such as "aak" or "jol", is not here.
_ALSO_CALLED = {
    "boeier": ("Friese boeier", "boeierjacht"),
    "fries_jacht": ("Friesch jacht", "Frisian yacht"),
    "tjotter": ("Friese tjotter", "fjouweracht"),
    "schouw": ("Friese schouw", "open schouw", "kajuitschouw"),
    "grundel": ("kajuitgrundel", "open grundel"),
    "zeeuwse_schouw": ("Tholense schouw",),
    "tjalk": (
        *("skûtsje", "tjalkjacht", "Friese tjalk", "Groninger tjalk", "Hollandse tjalk"),
        *("paviljoentjalk", "zeetjalk", "koftjalk", "dektjalk", "IJsseltjalk"),
    ),
    "klipper": ("klipperjacht", "zeeklipper", "Zeeuwse klipper", "clipper"),
    "staverse_jol": ("Staverse jolle", "Stavorense jol", "Staversche jol"),
    "visaak": ("Friese visaak",),
    "bol": ("Vollenhovense bol", "Vollenhoofse bol", "Enkhuizer bol", "Wieringer bol", "Workumer bol", "boljacht"),
    "lemsteraak": ("lemsteraakjacht", "Lemmeraak"),
    "botter": ("botterjacht", "Zuiderzeebotter", "Zuidwalbotter", "Marker botter"),
    "schokker": ("schokkerjacht", "Vollenhovense schokker", "Vreedenburgh schokker"),
    "hoogaars": ("hoogaarsjacht", "Zeeuwse hoogaars", "Tholense hoogaars", "Arnemuidense hoogaars"),
    "zeeschouw": ("zeeschouwjacht", "Lemster schouw", "Hoornse schouw"),
    "hengst": ("hengstjacht", "Zeeuwse hengst", "Lemmerhengst"),
    "punter": ("zeepunter", "Gieterse punter", "Giethoornse punter", "Kamper punter", "punterjacht"),
    "pluut": ("pluutjacht", "Harderwijker pluut"),
    "other_dutch": ("overig", "overige", "anders", "other"),
    "multihull": ("catamaran", "trimaran"),
    "open_boat": ("dinghy", "keelboat", "zwaardboot"),
}
OTHER_NAMES = {name: key for key, names in _ALSO_CALLED.items() for name in names}


def ship_type_choices() -> list[tuple[str, StrOrPromise]]:
    return lazy_choices(KIND_LABELS)


def type_label(ship_type: str) -> str:
    return translated(KIND_LABELS[ship_type]) if ship_type in KIND_LABELS else ship_type


def is_dutch(ship_type: str) -> bool:
    return ship_type in TYPE_LABELS or ship_type in _UNRATED_LABELS


def own_type_name(ship_type: str, design: str) -> str:
    """A production boat is known by her design. Empty for one that is known by her type."""
    return "" if is_dutch(ship_type) else design


def rules_for(ship_type: str) -> tuple[str, ...]:
    if ship_type in _UNRATED_LABELS:
        return ()
    return _OTHER_KINDS[ship_type][1] if ship_type in _OTHER_KINDS else _DUTCH_RULES


def rules_on_paper_for(ship_type: str) -> tuple[str, ...]:
    """A paper from elsewhere may rest on an edition that does know her type."""
    return rules_for(ship_type) or _DUTCH_RULES


def types_under(rules: Iterable[str]) -> list[str]:
    wanted = set(rules)
    return [ship_type for ship_type in KIND_LABELS if not wanted.isdisjoint(rules_on_paper_for(ship_type))]


def offered_type_choices(keep: str = "") -> list[tuple[str, StrOrPromise]]:
    """Those of the site's rules. `keep` is the type that a boat has already."""
    offered = {*types_under(this_site.current().rules), keep}
    return [choice for choice in ship_type_choices() if choice[0] in offered]
