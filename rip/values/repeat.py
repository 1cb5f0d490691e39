"""How a tile paves the plane."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Repeat(NamedTuple):
    """Bricks of `width` by `height`, each course laid `shift` further right than the one above.

    Any repeat by two whole-numbered vectors can be cut this way (Holladay's tile), so a slanted supertile is stored
    once, as a rectangle. The brick is often long and only one pixel high.
    """

    width: int
    height: int
    shift: int

    @classmethod
    def by(cls, vectors: NDArray[np.int64]) -> "Repeat":
        """The repeat whose two periods are the rows of `vectors`, each as (x, y)."""
        (ax, ay), (bx, by) = vectors.tolist()
        while by:  # Euclid's algorithm on y, which leaves b horizontal
            times = ay // by
            ax, ay, bx, by = bx, by, ax - times * bx, ay - times * by
        return cls(abs(bx), abs(ay), int(math.copysign(1, ay)) * ax % abs(bx))

    @property
    def area(self) -> int:
        return self.width * self.height

    def place(self, x: NDArray[np.int64], y: NDArray[np.int64]) -> NDArray[np.int64]:
        """Where points of the plane fall in the brick, counted along its rows."""
        course = y // self.height
        along = x - course * self.shift
        return np.asarray((y - course * self.height) * self.width + along - along // self.width * self.width)
