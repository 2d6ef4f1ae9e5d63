"""The import page: upload, preview, confirm."""

import logging
import re
import time
from collections import deque
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.signing import BadSignature
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from config.exchange.answers import Answers
from config.exchange.forms import PendingForm, TableForm
from config.exchange.import_jobs import JobRequest, address_of, import_jobs, job_page, order_job, runner_runs
from config.exchange.kinds import importer_for, own_rules
from config.exchange.preview import column_questions, row_questions
from config.exchange.remembered import lasting, remember, remembered
from config.exchange.views import table_response
from config.models import PendingImport
from ratings.foundation.documents import place_for_slow_work
from ratings.foundation.importing import STEPS_KEPT, Importer, Report
from ratings.foundation.left_out import left_out_workbook
from ratings.foundation.pages import Link, form_page, posted
from ratings.foundation.right_of_way import give_way
from ratings.foundation.spreadsheets import XLSX
from ratings.foundation.tables import Table, TableError, UnsettledError
from ratings.foundation.uploads import download_response
from ratings.rules import RULES
from regattas.models import Regatta
from regattas.views.acting import desk_link
from registry.accounts.access import acting_user
from registry.accounts.models import User

logger = logging.getLogger(__name__)
_HERE = "<!-- the import runs here -->"
_LAPSED = gettext_lazy("That table has been imported, or its preview has lapsed.")
_SECONDS_PER_BAR = 0.5
# A table with more is a job. A file with more bytes is not even read first.
ROWS_AT_ONCE, BYTES_AT_ONCE = 200, 100_000


@dataclass
class _Import:
    """One request's work on a table."""

    importer: Importer[User]
    pending: PendingImport
    answers: Answers
    back: Link
    is_another_table: bool = False  # The answers read it otherwise than the last preview did.
    ending: str = ""  # What came of it, as a part of a page.
    has_failed: bool = False

    def context(self, table: Table, answers: Answers) -> dict[str, Any]:
        initial = {"pending": self.pending.pk, "encoding": answers.encoding, "answers": answers.signed()}
        return {
            "title": self.importer.title,
            "back": self.back,
            "table": table,
            "form": PendingForm(initial=initial),
            "may_recode": answers.encoding or table.assumed_encoding,
            "most": STEPS_KEPT,
        }


@login_required
def import_table(
    request: HttpRequest, kind: str, rule_id: str = "tvf", regatta_id: int | None = None
) -> HttpResponseBase:
    if rule_id not in RULES:
        raise Http404
    regatta = None if regatta_id is None else get_object_or_404(Regatta, pk=regatta_id)
    importer = importer_for(kind, acting_user(request), RULES[rule_id], regatta)
    back = desk_link(regatta) if regatta else Link(_("My work"), reverse("start"))
    rules = own_rules(acting_user(request)) if kind == "measurements" else ()
    return import_page(request, importer, kind, back, rules=rules, rule_id=rule_id)


def import_page(request: HttpRequest, importer: Importer[User], kind: str, back: Link, **more: Any) -> HttpResponseBase:
    if isinstance(request, JobRequest):
        return HttpResponse(_job_outcome(request, importer, back))
    if "job" in request.GET and request.method != "POST":
        return _job_page(request, importer, back)
    if "format" in request.GET:
        return table_response(request, kind, [importer.offered_headings()])
    left_out = PendingImport.objects.filter(by=importer.by, page=_left_out_at(request))
    if "left_out" in request.GET:
        if kept := left_out.first():
            return _left_out_response(bytes(kept.content))
        messages.warning(request, _("The rows that were left out are no longer kept."))
        return redirect(request.path)
    form, confirmed = TableForm(posted(request), request.FILES or None), PendingForm(request.POST)
    work = None
    if confirmed.is_valid():
        work = _resumed(request, importer, confirmed.cleaned_data, back)
        if work is None:
            messages.warning(request, _LAPSED)
            return redirect(request.path)
    elif form.is_valid():
        PendingImport.objects.filter(uploaded_at__lt=timezone.now() - timedelta(days=1)).delete()
        pending = PendingImport(by=importer.by, page=request.path, content=form.cleaned_data["content"])
        work = _Import(importer, pending, _first_answers(importer), back)
    if work:
        try:
            return _answer(request, work)
        except TableError as error:
            form.errors.clear()
            form.add_error(None, str(error))
    context = {"headings": importer.offered_headings(), "has_left_out": left_out.exists(), **more}
    page = {"title": importer.title, "intro": importer.advice, "button": _("Preview")}
    return form_page(request, form, back=back, template="exchange/import.html", **page, **context)


def _left_out_at(request: HttpRequest) -> str:
    return f"{request.path}?left_out"


def _left_out_response(content: bytes) -> HttpResponse:
    return download_response(content, "left-out.xlsx", XLSX)


def _first_answers(importer: Importer[User]) -> Answers:
    known = remembered(importer)
    return Answers(columns=dict(known.columns), words={column: dict(words) for column, words in known.words.items()})


def _resumed(request: HttpRequest, importer: Importer[User], sent: dict[str, Any], back: Link) -> _Import | None:
    pending = PendingImport.objects.filter(by=importer.by, page=request.path, pk=sent["pending"]).first()
    if pending is None:
        return None
    try:
        before = Answers.unsigned(sent["answers"]) if sent["answers"] else _first_answers(importer)
    except BadSignature:
        return None
    if not sent["answers"]:
        before.encoding = sent["encoding"]
    answers, is_another_table = before.after(request.POST, sent["encoding"])
    return _Import(importer, pending, answers, back, is_another_table)


def _answer(request: HttpRequest, work: _Import) -> HttpResponseBase:
    """Raises TableError if no answer of the user's could make the file readable."""
    may_be_a_job = runner_runs.is_set() and "download" not in request.POST
    # Pasted cells are quick to read, and must come back in their form if they cannot be.
    if may_be_a_job and len(work.pending.content) > BYTES_AT_ONCE and not request.POST.get("pasted"):
        return _as_a_job(request, work)
    with place_for_slow_work() if "download" in request.POST else nullcontext():
        report, problem = _read(work)
        if may_be_a_job and not problem and len(report.table.rows) > ROWS_AT_ONCE:
            return _as_a_job(request, work)
        if work.pending.pk is None:
            work.pending.save()
        if problem:
            return render(request, "exchange/unsettled.html", _unsettled(work, report.table, problem))
        if "download" in request.POST:
            deque(work.importer.run(report, save=False), maxlen=0)
            return _left_out_response(left_out_workbook(report))
    return _streamed(request, work, report)


def _read(work: _Import) -> tuple[Report, str]:
    """With what must be settled before its rows can be tried, if anything."""
    answers = work.answers
    try:
        table = work.importer.read(bytes(work.pending.content), answers.encoding or None, answers.choices)
    except UnsettledError as error:
        return Report(error.table), str(error)
    return Report(table, left_out=answers.left_out_of(table)), ""


def _unsettled(work: _Import, table: Table, problem: str) -> dict[str, Any]:
    context = work.context(table, work.answers.showing(table)) | column_questions(work.importer, table)
    return context | {"problem": problem}


def _asks_to_save(request: HttpRequest) -> bool:
    return "save" in request.POST and "pending" in request.POST


def _as_a_job(request: HttpRequest, work: _Import) -> HttpResponse:
    title = work.importer.title if work.back.url == reverse("start") else f"{work.importer.title} · {work.back.label}"
    job, is_as_asked = order_job(request, work.pending, str(title), save=_asks_to_save(request))
    if not is_as_asked:
        messages.warning(request, _("This table was already in hand, so what you just sent has not been used."))
    return redirect(address_of(job))


def _job_page(request: HttpRequest, importer: Importer[User], back: Link) -> HttpResponse:
    number = request.GET["job"]
    own = import_jobs().filter(owner=importer.by, order__path=request.path).defer(None)
    job = own.filter(pk=number).first() if re.fullmatch("[0-9]{1,18}", number) else None
    if job is None:
        messages.warning(request, _LAPSED)
        return redirect(request.path)
    return job_page(request, job, {"title": importer.title, "back": back})


def _job_outcome(request: JobRequest, importer: Importer[User], back: Link) -> str:
    job, confirmed = request.job, PendingForm(request.POST)
    work = _resumed(request, importer, confirmed.cleaned_data, back) if confirmed.is_valid() else None
    try:
        if work is None:
            raise TableError(str(_LAPSED))
        report, problem = _read(work)
    except TableError as error:
        return render_to_string("exchange/_unreadable.html", {"problem": str(error)}, request)
    if problem:
        return render_to_string("exchange/_unsettled.html", _unsettled(work, report.table, problem), request)
    job.total = len(report.table.rows)
    for done in _rows_done(request, work, report):
        job.done = done
        give_way()
    job.order |= {"is_saved": report.is_saved, "has_failed": work.has_failed}
    job.order["has_news"] = report.is_refused or bool(report.taken)
    return render_to_string("exchange/_unread.html", {"report": report}) + work.ending


def _finish(request: HttpRequest, work: _Import, report: Report) -> None:
    """The table goes last, so that the rows that were left out are never in neither place."""
    remember(work.importer, work.answers.choices)
    if report.left_out:
        where = {"by": work.importer.by, "page": _left_out_at(request)}
        kept = PendingImport.objects.create(content=left_out_workbook(report), **where)
        PendingImport.objects.filter(**where).exclude(pk=kept.pk).delete()
    work.pending.delete()


def _outcome(request: HttpRequest, work: _Import, report: Report) -> str:
    importer, table = work.importer, report.table
    context = work.context(table, work.answers.showing(table, report)) | row_questions(importer, report)
    if report.is_saved:
        return render_to_string("exchange/_imported.html", context | {"report": report}, request)
    has_news = bool(report.taken) or lasting(work.answers.choices) != remembered(importer)
    context |= column_questions(importer, table) | {"report": report, "has_news": has_news}
    return render_to_string("exchange/_report.html", context, request)


def _rows_done(request: HttpRequest, work: _Import, report: Report) -> Iterator[int]:
    """Previews or imports the table, and leaves in `work.ending` what to say of that, also after an error."""
    save = _asks_to_save(request)
    if save and work.is_another_table:
        save, report.needs_another_look = False, True
    if save:
        report.unseen, report.overwrites_previewed = set(work.answers.refused), work.answers.overwrites
        report.may_leave_out = report.unseen if request.POST["save"] == "without_refused" else ()
    context = work.context(report.table, work.answers) | {"report": report}
    try:
        yield from work.importer.run(report, save=save)
        if report.is_saved:
            _finish(request, work, report)
        work.ending = _outcome(request, work, report)
    except Exception:  # Django's own page could not say what became of the table.
        logger.exception("The import at %s failed. %s", request.path, report.after_failure)
        retry = {
            "csrf_token": get_token(request),
            "address": request.path,
            "save": save and request.POST["save"],
            "was_saving": save,
        }
        # Without the request, whose context processors may need the database.
        work.ending, work.has_failed = render_to_string("exchange/_failed.html", context | retry), True


def _streamed(request: HttpRequest, work: _Import, report: Report) -> StreamingHttpResponse:
    """For a small table: the page is sent as the rows are done."""
    language = translation.get_language()
    context = work.context(report.table, work.answers) | {"report": report}
    get_token(request)  # Its cookie must be set before the page starts.
    top, _here, bottom = render_to_string("exchange/running.html", context, request).partition(_HERE)

    def page() -> Iterator[str]:
        rows, shown_at = _rows_done(request, work, report), time.monotonic()
        with translation.override(language):
            try:
                yield top
                for done in rows:
                    if time.monotonic() - shown_at >= _SECONDS_PER_BAR:
                        shown_at = time.monotonic()
                        yield f'<progress value="{done}" max="{len(report.table.rows)}"></progress>'
            finally:
                deque(rows, maxlen=0)  # A page that is closed does not stop it.
        yield f"</div>{work.ending}{bottom}"

    return StreamingHttpResponse(page(), headers={"X-Accel-Buffering": "no", "Cache-Control": "no-store"})
