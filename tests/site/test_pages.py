import gettext

import pytest
from babel.messages.pofile import read_po
from django.conf import settings
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext

from ratings.rules import RULES
from regattas.actions import publish_results
from registry.accounts.models import Role, User
from registry.certificates.actions import withdraw_certificate

PUBLIC = ["/", "/boats/", "/certificates/", "/regattas/", "/rules/", "/rules/texel/list/", "/rules/pzz2009/catalogue/"]
PUBLIC += [f"/rules/{rule}/{page}" for rule in RULES for page in ("", "calculator/")]
FIRST_ADMINISTRATOR = {
    "username": "first",
    "password1": "zeilen-op-het-wad",
    "password2": "zeilen-op-het-wad",
    "organisation_name": "Example Federation",
    "roles": ["registrar", "federation"],
}


@pytest.mark.parametrize("page", PUBLIC)
@pytest.mark.parametrize(("asked", "word"), [("nl-NL,en;q=0.5", "Inloggen"), ("en-GB", "Log in"), ("pl", "Log in")])
def test_an_empty_site_answers_in_the_browsers_language(db, client, page, asked, word):
    response = client.get(page, headers={"accept-language": asked})
    assert response.status_code == 200
    assert f">{word}</a>" in response.text


def test_the_switch_overrules_the_browser(db, client):
    response = client.post(
        "/i18n/setlang/", {"language": "nl", "next": "/rules/"}, headers={"accept-language": "en"}, follow=True
    )
    assert "<h1>Formules</h1>" in response.text


def test_every_message_is_translated_and_compiled():
    folder = settings.LOCALE_PATHS[0] / "nl" / "LC_MESSAGES"
    with (folder / "django.po").open("rb") as source, (folder / "django.mo").open("rb") as binary:
        messages, compiled = [message for message in read_po(source) if message.id], gettext.GNUTranslations(binary)
    assert len(messages) > 500
    assert [message.id for message in messages if message.fuzzy or not message.string] == []
    for message in messages:
        if message.pluralizable:
            assert tuple(compiled.ngettext(*message.id, count) for count in (1, 2)) == message.string
            continue
        found = compiled.pgettext(message.context, message.id) if message.context else compiled.gettext(message.id)
        assert found == message.string


def test_health_follows_the_database(db, client, monkeypatch):
    assert client.get("/healthz").text == "ok\n"

    def broken():
        raise OperationalError

    with monkeypatch.context() as patch:
        patch.setattr(connection, "cursor", broken)
        assert client.get("/healthz").status_code == 503


def test_an_empty_site_leads_to_its_first_administrator_once(db, client):
    assert 'href="/setup/"' in client.get("/").text
    page = client.post("/setup/", FIRST_ADMINISTRATOR, headers={"host": "localhost"}, follow=True)
    assert "Enter a boat" in page.text
    client.post("/setup/", FIRST_ADMINISTRATOR | {"username": "second"}, headers={"host": "localhost"})
    user = User.objects.get()
    assert (user.is_superuser, user.roles) == (True, {Role.REGISTRAR, Role.FEDERATION})


@pytest.mark.parametrize("headers", [{"host": "testserver"}, {"host": "localhost", "x-forwarded-for": "192.0.2.1"}])
def test_the_first_administrator_is_not_made_from_afar(db, client, headers):
    assert client.post("/setup/", FIRST_ADMINISTRATOR, headers=headers).status_code == 403
    assert not User.objects.exists()


def test_users_text_stays_text(world, browse):
    name = "<script>x</script>{{ 7|add:7 }}"
    certificate, fleet = world.certificate(world.numbered(name=name)), world.fleet()
    world.race(fleet, {world.entry(fleet, certificate.boat, helm=name): "11:00:00"})
    publish_results(fleet.regatta, by=world.committee)
    for user, page in [
        *((None, page) for page in ("/", "/boats/", "/certificates/", fleet.regatta.get_absolute_url())),
        (None, certificate.get_absolute_url()),
        (world.owner, "/start/"),
        (world.owner, certificate.application.get_absolute_url()),
        (world.measurer, f"/boats/{certificate.boat_id}/measure/tvf/"),
        (world.committee, f"/regattas/fleets/{fleet.pk}/races/1/"),
    ]:
        text = browse(user).get(page).text
        assert "&lt;script&gt;x&lt;/script&gt;{{ 7|add:7 }}" in text, page
        assert "<script>" not in text, page


@pytest.mark.parametrize("query", ["q=%00", "q=" + "9" * 30, "page=x", "page=99", "type=%00&class=%00"])
@pytest.mark.parametrize("page", ["/boats/", "/certificates/", "/regattas/"])
def test_odd_queries_get_a_page(db, client, page, query):
    assert client.get(f"{page}?{query}").status_code == 200


def test_a_certificate_is_found_by_its_number_even_when_superseded(world, client):
    old = world.certificate()
    new = world.certificate(old.boat)
    for query, found, other in (("", new, old), (old.number, old, new)):
        text = client.get("/certificates/", {"q": query}).text
        assert found.get_absolute_url() in text
        assert other.get_absolute_url() not in text


@pytest.mark.parametrize(
    "page", ["/", "/boats/", "/certificates/", "/admin/stamboek/boat/", "/admin/certificates/certificate/"]
)
def test_a_list_takes_as_many_queries_for_three_rows_as_for_one(world, browse, page):
    client = browse(world.federation)

    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert client.get(page).status_code == 200
        return len(captured)

    world.certificate()
    for_one = queries()
    world.certificate()
    world.certificate()
    assert queries() == for_one


def test_a_back_office_list_joins_only_the_tables_that_it_shows(world, browse):
    withdraw_certificate(world.certificate(), reason="Altered", by=world.federation)
    client = browse(world.federation)
    with CaptureQueriesContext(connection) as queries:
        assert "Altered" in client.get("/admin/certificates/withdrawal/").text
    joins = [query["sql"].count(" JOIN ") for query in queries if "certificates_withdrawal" in query["sql"]]
    assert max(joins) == 2  # The certificate, and who withdrew it.
