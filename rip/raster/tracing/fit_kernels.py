"""The inner loop that fits Bézier curves to contours. `rip.native` compiles and loads it; do not import this module.

After Schneider, "An Algorithm for Automatically Fitting Digitized Curves", 1990. A stretch between two corners is one
curve if that is close enough, and is otherwise split where it is worst. Neighbours that one curve fits are joined.
"""

from typing import Any

from numba import int64

from rip.native.build import F32, F64, I32, helper, kernel
from rip.raster.tracing.columns import COLUMNS
from rip.raster.tracing.corners import ROUNDED, find_corners, tip
from rip.raster.tracing.rings import cross, dot, length, point, smooth_ring, unit

_TOLERANCE_PX = 0.65  # the steps of the pixels are worth 0.5
_SIDE_PX, _LEAST_SIDE = 1.05, 24  # a side that is along the pixels has a part of a row on it, to make up its tone
_SAMPLES, _ROUNDS = 20, 3
_LEAST_POINTS = 3  # to a curve
_WIDEST_TURN = -0.3  # as a cosine: 107 degrees. A cubic is a poor arc beyond that
_LEAST_TO_JOIN = 48  # points. Any curves would fit a smaller dot, and four keep it round


@helper
def node(ring: F64, i: int, room: int) -> Any:
    """The place and direction at a smooth point, from a parabola through as much of `room` as is nearly straight."""
    reach = max(min(room, 14), 1)
    own = point(ring, i)
    while reach > 2 and dot(unit(own - point(ring, i - reach)), unit(point(ring, i + reach) - own)) < 0.9:
        reach = reach * 2 // 3
    middle = 3.0 * (3 * reach * reach + 3 * reach - 1)
    place, direction = 0j, 0j
    for step in range(1, reach + 1):
        before, after = point(ring, i - step) - own, point(ring, i + step) - own
        place += (before + after) * (middle - 15 * step * step)
        direction += (after - before) * step
    return own + place * (1 / ((4 * reach * reach - 1.0) * (2 * reach + 3))), unit(direction)


@helper
def nearer(curve: Any, target: complex, t: float) -> Any:
    """A better parameter for `target`, and the square of its distance from the curve."""
    start, first, second, end = curve
    s = 1 - t
    gap = start * (s * s * s) + first * (3 * s * s * t) + second * (3 * s * t * t) + end * (t * t * t) - target
    speed = ((first - start) * (s * s) + (second - first) * (2 * s * t) + (end - second) * (t * t)) * 3
    better = min(max(t - dot(gap, speed) / (dot(speed, speed) + 1e-9), 0.0), 1.0)
    gap += speed * (better - t)
    return better, dot(gap, gap)


@helper
def best_handles(ring: F64, low: int, step: float, samples: int, times: F64, ends: Any, arc: float) -> Any:
    """By least squares. `ends` are each end's place, its direction inwards, and whether that is only a guess."""
    start, out, is_out_free, end, back, is_back_free = ends
    aa, ab, bb, ra, rb = 0.0, 0.0, 0.0, 0j, 0j
    for k in range(samples):
        t = times[k]
        s = 1 - t
        a, b = 3 * s * s * t, 3 * s * t * t
        rest = point(ring, low + int64(k * step + 0.5)) - start * (s * s * s + a) - end * (t * t * t + b)
        aa, ab, bb, ra, rb = aa + a * a, ab + a * b, bb + b * b, ra + rest * a, rb + rest * b
    if samples < 4 or aa * bb - ab * ab < 1e-9:
        return start, start + out * (arc / 3), end + back * (arc / 3), end
    free_out, free_back = unit(ra * bb - rb * ab), unit(rb * aa - ra * ab)
    out = free_out if is_out_free and dot(free_out, out) > 0.8 else out
    back = free_back if is_back_free and dot(free_back, back) > 0.8 else back
    ab *= dot(out, back)
    scale = 1 / (aa * bb - ab * ab)
    first, second = (dot(ra, out) * bb - dot(rb, back) * ab) * scale, (dot(rb, back) * aa - dot(ra, out) * ab) * scale
    first, second = min(max(first, arc / 12), 0.75 * arc), min(max(second, arc / 12), 0.75 * arc)
    return start, start + out * first, end + back * second, end


@helper
def is_straight(ring: F64, low: int, high: int, start: complex, end: complex, tolerance: float) -> bool:
    along = unit(end - start)
    for i in range(low, high + 1):
        if abs(cross(along, point(ring, i) - start)) > tolerance:
            return False
    return bool(length(end - start) > 0.5 * (high - low))


@helper
def ends_of(ring: F64, low: int, high: int, first: int, last: int, has_corners: bool) -> Any:
    """For points `low` to `high` of the stretch from `first` to `last`."""
    guess = min(max((high - low) // 3, ROUNDED), high - low, 10)
    is_out_free, is_back_free = has_corners and low == first, has_corners and high == last
    if is_out_free:
        start = tip(ring, low)
        out = unit(point(ring, low + guess) - start)
    else:
        start, out = node(ring, low, min(low - first, last - low) - 2 if has_corners else (last - first) // 6)
    if is_back_free:
        end = tip(ring, high)
        onward = unit(end - point(ring, high - guess))
    else:
        end, onward = node(ring, high, min(high - first, last - high) - 2 if has_corners else (last - first) // 6)
    return start, out, is_out_free, end, -onward, is_back_free


@helper
def fit(ring: F64, low: int, high: int, ends: Any, times: F64) -> Any:
    """The best curve, and the point at which to split it, or -1 if it is close enough."""
    start, out, is_out_free, end, back, is_back_free = ends
    middle = (low + high) // 2
    low, high = low + (ROUNDED if is_out_free else 1), high - (ROUNDED if is_back_free else 1)
    along = unit(end - start)
    may_be_straight = (is_out_free or dot(out, along) > 0.9995) and (is_back_free or dot(back, along) < -0.9995)
    is_a_side = is_out_free and is_back_free and high - low >= _LEAST_SIDE
    if may_be_straight and is_straight(ring, low, high, start, end, _SIDE_PX if is_a_side else _TOLERANCE_PX):
        return (start, start, end, end), -1
    samples = min(max(high - low + 1, 0), _SAMPLES)
    step, arc, last = (high - low) / max(samples - 1, 1), 0.0, start
    for k in range(samples):
        own = point(ring, low + int64(k * step + 0.5))
        arc, last = arc + length(own - last), own
        times[k] = arc
    arc += length(end - last)
    for k in range(samples):
        times[k] /= arc + 1e-12
    curve, worst, split = (start, start, end, end), 0.0, middle
    for _ in range(_ROUNDS):
        curve, worst = best_handles(ring, low, step, samples, times, ends, arc), 0.0
        for k in range(samples):
            times[k], error = nearer(curve, point(ring, low + int64(k * step + 0.5)), times[k])
            if error > worst:
                worst, split = error, low + int64(k * step + 0.5)
        if worst > 100 * _TOLERANCE_PX**2:
            break
    if worst > _TOLERANCE_PX**2:
        return curve, split
    if dot(out, back) > -_WIDEST_TURN and not (is_out_free or is_back_free):
        return curve, middle
    for i in range(low, high if step > 2 else low, 2):  # the points between the samples
        k = min(int64((i - low) / step), samples - 2)
        t = times[k] + (times[k + 1] - times[k]) * ((i - low) / step - k)
        if nearer(curve, point(ring, i), t)[1] > _TOLERANCE_PX**2:
            return curve, i
    return curve, -1


@helper
def store(curves: F32, number: int, curve: Any, origin: complex) -> None:
    for i in range(3):
        own = curve[i + 1] - origin
        curves[6 * number + 2 * i], curves[6 * number + 2 * i + 1] = own.real, own.imag


@helper
def fit_stretch(
    curves: F32, made: int, ring: F64, first: int, last: int, has_corners: bool, origin: complex, stack: I32, times: F64
) -> int:
    """Adds to the `made` curves, and returns their new number. A stretch with no corners is a whole ring."""
    depth = 1 if has_corners else 4
    for i in range(depth):
        stack[i] = last - (last - first) * i // depth
    earlier, low, joins = first, first, False
    while depth:
        high = int64(stack[depth - 1])
        begin = earlier if joins else low
        curve, split = fit(ring, begin, high, ends_of(ring, begin, high, first, last, has_corners), times)
        if not joins and split >= 0 and high - low >= 2 * _LEAST_POINTS:
            margin = max((high - low) // 5, _LEAST_POINTS)
            stack[depth] = min(max(split, low + margin), high - margin)
            depth += 1
        elif not joins:
            store(curves, made, curve, origin)
            made += 1
            joins = low > first and last - first >= (0 if has_corners else _LEAST_TO_JOIN)
            if not joins:
                earlier, low, depth = low, high, depth - 1
        else:
            if split < 0:
                made -= 1
                store(curves, made - 1, curve, origin)
            earlier, low, depth, joins = begin if split < 0 else low, high, depth - 1, False
    return made


@kernel
def fit_contours(
    curves: F32, counts: I32, table: F64, count: int, centres: F64, edges: I32, following: I32,
    raw: F64, ring: F64, corners: I32, stack: I32, times: F64,
) -> int:  # fmt: skip
    """Each curve is two handles and an end, from its contour's centre. A line's handles are at its ends.

    Returns the number of curves, and gives each contour's in `counts`.
    """
    made = 0
    for number in range(count):
        before, origin = made, complex(centres[2 * number], centres[2 * number + 1])
        points = smooth_ring(ring, raw, table, number * COLUMNS, edges, following)
        found = find_corners(corners, ring, points)
        if not found:  # start in the middle of the top, as a designer would
            top = 0
            while top < points // 4 and point(raw, top + 2).imag == point(raw, 1).imag:
                top += 1
            corners[0] = 1 + top // 2
        corners[max(found, 1)] = corners[0] + points
        for i in range(max(found, 1)):
            first, last = int64(corners[i]), int64(corners[i + 1])
            made = fit_stretch(curves, made, ring, first, last, found > 0, origin, stack, times)
        counts[number] = made - before
    return made
