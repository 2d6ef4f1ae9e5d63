"""Gunicorn's hooks for a second port, on which one worker serves the race committees alone.

A worker answers in order of arrival. After a new version every open page reloads, and a finish would wait seconds
behind those readers.
"""

import os
from typing import Any

_BEHIND_THE_COMMITTEES = 10  # When the processor is short, the other workers get a tenth as much of it.
_MARK = "MEETBRIEF_IS_COMMITTEE_WORKER"  # In the environment, since gunicorn loads a copy of this module.


def serves_the_committees() -> bool:
    return _MARK in os.environ


def pre_fork(server: Any, worker: Any) -> None:
    """If that worker has died, the next takes its place."""
    worker.is_the_committees = not any(each.is_the_committees for each in server.WORKERS.values())


def post_fork(server: Any, worker: Any) -> None:
    public, committees = worker.sockets
    if worker.is_the_committees:
        worker.sockets, os.environ[_MARK] = [committees], "1"
    else:
        worker.sockets = [public]
        os.nice(_BEHIND_THE_COMMITTEES)
