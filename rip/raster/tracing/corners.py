"""A ring's corners, for kernels. `rip.native` compiles it with those; do not import this module."""

from typing import Any

from rip.native.build import F64, I32, helper
from rip.raster.tracing.rings import cross, length, point, unit

# A turn is the distance between two directions: 0.7 is 41 degrees, and 0.36 is 21.
_SHARP_REACH, _SHARP_TURN = 5, 0.7
_BLUNT_REACH, _BLUNT_TURN, _MOST_BLUNT_TURN = 12, 0.36, 0.9
_AT_ONE_PLACE = 1.4  # over twice the reach, an arc turns twice as far, and a corner hardly farther
_LEAST_POINTS = 24
ROUNDED = 3  # points on each side of a corner, which the pixels and the smoothing have cut off
_FAR, _MOST_MOVE_PX = 8, 2.5


@helper
def turn(ring: F64, i: int, reach: int) -> Any:
    own = point(ring, i)
    return length(unit(own - point(ring, i - reach)) - unit(point(ring, i + reach) - own))


@helper
def is_corner(ring: F64, i: int, reach: int, own: float) -> bool:
    if turn(ring, i, 2 * reach) > _AT_ONE_PLACE * own:
        return False
    for step in range(1, min(reach, 8) + 1):
        if turn(ring, i - step, reach) >= own or turn(ring, i + step, reach) > own:
            return False
    return True


@helper
def find_corners(corners: I32, ring: F64, count: int) -> int:
    """Lists them in order, and returns their number."""
    found = 0
    for i in range(count if count >= _LEAST_POINTS else 0):
        sharp = turn(ring, i, _SHARP_REACH)
        if sharp > _SHARP_TURN:
            is_found = is_corner(ring, i, _SHARP_REACH, sharp)
        elif sharp > 0.7 * _BLUNT_TURN and count > 6 * _BLUNT_REACH:
            blunt = turn(ring, i, _BLUNT_REACH)
            is_found = _BLUNT_TURN < blunt < _MOST_BLUNT_TURN and is_corner(ring, i, _BLUNT_REACH, blunt)
        else:
            is_found = False
        if is_found and (found == 0 or min(i - corners[found - 1], corners[0] + count - i) > ROUNDED):
            corners[found] = i
            found += 1
    return found


@helper
def tip(ring: F64, i: int) -> Any:
    """Where the two sides of a corner would meet."""
    before, after, own = point(ring, i - ROUNDED), point(ring, i + ROUNDED), point(ring, i)
    into, out_of = before - point(ring, i - _FAR), point(ring, i + _FAR) - after
    if abs(cross(into, out_of)) < 1e-6:
        return own
    meeting = before + into * (cross(after - before, out_of) / cross(into, out_of))
    return meeting if length(meeting - own) <= _MOST_MOVE_PX else own
