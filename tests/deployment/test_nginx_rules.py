"""What the manual's nginx.conf shares and repeats, before two stand-ins that note what reaches them."""

import ssl
import tempfile
from contextlib import ExitStack
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from types import SimpleNamespace

import pytest

from tests.deployment.on_loopback import nginx_command
from tests.servers import Visitor, free_port, running, wait_for_port

pytestmark = pytest.mark.deployment
CLOCK, OFTEN = "/regattas/1/clock/7/", 20


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.reached.append(self.path)
        body = f"{self.headers['Cookie']} {self.headers['Accept-Language']}".encode()
        self.send_response(200)
        self.send_header("Cache-Control", "max-age=60, public" if self.path.startswith("/static/") else "no-cache")
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self):
        """The first to get it dies without an answer."""
        self.rfile.read(int(self.headers["Content-Length"]))
        if self.server.reached:
            self.do_GET()
        else:
            self.server.reached.append(self.path)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def proxy():
    with ExitStack() as stack:
        folder, reached = Path(stack.enter_context(tempfile.TemporaryDirectory())), []
        folder.chmod(0o711)
        servers = [stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), StandIn)) for _instance in range(2)]
        for server in servers:
            server.reached = reached
            Thread(target=server.serve_forever, args=[0.01]).start()
            stack.callback(server.shutdown)
        both = [each.server_port for each in servers]
        ports = SimpleNamespace(http=free_port(), https=free_port(), instances=both, committees=both)
        wait_for_port(stack.enter_context(running(nginx_command(folder, ports))), ports.https)
        tls = ssl.create_default_context(cafile=folder / "certificate.pem")
        yield SimpleNamespace(get=Visitor(f"https://localhost:{ports.https}", tls).get, reached=reached)


@pytest.mark.parametrize("path", [CLOCK, "/regattas/1/clock/", "/regattas/1/newer-than/3/", "/static/css/site.css"])
def test_what_every_phone_asks_is_shared(proxy, path):
    assert {proxy.get(path).status for _request in range(OFTEN)} == {200}
    assert len(proxy.reached) < OFTEN


@pytest.mark.parametrize(
    ("path", "cookie"),
    [
        (CLOCK, "csrftoken=a; sessionid=b"),
        (CLOCK, "messages=b"),
        ("/regattas/1/", ""),
        ("/regattas/1/results/boats/7/", ""),
        ("/regattas/1/clock/setting/", ""),
    ],
)
def test_results_and_what_is_personal_are_not(proxy, path, cookie):
    for _request in range(3):
        proxy.get(path, Cookie=cookie)
    assert proxy.reached == [path] * 3


def test_nobody_gets_the_clock_in_the_language_of_another(proxy):
    for cookie, language in [("a=1", "nl"), ("a=1", "en"), ("django_language=pl", "en")]:
        assert proxy.get(CLOCK, Cookie=cookie, Accept_Language=language).content.decode() == f"{cookie} {language}"


@pytest.mark.parametrize(
    ("path", "status", "times"), [("/regattas/line/1/2/taps/", 200, 2), ("/regattas/1/close/2/", 502, 1)]
)
def test_taps_go_to_the_other_instance_when_one_dies_but_a_form_does_not(proxy, path, status, times):
    assert proxy.get(path, b"[]").status == status
    assert proxy.reached == [path] * times


def test_browsers_keep_fonts_and_libraries_for_a_day_and_our_own_scripts_for_a_minute(proxy):
    assert proxy.get("/static/vendor/a.woff2").headers["Cache-Control"] == "max-age=86400"
    assert proxy.get("/static/js/a.js").headers["Cache-Control"] == "max-age=60, public"
