"""The screen compiler's passes, in order."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError
from rip.geometry.shape import Points
from rip.progress import tracked
from rip.screen.arrange import levels_of
from rip.screen.cell_grid import cells_of, centres
from rip.screen.design import Design
from rip.screen.plan import Plan, Request
from rip.screen.sampler import Sampler
from rip.screen.supertile import Supertile
from rip.screen.tile_map import TileMap, tile_map
from rip.screen.tiles import Pixels, Tiler
from rip.screen.warped import Warper
from rip.units import MM_PER_INCH
from rip.values import LEVELS, Screen

_ARTISTIC_CELL_MM = 2.5
_ARTISTIC_CELL_PX = 32
_CONVENTIONAL_LPI = 150
_CONVENTIONAL_CELL_PX = 32**0.5  # 33 grays in one cell, and a whole cell at 45 degrees


def plan_design(design: Design, request: Request) -> Plan:
    dpi, lpi, angle, seed, *_ = request
    if design.kind == "conventional":
        lpi, usual_angle = lpi or min(_CONVENTIONAL_LPI, min(dpi) / _CONVENTIONAL_CELL_PX), 45.0
    else:
        lpi, usual_angle = lpi or min(MM_PER_INCH / _ARTISTIC_CELL_MM, min(dpi) / _ARTISTIC_CELL_PX), 0.0
    warp = tile_map(design.map, design.lattice, (1, design.layout.aspect), MM_PER_INCH / lpi, seed)
    supertile = request.supertile(lpi, usual_angle if angle is None else angle, warp.tile if warp else design.lattice)
    return Plan(supertile, partial(compile_design, design, warp, request))


def compile_design(design: Design, warp: TileMap | None, request: Request, supertile: Supertile) -> Screen:
    inks = request.curve.inks()
    levels, sampler = levels_of(design, inks), Sampler(supertile)
    if warp:
        warper = Warper(warp, design.lattice, sampler.canvas, 1 / np.linalg.norm(supertile.basis, axis=1).max())
        fills, cells = (warper.fill(each) for each in levels[1:]), supertile.cells_in([[0.0]])._replace(warped=True)
    else:
        fills, cells = (each.fill(sampler.canvas) for each in levels[1:]), cells_of(design, levels, supertile)
    changes = _changes(fills, sampler, inks if design.tone == "linear" else None, centres(design, levels), request.seed)
    counts, toggles = _by_pixel(
        tracked("Compiling the screen", changes, LEVELS - 1), supertile.repeat.area, design.name
    )
    return request.screen(design.name, design.tone, supertile, counts, toggles, cells)


def _changes(
    fills: Iterable[NDArray[np.bool_]], sampler: Sampler, inks: Points | None, middles: tuple[Points, Points], seed: int
) -> Iterator[Pixels]:
    """The pixels that change at each level from 1 to 255. `middles` are those of the dots and of the holes.

    Each level has exactly its share in `inks` or, with None, what its fill covers.
    """
    tiler, area = Tiler(sampler, seed), sampler.supertile.repeat.area
    for level, fill in enumerate(fills, 1):
        covered = sampler.coverage(fill)
        if level == LEVELS - 1:
            covered[:] = sampler.full
        inked = round(covered.sum() / sampler.full if inks is None else inks[level] * area)
        yield tiler.advance(covered, inked, middles[2 * inked > area])


def _by_pixel(changes: Iterator[Pixels], area: int, name: str) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """Turns the pixels that change at each level into the levels at which each pixel changes."""
    counts = np.zeros(area, np.uint8)
    kept, total = [], 0
    for pixels in changes:
        total += len(pixels)
        if total > limits.TILE_TOGGLES:
            raise InputError(
                f"The screen '{name}' changes so much between levels that its tiles pass the limit of "
                f"{limits.TILE_TOGGLES // 2**20} MB. Use a smaller cell or a lower --dpi."
            )
        counts[pixels] += 1
        kept.append(pixels.astype(np.int32))
    toggles = np.empty(total, np.uint8)
    following = np.cumsum(counts, dtype=np.int32) - counts
    for level, changed in enumerate(kept, 1):
        toggles[following[changed]] = level
        following[changed] += 1
    return counts, toggles
