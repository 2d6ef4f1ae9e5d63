"""The Polish catalogue and questionnaire, and the Texel list."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ratings.calculator import CalculatorForm, calculator_address
from ratings.foundation.documents import kept_pdf
from ratings.foundation.names import name_key
from ratings.foundation.pages import DayForm
from ratings.foundation.uploads import download_response
from ratings.in_force import edition_on, in_this_season, start_of_list, start_of_next_list, texel_list_on
from ratings.questionnaire import QuestionnaireForm, questionnaire_rows
from ratings.rules import RULES
from ratings.rules.core.inputs import fold
from ratings.rules.pzz2009.catalogue import CATALOGUE


def catalogue(request: HttpRequest) -> HttpResponse:
    rule, query = RULES["pzz2009"], request.GET.get("q", "")
    edition = edition_on(rule)
    rows = [
        (item, rule.rate(item.measurements, edition), calculator_address(rule, item.measurements))
        for item in sorted(CATALOGUE, key=lambda item: name_key(item.name))
        if fold(query) in fold(item.name)
    ]
    return render(request, "ratings/catalogue.html", {"rule": rule, "rows": rows, "query": query, "edition": edition})


def questionnaire(request: HttpRequest) -> HttpResponse:
    rule = RULES["pzz2009"]
    figures = CalculatorForm(rule, request.GET)
    rating = rule.rate(in_this_season(rule, figures.typed()), figures.chosen_edition())
    form = QuestionnaireForm(request.GET if "print" in request.GET else None)
    if form.is_valid() and not rating.errors:
        context = {"rule": rule, "rating": rating, "answers": form.cleaned_data}
        content = kept_pdf("ratings/questionnaire_pdf.html", context | {"parts": questionnaire_rows(rating, form)})
        return download_response(content, "kwestionariusz-pomiarowy.pdf")
    kept = [(name, value) for name, value in request.GET.items() if name in figures.fields]
    context = {"rule": rule, "rating": rating, "form": form, "kept": kept, "address": figures.address()}
    return render(request, "ratings/questionnaire.html", context)


def texel_list(request: HttpRequest) -> HttpResponse:
    rule, form = RULES["texel"], DayForm(request.GET)
    day = form.day_or_today()
    context = {
        "rule": rule,
        "form": form,
        "day": day,
        "start": start_of_list(day),
        "next_start": start_of_next_list(day),
        "edition": edition_on(rule, day),
        "rows": [(item, calculator_address(rule, item.for_a_boat)) for item in texel_list_on(day)],
    }
    return render(request, "ratings/texel_list.html", context)
