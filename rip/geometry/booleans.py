"""Union, intersection and difference of filled outlines, through Clipper.

Clipper works on polygons with whole coordinates, so edges that coincide, as they do all over real artwork, are exact.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pyclipper

from rip.geometry.shape import Contour, Points, area, flattened, polygon, reverse

# Polygons that neither cross nor overlap. Outlines have positive area, and holes negative.
Region = list[list[list[int]]]

_UNITS = 2**20  # across the grid's box
_TOLERANCE_UNITS = 100  # a tenth of a device pixel in a cell of a thousand


def union(a: Region, b: Region) -> Region:
    return _run(pyclipper.CT_UNION, a, b)


def intersection(a: Region, b: Region) -> Region:
    return _run(pyclipper.CT_INTERSECTION, a, b)


def difference(a: Region, b: Region) -> Region:
    return _run(pyclipper.CT_DIFFERENCE, a, b)


def grown(region: Region, by: float) -> Region:
    """With sharp corners kept. A negative distance shrinks it."""
    offset = pyclipper.PyclipperOffset()
    offset.AddPaths(region, pyclipper.JT_MITER, pyclipper.ET_CLOSEDPOLYGON)
    return offset.Execute(by)  # type: ignore[no-any-return]


def grown_round(region: Region, by: float, tolerance: float) -> Region:
    """As `grown`, with its corners rounded to within `tolerance`."""
    offset = pyclipper.PyclipperOffset(arc_tolerance=tolerance)
    offset.AddPaths(region, pyclipper.JT_ROUND, pyclipper.ET_CLOSEDPOLYGON)
    return offset.Execute(by)  # type: ignore[no-any-return]


def without_holes(region: Region) -> Region:
    return union(list(filter(pyclipper.Orientation, region)), [])


def pieces(region: Region) -> list[Region]:
    """Each outline, with its holes."""
    if not region:
        return []
    clipper = pyclipper.Pyclipper()
    clipper.AddPaths(region, pyclipper.PT_SUBJECT, True)
    found, outlines = [], list(clipper.Execute2(pyclipper.CT_UNION, *[pyclipper.PFT_NONZERO] * 2).Childs)
    while outlines:
        outline = outlines.pop()
        found.append([outline.Contour, *(hole.Contour for hole in outline.Childs)])
        outlines += [island for hole in outline.Childs for island in hole.Childs]
    return found


def holds(polygon: list[list[int]], point: Points) -> bool:
    return bool(pyclipper.PointInPolygon(np.rint(point).astype(np.int64).tolist(), polygon))


def size(region: Region) -> float:
    return float(sum(map(pyclipper.Area, region)))


def _run(operation: int, a: Region, b: Region, rule: int = pyclipper.PFT_NONZERO) -> Region:
    clipper, added = pyclipper.Pyclipper(), False
    for polygons, role in ((a, pyclipper.PT_SUBJECT), (b, pyclipper.PT_CLIP)):
        try:
            added |= clipper.AddPaths(polygons, role, True)
        except pyclipper.ClipperException:  # none of them has any area
            continue
    return clipper.Execute(operation, rule, rule) if added else []


@dataclass(frozen=True, eq=False)
class Grid:
    """Whole coordinates, fine enough for a drawing that lies about `box`."""

    box: Points

    @property
    def unit(self) -> float:
        return float(np.ptp(self.box, axis=0).max() or 1) / _UNITS

    def _polygon(self, contour: Contour) -> list[list[int]]:
        corners = flattened((contour - self.box[0]) / self.unit, _TOLERANCE_UNITS)
        return np.rint(np.clip(corners, -(2**52), 2**52)).astype(np.int64).tolist()  # type: ignore[no-any-return]

    def region(self, contours: Iterable[Contour], even_odd: bool = False) -> Region:
        rule = pyclipper.PFT_EVENODD if even_odd else pyclipper.PFT_NONZERO
        return _run(pyclipper.CT_UNION, [self._polygon(each) for each in contours], [], rule)

    def contours(self, region: Region) -> tuple[Contour, ...]:
        """Without the slivers that rounding leaves between shapes that abut."""
        solid = [each for each in pyclipper.CleanPolygons(region, 4) if len(each) > 2]
        shapes = [np.array(each, np.float64) for each in solid]
        wide = [each for each in shapes if abs(area(each)) > _TOLERANCE_UNITS * np.ptp(each, axis=0).max()]
        return tuple(polygon(each * self.unit + self.box[0]) for each in wide)

    def fills(self, contours: Sequence[Contour], region: Region) -> bool:
        """Whether `contours`, by non-zero winding, give `region`."""
        return size(_run(pyclipper.CT_XOR, self.region(contours), region)) <= 1e-4 * size(region)

    def parents(self, contours: Sequence[Contour]) -> list[int | None]:
        """For each of some contours that do not cross, the smallest other that holds it."""
        polygons = [self._polygon(each) for each in contours]
        areas = np.array([abs(pyclipper.Area(each)) for each in polygons])
        low, high = (np.array([end(each, axis=0) for each in polygons]) for end in (np.min, np.max))

        def parent(i: int) -> int | None:
            around = np.flatnonzero((areas > areas[i]) & (low <= low[i]).all(axis=1) & (high >= high[i]).all(axis=1))
            tried = polygons[i][:: 1 + len(polygons[i]) // 4]
            holds = (j for j in around[np.argsort(areas[around])].tolist())
            return next((j for j in holds if all(pyclipper.PointInPolygon(p, polygons[j]) for p in tried)), None)

        return [parent(i) for i in range(len(polygons))]

    def oriented(self, contours: Sequence[Contour]) -> tuple[Contour, ...]:
        """Contours that do not cross, turned so that outlines run clockwise and holes the other way."""
        parents = self.parents(contours)

        def is_hole(i: int | None) -> bool:
            hole = True
            while i is not None:
                i, hole = parents[i], not hole
            return hole

        turns = [pyclipper.Area(self._polygon(each)) < 0 for each in contours]
        return tuple(each if turns[i] == is_hole(i) else reverse(each) for i, each in enumerate(contours))

    def twisted(self, contours: Sequence[Contour]) -> float:
        """How much of what oriented contours fill is wound backwards, as where an outline has looped over itself."""
        backwards = _run(pyclipper.CT_UNION, [self._polygon(each) for each in contours], [], pyclipper.PFT_NEGATIVE)
        return size(backwards) / max(size(self.region(contours)), 1)

    def simple(self, contours: Sequence[Contour]) -> tuple[Contour, ...]:
        """The same fill from oriented contours that do not cross. They keep their nodes if they did not cross."""
        region, oriented = self.region(contours), self.oriented(contours)
        overlap = abs(size([self._polygon(each) for each in oriented]) - size(region))
        return oriented if overlap < 1e-4 * size(region) and self.fills(oriented, region) else self.contours(region)
