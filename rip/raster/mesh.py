"""Where the page's pixels lie in definition space, as boxes within which that is bilinear."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from rip.values import Cells

Complex = NDArray[np.complex128]


class Patches(NamedTuple):
    """Boxes of pixels, as x, y, width and height. They may reach past the rows asked for, and past the page.

    `corners` has the places, as u + iv, of each box's first pixel, and of those one box across, down, and both.
    """

    boxes: NDArray[np.int32]
    corners: Complex

    @property
    def arguments(self) -> tuple[object, ...]:
        return len(self.boxes), self.boxes, self.corners.view(np.float64)


class Mesh(Protocol):
    def patches(self, top: int, bottom: int) -> Patches: ...

    def outline(self) -> Complex:
        """Points whose bounding box holds all of the page in which cells can be seen."""


class StraightMesh:
    def __init__(self, cells: Cells, width: int, height: int) -> None:
        corners = np.array([[0, 0], [width, 0], [0, height], [width, height]]) + 0.5
        places = corners @ np.linalg.inv(cells.basis) @ np.array([1, 1j])
        self._whole = Patches(np.array([[0, 0, width, height]], np.int32), places[None].astype(np.complex128))

    def patches(self, top: int, bottom: int) -> Patches:
        return self._whole

    def outline(self) -> Complex:
        return self._whole.corners
