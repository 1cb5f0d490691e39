"""A design: the patterns, texts and spaces on a page. Lengths are millimetres, and inks are numbers in its list."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rip.drawing.guilloche.settings import Fineness, Type
from rip.values import BLACK, Ink
from rip.values.linework import Polyline

SPACES = ("box", "ellipse")
CORNERS = ("round", "rosette")
ALIGNMENTS = {"left": 0.0, "centre": 0.5, "right": 1.0}
PLACEHOLDER = "{text}"  # in a design's texts, it stands for the job's own

# A wavy curve round a pattern, in shares of its depth from the inside: the mean, and then the height of the wave that
# comes once to a lobe, of the one that comes twice, and so on.
Envelope = tuple[float, ...]


class Band(NamedTuple):
    """Strands between two envelopes. `weaving` gives the formula."""

    inner: Envelope
    outer: Envelope
    strands: int = 1  # in each ply
    plies: int = 1
    waves: float = 1  # to a lobe
    reach: float = 1  # the share of the band that a strand swings across
    twist: float = 1  # how far a ply's strands are spread along, in the distance from one ply to the next
    loop: float = 0  # how far a strand swings back and forth. Past 1 or -1, it makes loops
    ink: int | None = None  # None is the pattern's first
    pen: float | None = None
    reverse: bool = False
    text: str | None = None  # which takes the strands' place

    def line_and_gap_mm(self, fineness: Fineness, pen: float | None = None) -> tuple[float, float]:
        """The width of its lines, and the least between two. In reverse the lines are paper, with ink between."""
        width, gap = fineness.width_mm(self.pen, pen), fineness.gap_mm
        return (max(width, gap), fineness.min_stroke or width) if self.reverse else (width, gap)


@dataclass(frozen=True, kw_only=True)
class Placed:
    """What all of a design's elements have."""

    name: str = ""
    label: str = ""  # what messages call it
    x: float  # of its centre
    y: float
    angle: float = 0
    inks: tuple[int, ...] = (0,)
    clear_of: tuple[str, ...] = ()
    within: str | None = None
    clearance: float = 0.4

    @property
    def centre(self) -> complex:
        return complex(self.x, self.y)

    def placed(self, points: Polyline) -> Polyline:
        """From about the origin to its place on the page."""
        return np.asarray(points * cmath.rect(1, -math.radians(self.angle)) + self.centre)


@dataclass(frozen=True, kw_only=True)
class EmptySpace(Placed):
    """It prints nothing, and is there for others to keep clear of, or within."""

    kind: str
    width: float
    height: float


@dataclass(frozen=True, kw_only=True)
class Pattern(Placed):
    """With no `bands`, a seed chooses them, and whatever else is None."""

    kind: str
    width: float
    height: float
    depth: float | None = None  # from its outside to its inside; for a background, that of one row
    lobes: int | None = None
    corners: str | None = None  # a border's
    bands: tuple[Band, ...] = ()
    corner_bands: tuple[Band, ...] = ()
    seed: int | None = None  # None is the job's
    variant: int = 0  # patterns of one kind and seed are alike, unless this differs
    pen: float | None = None
    picture: Path | None = None
    text: str | None = None  # for a seed to weave in
    type: Type = Type()  # noqa: RUF009, as it is immutable


@dataclass(frozen=True, kw_only=True)
class Inscription(Placed):
    """Words on a straight line through (x, y), on an arc through it, or on the paths of a drawing."""

    text: str
    type: Type = Type()  # noqa: RUF009
    align: str = "centre"
    radius: float | None = None  # positive for an arch
    path: Path | str | None = None  # an SVG file, or path data in millimetres
    scale: float = 1  # of the path
    repeat: bool = False


Element = Pattern | Inscription | EmptySpace


@dataclass(frozen=True, kw_only=True)
class GuillocheDesign:
    width: float
    height: float
    elements: tuple[Element, ...]
    inks: tuple[Ink, ...] = (BLACK,)
    fineness: Fineness = Fineness()  # noqa: RUF009
    type: Type = Type()  # noqa: RUF009
    text: str | None = None  # what the placeholder stands for


def texts_in(design: GuillocheDesign) -> Iterator[str]:
    for element in design.elements:
        if not isinstance(element, EmptySpace):
            bands = (*element.bands, *element.corner_bands) if isinstance(element, Pattern) else ()
            yield from filter(None, (element.text, *(each.text for each in bands)))


def files_in(design: GuillocheDesign) -> Iterator[Path]:
    """Its pictures, drawings and fonts. A font family's name is listed too, which does no harm."""
    yield from map(Path, design.type.font or ())
    for element in design.elements:
        if not isinstance(element, EmptySpace):
            yield from map(Path, element.type.font or ())
            if isinstance(file := element.picture if isinstance(element, Pattern) else element.path, Path):
                yield file
