"""Pieces that most pages share."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from typing import Any, overload

from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.forms.utils import flatatt
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.templatetags.static import static
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ratings.rules.core.numbers import parse_decimal

ROWS_PER_PAGE = 50
_FEW_FOUND = 1000
_Fetch = Callable[[Sequence[int]], Iterable[Any]]


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class LongSelect(forms.Select):
    """For the whole register: it has a search box, and does not render a template for each option."""

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        options = ((key, " selected" if str(key) == str(value) else "", label) for key, label in self.choices)
        return format_html(
            '<input type="search" class="form-control mb-1" placeholder="{0}" aria-label="{0}" data-narrows hidden>'
            '<select name="{1}"{2}>{3}</select><script src="{4}" defer></script>',
            _("Search this list"),
            name,
            flatatt(self.build_attrs(self.attrs, attrs)),
            format_html_join("", '<option value="{}"{}>{}</option>', options),
            static("js/long-select.js"),
        )


class DayForm(forms.Form):
    """For a page that can show how things stand on another day."""

    day = forms.DateField(label=_("As it stands on"), required=False, widget=DayInput)

    def clean_day(self) -> date | None:
        day: date | None = self.cleaned_data["day"]
        if day and not 1950 <= day.year <= 2200:
            raise forms.ValidationError(_("Check the year."))
        return day

    def day_or_today(self) -> date:
        return (self.cleaned_data["day"] if self.is_valid() else None) or timezone.localdate()


class AnyMarkDecimalField(forms.DecimalField):
    """Takes a decimal comma or point in either language."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options | {"widget": forms.TextInput({"inputmode": "decimal"}), "localize": True})

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        number = parse_decimal(str(value))
        if number is None:
            raise forms.ValidationError(self.error_messages["invalid"], code="invalid")
        return number


@dataclass(frozen=True)
class Link:
    label: StrOrPromise
    url: str
    detail: StrOrPromise = ""
    is_done: bool | None = None  # For an item on a checklist.
    is_pending: bool = False  # If it is not done, that is a step to come and no fault.


class LinksTo:
    """A link for each row of a query, of which only the part that is shown is fetched.

    Where finding the rows is the work, give their `keys`, in the order of `rows`. They are then not looked for twice.
    """

    def __init__(self, rows: QuerySet[Any], link: Callable[[Any], Link], keys: Sequence[int] | None = None) -> None:
        self._rows, self._link, self._keys = rows, link, keys
        self._count = None if keys is None else len(keys)

    def __len__(self) -> int:
        if self._count is None:
            self._count = self._rows.count()
        return self._count

    def __iter__(self) -> Iterator[Link]:
        return iter(self[:])

    @overload
    def __getitem__(self, index: int) -> Link: ...
    @overload
    def __getitem__(self, index: slice) -> list[Link]: ...
    def __getitem__(self, index: int | slice) -> Link | list[Link]:
        if not isinstance(index, slice):
            return self[index : index + 1][0]
        rows = self._rows[index] if self._keys is None else self._rows.filter(pk__in=self._keys[index])
        return list(map(self._link, rows))


class Place(Enum):
    """Where a list stands under My work."""

    WARNING = auto()  # Above the work, but never offered as the next step.
    WAITING = auto()
    CHECKLIST = auto()  # It waits as long as an item is not done, and keeps its button.
    AT_HAND = auto()  # Of use, though nobody waits for it.
    ON_REQUEST = auto()  # Only its title and count are shown, as a link to the whole list.
    MENU = auto()  # Ways to start something.


@dataclass(frozen=True)
class WorkList:
    """One block of a user's start page. An empty one is not shown, but its button is, among the ways to start."""

    title: StrOrPromise
    items: Iterable[Link]
    when_empty: StrOrPromise
    button: Link | None = None
    key: str = ""  # In the address of the whole list. Without one, every item is shown at once.
    place: Place = Place.WAITING


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def page_of(request: HttpRequest, rows: QuerySet[Any]) -> Page[Any]:
    return Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))


def page_by_keys(request: HttpRequest, rows: QuerySet[Any], fetch: _Fetch, count: int | None = None) -> Page[Any]:
    """For a long list. An index alone says which rows are on the page, and `fetch` gets those, in any order.

    `count` is for a caller that has a quicker way to it.
    """
    paginator = Paginator(rows.values_list("pk", flat=True), ROWS_PER_PAGE)
    if count is not None:
        paginator.count = count
    return _fetched(paginator.get_page(request.GET.get("page")), fetch)


def page_of_search(request: HttpRequest, rows: QuerySet[Any], fetch: _Fetch) -> Page[Any]:
    """The same for a search. That reads the whole index and mostly finds few, which it then need not find twice."""
    keys = list(rows.values_list("pk", flat=True)[:_FEW_FOUND])
    if len(keys) == _FEW_FOUND:
        return page_by_keys(request, rows, fetch)
    return _fetched(Paginator(keys, ROWS_PER_PAGE).get_page(request.GET.get("page")), fetch)


def _fetched(page: Page[Any], fetch: _Fetch) -> Page[Any]:
    keys = list(page)
    found = {row.pk: row for row in fetch(keys)}
    page.object_list = [found[key] for key in keys if key in found]
    return page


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
