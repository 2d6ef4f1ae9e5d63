"""What was stored under the first release opens whole under this one."""

import io
import subprocess
from decimal import Decimal

import pytest
from django.core.management import call_command

from ratings.rules import RULES
from regattas.models import Entry, Publication
from regattas.results.calculating import calculate_results
from regattas.results.document import is_same
from registry.accounts.models import User
from registry.certificates.models import Certificate
from registry.certificates.validity import validity_on
from registry.stamboek.models import Boat
from tests.boats import CLEAN
from tests.servers import MANAGE, site_environment
from tests.site.first_release import DAY, TYPED


@pytest.fixture
def first_archive(tmp_path):
    script = "from tests.site.first_release import make_site; make_site()"
    for command in (["shell", "-v0", "-c", script], ["backup", tmp_path / "first.zip"]):
        subprocess.run([*MANAGE, *command], env=site_environment(MEETBRIEF_DATA=tmp_path), check=True)
    return tmp_path / "first.zip"


@pytest.mark.django_db(transaction=True)
@pytest.mark.slow
@pytest.mark.long
def test_logins_a_boat_and_her_certificate_survive_a_backup_and_the_migrations(client, first_archive):
    """Restoring takes the empty tables back to the archive's release, fills them, and migrates them with their rows.

    They share one test, since going back and forth takes half a minute.
    """
    try:
        call_command("restore", first_archive, stdout=io.StringIO())
        call_command("migrate", "--check")
    except BaseException:
        call_command("migrate", verbosity=0)  # For the tests after this one.
        raise

    usernames = sorted(User.objects.values_list("username", flat=True))
    assert usernames == ["admin", "disabled", "disabled before logging in", "invited", "office"]
    # Passwords that were disabled stay so, and an invited owner can still choose one.
    assert {user.username for user in User.objects.all() if user.is_shut_out} == {
        "disabled",
        "disabled before logging in",
    }
    upgraded = Certificate.objects.get()
    assert validity_on(upgraded, DAY).is_valid
    assert upgraded.rating == upgraded.application.measurement.rating == RULES["tvf"].rate(TYPED)
    assert [Boat.objects.search(query).count() for query in ("eelke", "zeehond", "rc7")] == [1, 1, 1]
    assert upgraded.boat.sort_name == "vrouwe eelke"
    assert upgraded.boat.date_of_entry == DAY
    for page in (upgraded.get_absolute_url(), upgraded.boat.get_absolute_url(), "/certificates/"):
        assert "RC 7" in client.get(page).text

    publication = Publication.objects.get()
    assert is_same(publication.results, calculate_results(publication.regatta))
    assert Entry.objects.values_list("rating_class", "length").get() == ("RC", Decimal(str(CLEAN["LOA"])))
    for page in ("", "embed/"):
        assert "results/fleets/1/1/" in client.get(f"/regattas/{publication.regatta_id}/{page}").text
    for page in ("results/fleets/1/1/", f"results/boats/{upgraded.boat_id}/", "results/1.pdf"):
        assert "0:54:00" in client.get(f"/regattas/{publication.regatta_id}/{page}").text
    assert "3240" in client.get(f"/regattas/{publication.regatta_id}/results/1.csv").text
