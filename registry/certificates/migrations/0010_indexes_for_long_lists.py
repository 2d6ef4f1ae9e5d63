from typing import Any

from django.db import migrations, models

import ratings.foundation.names
import registry.certificates.models.certificate


def fill_sort_names(apps: Any, schema_editor: Any) -> None:
    apps.get_model("certificates", "Certificate").objects.update(
        sort_name=ratings.foundation.names.NameKey("boat_name")
    )


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0009_application_declaration"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="certificate",
            name="certificates_as_listed",
        ),
        migrations.AddField(
            model_name="certificate",
            name="sort_name",
            field=ratings.foundation.names.NameKeyField(blank=True, editable=False, of="boat_name"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(
                registry.certificates.models.certificate.RulePlace(
                    "tvf", "hvz2022", "tcf1965", "texel", "pzz2009", "yardstick"
                ),
                models.F("rating_class"),
                models.F("sort_name"),
                models.F("id"),
                name="certificates_in_order",
            ),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(
                models.F("rating_class"),
                registry.certificates.models.certificate.RulePlace(
                    "tvf", "hvz2022", "tcf1965", "texel", "pzz2009", "yardstick"
                ),
                models.F("sort_name"),
                models.F("id"),
                name="certificates_by_class",
            ),
        ),
        # Last, since PostgreSQL alters no table that has been updated in the same transaction.
        migrations.RunPython(fill_sort_names, migrations.RunPython.noop),
    ]
