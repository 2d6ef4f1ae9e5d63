"""The thread in each worker that sends what waits in the outbox, so that no page waits for a mail server."""

import logging

from ratings.foundation import this_site
from ratings.foundation.rounds import Rounds
from registry.accounts import outbox
from registry.accounts.actions import answer_password_requests

logger = logging.getLogger(__name__)


def make_a_round() -> None:
    this_site.refresh()
    answer_password_requests()
    outbox.send(outbox.due())


_rounds = Rounds(
    "courier", make_a_round, runs=outbox.courier_runs, logger=logger, complaint="The outbox cannot be read"
)


def keep_running() -> None:
    _rounds.keep_running()
