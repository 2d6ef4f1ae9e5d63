from regattas.forms.entries import ChangeEntryForm, EntryForm, GuestForm, NewEntryForm, OwnEntryForm, ProtestForm
from regattas.forms.events import CombinedFleetForm, CupForm, EventCodeForm, FleetForm, NewRegattaForm, RegattaForm
from regattas.forms.publishing import PreviewedForm, PublishForm, SailwaveForm
from regattas.forms.races import DeskForm, RaceSheetForm, ResultForm, SheetRow

__all__ = [
    "ChangeEntryForm",
    "CombinedFleetForm",
    "CupForm",
    "DeskForm",
    "EntryForm",
    "EventCodeForm",
    "FleetForm",
    "GuestForm",
    "NewEntryForm",
    "NewRegattaForm",
    "OwnEntryForm",
    "PreviewedForm",
    "ProtestForm",
    "PublishForm",
    "RaceSheetForm",
    "RegattaForm",
    "ResultForm",
    "SailwaveForm",
    "SheetRow",
]
