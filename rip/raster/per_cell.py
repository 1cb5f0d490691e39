"""Giving each cell one tone, its mean, so that no edge in the picture tears a shape.

A screen's holes often lie across the corners of the cells that hold its dots. So the picture is averaged on both grids,
and a hole takes its own mean wherever all the dots' cells under it are dark. Where light cells meet dark ones, and
round a drawing that has a cell to itself, the screen's `Zones` say which tone each place takes.
"""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from rip import limits, native
from rip.bands import band_height, in_order, spans
from rip.errors import InputError
from rip.progress import tracked
from rip.raster.levels import Levels
from rip.raster.mesh import Mesh
from rip.values import Cells
from rip.values.cells import ZONE_SIDE, Zones

COUNT_BITS = 28  # a cell's total holds its pixels in these, and the sum of their levels above them
_NEAR = 36  # in levels
_GOLDEN_STEP = 40503  # 2**16 over the golden ratio, whose multiples spread evenly


class _Task(IntEnum):
    ADD = 0  # each cell's levels, to its total
    DOTS = 1  # paint each cell with its tone
    HOLES = 2  # paint the holes where they show
    DRAWINGS = 3  # paint each cell's zones
    STEADY = 4  # take the grain out of each cell whose tone is not 0


class CellGrid:
    """Numbers the cells of a grid that starts at `origin`, row by row, as far as the page reaches."""

    def __init__(self, cells: Cells, origin: tuple[float, float], mesh: Mesh, flag: str = "--per-cell") -> None:
        seen = mesh.outline()
        left, right = seen.real.min() - cells.width / 2, seen.real.max() + cells.width / 2
        first, last = (int((v - origin[1]) // cells.row_height) for v in (seen.imag.min(), seen.imag.max()))
        per_row = (right - left) / cells.width + 2
        if (last - first + 3) * per_row * max(map(len, cells.edges)) > limits.PAGE_CELLS:
            raise InputError(f"{flag} is limited to {limits.PAGE_CELLS:,} cells on the page. Use a larger cell.")
        course, kind = np.divmod(np.arange(first - 1, last + 2), len(cells.edges))
        counts = np.array([len(row) for row in cells.edges])
        starts = np.array([row[0] for row in cells.edges])[kind] + course * cells.shift + origin[0]
        starts += np.floor((left - starts) / cells.width) * cells.width
        sizes = int(per_row) * counts[kind]
        self.size = int(sizes.sum())
        # For each row on the page: its first cell's number, its first edge in `edges`, and its cells in one width.
        rows = np.column_stack([np.cumsum(sizes) - sizes, (np.cumsum(counts + 1) - counts - 1)[kind], counts[kind]])
        edges = np.concatenate([np.subtract([*row, row[0] + cells.width], row[0]) for row in cells.edges])
        top = (first - 1) * cells.row_height + origin[1]
        measures = np.array([cells.width, cells.row_height, top, len(rows), int(per_row)], np.float64)
        self.arguments = measures, starts, rows.astype(np.int32), edges


class CellTones:
    def __init__(
        self, levels: Levels, cells: Cells, mesh: Mesh, threads: int | None, only_near: tuple[int, int] | None = None
    ) -> None:
        if cells.warped:
            raise InputError("--per-cell cannot follow a [map] that is compiled into the screen. Use --map instead.")
        self._levels, self._mesh = levels, mesh
        grids = [CellGrid(cells, origin, mesh) for origin in dict.fromkeys((cells.dots, cells.holes))]
        self._grids = [
            (*each.arguments, np.zeros(each.size, np.uint64), np.zeros(each.size, np.uint8)) for each in grids
        ]
        self._zones = [np.frombuffer(each, np.uint8) for each in cells.zones or Zones(bytes(ZONE_SIDE**2))]
        self._tasks = [_Task.DOTS, _Task.HOLES]
        if only_near or (cells.zones and len(grids) == 1):
            self._tasks = [_Task.STEADY if only_near else _Task.DRAWINGS]

        jobs = spans(0, levels.height, band_height(levels.width))
        adding = in_order(lambda span: self._walk([_Task.ADD] * 2, *span), jobs, threads)
        for _band in tracked("Averaging the cells", adding, len(jobs)):
            pass
        for _, _, _, _, totals, tones in self._grids:
            tones[:] = _means(totals, levels.has_fine_tones)
            if only_near:
                tones[(tones < only_near[0] - _NEAR) | (tones > only_near[1] + _NEAR)] = 0

    def band(self, top: int, bottom: int) -> NDArray[np.uint8]:
        return self._walk(self._tasks, top, bottom)

    def _walk(self, tasks: Sequence[_Task], top: int, bottom: int) -> NDArray[np.uint8]:
        """The rows' levels, after a task on the dots' grid, and another on the holes' if they have their own."""
        levels = self._levels.band(top, bottom)
        page = levels, top, bottom, self._levels.width, self._levels.pitch, *self._mesh.patches(top, bottom).arguments
        for task, grid in zip(tasks, self._grids, strict=False):
            native.kernels("raster.cell_kernels").walk(int(task), *page, *grid, *self._grids[0], *self._zones)
        return levels


def _means(totals: NDArray[np.uint64], has_fine_tones: bool) -> NDArray[np.uint8]:
    """To the nearest level or, for fine tones, to the darker in the right share of the cells."""
    means = np.empty(totals.size, np.uint8)
    for start, stop in spans(0, totals.size, 2**20):
        sums, counts = totals[start:stop] >> COUNT_BITS, totals[start:stop] & (2**COUNT_BITS - 1)
        lifts = np.arange(start, stop, dtype=np.uint64) * _GOLDEN_STEP % 2**16 if has_fine_tones else 2**15
        means[start:stop] = (sums + (counts * lifts >> 16)) // np.maximum(counts, 1)
    return means
