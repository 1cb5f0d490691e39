"""The ink level at each device pixel's centre."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.bands import spans
from rip.image.average import averaged_rows
from rip.raster.sizes import STRETCH_PX, WORD_PX
from rip.screen.ordered import blue_noise_levels
from rip.units import Resolution
from rip.values import InkMap

# Interpolation runs in 16-bit lanes: ink in 64ths of a level, and weights in 32768ths.
_SOLID = 255 * 64
_WEIGHT_ONE = 32768
_TO_NEAREST = np.full((1, WORD_PX), 32, np.uint8)
_MOST_BLOCK_PX = 128
_AVERAGED_PX = 2**18  # at a time, as each takes several floats on every thread


class Levels:
    """Rows are `pitch` pixels long: the width, and room for a vector to run past it.

    A tone between two levels takes the nearer. Or, given a screen's `lpi`, it takes the darker in its share of the
    page's blocks, which are a cell in size and take their turns in blue-noise order. That gives 64 times the tones.
    """

    def __init__(self, ink: InkMap, dpi: Resolution, interpolate: str, lpi: float | None = None) -> None:
        self.width, self.height = ink.device_size(dpi)
        self.pitch = -(-self.width // WORD_PX) * WORD_PX + WORD_PX
        self._ink = ink
        self.are_given = ink.ink.shape == (self.height, self.width) and ink.solid == 255  # with nothing to work out
        # Along an axis where the source is finer than the device, it is first averaged down to the device's pixels.
        self._shape = rows, columns = min(ink.ink.shape[0], self.height), min(ink.ink.shape[1], self.width)
        self._rows, self._row_weights = _positions(rows, self.height, interpolate)
        source_columns, column_weights = _positions(columns, self.width, interpolate)
        self._runs = np.searchsorted(source_columns, np.arange(columns + 1)).astype(np.int32)
        self._column_weights = np.pad(column_weights, (0, self.pitch - self.width))
        self.has_fine_tones = lpi is not None
        across, self._block_rows = (min(max(round(each / (lpi or each)), 1), _MOST_BLOCK_PX) for each in dpi)
        self._lifts = _lifts(across) if self.has_fine_tones else _TO_NEAREST

    def blank(self, top: int, bottom: int) -> NDArray[np.uint8]:
        """Room for these rows."""
        return aligned((bottom - top) * self.pitch).reshape(-1, self.pitch)

    def band(self, top: int, bottom: int) -> NDArray[np.uint8]:
        levels = self.blank(top, bottom)
        if self.are_given:
            levels[:, : self.width] = self._ink.ink[top:bottom]
            return levels
        native.kernels("raster.kernels").level_band(levels, bottom - top, *self.arguments(top, bottom))
        return levels

    def arguments(self, top: int, bottom: int) -> tuple[object, ...]:
        """What a kernel needs to interpolate these rows for itself."""
        first, last = int(self._rows[top]), int(self._rows[bottom - 1])
        across = self._source(first, last + 2), self._shape[1], self._runs, self._column_weights
        down = self._rows[top:bottom] - first, self._row_weights[top:bottom]
        lift_rows = (np.arange(top, bottom) // self._block_rows % len(self._lifts)).astype(np.int32)
        rounding = self._lifts, self._lifts.shape[1], lift_rows, aligned(4 * STRETCH_PX).view(np.int16)
        return self.width, self.pitch, *across, *down, aligned(4 * self.pitch).view(np.int16), *rounding

    def _source(self, top: int, bottom: int) -> NDArray[np.int16]:
        """Source rows in 64ths of a level. The last column, and the source's last row, repeat once."""
        ink, shape = self._ink, self._shape
        source = np.empty((bottom - top, shape[1] + 1), np.int16)
        bottom = min(bottom, shape[0])
        inside = source[: bottom - top, :-1]
        if ink.ink.shape == shape and ink.solid == 255:
            np.multiply(ink.ink[top:bottom], np.int16(64), out=inside)
        else:
            for first, stop in spans(top, bottom, 1 + _AVERAGED_PX // shape[1]):
                averaged = averaged_rows(ink.ink, shape, first, stop)
                inside[first - top : stop - top] = np.rint(averaged * np.float32(_SOLID / ink.solid))
        source[bottom - top :] = source[bottom - top - 1]
        source[:, -1] = source[:, -2]
        return source


@lru_cache(4)
def _lifts(block_px: int) -> NDArray[np.uint8]:
    """What is added to a tone before it is rounded down, from 0 to 63: a row of pixels for each row of blocks."""
    return ((blue_noise_levels() - 0.5) * 64 / 255).astype(np.uint8).repeat(block_px, axis=1)


def _positions(source: int, device: int, interpolate: str) -> tuple[NDArray[np.int32], NDArray[np.int16]]:
    """For each device pixel's centre along one axis: the source pixel before it, and the weight of the one after."""
    centres = (2 * np.arange(device) + 1) * source  # in source pixels, times 2 * device
    if interpolate == "nearest":
        return (centres // (2 * device)).astype(np.int32), np.zeros(device, np.int16)
    before, beyond = np.divmod(np.maximum(centres - device, 0), 2 * device)
    return before.astype(np.int32), (beyond * _WEIGHT_ONE // (2 * device)).astype(np.int16)


def aligned(size: int) -> NDArray[np.uint8]:
    """Scratch that starts on a cache line, so that no vector straddles two."""
    spare = np.empty(size + 64, np.uint8)
    return spare[-spare.ctypes.data % 64 :][:size]
