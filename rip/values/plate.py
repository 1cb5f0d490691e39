"""The Plate: a 1-bit page, made a band at a time."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from rip.units import MM_PER_INCH, Resolution


@dataclass(frozen=True, eq=False)
class Plate:
    """A 1-bit page that is never whole in memory.

    `band(top, bottom)` makes those rows as a new array, eight pixels to a byte with the leftmost in the top bit.
    1 is ink, and the bits that pad a row are 0. Any thread may ask for any band, in any order.
    """

    width_px: int
    height_px: int
    dpi: Resolution
    band: Callable[[int, int], NDArray[np.uint8]] = field(repr=False)

    @property
    def width_mm(self) -> float:
        return self.width_px / self.dpi.x * MM_PER_INCH

    @property
    def height_mm(self) -> float:
        return self.height_px / self.dpi.y * MM_PER_INCH

    def to_array(self) -> NDArray[np.bool_]:
        """The whole plate, True where it inks. This takes a byte a pixel: read a large plate by `band`."""
        return np.unpackbits(self.band(0, self.height_px), axis=1, count=self.width_px).view(np.bool_)
