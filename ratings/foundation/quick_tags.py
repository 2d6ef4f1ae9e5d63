"""Short cuts through what every template does hundreds of times. Each writes exactly what Django's own way writes.

They take the place of Django's under the same names, so that a template needs to know nothing of them. They lean on
inner parts of Django, so watch `tests/site/test_quick_tags.py` when upgrading it.
"""

from functools import lru_cache
from html import escape
from typing import Any

from django.conf import settings
from django.template import Context, Node, base, defaulttags
from django.template.base import FilterExpression, Parser, Token, Variable
from django.templatetags import i18n, static
from django.utils.safestring import SafeString
from django.utils.translation import trans_real

from ratings.foundation import this_site
from ratings.foundation.addresses import address_of

_written_by_django = base.render_value_in_context


def written(value: Any, context: Context) -> str:
    """`{{ value }}`. Text has no time zone or decimal mark to look up, and nor has a whole number."""
    kind = type(value)
    if kind is SafeString:
        return value  # type: ignore[no-any-return]
    if kind is str:
        return SafeString(escape(value)) if context.autoescape else value
    if kind is int and not settings.USE_THOUSAND_SEPARATOR:
        return SafeString(value) if context.autoescape else str(value)
    return _written_by_django(value, context)


def _is_literal(expression: FilterExpression) -> bool:
    var = expression.var
    return not expression.filters and (var.lookups is None if isinstance(var, Variable) else isinstance(var, str))


@lru_cache(maxsize=8192)
def fixed_text(node: Node, is_escaped: bool, *depends_on: object) -> str:
    """What a tag without variables writes."""
    return node.render(Context(autoescape=is_escaped))


class _Words(Node):
    child_nodelists = ()

    def __init__(self, node: Node) -> None:
        self.node = node

    def render(self, context: Context) -> str:
        # A site without the stamboek has other English words; see `languages.PlainEnglish`.
        return fixed_text(self.node, context.autoescape, trans_real.catalog(), this_site.current().has_stamboek)


class _StaticFile(_Words):
    def render(self, context: Context) -> str:
        return fixed_text(self.node, context.autoescape, settings.STATIC_URL)


class _Address(defaulttags.URLNode):
    def render(self, context: Context) -> str:
        request: Any = getattr(context, "request", None)
        namespace = getattr(getattr(request, "resolver_match", None), "namespace", None)
        args = [arg.resolve(context) for arg in self.args]
        address = address_of(
            self.view_name.resolve(context), *args, current_app=getattr(request, "current_app", namespace)
        )
        return written(address, context)


def _translate(parser: Parser, token: Token) -> Node:
    node: Any = i18n.do_translate(parser, token)
    is_fixed = all(map(_is_literal, filter(None, [node.filter_expression, node.message_context])))
    return _Words(node) if is_fixed and not node.asvar else node


def _static(parser: Parser, token: Token) -> Node:
    node: Any = static.do_static(parser, token)
    return _StaticFile(node) if _is_literal(node.path) and not node.varname else node


def _url(parser: Parser, token: Token) -> Node:
    node: Any = defaulttags.url(parser, token)
    return node if node.kwargs or node.asvar else _Address(node.view_name, node.args, {}, None)


def install() -> None:
    i18n.register.tag("translate", _translate)
    static.register.tag("static", _static)
    defaulttags.register.tag("url", _url)
    base.render_value_in_context = written
