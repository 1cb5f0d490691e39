"""Deciding which contour of one shape becomes which of another."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rip.geometry.align import aligned, correspond, padded
from rip.geometry.booleans import Grid
from rip.geometry.shape import Contour, Points, area, bounds, points_on

Pair = tuple[Contour, Contour]

# A spare piece splits off its neighbour if it has this share of that one's area. A smaller one grows from nothing.
_SPLITS_FROM = 0.15
# The share of a blend's area that may be wound backwards before the eye sees a twist.
_MOST_TWIST = 0.002


class _Piece(NamedTuple):
    outline: Contour
    holes: list[Contour]


def matched(start: Sequence[Contour], end: Sequence[Contour]) -> list[Pair] | None:
    """Pairs of contours with corresponding nodes, which fill as `start` and as `end`; or None if they would twist."""
    if len(start) == len(end):
        pairs = [(padded(a, len(b)), padded(b, len(a))) for a, b in zip(start, end, strict=True)]
        if all(correspond(*pair) for pair in pairs) and _in_the_same_order(start, end):
            return pairs
    grid = Grid(bounds([*start, *end]))
    pairs = list(_paired(_pieces(start, grid), _pieces(end, grid)))
    twist = max(grid.twisted([a + (b - a) * t for a, b in pairs]) for t in (0.25, 0.5, 0.75))
    return pairs if twist <= _MOST_TWIST else None


def _in_the_same_order(start: Sequence[Contour], end: Sequence[Contour]) -> bool:
    costs = _costs(start, end)
    if (costs.diagonal() <= costs.min(axis=1)).all():
        return True
    return bool(costs.trace() <= 4 * sum(costs[pair] for pair in _assigned(costs)))


def _costs(start: Sequence[Contour], end: Sequence[Contour]) -> Points:
    """How far each contour's box is from each other's, squared."""
    a, b = (np.reshape([bounds([each]) for each in contours], (-1, 4)) for contours in (start, end))
    return np.asarray((a**2).sum(axis=1)[:, None] + (b**2).sum(axis=1) - 2 * a @ b.T).round(12)


def _assigned(costs: Points) -> list[tuple[int, int]]:
    if min(costs.shape) <= 1:  # the usual case, which need not wait for SciPy to load
        return [divmod(int(costs.argmin()), costs.shape[1])] if costs.size else []
    from scipy.optimize import linear_sum_assignment

    return list(zip(*(each.tolist() for each in linear_sum_assignment(costs)), strict=True))


def _area(contour: Contour) -> float:
    return area(points_on(contour, 8))


def _pieces(contours: Sequence[Contour], grid: Grid) -> list[_Piece]:
    simple = grid.simple(contours)
    pieces = {i: _Piece(each, []) for i, each in enumerate(simple) if _area(each) > 0}
    for i, parent in enumerate(grid.parents(simple)):
        if i not in pieces and parent in pieces:
            pieces[parent].holes.append(simple[i])
    return list(pieces.values())


def _paired(start: list[_Piece], end: list[_Piece]) -> Iterator[Pair]:
    if len(start) > len(end):
        yield from ((a, b) for b, a in _paired(end, start))
        return
    costs = _costs([each.outline for each in start], [each.outline for each in end])
    partners = {j: i for i, j in _assigned(costs)}
    becomes = {i: end[j] for j, i in partners.items()}
    for j, piece in enumerate(end):
        if j not in partners and start:
            nearest = int(costs[:, j].argmin())
            if _splits(start[nearest], becomes[nearest], piece):
                partners[j] = nearest
        if j in partners:
            yield from _piece_to_piece(start[partners[j]], piece)
        else:
            centre = bounds([piece.outline]).mean(axis=0)
            yield from ((each * 0 + centre, each) for each in (piece.outline, *piece.holes))


def _splits(source: _Piece, partner: _Piece, spare: _Piece) -> bool:
    """Whether `spare` should come out of `source`: it must be large and near, and `source` must not simply stay put."""
    own, partners, spares = (bounds([each.outline]) for each in (source, partner, spare))
    size, gap = np.ptp(own, axis=0).max(), np.maximum(own[0] - spares[1], spares[0] - own[1]).max()
    large = _area(spare.outline) > _SPLITS_FROM * _area(source.outline)
    return bool(large and not source.holes and gap < size / 2 and np.abs(partners - own).max() > size / 5)


def _piece_to_piece(start: _Piece, end: _Piece) -> Iterator[Pair]:
    yield aligned(start.outline, end.outline)
    boxes = bounds([start.outline]), bounds([end.outline])
    carried = [_carried(each, *boxes) for each in start.holes]
    pairs = _assigned(_costs(carried, end.holes))
    yield from (aligned(start.holes[i], end.holes[j]) for i, j in pairs)
    for i in sorted(set(range(len(start.holes))) - {i for i, _ in pairs}):
        yield start.holes[i], _closed_up(carried[i])
    for j in sorted(set(range(len(end.holes))) - {j for _, j in pairs}):
        yield _closed_up(_carried(end.holes[j], *boxes[::-1])), end.holes[j]


def _carried(hole: Contour, box: Points, to: Points) -> Contour:
    return np.asarray((hole - box[0]) / np.ptp(box, axis=0) * np.ptp(to, axis=0) + to[0])


def _closed_up(hole: Contour) -> Contour:
    return np.asarray(hole * 0 + bounds([hole]).mean(axis=0))
