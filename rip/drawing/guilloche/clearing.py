"""Where an element may print, and cutting its marks to that."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from rip.drawing.guilloche.typesetting import Glyph
from rip.geometry import booleans
from rip.geometry.booleans import Region
from rip.geometry.polylines import as_complex, as_pairs, inside, pieces_where, simplified, straight_segments
from rip.values.linework import Polyline, Strand

_UNITS_PER_MM = 2000  # of Clipper's whole coordinates
_FLAT_UNITS = 4
_CRUMB = 3  # a piece of a line that is no longer than this many times its width


class Footprint(NamedTuple):
    """What others keep clear of, and what they keep within. For a ring, those are its outside and its opening."""

    outside: Region
    opening: Region


def region_of(polygons: Iterable[Polyline]) -> Region:
    """What closed polygons enclose, by non-zero winding."""
    whole = [
        np.rint(as_pairs(simplified(each, _FLAT_UNITS / _UNITS_PER_MM)) * _UNITS_PER_MM).astype(np.int64).tolist()
        for each in polygons
    ]
    return booleans.union(whole, [])


def box(width: float, height: float) -> Polyline:
    """About the origin."""
    return np.asarray(as_complex(np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) * (width / 2, height / 2)))


def grown(region: Region, by_mm: float) -> Region:
    return booleans.grown_round(region, by_mm * _UNITS_PER_MM, _FLAT_UNITS)


def polygons_of(region: Region) -> list[Polyline]:
    return [as_complex(np.array([*each, each[0]]) / _UNITS_PER_MM) for each in region]


class Allowed:
    """Cuts marks to the region where they may print."""

    def __init__(self, region: Region) -> None:
        self._region = region
        self._test = cache(lambda margin_mm: inside(polygons_of(grown(region, -margin_mm) if margin_mm else region)))

    def strands(self, strands: Sequence[Strand], is_paper: bool) -> tuple[Strand, ...]:
        """The stretches that stay in it, round ends and all, but for crumbs. Paper ones stop short of its edge."""
        widest = max(float(np.max(each.widths_mm)) for each in strands)
        passes = self._test(widest * (1.5 if is_paper else 0.5))
        kept = []
        for number, points, sources in pieces_where([each.points for each in strands], passes):
            widths = strands[number].widths_mm
            if np.abs(np.diff(points)).sum() > _CRUMB * widest:
                kept.append(Strand(points, widths[sources] if isinstance(widths, np.ndarray) else widths))
        return tuple(kept)

    def glyphs(self, glyphs: Sequence[Glyph]) -> list[Glyph]:
        """A letter is kept whole, or not at all."""
        if not glyphs:
            return []
        nodes = [np.concatenate(each)[:, 0] for each in glyphs]
        starts = np.cumsum([0, *map(len, nodes[:-1])])
        kept = np.logical_and.reduceat(self._test(0)(np.concatenate(nodes)), starts)
        return [glyph for glyph, is_kept in zip(glyphs, kept, strict=True) if is_kept]

    def solid(self, polygons: Sequence[Polyline]) -> Glyph:
        return tuple(map(straight_segments, polygons_of(booleans.intersection(region_of(polygons), self._region))))
