"""Linework: a page of fine lines and solid shapes. Points are complex: x + iy, in millimetres from the top left."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.values.ink import Ink

Polyline = NDArray[np.complex128]  # it is closed if it ends exactly where it starts


class Strand(NamedTuple):
    """A smooth line with round ends, as points that are close enough to be joined straight."""

    points: Polyline
    widths_mm: NDArray[np.float64] | float  # at each point, or at all

    @property
    def is_closed(self) -> bool:
        return bool(self.points[0] == self.points[-1])


class Coat(NamedTuple):
    """Marks that are painted together: first the shapes, and then the strands."""

    strands: tuple[Strand, ...] = ()
    # Each is some closed contours, filled by non-zero winding. A contour is cubic segments by four control points.
    shapes: tuple[tuple[NDArray[np.complex128], ...], ...] = ()
    is_reversed: bool = False  # the strands are paper, cut out of the shapes


class Linework(NamedTuple):
    size_mm: tuple[float, float]
    coats: Mapping[Ink, tuple[Coat, ...]]  # from the bottom up
