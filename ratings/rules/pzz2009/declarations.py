"""Figures, coefficients, classes and readings."""

from ratings.rules.declarations import ClassTerms, Coefficient, Example, Quantity, Reading
from ratings.rules.slips import proportion, share
from ratings.rules.text import _

QUANTITIES = {
    "SMGV": Quantity(_("Mainsail"), "m²", "5.4.1"),
    "SMF": Quantity(_("Jib"), "m²", "5.4.2"),
    "SB": Quantity(_("Gennaker"), "m²", "5.4.3"),
    "SMS": Quantity(_("Spinnaker"), "m²", "5.4.4"),
    "Snw": Quantity(_("Largest upwind sail area"), "m²", "IV"),
    "Sgr": Quantity(_("Mainsail area"), "m²", "IV"),
    "Ssp": Quantity(_("Spinnaker or gennaker area"), "m²", "IV"),
    "S": Quantity(_("Rated sail area"), "m²", "2.3.1", 2),
    "D": Quantity(_("Displacement"), "t", "2.3.1"),
    "Vp0": Quantity(_("Basic coefficient, unrounded"), "", "2.3.1"),
    "Vp": Quantity(_("Basic coefficient"), "", "2.3.1", 2),
    "Pw": Quantity(_("Correction for age"), "%", "2.3.2", 2),
    "Pzan": Quantity(_("Correction for a daggerboard"), "%", "2.3.2", 2),
    "Pz": Quantity(_("Correction for composite sails"), "%", "2.3.2", 2),
    "Pt": Quantity(_("Correction for a composite mast"), "%", "2.3.2", 2),
    "Pb": Quantity(_("Correction for hiking gear"), "%", "2.3.2", 2),
    "Ps": Quantity(_("Propeller correction"), "%", "2.3.2", 2),
    "Pk": Quantity(_("Correction for headroom"), "%", "2.3.2", 2),
    "Vi": Quantity(_("Individual coefficient"), "", "2.3.2", 2),
    "heel": Quantity(_("Mean angle of heel"), "°", "2.1.1", 2),
}

AGE_STEPS = (5, 7, 10, 15, 20)
CLASS_LIMITS = {"T1": 4.30, "T2": 4.65, "T3": 5.10, "TR": 6.16}

COEFFICIENTS = {
    "sail_weight": Coefficient(1.55, _("%(symbol)s: factor on %(term)s", symbol="Vp", term="√S / L"), "2.3.1"),
    "size_weight": Coefficient(
        0.0545, _("%(symbol)s: factor on %(term)s", symbol="Vp", term="(L + √S) / ³√D"), "2.3.1"
    ),
    "crew_slope": Coefficient(0.06, _("%(symbol)s: factor on %(term)s", symbol="D", term="L"), "2.3.1"),
    "crew_base": Coefficient(-0.15, _("%(symbol)s: constant term", symbol="D"), "2.3.1", signed=True),
    **{
        name: Coefficient(value, _("%(what)s, in per cent", what=label), "2.3.2", signed=True)
        for name, value, label in (
            ("age_step", -0.5, _("Each step of age")),
            ("age_limit_tr", -1.5, _("Most for age in class TR")),
            ("daggerboard", 0.5, _("Daggerboard")),
            ("composite_sails", 1, _("Composite sails")),
            ("composite_mast", 3, _("Composite mast")),
            ("hiking_straps", 0.5, _("Hiking straps")),
            ("trapeze", 2.5, _("Trapeze or other hiking gear")),
            ("propeller_fixed", -1.5, _("Fixed propeller")),
            ("propeller_folding", -0.5, _("Folding propeller")),
            ("headroom", -0.25, _("High cabin")),
        )
    },
    "headroom_from": Coefficient(0.25, _("Hk / L above which a cabin is high"), "2.3.2"),
    "spinnaker": Coefficient(0.82, _("Constant factor of %(symbol)s", symbol="SMS"), "5.4.4"),
    "gennaker": Coefficient(0.75, _("Constant factor of %(symbol)s", symbol="SB"), "5.4.3"),
    **{
        f"limit_{name}": Coefficient(
            value, _("Highest Vi in class %(name)s", name=name), "2.2" if name == "TR" else "2.1.4"
        )
        for name, value in CLASS_LIMITS.items()
    },
}

CLASSES = {
    name: ClassTerms(description, ("Vi",), must_be_weighed=False, term_years=None)
    for name, description in {
        "T1": _("The slowest touring yachts, without extra sails"),
        "T2": _("The middle touring yachts, without extra sails"),
        "T3": _("The fastest touring yachts, without extra sails"),
        "TR": _("Touring and racing, extra sails allowed"),
    }.items()
}

READINGS = {
    "hiking_adds_up": Reading("2.3.2", _("The corrections for hiking straps and a trapeze add up.")),
    "unrounded_vp": Reading("2.3.2", _("Vi starts from the unrounded Vp. Classes and races use the rounded Vi.")),
    "jib_luff": Reading("5.4.2", _("JP, in the formula for a jib with a deep foot, is its luff JL.")),
    "spars": Reading("IV", _("A large mast, boom or foil counts in Snw. Sgr is the mainsail alone.")),
    "cockpit": Reading(
        "5.2", _("The drawing of the cockpit's least dimensions is lost, so that condition is declared.")
    ),
    "old_table": Reading("5.1", _("The table for older yachts holds up to and including the season of 2016.")),
    "age_by_category": Reading(
        "2.3.2", _("The correction for age follows the category she is entered in, also if her Vi then exceeds T3.")
    ),
}

PROPORTIONS = (
    proportion("1000·M / L³", lambda M, L: 1000 * M / L**3, 0.9, 7.5),
    proportion("Snw / L²", lambda Snw, L: Snw / L**2, 0.33, 0.76),
    share("Sgr", "Snw", 0.38, 0.85),
    share("Ssp", "Snw", 0.55, 1.9),
    share("Hk", "L", 0.12, 0.31),
    proportion(_("Her age in centuries"), lambda age: age / 100, 0.001, 0.7),
    share("P", "L", 0.85, 1.55),
    share("E", "P", 0.26, 0.55),
    share("MGL", "E", 0.75, 0.99),
    share("MGM", "MGL", 0.65, 0.93),
    share("MGU", "MGM", 0.48, 0.86),
    share("MGT", "MGU", 0.46, 0.88),
    share("HB", "MGT", 0.04, 0.9),
    share("JL", "L", 0.7, 1.5),
    share("LP", "JL", 0.2, 0.58),
    share("JF", "LP", 0.98, 1.35),
    share("HP", "JF", 0.005, 0.2),
    share("SL", "L", 0.75, 1.65),
    share("SL1", "L", 0.85, 1.85),
    share("SL2", "SL1", 0.72, 1.02),
    share("SF", "L", 0.4, 1.0),
    share("SMG", "SF", 0.6, 1.3),
)

EXAMPLES = {
    "touring": Example(
        _("Touring yacht"), {"L": 6.8, "M": 1.35, "Snw": 22.5, "age": 12, "Hk": 1.55, "propeller": "fixed"}
    ),
    "racing": Example(
        _("Racer with measured sails"),
        {
            "L": 7.2, "M": 1.15, "age": 3, "Hk": 1.35, "propeller": "none", "daggerboard": "yes",
            "composite_sails": "yes", "P": 8.9, "E": 3.3, "MGL": 2.85, "MGM": 2.25, "MGU": 1.4, "MGT": 0.85, "HB": 0.16,
            "JL": 8.1, "LP": 2.7, "SL1": 10.4, "SL2": 8.9, "SF": 5.4, "SMG": 4.9,
        },
    ),
}  # fmt: skip
