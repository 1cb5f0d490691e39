"""Filling dots on a plate. `rip.native` compiles and loads it; do not import this module."""

from numba import int64

from rip.native.build import F64, U8, kernel
from rip.native.vectors import square_root


@kernel
def fill(band: U8, top: int, bottom: int, width: int, dots: F64, count: int, value: int) -> int:
    """A dot is x, y and its radii across and down, in pixels. It takes the pixels whose centres it holds, or one.

    Skia's circles are polygons inside the true one, which at these sizes would be several percent short of ink.
    """
    for i in range(count):
        x, y, across, down = dots[4 * i], dots[4 * i + 1], dots[4 * i + 2], dots[4 * i + 3]
        if top <= y < bottom and 0 <= x < width:
            band[(int64(y) - top) * width + int64(x)] = value
        for row in range(max(int64(y - down), top), min(int64(y + down) + 1, bottom)):
            inside = 1 - ((row + 0.5 - y) / down) ** 2
            if inside > 0:
                half = across * square_root(inside)
                for column in range(max(int64(x - half + 0.5), 0), min(int64(x + half + 0.5), width)):
                    band[(row - top) * width + column] = value
    return 0
