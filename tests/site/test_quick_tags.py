"""The short cuts write what Django's own tags and widgets write, and leave out the work."""

from datetime import date
from decimal import Decimal
from unittest.mock import patch

import pytest
from django import forms
from django.forms.renderers import DjangoTemplates
from django.template import Context, Template, base
from django.urls import NoReverseMatch, reverse, set_script_prefix
from django.utils import translation
from django.utils.safestring import mark_safe
from django.utils.translation import gettext_lazy, trans_real

from ratings.foundation import addresses, quick_tags, this_site
from ratings.foundation.addresses import address_of
from ratings.foundation.pages import DayInput

ODD = "<script>\"a\" & 'b' 100%"


@pytest.mark.parametrize("language", ["en", "nl", "pl"])
@pytest.mark.parametrize("autoescape", [True, False])
def test_a_value_is_written_as_django_writes_it(language, autoescape):
    context = Context(autoescape=autoescape)
    values = [ODD, mark_safe("<b>"), "", 0, -5, 1234567, True, None, 1.5, Decimal("1234.50"), date(2025, 4, 5)]
    with translation.override(language):
        for value in values:
            assert base.render_value_in_context(value, context) == quick_tags._written_by_django(value, context)
    assert Template("{{ odd }}").render(Context({"odd": "<'\">"})) == "&lt;&#x27;&quot;&gt;"


def test_fixed_words_follow_the_language_and_the_site_and_are_looked_up_once(monkeypatch):
    page = Template('{% load i18n %}{% translate "Stamboek" %} {% translate "Search" %}')
    for _again in range(2):
        for language, words in (("en", "Stamboek Search"), ("nl", "Stamboek Zoeken")):
            with translation.override(language):
                assert page.render(Context()) == words
    with translation.override("nl"), patch.object(trans_real.catalog(), "gettext") as looked_up:
        page.render(Context())
    assert looked_up.call_count == 0
    monkeypatch.setattr(this_site, "_site", this_site.Site(rules=("yardstick",)))
    with translation.override("en"):
        assert page.render(Context()) == "Register Search"


def test_tags_with_a_variable_are_worked_out_each_time():
    page = Template(
        '{% load i18n static %}{% translate word %} {% translate "x"|add:word %} {% static word %} '
        '{% translate "Boat" as kept %}{{ kept }} {% url "stamboek:photo" key %} {% url "none" as absent %}{{ absent }}'
    )
    with translation.override("en"):
        assert (
            page.render(Context({"word": "a", "key": 1}))
            == f"a xa /static/a Boat {reverse('stamboek:photo', args=[1])} "
        )
        assert page.render(Context({"word": "<", "key": 2})).startswith("&lt; x&lt; /static/%3C Boat ")


def test_an_address_is_the_one_that_django_gives():
    asked = [("home",), ("stamboek:boat", 0), ("stamboek:boat", 71), ("stamboek:boat", "71"), ("manual_page", ODD)]
    asked += [("certificates:certificate", "2025-0001"), ("certificates:measure", 3, "tvf")]
    try:
        for prefix in ("/club/", "/"):
            set_script_prefix(prefix)
            for route, *args in asked:
                assert address_of(route, *args) == reverse(route, args=args)
    finally:
        set_script_prefix("/")
    for wrong in (-1, True, None, "", "x", 1.0):
        with pytest.raises(NoReverseMatch):
            address_of("stamboek:boat", wrong)
    with pytest.raises(NoReverseMatch):
        address_of("home", 1)


def test_a_route_is_reversed_once_for_all_rows():
    address_of("stamboek:boat", 1)
    with patch.object(addresses, "reverse") as reversing:
        assert [address_of("stamboek:boat", key) for key in (2, 30)] == ["/boats/2/", "/boats/30/"]
    assert reversing.call_count == 0


class EveryWidget(forms.Form):
    text = forms.CharField(max_length=9, widget=forms.TextInput({"placeholder": ODD, "hidden": False, "data-n": 1.5}))
    number = forms.DecimalField(min_value=Decimal("0.5"), required=False)
    email = forms.EmailField(widget=forms.EmailInput({"title": gettext_lazy("Search")}))
    password = forms.CharField(widget=forms.PasswordInput)
    hidden = forms.CharField(widget=forms.HiddenInput)
    tick = forms.BooleanField()
    day = forms.DateField(widget=DayInput, initial=date(2025, 4, 5))
    time = forms.TimeField()
    one = forms.ChoiceField(
        choices=[
            ("", "—"),
            (ODD, ODD),
            (1.5, 1.5),
            (ODD + "group", [(2, gettext_lazy("Search")), (3, mark_safe("<b>"))]),
        ]
    )
    several = forms.MultipleChoiceField(choices=[(ODD, ODD), (None, "none")])


@pytest.mark.parametrize("language", ["en", "nl"])
@pytest.mark.parametrize("typed", [None, dict.fromkeys(EveryWidget.base_fields, ODD) | {"several": [ODD]}])
def test_widgets_are_written_as_django_writes_them_but_without_templates(language, typed):
    with translation.override(language):
        usual = [str(field) for field in EveryWidget(typed, renderer=DjangoTemplates())]
        with patch.object(Template, "render") as rendering:
            assert [str(field) for field in EveryWidget(typed)] == usual
    assert rendering.call_count == 0
    assert "<script>" not in "".join(usual)
