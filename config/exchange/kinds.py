"""The imports that there are, and who may run each."""

from django.core.exceptions import PermissionDenied

from config.exchange.boats import BoatImporter
from config.exchange.importing import Importer
from config.exchange.measurements import MeasurementImporter
from config.exchange.racing import EntryImporter, FinishImporter
from ratings.rules.rule import Rule
from regattas.access import require_committee
from regattas.models import Regatta
from registry.accounts.models import Role, User
from registry.certificates.access import require_any_role

KINDS = ("boats", "measurements", "entries", "finishes")


def importer_for(kind: str, by: User, rule: Rule, regatta: Regatta | None) -> Importer:
    if kind == "boats":
        require_any_role(by, Role.REGISTRAR, Role.FEDERATION)
        return BoatImporter(by)
    if kind == "measurements":
        require_any_role(by, Role.MEASURER)
        return MeasurementImporter(by, rule)
    if regatta is None:
        raise PermissionDenied
    require_committee(by, regatta)
    return EntryImporter(by, regatta) if kind == "entries" else FinishImporter(by, regatta)
