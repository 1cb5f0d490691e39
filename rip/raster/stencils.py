"""Room for the stencils through which `small_cell_kernels` takes a screen's cells."""

import math
import threading

import numpy as np

from rip.raster.cell_tasks import BLOCK_PX
from rip.raster.levels import Levels, aligned
from rip.values import Screen

_MOST_SIDE_PX = 96  # rows cross a larger cell in runs that are long enough to be found one by one
_MOST_TILE_PX = 2**20
_LEAST_TILES = 16  # on the page, for the stencils to be worth cutting


class Stencils:
    """Each thread cuts its own, as it comes to need them."""

    def __init__(self, screen: Screen, grids: int, size: tuple[int, int]) -> None:
        cells, self._grids, self._repeat = screen.cells, grids, screen.repeat
        self._basis, self._own = np.array(cells.basis, np.float64), threading.local()
        self.blocks, self.rows = math.ceil(size[0] / BLOCK_PX), size[1]
        cell_px = abs(np.linalg.det(self._basis)) * cells.mean_width * cells.row_height
        self._room = round(self._repeat.area / cell_px) + 2

    @classmethod
    def suiting(cls, screen: Screen, grids: int, levels: Levels) -> "Stencils | None":
        """None unless the cells are small, and repeat often on the page."""
        cells, area = screen.cells, screen.repeat.area
        widths = np.concatenate([np.diff([*row, row[0] + cells.width]) for row in cells.edges])
        width, height = np.ceil((widths.max(), cells.row_height) @ np.abs(cells.basis) + 0.1).astype(int).tolist()
        # A stencil is known by the pixel at its corner, which two cells must not share.
        are_apart = min(widths.min(), cells.row_height) * np.abs(cells.basis).max(axis=1).min() > 2
        repeats = not screen.fields and area <= min(_MOST_TILE_PX, levels.width * levels.height / _LEAST_TILES)
        return (
            cls(screen, grids, (width, height))
            if repeats and are_apart and max(width, height) <= _MOST_SIDE_PX
            else None
        )

    def arguments(self, grid: int) -> tuple[object, ...]:
        if not hasattr(self._own, "stores"):
            self._own.stores = [
                (
                    np.zeros(self._repeat.area + 1, np.int32),
                    aligned(self._room * self.rows * self.blocks * 2 * BLOCK_PX),
                    np.empty(self._room * (2 + 2 * self.rows), np.int32),
                )
                for _ in range(self._grids)
            ]
        return self._basis, *self._repeat, self.blocks, self.rows, *self._own.stores[grid], self._room
