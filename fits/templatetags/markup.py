"""The calculator's long lists as HTML. Template loops over them took a third of the whole page's time."""

from collections.abc import Iterable, Sequence
from html import escape

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.subscripts import in_html
from fits.solutions.steps import Line, Step

register = template.Library()


@register.filter
def subscripts(text: object) -> SafeString:
    return SafeString(in_html(str(text)))


@register.filter
def step_items(steps: Iterable[Step]) -> SafeString:
    items = [
        f'<li><p class="step-title">{in_html(str(step.title))}</p>{"".join(map(_line, step.lines))}'
        + (f"<p>{in_html(str(step.explanation))}</p></li>" if step.explanation else "</li>")
        for step in steps
    ]
    return SafeString("\n".join(items))


def _line(line: Line) -> str:
    note = f" <small>{in_html(str(line.note))}</small>" if line.note else ""
    return f'<p class="step-line">{in_html(line.lead)} = <strong>{escape(str(line.value))}</strong>{note}</p>'


@register.filter
def value_rows(rows: Iterable[tuple[str, str, Sequence[tuple[str, str]]]]) -> SafeString:
    return SafeString(
        "\n".join(
            f'<tr><th scope="row"><a class="term" href="/guide/{escape(guide)}">{escape(name)}</a></th>'
            + "".join([f"<td><small>{in_html(symbol)}</small> {escape(value)}</td>" for symbol, value in cells])
            + "</tr>"
            for name, guide, cells in rows
        )
    )


@register.filter
def callout_items(callouts: Iterable[str]) -> SafeString:
    copy, copied = escape(_("Copy")), escape(_("Copied"))
    button = f'<button type="button" class="small needs-js" data-copied="{copied}">{copy}</button>'
    return SafeString("\n".join(f"<li><code>{escape(callout)}</code>{button}</li>" for callout in callouts))


@register.simple_tag
def links(links: Iterable[tuple[str, str]], separator: str = "", css_class: str = "") -> SafeString:
    styled = f' class="{escape(css_class)}"' if css_class else ""
    anchors = [f'<a{styled} href="{escape(address)}">{escape(label)}</a>' for address, label in links]
    return SafeString(escape(separator).join(anchors))
