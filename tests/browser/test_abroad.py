"""A cabin yacht is registered, measured and certified on a Polish site and on a Hungarian one.

Links and fields are found by address and name, since their words are what is being tested.
"""

import re
from contextlib import contextmanager

import pytest
from django.template.loader import render_to_string
from django.utils import translation
from playwright.sync_api import expect

from ratings.foundation.languages import PlainEnglish
from ratings.foundation.quick_tags import fixed_text
from ratings.rules import RULES
from registry.accounts import mail
from registry.accounts.models import Appointment, Organisation, Role, User
from registry.certificates.models import Certificate, CertificatePdf, Measurement
from registry.stamboek.models import Boat
from registry.stamboek.models.kinds import ship_type_choices
from tests.sites import set_site
from tests.world import PASSWORD as WORLD_PASSWORD

PASSWORD = "a-test-password"
DUTCH = re.compile(r"\b(stamboek\w*|plaquette\w*|meetbrie\w+|platbodem\w*|schip|het|een|zeil\w*|eigenaar)\b", re.I)
SITES = {
    "pl": ("Rejestr Przykładowy", "Europe/Warsaw", "pzz2009", "POL", "Żółta Łódź", "touring"),
    "hu": ("Példa Nyilvántartás", "Europe/Budapest", "yardstick", "HUN", "Őszi Fűz", "keelboat"),
}


class Reader:
    """Notes the messages that fall back to English, and Dutch words, except on the office's later pages."""

    def __init__(self, language, monkeypatch):
        self.english, self.dutch, self.is_reading = set(), set(), False
        in_english = PlainEnglish.gettext

        def noted(fallback, message):
            if self.is_reading and translation.get_language() == language and re.search(r"[a-z]{2}", message):
                self.english.add(message)
            return in_english(fallback, message)

        monkeypatch.setattr(PlainEnglish, "gettext", noted)
        # The office's pages write mails and certificates, which the public reads.
        monkeypatch.setattr(mail, "written_in", self.reading()(mail.written_in))
        as_html = self.reading()(lambda template, context: render_to_string(template, context).encode())
        monkeypatch.setattr("registry.certificates.actions.issuing.render_pdf", as_html)

    @contextmanager
    def reading(self):
        before, self.is_reading = self.is_reading, True
        fixed_text.cache_clear()  # Or a message that was looked up earlier would not be noted.
        try:
            yield
        finally:
            self.is_reading = before

    def read(self, html):
        if self.is_reading:
            shown = re.sub(r"<[^>]*?(?:(?:placeholder|aria-label|title|alt)=\"([^\"]*)\"[^>]*)?>", r" \1 ", html)
            self.dutch.update(DUTCH.findall(shown))


class Visit:
    def __init__(self, chromium, address, language, reader):
        self.page, self.reader = chromium.new_context(base_url=address, locale=language).new_page(), reader
        self.page.set_default_timeout(20_000)
        self.script_errors = []
        self.page.on("pageerror", lambda error: self.script_errors.append(error.message))

    def type_and_let_it_save(self, symbol, value):
        self.page.evaluate("document.addEventListener('htmx:afterSettle', () => window.hasSettled = true)")
        self.page.locator(f'main [name="{symbol}"]').fill(str(value))
        self.page.wait_for_function("() => window.hasSettled")
        expect(self.page.locator("[data-draft]")).to_have_attribute("data-state", "saved")
        expect(self.page.locator(".draft-bar .when-fault")).to_be_hidden()
        assert self.script_errors == []

    def look(self):
        self.page.wait_for_load_state()
        self.reader.read(self.page.content())

    def open(self, path):
        self.page.goto(path)
        self.look()

    def click(self, selector):
        with self.page.expect_navigation():
            self.page.locator(selector).first.click()
        self.look()

    def follow(self, end_of_address):
        self.click(f'a[href$="{end_of_address}"]')

    def send(self, values=None, button="main form[method=post] button.btn-primary"):
        self.page.evaluate("document.querySelectorAll('main details').forEach(fold => fold.open = true)")
        for name, value in (values or {}).items():
            field = self.page.locator(f'main [name="{name}"]').first
            if isinstance(value, bool):
                field.set_checked(value)
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(value)
            elif field.get_attribute("type") == "checkbox":
                field.check()
            else:
                field.fill(str(value).replace(".", ",") if isinstance(value, float) else str(value))
        self.click(button)


def set_up(office, language, name, zone, rule):
    office.open("/setup/")
    for group, chosen in (("site-rules", rule), ("site-languages", language)):
        for box in office.page.locator(f"[name={group}]").all():
            box.set_checked(box.get_attribute("value") == chosen)
    person = {"username": "biuro", "password1": PASSWORD, "password2": PASSWORD, "organisation_name": name}
    office.send(person | {"site-name": name, "site-default_language": language, "site-time_zone": zone})
    user = User.objects.create_user("m", password=PASSWORD, last_name="M.")
    Appointment.objects.create(user=user, role=Role.MEASURER, organisation=Organisation.objects.get())


def register(office, letters):
    office.open("/start/")
    office.click('a[href^="/entry-requests/"]')
    office.send()
    office.follow("/sail-number/")
    office.send({"insignia": letters, "number": 7})
    office.open(f"/owners/{Boat.objects.get().ownership.owner.pk}/")


def measure(measurer, rule, typed):
    measurer.open("/accounts/login/")
    measurer.send({"username": "m", "password": PASSWORD})
    measurer.click('main a[href^="/boats/"]:not([href="/boats/"])')
    measurer.follow(f"/measure/{rule}/")
    measurer.type_and_let_it_save(length := "L" if "L" in typed else "LOA", typed[length])
    fields = measurer.page.locator("main [name]:not([type=hidden])")
    asked = fields.evaluate_all("fields => fields.filter(field => !field.readOnly).map(field => field.name)")
    measurer.send({symbol: value for symbol, value in typed.items() if symbol in asked})
    measurer.click('form[action$="/retype/"] button, form[action$="/submit/"] button')
    if measurer.page.url.rstrip("?").endswith("/retype/"):
        again = measurer.page.locator("[data-retype] input[inputmode]").evaluate_all(
            "all => all.map(each => each.name)"
        )
        measurer.send({symbol: typed[symbol] for symbol in again})
    return measurer.page.url


@pytest.mark.parametrize("language", SITES)
def test_a_cabin_yacht_is_certified_in_the_sites_own_language(
    language, chromium, live_server, late_scripts, monkeypatch, mailoutbox
):
    name, zone, rule, letters, boat_name, example = SITES[language]
    late_scripts.seconds, reader = 0, Reader(language, monkeypatch)
    office, owner, measurer = (Visit(chromium, live_server.url, language, reader) for _person in range(3))
    with reader.reading():
        set_up(office, language, name, zone, rule)
        reader.dutch.discard("Meetbrief")  # The program's name, which a site bears until it is set up.
        owner.open("/")
        owner.follow("/rules/")
        owner.follow(f"/rules/{rule}/")
        owner.follow("/regattas/")
        owner.follow("/boats/")
        owner.follow("/boats/apply/")
        boat = {"name": boat_name, "ship_type": "cabin_yacht", "year_built": 2012}
        owner.send(boat | {"owner_name": "A. Przykład-Példa", "owner_email": "a@example.org"})
        register(office, letters)
        measurement = measure(measurer, rule, RULES[rule].examples[example].measurements)

    office.open(measurement)
    office.follow("/approve/")
    office.send({"note": "—"} | ({"yardstick": 98} if rule == "yardstick" else {}))
    office.click('form[action$="/fee/"] button')
    with reader.reading():
        owner.open(re.search(r"/accounts/welcome/\S+", mailoutbox[0].body)[0])
        owner.send({"new_password1": PASSWORD, "new_password2": PASSWORD})
        owner.click('main a[href^="/measurements/"]')
        owner.follow("/declare/")
        owner.send({"agreed": True})
    office.open(measurement)
    office.follow("/issue/")
    office.send()

    certificate, paper = Certificate.objects.get(), CertificatePdf.objects.get()
    with reader.reading():
        owner.follow("/certificates/")
        owner.follow(certificate.get_absolute_url())
        expect(owner.page.locator("main")).to_contain_text(boat_name)
        expect(owner.page.locator('a[href$="/pdf/"]')).to_be_visible()
        reader.read(bytes(paper.content).decode())
        mails = [f"{each.subject} {each.body}" for each in mailoutbox]
        reader.read(re.sub(r"http\S+", "", " ".join(mails)))
    assert (certificate.rule, certificate.sail_number, paper.language) == (rule, f"{letters} 7", language)
    assert len(mails) == 3  # The invitation, the request to sign, and the certificate.
    assert (sorted(reader.dutch), sorted(reader.english)) == ([], [])
    assert [*office.script_errors, *owner.script_errors, *measurer.script_errors] == []


def test_every_rules_form_saves_as_it_is_typed_on_a_site_without_a_language_switch(
    world, chromium, live_server, late_scripts, monkeypatch
):
    set_site(world, languages=["hu"], default_language="hu")
    late_scripts.seconds, measurer = 0, Visit(chromium, live_server.url, "hu", Reader("hu", monkeypatch))
    measurer.open("/accounts/login/")
    measurer.send({"username": "measurer", "password": WORLD_PASSWORD})
    for rule in RULES.values():
        kind = next(kind for kind, _label in ship_type_choices() if rule.id in Boat(ship_type=kind).rules)
        measurer.open(f"/boats/{world.entered(rule.id, kind).pk}/measure/{rule.id}/")
        measurer.type_and_let_it_save("LOA" if "LOA" in rule.inputs else "L", "7,5")
    assert Measurement.objects.count() == len(RULES)
