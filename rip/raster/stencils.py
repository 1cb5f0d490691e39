"""Room for the stencils through which `small_cell_kernels` takes a screen's cells."""

import math
import threading
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.raster.cell_tasks import BATCH_CELLS, BLOCK_PX, LISTED_NUMBERS, RUNS
from rip.raster.levels import Levels, aligned
from rip.values import Screen

_MOST_SIDE_PX = 96  # rows cross a larger cell in runs that are long enough to be found one by one
_MOST_TILE_PX = 2**20
_LEAST_TILES = 16  # on the page, for the stencils to be worth cutting
_LEAST_SQUARE_BITS = 6


class Stencils:
    """Each thread cuts its own, as it comes to need them."""

    def __init__(self, screen: Screen, grids: int, size: tuple[int, int]) -> None:
        cells, self._grids, self._repeat = screen.cells, grids, screen.repeat
        self._basis, self._own = np.array(cells.basis, np.float64), threading.local()
        self.blocks, self.rows = math.ceil(size[0] / BLOCK_PX), size[1]
        self.side_px = max(size) + 1  # the corners of two stencils whose cells overlap are nearer than this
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

    def arguments(self, grid: int, row_cells: int) -> tuple[object, ...]:
        """For a grid with at most `row_cells` in a row."""
        if not hasattr(self._own, "stores"):
            self._own.stores = [
                (
                    np.zeros(self._repeat.area + 1, np.int32),
                    aligned(self._room * self.rows * self.blocks * 2 * BLOCK_PX),
                    np.empty(self._room * (RUNS + 2 * self.rows), np.int32),
                )
                for _ in range(self._grids)
            ]
        most = BATCH_CELLS + row_cells
        batch = np.empty(LISTED_NUMBERS * most, np.int32), np.empty(4 * most)
        return self._basis, *self._repeat, self.blocks, self.rows, *self._own.stores[grid], self._room, *batch


class LightSquares(NamedTuple):
    """The squares of the page in which some dot's cell is not dark. Far from those, holes cover every dot.

    A cell counts as in the square that has its stencil's corner, or is nearest to that.
    """

    is_light: NDArray[np.uint8]
    side_bits: int

    @classmethod
    def everywhere(cls) -> "LightSquares":
        return cls(np.ones((1, 1), np.uint8), 0)

    @classmethod
    def nowhere(cls, levels: Levels, stencils: Stencils) -> "LightSquares":
        """A square is wide enough to reach from a dot, through a hole over it, to another dot under that."""
        bits = max((2 * stencils.side_px - 1).bit_length(), _LEAST_SQUARE_BITS)
        return cls(np.zeros(((levels.height >> bits) + 1, (levels.width >> bits) + 1), np.uint8), bits)

    def spread(self) -> "LightSquares":
        """To the eight squares round each."""
        near = np.pad(self.is_light, 1)
        near = near[:-2] | near[1:-1] | near[2:]
        return self._replace(is_light=near[:, :-2] | near[:, 1:-1] | near[:, 2:])

    @property
    def arguments(self) -> tuple[object, ...]:
        return self.is_light, *self.is_light.shape, self.side_bits
