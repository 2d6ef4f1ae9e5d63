"""The pages that draw on every app."""

from collections.abc import Iterator

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db import DatabaseError, connection
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from config.exchange.start_page import exchange_work
from config.first_steps import first_steps, next_step
from config.my_work import all_items, lay_out, next_block
from ratings.foundation.pages import ROWS_PER_PAGE, WorkList
from regattas.board.drafts import open_regattas
from regattas.start_page import regatta_work
from registry.accounts.access import acting_user
from registry.accounts.models import User
from registry.accounts.start_page import mail_work, staff_work
from registry.certificates.reading import last_calculated, last_issued
from registry.certificates.start_page import certificate_work
from registry.stamboek.start_page import stamboek_work


def home(request: HttpRequest) -> HttpResponse:
    context = {
        "needs_administrator": not User.objects.exists(),
        "certificates": last_issued(),
        "drawn": next(iter(last_calculated()), None),  # A recorded one has no sail plan.
        "regattas": open_regattas().select_related("club")[:5],
    }
    return render(request, "home.html", context)


def _work_of(user: User) -> Iterator[WorkList]:
    for source in (mail_work, stamboek_work, certificate_work, regatta_work, exchange_work, staff_work):
        yield from source(user)


@login_required
def start(request: HttpRequest) -> HttpResponse:
    user = acting_user(request)
    blocks, steps = lay_out(_work_of(user)), first_steps(user)
    step = next_step(steps)
    context = {
        "work_lists": blocks,
        "waiting": [block for block in blocks if block.is_waiting],
        "at_hand": [block for block in blocks if not (block.is_waiting or block.is_menu)],
        "first_steps": steps,
        "next_step": step,
        "next_block": None if step else next_block(blocks),
    }
    return render(request, "start.html", context)


@login_required
def work_list(request: HttpRequest, key: str) -> HttpResponse:
    """Only a list that this user's own start page draws on."""
    work = next((work for work in _work_of(acting_user(request)) if work.key == key), None)
    if work is None:
        raise Http404
    page = Paginator(all_items(work), ROWS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "work_list.html", {"work": work, "page": page})


@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return HttpResponse("database unavailable\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")
