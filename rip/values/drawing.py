"""The Drawing: dots and shapes in millimetres from the top left, held as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Colour = tuple[int, int, int]
Points = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Layer:
    """The marks of one ink or pen. Each has a centre and a size, which for a dot is its diameter.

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

    def __len__(self) -> int:
        return len(self.sizes)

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
