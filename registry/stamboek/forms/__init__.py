from registry.stamboek.forms.boats import BoatForm, EntryRequestForm, FormerNameForm, PhotoForm, SailNumberForm
from registry.stamboek.forms.filters import FilterForm
from registry.stamboek.forms.owners import ChooseOwnerForm, OwnerForm, SaleForm
from registry.stamboek.forms.rulings import AnswerForm, ReasonForm, ReportForm, RulingForm, StrikingForm

__all__ = [
    "AnswerForm",
    "BoatForm",
    "ChooseOwnerForm",
    "EntryRequestForm",
    "FilterForm",
    "FormerNameForm",
    "OwnerForm",
    "PhotoForm",
    "ReasonForm",
    "ReportForm",
    "RulingForm",
    "SailNumberForm",
    "SaleForm",
    "StrikingForm",
]
