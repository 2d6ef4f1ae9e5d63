from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("stamboek", "0008_mistakes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="boat",
            name="boats_by_name",
        ),
        migrations.AddIndex(
            model_name="boat",
            index=models.Index(
                fields=["sort_name", "id", "search_names", "plaquette", "ship_type"], name="boats_as_listed"
            ),
        ),
        migrations.AddIndex(
            model_name="boat",
            index=models.Index(fields=["year_built", "id", "ship_type"], name="boats_by_year"),
        ),
        migrations.AddIndex(
            model_name="boatevent",
            index=models.Index(fields=["kind", "boat"], name="events_by_kind"),
        ),
    ]
