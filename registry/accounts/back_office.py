"""The base of every back-office list. Nothing can be changed there unless a subclass routes it through an action."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from django.contrib import admin, messages
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from ratings.foundation.pages import ROWS_PER_PAGE
from ratings.foundation.refusals import refusals_as_messages
from registry.accounts.access import acting_user, has_role, may_look_as
from registry.accounts.models import Role

_Row = TypeVar("_Row", bound=models.Model)


class RoleAdmin(admin.ModelAdmin[_Row]):
    viewers: tuple[Role, ...] = ()
    editors: tuple[Role, ...] = ()
    add_page: str | None = None  # The name of the site's own page that adds one.
    list_per_page = ROWS_PER_PAGE
    show_full_result_count = False  # It would count the whole table again.

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: _Row | None = None) -> bool:
        return may_look_as(request.user, *self.viewers)

    def has_change_permission(self, request: HttpRequest, obj: _Row | None = None) -> bool:
        return has_role(request.user, *self.editors)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.add_page is not None and self.has_change_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: _Row | None = None) -> bool:
        return False

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if self.add_page and self.has_add_permission(request):
            return redirect(self.add_page)
        return super().add_view(request, form_url, extra_context)

    def run_action(self, request: HttpRequest, rows: Iterable[_Row], action: Callable[..., object]) -> None:
        """Call `action(row, by=user)` for each row, and report each refusal."""
        done = 0
        for row in rows:
            with refusals_as_messages(request, about=row):
                action(row, by=acting_user(request))
                done += 1
        if done:
            messages.success(request, _("Done for %(count)s of the selected rows.") % {"count": done})
