"""From a picture to a Drawing of lines, a layer for each pen or thread."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rip.drawing import voronoi, waves
from rip.drawing.tones import Tones, tones_of, wanted
from rip.drawing.tour import tour_through, uncrossed
from rip.image.inks import Ink
from rip.image.read import ImageSource
from rip.options import LinesOptions, StippleOptions
from rip.values import Drawing, Layer

_TOUR_DOTS = 30_000


def lined(image: ImageSource, inks: Sequence[Ink], each_ink: Sequence[LinesOptions]) -> tuple[Drawing, str]:
    """And what set its size, in words."""
    channels, placement = tones_of(image, inks, each_ink[0])
    layers = []
    for number, (tones, ink, options) in enumerate(zip(channels, inks, each_ink, strict=True)):
        method = {"sine": waves.rows, "triangle": waves.rows, "spiral": waves.spiral, "tsp": _tour}[options.method_name]
        made = method(wanted(tones, ink, options), replace(options, seed=(int(options.seed) + number) % 2**64))
        empty = Layer(
            ink.name, ink.colour, np.empty((0, 2)), np.empty(0), blend="multiply" if len(inks) > 1 else "normal"
        )
        layers.append(replace(empty, lines=made.lines, pen_mm=float(made.pen_mm), tones=made.tones))
    return Drawing(channels[0].width_mm, channels[0].height_mm, tuple(layers)), placement


def _tour(tones: Tones, options: LinesOptions) -> waves.Lines:
    """A tour's length for each area goes as the square root of its points' density, so that is the ink squared."""
    squared, count = replace(tones, ink=tones.ink**2), options.dots or _TOUR_DOTS
    stippling = StippleOptions(dots=count, iterations=12, threads=options.threads)
    points = voronoi.stipple(squared, stippling, np.random.default_rng(int(options.seed))).centres
    if len(points) < 2:
        return waves.Lines((), options.pen_mm or 0)
    tour = uncrossed(points, tour_through(points))
    closest = np.sqrt(squared.ink.mean(dtype=np.float64) * tones.size_mm.prod() / count / squared.ink.max())
    return waves.Lines((points[np.append(tour, tour[0])],), options.pen_mm or 0.7 * float(closest))
