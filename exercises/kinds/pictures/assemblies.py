"""The assemblies that dimension chains are set on, as sections in px. Stored variants name them by their codes."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from exercises.marking.formats import Text
from fits.diagrams.drawing import Colour
from fits.iso286.chain import NARROWS, WIDENS


class Block(NamedTuple):
    """A rectangle, by its distances from the left edge and from the axis; it is mirrored about the axis."""

    left: int
    right: int
    inner: int
    outer: int


class Piece(NamedTuple):
    """Blocks that make one workpiece. A shaft is not cut in a section, so it has no hatching."""

    blocks: Sequence[Block]
    colour: Colour
    rising: bool | None


class Span(NamedTuple):
    """A link, from face to face in the order of the loop: one that runs to the right widens the gap."""

    name: Text
    start: int
    end: int
    inner: bool = False  # a depth or the width of a slot, which is toleranced upwards as a hole is

    @property
    def direction(self) -> int:
        return WIDENS if self.end > self.start else NARROWS


class Assembly(NamedTuple):
    """The loop leads from the left face of the gap to its right face."""

    title: Text
    pieces: Sequence[Piece]
    spans: Sequence[Span]
    gap: tuple[int, int]
    main: int  # the index of the span whose size is drawn from the teacher's range
    balancing: int  # and of the one that takes up the others
    unknown: int  # and of the one that is made to suit
    round: bool = True  # has an axis


def _piece(colour: Colour, rising: bool | None, *blocks: tuple[int, int, int, int]) -> Piece:
    return Piece([Block(*block) for block in blocks], colour, rising)


ASSEMBLIES = {
    "gear": Assembly(
        _("Gear on a shaft"),
        [
            _piece("shaft", None, (14, 60, 0, 34), (60, 232, 0, 20), (232, 242, 0, 14), (242, 284, 0, 20)),
            _piece("hole", True, (60, 170, 20, 42), (84, 146, 42, 62)),
            _piece("accent", False, (170, 216, 20, 32)),
            _piece("ink", True, (232, 242, 14, 36)),
        ],
        [
            Span(_("spacer"), 216, 170),
            Span(_("hub of the gear"), 170, 60),
            Span(_("shoulder to retaining ring"), 60, 232, inner=True),
        ],
        (216, 232),
        main=1,
        balancing=2,
        unknown=0,
    ),
    "pulley": Assembly(
        _("Pulley in a fork"),
        [
            _piece("shaft", None, (16, 32, 0, 22), (32, 284, 0, 14)),
            _piece("hole", True, (32, 68, 14, 62), (232, 268, 14, 62)),
            _piece("accent", False, (68, 98, 14, 32)),
            _piece("ink", True, (98, 216, 14, 42), (98, 116, 42, 56), (198, 216, 42, 56)),
        ],
        [
            Span(_("pulley"), 216, 98),
            Span(_("washer"), 98, 68),
            Span(_("inner width of the fork"), 68, 232, inner=True),
        ],
        (216, 232),
        main=0,
        balancing=2,
        unknown=1,
    ),
    "slider": Assembly(
        _("Slider in a guide"),
        [
            _piece("hole", True, (26, 66, 0, 62), (66, 190, 36, 62)),
            _piece("accent", False, (190, 226, 36, 62)),
            _piece("ink", True, (226, 256, 20, 62)),
            _piece("shaft", False, (66, 210, 0, 36), (210, 284, 0, 14)),
        ],
        [
            Span(_("slider"), 210, 66),
            Span(_("depth of the guide"), 66, 190, inner=True),
            Span(_("shim"), 190, 226),
        ],
        (210, 226),
        main=0,
        balancing=1,
        unknown=2,
        round=False,
    ),
    "bearing": Assembly(
        _("Bearing under a cover"),
        [
            _piece("shaft", None, (8, 72, 0, 22), (72, 166, 0, 15)),
            _piece("hole", True, (36, 72, 34, 64), (72, 214, 46, 64)),
            _piece("ink", False, (72, 156, 15, 24)),
            _piece("ink", False, (72, 156, 37, 46)),
            _piece("ink", None, (92, 136, 24, 37)),
            _piece("accent", False, (214, 242, 46, 64)),
            _piece("faint", True, (172, 242, 32, 46), (242, 270, 0, 64)),
        ],
        [
            Span(_("bearing"), 156, 72),
            Span(_("depth of the bore"), 72, 214, inner=True),
            Span(_("shim"), 214, 242),
            Span(_("spigot of the cover"), 242, 172),
        ],
        (156, 172),
        main=0,
        balancing=1,
        unknown=2,
    ),
    "gears": Assembly(
        _("Two gears and a spacer"),
        [
            _piece("shaft", None, (8, 40, 0, 32), (40, 256, 0, 18), (256, 266, 0, 12), (266, 292, 0, 18)),
            _piece("hole", True, (40, 126, 18, 40), (58, 108, 40, 62)),
            _piece("accent", False, (126, 168, 18, 30)),
            _piece("hole", True, (168, 240, 18, 48)),
            _piece("ink", False, (256, 266, 12, 34)),
        ],
        [
            Span(_("small gear"), 240, 168),
            Span(_("spacer"), 168, 126),
            Span(_("large gear"), 126, 40),
            Span(_("shoulder to retaining ring"), 40, 256, inner=True),
        ],
        (240, 256),
        main=2,
        balancing=3,
        unknown=1,
    ),
    "gearbox": Assembly(
        _("Wheel in a split housing"),
        [
            _piece("shaft", None, (10, 290, 0, 14)),
            _piece("hole", True, (28, 56, 14, 64), (56, 130, 52, 64)),
            _piece("hole", False, (130, 244, 52, 64), (244, 272, 14, 64)),
            _piece("accent", False, (56, 92, 14, 30)),
            _piece("ink", True, (92, 228, 14, 28), (120, 200, 28, 45)),
        ],
        [
            Span(_("hub of the wheel"), 228, 92),
            Span(_("spacer"), 92, 56),
            Span(_("depth of the left half"), 56, 130, inner=True),
            Span(_("depth of the right half"), 130, 244, inner=True),
        ],
        (228, 244),
        main=0,
        balancing=2,
        unknown=1,
    ),
}
