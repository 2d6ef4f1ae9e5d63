"""Downloads, and a person's own data."""

import json
from collections.abc import Callable
from datetime import date

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from config.exchange.forms import EraseForm, RatingListForm
from config.exchange.personal import erase_owner, personal_data
from ratings.foundation import this_site
from ratings.foundation.aside import aside
from ratings.foundation.documents import place_for_slow_work
from ratings.foundation.pages import Link, form_page, posted
from ratings.foundation.rate_limits import count_export
from ratings.foundation.spreadsheets import XLSX, Rows, excel_csv, workbook
from ratings.foundation.uploads import download_response
from ratings.rules import RULES
from regattas.exporting import entry_rows
from regattas.models import Regatta
from regattas.views.acting import committee_of
from registry.accounts.access import acting_user, has_role
from registry.accounts.models import Role
from registry.certificates.exporting import rating_rows
from registry.certificates.register_export import rated_register_rows
from registry.stamboek.models import Boat, Owner

_CSV_LANGUAGES = {"csv": "nl", "plain": "en"}
_BOATS_IN_THE_WORKER = 500  # For fewer, starting a process costs more than the file.


def table_response(request: HttpRequest, name: str, rows: Rows) -> HttpResponse:
    """`format` is `xlsx`, `csv` for Dutch Excel, or `plain` for CSV with commas and decimal points."""
    chosen = request.GET.get("format")
    return _file_response(_table_file(chosen, name, rows), chosen, name)


def _table_file(chosen: str | None, name: str, rows: Rows) -> bytes:
    return excel_csv(rows, _CSV_LANGUAGES[chosen]) if chosen in _CSV_LANGUAGES else workbook({name[:31]: rows})


def _file_response(content: bytes, chosen: str | None, name: str) -> HttpResponse:
    if chosen in _CSV_LANGUAGES:
        return download_response(content, f"{name}.csv", "text/csv; charset=utf-8")
    return download_response(content, f"{name}.xlsx", XLSX)


def _register_file(chosen: str | None, name: str, with_contacts: bool) -> bytes:
    return _table_file(chosen, name, rated_register_rows(with_contacts=with_contacts))


def _rating_file(chosen: str | None, name: str, rule_id: str, day: date) -> bytes:
    return _table_file(chosen, name, rating_rows(RULES[rule_id], day))


def _long_response(request: HttpRequest, make: Callable[..., bytes], name: str, *arguments: object) -> HttpResponse:
    """For a file that goes through the whole register. It is not kept: only making it tells whether it has changed."""
    chosen = request.GET.get("format")
    with place_for_slow_work():
        count_export(request)
        # Another process would not see what a caller's transaction has written.
        is_small = connection.in_atomic_block or Boat.objects.count() <= _BOATS_IN_THE_WORKER
        content = make(chosen, name, *arguments) if is_small else aside(make, chosen, name, *arguments)
    return _file_response(content, chosen, name)


def downloads(request: HttpRequest) -> HttpResponse:
    form = RatingListForm(request.GET or None)
    if form.is_valid():
        rule_id, day = form.cleaned_data["rule"], form.day_or_today()
        return _long_response(request, _rating_file, f"{rule_id}-{day}", rule_id, day)
    return render(request, "exchange/downloads.html", {"form": form})


def register(request: HttpRequest) -> HttpResponse:
    name = "stamboek" if this_site.current().has_stamboek else "register"
    return _long_response(request, _register_file, name, has_role(request.user, Role.REGISTRAR))


@login_required
def entries(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    return table_response(request, f"entries-{regatta.pk}", entry_rows(regatta, committee_of(request, regatta)))


@login_required
def my_data(request: HttpRequest) -> HttpResponse:
    user = acting_user(request)
    if "download" in request.GET:
        content = json.dumps(personal_data(user), cls=DjangoJSONEncoder, indent=2, ensure_ascii=False).encode()
        return download_response(content, "my-data.json", "application/json")
    return _erase_page(
        request, list(user.owners.all()), _("My data"), Link(_("My work"), reverse("start")), is_own=True
    )


@login_required
def erase(request: HttpRequest, owner_id: int) -> HttpResponse:
    acting_user(request, Role.REGISTRAR)
    owner = get_object_or_404(Owner, pk=owner_id)
    return _erase_page(request, [owner], owner.name, Link(owner.name, owner.get_absolute_url()), is_own=False)


def _erase_page(request: HttpRequest, owners: list[Owner], title: str, back: Link, *, is_own: bool) -> HttpResponse:
    user = acting_user(request)
    form = EraseForm(user, posted(request))
    if owners and form.is_valid():
        with transaction.atomic():
            for owner in owners:
                erase_owner(owner, by=user)
        messages.success(request, _("The personal data is erased."))
        return redirect("home")
    button = _("Erase for good")
    return form_page(
        request,
        form,
        title=title,
        button=button,
        back=back,
        template="exchange/my_data.html",
        owners=owners,
        is_own=is_own,
    )
