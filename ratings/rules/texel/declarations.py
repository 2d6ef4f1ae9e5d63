"""Inputs, figures, coefficients and readings."""

from ratings.rules.declarations import Coefficient, Example, Quantity, Reading
from ratings.rules.inputs import Flag, Section, YesNo, count, unrounded
from ratings.rules.slips import Values, proportion, share
from ratings.rules.text import _

AREAS, WEIGHING, LENGTH, SPINNAKERS, FORMULA = (f"App. {number}" for number in range(1, 6))

HULLS = Section(
    "hulls",
    _("Hulls"),
    (
        unrounded("LOA", _("Length overall"), 2, 40, article=LENGTH, required=True, hint=_("Without the rudders")),
        unrounded(
            "AOC",
            _("Overhang aft"),
            0,
            5,
            article=LENGTH,
            required=True,
            hint=_("At ⅔ of the hull's height; 0 if there is none"),
        ),
        unrounded(
            "FOC",
            _("Overhang forward"),
            0,
            5,
            article=LENGTH,
            required=True,
            hint=_("At ⅔ of the hull's height; 0 if there is none"),
        ),
        YesNo("boards", _("Efficient centreboards"), article="3.b", required=True),
        Flag("cabin", _("Cabin multihull"), article="3.a.2"),
    ),
)
WEIGHT = Section(
    "weight",
    _("Weight"),
    (
        unrounded(
            "WS",
            _("Complete boat"),
            20,
            40_000,
            "kg",
            article="7.a",
            hint=_("Dry, without spinnaker; or give WM and WE"),
        ),
        unrounded("WM", _("Boat without equipment"), 15, 40_000, "kg", article="3.a.2"),
        unrounded("WE", _("Declared equipment"), 0, 5000, "kg", article="3.a.2"),
        count("crew", _("Crew"), 1, 20, article="3.a.3", required=True, hint=_("The helm included")),
        unrounded(
            "corrector", _("Corrector weight"), 0, 2000, "kg", article="7.a.3", hint=_("The part of WS that was added")
        ),
    ),
)
MAINSAIL = Section(
    "mainsail",
    _("Mainsail"),
    (
        unrounded("MSAM", _("Area"), 2, 500, "m²", article=AREAS, required=True),
        unrounded("VLM", _("Height of the luff"), 2, 50, article="9.d", required=True, hint=_("Along the mast")),
        unrounded(
            "OM",
            _("Circumference of a swivelling mast"),
            0,
            4,
            article=AREAS,
            hint=_("Empty if MSAM includes the mast"),
        ),
    ),
)
JIB = Section(
    "jib",
    _("Jib"),
    (
        unrounded("MSAG", _("Area"), 0.3, 300, "m²", article=AREAS),
        unrounded("VLG", _("Height of the luff"), 1, 45, article="9.d", hint=_("Along the mast; or give the luff")),
        unrounded("luff", _("Luff"), 1, 48, article="9.d", hint=_("Head to tack")),
    ),
    optional=True,
)
SPINNAKER = Section(
    "spinnaker",
    _("Spinnaker"),
    (
        unrounded("SL1", _("Luff"), 1, 55, article=SPINNAKERS),
        unrounded("SL2", _("Leech"), 1, 55, article=SPINNAKERS),
        unrounded("SF", _("Foot"), 0.5, 30, article=SPINNAKERS),
        unrounded("SMG", _("Width at half height"), 0.3, 30, article=SPINNAKERS),
        unrounded("pole", _("Pole length"), 0.3, 25, article=SPINNAKERS),
        unrounded("pole_reach", _("From the pole's fixing point to the bow"), 0.3, 25, article=SPINNAKERS),
        Flag("stiffened", _("Stiffened by battens or leech lines"), article="10.b", affects_rating=False),
    ),
    optional=True,
)
TYPE = Section(
    "type",
    _("Her type"),
    (
        count("TR_type", _("Listed TR of her type"), 30, 300, article="5.a.2", affects_rating=False),
        count(
            "TR_SPI_type", _("Listed TR of her type, with spinnaker"), 30, 300, article="5.a.2", affects_rating=False
        ),
        unrounded("WS_type", _("Listed weight of her type"), 20, 40_000, "kg", article="7.a.1"),
        count("boats_measured", _("Boats of this type measured"), 1, 100_000, article="5.b", affects_rating=False),
        Flag("modified", _("A modified commercial design"), article="4.c", affects_rating=False),
        Flag("consent", _("The owner of the plans has agreed in writing"), article="4.c.1", affects_rating=False),
        YesNo(
            "floats",
            _("Floats level when flooded, with 70 kg on the trampoline"),
            article="9.a.2",
            affects_rating=False,
        ),
    ),
    optional=True,
    hint=_("Ratings belong to a type. A boat that deviates never gets a higher number than her type"),
)
SAILS = (MAINSAIL, JIB, SPINNAKER)
SECTIONS = (HULLS, WEIGHT, *SAILS, TYPE)

QUANTITIES = {
    "RL": Quantity(_("Rated length"), "m", LENGTH, 3),
    "WS": Quantity(_("Complete boat"), "kg", "3.a.2", 1),
    "SAM": Quantity(_("Mainsail with the mast"), "m²", AREAS),
    "AM": Quantity(_("Mainsail, aspect ratio"), "", AREAS),
    "EM": Quantity(_("Mainsail, efficiency"), "%", AREAS, 2),
    "RSAM": Quantity(_("Mainsail, rated"), "m²", AREAS),
    "VLG": Quantity(_("Jib, height of the luff"), "m", "9.d", 3),
    "AG": Quantity(_("Jib, aspect ratio"), "", AREAS),
    "EG": Quantity(_("Jib, efficiency"), "%", AREAS, 2),
    "RSAG": Quantity(_("Jib, rated"), "m²", AREAS),
    "RSA": Quantity(_("Rated sail area"), "m²", AREAS),
    "WC": Quantity(_("Weight of the crew"), "kg", "3.a.3", 0),
    "RW": Quantity(_("Rated weight"), "kg", "7.c", 1),
    "TR0": Quantity(_("Texel Rating, unrounded"), "", FORMULA),
    "TR": Quantity(_("Texel Rating"), "", FORMULA, 0),
    "MSAS": Quantity(_("Spinnaker"), "m²", SPINNAKERS),
    "RSAS": Quantity(_("Spinnaker, rated"), "m²", SPINNAKERS),
    "TR0_SPI": Quantity(_("Texel Rating with spinnaker, unrounded"), "", SPINNAKERS),
    "TR_SPI": Quantity(_("Texel Rating with spinnaker"), "", SPINNAKERS, 0),
}

# The greatest LOA of each row, and the coefficient that holds for it.
CREW_WEIGHTS = ((4.00, "crew_small"), (4.80, "crew_medium"))
SPINNAKER_LIMITS = ((4.87, "spinnaker_small"), (5.80, "spinnaker_medium"), (6.71, "spinnaker_large"))

COEFFICIENTS = {
    "speed": Coefficient(0.99, _("Constant factor of the formula"), FORMULA),
    "length_power": Coefficient(0.3, _("Exponent of %(symbol)s", symbol="RL"), FORMULA),
    "area_power": Coefficient(0.4, _("Exponent of %(symbol)s", symbol="RSA"), FORMULA),
    "weight_power": Coefficient(0.3, _("Exponent of %(symbol)s", symbol="RW"), FORMULA),
    "no_boards": Coefficient(1.03, _("Factor without efficient centreboards"), "3.b"),
    "e0": Coefficient(40.1, _("%(symbol)s: constant term", symbol=_("Efficiency")), AREAS),
    **{
        name: Coefficient(
            value, _("%(symbol)s: factor on %(term)s", symbol=_("Efficiency"), term=term), AREAS, signed=True
        )
        for name, value, term in (("e1", 18.31, "A"), ("e2", -2.016, "A²"), ("e3", 0.07472, "A³"))
    },
    "luff_to_height": Coefficient(0.94, _("VLG as a share of the jib's luff"), "9.d"),
    **{
        name: Coefficient(value, _("Weight per crew member, LOA up to %(length)s m", length=length), "3.a.3")
        for (length, name), value in zip(CREW_WEIGHTS, (65, 70), strict=True)
    },
    "crew_large": Coefficient(75, _("Weight per crew member, longer boats"), "3.a.3"),
    "single_handed": Coefficient(75, _("Weight of a single-hander with a large rig"), "3.a.3"),
    "single_handed_area": Coefficient(11, _("Sail area from which that rig is large"), "3.a.3"),
    **{
        name: Coefficient(value, _("Largest spinnaker, LOA up to %(length)s m", length=length), SPINNAKERS)
        for (length, name), value in zip(SPINNAKER_LIMITS, (17, 21, 25), strict=True)
    },
    "spinnaker_points": Coefficient(
        4, _("Points off for a spinnaker within its limit"), SPINNAKERS, one_of=tuple(range(11))
    ),
    "spinnaker_share": Coefficient(0.11, _("Share of the spinnaker that counts: open boats"), "3.a.2"),
    "spinnaker_share_cabin": Coefficient(0.07, _("Share of the spinnaker that counts: cabin boats"), "3.a.2"),
}

READINGS = {
    "long_boats": Reading("3.a.3", _("The third crew weight is for boats above 4.80 m; the text repeats “up to”.")),
    "oversize": Reading(SPINNAKERS, _("Where the text has MSAM over the maximum, it means the spinnaker, MSAS.")),
    "cabin": Reading(SPINNAKERS, _("A cabin boat never gets the flat points off for her spinnaker.")),
    "corrected_time": Reading(FORMULA, _("The text has no corrected time. It is the usual elapsed time × 100 / TR.")),
}


def _has_cabin(values: Values) -> bool:
    return values.get("cabin") == "yes"


def _is_open(values: Values) -> bool:
    return not _has_cabin(values)


PROPORTIONS = (
    share("AOC", "LOA", 0.0005, 0.04, _is_open),
    share("FOC", "LOA", 0.0005, 0.09, _is_open),
    share("AOC", "LOA", 0.0005, 0.14, _has_cabin),
    share("FOC", "LOA", 0.0005, 0.16, _has_cabin),
    proportion("WS / LOA²", lambda WS, LOA: WS / LOA**2, 1.9, 10.5, _is_open),
    proportion("WS / LOA²", lambda WS, LOA: WS / LOA**2, 8, 110, _has_cabin),
    proportion("(WM + WE) / LOA²", lambda WM, WE, LOA: (WM + WE) / LOA**2, 1.9, 10.5, _is_open),
    proportion("(WM + WE) / LOA²", lambda WM, WE, LOA: (WM + WE) / LOA**2, 8, 110, _has_cabin),
    share("WE", "WM", 0.004, 0.6),
    proportion(_("Crew per metre of LOA"), lambda crew, LOA: crew / LOA, 0.1, 0.75, _is_open),
    share("VLM", "LOA", 1.05, 1.85, _is_open),
    share("VLM", "LOA", 0.9, 1.7, _has_cabin),
    proportion("VLM² / MSAM", lambda VLM, MSAM: VLM**2 / MSAM, 3.0, 6.6),
    share("OM", "VLM", 0.018, 0.1),
    share("MSAG", "MSAM", 0.12, 0.55, _is_open),
    share("MSAG", "MSAM", 0.2, 1.3, _has_cabin),
    share("VLG", "VLM", 0.45, 0.88, _is_open),
    share("VLG", "VLM", 0.55, 1.2, _has_cabin),
    share("luff", "VLM", 0.48, 1.25),
    proportion("VLG² / MSAG", lambda VLG, MSAG: VLG**2 / MSAG, 3.2, 10.5),
    share("SL1", "VLM", 0.8, 1.4),
    share("SL2", "SL1", 0.72, 1.02),
    share("SF", "SL1", 0.3, 0.7),
    share("SMG", "SF", 0.6, 1.1),
)

EXAMPLES = {
    "two_hander": Example(
        _("Two-hander with spinnaker"),
        {
            "LOA": 5.52, "AOC": 0, "FOC": 0.04, "boards": "yes", "WS": 172, "crew": 2, "MSAM": 17.0, "VLM": 8.5,
            "MSAG": 4.15, "VLG": 5.4, "SL1": 8.7, "SL2": 7.6, "SF": 3.7, "SMG": 2.9,
        },
    ),
    "single_hander": Example(
        _("Single-hander without centreboards"),
        {"LOA": 4.3, "AOC": 0.02, "FOC": 0.1, "boards": "no", "WS": 108, "crew": 1, "MSAM": 9.6, "VLM": 6.3, "OM": 0.3},
    ),
    "trimaran": Example(
        _("Cabin trimaran"),
        {
            "LOA": 8.4, "AOC": 0.1, "FOC": 0.2, "boards": "yes", "cabin": "yes", "WS": 1350, "crew": 3, "MSAM": 28.0,
            "VLM": 10.6, "MSAG": 16.5, "VLG": 9.2, "SL1": 12.6, "SL2": 11.0, "SF": 7.0, "SMG": 6.2,
        },
    ),
}  # fmt: skip
