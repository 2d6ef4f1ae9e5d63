"""Throttled logins, the second factor, rate limits, and the settings of production."""

import base64
import hashlib
import hmac
import io
import os
import subprocess
import sys
import time

import pytest
from django.conf import settings as site
from django.contrib.auth.tokens import default_token_generator
from django.core.cache import caches
from django.core.management import call_command
from django.test import Client
from django.utils.http import urlsafe_base64_encode

from tests.world import PASSWORD


def log_in(password=PASSWORD, username="federation", page="/accounts/login/", address="127.0.0.1", **more):
    client = Client(REMOTE_ADDR=address)
    response = client.post(page, {"username": username, "password": password, **more})
    return "in" if "_auth_user_id" in client.session else response.status_code


@pytest.mark.parametrize("page", ["/accounts/login/", "/admin/login/"])
def test_guessing_locks_that_login_at_that_address_only(world, page):
    assert [log_in("guess", page=page) for _attempt in range(8)] == [200] * 7 + [429]
    assert [log_in(), log_in(username="measurer"), log_in(address="192.0.2.1")] == [429, "in", "in"]


def code(key, steps_ahead=0):
    """RFC 6238, worked out apart from the library."""
    digest = hmac.digest(base64.b32decode(key), (int(time.time()) // 30 + steps_ahead).to_bytes(8), hashlib.sha1)
    return f"{(int.from_bytes(digest[digest[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


def test_those_who_can_issue_need_a_second_factor(world, browse, settings):
    settings.REQUIRE_SECOND_FACTOR, settings.OTP_TOTP_THROTTLE_FACTOR = True, 0
    federation, page = browse(world.federation), "/accounts/second-factor/"
    assert [
        each.get("/admin/").get("Location") for each in (federation, browse(world.admin), browse(world.measurer))
    ] == [page, page, None]
    key = federation.get(page).context["shown"]["key"]
    assert "wrong or used" in federation.post(page, {"code": "12345"}).text
    federation.post(page, {"code": (used := code(key))})
    assert (federation.get("/admin/").status_code, key in federation.get(page).text) == (200, False)
    assert [log_in(), log_in(page="/admin/login/"), log_in(code=used), log_in(code=code(key, 1))] == [
        200,
        200,
        200,
        "in",
    ]

    world.federation.refresh_from_db()
    user, visitor = world.federation, browse()
    link = (
        f"/accounts/welcome/{urlsafe_base64_encode(str(user.pk).encode())}/{default_token_generator.make_token(user)}/"
    )
    form = visitor.get(link)["Location"]
    visitor.post(form, dict.fromkeys(["new_password1", "new_password2"], "zeilen-op-het-wad"))
    assert "_auth_user_id" not in visitor.session
    call_command("remove_second_factor", "federation", stdout=io.StringIO())
    assert log_in("zeilen-op-het-wad") == "in"


@pytest.fixture
def tight_limits(settings):
    caches["rate_limits"].clear()
    settings.RATE_LIMITS = dict.fromkeys(["calculator", "pdf", "export", "public_form"], (1, 10**9))


@pytest.mark.parametrize(
    "request_line",
    [
        "get /rules/tvf/calculator/",
        "post /api/v1/rules/tvf/rating",
        "post /accounts/reset/",
        "post /boats/apply/",
        "get /data/register/",
        "get /data/?rule=tvf",
    ],
)
def test_a_rate_limit_holds_for_one_address(db, tight_limits, settings, request_line):
    settings.IS_BEHIND_PROXY = True
    method, page = request_line.split()
    forwarded = ["192.0.2.1", "198.51.100.9, 192.0.2.1", "192.0.2.2"]
    answers = [getattr(Client(), method)(page, headers={"x-forwarded-for": each}) for each in forwarded]
    assert [answer.status_code == 429 for answer in answers] == [False, True, False]
    assert int(answers[1]["Retry-After"]) > 0


@pytest.mark.real_pdf
def test_laying_out_pdfs_is_limited_but_issuing_and_downloading_are_not(world, browse, tight_limits):
    application, owner = world.ready(), browse(world.owner)
    assert [owner.get(f"/boats/{application.boat_id}/entry/pdf/").status_code for _twice in "12"] == [200, 429]
    browse(world.federation).post(f"/applications/{application.pk}/issue/")
    assert owner.get(f"{application.boat.certificates.get().get_absolute_url()}pdf/").status_code == 200


def test_pages_allow_no_script_or_style_but_our_own_files(db, client):
    policy = client.get("/")["Content-Security-Policy"]
    assert ("default-src 'self'" in policy, "unsafe" in policy) == (True, False)


@pytest.mark.parametrize(("address", "is_clean"), [("https://meetbrief.example.org", True), ("", False)])
def test_an_https_address_makes_the_deployment_check_pass(address, is_clean):
    environment = os.environ | {"MEETBRIEF_URL": address, "DJANGO_SETTINGS_MODULE": "config.settings"}
    check = [sys.executable, "manage.py", "check", "--deploy", "--fail-level=WARNING"]
    assert (subprocess.run(check, cwd=site.BASE_DIR, env=environment, capture_output=True).returncode == 0) == is_clean
