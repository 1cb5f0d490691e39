"""Fitting the grid of cells to the grid of pixels (Ostromoukhov and Hersch 1995, section 3).

A cell's sides are rarely whole numbers of pixels, but some whole number of cells nearly always is. The supertile is
the smallest such block that is close enough to the ruling and angle asked for; the cell is adjusted to fit it exactly.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError
from rip.geometry.shape import Points
from rip.units import MM_PER_INCH, Resolution

# With four pixels to a level, every level lands within 0.05 points of its share.
_MIN_PIXELS = 1024


@dataclass(frozen=True, eq=False)
class Supertile:
    """The same two periods, as rows: in whole `cells`, and in whole device `pixels`."""

    cells: NDArray[np.int64]
    pixels: NDArray[np.int64]
    lpi: float
    angle: float

    @property
    def basis(self) -> Points:
        """One cell's two sides as rows, in device pixels."""
        return np.asarray(np.linalg.solve(self.cells, self.pixels), np.float64)


def tolerance(dpi: Resolution, lpi: float) -> tuple[float, float]:
    """How far the angle (in degrees) and the ruling (as a share) may be from what was asked for."""
    return (0.02, 0.001) if min(dpi) / lpi <= 32 + 1e-9 else (0.25, 0.005)


def find_supertile(dpi: Resolution, lpi: float, angle: float) -> Supertile:
    _check_cell(dpi, lpi)
    # The cell's sides as complex numbers, in inches with y down: the second is the first turned by 1j.
    side = np.exp(-1j * math.radians(angle % 360)) / lpi
    degrees, share = tolerance(dpi, lpi)

    def miss(ratio: NDArray[np.complex128]) -> Points:
        """Achieved over wanted, as a multiple of the tolerance, less a margin for whoever measures it."""
        turned, stretched = np.abs(np.angle(ratio, deg=True)) / degrees, np.abs(np.abs(ratio) - 1) / share
        return np.asarray(np.maximum(turned, stretched) / 0.9)

    def snapped(inches: NDArray[np.complex128]) -> NDArray[np.complex128]:
        return np.asarray(np.rint(inches.real * dpi.x) / dpi.x + 1j * np.rint(inches.imag * dpi.y) / dpi.y)

    cell_pixels = dpi.x * dpi.y / lpi**2
    reach = 8
    while True:
        # A square block of cells has sides `block` and `block` * 1j; each is snapped to the pixel grid.
        block = (np.arange(1, reach + 1)[:, None] + 1j * np.arange(reach + 1)).ravel()
        block = block[np.abs(block) <= reach]
        across, down = snapped(block * side), snapped(block * side * 1j)
        count = np.rint(np.abs(block) ** 2)
        first, second = (block.real * across - block.imag * down) / count, (block.imag * across + block.real * down)
        misses = np.maximum(miss(first / side), miss(second / count / (side * 1j)))
        pixels = count * cell_pixels
        misses[(pixels < _MIN_PIXELS) | (pixels > limits.TILE_PIXELS)] = np.inf
        if misses.min() <= 1 or reach**2 * cell_pixels > limits.TILE_PIXELS:
            break
        reach *= 2
    best = np.lexsort((misses, count, np.maximum(misses, 1)))[0]
    m, n = int(block[best].real), int(block[best].imag)
    periods = [[round(each[best].real * dpi.x), round(each[best].imag * dpi.y)] for each in (across, down)]
    return Supertile(
        cells=np.array([[m, n], [-n, m]]),
        pixels=np.array(periods),
        lpi=round(float(1 / abs(first[best])), 6),
        angle=round(angle - float(np.angle(first[best] / side, deg=True)), 6) + 0.0,
    )


def _check_cell(dpi: Resolution, lpi: float) -> None:
    asked = f"{lpi:.6g} lpi (a cell of {MM_PER_INCH / lpi:.4g} mm)"
    if min(dpi) / lpi < limits.MIN_CELL_PX:
        raise InputError(
            f"A ruling of {asked} is too fine for {dpi} dpi: a cell would be {min(dpi) / lpi:.2g} pixels wide. "
            f"Use at most {min(dpi) / limits.MIN_CELL_PX:g} lpi, or a higher --dpi."
        )
    coarsest = math.sqrt(dpi.x * dpi.y / limits.TILE_PIXELS)
    if lpi < coarsest:
        raise InputError(
            f"A ruling of {asked} at {dpi} dpi needs a tile over the limit of {limits.TILE_PIXELS:,} pixels. "
            f"Use a cell of at most {math.floor(MM_PER_INCH / coarsest * 10) / 10:g} mm, or a lower --dpi."
        )
