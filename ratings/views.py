from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from ratings.rules import RULES
from ratings.rules.rule import Rule


def rule_or_404(rule_id: str) -> Rule:
    if rule_id not in RULES:
        raise Http404
    return RULES[rule_id]


def rule_list(request: HttpRequest) -> HttpResponse:
    return render(request, "ratings/rule_list.html", {"rules": RULES.values()})


def rule_detail(request: HttpRequest, rule_id: str) -> HttpResponse:
    return render(request, "ratings/rule_detail.html", {"rule": rule_or_404(rule_id)})
