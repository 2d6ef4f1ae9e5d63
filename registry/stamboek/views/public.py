"""The register as anyone sees it."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache

from django.contrib import messages
from django.db.models import prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control

from ratings.foundation import this_site
from ratings.foundation.pages import Link, form_page, page_by_keys, page_of_search, posted
from ratings.foundation.refusals import refusals_in
from registry.accounts.access import has_role
from registry.accounts.models import Role
from registry.stamboek import actions, reading
from registry.stamboek.access import is_official
from registry.stamboek.duplicates import boats_like, merged_into
from registry.stamboek.forms import EntryRequestForm, FilterForm
from registry.stamboek.insignia import lettering_for
from registry.stamboek.models import Boat, BoatEvent, BoatPhoto
from registry.stamboek.models.history import Removal
from registry.stamboek.models.kinds import own_type_name, type_label


def link_to(boat: Boat) -> Link:
    return Link(boat.name, boat.get_absolute_url())


def _in_history(event: BoatEvent) -> tuple[bool, date, int]:
    """Her entry comes first, whatever its date has been corrected to."""
    return event.kind != BoatEvent.Kind.ENTERED, event.day, event.place


def _listed(boats: Sequence[Boat]) -> Iterator[tuple[object, ...]]:
    """What the list shows of each. A template takes much longer to work that out."""
    numbers, today, unknown = reading.shown_sail_numbers(boats), timezone.localdate(), _("unknown")
    ever_struck = [boat for boat in boats if vars(boat)["was_struck_off"]]
    prefetch_related_objects(ever_struck, "events")
    struck, label_of = {boat.pk for boat in ever_struck if boat.striking_on(today)}, cache(type_label)
    for boat in boats:
        number, remark = numbers[boat.pk], boat.get_category_display() if boat.has_lapsed else ""
        yield (
            boat.get_absolute_url(),
            boat.name,
            _("Struck from the stamboek") if boat.pk in struck else remark,
            str(number or "—"),
            bool(number and number.until),
            own_type_name(boat.ship_type, boat.design) or label_of(boat.ship_type),
            boat.plaquette or "—",
            boat.category or "—",
            boat.built or unknown,
            f"{localize(boat.length)} m" if boat.length else unknown,
            boat.home_port,
        )


def boat_list(request: HttpRequest) -> HttpResponse:
    form = FilterForm(request.GET)
    paged = page_of_search if request.GET.get("q") else page_by_keys
    page = paged(request, form.boats(), reading.listed_boats)
    context = {"page": page, "rows": list(_listed(list(page))), "form": form}
    return render(request, "stamboek/boat_list.html", context | {"has_stamboek": this_site.current().has_stamboek})


def boat_detail(request: HttpRequest, boat_id: int) -> HttpResponse:
    boat = reading.boat_with_history(boat_id)
    if boat is None:
        return redirect(
            "stamboek:boat", get_object_or_404(Removal, boat=boat_id, merged_into__isnull=False).merged_into_id
        )
    user, today, sees_all = request.user, timezone.localdate(), is_official(request.user)
    owners = [
        (held, held.owner if sees_all or held.owner.name_is_public or held.owner.is_user(user) else None)
        for held in boat.ownerships.all()
    ]
    is_owner = boat.ownership.owner.is_user(user)
    # An owner does not see what passed between the offices and those who owned her earlier.
    private_from = None if sees_all else boat.ownership.since if is_owner else today.max
    renamings = [event for event in boat.events.all() if event.kind == BoatEvent.Kind.NAME]
    context = {
        "boat": boat,
        "owner": owners[0][1],
        "owners": owners,
        "renamings": renamings,
        "events": [
            (event, private_from is None or event.day >= private_from)
            for event in sorted(boat.events.all(), key=_in_history, reverse=True)
        ],
        "photo": next(iter(reading.photos_of(boat.pk)), None),
        "former_names": reading.former_names_of(boat.pk),
        "striking": boat.striking_on(today),
        "is_entered": boat.is_entered_on(today),
        "lettering": lettering_for(boat.sail_number.insignia) if boat.sail_number and boat.is_dutch else None,
        "duplicates": boats_like(boat) if has_role(user, Role.REGISTRAR) else [],
        "merged": merged_into(boat),
        "is_owner": is_owner,
        "is_official": sees_all,
        "reports": boat.reports.all() if sees_all else boat.reports.filter(reported_by=user.pk) if is_owner else (),
    }
    return render(request, "stamboek/boat_detail.html", context)


@cache_control(public=True, max_age=24 * 3600)
def photo(request: HttpRequest, photo_id: int) -> HttpResponse:
    return HttpResponse(get_object_or_404(BoatPhoto, pk=photo_id).content, content_type="image/jpeg")


def apply(request: HttpRequest) -> HttpResponse:
    form = EntryRequestForm(posted(request))
    if form.is_valid():
        with refusals_in(form):
            actions.apply_for_entry(form.instance)
            messages.success(request, _("Your application has been received. The registrar will answer by mail."))
            return redirect("stamboek:boats")
    return form_page(
        request,
        form,
        title=_("Apply for entry"),
        intro=_("Tell the registrar about your boat. Leave empty what you do not know. Your address is never public."),
        button=_("Send the application"),
        template="stamboek/apply.html",
        back=Link(_("Stamboek"), reverse("stamboek:boats")),
    )
