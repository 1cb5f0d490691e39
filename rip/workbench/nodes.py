"""Giving a polygon back the curves that it was flattened from.

Where a drawing's shapes overlap, the SVG reader joins them as polygons, with hundreds of corners. Each corner still
lies on one of the designer's curves, so the outline can be rebuilt from pieces of those. It then has the designer's
own nodes, and a new one only where two curves cross. A part that lies on no curve, as in a traced bitmap, is fitted.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
from scipy.spatial import KDTree

from rip.geometry.shape import Contour, Points, bernstein, line

# Shares of the drawing's longer side.
_ON_CURVE = 4e-4  # the reader's polygons stray by 1e-4
_FIT_ERROR = 2e-3
_CORNER_RADIANS = 0.6  # a traced polygon turns by less than this along a curve
_MOST_SAMPLES = 4000  # along one curve


def with_own_nodes(contours: Sequence[Contour], curves: Points) -> tuple[Contour, ...]:
    """`contours`, with each polygon among them rebuilt from `curves`, which are segments in the same coordinates."""
    side = float(np.ptp(np.concatenate(contours).reshape(-1, 2), axis=0).max())
    finder = _CurveFinder(curves, _ON_CURVE * side)
    return tuple(_rebuilt(each, finder, _FIT_ERROR * side) if _is_polygon(each) else each for each in contours)


def _is_polygon(contour: Contour) -> bool:
    return bool(np.abs(np.diff(contour, 2, axis=1)).max() <= 1e-6 * np.ptp(contour))


class _CurveFinder:
    """Finds the curves that pass within `reach` of a point."""

    def __init__(self, curves: Points, reach: float) -> None:
        self._curves, self.reach = curves, reach
        longest_legs = np.linalg.norm(np.diff(curves, axis=1), axis=2).max(axis=1, initial=0)
        counts = np.clip(3 * longest_legs / reach, 2, _MOST_SAMPLES).astype(int)
        self._samples = [bernstein(np.linspace(0, 1, n)) @ curve for curve, n in zip(curves, counts, strict=True)]
        self._owners = np.repeat(np.arange(len(curves)), counts)
        self._tree = KDTree(np.concatenate([np.empty((0, 2)), *self._samples]))

    def through(self, points: Points) -> list[set[int]]:
        return [set(self._owners[near].tolist()) for near in self._tree.query_ball_point(points, self.reach)]

    def piece(self, number: int, corners: Points) -> Points | None:
        """The part of a curve that runs along `corners`. None if it goes another way between their ends."""
        start, end = (self._parameter(number, corners[index]) for index in (0, -1))
        inner = self._parameter(number, corners[len(corners) // 2])
        if not min(start, end) <= inner <= max(start, end):
            return None
        # Each control point of the piece is a blossom of the curve, at its start so many times and its end the rest.
        blossoms = [[start] * (3 - ends) + [end] * ends for ends in range(4)]
        return np.array([_blossom(self._curves[number], each) for each in blossoms])

    def _parameter(self, number: int, point: Points) -> float:
        away = np.linalg.norm(self._samples[number] - point, axis=1)
        if min(away[0], away[-1]) <= 2 * self.reach:
            return 0.0 if away[0] <= away[-1] else 1.0
        return float(away.argmin() / (len(away) - 1))


def _blossom(curve: Points, parameters: Sequence[float]) -> Points:
    for t in parameters:
        curve = (1 - t) * curve[:-1] + t * curve[1:]
    return np.asarray(curve[0])


def _rebuilt(polygon: Contour, finder: _CurveFinder, error: float) -> Contour:
    starts, ends = polygon[:, 0], polygon[:, 3]
    near = zip(finder.through(starts), finder.through((starts + ends) / 2), finder.through(ends), strict=True)
    owners = [first & middle & last for first, middle, last in near]
    # Start where one curve gives way to another or, failing that, at the sharpest corner.
    changes = [bool(own | owners[i - 1]) and not own & owners[i - 1] for i, own in enumerate(owners)]
    first = changes.index(True) if any(changes) else int(_turns(np.vstack([starts[-1], starts, starts[0]])).argmax())
    corners = np.roll(starts, -first, axis=0)
    corners = np.vstack([corners, corners[0]])

    segments: list[Points] = []
    for start, end, curve in _runs(owners[first:] + owners[:first]):
        piece = None if curve is None else finder.piece(curve, corners[start : end + 1])
        segments += _fitted(corners[start : end + 1], error) if piece is None else [piece]
    kept = np.array([each for each in segments if np.ptp(each, axis=0).max() > 2 * finder.reach])
    if not 1 < len(kept) < len(polygon):
        return polygon
    kept[:, 3] = np.roll(kept[:, 0], -1, axis=0)
    return kept


def _runs(owners: list[set[int]]) -> Iterator[tuple[int, int, int | None]]:
    """The first and last corner of each run of sides that lie on one curve, and that curve; or on none, and None."""
    start = 0
    for is_on_curves, group in groupby(owners, bool):
        common, *rest = group
        end = start + 1
        for own in rest:
            if is_on_curves and not common & own:
                yield start, end, min(common)
                start, common = end, own
            common, end = common & own, end + 1
        yield start, end, min(common, default=None)
        start = end


def _turns(corners: Points) -> Points:
    """How far a line through `corners` turns at each but its ends, in radians."""
    sides = np.diff(corners, axis=0) @ (1, 1j)
    return np.asarray(np.abs(np.angle(sides[1:] * sides[:-1].conj())))


def _fitted(corners: Points, error: float) -> list[Points]:
    """Few cubics that follow a line through `corners` to within `error`, and keep its sharp corners."""
    if len(corners) == 2:
        return [line(corners[0], corners[1])]
    turns = _turns(corners)
    split = 1 + int(turns.argmax())
    if turns.max() < _CORNER_RADIANS:
        points = np.insert(corners, np.arange(1, len(corners)), (corners[1:] + corners[:-1]) / 2, axis=0)
        cubic, misses = _nearest_cubic(points)
        if misses.max() <= error:
            return [cubic]
        split = int(np.clip(misses.argmax() // 2, 1, len(corners) - 2))
    return _fitted(corners[: split + 1], error) + _fitted(corners[split:], error)


def _nearest_cubic(points: Points) -> tuple[Points, Points]:
    """The least-squares cubic from the first of `points` to the last, and how far it misses each."""
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])
    t, ends = along / along[-1], points[[0, -1]]
    for _ in range(8):  # each round slides the points' parameters to their nearest places on the curve
        weights = bernstein(t)
        controls = np.linalg.lstsq(weights[:, 1:3], points - weights[:, [0, 3]] @ ends)[0]
        cubic = np.vstack([ends[0], controls, ends[1]])
        off = points - weights @ cubic
        pace = (bernstein(t + 1e-4) - weights) @ cubic / 1e-4
        t = np.clip(t + (off * pace).sum(axis=1) / np.maximum((pace**2).sum(axis=1), 1e-30), 0, 1)
    return cubic, np.linalg.norm(off, axis=1)
