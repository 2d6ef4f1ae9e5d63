"""Changes to the stamboek. Each is one transaction; `on` is the day it takes effect, today unless given."""

from registry.stamboek.actions.days import effective_day
from registry.stamboek.actions.owners import give_owner_login, invite_owner, record_sale, update_owner
from registry.stamboek.actions.register import add_former_name, enter_boat, remove_former_name, set_photo, update_boat
from registry.stamboek.actions.requests import accept_entry, answer_report, apply_for_entry, refuse_entry, report
from registry.stamboek.actions.sail_numbers import give_sail_number, next_free_number
from registry.stamboek.actions.standing import record_alteration, reinstate, strike_off

__all__ = [
    "accept_entry",
    "add_former_name",
    "answer_report",
    "apply_for_entry",
    "effective_day",
    "enter_boat",
    "give_owner_login",
    "give_sail_number",
    "invite_owner",
    "next_free_number",
    "record_alteration",
    "record_sale",
    "refuse_entry",
    "reinstate",
    "remove_former_name",
    "report",
    "set_photo",
    "strike_off",
    "update_boat",
    "update_owner",
]
