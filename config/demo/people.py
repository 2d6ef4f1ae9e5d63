import secrets
from dataclasses import dataclass

from registry.accounts.models import Appointment, Organisation, Role, User


@dataclass(frozen=True)
class Login:
    role: str
    username: str
    password: str


@dataclass(frozen=True)
class People:
    registrar: User
    federation: User
    measurer: User
    sailmaker: User
    owner: User
    committee: User
    tjalk_class: User
    club: Organisation


def create_people() -> tuple[People, list[Login]]:
    stamboek = Organisation.objects.create(name="Voorbeeldstamboek (fictief)")
    federation = Organisation.objects.create(name="Voorbeeldverbond (fictief)")
    club = Organisation.objects.create(name="Zeilvereniging Het Voorbeeld (fictief)")
    appointments = {
        Role.REGISTRAR: stamboek,
        Role.FEDERATION: federation,
        Role.MEASURER: federation,
        Role.SAILMAKER: Organisation.objects.create(name="Zeilmakerij De Losse Draad (fictief)"),
        Role.COMMITTEE: club,
        Role.TJALK_CLASS: Organisation.objects.create(name="Voorbeeldtjalkenklasse (fictief)"),
    }
    logins = []

    def person(username: str, first_name: str, purpose: str, *roles: Role, is_superuser: bool = False) -> User:
        password = "-".join(secrets.token_hex(2) for _group in range(4))
        user = User.objects.create_user(
            username,
            f"{username}@example.org",
            password,
            first_name=first_name,
            last_name="Voorbeeld",
            is_superuser=is_superuser,
        )
        for role in roles:
            Appointment.objects.create(user=user, role=role, organisation=appointments[role])
        logins.append(Login(purpose, username, password))
        return user

    people = People(
        registrar=person("registrar", "Rixt", "Registrar", Role.REGISTRAR),
        federation=person("federation", "Femke", "Federation", Role.FEDERATION),
        measurer=person("measurer", "Menno", "Measurer", Role.MEASURER),
        sailmaker=person("sailmaker", "Sietske", "Sailmaker", Role.SAILMAKER),
        owner=person("owner", "Eelke", "Owner"),
        committee=person("committee", "Coby", "Race committee", Role.COMMITTEE),
        tjalk_class=person("tjalken", "Tjitske", "Tjalk class", Role.TJALK_CLASS),
        club=club,
    )
    person("admin", "Auke", "Administrator", *Role, is_superuser=True)
    return people, logins
