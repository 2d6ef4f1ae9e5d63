from django.contrib import admin
from django.urls import include, path

from config import views
from config.api import api

urlpatterns = [
    path("", views.home, name="home"),
    path("start/", views.start, name="start"),
    path("healthz", views.healthz, name="healthz"),
    path("i18n/", include("django.conf.urls.i18n")),
    path("admin/", admin.site.urls),
    path("api/v1/", api.urls),
    path("data/", include("config.exchange.urls")),
    path("rules/", include("ratings.urls")),
    path("regattas/", include("regattas.urls")),
    path("", include("registry.accounts.urls")),
    path("", include("registry.stamboek.urls")),
    path("", include("registry.certificates.urls")),
]
