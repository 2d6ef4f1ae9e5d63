from django.contrib.admin import AdminSite
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from registry.accounts.models import User
from registry.accounts.second_factor import LoginForm


class BackOffice(AdminSite):
    """Open to administrators and to anyone with a role. Django's staff flag and groups play no part."""

    site_header = _("Meetbrief back office")
    site_title = "Meetbrief"
    index_title = _("Back office")
    login_form = LoginForm
    login_template = "accounts/login.html"

    def has_permission(self, request: HttpRequest) -> bool:
        return isinstance(request.user, User) and request.user.uses_back_office
