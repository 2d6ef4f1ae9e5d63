"""The scoring codes (A10) that give a boat the number of entries plus one (A5.2)."""

from dataclasses import dataclass

from ratings.rules.text import Text, _


@dataclass(frozen=True)
class Code:
    meaning: Text
    may_have_finished: bool = True
    discardable: bool = True


DNC = "DNC"
CODES = {
    DNC: Code(_("Did not come to the starting area"), may_have_finished=False),
    "DNS": Code(_("Did not start"), may_have_finished=False),
    "OCS": Code(_("On the course side at the start")),
    "UFD": Code(_("Disqualified under the U flag")),
    "BFD": Code(_("Disqualified under the black flag")),
    "NSC": Code(_("Did not sail the course")),
    "DNF": Code(_("Did not finish"), may_have_finished=False),
    "RET": Code(_("Retired")),
    "DSQ": Code(_("Disqualified")),
    "DNE": Code(_("Disqualified, and the score cannot be discarded"), discardable=False),
}
