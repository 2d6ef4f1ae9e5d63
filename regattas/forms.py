from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ratings.display import lazy_choices
from ratings.foundation.pages import DayInput
from ratings.rules import RULES
from regattas.actions import Recorded, finish_field
from regattas.formats.clock import format_moment, parse_moment
from regattas.models import Entry, Fleet, Regatta, Start
from regattas.scoring.codes import CODES
from registry.accounts.models import Role, User
from registry.certificates.models import Certificate
from registry.stamboek.models import Boat


class RegattaForm(forms.ModelForm[Regatta]):
    class Meta:
        model = Regatta
        fields = ["name", "venue", "starts_on", "ends_on", "discards", "rounds_to_the_second"]
        widgets = {"starts_on": DayInput, "ends_on": DayInput}


class NewRegattaForm(RegattaForm):
    fleet_name = forms.CharField(
        label=_("First fleet"),
        max_length=80,
        initial=_("All classes"),
        help_text=_("A fleet starts together and is scored together. You can add more later."),
    )

    class Meta(RegattaForm.Meta):
        fields = ["club", *RegattaForm.Meta.fields]

    def __init__(self, user: User, data: Mapping[str, Any] | None) -> None:
        clubs, today = user.organisations(Role.COMMITTEE), timezone.localdate()
        super().__init__(data, initial={"club": clubs.first(), "starts_on": today, "ends_on": today})
        self.fields["club"].queryset = clubs  # type: ignore[attr-defined]


class FleetForm(forms.ModelForm[Fleet]):
    class Meta:
        model = Fleet
        fields = ["name"]


class EntryForm(forms.Form):
    rating_symbol = forms.ChoiceField(
        label=_("She races"), widget=forms.RadioSelect, help_text=_("Only classes V and H may choose (I.3).")
    )
    helm = forms.CharField(label=_("Helm"), max_length=120, required=False, help_text=_("Shown in the public results."))

    def __init__(self, fleet: Fleet, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = lazy_choices(RULES[fleet.rule].ratings)
        self.fields["rating_symbol"].choices = choices  # type: ignore[attr-defined]
        self.fields["rating_symbol"].initial = choices[0][0]


class _BoatField(forms.ModelChoiceField[Boat]):
    def label_from_instance(self, obj: Boat) -> str:
        return f"{obj.name} ({obj.sail_number})"


class NewEntryForm(EntryForm):
    boat = _BoatField(
        Boat.objects.none(),
        label=_("Boat"),
        help_text=_("Boats that have had a meetbrief. Her rating is taken from the one that is valid on race day."),
    )
    field_order = ["boat"]

    def __init__(self, fleet: Fleet, *args: Any, **kwargs: Any) -> None:
        super().__init__(fleet, *args, **kwargs)
        certified = Boat.objects.filter(pk__in=Certificate.objects.filter(rule=fleet.rule).values("boat"))
        if not self.is_bound:  # Once chosen, a boat that is already entered gets a message that says so.
            certified = certified.exclude(entries__regatta=fleet.regatta)
        self.fields["boat"].queryset = certified.prefetch_related("sail_numbers")  # type: ignore[attr-defined]


def _clock_input() -> forms.TextInput:
    return forms.TextInput({"inputmode": "tel", "autocomplete": "off"})  # The one keypad with digits and a plus.


@dataclass(frozen=True)
class SheetRow:
    entry: Entry
    time: forms.BoundField
    code: forms.BoundField


class RaceSheetForm(forms.Form):
    """A fleet's start, and a time and a code for each of its boats."""

    day = forms.DateField(label=_("Date"), widget=DayInput)
    start = forms.CharField(label=_("Starting signal"), max_length=20, widget=_clock_input())
    is_abandoned = forms.BooleanField(label=_("Abandoned: this race does not count"), required=False)
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, fleet: Fleet, start: Start | None, data: Mapping[str, Any] | None) -> None:
        super().__init__(data, initial=_as_typed(fleet, start))
        self.regatta = fleet.regatta
        self.entries = sorted(fleet.entries.all(), key=_by_sail_number)
        self.start_at: datetime | None = None
        self.finishes: dict[int, Recorded] = {}
        codes = [("", "—"), *((code, code) for code in CODES)]
        for entry in self.entries:
            time = forms.CharField(max_length=20, required=False, widget=_clock_input())
            code = forms.ChoiceField(choices=codes, required=False)
            time.widget.attrs |= {"class": "form-control", "aria-label": _("Finish time of %(boat)s") % {"boat": entry}}
            code.widget.attrs |= {"class": "form-select", "aria-label": _("Code of %(boat)s") % {"boat": entry}}
            self.fields |= {finish_field(entry.pk): time, f"code_{entry.pk}": code}

    def rows(self) -> list[SheetRow]:
        return [SheetRow(entry, self[finish_field(entry.pk)], self[f"code_{entry.pk}"]) for entry in self.entries]

    def clean_day(self) -> date:
        day: date = self.cleaned_data["day"]
        if not self.regatta.covers(day):
            raise ValidationError(_("This is not one of the regatta's days."))
        return day

    def clean(self) -> None:
        self.start_at = self._moment("start")
        self.finishes = {
            entry.pk: Recorded(self._moment(finish_field(entry.pk)), self.cleaned_data.get(f"code_{entry.pk}", ""))
            for entry in self.entries
        }
        if (
            self.start_at
            and "day" in self.cleaned_data
            and timezone.localdate(self.start_at) != self.cleaned_data["day"]
        ):
            self.add_error("start", _("Give the day of the start as its date, without a plus."))

    def _moment(self, name: str) -> datetime | None:
        typed = self.cleaned_data.get(name)
        try:
            return parse_moment(typed, self.cleaned_data.get("day") or self.regatta.starts_on) if typed else None
        except ValidationError as fault:
            self.add_error(name, fault)
            return None


def _by_sail_number(entry: Entry) -> tuple[str, str]:
    letters, _space, number = entry.sail_number.partition(" ")
    return letters, number.zfill(8)


def _as_typed(fleet: Fleet, start: Start | None) -> dict[str, Any]:
    if start is None:
        regatta = fleet.regatta
        return {"revision": 0, "day": min(max(timezone.localdate(), regatta.starts_on), regatta.ends_on)}
    typed = {
        "revision": start.revision,
        "day": start.day,
        "start": format_moment(start.at, start.day),
        "is_abandoned": start.is_abandoned,
    }
    for finish in start.finishes.all():
        typed[finish_field(finish.entry_id)] = format_moment(finish.at, start.day) if finish.at else ""
        typed[f"code_{finish.entry_id}"] = finish.code
    return typed


class PublishForm(forms.Form):
    is_final = forms.BooleanField(label=_("These results are final"), required=False)
