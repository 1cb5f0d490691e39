"""The halftoner: each device pixel takes its bit from the tile for the ink level at its centre."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.bands import band_height, spans
from rip.raster.levels import Levels
from rip.raster.mesh import Mesh, StraightMesh
from rip.raster.planes import toggle_planes
from rip.raster.sizes import GROUP_ROWS, WORD_PX
from rip.raster.whole_shapes import LevelBands, steadied
from rip.units import Resolution, whole
from rip.values import InkMap, Plate, Screen
from rip.values.letter_fields import LetterFields

# Makes rows `top` to `bottom`, at most a band of them, in the array that it is given.
Fill = Callable[[NDArray[np.uint8], int, int], None]


def halftone(
    ink: InkMap,
    screen: Screen,
    interpolate: str = "bilinear",
    per_cell: bool | None = False,
    threads: int | None = None,
    fine_tones: bool = False,
) -> Plate:
    levels = Levels(ink, screen.dpi, interpolate, screen.lpi if fine_tones else None)
    mesh = StraightMesh(screen.cells, levels.width, levels.height)
    tones = steadied(ink, levels, screen, mesh, per_cell, threads)
    if screen.fields:
        return from_fields(screen.fields, screen, levels, tones, mesh)
    planes = toggle_planes(screen)
    courses, tile_rows = np.divmod(np.arange(levels.height), screen.repeat.height)
    tile_rows, phases = tile_rows.astype(np.int32), (-courses * screen.repeat.shift % planes.period).astype(np.int32)

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        kernels, words = native.kernels("raster.kernels"), np.empty(GROUP_ROWS * levels.pitch // WORD_PX, np.uint64)
        tiles = planes.dense, planes.depth, planes.period, planes.rare, planes.rare_starts
        screening = *tiles, tile_rows[top:bottom], phases[top:bottom], words, words.view(np.uint8)
        if tones or levels.are_given:
            given = (tones or levels).band(top, bottom)
            kernels.screen_band(band, bottom - top, levels.width, levels.pitch, given, *screening)
        else:
            kernels.halftone_band(band, bottom - top, *levels.arguments(top, bottom), *screening)

    return banded(fill, levels.width, levels.height, screen.dpi)


def from_fields(fields: LetterFields, screen: Screen, levels: Levels, tones: LevelBands | None, mesh: Mesh) -> Plate:
    """Far slower than from tiles, but for a row of text of any size."""
    measures = np.array([screen.cells.width, screen.cells.row_height, screen.cells.shift])

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        band[:] = 0
        native.kernels("raster.field_kernels").field_band(
            *(band, (tones or levels).band(top, bottom), top, bottom, levels.width, levels.pitch),
            *mesh.patches(top, bottom).arguments,
            *(fields.reached, *fields.reached.shape[1:], fields.weights, fields.ink_on_top, measures),
        )

    return banded(fill, levels.width, levels.height, screen.dpi)


def banded(fill: Fill, width: int, height: int, dpi: Resolution) -> Plate:
    def band(top: int, bottom: int) -> NDArray[np.uint8]:
        top = whole(top, "A band's top", 0, height)
        bottom = whole(bottom, "A band's bottom", top, height)
        made = np.empty((bottom - top, (width + 7) // 8), np.uint8)
        for start, stop in spans(top, bottom, band_height(width) + 1):
            fill(made[start - top : stop - top], start, stop)
        return made

    return Plate(width, height, dpi, band)
