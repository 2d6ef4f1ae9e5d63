from registry.certificates.models.certificate import Certificate, CertificateCounter, CertificatePdf, Withdrawal
from registry.certificates.models.measurement import Application, Measurement

__all__ = ["Application", "Certificate", "CertificateCounter", "CertificatePdf", "Measurement", "Withdrawal"]
