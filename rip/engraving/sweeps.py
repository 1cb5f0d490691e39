"""A banknote's lines: a ruling that is lifted over the form. Its phase is one smooth field, so no line forks."""

import numpy as np
from scipy import ndimage

from rip.engraving.grid import CYCLE, Enlarged, NodeGrid, Numbers, Phases
from rip.geometry.maps.area import Move

# The steepest that the form may be across the lines: where it crowds them, and where it spreads them.
_CROWDING, _SPREADING = 0.4, 0.23
_SHEAR = 0.75  # and along them, where it turns them
_SMOOTHING_PX = 2


class Sweeps:
    """The phase is that of straight lines at each node, once it is moved by `unbent`, plus `offsets_mm` across them.

    `wave` is the straight lines' cycles per millimetre, and `offsets_mm` is a coarse field over the page.
    """

    def __init__(self, grid: NodeGrid, wave: complex, offsets_mm: Numbers, unbent: Move | None) -> None:
        self._grid, self._wave, self._unbent = grid, wave, unbent
        self._offsets = Enlarged(offsets_mm * abs(wave), grid)

    def phases(self, first: int, stop: int, lift: Numbers | None = None) -> Phases:
        cycles = self._offsets.rows(first, stop) + self._straight(first, stop)
        if lift is not None:
            cycles += lift
        whole = (cycles * CYCLE).astype(np.int64).astype(np.int32) | 1  # which may wrap round
        steps = np.empty((2, *whole.shape), np.int32)
        np.subtract(whole[:, 1:], whole[:, :-1], out=steps[0, :, :-1])
        np.subtract(whole[1:], whole[:-1], out=steps[1, :-1])
        steps[0, :, -1], steps[1, -1] = steps[0, :, -2], steps[1, -2]
        return Phases(whole.astype(np.uint16), steps)

    def _straight(self, first: int, stop: int) -> Numbers:
        grid, wave = self._grid, self._wave
        if self._unbent:
            return np.asarray((self._unbent(grid.points(first, stop)) * wave.conjugate()).real)
        return grid.places_mm(0, grid.shape[1]) * wave.real + grid.places_mm(first, stop)[:, None] * wave.imag


def lifted(heights_px: Numbers, across: complex) -> Numbers:
    """The offsets that arch lines over these heights. `across` is their unit normal.

    The heights are only ever cut down, so lines on the ground stay straight right up to the subject.
    """
    for way, slope in ((across, _CROWDING), (-across, _SPREADING), (1j * across, _SHEAR), (-1j * across, _SHEAR)):
        for step in 2 ** np.arange(7):
            behind = ndimage.shift(heights_px, (step * way.imag, step * way.real), order=1, mode="nearest")
            heights_px = np.minimum(heights_px, behind + slope * step)
    return np.asarray(ndimage.gaussian_filter(heights_px, _SMOOTHING_PX, mode="nearest"))
