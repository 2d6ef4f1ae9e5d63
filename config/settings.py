"""Settings. The environment variables are listed in docs/operator.md."""

from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
from django.contrib.messages import constants as message_levels
from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext_lazy as _

from config import data_folder, environment

django_stubs_ext.monkeypatch()

BASE_DIR = Path(__file__).resolve().parent.parent
IS_INSTALLED = (BASE_DIR / "config" / "templates").is_dir()  # From a wheel, and not a checkout.
_usual_folder = "~/.local/share/meetbrief" if IS_INSTALLED else BASE_DIR / "data"
DATA_DIR = data_folder.prepare(Path(environment.text("MEETBRIEF_DATA") or _usual_folder).expanduser())

SECRET_KEY = environment.text("MEETBRIEF_SECRET_KEY") or data_folder.secret_key(DATA_DIR)
DEBUG = environment.switch("MEETBRIEF_DEBUG", False)
ALLOWED_HOSTS = environment.words("MEETBRIEF_HOSTS") or ["localhost", "127.0.0.1", "[::1]"]

_own_file: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "meetbrief.sqlite3"}
_database = environment.database("DATABASE_URL") or _own_file
if _database.get("ENGINE") == "django.db.backends.sqlite3":
    # SQLite ignores select_for_update(); taking the write lock when a transaction begins serves the same end.
    _options = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
elif _database.get("ENGINE") == "django.db.backends.postgresql":
    _options = {"connect_timeout": 10}
else:
    raise ImproperlyConfigured("DATABASE_URL must start with postgres:// or sqlite://.")
# Each thread keeps its own connection. After a restart of PostgreSQL, psycopg's pool backs off for many seconds.
_kept_open = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
DATABASES = {"default": _kept_open | _database | {"OPTIONS": _options | _database.get("OPTIONS", {})}}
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
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "ninja",  # For the files of its documentation page, which otherwise come from a CDN.
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "registry.accounts.no_store.KeepPrivatePagesOutOfCaches",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "ratings.foundation.languages.SiteLanguageMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_otp.middleware.OTPMiddleware",
    "config.double_click.OneSubmission",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "ratings.foundation.rate_limits.RateLimitMiddleware",
    "registry.accounts.second_factor.RequireSecondFactor",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [] if IS_INSTALLED else [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "ratings.foundation.this_site.context",
            ]
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"
CRISPY_FAIL_SILENTLY = False
MESSAGE_TAGS = {message_levels.ERROR: "error alert-danger"}  # The back office's class, and Bootstrap's.

STATIC_URL = "/static/"
STATICFILES_DIRS = [] if IS_INSTALLED else [BASE_DIR / "static"]
WHITENOISE_USE_FINDERS = True  # The files are few, so they are served where they lie, with no collectstatic.

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTHENTICATION_BACKENDS = ["registry.accounts.throttling.Lockout", "django.contrib.auth.backends.ModelBackend"]
AXES_FAILURE_LIMIT, AXES_COOLOFF_TIME = 8, timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # The two together: a club's members share its Wi-Fi.
AXES_CLIENT_IP_CALLABLE = "ratings.foundation.rate_limits.client_address"
AXES_LOCKOUT_TEMPLATE = "429.html"
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
OTP_TOTP_ISSUER = "Meetbrief"
LOGIN_URL = "accounts:login"
LOGIN_REDIRECT_URL = "start"
LOGOUT_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = 14 * 24 * 3600  # How long an owner's login link lasts.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # A finish sheet has eight fields a boat.

# For links in mail and QR codes.
SITE_URL = (environment.text("MEETBRIEF_URL").strip() or "http://127.0.0.1:8000").rstrip("/")
if not (SITE_URL.startswith(("http://", "https://")) and urlsplit(SITE_URL).hostname):
    raise ImproperlyConfigured("MEETBRIEF_URL must start with https:// or http://, and name a host.")
# An https address means production, behind a proxy that sets X-Forwarded-Proto and X-Forwarded-For.
IS_BEHIND_PROXY = SITE_URL.startswith("https://")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = IS_BEHIND_PROXY
REQUIRE_SECOND_FACTOR = environment.switch("MEETBRIEF_REQUIRE_TOTP", IS_BEHIND_PROXY)
if IS_BEHIND_PROXY:
    ALLOWED_HOSTS.append(str(urlsplit(SITE_URL).hostname))
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS, SECURE_HSTS_INCLUDE_SUBDOMAINS = 365 * 24 * 3600, True
    SILENCED_SYSTEM_CHECKS = [
        "security.W021"
    ]  # Joining the browsers' preload list is for the domain's owner to decide.
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        **{name: ["'self'"] for name in ("default-src", "base-uri", "form-action")},
        "img-src": ["'self'", "data:"],  # Bootstrap draws its ticks and arrows so.
        "object-src": ["'none'"],
    }
}
# For each address and worker: so many in so many seconds.
RATE_LIMITS = {"calculator": (300, 60), "pdf": (20, 60), "export": (6, 60), "public_form": (10, 3600)}
RATE_LIMITS |= {"entering": (60, 3600), "mailbox": (10, 3600)}  # A club's members share its Wi-Fi.
RATE_LIMITS["case_form"] = (30, 3600)  # A whole clubhouse may share one address.
RATE_LIMITS["signing_on"] = (300, 3600)
RATE_LIMITED_ROUTES = {
    "POST regattas:sign_on": "signing_on",
    "POST regattas:case_new": "case_form",
    **dict.fromkeys(["POST regattas:apply", "POST regattas:lost_link", "POST regattas:my_entry"], "entering"),
    **dict.fromkeys(["ratings:calculator", "ratings:live", "api:rating"], "calculator"),
    **dict.fromkeys(["POST accounts:reset", "POST stamboek:apply", "POST regattas:subscribe"], "public_form"),
}

vars().update(environment.mail_server("EMAIL_URL"))
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = environment.sender("MEETBRIEF_MAIL_FROM", "Meetbrief <meetbrief@localhost>")

LANGUAGE_CODE = "en"  # What a catalogue lacks is shown in this. The site's own default is in its settings.
LANGUAGES = [("nl", _("Dutch")), ("pl", _("Polish")), ("hu", _("Hungarian")), ("en", _("English"))]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [BASE_DIR / "config" / "locale"]
FORMAT_MODULE_PATH = "config.formats"
TIME_ZONE = "Europe/Amsterdam"  # Until `this_site` has read the site's own.
SITE_SETTINGS_SECONDS: float = 2  # How long a worker goes on with its copy of them.

# Django's default sends errors to the console only in debug mode.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "ERROR"},
    "loggers": {"django": {"level": "ERROR"}},
}

# Each worker's own: laid-out results of frozen versions and of single boats, whole public pages, and request counts.
CACHES = {
    name: {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "LOCATION": name,
        "TIMEOUT": seconds,
        "OPTIONS": {"MAX_ENTRIES": most},
    }
    for name, most, seconds in (
        ("default", 30, 3600),
        ("boats", 250, 3600),
        ("pages", 40, 10),
        ("rate_limits", 20_000, 3600),
    )
}
