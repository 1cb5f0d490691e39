"""Painting strokes on a plate's packed rows. `rip.native` compiles and loads it; do not import this module.

A pixel inks if its centre is in a stroke. Places here are in pixels, with whole numbers at the pixels' centres.
"""

import math

from numba import float64, int64

from rip.native.build import F32, F64, U8, helper, kernel
from rip.native.vectors import load_word, shift_down, square_root, store_word

_WORD_PX = 56  # that fit in eight bytes, whichever bit they start at
_FAR = 1e9


@helper
def paint_run(bits: U8, line: int, left: float, right: float, width: int) -> int:
    start, stop = max(int64(math.ceil(left)), 0), min(int64(math.ceil(right)), width)
    while start < stop:
        count, at = min(stop - start, _WORD_PX), line + (start >> 3)
        store_word(bits, at, load_word(bits, at) | shift_down(-1 << 64 - count, start & 7))
        start += count
    return 0


@helper
def rows_between(high: float, low: float, top: int, bottom: int) -> tuple[int, int]:
    return max(int64(math.ceil(high)), top), min(int64(math.ceil(low)), bottom)


@helper
def add_side(reach: F64, a: complex, b: complex, top: int, bottom: int) -> int:
    """Widens each row's `reach`, a left and a right, to where this side crosses it."""
    if a.imag > b.imag:  # so two shapes that share a side agree on it
        a, b = b, a
    first, stop = rows_between(a.imag, b.imag, top, bottom)
    slope = (b.real - a.real) / (b.imag - a.imag + 1e-30)
    for y in range(first, stop):
        x, at = a.real + (y - a.imag) * slope, 2 * (y - top)
        reach[at], reach[at + 1] = min(reach[at], x), max(reach[at + 1], x)
    return 0


@helper
def in_pixels(pairs: F32, i: int, placing: F64) -> complex:
    return complex(pairs[2 * i] * placing[2], pairs[2 * i + 1] * placing[3])


@helper
def flush(bits: U8, row_bytes: int, width: int, reach: F64, first: int, stop: int) -> int:
    """Paints these rows of the band as far as they reach, and forgets that."""
    for y in range(first, stop):
        paint_run(bits, y * row_bytes, reach[2 * y], reach[2 * y + 1], width)
        reach[2 * y], reach[2 * y + 1] = _FAR, -_FAR
    return 0


@helper
def paint_end(
    bits: U8, row_bytes: int, width: int, top: int, bottom: int, centre: complex, radius: float, placing: F64
) -> int:
    radius *= placing[3]
    first, stop = rows_between(centre.imag - radius, centre.imag + radius, top, bottom)
    for y in range(first, stop):
        half_chord = square_root(max(radius**2 - (y - centre.imag) ** 2, 0.0)) * (placing[2] / placing[3])
        paint_run(bits, (y - top) * row_bytes, centre.real - half_chord, centre.real + half_chord, width)
    return 0


@kernel
def paint(
    bits: U8, row_bytes: int, width: int, top: int, bottom: int, centres: F32, halves: F32, is_last: U8, count: int,
    placing: F64, reach: F64,
) -> int:  # fmt: skip
    """`placing` is the pixel at the strokes' origin, the pixels to their unit across and down, and their most reach.

    `bits` starts at row `top`, and has eight bytes to spare. `reach` is scratch, two to a row.

    A row is opened where a stroke's side crosses into it, and painted once the stroke has left it again. So the cost
    follows the length of the sides, and not the area between them.
    """
    origin, far = complex(placing[0], placing[1]), placing[4]
    for y in range(bottom - top):
        reach[2 * y], reach[2 * y + 1] = _FAR, -_FAR
    for i in range(count):
        centre = origin + in_pixels(centres, i, placing)
        if centre.imag < top - far or centre.imag > bottom + far:
            continue
        half = in_pixels(halves, i, placing)
        if is_last[i] or i == 0 or is_last[i - 1]:
            radius = square_root(float64(halves[2 * i] ** 2 + halves[2 * i + 1] ** 2))
            paint_end(bits, row_bytes, width, top, bottom, centre, radius, placing)
            add_side(reach, centre - half, centre + half, top, bottom)
        high, low = centre.imag - abs(half.imag), centre.imag + abs(half.imag)
        first, stop = rows_between(high, low, top, bottom)
        if is_last[i]:
            flush(bits, row_bytes, width, reach, first - top, stop - top)
            continue
        after, half_after = origin + in_pixels(centres, i + 1, placing), in_pixels(halves, i + 1, placing)
        add_side(reach, centre + half, after + half_after, top, bottom)
        add_side(reach, centre - half, after - half_after, top, bottom)
        high, low = after.imag - abs(half_after.imag), after.imag + abs(half_after.imag)
        still_first, still_stop = rows_between(high, low, top, bottom)
        flush(bits, row_bytes, width, reach, first - top, min(still_first, bottom) - top)
        flush(bits, row_bytes, width, reach, max(still_stop, top) - top, stop - top)
    return 0
