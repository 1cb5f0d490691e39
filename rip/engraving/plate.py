"""Painting an engraving as a plate. It is cut a strip at a time, so memory does not grow with the page's height."""

import threading
from collections import OrderedDict
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.engraving.grid import HALO_NODES, NodeGrid
from rip.engraving.strokes import Strokes
from rip.raster.halftone import banded
from rip.units import Resolution
from rip.values import Plate, device_size

_STRIP_NODES = 128  # without the halo above and below
_KEPT_STRIPS = 4
_MOST_REACH_NODES = 5  # from a stroke's point to anything that is painted for it

# Gives the strokes on the rows of the grid from `first` to `stop`, in nodes from the first.
CutRows = Callable[[int, int], Strokes]


def paint_strokes(cut: CutRows, grid: NodeGrid, dpi: Resolution) -> Plate:
    width, height = device_size(*grid.size_mm, dpi)
    across, down = grid.node_mm * width / grid.size_mm[0], grid.node_mm * height / grid.size_mm[1]
    strip_px = _STRIP_NODES * down
    tops = np.append(np.ceil(np.arange(0, height, strip_px)), height).astype(int)

    def cut_strip(number: int) -> Strokes:
        first = number * _STRIP_NODES
        return cut(first, min(first + _STRIP_NODES + 2 * HALO_NODES + 1, grid.shape[0]))

    strips = _Strips(cut_strip, len(tops) - 1)

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        bits = np.zeros(band.size + 8, np.uint8)
        for number in np.flatnonzero((tops[:-1] < bottom) & (tops[1:] > top)).tolist():
            first, stop = max(int(tops[number]), top), min(int(tops[number + 1]), bottom)
            origin = -HALO_NODES * across - 0.5, (number * _STRIP_NODES - HALO_NODES) * down - 0.5
            centres, halves, is_last = strips[number]
            native.kernels("engraving.paint_kernels").paint(
                *(bits[(first - top) * band.shape[1] :], band.shape[1], width, first, stop),
                *(centres.view(np.float32), halves.view(np.float32), is_last.view(np.uint8), len(is_last)),
                *(np.array([*origin, across, down, _MOST_REACH_NODES * down]), np.empty(2 * (stop - first))),
            )
        band[:] = bits[: band.size].reshape(band.shape)

    return banded(fill, width, height, dpi)


class _Strips:
    """The last few strips. A thread that would have to wait for one cuts the next meanwhile."""

    def __init__(self, cut: Callable[[int], Strokes], count: int) -> None:
        self._cut, self._cutting = cut, [threading.Lock() for _ in range(count)]
        self._kept: OrderedDict[int, Strokes] = OrderedDict()
        self._keeping = threading.Lock()

    def __getitem__(self, number: int) -> Strokes:
        if (strokes := self._kept.get(number)) is not None:
            return strokes
        for ahead in range(number, min(number + _KEPT_STRIPS - 1, len(self._cutting))):
            if ahead not in self._kept and self._cutting[ahead].acquire(blocking=False):
                try:
                    self._made(ahead)
                finally:
                    self._cutting[ahead].release()
                break
        with self._cutting[number]:
            return self._made(number)

    def _made(self, number: int) -> Strokes:
        if (strokes := self._kept.get(number)) is None:
            strokes = self._cut(number)
            with self._keeping:
                self._kept[number] = strokes
                if len(self._kept) > _KEPT_STRIPS:
                    self._kept.popitem(last=False)
        return strokes


def with_solids(plate: Plate, is_solid: NDArray[np.bool_]) -> Plate:
    """With ink wherever a coarse map over the page says."""
    rows, columns = is_solid.shape
    widths = np.diff(np.rint(np.linspace(0, plate.width_px, columns + 1))).astype(int)

    def band(top: int, bottom: int) -> NDArray[np.uint8]:
        bits, own = plate.band(top, bottom), np.arange(top, bottom) * rows // plate.height_px
        for row in np.unique(own):
            if is_solid[row].any():
                bits[own == row] |= np.packbits(is_solid[row].repeat(widths))
        return bits

    return Plate(plate.width_px, plate.height_px, plate.dpi, band)
