"""The Ink map: how much of one ink is wanted where."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError
from rip.units import MM_PER_INCH, Resolution


@dataclass(frozen=True, eq=False)
class LazyRows:
    """Stands in for an array that is made a slice of rows at a time.

    Rows that `is_stored` are only read back from a picture or a spool, which costs little in any order.
    """

    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    make: Callable[[int, int], NDArray[Any]]
    is_stored: bool = False

    def __getitem__(self, rows: slice) -> NDArray[Any]:
        return self.make(*rows.indices(self.shape[0])[:2])


@dataclass(frozen=True, eq=False)
class InkMap:
    """`ink` is rows by columns of uint8 or uint16: 0 is paper and the type's largest value is solid."""

    ink: NDArray[np.unsignedinteger[Any]] | LazyRows
    width_mm: float
    height_mm: float

    def __post_init__(self) -> None:
        if isinstance(self.ink, np.ndarray):
            self.ink.flags.writeable = False

    @property
    def solid(self) -> int:
        return int(np.iinfo(self.ink.dtype).max)

    @property
    def is_stored(self) -> bool:
        """Whether its rows are already made, in memory or in a file."""
        return isinstance(self.ink, np.ndarray) or self.ink.is_stored

    @property
    def pixels_per_mm(self) -> NDArray[np.float64]:
        """Down and across."""
        return np.asarray(np.divide(self.ink.shape, (self.height_mm, self.width_mm)))

    def through(self, curve: Callable[[NDArray[np.float64]], NDArray[np.float64]]) -> "InkMap":
        """With each share of ink changed by `curve`."""
        table, (height, width) = (
            np.rint(curve(np.linspace(0, 1, self.solid + 1)) * 65535).astype(np.uint16),
            self.ink.shape,
        )
        return replace(
            self, ink=LazyRows((height, width), table.dtype, lambda top, bottom: table[self.ink[top:bottom]])
        )

    def in_whole_levels(self) -> "InkMap":
        """A 16-bit map rounded to 8 bits, as the halftoner rounds it: by way of 64ths of a level."""
        table = ((np.rint(np.arange(65536, dtype=np.float32) * np.float32(255 * 64 / 65535)) + 32) // 64).astype(
            np.uint8
        )
        rows = LazyRows(self.ink.shape, table.dtype, lambda top, bottom: table[self.ink[top:bottom]])
        return replace(self, ink=rows) if self.solid == 65535 else self

    def up_to(self, level: int) -> "InkMap":
        """Scaled so that solid takes `level`."""
        return self if level == 255 else self.through(lambda ink: ink * level / 255)

    def device_size(self, dpi: Resolution) -> tuple[int, int]:
        """Width and height in device pixels."""
        return device_size(self.width_mm, self.height_mm, dpi)


def device_size(width_mm: float, height_mm: float, dpi: Resolution) -> tuple[int, int]:
    """The width and height in device pixels of a plate of this size, which must be within the limits."""
    width, height = width_mm / MM_PER_INCH * dpi.x, height_mm / MM_PER_INCH * dpi.y
    size = f"{width_mm:.6g} x {height_mm:.6g} mm at {dpi} dpi"
    if not max(width, height) < limits.PLATE_SIDE_PX + 0.5:
        raise InputError(
            f"A plate of {size} is over the limit of {limits.PLATE_SIDE_PX:,} pixels a side. "
            "Give a smaller --width, --height or --dpi."
        )
    if max(width, height) < 0.5:
        raise InputError(f"A plate of {size} is less than one pixel. Give a larger --width, --height or --dpi.")
    # Halves round up, and the nudge keeps them halves after the trip through millimetres.
    return max(1, math.floor(width + 0.5 + 1e-7)), max(1, math.floor(height + 0.5 + 1e-7))
