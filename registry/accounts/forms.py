from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.utils.translation import gettext_lazy as _

from registry.accounts.models import Role, User


class FirstAdministratorForm(UserCreationForm[User]):
    organisation_name = forms.CharField(
        label=_("Your organisation"), max_length=120, help_text=_("Printed on the certificates and results you issue.")
    )
    roles = forms.TypedMultipleChoiceField(
        label=_("Roles you take yourself"),
        choices=Role.choices,
        coerce=Role,
        initial=Role.values,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("You can change these, and appoint others, in the back office."),
    )

    class Meta:
        model = User
        fields = ["username", "first_name", "last_name"]


class ResetForm(forms.Form):
    email = forms.EmailField(label=_("Your email address"), widget=forms.EmailInput({"autocomplete": "email"}))
