"""Giving each cell one tone, its mean, so that no edge in the picture tears a shape.

A screen's holes often lie across the corners of the cells that hold its dots. So the picture is averaged on both grids,
and a hole takes its own mean wherever all the dots' cells under it are dark. Where light cells meet dark ones, and
round a drawing that has a cell to itself, the screen's `Zones` say which tone each place takes.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip import limits, native
from rip.bands import band_height, in_order, spans
from rip.errors import InputError
from rip.progress import tracked
from rip.raster.cell_tasks import ADD, COUNT_BITS, DOTS, DRAWINGS, GOLDEN_STEP, HOLES, ON_PAGE, STEADY
from rip.raster.levels import Levels
from rip.raster.mesh import Mesh, StraightMesh
from rip.raster.stencils import LightSquares, Stencils
from rip.values import Cells, Screen
from rip.values.cells import ZONE_SIDE, Zones

_NEAR = 36  # in levels

_Grid = tuple[NDArray[Any], ...]  # a CellGrid's arguments, and its tones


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
        self.size, self.longest_row = int(sizes.sum()), int(sizes.max())
        # For each row on the page: its first cell's number, its first edge in `edges`, and its cells in one width.
        rows = np.column_stack([np.cumsum(sizes) - sizes, (np.cumsum(counts + 1) - counts - 1)[kind], counts[kind]])
        edges = np.concatenate([np.subtract([*row, row[0] + cells.width], row[0]) for row in cells.edges])
        top = (first - 1) * cells.row_height + origin[1]
        measures = np.array([cells.width, cells.row_height, top, len(rows), int(per_row)], np.float64)
        self.arguments = measures, starts, rows.astype(np.int32), edges


class CellTones:
    def __init__(
        self, levels: Levels, screen: Screen, mesh: Mesh, threads: int | None, only_near: tuple[int, int] | None = None
    ) -> None:
        cells = screen.cells
        if cells.warped:
            raise InputError("--per-cell cannot follow a [map] that is compiled into the screen. Use --map instead.")
        self._levels, self._mesh = levels, mesh
        grids = [CellGrid(cells, origin, mesh) for origin in dict.fromkeys((cells.dots, cells.holes))]
        self._grids = [(*each.arguments, np.zeros(each.size, np.uint16)) for each in grids]
        self._longest_row = max(each.longest_row for each in grids)
        holds, owners = (np.frombuffer(each, np.uint8) for each in cells.zones or Zones(bytes(ZONE_SIDE**2)))
        self._zones = owners.astype(np.uint16) << 8 | holds
        self._tasks = [DOTS, HOLES]
        if only_near or (cells.zones and len(grids) == 1):
            self._tasks = [STEADY if only_near else DRAWINGS]

        self._stencils = Stencils.suiting(screen, len(grids), levels) if isinstance(mesh, StraightMesh) else None
        if self._stencils:
            self._light = self._average_whole_cells(self._stencils, threads)
        else:
            self._average_runs(threads)
        if only_near:
            least, most = ON_PAGE + only_near[0] - _NEAR, ON_PAGE + only_near[1] + _NEAR
            for *_, tones in self._grids:
                tones[(tones < least) | (tones > most)] &= ON_PAGE

    def band(self, top: int, bottom: int) -> NDArray[np.uint8]:
        """The rows' levels, after a task on the dots' grid, and another on the holes' if they have their own."""
        is_painted_over = self._stencils and self._tasks[0] == DOTS
        levels = self._levels.blank(top, bottom) if is_painted_over else self._levels.band(top, bottom)
        for number, (task, grid) in enumerate(zip(self._tasks, self._grids, strict=False)):
            if self._stencils:
                self._visit(task, number, levels, top, bottom, self._light)
            else:
                self._walk(task, grid, levels, top, np.empty(0, np.uint64))
        return levels

    def _average_whole_cells(self, stencils: Stencils, threads: int | None) -> LightSquares:
        """Each band takes the cells that start in it, and so reads on below itself. Returns where dots may show."""
        has_holes = self._tasks[: len(self._grids)] == [DOTS, HOLES]
        light = LightSquares.nowhere(self._levels, stencils) if has_holes else LightSquares.everywhere()

        def average(span: tuple[int, int]) -> None:
            levels = self._levels.band(span[0], min(span[1] + stencils.rows, self._levels.height))
            for number in range(len(self._grids)):
                self._visit(ADD, number, levels, *span, LightSquares.everywhere() if number else light)

        self._for_each_band(average, max(band_height(self._levels.width), 2 * stencils.rows), threads)
        return light.spread()

    def _average_runs(self, threads: int | None) -> None:
        totals = [np.zeros(len(tones), np.uint64) for *_, tones in self._grids]

        def add(span: tuple[int, int]) -> None:
            levels = self._levels.band(*span)
            for grid, own in zip(self._grids, totals, strict=True):
                self._walk(ADD, grid, levels, span[0], own)

        self._for_each_band(add, band_height(self._levels.width), threads)
        for (*_, tones), own in zip(self._grids, totals, strict=True):
            _put_means(tones, own, self._levels.has_fine_tones)

    def _for_each_band(self, work: Callable[[tuple[int, int]], None], rows: int, threads: int | None) -> None:
        jobs = spans(0, self._levels.height, rows)
        for _ in tracked("Averaging the cells", in_order(work, jobs, threads), len(jobs)):
            pass

    def _walk(self, task: int, grid: _Grid, levels: NDArray[np.uint8], top: int, totals: NDArray[np.uint64]) -> None:
        bottom = top + len(levels)
        page = levels, top, bottom, self._levels.width, self._levels.pitch, *self._mesh.patches(top, bottom).arguments
        native.kernels("raster.cell_kernels").walk(task, *page, totals, *grid, *self._grids[0], self._zones)

    def _visit(
        self, task: int, number: int, levels: NDArray[np.uint8], top: int, stop: int, light: LightSquares
    ) -> None:
        assert self._stencils
        own, corners = self._levels, self._mesh.patches(top, stop).corners.view(np.float64)
        native.kernels("raster.small_cell_kernels").visit(
            *(task, levels, top, top + len(levels), own.width, own.pitch, stop, own.has_fine_tones),
            *(own.height, corners, *self._stencils.arguments(number, self._longest_row), *light.arguments),
            *(*self._grids[number], *self._grids[0], self._zones),
        )


def _put_means(tones: NDArray[np.uint16], totals: NDArray[np.uint64], has_fine_tones: bool) -> None:
    """To the nearest level or, for fine tones, to the darker in the right share of the cells."""
    for start, stop in spans(0, totals.size, 2**20):
        sums, counts = totals[start:stop] >> COUNT_BITS, totals[start:stop] & (2**COUNT_BITS - 1)
        lifts = np.arange(start, stop, dtype=np.uint64) * GOLDEN_STEP % 2**16 if has_fine_tones else 2**15
        tones[start:stop] = (sums + (counts * lifts >> 16)) // np.maximum(counts, 1) + ON_PAGE * (counts > 0)
