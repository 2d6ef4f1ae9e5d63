"""Pieces that most pages share."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django_stubs_ext import StrOrPromise

ROWS_PER_PAGE = 50


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


@dataclass(frozen=True)
class Link:
    label: StrOrPromise
    url: str
    detail: StrOrPromise = ""


@dataclass(frozen=True)
class WorkList:
    """One block of a user's start page."""

    title: StrOrPromise
    items: Iterable[Link]
    when_empty: StrOrPromise
    button: Link | None = None


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def page_of(request: HttpRequest, rows: QuerySet[Any]) -> Page[Any]:
    return Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    *,
    title: StrOrPromise,
    button: StrOrPromise,
    back: Link,
    intro: StrOrPromise = "",
    template: str = "form_page.html",
    **context: object,
) -> HttpResponse:
    page = {"form": form, "title": title, "button": button, "back": back, "intro": intro}
    return render(request, template, page | context)
