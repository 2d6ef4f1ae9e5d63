"""A form derived from a rule's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.utils.html import format_html

from ratings.display import lazy_choices, translated
from ratings.rules.inputs import Choice, Input, Number, Section, Words
from ratings.rules.rating import Rating
from ratings.rules.rule import Rule


@dataclass(frozen=True)
class FormSection:
    section: Section
    fields: list[forms.BoundField]

    @property
    def in_use(self) -> bool:
        return any(field.value() or field.errors for field in self.fields)


class RuleForm(forms.Form):
    """Takes each input as typed. Only the rule judges them, so a page and a file get the same findings."""

    def __init__(
        self, rule: Rule, data: Mapping[str, Any] | None = None, *, omit: str | None = None, **kwargs: Any
    ) -> None:
        super().__init__(data, **kwargs)
        self.rule = rule
        self.fields.update({symbol: _field(declared) for symbol, declared in rule.inputs.items() if symbol != omit})

    def sections(self) -> list[FormSection]:
        return [
            FormSection(section, [self[item.symbol] for item in section.inputs if item.symbol in self.fields])
            for section in self.rule.sections
        ]

    def typed(self) -> dict[str, Any]:
        """What was filled in, by symbol."""
        return {symbol: value for symbol in self.rule.inputs if symbol in self.fields and (value := self[symbol].data)}

    def show_errors(self, rating: Rating) -> None:
        already_marked = set(self.errors) - {NON_FIELD_ERRORS}
        for finding in rating.errors:
            for name in [name for name in finding.fields if name in self.fields] or [NON_FIELD_ERRORS]:
                if name not in already_marked:
                    self.add_error(name, translated(finding.message))


def _field(declared: Input) -> forms.Field:
    label = translated(declared.label)
    options: dict[str, Any] = {"required": False, "help_text": translated(declared.hint) if declared.hint else ""}
    mark = " *" if declared.required else ""
    if isinstance(declared, Choice):
        return forms.ChoiceField(label=label + mark, choices=[("", "—"), *lazy_choices(declared.options)], **options)
    if isinstance(declared, Words):
        choices = lazy_choices(declared.options)
        return forms.MultipleChoiceField(label=label, choices=choices, widget=forms.CheckboxSelectMultiple, **options)
    if isinstance(declared, Number):
        return forms.CharField(
            label=format_html("<b>{}</b> {} ({}){}", declared.symbol, label, declared.unit, mark),
            max_length=40,
            # Not type="number": browsers then drop a decimal comma, or anything else they cannot read.
            widget=forms.TextInput({"inputmode": "decimal", "autocomplete": "off"}),
            **options,
        )
    raise TypeError(f"No form field for input {declared.symbol}")
