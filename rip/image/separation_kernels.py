"""Separation's inner loop. `rip.native` compiles and loads it; do not import this module."""

from typing import Any

from numba import float32, int64

from rip.native.build import F32, U8, U16, helper, kernel


@helper
def separate(planes: Any, inks: int, rgb: Any, pixels: int, table: F32, nodes: int, most: int) -> int:
    """Tetrahedral interpolation, under which grays depend on the gray nodes alone. The table may overshoot 0 and 1."""
    scale, solid = float32((nodes - 1) / most), float32(most)
    blue = inks
    green = blue * nodes
    red = green * nodes
    for pixel in range(pixels):
        r, g, b = (
            float32(rgb[3 * pixel]) * scale,
            float32(rgb[3 * pixel + 1]) * scale,
            float32(rgb[3 * pixel + 2]) * scale,
        )
        i, j, k = min(int64(r), nodes - 2), min(int64(g), nodes - 2), min(int64(b), nodes - 2)
        r, g, b = r - float32(i), g - float32(j), b - float32(k)
        high, low = max(r, g, b), min(r, g, b)
        middle = r + g + b - high - low
        first = i * red + j * green + k * blue
        last = first + red + green + blue
        second = first + (red if r == high else green if g == high else blue)
        third = last - (blue if b == low else green if g == low else red)
        for ink in range(inks):
            share = (float32(1) - high) * table[first + ink] + (high - middle) * table[second + ink]
            share += (middle - low) * table[third + ink] + low * table[last + ink]
            planes[ink * pixels + pixel] = int64(min(max(share, float32(0)), float32(1)) * solid + float32(0.5))
    return 0


@kernel
def separate_8(planes: U8, inks: int, rgb: U8, pixels: int, table: F32, nodes: int) -> int:
    return separate(planes, inks, rgb, pixels, table, nodes, 255)


@kernel
def separate_16(planes: U16, inks: int, rgb: U16, pixels: int, table: F32, nodes: int) -> int:
    return separate(planes, inks, rgb, pixels, table, nodes, 65535)
