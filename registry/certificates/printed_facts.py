"""What a certificate copies from the register, and what its PDF and the declaration for it show."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import segno
from django.utils import translation
from django.utils.safestring import SafeString

from ratings.foundation.documents import kept_pdf
from ratings.foundation.pdf import inline_png
from ratings.rules import RULES
from ratings.rules.core.rating import Rating
from ratings.rules.core.text import Text
from ratings.rules.tvf.wording import WITHOUT_CRITERIA
from ratings.rules.tvf.wording import WORDING as TVF_WORDING
from registry.accounts.access import issuer_for
from registry.accounts.mail import site_address
from registry.accounts.models import Logo, Organisation, User
from registry.certificates import conditions
from registry.certificates.models import Application, Certificate, Measurement
from registry.certificates.validity import ENDS_WITH_AGE
from registry.stamboek.models import Boat, SailNumber


def facts_from_the_register(boat: Boat) -> dict[str, Any]:
    """What every certificate copies, whether it is issued here or recorded. She must have a sail number."""
    owner = boat.ownership.owner
    return {
        "last_boat_event": boat.events.latest("pk"),
        "boat_name": boat.name,
        "ship_type": boat.type_name,
        "plaquette": boat.plaquette,
        "sail_number": str(boat.sail_number),
        "owner": owner,
        "owner_name": owner.name,
    }


def copy_facts(application: Application, rating: Rating, day: date) -> Certificate:
    boat, measurement, rule = application.boat, application.measurement, RULES[application.rule]
    if boat.sail_number is None or application.declared_on is None:
        raise ValueError("The application is not complete.")
    rating_class = measurement.certified_class(rating)
    offered = rule.classes[rating_class].ratings if rating_class in rule.classes else rule.ratings
    signing = {"signed_on_paper": True} if application.declaration_recorded_by_id else {}
    allowance_ends = conditions.end_of_allowance(measurement, day)
    return Certificate(
        boat=boat,
        rule=application.rule,
        application=application,
        **facts_from_the_register(boat),
        declared_on=application.declared_on,
        measurer_name=measurement.measured_by if not measurement.is_self_measured else "",
        is_self_measured=measurement.is_self_measured,
        measured_on=measurement.measured_on,
        rating_class=rating_class,
        note="\n".join(filter(None, [measurement.note, application.note])),
        edition=rating.edition,
        working=rating.to_json(),
        offered_ratings=[[symbol, rating.figures[symbol].shown] for symbol in offered if symbol in rating.figures],
        expires_on=conditions.last_valid_day(measurement, rating_class) or allowance_ends,
        appendix=appendix_of(measurement, day) | signing | ({ENDS_WITH_AGE: True} if allowance_ends else {}),
    )


def sign_for(issuer: Organisation, certificate: Certificate) -> None:
    """Its name, logo and signatory stay as they are today."""
    marks = {"logo": issuer.logo_id, "signatory": issuer.signatory}
    certificate.issuer_name = issuer.name
    certificate.appendix |= {key: value for key, value in marks.items() if value}


def appendix_of(measurement: Measurement, day: date) -> dict[str, Any]:
    """Certificates store this, so keys may be added, and pages must do without any of them."""
    counting = measurement.counting_buttons(day)
    weighing = {
        "day": measurement.weighed_on and measurement.weighed_on.isoformat(),
        "place": measurement.weighing_place,
        "device": measurement.weighing_device,
        "calibrated": measurement.calibrated_on and measurement.calibrated_on.isoformat(),
        "tanks": measurement.tanks,
    }
    with translation.override(None):  # Translated when shown.
        sails = [
            {
                "kind": sail.get_kind_display(),
                "button": sail.button,
                "maker": sail.maker,
                "year": sail.made_on.year,
                "cloth": sail.get_cloth_display(),
                "area": round(sail.area, 2),
                "counts": sail.button in counting,
            }
            for sail in measurement.sails
        ]
    return {
        "sails": sails,
        "dispensations": [[item.article, item.text] for item in conditions.dispensations_on(measurement.boat, day)],
        "weighing": {key: value for key, value in weighing.items() if value},
        "heavy_items": measurement.heavy_items,
        "correction_reason": measurement.correction_reason,
    }


def declaration_signed(certificate: Certificate) -> list[Text]:
    """A signature carries over to a successor, so it may be under the words that every rule once shared."""
    if certificate.application and certificate.application.declaration:
        return [Text.from_json(line) for line in certificate.application.declaration]
    return list(TVF_WORDING.declaration if certificate.plaquette else WITHOUT_CRITERIA)


def document_context(certificate: Certificate) -> dict[str, Any]:
    rule, measured = RULES[certificate.rule], certificate.rating.inputs
    address = site_address(certificate.get_absolute_url()) + (f"?code={certificate.code}" if certificate.code else "")
    qr = segno.make(address, error="m", micro=False).svg_inline(border=0, omitsize=True, dark="#14304f")
    carried: SailNumber | None = certificate.boat.sail_number if certificate.is_knwv else None
    declaration = declaration_signed(certificate)
    is_her_rules = tuple(declaration) == rule.wording.declaration
    return {
        "certificate": certificate,
        "declaration": declaration,
        "declaration_article": rule.wording.declaration_article if is_her_rules else "",
        "remarks": [text for text in rule.wording.remarks if is_her_rules or text != rule.wording.about_declaration],
        "rule": rule,
        "sails": [sail for sail in rule.sails if not measured.keys().isdisjoint(sail.symbols)],
        "carried": carried,
        "logo": inline_png(bytes(Logo.objects.get(pk=logo).content))
        if (logo := certificate.appendix.get("logo"))
        else "",
        "address": address,
        "qr": SafeString(qr),  # Paths only: the address is in it as a pattern, not as text.
    }


def declarations_to_sign(applications: Iterable[Application], by: User) -> bytes:
    """A PDF with a page for each, in the active language."""
    measurements = [application.measurement for application in applications]
    issuers = {issuer_for(by, rule).name for rule in {item.rule for item in measurements}}
    context = {
        "issuer": " / ".join(sorted(issuers)),
        "sheets": [(item, RULES[item.rule], item.certified_class(item.rating)) for item in measurements],
    }
    return kept_pdf("certificates/declaration_pdf.html", context)
