"""The page that asks first, before something is removed, ended or revealed."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def ask_first(request: HttpRequest, question: str, effect: str, button: str, back: str) -> HttpResponse:
    """Its button posts to the same address."""
    context = {"question": question, "effect": effect, "button": button, "back": back}
    return render(request, "teach/confirm.html", context)
