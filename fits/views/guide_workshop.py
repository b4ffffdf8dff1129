"""The pictures and worked examples of the guide's last chapter."""

from decimal import Decimal
from typing import Any

from fits.diagrams.workshop.bearings import seat_diagram
from fits.diagrams.workshop.gauges import gauge_diagram
from fits.diagrams.workshop.general import general_diagram
from fits.diagrams.workshop.keys import key_diagram
from fits.diagrams.workshop.press import section_diagram
from fits.diagrams.workshop.sorting import sorting_diagram
from fits.iso286.limits import class_fit
from fits.iso286.reading import read_size
from fits.iso286.selection import Wanted
from fits.iso286.tables import Tables
from fits.solutions.workshop.mating import mating_steps
from fits.solutions.workshop.sharing import sharing_steps
from fits.workshop.bearings import Ring, seat
from fits.workshop.gauges import gauge_for
from fits.workshop.general import Subject, general_for
from fits.workshop.keys import key_joint
from fits.workshop.mating import mate
from fits.workshop.press import press_fit
from fits.workshop.press_input import joint_of
from fits.workshop.sharing import Method, OpenLink, share_out
from fits.workshop.sorting import sort_into


def workshop_context(tables: Tables) -> dict[str, Any]:
    pin = mate(tables, read_size(tables, "8 m6")[0], Wanted(Decimal(2), Decimal(40)))
    links = [OpenLink("A", Decimal(20)), OpenLink("B", Decimal(40)), OpenLink("C", Decimal(60))]
    joint = joint_of(tables, Decimal(40), {"length": Decimal(50), "hub_outer": Decimal(80), "smoothing": Decimal(4)})
    return {
        "general_diagram": general_diagram(general_for(tables, Subject.ANGLE, Decimal(40), "m")),
        "gauge_diagram": gauge_diagram(gauge_for(read_size(tables, "25 H7")[0])),
        "mate_steps": mating_steps(tables, pin),
        "key_diagram": key_diagram(key_joint(tables, Decimal(45))),
        "bearing_diagram": seat_diagram(seat(tables, Ring.INNER, Decimal(35), "k6")),
        "groups_diagram": sorting_diagram(sort_into(class_fit(tables, Decimal(30), "H8/f8"), 3)),
        "allocate_steps": sharing_steps(tables, share_out(tables, links, Decimal(300), Method.EQUAL_GRADE)),
        "press_diagram": section_diagram(press_fit(joint, class_fit(tables, Decimal(40), "H7/s6"))),
    }
