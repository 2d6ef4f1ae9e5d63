"""Fleets select boats by class and length, so earlier entries get those from the certificate they were entered on."""

from decimal import Decimal
from typing import Any

from django.db import migrations


def fill_in(apps: Any, schema_editor: Any) -> None:
    certificates = apps.get_model("certificates.Certificate").objects.order_by("pk")
    for entry in apps.get_model("regattas.Entry").objects.select_related("fleet", "regatta"):
        own = certificates.filter(boat=entry.boat_id, rule=entry.fleet.rule)
        if (
            certificate := own.filter(sail_number=entry.sail_number, issued_on__lte=entry.regatta.ends_on).last()
            or own.last()
        ):
            length = certificate.working["inputs"].get("LOA")
            entry.rating_class, entry.length = certificate.rating_class, length and Decimal(f"{length:.2f}")
            entry.save(update_fields=["rating_class", "length"])


class Migration(migrations.Migration):
    dependencies = [("regattas", "0002_whole_regatta")]
    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]
