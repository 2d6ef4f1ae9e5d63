import io
import os
import re
import socket
import subprocess
import sys
import time
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from django.utils import timezone

from regattas.models import Regatta, TvpList
from regattas.results.latest_versions import latest_publications
from registry.certificates.models import Certificate, Measurement
from registry.certificates.validity import validity_on
from registry.stamboek.models import Boat
from tests.servers import free_port


@pytest.mark.slow
def test_the_example_fleet(db, client):
    output = io.StringIO()
    call_command("load_demo", stdout=output)

    assert Boat.objects.count() == 45
    states = {validity_on(item, timezone.localdate()).state for item in Certificate.objects.with_validity()}
    assert states == {"valid", "expired", "withdrawn", "superseded", "changed", "limited"}
    assert set(Measurement.objects.values_list("status", flat=True)) == {"draft", "submitted", "returned", "approved"}
    assert {item.regatta.name: item.is_final for item in latest_publications()} == {
        "Voorbeeldweekend": True,
        "Verzonnen Driedaagse": True,
        "Fictieve Vrachtvaardersdag": False,
        "Verzonnen Woensdagavonden": False,
    }
    assert TvpList.objects.get().factors

    logins = dict(re.findall(r"(\w+) +((?:\w{4}-){3}\w{4})$", output.getvalue(), re.MULTILINE))
    assert set(logins) == {"registrar", "federation", "measurer", "sailmaker", "owner", "committee", "tjalken", "admin"}
    assert len(set(logins.values())) == 8
    for username, password in logins.items():
        assert client.login(username=username, password=password)
        assert client.get("/start/").context["work_lists"]
    for row in [*Boat.objects.all(), *Measurement.objects.all(), *Certificate.objects.all(), *Regatta.objects.all()]:
        assert client.get(row.get_absolute_url()).status_code == 200

    with pytest.raises(CommandError, match="in use"):
        call_command("load_demo")


def test_a_port_in_use_is_named():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(CommandError, match="Choose another with --port or PORT"),
    ):
        call_command("serve", port=taken.getsockname()[1])


def test_the_committees_port_is_checked_too():
    port = free_port()
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(CommandError, match="with --committee-port"):
        call_command("serve", port=port, committee_port=taken.getsockname()[1])
    with pytest.raises(CommandError, match="another port than the rest"):
        call_command("serve", port=port, committee_port=port)


@pytest.mark.slow
@pytest.mark.long
def test_serve_starts_an_empty_site_in_the_data_folder(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    environment = os.environ | {
        "MEETBRIEF_DATA": str(tmp_path / "new"),
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "DATABASE_URL": "",
    }
    command = [sys.executable, settings.BASE_DIR / "manage.py", "serve", "--port", str(port)]

    def fetch(path):
        for _attempt in range(3000):  # It migrates first, which takes long beside the other tests.
            try:
                with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}{path}", timeout=30) as response:
                    return response.read().decode()
            except URLError as error:
                if not isinstance(error.reason, ConnectionRefusedError) or server.poll() is not None:
                    raise
                time.sleep(0.2)
        raise TimeoutError

    with subprocess.Popen(command, env=environment, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert "Create the first administrator" in fetch("/")
            assert "--navy" in fetch("/static/css/identity.css")
        finally:
            server.terminate()
        assert f"http://127.0.0.1:{port}/setup/" in server.stdout.read()
    assert (tmp_path / "new" / "meetbrief.sqlite3").exists()
    assert (tmp_path / "new" / "secret_key").stat().st_mode & 0o077 == 0
