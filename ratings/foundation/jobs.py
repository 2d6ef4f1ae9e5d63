"""Slow work as a row, so that all threads, workers and instances know who does it, how far it is and what came of it.

Whoever claims a job gives a sign of life every second. One that has been silent too long has lost its worker.
"""

import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import Error, connection, models
from django.db.models import F, Q
from django.utils import timezone

SECONDS_PER_BEAT = 1.0
LONGEST_SILENCE = timedelta(seconds=20)


class Job(models.Model):
    class Kind(models.TextChoices):
        DOCUMENT = "document"
        IMPORT = "import"

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=10, choices=Kind)
    key = models.CharField(max_length=64)  # The same work has the same key.
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    order = models.JSONField(default=dict)  # What is to be done, if the key does not say it all.
    is_repeatable = models.BooleanField(default=True)  # If not, nobody takes it over.
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    claim = models.CharField(max_length=32, blank=True)  # Only its holder may write progress and an outcome.
    attempts = models.PositiveSmallIntegerField(default=0)
    beat_at = models.DateTimeField(default=timezone.now)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    kept_until = models.DateTimeField()
    outcome = models.BinaryField(default=b"")  # Last, since SQLite reads through a long value to reach the next.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "key"], name="one_job_for_the_same_work")]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"

    @property
    def is_under_way(self) -> bool:
        return self.state in (Job.State.WAITING, Job.State.RUNNING)

    @property
    def is_silent(self) -> bool:
        return self.state == Job.State.RUNNING and self.beat_at < timezone.now() - LONGEST_SILENCE

    def take(self, only_if: Q) -> bool:
        """Of all who try at once, one succeeds."""
        changes = {"state": Job.State.RUNNING, "claim": secrets.token_hex(16), "beat_at": timezone.now(), "done": 0}
        if not self._as_claimed().filter(only_if).update(attempts=F("attempts") + 1, **changes):
            return False
        vars(self).update(changes)
        return True

    def finish(self, outcome: bytes, **changes: Any) -> None:
        """Does nothing if the job has been taken over or cleared away meanwhile."""
        self._as_claimed().update(**{"state": Job.State.DONE, "outcome": outcome} | changes)

    def drop(self) -> None:
        self._as_claimed().delete()

    @contextmanager
    def beating(self) -> Iterator[None]:
        """Stores `done` and `total` as the work sets them. A thread does that, outside the work's transactions."""
        if connection.in_atomic_block:  # No other connection can see the job.
            yield
            return
        ended = threading.Event()
        heart = threading.Thread(target=self._beat, args=[ended], name="heartbeat", daemon=True)
        heart.start()
        try:
            yield
        finally:
            ended.set()
            heart.join()

    def _beat(self, ended: threading.Event) -> None:
        while not ended.wait(SECONDS_PER_BEAT):
            try:
                if connection.vendor == "sqlite":  # While another writes, this beat is left out.
                    connection.cursor().execute("PRAGMA busy_timeout = 200")
                # The state too, in case it was given up while the database was busy.
                alive = {"state": Job.State.RUNNING, "beat_at": timezone.now()}
                self._as_claimed().update(done=self.done, total=self.total, **alive)
            except Error:
                with suppress(Error):
                    connection.close()
        connection.close()

    def _as_claimed(self) -> models.QuerySet["Job"]:
        return Job.objects.filter(pk=self.pk, claim=self.claim)


def waiting() -> Q:
    return Q(state=Job.State.WAITING)


def silent() -> Q:
    return Q(state=Job.State.RUNNING, beat_at__lt=timezone.now() - LONGEST_SILENCE)


def delete_any(rows: models.QuerySet[Any]) -> None:
    """It looks first, since on SQLite even deleting nothing waits for the write lock."""
    if rows.exists():
        rows.delete()


def clear_old_jobs() -> None:
    delete_any(Job.objects.filter(kept_until__lt=timezone.now()))
