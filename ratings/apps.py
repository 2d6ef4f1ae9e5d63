import gc

from django.apps import AppConfig
from django.db import models
from django.db.backends.signals import connection_created

from ratings.foundation import languages, lookups, names, quick_tags, quick_widgets

# Python looks for cycles after 700 new objects, and through all of its memory after a hundred times that. Scoring a
# season makes so many, and then spent a third of its time there.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


class RatingsConfig(AppConfig):
    name = "ratings"

    def ready(self) -> None:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        connection_created.connect(names.teach_sqlite)
        for text in (models.CharField, models.TextField):
            text.register_lookup(names.NameKey)
            text.register_lookup(names.Mentions)
        lookups.guard_lookups()
        languages.end_in_plain_english()
        quick_tags.install()
        quick_widgets.install()
