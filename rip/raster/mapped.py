"""Page-wide maps: each device pixel is mapped back into definition space, and looked up in one fine tile.

Sampling at pixel centres alone would be off in tone wherever the bent grid falls into step with the device's. So the
samples are moved, by less than half a pixel each way, evenly over the page. Large shapes do not need it, and where
cells are too small for the device to draw, an ordered dither takes their place.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from rip import limits, native
from rip.errors import InputError, warn
from rip.geometry.maps.spec import Spec
from rip.raster.curved_mesh import CurvedMesh
from rip.raster.halftone import banded, from_fields
from rip.raster.levels import Levels, aligned
from rip.raster.sizes import DEALT_PX, HANDS, JITTER_BLOCK_PX, JITTER_PX, PATCH_PX
from rip.raster.texture import MOST_PIXELS, texture_of
from rip.raster.whole_shapes import steadied
from rip.screen.ordered import bayer
from rip.values import LEVELS, InkMap, Plate, Screen

_ALWAYS_AFFORDABLE_PX = 512  # to a cell


def halftone_through_maps(
    ink: InkMap,
    screen: Screen,
    finer: Callable[[float], Screen] | None,
    specs: list[Spec],
    seed: int,
    interpolate: str,
    per_cell: bool | None,
    threads: int | None,
    fine_tones: bool,
) -> Plate:
    levels = Levels(ink, screen.dpi, interpolate, screen.lpi if fine_tones else None)
    mesh = CurvedMesh(specs, screen, levels.width, levels.height, seed)
    tones = steadied(ink, levels, screen, mesh, per_cell, threads)
    if screen.fields:
        return from_fields(screen.fields, screen, levels, tones, mesh)
    fine, source = _fine_enough(screen, finer, mesh.largest_cell_px(), levels.width * levels.height), tones or levels
    texture, edges_per_px = texture_of(fine)
    cells = screen.cells
    least_cell = np.linalg.norm(fine.cells.basis, axis=1).min() * min(cells.row_height, 1)
    measures = np.array([*np.ravel(fine.cells.basis), edges_per_px, least_cell / limits.MIN_CELL_PX])
    tables = _jitter(), _dither(fine)

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        bits = np.zeros((bottom - top, levels.pitch // 32), np.uint32)
        lines, moves, places = (aligned(4 * PATCH_PX * each).view(np.int32) for each in (4, 2, 1))
        places[:] = 0
        native.kernels("raster.map_kernels").map_band(
            *(band, source.band(top, bottom), top, bottom, levels.width, levels.pitch),
            *mesh.patches(top, bottom).arguments,
            *(texture, *fine.repeat, measures, *tables, bits, bits.view(np.uint8), lines, moves, places),
        )

    return banded(fill, levels.width, levels.height, screen.dpi)


def _fine_enough(screen: Screen, finer: Callable[[float], Screen] | None, largest_px: float, plate_px: int) -> Screen:
    """A tile whose pixels are no larger than the device's, even where the map enlarges most."""
    fine, cells = screen, screen.cells
    if finer:
        # A small plate does not wait for a tile of many times its own size.
        area = cells.width * cells.row_height * len(cells.edges)
        most = min((MOST_PIXELS / area) ** 0.5, max((plate_px / area) ** 0.5, _ALWAYS_AFFORDABLE_PX))
        # In steps of half an octave, so that like jobs share a tile in the cache.
        wanted = 2 ** (np.ceil(2 * np.log2(max(largest_px, min(2 * largest_px, 256), 32))) / 2)
        fine = finer(float(min(wanted, most)))
    elif screen.repeat.area > MOST_PIXELS:
        raise InputError(f"The screen '{screen.name}' has too large a tile for --map. Give its design instead.")
    if (coarse := largest_px / np.linalg.norm(fine.cells.basis, axis=1).max()) > 1.5:
        mend = "Use a milder map, smaller cells or a shorter text." if finer else "Give its design instead."
        warn(f"Where the map enlarges most, the screen '{screen.name}' shows steps of {coarse:.0f} pixels. {mend}")
    return fine


@cache
def _jitter() -> NDArray[np.int8]:
    """Moves across and down, in 256ths of a pixel: a table with a row for each row of blocks, then one for pixels.

    They are random, since the bent grid would fall into step with any regular sequence somewhere on the page.
    """
    pixels = np.random.default_rng(0).integers(-128, 128, (2, JITTER_PX, JITTER_PX), np.int8)
    blocks = pixels[:, ::JITTER_BLOCK_PX, ::JITTER_BLOCK_PX].repeat(JITTER_BLOCK_PX, axis=2)
    tables = np.array([np.tile(blocks, (1, JITTER_BLOCK_PX, 1)), pixels])
    return tables.reshape(-1, DEALT_PX // HANDS, HANDS).transpose(0, 2, 1).copy()  # as the kernel deals them


def _dither(screen: Screen) -> NDArray[np.uint8]:
    """Bayer's 16 by 16 thresholds, each the last level at which the screen's tone leaves that pixel clear."""
    thresholds = np.searchsorted(np.maximum.accumulate(screen.coverage()), (bayer(4) + 0.5) / 256) - 1
    return np.tile(np.clip(thresholds, 0, LEVELS - 2).astype(np.uint8), DEALT_PX // 16)
