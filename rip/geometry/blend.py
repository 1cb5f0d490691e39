"""The two ways in which one shape becomes another, as t runs from 0 to 1."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from rip.geometry.canvas import Canvas
from rip.geometry.distance import sample, signed_distance
from rip.geometry.shape import Contour, Shape, line


@dataclass(frozen=True, eq=False)
class Morph:
    """Each control point moves straight to its counterpart (Ostromoukhov and Hersch 1995, equation 1)."""

    start: Shape
    end: Shape

    def at(self, t: float) -> Shape:
        pairs = zip(self.start.contours, self.end.contours, strict=True)
        return Shape(tuple((1 - t) * a + t * b for a, b in pairs), self.start.paper)


@dataclass(frozen=True, eq=False)
class Crossing:
    """Between shapes whose contours do not correspond, such as ink on paper and paper on ink.

    Only the samples where the two differ change, each once, in the order that blending the shapes' signed distances
    gives them. Gains and losses are paced apart, each evenly, so coverage is linear in t and nothing jumps.
    """

    start: Shape
    end: Shape
    _timetables: dict[Canvas, tuple[NDArray[np.bool_], NDArray[np.uint16]]] = field(default_factory=dict)

    def fill(self, t: float, canvas: Canvas) -> NDArray[np.bool_]:
        if canvas not in self._timetables:
            self._timetables[canvas] = self._timetable(canvas)
        first, turns = self._timetables[canvas]
        return first ^ (turns < round(t * _NEVER))

    def _timetable(self, canvas: Canvas) -> tuple[NDArray[np.bool_], NDArray[np.uint16]]:
        """The start's fill, and the t at which each sample turns, as a share of `_NEVER`."""
        first, last = canvas.fill(self.start), canvas.fill(self.end)
        side = int(np.clip(np.linalg.norm(canvas.basis, axis=1).max() / 2, 128, 768))
        square = Canvas(np.eye(2) * side)
        fields = [signed_distance(square.fill(shape)) for shape in (self.start, self.end)]

        turns = np.full(canvas.size, _NEVER, np.uint16)
        for rows, u, v in canvas.positions():
            differ = first[rows] != last[rows]
            outward = np.where(first[rows][differ], -1, 1)
            from_start = np.maximum(outward * sample(fields[0], u[differ], v[differ]), 0)
            to_end = np.maximum(-outward * sample(fields[1], u[differ], v[differ]), 0)
            turns[rows][differ] = from_start / (from_start + to_end + _LEAD_CELLS) * _NEVER
        for changing in (first & ~last, last & ~first):
            counts = np.bincount(turns[changing & canvas.in_cell], minlength=_NEVER)
            earlier = (np.cumsum(counts) - counts / 2) / max(counts.sum(), 1)
            turns[changing] = (earlier * (_NEVER - 1)).astype(np.uint16)[turns[changing]]
        return first, turns


_NEVER = 65535

# Where an outline stays put while ink and paper swap sides, blended distances would turn every sample at once.
# This lets the samples near the starting outline lead, so that the change spreads from there.
_LEAD_CELLS = 0.02

Blend = Morph | Crossing


def between(start: Shape, end: Shape) -> Blend:
    """A morph if the shapes correspond node for node; otherwise a crossing."""
    if start.paper != end.paper or len(start.contours) != len(end.contours):
        return Crossing(start, end)
    pairs = [(_closed(a, len(b)), _closed(b, len(a))) for a, b in zip(start.contours, end.contours, strict=True)]
    if any(len(a) != len(b) for a, b in pairs):
        return Crossing(start, end)
    return Morph(Shape(tuple(a for a, _ in pairs), start.paper), Shape(tuple(b for _, b in pairs), end.paper))


def _closed(contour: Contour, segments: int) -> Contour:
    """Gives back the closing line that a contour drops when it has no length, as in a bar of no thickness."""
    if len(contour) + 1 != segments:
        return contour
    return np.concatenate([contour, [line(contour[0, 0], contour[0, 0])]])
