"""Splitting a picture's colour into how much of the ground a motif covers, and the colour that fills it.

A colour C on a ground G is G + a (F - G), for a coverage a and a fill F. The least coverage that can give C is the one
that takes a channel of F to its end.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rip.bands import in_order, spans
from rip.image import lazy
from rip.image.blur import blur_map
from rip.image.colour import encoded, linear
from rip.image.picture import Samples
from rip.values import InkMap, LazyRows, Page
from rip.values.ink import Colour

_SOLID = 65535
# Coverage is the least, to this power. Light colours get a larger and paler motif, which can still be made out.
_LIFT = 0.8
# A pure colour would cover everything, and lose the motif. So it leaves this share of the ground bare.
_BARE_IN_PURE_COLOUR = 0.1
_SIGMA_SAMPLES, _MOST_SAMPLES = 2, 2**24  # the fill is held whole
_BAND_PX = 2**18


class MotifColours:
    """`page` has three inks, which are what the picture takes from white's red, green and blue."""

    def __init__(self, page: Page, ground: Colour, linear_light: bool, cutoff: float) -> None:
        numbers = np.divide(ground, 255, dtype=np.float32)
        self._ground, self._linear_light = linear(numbers) if linear_light else numbers, linear_light
        self._taken = [
            _on_ground(each, page.opacity, own) for each, own in zip(page.maps.values(), self._ground, strict=True)
        ]
        self.coverage = lazy.kept(self._coverage(cutoff))

    def _coverage(self, cutoff: float) -> InkMap:
        first = self._taken[0]
        tables = [_coverage_table(first.solid, own, cutoff) for own in self._ground]
        most = np.rint(_SOLID * (1 - _BARE_IN_PURE_COLOUR * np.linspace(0, 1, first.solid + 1))).astype(np.uint16)

        def rows(top: int, bottom: int) -> Samples:
            red, green, blue = (each.ink[top:bottom] for each in self._taken)
            needed = np.maximum(np.maximum(tables[0].take(red), tables[1].take(green)), tables[2].take(blue))
            chroma = np.maximum(np.maximum(red, green), blue) - np.minimum(np.minimum(red, green), blue)
            return np.asarray(np.minimum(needed, most.take(chroma)))

        height, width = first.ink.shape
        return replace(first, ink=LazyRows((height, width), np.dtype(np.uint16), rows))

    def fill(self, sigma_mm: float, threads: int | None) -> NDArray[np.uint8]:
        """Rows by columns of sRGB, over the whole page.

        It is the mean of the fills within about `sigma_mm`, each weighted by its coverage. That keeps the colour from
        afar, and takes out a photograph's noise, which a small coverage would make garish.
        """
        area_mm2 = self.coverage.width_mm * self.coverage.height_mm
        samples = min(_SIGMA_SAMPLES, sigma_mm * math.sqrt(_MOST_SAMPLES / area_mm2))
        coverage, *taken = (blur_map(each, sigma_mm, threads, samples).ink for each in (self.coverage, *self._taken))
        height, width = coverage.shape

        def band(span: tuple[int, int]) -> NDArray[np.uint8]:
            return self._fill_of(coverage[slice(*span)], [each[slice(*span)] for each in taken])

        return np.vstack(list(in_order(band, spans(0, height, 1 + _BAND_PX // width), threads)))

    def _fill_of(self, coverage: Samples, taken: Sequence[Samples]) -> NDArray[np.uint8]:
        wanted = _SOLID - np.stack(taken, axis=-1).astype(np.float32)
        fill = np.clip(self._ground + (wanted - self._ground * _SOLID) / np.maximum(coverage, 1)[..., None], 0, 1)
        return np.asarray(np.rint(255 * (encoded(fill) if self._linear_light else fill)), np.uint8)


def _coverage_table(solid: int, ground: float, cutoff: float) -> NDArray[np.uint16]:
    """For each amount that is taken from one channel, the coverage that it needs."""
    from_ground = np.arange(solid, -1, -1) - round(ground * solid)
    room = np.where(from_ground > 0, from_ground[0], from_ground[-1])
    least = np.abs(from_ground) / np.maximum(np.abs(room), 1)
    return np.asarray(np.rint((least > cutoff) * least**_LIFT * _SOLID), np.uint16)


def _on_ground(taken: InkMap, opacity: InkMap | None, ground: float) -> InkMap:
    """A page's inks are those of its picture on white. This is of the picture on `ground`."""
    if opacity is None or ground == 1:
        return taken
    through = np.rint(np.linspace(1, 0, opacity.solid + 1) * (taken.solid - round(ground * taken.solid)))
    table = through.astype(taken.ink.dtype)

    def rows(top: int, bottom: int) -> Samples:
        own = taken.ink[top:bottom]
        return np.asarray(own + np.minimum(table.take(opacity.ink[top:bottom]), ~own))

    return lazy.like(taken, rows)
