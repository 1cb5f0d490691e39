"""Closed cubic Bézier contours, and the colour that they paint."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Points = NDArray[np.float64]

# Segments by four control points by (x, y). Each segment starts where the one before ends, the first included.
Contour = NDArray[np.float64]


class Subpath(NamedTuple):
    """Segments as they were drawn, for a stroke to follow."""

    segments: Points
    is_closed: bool


@dataclass(frozen=True, eq=False)
class Shape:
    """What `contours` enclose by the non-zero winding rule: ink on paper or, if `paper`, paper on ink.

    `weight` is the width of a line drawn along the contours, which thickens the shape by half of it.
    """

    contours: tuple[Contour, ...]
    paper: bool = False
    weight: float = 0.0

    @cached_property
    def box(self) -> Points:
        return bounds(self.contours) if self.contours else np.full((2, 2), 0.5)

    @property
    def centre(self) -> Points:
        return np.asarray(self.box.mean(axis=0))

    def moved(self, offset: ArrayLike) -> "Shape":
        return replace(self, contours=tuple(contour + np.asarray(offset) for contour in self.contours))

    def scaled(self, factor: float) -> "Shape":
        """Larger or smaller about its centre."""
        if factor == 1:
            return self
        centre = self.centre
        return Shape(
            tuple((each - centre) * factor + centre for each in self.contours), self.paper, self.weight * factor
        )


BLANK = Shape(())
SOLID = Shape((), paper=True)


def line(start: Points, end: Points) -> Points:
    """A straight segment as a cubic that runs at an even pace. Arrays of ends give an array of segments."""
    return np.linspace(start, end, 4, axis=-2)


def quadratic(start: Points, control: Points, end: Points) -> Points:
    return np.array([start, (start + 2 * control) / 3, (end + 2 * control) / 3, end])


def polygon(corners: Points) -> Contour:
    return line(corners, np.roll(corners, -1, axis=0))


def closed(segments: Points) -> Contour:
    """With a straight line back to the start, unless they end there."""
    start, end = segments[0, 0], segments[-1, 3]
    if np.abs(start - end).max() <= 1e-9 * np.ptp(segments.reshape(-1, 2), axis=0).max():
        return segments
    return np.concatenate([segments, [line(end, start)]])


def reverse(contour: Contour) -> Contour:
    return contour[::-1, ::-1]


def bernstein(t: Points) -> Points:
    """The weights of the four control points at each t."""
    return np.stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3], axis=-1)


def points_on(segments: Contour, each: int) -> Points:
    """`each` points along every segment, from its start to just before its end."""
    return np.asarray(bernstein(np.arange(each) / each) @ segments).reshape(-1, 2)


def piece_counts(segments: Contour, tolerance: float) -> NDArray[np.int64]:
    """How many straight pieces `flattened` cuts each segment into."""
    bend = np.linalg.norm(np.diff(segments, 2, axis=1), axis=2).max(axis=1)
    return np.asarray(np.clip(np.ceil(np.sqrt(0.75 * bend / tolerance) - 1e-6), 1, 1024), np.int64)


def flattened(contour: Contour, tolerance: float) -> Points:
    """A polygon's corners, on the contour, whose sides stray from it by at most `tolerance`."""
    pieces = piece_counts(contour, tolerance)
    segment = np.repeat(np.arange(len(contour)), pieces)
    t = (np.arange(len(segment)) - (np.cumsum(pieces) - pieces)[segment]) / pieces[segment]
    return np.asarray(np.einsum("ij,ijk->ik", bernstein(t), contour[segment]))


def bounds(contours: Iterable[Contour]) -> Points:
    """The top left and bottom right corners of the outline."""
    outline = points_on(np.concatenate(list(contours)), 16)
    return np.array([outline.min(axis=0), outline.max(axis=0)])


def area(corners: Points) -> float:
    """A polygon's, positive if it runs clockwise on the page."""
    x, y = (corners - corners[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2
