"""The inner loop that finds contours of one shape. `rip.native` compiles and loads it; do not import this module."""

from numba import int64

from rip.native.build import F64, I32, helper, kernel
from rip.native.vectors import square_root
from rip.raster.tracing.columns import AREA, CENTRE, COLUMNS, EXTENTS, LENGTH
from rip.raster.tracing.rings import dot, point, smooth_ring

_APART_PX = 0.8  # to the nearest point, of which up to 0.5 may be along the contour
_MOST_LOOKED_AT, _MOST_COMPARED = 300, 3
_KINDS_PER_PX = 1.5  # of the square root of the area


@helper
def have_like_extents(table: F64, at: int, other: int) -> bool:
    for i in range(EXTENTS, COLUMNS):
        if abs(table[at + i] - table[other + i]) > 1:
            return False
    return bool(abs(table[at + LENGTH] - table[other + LENGTH]) <= 4 + 0.04 * table[at + LENGTH])


@helper
def lie_together(ring: F64, count: int, other: F64, other_count: int, move: complex) -> bool:
    """Whether `other`, once it is moved, keeps beside `ring` all the way round."""
    beside, least = 0, 1e30
    for j in range(other_count):
        gap = point(other, j) + move - point(ring, 0)
        if dot(gap, gap) < least:
            beside, least = j, dot(gap, gap)
    for i in range(0, count, 2):
        own, start, least = point(ring, i) - move, beside, 1e30
        for j in range(start, start + 5):
            gap = point(other, j) - own
            if dot(gap, gap) < least:
                beside, least = j, dot(gap, gap)
        if least > _APART_PX**2:
            return False
        beside -= other_count if beside >= other_count else 0
    return True


@kernel
def find_twins(
    twins: I32, table: F64, count: int, longest: int, edges: I32, following: I32,
    latest: I32, kinds: int, earlier: I32, raw: F64, ring: F64, other: F64,
) -> int:  # fmt: skip
    """Gives each contour an earlier one that can stand for it, or else itself. It skips those over `longest`.

    Those that stand for others are listed by their area: `latest`, all -1, has each kind's last, and `earlier` the one
    before each.
    """
    for number in range(count):
        at, twins[number] = number * COLUMNS, number
        if table[at + LENGTH] > longest:
            continue
        kind = (2 * int64(square_root(abs(table[at + AREA])) * _KINDS_PER_PX) + (table[at + AREA] < 0)) % kinds
        candidate, looked_at, compared, points = int64(latest[kind]), 0, 0, 0
        while candidate >= 0 and looked_at < _MOST_LOOKED_AT and compared < _MOST_COMPARED:
            own = candidate * COLUMNS
            if have_like_extents(table, at, own):
                points = points or smooth_ring(ring, raw, table, at, edges, following)
                move = complex(
                    table[at + CENTRE] - table[own + CENTRE], table[at + CENTRE + 1] - table[own + CENTRE + 1]
                )
                if lie_together(ring, points, other, smooth_ring(other, raw, table, own, edges, following), move):
                    twins[number] = candidate
                    break
                compared += 1
            candidate, looked_at = int64(earlier[candidate]), looked_at + 1
        if twins[number] == number:
            earlier[number], latest[kind] = latest[kind], number
    return 0
