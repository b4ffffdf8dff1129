"""`{% once a b %}…{% endonce %}` renders its content once for each language and each set of the values named.

It is for parts of a busy page that say the same to everybody. The content must depend on nothing else, and least of
all on who asks. With a value that is None it is rendered afresh. Django's `{% cache %}` does this job too, but its
hashing and pickling cost as much as a small part's rendering.
"""

from collections.abc import Hashable

from django import template
from django.template.base import FilterExpression, Parser, Token
from django.utils.translation import get_language

register = template.Library()

MAX_KEPT = 800  # for each use of the tag: the blank questions of 100 classes' sheets of eight, which take 8 MB


class _Once(template.Node):
    child_nodelists = ()  # it can hold no block, so `extends` need not look inside at every rendering

    def __init__(self, nodelist: template.NodeList, values: list[FilterExpression]) -> None:
        self.nodelist, self.values = nodelist, values
        self.kept: dict[Hashable, str] = {}

    def render(self, context: template.Context) -> str:
        values = [value.resolve(context, ignore_failures=True) for value in self.values]
        if any(value is None for value in values):
            return self.nodelist.render(context)
        key = (get_language(), *values)
        html = self.kept.get(key)
        if html is None:
            if len(self.kept) >= MAX_KEPT:
                self.kept.clear()
            html = self.kept[key] = self.nodelist.render(context)
        return html


@register.tag
def once(parser: Parser, token: Token) -> template.Node:
    values = [parser.compile_filter(word) for word in token.split_contents()[1:]]
    nodelist = parser.parse(["endonce"])
    parser.delete_first_token()
    return _Once(nodelist, values)
