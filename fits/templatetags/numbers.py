"""`fits.iso286.numbers` and `callout` as template filters."""

from django import template

from fits.iso286 import callout, numbers
from fits.solutions.workshop.press import shown

register = template.Library()
register.filter("number", numbers.number)
register.filter("signed", numbers.signed)
register.filter("limit", numbers.limit)
register.filter("shown", shown)
register.filter("designation", callout.designation)
