"""The Drawing: dots, shapes and lines in millimetres from the top left, held as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Colour = tuple[int, int, int]
Points = NDArray[np.float64]

TAP_MM = 0.02  # plotter software drops a path of no length
TAP = np.array([[-TAP_MM / 2, 0], [TAP_MM / 2, 0]])
STAMP_SIDE = 2.0  # in diameters


class Hand(NamedTuple):
    """Marks that are a pen's dots, though they have outlines. With `stamps`, each is painted as its kind of those."""

    noun: str
    stamps: NDArray[np.float32] | None  # kinds by rows by columns, from 0 (paper) to 1
    kinds: NDArray[np.int64]
    diameter_mm: float


@dataclass(frozen=True, eq=False)
class Layer:
    """The marks of one ink or pen. Each has a centre and a size, which for a dot is its diameter. Or, in place of
    marks, its `lines`, each an array of points, `pen_mm` wide.

    Its other fields are not public. Marks are dots unless there are `outlines`: for each kind of shape, the numbers of
    its marks, and for each of its contours an array of those marks by corners by (x, y).
    """

    name: str
    colour: Colour
    centres: Points = field(repr=False)
    sizes: Points = field(repr=False)
    colours: NDArray[np.uint8] | None = field(default=None, repr=False)  # if each mark has its own
    outlines: tuple[tuple[NDArray[np.int64], tuple[Points, ...]], ...] = field(default=(), repr=False)
    blend: str = field(default="normal", repr=False)  # or multiply, darken or lighten, as in CSS and PDF
    lines: tuple[Points, ...] = field(default=(), repr=False)
    pen_mm: float = 0
    tones: tuple[float, float] | None = field(default=None, repr=False)  # the range that its lines can give
    hand: Hand | None = field(default=None, repr=False)

    def __len__(self) -> int:
        return len(self.sizes) + len(self.lines)

    def picked(self, numbers: NDArray[np.int64]) -> "Layer":
        """With those marks, in that order. A number may repeat."""
        outlines = []
        for own, contours in self.outlines:
            rows = np.full(len(self.sizes), -1)
            rows[own] = np.arange(len(own))
            kept = np.flatnonzero(rows[numbers] >= 0)
            outlines.append((kept, tuple(each[rows[numbers[kept]]] for each in contours)))
        return replace(
            self,
            centres=self.centres[numbers],
            sizes=self.sizes[numbers],
            colours=None if self.colours is None else self.colours[numbers],
            outlines=tuple(outlines),
            hand=self.hand and self.hand._replace(kinds=self.hand.kinds[numbers]),
        )

    def moved(self, moves: Points) -> "Layer":
        """With each mark moved by its own (x, y)."""
        outlines = tuple((own, tuple(each + moves[own, None] for each in contours)) for own, contours in self.outlines)
        return replace(self, centres=self.centres + moves, outlines=outlines)

    def paths(self) -> Iterator[Points]:
        """What a pen draws, in order: the lines, the shapes' outlines, or a tap for each dot."""
        yield from self.lines
        for _, contours in sorted(self.shapes(), key=lambda shape: shape[0]):
            yield from (np.vstack([each, each[0]]) for each in contours)
        if not self.outlines:
            yield from self.centres[:, None] + TAP

    def lengths_mm(self) -> tuple[float, float]:
        """How far a pen goes while it is down, and while it is up between paths."""
        if not self.lines and not self.outlines:
            return TAP_MM * len(self), float(np.hypot(*np.diff(self.centres, axis=0).T).sum())
        paths = list(self.paths())
        steps, lifts = (
            np.hypot(*np.diff(np.vstack(paths), axis=0).T),
            np.cumsum([len(each) for each in paths[:-1]], dtype=int) - 1,
        )
        return float(steps.sum() - steps[lifts].sum()), float(steps[lifts].sum())

    def strokes(self, top: float, bottom: float) -> Iterator[Points]:
        """The stretches of the lines that lie at all between two heights."""
        for line in self.lines:
            low, high = np.minimum(line[1:, 1], line[:-1, 1]), np.maximum(line[1:, 1], line[:-1, 1])
            near = (high + self.pen_mm >= top) & (low - self.pen_mm <= bottom)
            for start, stop in np.flatnonzero(np.diff(near, prepend=False, append=False)).reshape(-1, 2).tolist():
                yield from (line[at : min(at + 64, stop) + 1] for at in range(start, stop, 64))

    def shapes(self, top: float = -np.inf, bottom: float = np.inf) -> Iterator[tuple[int, list[Points]]]:
        """The number and contours of each shape that lies at all between two heights."""
        for numbers, contours in self.outlines:
            highest, lowest = (
                end([end(each[..., 1], axis=1) for each in contours], axis=0) for end in (np.min, np.max)
            )
            for i in np.flatnonzero((lowest >= top) & (highest <= bottom)).tolist():
                yield int(numbers[i]), [each[i] for each in contours]


@dataclass(frozen=True, eq=False)
class Drawing:
    """Layers, from the bottom up, on paper or on a `ground` of some colour."""

    width_mm: float
    height_mm: float
    layers: tuple[Layer, ...]
    ground: Colour | None = None


def bytes_in(drawing: Drawing) -> int:
    """Roughly."""
    corners = [each for layer in drawing.layers for _, contours in layer.outlines for each in contours]
    marks = [each for layer in drawing.layers for each in (layer.centres, layer.sizes, *layer.lines)]
    return sum(each.nbytes for each in (*corners, *marks))
