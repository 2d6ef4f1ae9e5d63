"""The site's settings, on a data folder of the tests' own. DATABASE_URL chooses PostgreSQL."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

if "MEETBRIEF_TEST_RUN" not in os.environ:  # The workers of a parallel run inherit it.
    os.environ["MEETBRIEF_TEST_RUN"] = tempfile.mkdtemp(prefix="meetbrief-tests-")
    atexit.register(shutil.rmtree, os.environ["MEETBRIEF_TEST_RUN"], ignore_errors=True)
RUN_FOLDER = Path(os.environ["MEETBRIEF_TEST_RUN"])
os.environ["MEETBRIEF_DATA"] = tempfile.mkdtemp(dir=RUN_FOLDER)

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, as in real use: threads cannot wait for each other's locks on an in-memory database.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "tests.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"  # It need not outlive a power cut.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Otherwise every test client scans all static files first.
RATE_LIMITS = {}  # Every test comes from one address.
SITE_SETTINGS_SECONDS = float("inf")  # Otherwise the number of queries would depend on the clock.
