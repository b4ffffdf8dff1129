"""The zones of a bearing's ring and its seat."""

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286 import terms
from fits.workshop.bearings import RINGS, Ring, Seat


def seat_diagram(seat: Seat) -> SafeString:
    ring = str(RINGS[seat.ring])
    if seat.ring is Ring.INNER:
        return zero_line_diagram(seat.fit, headings=[ring, terms.heading(seat.seat_size)])
    housing = _("housing %(name)s") % {"name": seat.seat_size.tolerance_class}
    return zero_line_diagram(seat.fit, headings=[housing, ring])
