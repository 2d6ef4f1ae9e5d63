"""Who may see what is not public."""

from registry.accounts.access import Visitor, may_look_as
from registry.accounts.models import Role
from registry.certificates.models import Certificate, Measurement


def may_see_measurement(visitor: Visitor, measurement: Measurement) -> bool:
    if may_look_as(visitor, Role.FEDERATION, Role.MEASURER):
        return True
    return measurement.status != Measurement.Status.DRAFT and measurement.boat.ownership.owner.is_user(visitor)


def may_download(visitor: Visitor, certificate: Certificate) -> bool:
    """The PDF names the owner it was issued to, so it is not public, nor open to a later owner."""
    return may_look_as(visitor, Role.FEDERATION, Role.MEASURER) or certificate.owner.is_user(visitor)
