"""The Ink map: how much of one ink is wanted where."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError
from rip.units import MM_PER_INCH, Resolution


@dataclass(frozen=True, eq=False)
class InkMap:
    """`ink` is rows by columns of uint8 or uint16: 0 is paper and the type's largest value is solid."""

    ink: NDArray[np.unsignedinteger[Any]]
    width_mm: float
    height_mm: float

    def __post_init__(self) -> None:
        self.ink.flags.writeable = False

    @property
    def solid(self) -> int:
        return int(np.iinfo(self.ink.dtype).max)

    def device_size(self, dpi: Resolution) -> tuple[int, int]:
        """Width and height in device pixels."""
        width, height = self.width_mm / MM_PER_INCH * dpi.x, self.height_mm / MM_PER_INCH * dpi.y
        size = f"{self.width_mm:.6g} x {self.height_mm:.6g} mm at {dpi} dpi"
        if not max(width, height) < limits.PLATE_SIDE_PX + 0.5:
            raise InputError(
                f"A plate of {size} is over the limit of {limits.PLATE_SIDE_PX:,} pixels a side. "
                "Give a smaller --width, --height or --dpi."
            )
        if max(width, height) < 0.5:
            raise InputError(f"A plate of {size} is less than one pixel. Give a larger --width, --height or --dpi.")
        # Halves round up, and the nudge keeps them halves after the trip through millimetres.
        return max(1, math.floor(width + 0.5 + 1e-7)), max(1, math.floor(height + 0.5 + 1e-7))
