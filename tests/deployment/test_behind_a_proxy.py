"""nginx hands most requests to the two instances in turn, so every test here goes through both."""

import html
import os
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.servers import Visitor

pytestmark = pytest.mark.deployment
EACH_THREAD = range(32)  # Two instances of two workers with four threads, twice over.


def test_two_instances_that_start_together_load_the_demo_once(site):
    assert site.printed.count("Lost a password?") == 1
    assert {"owner", "committee", "federation"} <= site.passwords.keys()


def test_the_site_is_whole_and_secure_over_tls(site):
    visitor = site.visitor()
    home = visitor.get("/", Accept_Language="nl")
    assert b"Meetbrieven" in home.content
    assert "max-age=31536000" in home.headers["Strict-Transport-Security"]
    for path in [*re.findall(r'"(/static/[^"]+)"', home.content.decode()), "/static/admin/css/base.css"]:
        assert visitor.get(path).status == 200
    assert Visitor(f"http://127.0.0.1:{site.ports.http}").get("/boats/").headers["Location"].startswith("https://")
    assert all(cookie.secure for cookie in site.visitor("owner").cookies)
    assert site.visitor("federation").get("/start/").headers["Location"].endswith("/second-factor/")
    assert "no issues" in site.manage("check", "--deploy", "--fail-level", "WARNING")


def test_pdfs_are_made_in_the_worker_and_beside_it(site):
    assert site.visitor().get("/regattas/1/results/1.pdf").content.startswith(b"%PDF")
    long = "from ratings.foundation import pdf; pdf.LONG_DOCUMENT = 0\n"
    long += "print(pdf.render_pdf('regattas/papers/finish-sheet.html', {})[:4])"
    assert "%PDF" in site.manage("shell", "-v0", "-c", long)


def test_a_login_and_a_logout_hold_on_both_instances(site):
    owner = site.visitor("owner")
    assert {owner.get("/start/").status for _request in EACH_THREAD} == {200}
    session = next(cookie.value for cookie in owner.cookies if cookie.name == "sessionid")
    owner.post("/accounts/logout/", {}, owner.token("/start/"))
    assert {site.visitor().get("/start/", Cookie=f"sessionid={session}").status for _request in EACH_THREAD} == {302}


def test_wrong_passwords_are_counted_together_whatever_address_the_visitor_claims(site):
    visitor, wrong = site.visitor(), {"username": "sailmaker", "password": "wrong"}
    token = visitor.token("/accounts/login/")
    answers = [visitor.post("/accounts/login/", wrong, token, X_Forwarded_For=f"192.0.2.{n}") for n in range(8)]
    assert [answer.status for answer in answers] == [200] * 7 + [429]


def test_a_double_click_that_reaches_both_does_one_thing(site):
    committee = site.visitor("committee")
    form = committee.get("/regattas/new/").content.decode()
    days = {"starts_on": "2030-06-15", "ends_on": "2030-06-15"}
    club = re.search(r'name="club".*?value="(\d+)"', form, re.DOTALL)[1]
    fields, token = (
        {"club": club, "name": "Twice", "fleet_name": "Open", "rule": "tvf", **days},
        committee.token("/start/"),
    )
    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(lambda _click: committee.post("/regattas/new/", fields, token), range(2)))
    assert [answer.status for answer in answers] == [302, 302]
    assert committee.get("/regattas/").content.count(b"Twice") == 1


def test_a_new_version_shows_on_both_at_once(site):
    reader, committee = site.visitor(), site.visitor("committee")
    (etag,) = {reader.get("/regattas/1/").headers["ETag"] for _request in EACH_THREAD}
    assert {reader.get("/regattas/1/", If_None_Match=etag).status for _request in EACH_THREAD} == {304}
    is_final = b'"state good"' in reader.get("/regattas/1/").content.partition(b"PDF")[0]
    published = committee.post("/regattas/1/publish/", {} if is_final else {"is_final": "on"})
    assert published.status == 302, html.unescape(published.content.decode())
    assert {reader.get("/regattas/1/", If_None_Match=etag).status for _request in EACH_THREAD} == {200}


def test_a_mail_server_that_is_down_undoes_nothing(site):
    registrar = site.visitor("registrar")
    uninvited = re.search(r'href="(/owners/\d+/)"', registrar.get("/start/owners-without-login/").content.decode())[1]
    assert registrar.post(f"{uninvited}login/", {}, registrar.token("/start/")).status == 302
    assert f'href="{uninvited}"' not in registrar.get("/start/owners-without-login/").content.decode()


def test_it_recovers_by_itself_when_postgresql_restarts(site):
    owner = site.visitor("owner")
    with ThreadPoolExecutor(16) as pool:
        assert set(pool.map(lambda _request: owner.get("/start/").status, EACH_THREAD)) == {200}
        site.postgres.stop()
        try:
            assert owner.get("/healthz").status == 503
            page = owner.get("/start/", Accept_Language="nl")
            assert (page.status, b"De database is bezet" in page.content) == (503, True)
        finally:
            site.postgres.start()
        assert set(pool.map(lambda _request: owner.get("/start/").status, EACH_THREAD)) == {200}


def test_a_committee_is_answered_while_every_other_worker_stands_still(site):
    committee, others, own = site.visitor("committee"), [], os.getpriority(os.PRIO_PROCESS, 0)
    for instance in site.instances.values():
        first, *rest = map(int, Path(f"/proc/{instance.pid}/task/{instance.pid}/children").read_text().split())
        others += rest
        assert os.getpriority(os.PRIO_PROCESS, first) == own
    assert [os.getpriority(os.PRIO_PROCESS, pid) for pid in others] == [min(own + 10, 19)] * 4
    try:
        for pid in others:
            os.kill(pid, signal.SIGSTOP)
        for page in ("desk/1/", "close/1/", "publish/"):
            assert committee.get(f"/regattas/1/{page}").status == 200
        assert committee.get("/regattas/line/1/1/taps/").status == 405
    finally:
        for pid in others:
            os.kill(pid, signal.SIGCONT)


def test_instances_are_restarted_one_at_a_time_without_a_gap(site):
    owner = site.visitor("owner")
    for index in (0, 1):
        site.stop(index)
        assert {owner.get("/start/").status for _request in range(4)} == {200}
        site.start(index)


def test_the_manual_comes_with_the_site(site):
    assert b'<h1 id="move-in">' in site.visitor().get("/manual/guides/move-in.md").content
    assert site.visitor().get("/manual/guides/pictures/move-in-preview.png").content.startswith(b"\x89PNG")
