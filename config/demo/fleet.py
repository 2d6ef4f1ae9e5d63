"""Forty invented boats, each stopped at another stage on the way to a certificate, or after it."""

from datetime import date, timedelta
from decimal import Decimal
from enum import IntEnum, auto

from django.utils import timezone

from config.demo.dimensions import invent_measurements
from config.demo.people import People
from ratings.rules import RULES
from registry.accounts.models import User
from registry.certificates import actions as office
from registry.stamboek import actions as stamboek
from registry.stamboek.models import Boat, Owner


class Stage(IntEnum):
    ENTERED = auto()
    NUMBERED = auto()
    DRAFT = auto()
    SUBMITTED = auto()
    RETURNED = auto()
    APPROVED = auto()
    DECLARED = auto()
    READY = auto()
    VALID = auto()
    REMEASURED = auto()
    EXPIRED = auto()
    WITHDRAWN = auto()
    SOLD = auto()


# Every name is a Dutch word for something made up or tried out.
_BOATS = [
    ("Verzinsel", "boeier", 8.9, Stage.VALID),
    ("Hersenspinsel", "lemsteraak", 11.4, Stage.REMEASURED),
    ("Proefballon", "schouw", 7.4, Stage.APPROVED),
    ("Luchtkasteel", "lemsteraak", 12.6, Stage.VALID),
    ("Fata Morgana", "lemsteraak", 10.8, Stage.VALID),
    ("Dagdroom", "botter", 13.2, Stage.VALID),
    ("Sterk Verhaal", "schokker", 10.2, Stage.VALID),
    ("Visserslatijn", "hoogaars", 12.9, Stage.VALID),
    ("Broodje Aap", "bol", 8.2, Stage.VALID),
    ("Fabeltje", "visaak", 9.6, Stage.VALID),
    ("Sprookje", "boeier", 9.8, Stage.VALID),
    ("Bedenksel", "fries_jacht", 6.4, Stage.VALID),
    ("Kladje", "tjotter", 4.9, Stage.VALID),
    ("Schetsboek", "grundel", 7.2, Stage.VALID),
    ("Stel Je Voor", "schouw", 8.1, Stage.REMEASURED),
    ("Alsof", "zeeuwse_schouw", 9.7, Stage.VALID),
    ("Drogbeeld", "staverse_jol", 7.3, Stage.VALID),
    ("Zeemansgaren", "zeeschouw", 9.0, Stage.VALID),
    ("De Goede Verbeelding", "tjalk", 15.8, Stage.VALID),
    ("Vrouwe Fictie", "tjalk", 18.2, Stage.VALID),
    ("De Twee Verzinners", "tjalk", 14.4, Stage.VALID),
    ("Nooit Gebouwd", "tjalk", 16.6, Stage.VALID),
    ("Het Spookschip", "klipper", 21.5, Stage.VALID),
    ("Lang Geleden", "boeier", 8.2, Stage.EXPIRED),
    ("Er Was Eens", "lemsteraak", 11.0, Stage.EXPIRED),
    ("Zeepbel", "grundel", 6.8, Stage.WITHDRAWN),
    ("Kat in de Zak", "zeeschouw", 8.4, Stage.SOLD),
    ("Wensdroom", "schokker", 9.9, Stage.READY),
    ("Hypothese", "staverse_jol", 6.6, Stage.DECLARED),
    ("Illusie", "hoogaars", 11.6, Stage.APPROVED),
    ("Vergissing", "botter", 12.4, Stage.RETURNED),
    ("Steekproef", "boeier", 10.6, Stage.SUBMITTED),
    ("Probeersel", "tjalk", 13.5, Stage.SUBMITTED),
    ("Halfbakken", "lemsteraak", 10.1, Stage.DRAFT),
    ("Oefenstuk", "grundel", 7.8, Stage.NUMBERED),
    ("Maquette", "boeier", 9.0, Stage.NUMBERED),
    ("Proeflap", "tjotter", 5.4, Stage.NUMBERED),
    ("Onbeschreven Blad", "schouw", 6.5, Stage.ENTERED),
    ("Toekomstmuziek", "lemsteraak", 14.0, Stage.ENTERED),
    ("Gedachtesprong", "fries_jacht", 5.9, Stage.ENTERED),
]
_BOATS_OF_THE_DEMO_OWNER = 3
_PORTS = ["Nergenshuizen", "Verzinnerzijl", "Fabelhaven", "Droommeer"]


def load_fleet(people: People) -> list[Boat]:
    """Returns the boats whose certificate is valid."""
    demo_owner = Owner(name=str(people.owner), email=people.owner.email, name_is_public=True)
    valid = []
    for index, (name, ship_type, length, stage) in enumerate(_BOATS):
        boat = Boat(
            name=name,
            ship_type=ship_type,
            plaquette=9001 + index,
            year_built=1890 + index * 37 % 125,
            category="ABCDM"[index % 5],
            length=Decimal(str(length)),
            hull_material=("eiken", "staal", "")[index % 3],
            has_dark_sails=index % 2 == 0,
            yard="Werf De Duim (fictief)",
            home_port=_PORTS[index % len(_PORTS)],
        )
        owner = demo_owner if index < _BOATS_OF_THE_DEMO_OWNER else _invent_owner(index)
        _take_to_stage(people, boat, owner, invent_measurements(ship_type, length, seed=index), stage, index)
        if stage in (Stage.VALID, Stage.REMEASURED):
            valid.append(boat)
    return valid


def _invent_owner(index: int) -> Owner:
    name = f"{chr(ord('A') + index % 26)}. {('Voorbeeld', 'Verzonnen')[index // 26 % 2]}"
    return Owner(name=name, email=f"eigenaar{index}@example.org", name_is_public=index % 2 == 0)


def _days_ago(days: int) -> date:
    return timezone.localdate() - timedelta(days=days)


def _take_to_stage(people: People, boat: Boat, owner: Owner, typed: dict[str, str], stage: Stage, index: int) -> None:
    age = {Stage.EXPIRED: 2000, Stage.REMEASURED: 900}.get(stage, 120 if stage >= Stage.VALID else 20)
    day = _days_ago(age + (7 * index if stage >= Stage.VALID else 0))
    stamboek.enter_boat(boat, owner=owner, by=people.registrar, on=day - timedelta(days=30))
    if stage == Stage.ENTERED:
        return
    signer = stamboek.give_owner_login(owner, by=people.registrar)
    rating_class = str(RULES["tvf"].rate(typed | {"type": boat.ship_type}).rating_class)
    stamboek.give_sail_number(boat, insignia=rating_class, number=11 + 3 * index, by=people.federation, on=day)
    if stage == Stage.NUMBERED:
        return
    if stage == Stage.DRAFT:
        typed = {symbol: value for symbol, value in typed.items() if not symbol.startswith("F")}
    if stage == Stage.RETURNED:
        typed = typed | {"GDT": f"{float(typed['GDT']) - 0.9:.2f}"}
    _certify(people, boat, signer, typed, day, stage)

    if stage == Stage.REMEASURED:
        _certify(people, boat, signer, typed | {"propeller": "folding", "GPO": "0.25"}, _days_ago(110), Stage.VALID)
    elif stage == Stage.WITHDRAWN:
        reason = "Voorbeeld: de mast is verlengd zonder melding."
        office.withdraw_certificate(boat.certificates.get(), reason=reason, by=people.federation, on=_days_ago(40))
    elif stage == Stage.SOLD:
        stamboek.record_sale(boat, owner=_invent_owner(len(_BOATS)), by=people.registrar, on=_days_ago(12))


def _certify(people: People, boat: Boat, signer: User, typed: dict[str, str], day: date, stage: Stage) -> None:
    measurement = office.save_measurement(boat, rule="tvf", typed=typed, measured_on=day, by=people.measurer)
    if stage >= Stage.SUBMITTED:
        office.submit_measurement(measurement, by=people.measurer)
    if stage == Stage.RETURNED:
        remarks = "Voorbeeld: de diagonalen van het grootzeil kloppen niet met elkaar. Meet GDT opnieuw."
        office.return_measurement(measurement, remarks=remarks, by=people.federation)
    if stage < Stage.APPROVED:
        return
    application = office.approve_measurement(measurement, by=people.federation, on=day)
    if stage >= Stage.DECLARED:
        office.declare(application, by=signer, on=day + timedelta(days=3))
    if stage >= Stage.READY:
        office.record_fee(application, by=people.federation, on=day + timedelta(days=5))
    if stage >= Stage.VALID:
        office.issue_certificate(application, by=people.federation, on=day + timedelta(days=7))
