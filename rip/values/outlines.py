"""Outlines: a screened page as filled Bézier shapes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.values.ink import Colour, Ink

Whole = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Outlines:
    """Shapes are placed on the page, each is made of rings, and each ring of curves. Shapes and rings are reused.

    Lengths are whole steps of a millimetre over ten to the `decimals`, with y down. An outline runs clockwise and a
    hole the other way, so any rule fills them.
    """

    size_mm: tuple[float, float]
    decimals: int
    curves: NDArray[np.int32]  # two handles and an end, from the ring's centre. A line's handles are at its ends
    ring_starts: Whole  # where each ring's curves start, and the last one's stop. It begins at its last curve's end
    rings: Whole  # the parts of all the shapes,
    offsets: Whole  # each one's centre, from its shape's,
    depths: Whole  # and how many others lie round it
    shape_starts: Whole  # where each shape's parts start
    shapes: Whole  # what is placed, in the order of painting,
    places: Whole  # where,
    spots: NDArray[np.float64]  # and from where, in millimetres, it takes any colour

    @classmethod
    def blank(cls, size_mm: tuple[float, float], decimals: int) -> "Outlines":
        none, start, pairs = np.empty(0, np.int64), np.zeros(1, np.int64), np.empty((0, 2), np.int64)
        curves = np.empty((0, 3, 2), np.int32)
        return cls(size_mm, decimals, curves, start, none, pairs, none, start, none, pairs, np.empty((0, 2)))

    @property
    def step_mm(self) -> float:
        return float(10.0**-self.decimals)

    def ring(self, number: int) -> NDArray[np.int32]:
        return self.curves[self.ring_starts[number] : self.ring_starts[number + 1]]

    def parts(self, shape: int) -> Iterator[tuple[int, list[int]]]:
        """Each one's ring and offset."""
        own = slice(self.shape_starts[shape], self.shape_starts[shape + 1])
        return zip(self.rings[own].tolist(), self.offsets[own].tolist(), strict=True)

    def nodes(self) -> Whole:
        """How many each shape has."""
        before = np.concatenate([[0], np.cumsum(np.diff(self.ring_starts)[self.rings])])
        return np.diff(before[self.shape_starts])

    def is_reused(self) -> NDArray[np.bool_]:
        """Whether each shape is placed often enough to be worth defining once."""
        return np.bincount(self.shapes, minlength=len(self.shape_starts) - 1) > 2

    def starts_of_curves(self) -> NDArray[np.int32]:
        starts = np.roll(self.curves[:, 2], 1, axis=0)
        starts[self.ring_starts[:-1]] = self.curves[self.ring_starts[1:] - 1, 2]
        return starts

    def are_lines(self) -> NDArray[np.bool_]:
        handles = self.curves[:, 0] == self.starts_of_curves(), self.curves[:, 1] == self.curves[:, 2]
        return np.asarray((handles[0] & handles[1]).all(axis=1))


class FreePath(NamedTuple):
    """A line or a shape that is used once, where it lies, in the steps of its layer's outlines."""

    contours: tuple[Whole, ...]  # each is its start, and then two handles and an end for each curve
    width: int | None = None  # of a line with round ends along them. With None they are filled, by non-zero winding
    is_paper: bool = False  # it takes its layer's ink away


class OutlineLayer(NamedTuple):
    """One ink's shapes, solid or each in its tint. Or, with no `ink`, each in its own colour."""

    name: str
    outlines: Outlines
    ink: Ink | None
    paints: NDArray[np.uint8] | None = None  # for each placing: a tint from 0 to 255, or red, green and blue
    paths: tuple[FreePath, ...] = ()  # in the ink, over the outlines

    def placings(self) -> Iterator[tuple[int, list[int], tuple[int, ...] | None]]:
        """Each one's shape, place and paint. Those with no tint at all are left out."""
        outlines = self.outlines
        paints = [None] * len(outlines.shapes) if self.paints is None else map(tuple, self.paints.tolist())
        every = zip(outlines.shapes.tolist(), outlines.places.tolist(), paints, strict=True)
        return (each for each in every if each[2] != (0,))


class OutlinePage(NamedTuple):
    """Layers, from the bottom up."""

    layers: tuple[OutlineLayer, ...]
    ground: Colour | None = None

    @property
    def size_mm(self) -> tuple[float, float]:
        return self.layers[0].outlines.size_mm

    @property
    def has_inks(self) -> bool:
        """If so, its ground is the stock, which does not print."""
        return self.layers[0].ink is not None
