"""The screen compiler's passes, in order."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError
from rip.progress import tracked
from rip.screen.arrange import Picture, levels_of
from rip.screen.cell_grid import cells_of, centres
from rip.screen.design import Design
from rip.screen.sampler import Sampler
from rip.screen.supertile import find_supertile
from rip.screen.tiles import Pixels, Tiler
from rip.units import Resolution
from rip.values import LEVELS, Screen


def compile_design(design: Design, dpi: Resolution, lpi: float, angle: float, seed: int = 0) -> Screen:
    supertile = find_supertile(dpi, lpi, angle, design.lattice)
    levels = levels_of(design)
    changes = tracked("Compiling the screen", _changes(design, levels, Sampler(supertile), seed), LEVELS - 1)
    counts, toggles = _by_pixel(changes, supertile.repeat.area, design.name)
    return supertile.screen(design.name, dpi, design.tone, counts, toggles, cells_of(design, levels, supertile))


def _changes(design: Design, levels: Sequence[Picture], sampler: Sampler, seed: int) -> Iterator[Pixels]:
    """The pixels that change at each level from 1 to 255."""
    tiler = Tiler(sampler, seed)
    area = sampler.supertile.repeat.area
    dot_centre, hole_centre = centres(design, levels)
    for level in range(1, LEVELS):
        covered = sampler.coverage(levels[level].fill(sampler.canvas))
        if level == LEVELS - 1:
            covered[:] = sampler.full
        inked = round(level * area / (LEVELS - 1) if design.tone == "linear" else covered.sum() / sampler.full)
        yield tiler.advance(covered, inked, dot_centre if 2 * inked <= area else hole_centre)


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
