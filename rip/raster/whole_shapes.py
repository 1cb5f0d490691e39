"""Keeping the picture's detail from tearing a screen's drawings and letters.

A drawing takes one tone, and so does a letter that is about to turn from ink to paper. What is between them follows a
blurred picture, since grain would fray its edges. But pure white must get no ink and pure black no pinhole, so in and
beside any broad area of either, the picture is left as it is. That also keeps type and cut-out edges sharp.
"""

import math
from dataclasses import replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from rip import limits, native
from rip.errors import InputError
from rip.image.blur import blur_map
from rip.raster.levels import Levels
from rip.raster.mesh import Mesh
from rip.raster.per_cell import CellTones
from rip.units import MM_PER_INCH
from rip.values import InkMap, Screen

# In cells.
_GRAIN = 0.15  # the blur's sigma
_BESIDE = 1.6  # how far from the middle of a pure area the picture is left alone

_SIGMA_SAMPLES, _MOST_SAMPLES = 2.5, 2**25  # the blurred picture is held whole


class LevelBands(Protocol):
    def band(self, top: int, bottom: int) -> NDArray[np.uint8]: ...


def steadied(
    ink: InkMap, levels: Levels, screen: Screen, mesh: Mesh, per_cell: bool | None, threads: int | None
) -> LevelBands | None:
    """The levels to screen, if they are not simply `levels`. With a `per_cell` of None, the screen decides."""
    cells = screen.cells
    if per_cell and not cells.has_free_ground:
        return CellTones(levels, screen, mesh, threads)
    cell_mm = MM_PER_INCH / screen.lpi * math.sqrt(cells.row_height * min(cells.width, 1))
    cell_count = ink.width_mm * ink.height_mm / cell_mm**2
    is_usual = (cells.whole or cells.turn) and not cells.warped and cell_count < limits.PAGE_CELLS / 8
    if not (is_usual if per_cell is None else per_cell):
        return None
    samples = min(_SIGMA_SAMPLES, _GRAIN * math.sqrt(_MOST_SAMPLES / cell_count))
    smooth = blur_map(ink, _GRAIN * cell_mm, threads, samples)
    try:
        tones = CellTones(
            Levels(smooth, screen.dpi, "bilinear", screen.lpi if levels.has_fine_tones else None),
            screen,
            mesh,
            threads,
            None if per_cell else cells.turn,
        )
    except InputError:  # a map has drawn too many cells onto the page, where they are too small to be seen
        if per_cell:
            raise
        return None
    if per_cell or (left_alone := _beside_pure(smooth, screen.top_level, cell_mm)) is None:
        return tones
    return _Mixed(tones, levels, Levels(left_alone, screen.dpi, "bilinear"))


def _beside_pure(smooth: InkMap, black_level: int, cell_mm: float) -> InkMap | None:
    """Solid near where even the blurred picture is pure white or black, and fading beyond. None if it never is."""
    from scipy import ndimage

    tones = smooth.ink[0 : smooth.ink.shape[0]]
    is_pure = (tones == 0) | (tones >= 257 * black_level - 1)
    if not is_pure.any():
        return None
    reach = np.ceil(_BESIDE * cell_mm / np.array([smooth.height_mm, smooth.width_mm]) * tones.shape).astype(int)
    near = ndimage.maximum_filter(is_pure * np.uint8(255), 2 * reach + 1)
    return replace(smooth, ink=ndimage.uniform_filter(near, reach // 4 * 2 + 1))


class _Mixed:
    def __init__(self, first: LevelBands, second: LevelBands, share_of_second: LevelBands) -> None:
        self._sources = first, second, share_of_second

    def band(self, top: int, bottom: int) -> NDArray[np.uint8]:
        first, second, share = (each.band(top, bottom) for each in self._sources)
        native.kernels("raster.cell_kernels").mix(first, second, share, first.size)
        return first
