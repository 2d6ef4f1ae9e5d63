"""The main pages of the example fleet: in Dutch on a phone, and in English on a desk."""

from itertools import chain

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse

from registry.accounts.models import User
from registry.certificates.models import Measurement
from tests.site.tour import tour

pytestmark = pytest.mark.any_database

MAIN_PAGES = {
    None: "home stamboek:boats stamboek:boat stamboek:apply accounts:login certificates:certificates "
    "certificates:certificate ratings:rules ratings:rule ratings:calculator regattas:regattas regattas:regatta "
    "regattas:fleet_results regattas:race_results regattas:screen "
    "regattas:boat_results regattas:apply regattas:case_board regattas:cup exchange:downloads manual manual_page",
    "owner": "start certificates:declare certificates:measurement regattas:own_entries",
    "measurer": "certificates:measure certificates:inspect certificates:wardrobe",
    "federation": "certificates:approve certificates:issue regattas:fairness "
    "certificates:record certificates:validation",
    "registrar": "start work_list stamboek:boat_new exchange:import_boats certificates:mistakes",
    "committee": "regattas:manage regattas:boats regattas:races regattas:more "
    "regattas:event_page regattas:board regattas:schedule regattas:entry_list "
    "regattas:club regattas:enter_certified regattas:file_upload "
    "regattas:entry_new regattas:scoring_boats regattas:race regattas:desk regattas:finish_line "
    "regattas:close_race regattas:publish regattas:mistakes regattas:move_boat",
    "admin": "accounts:invite admin:index admin:certificates_certificate_changelist admin:stamboek_boat_change "
    "admin:accounts_user_change admin:ratings_ruleedition_change",
}


def addresses(client, routes):
    found, namespaces = {}, {"", *(route.rpartition(":")[0] for route in routes)}
    for address, route, response, _source in chain(tour(client, 1, namespaces), tour(client, 5)):
        if route in routes and response.status_code == 200:
            found.setdefault(route, address)
        if len(found) == len(routes):
            return list(found.values())
    raise AssertionError(f"No link leads to {set(routes) - found.keys()}")


def second_typing(client):
    """A button leads there, which the tour does not press, and only from a measurement that can be submitted."""
    for measurement in Measurement.objects.filter(status__in=["draft", "returned"]):
        address = reverse("certificates:retype", args=[measurement.pk])
        if f'action="{address}"' in client.get(measurement.get_absolute_url()).text:
            return address
    raise AssertionError("No button leads to certificates:retype")


# Only what can be serious is looked for, and only violations are carried back.
_RUN_AXE = """async () => {
  const slight = axe._audit.rules.filter((rule) => ["minor", "moderate"].includes(rule.impact));
  const rules = Object.fromEntries(slight.map((rule) => [rule.id, { enabled: false }]));
  const { violations } = await axe.run({ resultTypes: ["violations"], preload: false, rules });
  return violations.map(({ id, impact, nodes }) => [id, impact, nodes[0].html]);
}"""


def faults_of(page):
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        yield "wider than the screen"
    page.evaluate(Axe().axe_script)
    for rule, impact, html in page.evaluate(_RUN_AXE):
        if impact in ("serious", "critical"):
            yield f"{rule}: {html}"


@pytest.mark.usefixtures("unwatched_templates")
@pytest.mark.parametrize("name", MAIN_PAGES)
def test_no_overflow_no_console_error_and_no_serious_accessibility_finding(
    chromium, live_server, example_fleet, browse, late_scripts, name
):
    late_scripts.seconds = 0
    faults = []
    client = browse(name and User.objects.get(username=name))
    paths = addresses(client, MAIN_PAGES[name].split())
    if name == "measurer":
        paths.append(second_typing(client))
    for locale, width in (("nl-NL", 390), ("en-GB", 1280)):
        page = chromium.new_page(locale=locale, viewport={"width": width, "height": 800})
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        if name:
            session = client.cookies["sessionid"].value
            page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        for path in paths:
            page.goto(live_server.url + path)
            assert page.url == live_server.url + path
            faults.extend((path, width, fault) for fault in faults_of(page))
        page.close()
    assert faults == []


def test_the_check_finds_what_it_is_for(chromium):
    page = chromium.new_page(viewport={"width": 390, "height": 800})
    page.set_content('<html lang="en"><title>Faulty</title><input size="200">')
    assert [fault.split(":")[0] for fault in faults_of(page)] == ["wider than the screen", "label"]
