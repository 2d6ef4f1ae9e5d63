"""Settings. The environment variables are listed in docs/operator.md."""

from pathlib import Path

import django_stubs_ext
import environ
from django.contrib.messages import constants as message_levels
from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext_lazy as _

from config import data_folder

django_stubs_ext.monkeypatch()
env = environ.Env()

BASE_DIR = Path(__file__).resolve().parent.parent
DATA_DIR = data_folder.prepare(Path(env.str("MEETBRIEF_DATA", "") or BASE_DIR / "data").expanduser())

SECRET_KEY = env.str("MEETBRIEF_SECRET_KEY", "") or data_folder.secret_key(DATA_DIR)
DEBUG = env.bool("MEETBRIEF_DEBUG", False)
ALLOWED_HOSTS = env.list("MEETBRIEF_HOSTS", default=["localhost", "127.0.0.1", "[::1]"])

if env.str("DATABASE_URL", ""):
    _database = env.db_url("DATABASE_URL")
else:
    _database = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "meetbrief.sqlite3"}
if _database.get("ENGINE") == "django.db.backends.sqlite3":
    # SQLite ignores select_for_update(); taking the write lock when a transaction begins serves the same end.
    _options = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
elif _database.get("ENGINE") == "django.db.backends.postgresql":
    _options = {"pool": {"min_size": 1, "max_size": 8}}
else:
    raise ImproperlyConfigured("DATABASE_URL must start with postgres:// or sqlite://.")
DATABASES = {"default": _database | {"OPTIONS": _options | _database.get("OPTIONS", {})}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "config",
    "ratings",
    "registry.accounts",
    "registry.stamboek",
    "registry.certificates",
    "regattas",
    "config.admin_app.BackOfficeConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "ninja",  # For the files of its documentation page, which otherwise come from a CDN.
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"
CRISPY_FAIL_SILENTLY = False
MESSAGE_TAGS = {message_levels.ERROR: "error alert-danger"}  # The back office's class, and Bootstrap's.

STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static"]
WHITENOISE_USE_FINDERS = True  # The files are few, so they are served where they lie, with no collectstatic.

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "accounts:login"
LOGIN_REDIRECT_URL = "start"
LOGOUT_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = 14 * 24 * 3600  # How long an owner's login link lasts.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000  # A finish sheet has four fields a boat.

SITE_URL = (env.str("MEETBRIEF_URL", "") or "http://127.0.0.1:8000").rstrip("/")  # For links in mail and QR codes.
if not SITE_URL.startswith(("http://", "https://")):
    raise ImproperlyConfigured("MEETBRIEF_URL must start with https:// or http://.")
vars().update(env.email_url_config(env.str("EMAIL_URL", "") or "consolemail://"))
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = env.str("MEETBRIEF_MAIL_FROM", "") or "Meetbrief <meetbrief@localhost>"

LANGUAGE_CODE = "en"  # For a browser that asks for neither language.
LANGUAGES = [("nl", _("Dutch")), ("en", _("English"))]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [BASE_DIR / "config" / "locale"]
FORMAT_MODULE_PATH = "config.formats"
TIME_ZONE = "Europe/Amsterdam"

# Django's default sends errors to the console only in debug mode.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "ERROR"},
    "loggers": {"django": {"level": "ERROR"}},
}

# Holds laid-out results of frozen versions, and nothing that another worker needs to know of.
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 60}}}
