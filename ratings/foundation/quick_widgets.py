"""Writes plain inputs and lists as Django's templates do, without rendering two templates for every option."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.forms.renderers import DjangoTemplates
from django.http import HttpRequest
from django.template import Context
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString

from ratings.foundation.quick_tags import written

_WIDGET = "django/forms/widgets/{}.html".format
_INPUTS = {*map(_WIDGET, ("text", "number", "email", "password", "hidden", "checkbox", "date", "time"))}
_ESCAPING = Context()


def _escaped(value: object) -> str:
    """Unlike a label, a value is never localised."""
    return conditional_escape(value if isinstance(value, str) else str(value))


def _attributes(widget: Mapping[str, Any]) -> str:
    return "".join(
        f" {_escaped(name)}" if value is True else f' {_escaped(name)}="{_escaped(value)}"'
        for name, value in widget["attrs"].items()
        if value is not False
    )


def _input(widget: Mapping[str, Any]) -> str:
    value = "" if widget["value"] is None else f' value="{_escaped(widget["value"])}"'
    return f'<input type="{_escaped(widget["type"])}" name="{_escaped(widget["name"])}"{value}{_attributes(widget)}>'


def _option(option: Mapping[str, Any]) -> str:
    label = written(option["label"], _ESCAPING)
    return f'\n  <option value="{_escaped(option["value"])}"{_attributes(option)}>{label}</option>\n'


def _select(widget: Mapping[str, Any]) -> str:
    parts = []
    for group, options, _index in widget["optgroups"]:
        listed = "".join(map(_option, options))
        parts.append(f'\n  <optgroup label="{written(group, _ESCAPING)}">{listed}\n  </optgroup>' if group else listed)
    return f'<select name="{_escaped(widget["name"])}"{_attributes(widget)}>{"".join(parts)}\n</select>'


def _has_plain_options(widget: Mapping[str, Any]) -> bool:
    usual = _WIDGET("select_option")
    return all(
        option["template_name"] == usual for _group, options, _index in widget["optgroups"] for option in options
    )


class QuickWidgets(DjangoTemplates):
    def render(self, template_name: str, context: dict[str, Any], request: HttpRequest | None = None) -> str:
        if template_name in _INPUTS:
            return SafeString(_input(context["widget"]))
        if template_name == _WIDGET("select") and _has_plain_options(context["widget"]):
            return SafeString(_select(context["widget"]))
        return super().render(template_name, context, request)


def install() -> None:
    forms.BaseForm.default_renderer = QuickWidgets()
