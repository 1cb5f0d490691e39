"""Weighted Voronoi stippling (Secord 2002): scatter dots by ink, and keep moving each to its cell's centroid."""

import numpy as np

from rip.drawing.cells import Cells, to_centroids
from rip.drawing.marks import NONE, REACH, Marks, checked_count, moved_within, settled, started
from rip.drawing.tones import Field, Tones
from rip.options import StippleOptions
from rip.progress import tracked

_DOTS_ACROSS = 350  # the default size, as so many along the page's longer side
_MOST_PACKING = 1.3
# Relaxed dots are nearly hexagonal: the distances between neighbours have this deviation, as a share of their mean.
_DISORDER = 0.125


def stipple(tones: Tones, options: StippleOptions, random: np.random.Generator) -> Marks:
    if not tones.ink.any():
        return NONE
    least, most = options.sizes_mm or (float(tones.size_mm.max()) / _DOTS_ACROSS,) * 2
    ink = tones.ink if options.weighted else np.full_like(tones.ink, tones.ink.mean())
    density = (ink if options.dots else _packing(ink)) / (np.pi / 4 * (least + (most - least) * ink) ** 2)
    wanted = density.sum(dtype=np.float64) * tones.pixel_mm.prod()
    count = checked_count(options.dots or wanted)
    if options.dots and not options.sizes_mm:
        least = most = least * np.sqrt(wanted / count)

    points, spacing = started(tones, density, count, random)
    # Relaxation settles at a density that is the square root of its weight.
    cells = Cells((density / density.max()) ** 2, tones.size_mm, options.threads)
    for _ in tracked("Relaxing the dots", range(options.iterations), options.iterations):
        apart = tones.at(points, spacing)
        moves = to_centroids(cells.moments(points, REACH * apart))
        points = moved_within(tones, density, points, options.step * moves)
        if settled(moves, apart, options):
            break
    return Marks(points, least + (most - least) * tones.at(points).astype(np.float64))


def _packing(ink: Field) -> Field:
    """The dots' whole area, over the paper's, that covers `ink` of it once their overlaps are taken away."""
    packing = np.linspace(0, _MOST_PACKING, 131)
    spread = np.linspace(-3, 3, 25)
    likelihood = np.exp(-(spread**2) / 2) / np.exp(-(spread**2) / 2).sum()
    hexagonal = np.sqrt(np.pi / (2 * np.sqrt(3) * np.maximum(packing, 1e-9)))  # in diameters
    apart = np.minimum(hexagonal[:, None] * (1.02 + _DISORDER * spread), 1)
    lens = (np.arccos(apart) - apart * np.sqrt(1 - apart**2)) * 2 / np.pi
    return np.interp(ink, np.maximum.accumulate(packing * (1 - 3 * lens @ likelihood)), packing).astype(np.float32)
