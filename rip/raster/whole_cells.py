"""Sharing a page among screens so that no border cuts a cell.

A cell that a border would cut is left out. At the edge of a mask its place stays blank. Between two screens the finer
takes its place, as far as its own cells fit there, and the slivers that are left are for a fine tint, the grout. Whole
cells have the picture's tone and so has the grout, so there is no light or dark seam.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.bands import band_height, in_order, spans
from rip.progress import tracked
from rip.raster.finish import negative
from rip.raster.halftone import banded
from rip.raster.mesh import Mesh
from rip.raster.per_cell import CellGrid
from rip.raster.plate_logic import both, either, kept, without
from rip.values import Cells, Plate
from rip.values.cells import WHOLE_CELL


class PageCells(NamedTuple):
    """A screen's cells on a page. If its holes have a grid of their own, `dark` is where they are the shapes."""

    cells: Cells
    mesh: Mesh
    dark: Plate | None = None
    threads: int | None = None

    def touching(self, places: Plate) -> Plate:
        """The places, and all of each cell that has any of them."""
        if self.dark is None:
            return self._touching(places, self.cells.dots)
        dots = self._touching(without(places, self.dark), self.cells.dots)
        return either(dots, self._touching(both(places, self.dark), self.cells.holes))

    def _touching(self, places: Plate, origin: tuple[float, float]) -> Plate:
        grid = CellGrid(self.cells, origin, self.mesh, "--whole-cells")
        marks, zones = np.zeros(grid.size, np.uint8), self.cells.zones or WHOLE_CELL
        owners = zones.owners != WHOLE_CELL.owners, np.frombuffer(zones.owners, np.uint8)

        def walk(bits: NDArray[np.uint8], top: int, bottom: int, paints: bool) -> None:
            page = bits, top, bottom, places.width_px, *self.mesh.patches(top, bottom).arguments
            native.kernels("raster.border_kernels").walk_bits(paints, *page, *grid.arguments, marks, *owners)

        def mark(span: tuple[int, int]) -> None:
            if (bits := np.ascontiguousarray(places.band(*span))).any():
                walk(bits, *span, paints=False)

        def paint(band: NDArray[np.uint8], top: int, bottom: int) -> None:
            band[:] = places.band(top, bottom)
            walk(band, top, bottom, paints=True)

        jobs = spans(0, places.height_px, band_height(places.width_px))
        for _band in tracked("Finding whole cells", in_order(mark, jobs, self.threads), len(jobs)):
            pass
        return banded(paint, places.width_px, places.height_px, places.dpi)


class Claim(NamedTuple):
    """A screen's part of the page. With no `cells`, the screen may be cut anywhere."""

    area: Plate
    cells: PageCells | None


def in_whole_cells(claims: Sequence[Claim], outside: Plate | None) -> tuple[list[Plate], Plate | None]:
    """Where each screen prints, and where the grout does, if it is needed.

    The `claims` run from the coarsest screen to the finest. They do not overlap, and cover all but what is `outside`.
    """
    areas: list[Plate] = []
    for number, (wanted, cells) in enumerate(claims):
        for coarser in claims[:number]:
            if coarser.cells:
                is_last_neighbour = len(claims) == 2 and outside is None  # which takes all that the other leaves
                left_to_it = coarser.area if is_last_neighbour else coarser.cells.touching(claims[number].area)
                wanted = either(wanted, both(coarser.area, left_to_it))
        wanted = reduce(without, areas, wanted)
        areas.append(kept(negative(cells.touching(negative(wanted))) if cells else wanted))
    if sum(each.cells is not None for each in claims) < 2:
        return areas, None
    printed = [without(area, cells.touching(outside)) if cells and outside else area for area, cells in claims]
    return areas, reduce(without, areas, reduce(either, printed))
