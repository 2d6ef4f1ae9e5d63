"""Inputs, figures, coefficients and classes. The text numbers no articles, so its headings stand in for them."""

from ratings.rules.declarations import ClassTerms, Coefficient, Example, Quantity, Reading
from ratings.rules.inputs import Choice, Flag, Section, Words, YesNo, unrounded
from ratings.rules.slips import proportion, share
from ratings.rules.text import _
from ratings.rules.tvf.classes import SHIP_TYPES
from ratings.rules.tvf.inputs import TYPE_LABELS
from ratings.rules.tvf.proportions import is_cargo, is_not_cargo

CLASSING, FACTOR, AREA, HEADSAILS = "Klasse-indeling", "Tijdcorrectiefactor", "Zeiloppervlak", "Meting voorzeilen"

# Each type's class letter and type correction. The text knows no klipper.
TYPES: dict[str, tuple[str, float | None]] = {
    **dict.fromkeys(["boeier", "fries_jacht", "tjotter"], ("R", 0.0)),
    "schouw": ("S", -0.040),
    "grundel": ("S", -0.020),
    "zeeuwse_schouw": ("S", -0.040),
    "tjalk": ("T", -0.030),
    "klipper": ("K", None),
    "staverse_jol": ("J", -0.030),
    **dict.fromkeys(["visaak", "bol", "lemsteraak", "botter", "schokker", "hoogaars"], ("V", 0.0)),
    "zeeschouw": ("Z", -0.040),
}
TYPE_READINGS = {name: f"t_{name}" for name in ("schouw", "zeeuwse_schouw", "zeeschouw", "staverse_jol")}
_SIZES = {
    "A": _("L from 11.01 m"),
    "B": _("L 8.51 to 11.00 m"),
    "C": _("L 6.26 to 8.50 m"),
    "D": _("L 4.71 to 6.25 m"),
    "E": _("L up to 4.70 m"),
}
CLASSES = {
    name: ClassTerms(_SIZES[name[1]], ("TCF",), must_be_weighed=False, term_years=None)
    for name in ["RA", "RB", "RC", "RD", "RE", "SC", "SD", "SE", "TA", "TB", "ZA", "ZB", "ZC", "VA", "VB", "JC", "JD"]
}

_PROPELLERS = {
    "none": _("No propeller"),
    "fixed2": _("Fixed, two blades"),
    "fixed3": _("Fixed, three or four blades"),
    "special": _("Special, such as with adjustable blades"),
}
SAIL_NAMES = {
    "grootzeil": _("Grootzeil"),
    "fok": _("Fok"),
    "kluiver": _("Kluiver"),
    "halfwinder": _("Halfwinder"),
    "druil": _("Druil"),
}

HULL = Section(
    "hull",
    _("Hull"),
    (
        Choice("type", _("Ship type"), TYPE_LABELS, article=CLASSING, required=True),
        unrounded("L", _("Waterline length"), 2, 45, article=FACTOR, required=True),
        unrounded("B", _("Beam"), 0.5, 9, article=FACTOR, required=True, hint=_("Without the berghouten")),
        Flag("cabin", _("Cabin aft of the mast"), article=FACTOR),
    ),
)
PROPELLER = Section(
    "propeller",
    _("Propeller"),
    (
        Choice("propeller", _("Propeller"), _PROPELLERS, article=FACTOR, required=True),
        unrounded("DS", _("Propeller diameter"), 0, 2, article=FACTOR, hint=_("For a special propeller")),
        unrounded(
            "propeller_factor", _("Propeller factor"), 0.01, 10, "", article=FACTOR, hint=_("For a special propeller")
        ),
    ),
)
GROOTZEIL = Section(
    "grootzeil", _("Grootzeil"), (unrounded("MG", _("Area"), 1, 500, "m²", article=AREA, required=True),)
)
FOK = Section(
    "fok",
    _("Fok"),
    (
        unrounded(
            "I",
            _("Foretriangle height"),
            1,
            35,
            article=HEADSAILS,
            required=True,
            hint=_("Top of the boom to the fok's halyard block"),
        ),
        unrounded(
            "J",
            _("Foretriangle base"),
            0.3,
            15,
            article=HEADSAILS,
            required=True,
            hint=_("Mast to where the forestay meets the stem"),
        ),
        unrounded("J1", _("Foot"), 0.3, 20, article=HEADSAILS, hint=_("Of the fok with the longest foot")),
    ),
)
KLUIVER = Section(
    "kluiver",
    _("Kluiver"),
    (unrounded("J3", _("Bowsprit"), 0.1, 12, article=HEADSAILS, hint=_("Forestay to the kluiver's farthest tack")),),
    optional=True,
    hint=_("Jib, set on the bowsprit"),
)
HALFWINDER = Section(
    "halfwinder",
    _("Halfwinder"),
    (unrounded("J2", _("Foot"), 0.5, 35, article=HEADSAILS, hint=_("Clew to tack")),),
    optional=True,
    hint=_("Full-cut reaching headsail"),
)
SPINNAKER = Section(
    "spinnaker",
    _("Spinnaker"),
    (
        unrounded("SL", _("Leech"), 1, 40, article=HEADSAILS),
        unrounded("SW", _("Greatest width"), 0.5, 30, article=HEADSAILS),
    ),
    optional=True,
    hint=_("Symmetric"),
)
DRUIL = Section(
    "druil", _("Druil"), (unrounded("MD", _("Area"), 0.3, 200, "m²", article=AREA),), optional=True, hint=_("Mizzen")
)
CLOTH = Section("cloth", _("Cloth"), (Words("synthetic", _("Sails of synthetic cloth"), SAIL_NAMES, article=AREA),))
ADMISSION = Section(
    "admission",
    _("Other class limits"),
    (
        YesNo("traditional", _("Hull and rig are those of her type"), article=CLASSING, affects_rating=False),
        YesNo("leeboards", _("She has leeboards"), article=CLASSING, affects_rating=False),
        unrounded("rise", _("Rise of the bottom plus height of the keel beam"), 0, 3, article=CLASSING),
    ),
    optional=True,
    hint=_("Checked if given, not used in the rating"),
)
SAILS = (GROOTZEIL, FOK, KLUIVER, HALFWINDER, SPINNAKER, DRUIL)
SECTIONS = (HULL, PROPELLER, *SAILS, CLOTH, ADMISSION)

QUANTITIES = {
    "ZG": Quantity(_("Grootzeil"), "m²", AREA),
    "ZF": Quantity(_("Fok"), "m²", HEADSAILS),
    "ZK": Quantity(_("Kluiver"), "m²", HEADSAILS),
    "ZH": Quantity(_("Halfwinder"), "m²", HEADSAILS),
    "ZS": Quantity(_("Spinnaker"), "m²", HEADSAILS),
    "ZD": Quantity(_("Druil"), "m²", AREA),
    "Z": Quantity(_("Corrected sail area"), "m²", AREA),
    "t": Quantity(_("Type correction"), "", FACTOR, 3),
    "k": Quantity(_("Cabin correction"), "", FACTOR, 3),
    "s": Quantity(_("Propeller correction"), "", FACTOR),
    "TCF": Quantity(_("Time correction factor"), "", FACTOR, 3),
}

COEFFICIENTS = {
    "a": Coefficient(0.015, _("%(symbol)s: factor on %(term)s", symbol="TCF", term="Z / B"), FACTOR),
    "b": Coefficient(0.034, _("%(symbol)s: factor on %(term)s", symbol="TCF", term="L"), FACTOR),
    "c": Coefficient(0.0014, _("%(symbol)s: factor on %(term)s", symbol="TCF", term="−L²"), FACTOR),
    "d": Coefficient(0.580, _("%(symbol)s: constant term", symbol="TCF"), FACTOR),
    "decimals": Coefficient(3, _("Decimals of the TCF"), FACTOR, reading="decimals", one_of=(2, 3, 4)),
    **{
        f"t_{name}": Coefficient(
            value, _("t: %(type)s", type=SHIP_TYPES[name].label), FACTOR, signed=True, reading=TYPE_READINGS.get(name)
        )
        for name, (_letter, value) in TYPES.items()
    },
    "k_open": Coefficient(0.005, _("k without a cabin aft of the mast"), FACTOR, signed=True, reading="cabin_sign"),
    **{
        f"s_{name}": Coefficient(
            value, _("s: %(kind)s", kind=_PROPELLERS[name]), FACTOR, signed=True, reading="propeller_sign"
        )
        for name, value in (("fixed2", -0.007), ("fixed3", -0.010), ("special", -0.020))
    },
    "long_foot_from": Coefficient(1.15, _("Multiple of J above which the fok's foot counts"), HEADSAILS),
    "long_foot_share": Coefficient(0.60, _("Share of that extra area that counts"), HEADSAILS),
    "kluiver_share": Coefficient(0.50, _("Share of the kluiver that counts"), AREA),
    "halfwinder_share": Coefficient(0.30, _("Share of the halfwinder's excess that counts"), AREA),
    "spinnaker_share": Coefficient(0.20, _("Share of the spinnaker's excess that counts"), AREA),
    "druil_share": Coefficient(0.75, _("Share of the druil that counts"), AREA),
    "synthetic": Coefficient(1.10, _("Factor for synthetic cloth"), AREA),
}

READINGS = {
    **{
        f"t_{name}": Reading(
            FACTOR, _("The sign of t for the %(type)s is lost. It is negative.", type=SHIP_TYPES[name].label)
        )
        for name in ("schouw", "zeeschouw", "staverse_jol")
    },
    "t_zeeuwse_schouw": Reading(FACTOR, _("A Zeeuwse schouw counts as a schouw.")),
    "cabin_sign": Reading(FACTOR, _("The sign of k is lost. It is positive: an open boat is lighter.")),
    "propeller_sign": Reading(FACTOR, _("The sign of s is lost. It is negative: a propeller slows her.")),
    "sail_by_sail": Reading(
        AREA, _("The addition for synthetic cloth is made sail by sail, before they are combined.")
    ),
    "no_negative": Reading(AREA, _("A small halfwinder or spinnaker adds nothing, but takes nothing off.")),
    "decimals": Reading(FACTOR, _("The TCF is rounded half up to three decimals, like its corrections.")),
    "current": Reading(
        FACTOR, _("The text has no formula for running water. The committee adds a figure to the TCF for one race.")
    ),
}

PROPORTIONS = (
    share("B", "L", 0.16, 0.45, is_cargo),
    share("B", "L", 0.26, 0.58, is_not_cargo),
    share("I", "L", 0.52, 1.25, is_cargo),
    share("I", "L", 0.72, 1.4, is_not_cargo),
    share("J", "L", 0.24, 0.63),
    share("I", "J", 1.5, 3.9),
    share("J1", "J", 0.78, 1.7),
    share("J3", "L", 0.1, 0.5),
    share("J3", "J", 0.3, 1.2),
    share("J2", "J", 1.2, 3.2),
    proportion("MG / (I·L)", lambda MG, I, L: MG / (I * L), 0.27, 0.72),
    share("SL", "I", 0.85, 1.6),
    share("SW", "SL", 0.38, 0.95),
    share("SW", "J", 1.2, 3.0),
    share("MD", "MG", 0.08, 0.7),
    share("DS", "L", 0.017, 0.11),
)

EXAMPLES = {
    "boeier": Example(
        _("Boeier"),
        {
            "type": "boeier", "L": 7.9, "B": 3.3, "cabin": "yes", "propeller": "fixed2",
            "MG": 32.5, "I": 8.6, "J": 3.3, "J1": 3.6, "J3": 2.3, "J2": 6.9,
        },
    ),
    "zeeschouw": Example(
        _("Zeeschouw"),
        {
            "type": "zeeschouw", "L": 7.2, "B": 2.9, "cabin": "yes", "propeller": "fixed3",
            "MG": 23.0, "I": 7.4, "J": 3.0, "J1": 3.9, "SL": 8.4, "SW": 5.6, "synthetic": "grootzeil fok",
        },
    ),
}  # fmt: skip
