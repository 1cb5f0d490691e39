"""Painting lines and spans on a plate's packed rows. `rip.native` compiles and loads it; do not import this module."""

from numba import int64

from rip.native.build import F64, I32, U8, helper, kernel
from rip.native.vectors import square_root

_FAR = 1e18


@helper
def paint_span(bits: U8, line: int, start: int, stop: int, inks: int) -> int:
    if start >= stop:
        return 0
    first, last = start >> 3, (stop - 1) >> 3
    for at in range(first, last + 1):
        own = (0xFF >> (start & 7) if at == first else 0xFF) & (0xFF << (-stop & 7) if at == last else 0xFF)
        bits[line + at] = bits[line + at] | own if inks else bits[line + at] & ~own
    return 0


@kernel
def fill_spans(bits: U8, pitch: int, spans: I32, count: int) -> int:
    """A span is its row in the band, its first pixel, and the one after its last."""
    for i in range(count):
        paint_span(bits, spans[3 * i] * pitch, int64(spans[3 * i + 1]), int64(spans[3 * i + 2]), 1)
    return 0


@helper
def with_disc(left: float, right: float, x: float, below: float, radius: float) -> tuple[float, float]:
    """A span, widened to hold the chord of a disc that is `below` its centre."""
    if abs(below) >= radius:
        return left, right
    half = square_root(radius * radius - below * below)
    return min(left, x - half), max(right, x + half)


@kernel
def stroke(
    bits: U8, top: int, bottom: int, width: int, points: F64, radii: F64, count: int, per_mm: F64, inks: int
) -> int:
    """Takes the pixels whose centres are near a step from one point to the next. A radius of 0 lifts the pen there.

    A step with round ends is convex, so each row meets it in one span: that of its two discs and the box between.
    """
    pitch, row_mm = (width + 7) >> 3, 1 / per_mm[1]
    for i in range(count - 1):
        y0, y1, radius = points[2 * i + 1], points[2 * i + 3], radii[i]
        first = max(int64((min(y0, y1) - radius) * per_mm[1] + 0.5), top)
        stop = min(int64((max(y0, y1) + radius) * per_mm[1] + 0.5), bottom)
        if first >= stop or radius == 0:
            continue
        x0, x1 = points[2 * i], points[2 * i + 2]
        dx, dy = (x1 - x0) or 1e-12, (y1 - y0) or 1e-12
        squared = dx * dx + dy * dy
        run, rise, half, reach = dx / dy, dy / dx, abs(radius * square_root(squared) / dy), squared / dx
        for row in range(first, stop):
            y = (row + 0.5) * row_mm - y0
            left, right = max(y * run - half, min(reach, 0) - y * rise), min(y * run + half, max(reach, 0) - y * rise)
            if left > right:
                left, right = _FAR, -_FAR
            left, right = with_disc(left, right, 0.0, y, radius)
            left, right = with_disc(left, right, dx, y - dy, radius)
            if left < right:
                start, end = int64((x0 + left) * per_mm[0] + 0.5), int64((x0 + right) * per_mm[0] + 0.5)
                paint_span(bits, (row - top) * pitch, max(start, 0), min(end, width), inks)
    return 0
