"""The certificate office's work. Each action is one transaction; `on` is the day it takes effect, today unless given.

An action on a boat first locks her. That lock orders all work on her measurements, certificates and stamboek entry.
"""

from registry.certificates.actions.editions import (
    call_off_edition,
    discard_edition,
    draft_edition,
    put_in_force,
    revise_edition,
)
from registry.certificates.actions.issuing import (
    declare,
    due_for_reissue,
    issue_certificate,
    recertify,
    record_fee,
    reissue_certificate,
    withdraw_certificate,
)
from registry.certificates.actions.measuring import (
    approve_measurement,
    discard_measurement,
    return_measurement,
    save_measurement,
    submit_measurement,
)
from registry.certificates.actions.texel_list import list_texel_type, remove_texel_type

__all__ = [
    "approve_measurement",
    "call_off_edition",
    "declare",
    "discard_edition",
    "discard_measurement",
    "draft_edition",
    "due_for_reissue",
    "issue_certificate",
    "list_texel_type",
    "put_in_force",
    "recertify",
    "record_fee",
    "reissue_certificate",
    "remove_texel_type",
    "return_measurement",
    "revise_edition",
    "save_measurement",
    "submit_measurement",
    "withdraw_certificate",
]
