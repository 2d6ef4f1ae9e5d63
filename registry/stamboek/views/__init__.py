from registry.stamboek.views.public import boat_detail, boat_list, link_to
from registry.stamboek.views.registrar import boat_edit, boat_new, boat_sale, owner_edit, owner_login, sail_number

__all__ = [
    "boat_detail",
    "boat_edit",
    "boat_list",
    "boat_new",
    "boat_sale",
    "link_to",
    "owner_edit",
    "owner_login",
    "sail_number",
]
