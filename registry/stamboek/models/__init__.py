from registry.stamboek.models.boat import Boat, BoatPhoto, BoatQuerySet, Category, FormerName
from registry.stamboek.models.history import BoatEvent, Change
from registry.stamboek.models.kinds import ship_type_choices
from registry.stamboek.models.owner import Owner
from registry.stamboek.models.periods import HIGHEST_NUMBER, NumberSeries, Ownership, Period, SailNumber
from registry.stamboek.models.requests import EntryRequest, Report

__all__ = [
    "HIGHEST_NUMBER",
    "Boat",
    "BoatEvent",
    "BoatPhoto",
    "BoatQuerySet",
    "Category",
    "Change",
    "EntryRequest",
    "FormerName",
    "NumberSeries",
    "Owner",
    "Ownership",
    "Period",
    "Report",
    "SailNumber",
    "ship_type_choices",
]
