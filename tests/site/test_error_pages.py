import pytest
from django.db import OperationalError
from django.test import Client

DUTCH = {"accept-language": "nl"}


def test_a_missing_page_offers_a_search(db, client):
    response = client.get("/boats/404/", headers=DUTCH)
    assert response.status_code == 404
    assert "Pagina niet gevonden" in response.text
    assert 'action="/boats/"' in response.text


def test_a_refusal_says_who_you_are_and_offers_another_login(world, browse):
    client = browse(world.owner)
    response = client.get("/boats/new/")
    assert response.status_code == 403
    assert f"You are logged in as {world.owner}." in response.text
    assert 'href="/accounts/login/?next=/boats/new/"' in response.text
    assert client.get("/accounts/login/?next=/boats/new/").status_code == 200


def test_a_lapsed_form_says_that_nothing_was_saved(db):
    response = Client(enforce_csrf_checks=True).post("/boats/apply/", {"name": "Example"})
    assert response.status_code == 403
    assert "Nothing was saved." in response.text


def test_a_form_too_large_is_explained(db, client, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    response = client.post("/boats/apply/", {"name": "x" * 200})
    assert response.status_code == 400
    assert "upload a long table as a file" in response.text


@pytest.mark.parametrize(
    ("fault", "status", "words"),
    [(KeyError, 500, "Something went wrong on our side"), (OperationalError, 503, "The database is busy")],
)
def test_a_fault_is_explained_in_the_readers_language_and_gives_nothing_away(db, monkeypatch, fault, status, words):
    def broken(*args):
        raise fault("a secret")

    monkeypatch.setattr("registry.certificates.views.certificates.page_by_keys", broken)
    client = Client(raise_request_exception=False)
    english, dutch = client.get("/certificates/"), client.get("/certificates/", headers=DUTCH)
    assert english.status_code == dutch.status_code == status
    assert words in english.text
    assert words not in dutch.text
    assert '<html lang="nl">' in dutch.text
    assert "a secret" not in english.text
