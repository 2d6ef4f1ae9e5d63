from registry.certificates.admin.authority import EditionAdmin, TexelListingAdmin
from registry.certificates.admin.office import ApplicationAdmin, CertificateAdmin, MeasurementAdmin, WithdrawalAdmin

__all__ = [
    "ApplicationAdmin",
    "CertificateAdmin",
    "EditionAdmin",
    "MeasurementAdmin",
    "TexelListingAdmin",
    "WithdrawalAdmin",
]
