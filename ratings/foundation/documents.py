"""Files that are slow to make. Each is made once and kept, and few of a worker's threads ever wait for one.

The request that asks first makes the file, and gets it. Whoever finds no place to wait is told to come back, and asking
again is also how a file is taken over from a worker that died. The view checks who may see a file before it comes here.
"""

import hashlib
import logging
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from django.db import Error
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import get_language

from ratings.foundation import this_site
from ratings.foundation.jobs import Job, clear_old_jobs, silent, waiting
from ratings.foundation.pdf import lay_out_aside, pdf_source
from ratings.foundation.rate_limits import ComeBackError, count_pdf, reader_is_a_browser

PLACES = 2  # Of a worker's four threads.
MOST_KEPT = 300
_BRIEFLY = timedelta(hours=1)
_SECONDS_PER_LOOK = 0.25

logger = logging.getLogger(__name__)
_places = threading.BoundedSemaphore(PLACES)


@contextmanager
def place_for_slow_work() -> Iterator[None]:
    if not _places.acquire(blocking=False):
        raise ComeBackError
    try:
        yield
    finally:
        _places.release()


def kept_pdf(template: str, context: Mapping[str, Any]) -> bytes:
    """It is known by its HTML, so it changes with anything that it shows."""
    source = pdf_source(template, context)
    return kept_document(source, lambda: lay_out_aside(source))


def kept_document(made_from: str, make: Callable[[], bytes], kept_for: timedelta = _BRIEFLY) -> bytes:
    """`made_from` must differ whenever the file would, apart from its language and the site's settings."""
    key = hashlib.sha256(f"{this_site.current()} {get_language()} {made_from}".encode()).hexdigest()
    same = _documents().filter(key=key)
    job = same.first()
    if job and job.state == Job.State.DONE:
        return bytes(job.outcome)
    # A browser can show the page that tells it so, which leaves the places to programs.
    if job and job.state == Job.State.RUNNING and not job.is_silent and reader_is_a_browser():
        raise ComeBackError
    with place_for_slow_work():
        while not (job and job.state == Job.State.DONE):
            if job is None:
                count_pdf()
                until = {"kept_until": timezone.now() + kept_for}
                job, _is_new = Job.objects.get_or_create(kind=Job.Kind.DOCUMENT, key=key, defaults=until)
            if (job.state == Job.State.WAITING or job.is_silent) and job.take(waiting() | silent()):
                return _made(job, make)
            time.sleep(_SECONDS_PER_LOOK)
            job = same.first()
    return bytes(job.outcome)


def forget_documents(*, also_unfinished: bool = False) -> None:
    """An unfinished one still goes to the reader who is making it, but is not kept."""
    (_documents() if also_unfinished else _documents().filter(state=Job.State.DONE)).delete()


def _documents() -> QuerySet[Job]:
    return Job.objects.filter(kind=Job.Kind.DOCUMENT)


def _made(job: Job, make: Callable[[], bytes]) -> bytes:
    try:
        with job.beating():
            content = make()
    except BaseException:
        with suppress(Error):
            job.drop()
        raise
    try:
        job.finish(content)
        clear_old_jobs()
        # Not this one, however briefly it is kept, nor one that is being made: readers may be waiting for those.
        others = _documents().filter(state=Job.State.DONE).exclude(pk=job.pk).order_by("-kept_until")
        if surplus := list(others.values_list("pk", flat=True)[MOST_KEPT - 1 :]):
            Job.objects.filter(pk__in=surplus).delete()
    except Error:  # Its reader has it all the same.
        logger.exception("A document could not be kept.")
    return content
