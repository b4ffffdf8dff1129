"""What is wrong with the shape of a request."""

from django.utils.translation import gettext as _

from fits.iso286.refusal import Refusal

MAX_QUOTED_LENGTH = 60


def missing(field: str) -> Refusal:
    return Refusal("invalid_request", _("“%(field)s” is missing.") % {"field": field}, field)


def unusable(field: str) -> Refusal:
    field = field[:MAX_QUOTED_LENGTH]
    return Refusal("invalid_request", _("“%(field)s” has a value that cannot be used.") % {"field": field}, field)
