from django.apps import AppConfig
from django.db import models
from django.db.backends.signals import connection_created

from ratings.foundation import languages, lookups, names, quick_tags, quick_widgets


class RatingsConfig(AppConfig):
    name = "ratings"

    def ready(self) -> None:
        connection_created.connect(names.teach_sqlite)
        for text in (models.CharField, models.TextField):
            text.register_lookup(names.NameKey)
            text.register_lookup(names.Mentions)
        lookups.guard_lookups()
        languages.end_in_plain_english()
        quick_tags.install()
        quick_widgets.install()
