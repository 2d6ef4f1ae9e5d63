"""Issuing a certificate, against WeasyPrint's bare render of the same page. The aim is at most 1.5."""

import time
from statistics import median
from unittest.mock import patch

import weasyprint
from django.db import connection
from django.test.utils import setup_test_environment
from weasyprint.text.fonts import FontConfiguration

from registry.certificates.actions import issue_certificate
from tests.boats import BROODWINNER, KLUIVER, WEIGHED
from tests.world import ISSUED, World

ROUNDS = 9


def seconds(work, *args, **options):
    start = time.perf_counter()
    work(*args, **options)
    return time.perf_counter() - start


def render_bare(arguments):
    weasyprint.HTML(**arguments).write_pdf(font_config=FontConfiguration(), pdf_variant="pdf/a-3b")


def main():
    setup_test_environment()
    database = connection.creation.create_test_db(verbosity=0, autoclobber=True)
    world, issuing, bare = World(), [], []
    for _round in range(1 + ROUNDS):
        application = world.ready(typed=WEIGHED | KLUIVER | BROODWINNER)
        with patch("weasyprint.HTML", wraps=weasyprint.HTML) as html:
            issuing.append(seconds(issue_certificate, application, by=world.federation, on=ISSUED))
        bare.append(seconds(render_bare, html.call_args.kwargs))
    whole, render = median(issuing[1:]), median(bare[1:])  # The first round loads the fonts and templates.
    print(f"Issuing {whole:.2f} s, bare render {render:.2f} s, ratio {whole / render:.2f} ({connection.vendor}).")
    connection.creation.destroy_test_db(database, verbosity=0)
