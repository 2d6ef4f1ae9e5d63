"""What waits for a user in racing."""

from collections.abc import Iterator

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from ratings.display import translated
from ratings.foundation.pages import Link, LinksTo, Place, WorkList
from ratings.foundation.prepared import Prepared
from ratings.rules import RULES
from regattas.board.cases import summary
from regattas.board.drafts import open_regattas
from regattas.entering.places import waiting_by_regatta
from regattas.models import Case, Cup, Fleet, Publication, Regatta, TvpList
from regattas.results.latest_versions import latest_publications
from regattas.scoring.handicaps import SCRATCH
from registry.accounts.access import has_role, rules_of
from registry.accounts.models import Role, User
from registry.stamboek.models import Boat


def regatta_work(user: User) -> Iterator[WorkList]:
    if boats := Boat.objects.owned_by(user):
        takes_her_boat = Q(fleets__rule__in={SCRATCH, *(rule for boat in boats for rule in boat.rules_on_paper)})
        fitting = Regatta.objects.filter(takes_her_boat | Q(fleets__entry_terms__is_open_to_all=True))
        regattas = open_regattas().filter(pk__in=fitting, entries_close_on__gte=timezone.localdate())
        regattas = regattas.exclude(pk__in=latest_publications().filter(is_final=True).values("regatta"))
        yield WorkList(
            _("Open for entry"),
            _links(regattas.order_by("starts_on", "pk"), "own_entries"),
            _("No regatta takes entries now."),
            key="open-for-entry",
            place=Place.AT_HAND,
        )
    if has_role(user, Role.COMMITTEE):
        clubs = user.organisations(Role.COMMITTEE)
        yield WorkList(
            _("Protests and inquiries"),
            LinksTo(
                Case.objects.filter(regatta__club__in=clubs).open().in_full().order_by("pk"),
                lambda case: Link(str(case), case.desk_url, f"{case.regatta} · {summary(case)}"),
            ),
            _("No case is open."),
            key="cases",
        )
        waiting = waiting_by_regatta(Regatta.objects.filter(club__in=clubs, ends_on__gte=timezone.localdate()))
        yield WorkList(
            _("Entry requests"),
            [
                Link(
                    item.name,
                    reverse("regattas:entry_requests", args=[item.pk]),
                    _("To answer: %(count)s") % {"count": count},
                )
                for item, count in waiting.items()
            ],
            _("No new requests."),
            key="regatta-entry-requests",
        )
        yield WorkList(
            _("Our regattas"),
            _links(Regatta.objects.filter(club__in=clubs), "manage"),
            _("Your club has no regatta yet."),
            Link(_("New regatta"), reverse("regattas:new")),
            key="regattas",
            place=Place.AT_HAND,
        )
        upload = Link(_("Import a regatta"), reverse("regattas:file_upload"))
        yield WorkList(upload.label, [], "", upload, place=Place.AT_HAND)
        yield WorkList(
            _("Season cups"),
            LinksTo(Cup.objects.filter(club__in=clubs), lambda cup: Link(cup.name, cup.get_absolute_url())),
            _("A cup ranks boats over several regattas."),
            Link(_("New season cup"), reverse("regattas:cup_new")),
            key="cups",
            place=Place.AT_HAND,
        )
        pages = {"club_boats": _("The club's boats"), "rating_lists": _("Rating lists")}
        for club in clubs.distinct():
            kept = [Link(label, reverse(f"regattas:{page}", args=[club.pk])) for page, label in pages.items()]
            yield WorkList(club.name, kept, "", place=Place.MENU)
    if has_role(user, Role.TJALK_CLASS):
        yield WorkList(
            _("TVP lists"),
            LinksTo(
                TvpList.objects.all(),
                lambda item: Link(str(item), item.get_absolute_url(), date_format(item.confirmed_on)),
            ),
            _("The class has confirmed no list yet."),
            Link(_("Propose the next TVP list"), reverse("regattas:tvp_proposal")),
            key="tvp-lists",
            place=Place.AT_HAND,
        )
    if has_role(user, Role.FEDERATION):
        raced = _rules_with_final_results()
        rules = [RULES[key] for key in sorted(set(rules_of(user, Role.FEDERATION)) & set(raced))]
        links = [Link(translated(rule.name), reverse("regattas:fairness", args=[rule.id])) for rule in rules]
        yield WorkList(
            _("Fairness of the ratings"), links, _("This needs final results of a regatta."), place=Place.MENU
        )


@Prepared
def _rules_with_final_results() -> QuerySet[Fleet, str]:
    final = Publication.objects.filter(is_final=True).values("regatta")
    return Fleet.objects.filter(regatta__in=final).order_by().values_list("rule", flat=True).distinct()


def _links(regattas: QuerySet[Regatta], page: str) -> LinksTo:
    return LinksTo(
        regattas, lambda item: Link(item.name, reverse(f"regattas:{page}", args=[item.pk]), date_format(item.starts_on))
    )
