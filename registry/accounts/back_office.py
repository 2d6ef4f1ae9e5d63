"""The base of every back-office list. Nothing can be changed there unless a subclass routes it through an action."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from django.contrib import admin, messages
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from ratings.display import in_words
from ratings.foundation import this_site
from ratings.foundation.admin_lists import ListAdmin
from ratings.foundation.locks import in_turns
from ratings.foundation.refusals import refusals_as_messages
from ratings.rules import RULES
from registry.accounts.access import acting_user, has_role, may_look_as, rules_seen_as
from registry.accounts.models import Role

_Row = TypeVar("_Row", bound=models.Model)


def _as_text(field: "models.Field[Any, Any]") -> Callable[[models.Model], str]:
    @admin.display(description=field.verbose_name)
    def text(row: models.Model) -> str:
        value = getattr(row, field.name)
        if isinstance(value, dict):
            value = [in_words(symbol, typed) for symbol, typed in value.items()]
        if isinstance(value, list):
            value = "; ".join(": ".join(map(str, item)) if isinstance(item, list) else str(item) for item in value)
        return str(value or "-")

    return text


class OfferedFilter(admin.ChoicesFieldListFilter):
    """Names only the choices that the site offers."""

    def offered(self) -> list[str]:
        raise NotImplementedError

    def choices(self, changelist: Any) -> Iterator[Any]:
        every, *links = super().choices(changelist)
        offered = self.offered()
        yield every
        for (key, _name), link in zip(self.field.flatchoices, links, strict=True):
            if link["selected"] or key in offered:
                yield link


class RuleFilter(OfferedFilter):
    def offered(self) -> list[str]:
        return list(this_site.current().rules)


class RoleAdmin(ListAdmin[_Row]):
    viewers: tuple[Role, ...] = ()
    editors: tuple[Role, ...] = ()
    add_page: str | None = None  # The name of the site's own page that adds one.
    show_full_result_count = False  # It would count the whole table again.
    rule_field: str | None = None  # The lookup of a row's rule, if only that rule's authority may see the row.

    def get_queryset(self, request: HttpRequest) -> models.QuerySet[_Row]:
        return self.within_authority(request, super().get_queryset(request))

    def within_authority(self, request: HttpRequest, rows: models.QuerySet[_Row]) -> models.QuerySet[_Row]:
        if self.rule_field is None or len(rules := rules_seen_as(request.user, *self.viewers)) == len(RULES):
            return rows
        return self.under_rules(rows, rules)

    def under_rules(self, rows: models.QuerySet[_Row], rules: list[str]) -> models.QuerySet[_Row]:
        return rows.filter(**{f"{self.rule_field}__in": rules})

    def get_fieldsets(self, request: HttpRequest, obj: _Row | None = None) -> Any:
        fieldsets = super().get_fieldsets(request, obj)
        if this_site.current().has_stamboek:
            return fieldsets
        unused = [name for name in this_site.STAMBOEK_FIELDS if not getattr(obj, name, None)]
        return [
            (title, options | {"fields": [name for name in options["fields"] if name not in unused]})
            for title, options in fieldsets
        ]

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

    def get_list_select_related(self, request: HttpRequest) -> Any:
        """Django would join every table that it can reach, which with stale statistics takes PostgreSQL minutes."""
        listed = [field.name for field in self.opts.fields if field.is_relation and field.name in self.list_display]
        return self.list_select_related or listed

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if self.add_page and self.has_add_permission(request):
            return redirect(self.add_page)
        return super().add_view(request, form_url, extra_context)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        """Django links every related row, also one that this user may not open, and prints JSON as it is stored."""
        page = context["adminform"]
        plain = {
            field.name: _as_text(field)
            for field in self.opts.fields
            if field.name in page.readonly_fields
            and (isinstance(field, models.JSONField) or self._is_closed(request, field.related_model))
        }
        page.readonly_fields = [*page.readonly_fields, *plain.values()]
        page.fieldsets = [
            (title, options | {"fields": [plain.get(name, name) for name in options["fields"]]})
            for title, options in page.fieldsets
        ]
        return super().render_change_form(request, context, *args, **kwargs)

    def _is_closed(self, request: HttpRequest, model: Any) -> bool:
        site = self.admin_site
        return site.is_registered(model) and not site.get_model_admin(model).has_view_permission(request)

    def run_action(self, request: HttpRequest, rows: Iterable[_Row], action: Callable[..., object]) -> None:
        """Call `action(row, by=user)` for each row, and report each refusal."""
        done = 0
        for row in in_turns(rows):
            with refusals_as_messages(request, about=row):
                action(row, by=acting_user(request))
                done += 1
        if done:
            messages.success(request, _("Done for %(count)s of the selected rows.") % {"count": done})
