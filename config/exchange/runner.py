"""The thread in each worker that runs the imports that wait, one at a time, and clears away what is old."""

import logging
import time
from datetime import timedelta

from django.db import connection, transaction
from django.utils import timezone

from config.exchange.import_jobs import import_jobs, job_waits, run_job, runner_runs
from config.models import PendingImport
from ratings.foundation import jobs, this_site
from ratings.foundation.jobs import Job, clear_old_jobs, delete_any, silent, waiting
from ratings.foundation.rounds import Rounds

MOST_ATTEMPTS = 3  # A table may itself be what kills its worker.

logger = logging.getLogger(__name__)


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


_rounds = Rounds(
    "imports",
    make_a_round,
    runs=runner_runs,
    wake=job_waits,
    logger=logger,
    complaint="The waiting imports cannot be read",
)


def keep_running() -> None:
    _rounds.keep_running()
