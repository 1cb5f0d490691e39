"""Lines of many points, each a complex number x + iy: measuring them, cutting them, and fitting curves to them."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.geometry.shape import Points, bernstein, flattened, line
from rip.values.linework import Polyline

Numbers = NDArray[np.float64]
Segments = NDArray[np.complex128]  # cubic segments by four control points
Test = Callable[[Polyline], NDArray[np.bool_]]  # says which of some points pass

_BISECTIONS = 12
_FIRST_SPAN = 64  # in points
_EDGES_PER_ROW = 4


def as_complex(points: Points) -> Polyline:
    return np.asarray(points[..., 0] + 1j * points[..., 1])


def as_pairs(points: Polyline) -> Points:
    return np.ascontiguousarray(points, np.complex128).view(np.float64).reshape(*points.shape, 2)


def polyline_of(segments: Segments, tolerance: float) -> Polyline:
    """From the first segment's start to the last one's end."""
    return np.append(as_complex(flattened(as_pairs(segments), tolerance)), segments[-1, 3])


def straight_segments(points: Polyline) -> Segments:
    return as_complex(line(as_pairs(points[:-1]), as_pairs(points[1:])))


def distances_along(points: Polyline) -> Numbers:
    return np.concatenate([[0], np.cumsum(np.abs(np.diff(points)))])


def headings(points: Polyline) -> Polyline:
    """The unit tangent at each point: that of the circle through it and its neighbours."""
    steps = np.diff(points)
    lengths = np.maximum(np.abs(steps), 1e-12)
    units = steps / lengths
    if points[0] == points[-1]:
        units, lengths = (np.concatenate([each[-1:], each, each[:1]]) for each in (units, lengths))
    tangents = units[:-1] * lengths[1:] + units[1:] * lengths[:-1]
    tangents = np.where(tangents == 0, units[1:], tangents / np.maximum(np.abs(tangents), 1e-300))
    if len(tangents) == len(points):
        return np.asarray(tangents)
    if not len(tangents):
        return np.repeat(units, 2)
    first, last = units[0] ** 2 * tangents[0].conjugate(), units[-1] ** 2 * tangents[-1].conjugate()
    return np.concatenate([[first], tangents, [last]])


def fitted(points: Polyline, tolerance: float) -> Segments:
    """Cubics that join smoothly, and pass within `tolerance` of every point. Spans that stray are halved."""
    along, tangents, numbers = distances_along(points), headings(points), np.arange(len(points) - 1)
    nodes = np.append(numbers[::_FIRST_SPAN], len(numbers))
    while True:
        starts, stops = nodes[:-1], nodes[1:]
        lengths = np.maximum(along[stops] - along[starts], 1e-12)
        handles = points[starts] + tangents[starts] * lengths / 3, points[stops] - tangents[stops] * lengths / 3
        segments = np.stack([points[starts], *handles, points[stops]], axis=1)
        span = np.repeat(np.arange(len(starts)), stops - starts)
        on_curve = (bernstein((along[:-1] - along[starts][span]) / lengths[span]) * segments[span]).sum(axis=1)
        misses = np.abs(((on_curve - points[:-1]) * tangents[:-1].conj()).imag)
        strays = np.maximum.reduceat(misses, starts) > tolerance
        if not strays.any():
            return segments
        nodes = np.sort(np.concatenate([nodes, (starts + stops)[strays] // 2]))


def simplified(points: Polyline, tolerance: float) -> Polyline:
    """With few enough points that the rest are all within `tolerance`. Spans that stray are halved."""
    nodes = np.unique(np.linspace(0, len(points) - 1, 5).astype(np.int64))
    while True:
        starts, stops = nodes[:-1], nodes[1:]
        first, last = (np.repeat(points[each], stops - starts) for each in (starts, stops))
        chord, offset = last - first, points[:-1] - first
        share = np.clip((offset * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-24), 0, 1)
        strays = np.maximum.reduceat(np.abs(offset - share * chord), starts) > tolerance
        if not strays.any():
            return np.asarray(points[nodes])
        nodes = np.sort(np.concatenate([nodes, (starts + stops)[strays] // 2]))


def inside(polygons: Sequence[Polyline]) -> Test:
    """Whether points lie in closed polygons, by non-zero winding. Each is tried only against the edges in its row."""
    if not polygons:
        return lambda points: np.zeros(len(points), np.bool_)
    edges = as_pairs(np.concatenate([np.stack([each[:-1], each[1:]], axis=1) for each in polygons]))
    heights, count = np.sort(edges[..., 1], axis=1), 1 + len(edges) // _EDGES_PER_ROW
    top, rows_per_mm = heights.min(), count / max(np.ptp(heights), 1e-9)
    first, last = np.minimum((heights - top) * rows_per_mm, count - 1).astype(np.int64).T
    edge, row = runs(first, last + 1)
    order = np.argsort(row, kind="stable")
    listed, starts = edges[edge[order]], np.searchsorted(row[order], np.arange(count + 1)).astype(np.int32)

    def test(points: Polyline) -> NDArray[np.bool_]:
        found = np.empty(len(points), np.uint8)
        native.kernels("geometry.winding_kernels").wind(
            found, as_pairs(points), len(points), listed, starts, count, np.array([top, rows_per_mm])
        )
        return found.view(np.bool_)

    return test


def runs(starts: NDArray[np.int64], stops: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Every whole number from each start to just before its stop: whose it is, and the number."""
    counts = np.maximum(stops - starts, 0)
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts - starts)[owners]


def pieces_where(lines: Sequence[Polyline], passes: Test) -> Iterator[tuple[int, Polyline, NDArray[np.int64]]]:
    """The stretches of the lines that pass a test, each of which ends where the test's answer changes.

    With each come the number of its line, and those of the line's points that its own are, or are next to.
    """
    points, bounds = np.concatenate(lines), np.cumsum([0, *map(len, lines)]).tolist()
    kept = passes(points)
    changes = np.flatnonzero(kept[:-1] != kept[1:])
    good, bad = points[changes + ~kept[changes]], points[changes + kept[changes]]
    for _ in range(_BISECTIONS):
        middle = (good + bad) / 2
        is_good = passes(middle)
        good, bad = np.where(is_good, middle, good), np.where(is_good, bad, middle)
    ends = dict(zip(changes.tolist(), good.tolist(), strict=True))
    for number, (whole, first) in enumerate(zip(lines, bounds, strict=False)):
        own, pieces = kept[first : first + len(whole)], []
        for start, stop in np.flatnonzero(np.diff(own, prepend=False, append=False)).reshape(-1, 2).tolist():
            before = [ends[first + start - 1]] if start else []
            after = [ends[first + stop - 1]] if stop < len(whole) else []
            sources = np.arange(start - len(before), stop + len(after))
            pieces.append((np.concatenate([before, whole[start:stop], after]), sources))
        if len(pieces) > 1 and own[0] and whole[0] == whole[-1]:
            last = pieces.pop()
            pieces[0] = np.append(last[0], pieces[0][0]), np.append(last[1], pieces[0][1])
        for piece, sources in pieces:
            moves = np.append(True, np.diff(piece) != 0)
            yield number, piece[moves], sources[moves]
