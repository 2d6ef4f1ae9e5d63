from functools import lru_cache
from typing import Any

from crispy_forms.templatetags.crispy_forms_filters import as_crispy_field
from django import forms
from django.db.models import F, Q
from django.utils import timezone
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from ratings.foundation import this_site
from ratings.rules.tvf.classes import CLASSES
from registry.stamboek.models import Boat, BoatQuerySet, Category, SailNumber
from registry.stamboek.models.boat import ACTIVE
from registry.stamboek.models.kinds import offered_type_choices

_ORDERS = {"plaquette": _("Plaquette"), "year_built": _("Year built"), "length": _("Length")}


def _year(label: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=1600, max_value=2100, required=False)


class FilterForm(forms.Form):
    """A filter that cannot be read is reported beside its field, and left out."""

    q = forms.CharField(required=False, max_length=200)
    type = forms.ChoiceField(label=_("Ship type"), required=False)
    insignia = forms.ChoiceField(
        label=_("Class"), required=False, choices=[("", "—"), *((name, name) for name in CLASSES)]
    )
    category = forms.ChoiceField(
        label=_("Category"),
        required=False,
        choices=[("", "—"), ("active", _("All that are active")), *Category.choices],
    )
    built_from = _year(_("Built in or after"))
    built_until = _year(_("Built in or before"))
    builder = forms.CharField(label=_("Designer or yard"), required=False, max_length=120)
    order = forms.ChoiceField(label=_("Sort by"), required=False, choices=[("", _("Name")), *_ORDERS.items()])

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["type"].choices = [("", "—"), *offered_type_choices(self.data.get("type", ""))]  # type: ignore[attr-defined]
        if not this_site.current().has_stamboek:
            del self.fields["insignia"], self.fields["category"]
            order: Any = self.fields["order"]
            order.choices = [choice for choice in order.choices if choice[0] != "plaquette"]

    def filters(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "q"]

    def filters_as_html(self) -> SafeString:
        typed = tuple((name, self.data.get(name)) for name in self.fields if name != "q" and name in self.data)
        return _filters_as_html(typed, get_language(), this_site.current())

    def is_filtering(self) -> bool:
        return any(field.value() for field in self.filters())

    def boats(self) -> BoatQuerySet:
        self.is_valid()
        asked = {name: value for name, value in self.cleaned_data.items() if value}
        boats = Boat.objects.search(self.data.get("q", ""))
        for name, lookup in (
            ("type", "ship_type"),
            ("built_from", "year_built__gte"),
            ("built_until", "year_built__lte"),
        ):
            if name in asked:
                boats = boats.filter(**{lookup: asked[name]})
        if "insignia" in asked:
            boats = boats.filter(
                pk__in=SailNumber.objects.filter(insignia=asked["insignia"], until=None).values("boat")
            )
        if asked.get("category") == "active":
            boats = boats.entered_on(timezone.localdate()).filter(category__in=ACTIVE)
        elif "category" in asked:
            boats = boats.filter(category=asked["category"])
        if "builder" in asked:
            boats = boats.filter(Q(designer__mentions=asked["builder"]) | Q(yard__mentions=asked["builder"]))
        return boats.order_by(F(asked["order"]).asc(nulls_last=True), "pk") if "order" in asked else boats


@lru_cache(maxsize=64)
def _filters_as_html(typed: tuple[tuple[str, Any], ...], language: str, site: this_site.Site) -> SafeString:
    """They follow from these three alone, and take longer to lay out than the whole list."""
    return SafeString("".join(map(as_crispy_field, FilterForm(dict(typed)).filters())))
