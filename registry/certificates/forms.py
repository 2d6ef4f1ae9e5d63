from collections.abc import Mapping
from typing import Any

from django import forms
from django.conf import settings
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from ratings.forms import RuleForm
from ratings.foundation.pages import DayInput
from ratings.rules.rule import Rule


class VersionForm(forms.Form):
    version = forms.CharField(widget=forms.HiddenInput, required=False)


class MeasurementForm(RuleForm, VersionForm):
    measured_on = forms.DateField(label=_("Date of measurement"), initial=timezone.localdate, widget=DayInput)

    def __init__(self, rule: Rule, data: Mapping[str, Any] | None = None) -> None:
        super().__init__(rule, data, omit=rule.type_input)


class ApproveForm(VersionForm):
    note = forms.CharField(
        label=_("Note on the certificate"),
        required=False,
        max_length=600,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("Public, and printed on the meetbrief. Required if there are warnings."),
    )


class ReturnForm(forms.Form):
    remarks = forms.CharField(label=_("Remarks for the measurer"), max_length=2000, widget=forms.Textarea({"rows": 4}))


class DeclarationForm(VersionForm):
    language = forms.ChoiceField(
        label=_("Language of the meetbrief"), choices=settings.LANGUAGES, initial=get_language, widget=forms.RadioSelect
    )
    agreed = forms.BooleanField(
        label=_("I am her owner, and I declare this"), error_messages={"required": _("Tick this box to sign.")}
    )


class IssueForm(forms.Form):
    class_reason = forms.CharField(
        label=_("Reason for this class"),
        max_length=300,
        required=False,
        help_text=_("Public, and printed on the meetbrief."),
    )


class WithdrawalForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=300, help_text=_("Shown to the owner, not to the public."))
