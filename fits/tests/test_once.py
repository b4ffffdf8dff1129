from itertools import count

from django.template import Context, Template
from django.utils import translation

from fits.templatetags import once


def counting(values=""):
    """Renders as the number of times that its content has been rendered."""
    template, numbers = Template("{% load once %}{% once " + values + " %}{{ next }}{% endonce %}"), count(1)
    return lambda **context: template.render(Context({"next": lambda: next(numbers), **context}))


def test_it_is_rendered_once_for_each_language_and_set_of_values():
    render = counting("a b")
    assert [render(a=1, b=2), render(a=1, b=2), render(a=2, b=1), render(a=1, b=2)] == ["1", "1", "2", "1"]
    with translation.override("cs"):
        assert render(a=1, b=2) == "3"


def test_with_a_value_that_is_none_or_missing_nothing_is_kept():
    render = counting("a")
    assert [render(a=None), render(a=None), render(), render()] == ["1", "2", "3", "4"]


def test_what_is_kept_is_bounded(monkeypatch):
    monkeypatch.setattr(once, "MAX_KEPT", 2)
    render = counting("a")
    assert [render(a=a) for a in (1, 2, 3, 1)] == ["1", "2", "3", "4"]
