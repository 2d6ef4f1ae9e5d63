"""A killed process, and many writers at once."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.conf import settings
from django.db import connection

from regattas import actions
from regattas.models import Finish, Publication, Sighting
from registry.certificates.models import Certificate, CertificateCounter, CertificatePdf
from registry.stamboek.models import Boat, Owner
from tests.built_once import built_once
from tests.migrated import postgres_address
from tests.world import World, at

# Each script does its work, and calls `last()` when all is written but nothing committed.
PRELUDE = """
import os, signal
from registry.accounts.models import User
def last(*args):
    if {kills}:
        os.kill(os.getpid(), signal.SIGKILL)
"""
ISSUE = """
from registry.certificates.actions import issuing
from registry.certificates.models import Application
issuing.log = last
issuing.issue_certificate(Application.objects.get(), by=User.objects.get(username="federation"))
"""
IMPORT = """
from registry.certificates.importing.boats import BoatImporter
from ratings.foundation.importing import Report
importer = BoatImporter(User.objects.get(username="registrar"))
for done in importer.run(Report(importer.read(b"name,type,owner\\nA,multihull,X\\nB,multihull,Y")), save=True):
    done == 2 and last()
"""
PUBLISH = """
from regattas.actions import publishing
from regattas.models import Regatta
freeze = publishing._freeze
publishing._freeze = lambda *args: (freeze(*args), last())
publishing.publish_results(Regatta.objects.get(), by=User.objects.get(username="committee"))
"""


@pytest.fixture
def world(transactional_db):
    return built_once(World)


def in_another_process(script):
    name = connection.settings_dict["NAME"]
    url = f"sqlite:///{name}" if connection.vendor == "sqlite" else postgres_address(name)
    environment = os.environ | {"DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "config.settings"}
    command = [sys.executable, "manage.py", "shell", "-v0", "-c", f"exec({script!r}, {{}})"]
    return subprocess.run(command, cwd=settings.BASE_DIR, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("script", "added"),
    [
        (ISSUE, {Certificate: 1, CertificatePdf: 1, CertificateCounter: 1}),
        (IMPORT, {Boat: 2, Owner: 2}),
        (PUBLISH, {Publication: 1}),
    ],
    ids=["issue", "import", "publish"],
)
@pytest.mark.slow
def test_a_killed_process_leaves_nothing_and_the_next_does_it_all(world, script, added):
    world.ready()
    fleet = world.fleet(rule="scratch")
    world.race(fleet, {world.guest(fleet, 1): "11:00"})
    before = {model: model.objects.count() for model in added}
    for kills, status in ((True, -signal.SIGKILL), (False, 0)):
        done = in_another_process(PRELUDE.format(kills=kills) + script)
        assert done.returncode == status, done.stderr
        assert {model: model.objects.count() - before[model] for model in added} == (
            dict.fromkeys(added, 0) if kills else added
        )


def test_eight_phones_send_the_same_taps_at_once(world):
    fleet = world.fleet(rule="scratch")
    taps = [actions.Tap(str(number), 1, at("11:00"), world.guest(fleet, number).pk) for number in range(1, 11)]
    world.race(fleet, {})

    def send(phone):
        try:
            for tap in taps[phone:] + taps[:phone]:
                actions.receive_taps(fleet.regatta, 1, [tap], by=world.committee)
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(send, range(8)))
    assert (Sighting.objects.count(), Finish.objects.count()) == (10, 10)
