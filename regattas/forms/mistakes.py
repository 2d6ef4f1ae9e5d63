from collections.abc import Mapping
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from ratings.foundation.pages import AnyMarkDecimalField
from regattas.models import Entry, Fleet, Race, Regatta
from regattas.models.fleet import LAST_RACE


class _BoatField(forms.ModelChoiceField[Entry]):
    def label_from_instance(self, obj: Entry) -> str:
        return f"{obj} ({', '.join(filter(None, [obj.rating_class, obj.fleet.name]))})"


def _boat(label: Any, **options: Any) -> _BoatField:
    return _BoatField(Entry.objects.none(), label=label, **options)


def _race(label: Any, **options: Any) -> "forms.ModelChoiceField[Race]":
    return forms.ModelChoiceField(Race.objects.none(), label=label, **options)


def _fleets() -> "forms.ModelMultipleChoiceField[Fleet]":
    return forms.ModelMultipleChoiceField(
        Fleet.objects.none(), label=_("Of these fleets"), widget=forms.CheckboxSelectMultiple
    )


class MistakeForm(forms.Form):
    """Its choices are this regatta's. A link can name them beforehand."""

    def __init__(self, regatta: Regatta, data: Mapping[str, Any] | None, named: Mapping[str, str]) -> None:
        fleets = self.fleets_of(regatta)
        super().__init__(data, initial={**named, "fleets": [fleet.pk for fleet in fleets]})
        self.regatta = regatta
        entries = regatta.entries.select_related("fleet").order_by("fleet", "sail_number", "boat_name")
        for field in self.fields.values():
            if isinstance(field, forms.ModelChoiceField) and field.queryset is not None:
                field.queryset = {Entry: entries, Race: regatta.races.all(), Fleet: fleets}[field.queryset.model]
        if "fleets" in self.fields and len(fleets) == 1:
            self.fields["fleets"].widget = forms.MultipleHiddenInput()

    def fleets_of(self, regatta: Regatta) -> QuerySet[Fleet]:
        return regatta.fleets.filter(is_combined=False)


class MoveBoatForm(MistakeForm):
    entry = _boat(_("Boat"))
    fleet = forms.ModelChoiceField(Fleet.objects.none(), label=_("To fleet"))
    rating = AnyMarkDecimalField(
        label=_("Her rating there"),
        required=False,
        max_digits=9,
        decimal_places=4,
        help_text=_("Only if that fleet races on another scale, and she has no certificate or listed number for it."),
    )
    keeps_elapsed = forms.NullBooleanField(
        label=_("If the fleets had different signals"),
        required=False,
        widget=forms.RadioSelect(
            choices=[
                (False, _("She started with her new fleet: keep her times of day")),
                (True, _("She started with her old fleet: keep her elapsed times")),
            ]
        ),
    )
    drops_other_races = forms.BooleanField(
        label=_("Drop her results in races that the new fleet did not sail"), required=False
    )


class MoveFinishesForm(MistakeForm):
    number = forms.IntegerField(label=_("They are now in race"), min_value=1, max_value=LAST_RACE)
    to_number = forms.IntegerField(label=_("They belong in race"), min_value=1, max_value=LAST_RACE)
    fleets = _fleets()
    only = _boat(_("Only this boat"), required=False, empty_label=_("All boats"))


class RenumberForm(MistakeForm):
    race = _race(_("Race"))
    to_number = forms.IntegerField(
        label=_("Its new number"),
        min_value=1,
        max_value=LAST_RACE,
        help_text=_("If another race has that number, the two exchange their numbers."),
    )


class SwapForm(MistakeForm):
    entry = _boat(_("Boat"))
    other = _boat(_("The other boat"))
    what = forms.ChoiceField(
        label=_("What is the wrong way round?"),
        widget=forms.RadioSelect,
        choices=[
            ("results", _("Their results in one race")),
            ("numbers", _("Their sail numbers. Each has her own results.")),
            ("both", _("Their sail numbers, and so all the results that were recorded by number")),
        ],
    )
    race = _race(_("Which race, for results in one race"), required=False)

    def clean(self) -> None:
        if self.cleaned_data.get("what") == "results" and not self.cleaned_data.get("race"):
            self.add_error("race", _("Choose the race."))


class DeleteBoatForm(MistakeForm):
    entry = _boat(_("Boat"))


class DeleteRaceForm(MistakeForm):
    race = _race(_("Race"))
    fleets = _fleets()


class DeleteFleetForm(MistakeForm):
    fleet = forms.ModelChoiceField(Fleet.objects.none(), label=_("Fleet or scoring"))

    def fleets_of(self, regatta: Regatta) -> QuerySet[Fleet]:
        return regatta.fleets.all()
