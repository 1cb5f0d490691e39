"""Closed cubic Bézier contours, and the colour that they paint."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

# Segments by four control points by (x, y). Each segment starts where the one before ends, the first included.
Contour = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Shape:
    """What `contours` enclose by the non-zero winding rule: ink on paper or, if `paper`, paper on ink."""

    contours: tuple[Contour, ...]
    paper: bool = False

    @cached_property
    def centre(self) -> Points:
        """The middle of the outline's bounding box."""
        if not self.contours:
            return np.full(2, 0.5)
        outline = points_on(np.concatenate(self.contours), 16)
        return np.asarray((outline.min(axis=0) + outline.max(axis=0)) / 2)

    def moved(self, offset: Points) -> "Shape":
        return replace(self, contours=tuple(contour + offset for contour in self.contours))

    def scaled(self, factor: float) -> "Shape":
        """Larger or smaller about its centre."""
        if factor == 1:
            return self
        return replace(self, contours=tuple((each - self.centre) * factor + self.centre for each in self.contours))


BLANK = Shape(())
SOLID = Shape((), paper=True)


def line(start: Points, end: Points) -> Points:
    """A straight segment as a cubic that runs at an even pace."""
    return np.linspace(start, end, 4)


def points_on(segments: Contour, each: int) -> Points:
    """`each` points along every segment, from its start to just before its end."""
    t = np.arange(each)[:, None] / each
    bernstein = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.asarray(bernstein @ segments).reshape(-1, 2)
