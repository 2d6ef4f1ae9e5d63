"""Inputs, figures and coefficients. The text numbers no articles, so its headings stand in for them."""

from math import hypot

from ratings.rules.declarations import ClassTerms, Coefficient, Example, Quantity, Reading
from ratings.rules.inputs import Choice, Flag, Number, Phrase, Section, YesNo, unrounded
from ratings.rules.slips import proportion, share
from ratings.rules.text import Text, _

PURPOSE, HULL_SIZES, SPARS, KEELS = "A Segédlet célja", "A hajó test méretei", "A rudazat méretei", "Tőkesúly"
MAIN, HEAD, DOWNWIND, ENGINES = "Nagyvitorla", "Orrvitorla", "Bőszeles vitorla", "Motor"


def _widths(letter: str, article: str) -> tuple[Number, ...]:
    labels: dict[str, tuple[Text, float, float]] = {
        "QW": (_("Width at ¼ height"), 0.1, 20),
        "HW": (_("Width at half height"), 0.1, 20),
        "TW": (_("Width at ¾ height"), 0.05, 15),
        "UW": (_("Width at 7/8 height"), 0.02, 10),
        "HB": (_("Head width"), 0, 6),
    }
    return tuple(unrounded(letter + suffix, *details, article=article) for suffix, details in labels.items())


_KEELS = {
    "short": _("Short keel"),
    "winged": _("Winged keel"),
    "short_centreboard": _("Short keel with centreboard"),
    "long": _("Long keel"),
    "long_centreboard": _("Long keel with centreboard"),
    "twin": _("Twin keels"),
    "fin": _("Thin fin keel"),
}
_RIGS = {"top": _("Masthead"), "fractional": _("Fractional"), "inland": _("Inland: taller than the factory's")}
_ENGINES = {"none": _("No engine"), "outboard": _("Outboard"), "inboard": _("Inboard")}

TYPE = Section(
    "type",
    _("Her type and number"),
    (
        Phrase("boat_type", _("Type"), article=PURPOSE, hint=_("As in the builder's catalogue")),
        YesNo("standard", _("She is as in the catalogue"), article=PURPOSE),
        Phrase("deviations", _("Deviations from her type"), 500, article=PURPOSE),
        Number("YS", _("Yardstick number"), 40, 250, "", 2, article=PURPOSE, hint=_("Assigned by the authority")),
        Flag("provisional", _("The number is provisional"), article=PURPOSE),
    ),
)
HULL = Section(
    "hull",
    _("Hull"),
    (
        unrounded("LOA", _("Length overall"), 2, 40, article=HULL_SIZES, hint=_("Bow to transom")),
        unrounded("LWL", _("Waterline length"), 1.5, 40, article=HULL_SIZES),
        unrounded(
            "weight",
            _("Weight"),
            30,
            100_000,
            "kg",
            article=HULL_SIZES,
            hint=_("Empty and dry, with spars, without sails"),
        ),
        unrounded("draught", _("Draught"), 0.1, 6, article=HULL_SIZES),
        Choice("keel", _("Keel"), _KEELS, article=KEELS),
        Choice("engine", _("Engine"), _ENGINES, article=ENGINES),
        unrounded("power", _("Engine power"), 0.1, 500, "kW", article=ENGINES),
    ),
)
RIG = Section(
    "rig",
    _("Rig"),
    (
        Choice("rig", _("Rig"), _RIGS, article=SPARS),
        unrounded("mast", _("Mast height"), 2, 50, article=SPARS, hint=_("Deck to masthead")),
        unrounded("P", _("Mainsail hoist"), 1, 50, article=SPARS, hint=_("Boom to the upper limit mark")),
        unrounded("E", _("Outer point of the boom"), 0.5, 20, article=SPARS, hint=_("From the aft face of the mast")),
        unrounded("IG", _("Forestay height"), 1, 50, article=SPARS, hint=_("Deck to the headsail's sheave")),
        unrounded("ISP", _("Spinnaker hoist"), 1, 50, article=SPARS, hint=_("Deck to the spinnaker's sheave")),
        unrounded(
            "J", _("Foretriangle base"), 0.3, 20, article=SPARS, hint=_("Mast to where the forestay meets the deck")
        ),
        unrounded("SPL", _("Spinnaker pole"), 0.3, 20, article=SPARS),
        unrounded(
            "forestay", _("Forestay length"), 1, 55, article=DOWNWIND, hint=_("If empty, it follows from IG and J")
        ),
    ),
)
MAINSAIL = Section(
    "mainsail",
    _("Mainsail"),
    (
        unrounded("H", _("Luff"), 1, 50, article=MAIN),
        unrounded("B", _("Foot"), 0.5, 20, article=MAIN),
        *_widths("M", MAIN),
        unrounded("bend", _("Greatest bend of the mast"), 0, 3, article=MAIN, hint=_("Empty for a straight mast")),
    ),
)
HEADSAIL = Section(
    "headsail",
    _("Headsail"),
    (
        unrounded("HLU", _("Luff"), 1, 55, article=HEAD),
        unrounded("HLP", _("Perpendicular"), 0.3, 25, article=HEAD, hint=_("From the clew, square to the luff")),
        *_widths("H", HEAD),
        unrounded("U", _("Foot"), 0.3, 25, article=HEAD, hint=_("Checked, not used in the rating")),
    ),
    optional=True,
    hint=_("The one with the largest area"),
)
SPINNAKER = Section(
    "spinnaker",
    _("Spinnaker"),
    (
        unrounded("SLU", _("Luff"), 1, 60, article=DOWNWIND),
        unrounded("SLE", _("Leech"), 1, 60, article=DOWNWIND),
        unrounded("SFL", _("Foot"), 0.5, 35, article=DOWNWIND),
        unrounded("SHW", _("Width at half height"), 0.3, 35, article=DOWNWIND),
    ),
    optional=True,
    hint=_("Symmetric or asymmetric"),
)
CLASS_RULES = Section(
    "class_rules",
    _("Her own class rules"),
    (
        unrounded("class_leech", _("Longest spinnaker luff or leech"), 1, 60, article=DOWNWIND),
        unrounded("class_foot", _("Longest spinnaker foot"), 0.5, 35, article=DOWNWIND),
        unrounded("class_width", _("Greatest spinnaker width at half height"), 0.3, 35, article=DOWNWIND),
    ),
    optional=True,
    hint=_("Only where they set other limits for a normal spinnaker"),
)
SAILS = (MAINSAIL, HEADSAIL, SPINNAKER)
SECTIONS = (TYPE, HULL, RIG, *SAILS, CLASS_RULES)
# The text asks for all measurements before even a provisional number is given.
NEEDED_TO_REGISTER = (
    "boat_type",
    "standard",
    "LOA",
    "LWL",
    "weight",
    "draught",
    "keel",
    "engine",
    "rig",
    "mast",
    "P",
    "E",
    "H",
)

QUANTITIES = {
    "Sn": Quantity(_("Mainsail, on a straight mast"), "m²", MAIN, 2),
    "Sng": Quantity(_("Mainsail"), "m²", MAIN, 2),
    "So": Quantity(_("Headsail"), "m²", HEAD, 2),
    "S_total": Quantity(_("Total sail area"), "m²", HEAD, 2),
    "F": Quantity(_("Spinnaker"), "m²", DOWNWIND, 2),
    "LS": Quantity(_("Forestay length"), "m", DOWNWIND, 2),
    "XY": Quantity(_("Forestay height as a share of the mast"), "", SPARS, 2),
    "YS": Quantity(_("Yardstick number, as assigned"), "", PURPOSE, 2),
}
COEFFICIENTS = {
    "bend_share": Coefficient(0.67, _("Factor on H·bend"), MAIN),
    "headsail": Coefficient(0.1125, _("Constant factor of So"), HEAD),
    "headsail_lp": Coefficient(1.445, _("%(symbol)s: factor on %(term)s", symbol="So", term="HLP"), HEAD),
    "spinnaker_from": Coefficient(
        0.75, _("Half width, as a share of the foot, above which a sail is a spinnaker"), DOWNWIND
    ),
    "normal_width": Coefficient(1.8, _("Greatest SHW and SFL of a normal spinnaker, as a multiple of J"), DOWNWIND),
    "wide_width": Coefficient(2.3, _("Greatest SHW of a wide spinnaker, as a multiple of J"), DOWNWIND),
    "top_from": Coefficient(0.875, _("Share of the mast above which a spinnaker is a top one"), DOWNWIND),
}
READINGS = {
    "forestay": Reading(DOWNWIND, _("A forestay that was not measured is as long as the slope of the foretriangle.")),
    "corrected_time": Reading(PURPOSE, _("The text has no corrected time. It is the usual elapsed time × 100 / YS.")),
}
SPINNAKER_CLASSES = {
    name: ClassTerms(description, ("YS",), must_be_weighed=False, term_years=None)
    for name, description in {
        "S": _("Normal: SHW and SFL up to 1.8·J, leeches no longer than the forestay"),
        "XS": _("Wide: as S, with SHW up to 2.3·J"),
        "TS": _("As S, hoisted above 7/8 of the mast"),
        "TXS": _("As XS, hoisted above 7/8 of the mast"),
    }.items()
}

PROPORTIONS = (
    share("LWL", "LOA", 0.58, 1.0),
    proportion("kg / LOA³", lambda weight, LOA: weight / LOA**3, 0.6, 10),
    share("draught", "LOA", 0.03, 0.35),
    share("mast", "LOA", 0.9, 1.9),
    share("P", "mast", 0.72, 0.98),
    share("IG", "mast", 0.6, 1.0),
    share("ISP", "mast", 0.62, 1.01),
    share("IG", "J", 2.2, 4.8),
    share("SPL", "J", 0.8, 2.2),
    proportion(_("The forestay divided by √(IG² + J²)"), lambda forestay, IG, J: forestay / hypot(IG, J), 0.93, 1.06),
    share("H", "P", 0.88, 1.04),
    share("B", "E", 0.85, 1.05),
    share("B", "H", 0.24, 0.58),
    share("MQW", "B", 0.75, 0.99),
    share("MHW", "MQW", 0.65, 0.93),
    share("MTW", "MHW", 0.48, 0.86),
    share("MUW", "MTW", 0.46, 0.88),
    share("MHB", "MUW", 0.04, 0.9),
    share("bend", "H", 0.001, 0.05),
    share("HLU", "H", 0.62, 1.4),
    share("HLP", "HLU", 0.18, 0.58),
    share("HLP", "J", 0.72, 1.8),
    share("HQW", "HLP", 0.68, 0.88),
    share("HHW", "HQW", 0.58, 0.8),
    share("HTW", "HHW", 0.44, 0.7),
    share("HUW", "HTW", 0.44, 0.72),
    share("HHB", "HUW", 0.02, 0.5),
    share("U", "HLP", 0.98, 1.35),
    share("SLU", "HLU", 0.85, 1.7),
    share("SLE", "SLU", 0.72, 1.02),
    share("SFL", "SLU", 0.38, 0.78),
    share("SHW", "SFL", 0.7, 1.3),
)

EXAMPLES = {
    "keelboat": Example(
        _("Keelboat of 8 m"),
        {
            "boat_type": "Példa 26", "standard": "yes", "LOA": 8.0, "LWL": 7.0, "weight": 1750, "draught": 1.5,
            "keel": "fin", "engine": "outboard", "power": 3, "rig": "fractional", "mast": 10.8, "P": 9.5, "E": 3.7,
            "IG": 9.3, "ISP": 9.4, "J": 3.0, "SPL": 3.0,
            "H": 9.4, "B": 3.65, "MQW": 3.1, "MHW": 2.38, "MTW": 1.41, "MUW": 0.8, "MHB": 0.15, "bend": 0.1,
            "HLU": 9.3, "HLP": 3.2, "HQW": 2.42, "HHW": 1.62, "HTW": 0.85, "HUW": 0.46, "HHB": 0.07,
            "SLU": 9.6, "SLE": 9.6, "SFL": 5.3, "SHW": 5.4,
        },
    ),
}  # fmt: skip
