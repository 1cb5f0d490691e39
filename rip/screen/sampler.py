"""How much of each pixel of the supertile a frame covers.

Every cell holds the same shape, but meets the pixel grid at its own phase. So one cell is mapped to the device grid and
filled, several samples to a pixel, and each pixel of the supertile adds up the samples under it at its own phase.
The cost hardly grows with the number of cells.
"""

import math

import numpy as np
from numpy.typing import NDArray

from rip.bands import spans
from rip.geometry.canvas import Canvas
from rip.geometry.shape import Points
from rip.screen.supertile import Supertile
from rip.values import Repeat

_SAMPLES_ACROSS_CELL = 192
# Beyond this a supertile is one cell, and a pixel is too small a part of it to need dividing.
_LARGE_CELL_PX = 1024


class Sampler:
    def __init__(self, supertile: Supertile) -> None:
        basis = supertile.basis
        self.repeat = Repeat.by(supertile.pixels)
        self.cell_repeat = Repeat.by(supertile.cells)
        self._inverse = np.linalg.inv(basis)

        cell_px = math.sqrt(self.repeat.area / self.cell_repeat.area)
        doublings = min(6, max(1, math.ceil(math.log2(_SAMPLES_ACROSS_CELL / cell_px))))
        self._doublings = 0 if cell_px > _LARGE_CELL_PX else doublings
        across = 2**self._doublings
        self.full = across**2  # a wholly covered pixel's count
        self.canvas = Canvas(basis * across, margin=across)

        # Each pixel's top left sample.
        self._corners = np.empty(self.repeat.area, np.int32)
        for start, stop in spans(0, self.repeat.area, 2**18):
            u, v = self.positions(np.arange(start, stop))
            within = np.column_stack([u - np.floor(u), v - np.floor(v)])
            x, y = np.floor(within @ self.canvas.basis + self.canvas.origin - across / 2 + 0.501).astype(np.int32).T
            self._corners[start:stop] = y * self.canvas.size[1] + x

    def positions(self, pixels: NDArray[np.int64]) -> tuple[Points, Points]:
        """Where the centres of the brick's `pixels` lie in definition space."""
        row = pixels // self.repeat.width
        x, y = pixels - row * self.repeat.width + 0.5, row + 0.5
        (xu, xv), (yu, yv) = self._inverse
        return x * xu + y * yu, x * xv + y * yv

    def coverage(self, fill: NDArray[np.bool_]) -> NDArray[np.uint16]:
        """For each pixel of the brick, how many of its `full` samples ink in a fill of `canvas`."""
        sums = fill.ravel().view(np.uint8)
        for stride in (self.canvas.size[1], 1):
            for doubling in range(self._doublings):
                step = stride << doubling
                sums = np.add(sums[:-step], sums[step:], dtype=np.uint16)
        return sums.take(self._corners).astype(np.uint16, copy=False)
