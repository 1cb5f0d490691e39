"""How a pattern repeats in definition space."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.values.drawing import Points


class Lattice(NamedTuple):
    """Bricks of `width` by `height`, each course laid `shift` further right than the one above."""

    width: float = 1.0
    height: float = 1.0
    shift: float = 0.0

    @property
    def periods(self) -> Points:
        """The steps to the next brick across and to the next down, as rows."""
        return np.array([[self.width, 0.0], [self.shift, self.height]])

    @property
    def size(self) -> Points:
        return np.array([self.width, self.height])

    def wrap(self, x: Points, y: Points) -> tuple[Points, Points, NDArray[np.int64], NDArray[np.int64]]:
        """Where points lie within their brick, and how many periods across and down that brick is."""
        down = np.floor(y / self.height)
        x = x - down * self.shift
        across = np.floor(x / self.width)
        return x - across * self.width, y - down * self.height, across.astype(np.int64), down.astype(np.int64)


SQUARE = Lattice()
