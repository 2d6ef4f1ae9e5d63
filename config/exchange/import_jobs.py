"""A long import as a job: the form that was sent is stored, and a worker's thread hands it to the same view later.

So the roles are checked, and the answers read, when it runs and exactly as for a small table.
"""

import logging
import re
import threading
from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError, close_old_connections, transaction
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.urls import resolve
from django.utils import formats, timezone, translation
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from config.models import PendingImport
from ratings.foundation.jobs import Job
from ratings.foundation.locks import locking
from ratings.foundation.pages import Link
from registry.accounts.models import User

KEPT_FOR = timedelta(days=1)
_SECONDS_PER_LOOK = 2
_TRIES_TO_FINISH = 5
_TOKEN = "csrfmiddlewaretoken"  # noqa: S105
_TOKEN_VALUE = re.compile(rf'(?<=<input type="hidden" name="{_TOKEN}" value=")\w+')

logger = logging.getLogger(__name__)
runner_runs = threading.Event()  # Without one, as in a script, every table is answered at once.
job_waits = threading.Event()


class JobRequest(HttpRequest):
    """The request that ordered the job, made again. The view answers it with the outcome, as a part of a page."""

    def __init__(self, job: Job, user: User) -> None:
        super().__init__()
        self.job, self.user, self.method = job, user, "POST"
        self.path = self.path_info = job.order["path"]
        self.POST = QueryDict(job.order["sent"])


def import_jobs() -> QuerySet[Job]:
    return Job.objects.filter(kind=Job.Kind.IMPORT).defer("outcome")


def address_of(job: Job) -> str:
    return f"{job.order['path']}?job={job.pk}"


@transaction.atomic
def order_job(request: HttpRequest, pending: PendingImport, title: str, *, save: bool) -> tuple[Job, bool]:
    """A table has one job, which each preview and its import use in turn. False if that is still busy with another."""
    sent = QueryDict(mutable=True) if pending.pk is None else request.POST.copy()
    if pending.pk is None:
        pending.save()
    else:  # It must outlast its job. This also makes two requests for one table take turns.
        PendingImport.objects.filter(pk=pending.pk).update(uploaded_at=timezone.now())
    sent["pending"] = str(pending.pk)
    sent.pop(_TOKEN, None)
    order = {"path": request.path, "sent": sent.urlencode(), "language": translation.get_language(), "title": title}
    earlier = locking(import_jobs()).filter(key=pending.pk).first()
    if earlier and (earlier.is_under_way or earlier.order.get("is_saved")):
        return earlier, earlier.order["sent"] == order["sent"]
    job = Job(kind=Job.Kind.IMPORT, key=str(pending.pk), owner=pending.by, order=order)
    job.pk = earlier.pk if earlier else None
    job.is_repeatable, job.kept_until = not save, timezone.now() + KEPT_FOR
    job.save()
    transaction.on_commit(job_waits.set)
    return job, True


def run_job(job: Job) -> None:
    """For a job that has just been taken."""
    state, outcome = Job.State.FAILED, b""
    with translation.override(job.order["language"]), job.beating():
        try:
            view, request = resolve(job.order["path"]), JobRequest(job, User.objects.get(pk=job.owner_id or 0))
            if not request.user.is_active:
                raise PermissionDenied
            outcome, state = view.func(request, *view.args, **view.kwargs).content, Job.State.DONE
        except (PermissionDenied, Http404):
            job.order["is_refused"] = True
        except Exception:
            logger.exception("The import at %s failed.", job.order["path"])
    if job.order.get("is_saved"):
        job.order["sent"] = ""  # What was typed into the table goes with the table.
    for tries_left in reversed(range(_TRIES_TO_FINISH)):
        try:
            job.finish(outcome, state=state, order=job.order)
            return
        except (OperationalError, InterfaceError):  # SQLite is busy, or the connection was lost.
            if not tries_left:
                raise
            close_old_connections()


def job_page(request: HttpRequest, job: Job, context: dict[str, Any]) -> HttpResponse:
    """Its progress, which renews itself without a script, or else what came of it."""
    sent = QueryDict(job.order["sent"])
    context = context | {
        "job": job,
        "outcome": SafeString(_TOKEN_VALUE.sub(get_token(request), bytes(job.outcome).decode())),
        "typed": [(name, value) for name, values in sent.lists() for value in values if name != "save"],
    }
    response = render(request, "exchange/job.html", context)
    if job.is_under_way:
        response["Refresh"] = response["Retry-After"] = _SECONDS_PER_LOOK
    return response


def forget_reports() -> None:
    """They quote the register. That a table was imported stays known, and any other is previewed again."""
    reporting = Q(state=Job.State.DONE) | Q(state=Job.State.RUNNING, is_repeatable=True)
    for job in locking(import_jobs().filter(reporting).order_by("pk")):
        if not (job.order.get("is_saved") or job.order.get("has_failed")):
            sent = QueryDict(job.order["sent"], mutable=True)
            sent.pop("save", None)
            job.order["sent"], job.is_repeatable = sent.urlencode(), True
            job.state, job.claim, job.attempts, job.outcome = Job.State.WAITING, "", 0, b""
            job.save()
    import_jobs().filter(order__is_saved=True).update(outcome=b"")


def links_to_jobs(user: User) -> tuple[list[Link], list[Link]]:
    """Those that wait for the user's next step, and the others."""
    waiting, others = list[Link](), list[Link]()
    for job in import_jobs().filter(owner=user, kept_until__gt=timezone.now()).order_by("-kept_until"):
        moment = formats.date_format(timezone.localtime(job.kept_until - KEPT_FOR), "j F, H:i")
        standing, waits = _standing(job)
        link = Link(job.order["title"], address_of(job), f"{moment} · {standing}")
        (waiting if waits else others).append(link)
    return waiting, others


def _standing(job: Job) -> tuple[str, bool]:
    if job.is_under_way:
        return _("Under way"), True
    if job.order.get("is_saved"):
        return _("Imported"), False
    if job.state == Job.State.FAILED or job.order.get("has_failed"):
        return _("An error stopped the import"), True
    if job.order.get("has_news", True):
        return _("Preview: nothing is stored yet"), True
    return _("Nothing is imported"), False
