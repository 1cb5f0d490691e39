"""The screen compiler's passes, in order."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError
from rip.geometry.shape import Points
from rip.progress import tracked
from rip.screen.design import Design
from rip.screen.sampler import Sampler
from rip.screen.supertile import find_supertile
from rip.screen.tiles import Pixels, Tiler
from rip.screen.tone import PROBE, Frame, place_levels
from rip.units import Resolution
from rip.values import LEVELS, Screen


def compile_design(design: Design, dpi: Resolution, lpi: float, angle: float, seed: int = 0) -> Screen:
    supertile = find_supertile(dpi, lpi, angle)
    frames = place_levels(design)
    sampler = Sampler(supertile)
    changes = _changes(frames, sampler, design.tone == "linear", seed)
    counts, toggles = _by_pixel(tracked("Compiling the screen", changes, LEVELS - 1), sampler.repeat.area, design.name)
    return Screen(design.name, dpi, supertile.lpi, supertile.angle, design.tone, sampler.repeat, counts, toggles)


def _changes(frames: list[Frame], sampler: Sampler, calibrated: bool, seed: int) -> Iterator[Pixels]:
    """The pixels that change at each level from 1 to 255."""
    tiler = Tiler(sampler, seed)
    area = sampler.repeat.area
    dot_centre, hole_centre = _middle(frames[16].fill(PROBE)), _middle(~frames[-17].fill(PROBE))
    for level in range(1, LEVELS):
        covered = sampler.coverage(frames[level].fill(sampler.canvas))
        if level == LEVELS - 1:
            covered[:] = sampler.full
        inked = round(level * area / (LEVELS - 1) if calibrated else covered.sum() / sampler.full)
        yield tiler.advance(covered, inked, dot_centre if 2 * inked <= area else hole_centre)


def _middle(marked: NDArray[np.bool_]) -> Points:
    """The mean position of the probe's `marked` samples, taken round the cell so that a dot may straddle its edge."""
    total = np.zeros(2, np.complex128)
    for rows, u, v in PROBE.positions():
        inside = marked[rows] & PROBE.in_cell[rows]
        total += [np.exp(2j * np.pi * axis[inside]).sum() for axis in (u, v)]
    return np.round(np.angle(total) / (2 * np.pi), 2)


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
