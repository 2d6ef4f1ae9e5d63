"""A thread in each worker that looks every few seconds for work that waits in the database."""

import logging
import threading
import time
from collections.abc import Callable

from django.db import close_old_connections

SECONDS_BETWEEN_ROUNDS = 2
SECONDS_AFTER_AN_ERROR = 15


class Rounds:
    def __init__(
        self,
        name: str,
        make_a_round: Callable[[], None],
        *,
        runs: threading.Event,
        logger: logging.Logger,
        complaint: str,
        wake: threading.Event | None = None,
    ) -> None:
        """`runs` is set once the thread is there. Setting `wake` brings the next round forward."""
        self._name, self._make_a_round, self._runs = name, make_a_round, runs
        self._logger, self._complaint, self._wake = logger, complaint, wake or threading.Event()
        self._starting = threading.Lock()
        self._thread: threading.Thread | None = None

    def keep_running(self) -> None:
        with self._starting:
            if not (self._thread and self._thread.is_alive()):
                self._runs.set()
                self._thread = threading.Thread(target=self._run, name=self._name, daemon=True)
                self._thread.start()

    def _run(self) -> None:
        while True:
            self._wake.wait(SECONDS_BETWEEN_ROUNDS)
            self._wake.clear()
            try:
                close_old_connections()  # As before a request, which is what replaces a broken connection.
                self._make_a_round()
            except Exception as error:  # Most likely the database is away, and will be back.
                self._logger.error("%s: %r", self._complaint, error)
                time.sleep(SECONDS_AFTER_AN_ERROR)
