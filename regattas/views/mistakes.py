"""The pages on which a committee puts its mistakes right."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ratings.foundation.pages import Link, form_page, posted
from ratings.foundation.refusals import refusals_in
from regattas.actions import deleting, moving
from regattas.forms import mistakes as forms
from regattas.forms.mistakes import MistakeForm
from regattas.models import Finish, Regatta
from regattas.views.acting import committee_of, desk_link
from registry.accounts.models import User


@dataclass(frozen=True)
class Mending:
    title: StrOrPromise
    intro: StrOrPromise
    form: type[MistakeForm]
    do: Callable[[MistakeForm, User], Iterable[str] | None]  # Gives what the committee should check.
    loses: Callable[[MistakeForm], list[str]] | None = None  # A deletion shows this first, and asks again.
    why_not: Callable[[Regatta], str] = lambda _regatta: ""  # Said in place of the form.


def _move_boat(form: MistakeForm, user: User) -> list[str]:
    return moving.move_entry(by=user, **form.cleaned_data)


def _move_finishes(form: MistakeForm, user: User) -> list[str]:
    typed = form.cleaned_data
    fleets = [typed["only"].fleet] if typed.get("only") else typed["fleets"]
    notes = moving.to_check_after_moving(form.regatta, typed["number"], typed["to_number"], fleets)
    moving.move_finishes(form.regatta, by=user, **typed)
    return notes


def _renumber(form: MistakeForm, user: User) -> list[str]:
    return moving.renumber_race(form.cleaned_data["race"], form.cleaned_data["to_number"], by=user)


def _swap(form: MistakeForm, user: User) -> None:
    one, other, what, race = (form.cleaned_data[name] for name in ("entry", "other", "what", "race"))
    if what == "results":
        moving.swap_results(one, other, number=race.number, by=user)
    else:
        moving.swap_sail_numbers(one, other, with_results=what == "both", by=user)


def _results(**of: object) -> str:
    count = Finish.objects.filter(**of).count()
    return ngettext("%(count)s result", "%(count)s results", count) % {"count": count}


def _boats(count: int) -> str:
    return ngettext("%(count)s boat", "%(count)s boats", count) % {"count": count}


def _of_boat(form: MistakeForm) -> list[str]:
    return [str(form.cleaned_data["entry"]), _results(entry=form.cleaned_data["entry"])]


def _of_race(form: MistakeForm) -> list[str]:
    starts = form.cleaned_data["race"].starts.filter(fleet__in=form.cleaned_data["fleets"])
    return [*map(str, starts), _results(start__in=starts)]


def _of_fleet(form: MistakeForm) -> list[str]:
    fleet = form.cleaned_data["fleet"]
    if fleet.is_combined:
        return [gettext("The scoring %(name)s. Its boats and their finishes stay.") % {"name": fleet}]
    return [
        fleet.name,
        *map(str, deleting.scorings_of_only(fleet)),
        _boats(fleet.entries.count()),
        _results(start__fleet=fleet),
    ]


def _of_regatta(form: MistakeForm) -> list[str]:
    return [form.regatta.name, _boats(form.regatta.entries.count()), _results(entry__regatta=form.regatta)]


def _why_it_stays(regatta: Regatta) -> str:
    is_published = regatta.publications.exists()
    return gettext("This regatta has published results, which stay. It cannot be deleted.") if is_published else ""


MENDINGS = {
    "move_boat": Mending(
        _("Move a boat to another fleet"),
        _("Her times and codes go with her."),
        forms.MoveBoatForm,
        _move_boat,
    ),
    "swap_boats": Mending(
        _("Swap two boats"),
        _("For two sail numbers that were mixed up, on the entry list or at the line."),
        forms.SwapForm,
        _swap,
    ),
    "move_finishes": Mending(
        _("Move finishes to another race"),
        _("Times from phones go along. A fleet that has no start in the other race takes its own start there."),
        forms.MoveFinishesForm,
        _move_finishes,
    ),
    "renumber_race": Mending(
        _("Renumber a race"),
        _("The order of the races decides discards, ties and moving handicaps."),
        forms.RenumberForm,
        _renumber,
    ),
    "delete_boat": Mending(
        _("Remove a boat"),
        _("Also one that has sailed. The others are then scored as if she had never been entered."),
        forms.DeleteBoatForm,
        lambda form, user: deleting.delete_entry(form.cleaned_data["entry"], by=user),
        _of_boat,
    ),
    "delete_race": Mending(
        _("Delete a race"),
        _("For one that was never sailed. To keep its times, mark it abandoned on its sheet instead."),
        forms.DeleteRaceForm,
        lambda form, user: deleting.delete_race(by=user, **form.cleaned_data),
        _of_race,
    ),
    "delete_fleet": Mending(
        _("Delete a fleet or a scoring"),
        _("A fleet goes with its boats and their results. Move the boats that must stay first."),
        forms.DeleteFleetForm,
        lambda form, user: deleting.delete_fleet(form.cleaned_data["fleet"], by=user),
        _of_fleet,
    ),
    "delete_regatta": Mending(
        _("Delete this regatta"),
        _("Only while no results have been published."),
        MistakeForm,
        lambda form, user: deleting.delete_regatta(form.regatta, by=user),
        _of_regatta,
        _why_it_stays,
    ),
}


@login_required
def mistakes(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    committee_of(request, regatta)
    links = [
        Link(each.title, reverse(f"regattas:{name}", args=[regatta.pk]), each.why_not(regatta) or each.intro)
        for name, each in MENDINGS.items()
    ]
    return render(request, "regattas/mistakes.html", {"back": desk_link(regatta), "links": links})


@login_required
def mend(request: HttpRequest, regatta_id: int, name: str) -> HttpResponse:
    regatta, mending = get_object_or_404(Regatta, pk=regatta_id), MENDINGS[name]
    user, desk = committee_of(request, regatta), desk_link(regatta)
    form, lost = mending.form(regatta, posted(request), request.GET.dict()), None
    if mending.loses and (form.is_valid() or not form.fields):
        lost = mending.loses(form)
    # A confirmation holds for what was shown, not for a choice that was changed under it.
    if form.is_valid() and (lost is None or request.POST.get("sure") == "|".join(lost)):
        with refusals_in(form):
            for note in mending.do(form, user) or ():
                messages.warning(request, note)
            if name == "delete_regatta":
                messages.success(request, gettext("The regatta is deleted."))
                return redirect("regattas:regattas")
            has_published = regatta.publications.exists()
            messages.success(
                request,
                gettext("Done. Publish again to show it in the results.") if has_published else gettext("Done."),
            )
            return redirect(desk.url)
    return form_page(
        request,
        form,
        title=mending.title,
        intro=mending.intro,
        button=_("Continue") if mending.loses else _("Save"),
        back=Link(_("Put a mistake right"), reverse("regattas:mistakes", args=[regatta.pk])),
        template="regattas/mend.html",
        lost=lost,
        why_not=mending.why_not(regatta),
    )
