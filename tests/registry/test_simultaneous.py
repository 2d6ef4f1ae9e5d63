"""Several users at once, each on a connection of their own."""

import io
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core import mail
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import connection

from registry.certificates.actions import issue_certificate
from registry.stamboek.actions import give_sail_number
from tests.world import ISSUED

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(action, subjects):
    barrier = Barrier(len(subjects))

    def run(subject):
        barrier.wait(timeout=20)
        try:
            return str(action(subject))
        except ValidationError:
            return "refused"
        finally:
            connection.close()

    with ThreadPoolExecutor(len(subjects)) as pool:
        return sorted(pool.map(run, subjects))


def test_certificates_get_consecutive_numbers_and_a_double_click_gives_one(world):
    applications = [world.ready() for _boat in range(3)]
    results = at_once(lambda item: issue_certificate(item, by=world.federation, on=ISSUED), applications * 2)
    assert results == ["2024-0001", "2024-0002", "2024-0003", "refused", "refused", "refused"]


def test_one_sail_number_goes_to_one_boat(world):
    boats = [world.entered() for _boat in range(4)]
    results = at_once(lambda boat: give_sail_number(boat, insignia="RC", number=7, by=world.federation), boats)
    assert results == ["RC 7", "refused", "refused", "refused"]


def test_boats_that_ask_for_the_next_number_at_once_each_get_their_own(world):
    boats = [world.entered() for _boat in range(5)]
    assert at_once(lambda boat: give_sail_number(boat, insignia="RC", by=world.federation), boats) == [
        f"RC {number}" for number in range(1, 6)
    ]


def test_two_runs_of_the_reminder_at_once_send_one_mail(world):
    world.certificate()
    mail.outbox.clear()
    at_once(lambda days: call_command("remind_owners", days=days, stdout=io.StringIO()), [3660, 3660])
    assert len(mail.outbox) == 1
