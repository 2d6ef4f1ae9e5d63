from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class StamboekConfig(AppConfig):
    name = "registry.stamboek"
    verbose_name = _("Stamboek")
