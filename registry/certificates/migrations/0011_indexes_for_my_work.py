from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0010_indexes_for_long_lists"),
        ("stamboek", "0009_indexes_for_long_lists"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["supersedes", "rule"], name="certificates_counted"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["boat", "last_boat_event"], name="certificates_and_last_event"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["expires_on"], name="certificates_by_expiry"),
        ),
        migrations.AddIndex(
            model_name="measurement",
            index=models.Index(
                condition=models.Q(("status", "submitted")), fields=["rule"], name="measurements_to_review"
            ),
        ),
        migrations.AddIndex(
            model_name="measurement",
            index=models.Index(fields=["boat", "sail_ids"], name="measurements_and_sails"),
        ),
        migrations.AddIndex(
            model_name="sail",
            index=models.Index(fields=["boat", "retired_on"], name="sails_in_use"),
        ),
    ]
