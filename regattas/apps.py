from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class RegattasConfig(AppConfig):
    name = "regattas"
    verbose_name = _("Regattas")
