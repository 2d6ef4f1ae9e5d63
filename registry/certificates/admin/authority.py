"""Editions and the Texel list in the back office. They are here, not in `ratings`, which knows no roles."""

from time import monotonic
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path, reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext, gettext_lazy

from ratings.display import coefficient_changes
from ratings.edition_forms import CoefficientsForm, InForceForm, NewEditionForm
from ratings.foundation import this_site
from ratings.foundation.locks import in_turns
from ratings.foundation.pages import posted
from ratings.foundation.refusals import refusals_as_messages, refusals_in
from ratings.in_force import edition_before, edition_on
from ratings.models import RuleEdition, TexelListing
from ratings.rules import RULES
from registry.accounts.access import acting_user, rules_seen_as
from registry.accounts.back_office import RoleAdmin, RuleFilter
from registry.accounts.models import Role
from registry.certificates import actions
from registry.certificates.admin.agreement import agreement_page
from registry.certificates.edition_effect import effect_of

_SECONDS_OF_REISSUING = 15  # Each PDF takes about a second, and a proxy gives up on a request after 30 or 60.


def effect_address(edition: RuleEdition) -> str:
    return reverse("admin:ratings_ruleedition_effect", args=[edition.pk])


@admin.register(RuleEdition)
class EditionAdmin(RoleAdmin[RuleEdition]):
    rule_field = "rule"
    viewers = editors = (Role.FEDERATION,)
    list_display = ["name", "rule", "state", "in_force_from", "changed_by", "effect_link"]
    list_filter = [("rule", RuleFilter)]
    search_fields = ["name", "notes"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_change_permission(request)

    @admin.display(description=gettext_lazy("status"))
    def state(self, edition: RuleEdition) -> str:
        if edition.in_force_from is None:
            return gettext("Draft")
        if edition.in_force_from > timezone.localdate():
            return gettext("Announced")
        return gettext("In force") if edition_on(RULES[edition.rule]).name == edition.name else gettext("Superseded")

    @admin.display(description=gettext_lazy("effect"))
    def effect_link(self, edition: RuleEdition) -> str:
        return format_html('<a href="{}">{}</a>', effect_address(edition), gettext("Effect on the boats"))

    def get_urls(self) -> list[URLPattern]:
        effect = self.admin_site.admin_view(self.effect_view)
        return [
            path("agreement/", self.admin_site.admin_view(self.agreement_view), name="ratings_ruleedition_agreement"),
            path("<int:object_id>/effect/", effect, name="ratings_ruleedition_effect"),
            *super().get_urls(),
        ]

    def _page(self, request: HttpRequest, template: str, title: str, **context: object) -> HttpResponse:
        frame = self.admin_site.each_context(request) | {"opts": self.opts, "title": title}
        return render(request, f"admin/editions/{template}.html", frame | context)

    def _edition(self, request: HttpRequest, object_id: object) -> RuleEdition:
        if not self.has_view_permission(request):
            raise PermissionDenied
        edition = self.get_object(request, str(object_id))
        if edition is None:
            raise Http404
        return edition

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        user, form = acting_user(request, Role.FEDERATION), NewEditionForm(posted(request))
        if form.is_valid():
            with refusals_in(form):
                draft = actions.draft_edition(by=user, **form.cleaned_data)
                return redirect("admin:ratings_ruleedition_change", draft.pk)
        return self._page(request, "new", gettext("Draft an edition"), form=form)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        edition = self._edition(request, object_id)
        if request.method != "POST" and (edition.in_force_from or not self.has_change_permission(request)):
            return redirect(effect_address(edition))
        user = acting_user(request, Role.FEDERATION)
        form = CoefficientsForm(edition, edition_before(edition), posted(request))
        if form.is_valid():
            with refusals_in(form):
                actions.revise_edition(edition, by=user, **form.changes())
                return redirect(effect_address(edition))
            form.offer_to_overwrite()
        return self._page(request, "draft", str(edition), form=form, edition=edition)

    def effect_view(self, request: HttpRequest, object_id: int) -> HttpResponse:
        edition = self._edition(request, object_id)
        form = InForceForm(request.POST if "put_in_force" in request.POST else None)
        if request.method == "POST" and (done := self._decide(request, edition, form)):
            return done
        rule, today = RULES[edition.rule], timezone.localdate()
        is_in_force = edition.in_force_from is not None and edition_on(rule).name == edition.name
        return self._page(
            request,
            "effect",
            str(edition),
            edition=edition,
            rule=rule,
            state=self.state(edition),
            form=form,
            may_decide=self.has_change_permission(request),
            is_announced=edition.in_force_from is not None and edition.in_force_from > today,
            to_reissue=len(actions.due_for_reissue(rule.id)) if is_in_force else 0,
            changes=coefficient_changes(rule, edition_before(edition), edition.edition),
            effect=effect_of(edition, request.GET.get("figure")),
        )

    def agreement_view(self, request: HttpRequest) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        page = agreement_page(request)
        if isinstance(page, RuleEdition):
            return redirect(effect_address(page))
        title = gettext("Do our formulas agree with theirs?")
        return self._page(request, "agreement", title, may_draft=self.has_change_permission(request), **page)

    def _decide(self, request: HttpRequest, edition: RuleEdition, form: InForceForm) -> HttpResponse | None:
        user = acting_user(request, Role.FEDERATION)
        if form.is_bound:
            if form.is_valid():
                with refusals_in(form):
                    actions.put_in_force(edition, by=user, **form.cleaned_data)
                    return redirect(effect_address(edition))
            return None
        with refusals_as_messages(request):
            if "discard" in request.POST:
                actions.discard_edition(edition, by=user)
                return redirect("admin:ratings_ruleedition_changelist")
            if "call_off" in request.POST:
                actions.call_off_edition(edition, by=user)
            elif "reissue" in request.POST:
                self._reissue(request, edition.rule)
        return redirect(effect_address(edition))

    def _reissue(self, request: HttpRequest, rule: str) -> None:
        deadline, done = monotonic() + _SECONDS_OF_REISSUING, 0
        for certificate in in_turns(actions.due_for_reissue(rule)):
            with refusals_as_messages(request, about=certificate.boat_name):
                actions.reissue_certificate(certificate, by=acting_user(request))
                done += 1
            if monotonic() > deadline:
                break
        messages.success(request, gettext("Certificates reissued: %(count)s.") % {"count": done})


@admin.register(TexelListing)
class TexelListingAdmin(RoleAdmin[TexelListing]):
    viewers = (Role.FEDERATION,)
    list_display = ["name", "valid_from", "is_removal", "reason", "recorded_by", "recorded_at"]
    list_filter = ["valid_from"]
    search_fields = ["name", "reason"]

    def has_view_permission(self, request: HttpRequest, obj: TexelListing | None = None) -> bool:
        return "texel" in rules_seen_as(request.user, *self.viewers)

    def has_module_permission(self, request: HttpRequest) -> bool:
        return "texel" in this_site.current().rules and super().has_module_permission(request)
