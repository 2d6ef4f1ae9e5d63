"""No mail is lost, and nobody is told that one went out when it did not."""

import io
import subprocess
import time
from datetime import date, timedelta
from unittest.mock import Mock, patch

import pytest
from django.core import mail
from django.core.management import CommandError, call_command
from django.db import transaction
from django.utils import timezone

from config.exchange.personal import erase_owner
from registry.accounts import outbox
from registry.accounts.mail import send_after_commit
from registry.accounts.models import OutgoingMail
from registry.certificates.validity import validity_on
from tests.mail_server import mail_server
from tests.migrated import data_folder
from tests.servers import MANAGE, Visitor, free_port, running, site_environment, wait_for_port
from tests.world import ISSUED, today

LIST = "/admin/accounts/outgoingmail/"


@pytest.fixture
def port(settings):
    """The site's mail server is on this port, and down until a test starts it."""
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    return settings.EMAIL_PORT


@pytest.fixture
def no_server(settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"


@pytest.fixture
def later(monkeypatch):
    now, passed = timezone.now, []
    monkeypatch.setattr(timezone, "now", lambda: now() + sum(passed, timedelta()))
    return lambda **span: passed.append(timedelta(**span))


def write(*addresses):
    for address in addresses:
        send_after_commit(address, "password", username="someone", path="/secret-link/")


def command(name):
    call_command(name, stdout=(said := io.StringIO()), stderr=said)
    return said.getvalue()


def addressed(received):
    return [message["To"] for message in received]


def test_mail_waits_for_a_server_that_is_down_and_undoes_nothing(world, port, mail_goes_out):
    assert validity_on(world.certificate(), ISSUED).is_valid
    with pytest.raises(CommandError, match="2 could not be sent"):
        command("send_mail")
    with mail_server(port) as received:
        assert [command("send_mail"), command("send_mail")] == ["Mails sent: 2.\n", "Mails sent: 0.\n"]
    subjects = [message["Subject"].split(" / ")[1] for message in received]
    assert subjects == ["Please sign for the meetbrief of Voorbeeld", "A new meetbrief for Voorbeeld"]


def test_what_is_rolled_back_is_not_mailed(db, courier):
    with transaction.atomic():
        write("a@example.org")
        transaction.set_rollback(True)
    courier()
    assert mail.outbox == []


def test_the_wait_doubles_from_a_minute_to_an_hour_and_never_ends(db, port, courier, later):
    write("a@example.org")
    courier()
    for attempts, minutes in enumerate([1, 2, 4, 8, 16, 32, 60, 60], 1):
        later(minutes=minutes, seconds=-30)
        courier()
        assert OutgoingMail.objects.get().attempts == attempts
        later(seconds=30)
        courier()
    later(days=30)
    with mail_server(port) as received:
        courier()
    assert (addressed(received), OutgoingMail.objects.count()) == (["a@example.org"], 0)


def test_a_server_that_is_down_is_tried_once_a_round(db, courier, monkeypatch):
    monkeypatch.setattr(mail.EmailMessage, "send", send := Mock(side_effect=TimeoutError))
    write("a@example.org", "b@example.org")
    courier()
    assert (send.call_count, [row.problem for row in OutgoingMail.objects.all()]) == (1, ["server_failed"] * 2)


@pytest.mark.parametrize(
    ("words", "reply", "problems"),
    [
        ("<a@", "550 no such user", ["refused"]),
        ("<a@", "450 try later", ["server_failed"]),
        ("<meetbrief@", "553 not your sender", ["server_failed"] * 2),
    ],
)
def test_only_a_final_refusal_of_the_mail_itself_ends_the_tries(db, port, courier, words, reply, problems):
    write("a@example.org", "b@example.org")
    with mail_server(port, {words: reply}) as received:
        courier()
    assert list(OutgoingMail.objects.values_list("problem", "answer")) == [(problem, reply) for problem in problems]
    assert addressed(received) == ["b@example.org"] * (2 - len(problems))


def test_two_senders_send_one_mail_and_one_that_was_killed_holds_it_for_five_minutes(db, courier, later):
    write("a@example.org")
    with patch.object(mail.EmailMessage, "send", side_effect=SystemExit), pytest.raises(SystemExit):
        courier()
    courier()
    assert mail.outbox == []
    later(minutes=5)
    one, other = list(outbox.due()), list(outbox.due())
    assert (outbox.send(one), outbox.send(other), len(mail.outbox)) == (1, 0, 1)


def test_the_office_sees_what_failed_but_not_its_text_and_sends_it_again(world, browse, port, courier):
    registrar = browse(world.registrar)
    assert "Mail that has not gone out" not in registrar.get("/start/").text
    write("a@example.org", "b@example.org")
    with mail_server(port, {"@example.org>": "550 no such user"}):
        courier()
    link = registrar.get("/start/").context["work_lists"][0].items[0]
    first, second = OutgoingMail.objects.all()
    assert link.label == "2 mails"
    for page in (registrar.get(link.url).text, registrar.get(f"{LIST}{first.pk}/change/").text):
        assert ("a@example.org" in page, "550 no such user" in page, "secret-link" in page) == (True, True, False)

    assert browse(world.measurer).post(LIST, {"action": "discard", "_selected_action": first.pk}).status_code == 403
    registrar.post(link.url, {"action": "send_again", "_selected_action": first.pk})
    registrar.post(link.url, {"action": "discard", "_selected_action": second.pk})
    with mail_server(port) as received:
        courier()
    assert (addressed(received), OutgoingMail.objects.count()) == (["a@example.org"], 0)


@pytest.mark.parametrize(("is_public", "times_printed"), [(True, 0), (False, 1)])
def test_without_a_server_the_pages_say_so_and_the_mail_is_kept(
    world, browse, no_server, courier, settings, capsys, is_public, times_printed
):
    settings.IS_BEHIND_PROXY, owner = is_public, world.entered().ownership.owner
    registrar = browse(world.registrar)
    page = registrar.post(f"{owner.get_absolute_url()}login/", follow=True).text
    assert ("about to be sent" in page, "cannot send mail yet" in page) == (False, True)
    assert "cannot send mail yet" in browse().post("/accounts/reset/", {"email": "x@example.org"}, follow=True).text
    courier(), courier()
    assert capsys.readouterr().out.count("To: private@example.org") == times_printed
    assert "to this owner has not gone out" in registrar.get(owner.get_absolute_url()).text

    settings.EMAIL_BACKEND = "django.core.mail.backends.locmem.EmailBackend"
    courier()
    assert [message.to for message in mail.outbox] == [["private@example.org"]]


def test_each_owner_is_reminded_once_and_only_by_a_real_mail(world, no_server, settings):
    def ending_in(days):
        last = today() + timedelta(days=days)
        day = date(last.year - 5, last.month, min(last.day, 28))
        return world.certificate(measured_on=day, on=day)

    due, _later, _past, sold = map(ending_in, (60, 120, -10, 30))
    world.sell(sold.boat)
    OutgoingMail.objects.all().delete()
    with pytest.raises(CommandError, match=r"1 could not be sent, .* EMAIL_URL"):
        command("remind_owners")
    settings.EMAIL_BACKEND = "django.core.mail.backends.locmem.EmailBackend"
    command("remind_owners"), command("remind_owners")
    (reminder,) = mail.outbox
    assert due.number in reminder.body


def test_erasing_an_owner_erases_the_mail_that_waits_for_them(world):
    write("Private@example.org", "owner@example.org", "other@example.org")
    erase_owner(world.entered().ownership.owner, by=world.registrar)
    assert [row.to for row in OutgoingMail.objects.all()] == ["other@example.org"]


@pytest.mark.slow
def test_the_running_site_sends_by_itself(tmp_path):
    site_port, mail_port = free_port(), free_port()
    settings = site_environment(MEETBRIEF_DATA=data_folder(tmp_path), EMAIL_URL=f"smtp://127.0.0.1:{mail_port}")
    with mail_server(mail_port) as received, running([*MANAGE, "serve", "--port", site_port], env=settings) as site:
        wait_for_port(site, site_port)
        account = ["createsuperuser", "--no-input", "--username=first", "--email=first@example.org"]
        subprocess.run([*MANAGE, *account], env=settings, check=True)
        Visitor(f"http://127.0.0.1:{site_port}").post("/accounts/reset/", {"email": "first@example.org"})
        deadline = time.monotonic() + 120
        while not received and time.monotonic() < deadline:
            time.sleep(0.1)
    assert addressed(received) == ["first@example.org"]
