"""Real servers on loopback, and a browser without a screen, for the deployment tests and the benchmarks."""

import http.cookiejar
import os
import re
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

CHECKOUT = Path(__file__).resolve().parent.parent
MANAGE = [sys.executable, str(CHECKOUT / "manage.py")]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def site_environment(**settings):
    """Nothing of the caller's own site is passed on."""
    ours = ("MEETBRIEF_", "DATABASE_URL", "EMAIL_URL")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    settings = {"DJANGO_SETTINGS_MODULE": "config.settings"} | settings
    return inherited | {name: str(value) for name, value in settings.items()}


@contextmanager
def running(command, **options):
    process = subprocess.Popen(list(map(str, command)), **options)
    try:
        yield process
    finally:
        process.terminate()
        process.wait()


def wait_for_port(process, port, seconds=600):
    deadline = time.monotonic() + seconds
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise RuntimeError(f"{process.args} does not listen on port {port}.")


class _Stay(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *arguments):
        return None


class Visitor:
    """Keeps cookies, follows no redirect, and returns an error page like any other."""

    def __init__(self, address, tls=None):
        self.address, self.cookies = address, http.cookiejar.CookieJar()
        self.opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}),
            urllib.request.HTTPCookieProcessor(self.cookies),
            urllib.request.HTTPSHandler(context=tls),
            _Stay,
        )

    def get(self, path, data=None, **headers):
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        request = urllib.request.Request(self.address + path, data, {"Origin": self.address} | headers)
        try:
            response = self.opener.open(request, timeout=120)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            response.content = response.read()
        return response

    def token(self, path):
        return re.search(rb'name="csrfmiddlewaretoken" value="(\w+)"', self.get(path).content)[1].decode()

    def post(self, path, fields, token=None, **headers):
        return self.get(
            path, urlencode(fields | {"csrfmiddlewaretoken": token or self.token(path)}).encode(), **headers
        )

    def log_in(self, username, password):
        assert self.post("/accounts/login/", {"username": username, "password": password}).status == 302
        return self
