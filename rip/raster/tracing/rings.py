"""A contour as a ring of points, for kernels. `rip.native` compiles it with those; do not import this module."""

from typing import Any

from numba import int64

from rip.native.build import F64, I32, helper
from rip.native.vectors import square_root
from rip.raster.tracing.columns import EDGE, PAD, ROW


@helper
def point(ring: F64, i: int) -> complex:
    return complex(ring[2 * (i + PAD)], ring[2 * (i + PAD) + 1])


@helper
def put(ring: F64, i: int, value: complex) -> None:
    ring[2 * (i + PAD)], ring[2 * (i + PAD) + 1] = value.real, value.imag


@helper
def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


@helper
def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


@helper
def length(a: complex) -> Any:
    return square_root(dot(a, a))


@helper
def unit(a: complex) -> Any:
    return a * (1 / (length(a) + 1e-12))


@helper
def smooth_ring(ring: F64, raw: F64, table: F64, at: int, edges: I32, following: I32) -> Any:
    """The middles of the pixels' sides along a contour, lightly smoothed, twice round. Returns their number."""
    first, y = int64(table[at + EDGE]), int64(table[at + ROW])
    edge, count = first, 0
    while True:
        x, after, goes_down = int64(edges[edge]), int64(following[edge]), edge & 1
        put(raw, count, complex(x, y + 0.5))
        across = int64(edges[after]) - x
        step = 1.0 if across > 0 else -1.0
        for i in range(abs(across)):
            put(raw, count + 1 + i, complex(x + step * (i + 0.5), y + goes_down))
        count += 1 + abs(across)
        y += 2 * goes_down - 1 if (after ^ edge) & 1 == 0 else 0
        edge = after
        if edge == first:
            break
    for i in range(2):
        put(raw, count + i, point(raw, i))
        put(raw, -1 - i, point(raw, count - 1 - i))
    for i in range(count):
        near, far = point(raw, i - 1) + point(raw, i + 1), point(raw, i - 2) + point(raw, i + 2)
        put(ring, i, (3 * point(raw, i) + 2 * near + far) * (1 / 9))
    for i in range(count + PAD):
        put(ring, count + i, point(ring, i))
    for i in range(PAD):
        put(ring, -1 - i, point(ring, count - 1 - i))
    return count
