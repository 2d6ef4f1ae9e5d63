"""The certificate office's work. Each action is one transaction; `on` is the day it takes effect, today unless given.

Every action first locks the boat. That one lock orders all work on her measurements, certificates and stamboek entry.
"""

from registry.certificates.actions.issuing import (
    declare,
    issue_certificate,
    recertify,
    record_fee,
    withdraw_certificate,
)
from registry.certificates.actions.measuring import (
    approve_measurement,
    discard_measurement,
    return_measurement,
    save_measurement,
    submit_measurement,
)

__all__ = [
    "approve_measurement",
    "declare",
    "discard_measurement",
    "issue_certificate",
    "recertify",
    "record_fee",
    "return_measurement",
    "save_measurement",
    "submit_measurement",
    "withdraw_certificate",
]
