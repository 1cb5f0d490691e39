"""The ColourImage: a page in colour, made a band at a time."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from rip.units import MM_PER_INCH, Resolution


@dataclass(frozen=True, eq=False)
class ColourImage:
    """A page in sRGB that is never whole in memory.

    `band(top, bottom)` makes those rows, as rows by columns by red, green and blue, and then opacity if it
    `is_transparent`. Any thread may ask for any band, in any order.
    """

    width_px: int
    height_px: int
    dpi: Resolution
    band: Callable[[int, int], NDArray[np.uint8]] = field(repr=False)
    is_transparent: bool = False

    @property
    def width_mm(self) -> float:
        return self.width_px / self.dpi.x * MM_PER_INCH

    @property
    def height_mm(self) -> float:
        return self.height_px / self.dpi.y * MM_PER_INCH
