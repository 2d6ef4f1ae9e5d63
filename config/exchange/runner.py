"""The thread in each worker that runs the imports that wait, one at a time, and clears away what is old."""

import logging
import threading
import time
from datetime import timedelta

from django.db import close_old_connections, connection, transaction
from django.utils import timezone

from config.exchange.import_jobs import import_jobs, job_waits, run_job, runner_runs
from config.models import PendingImport
from ratings.foundation import jobs, this_site
from ratings.foundation.jobs import Job, clear_old_jobs, delete_any, silent, waiting

SECONDS_BETWEEN_ROUNDS = 2
SECONDS_AFTER_AN_ERROR = 15
MOST_ATTEMPTS = 3  # A table may itself be what kills its worker.

logger = logging.getLogger(__name__)
_starting = threading.Lock()
_thread: threading.Thread | None = None


def make_a_round() -> None:
    this_site.refresh()
    clear_old_jobs()
    delete_any(PendingImport.objects.filter(uploaded_at__lt=timezone.now() - timedelta(days=1)))
    _release_the_silent()
    while job := import_jobs().filter(waiting()).order_by("beat_at").first():
        if job.take(waiting()):
            job.refresh_from_db(fields=["order"])  # It may have been replaced just before.
            run_job(job)


def _release_the_silent() -> None:
    """A preview waits for the next worker. Saving may have succeeded, so it is never begun again unasked."""
    if not import_jobs().filter(silent()).exists():
        return
    if connection.vendor == "sqlite":  # Nobody can give a sign of life while another writes, so they get their turn.
        with transaction.atomic():
            pass
        time.sleep(2 * jobs.SECONDS_PER_BEAT)
    lost = import_jobs().filter(silent())
    lost.filter(is_repeatable=True, attempts__lt=MOST_ATTEMPTS).update(state=Job.State.WAITING)
    lost.update(state=Job.State.FAILED)


def _run() -> None:
    while True:
        job_waits.wait(SECONDS_BETWEEN_ROUNDS)
        job_waits.clear()
        try:
            close_old_connections()  # As before a request, which is what replaces a broken connection.
            make_a_round()
        except Exception as error:  # Most likely the database is away, and will be back.
            logger.error("The waiting imports cannot be read: %r", error)
            time.sleep(SECONDS_AFTER_AN_ERROR)


def keep_running() -> None:
    global _thread
    with _starting:
        if not (_thread and _thread.is_alive()):
            runner_runs.set()
            _thread = threading.Thread(target=_run, name="imports", daemon=True)
            _thread.start()
