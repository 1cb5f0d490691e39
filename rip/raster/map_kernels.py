"""The inner loop of page-wide maps. `rip.native` compiles and loads it; do not import this module."""

import math

from numba import int64

from rip.native.build import F64, I8, I32, U8, U32, helper, kernel
from rip.native.vectors import prefetch, square_root
from rip.raster.kernels import store_row
from rip.raster.map_instructions import DOWN_BITS, LANES, above32, move8, step_down
from rip.raster.sizes import DEALT_PX, JITTER_BLOCK_PX, JITTER_PX, PATCH_PX

# Samples are moved fully where edges are this close, in device pixels, and not at all where they are this far apart.
_CLOSE_PX, _FAR_PX = 32, 80
_BY_PIXEL_PX = 4.5  # closer than this, each pixel moves by itself, as moving blocks would show as blotches
_ANCHOR_PX = 16  # a row's place is rounded at a multiple of this, and goes on from there in whole steps


@helper
def in_tile(corners: F64, at: int, measures: F64) -> complex:
    """A corner, in the tile's pixels."""
    u, v = corners[at], corners[at + 1]
    return complex(u * measures[0] + v * measures[2], u * measures[1] + v * measures[3])


@helper
def scaled(point: complex, factor: int) -> complex:
    """numba's own product would make `factor` complex, and so take three times the work."""
    return complex(point.real * factor, point.imag * factor)


@kernel
def map_band(
    band: U8, levels: U8, top: int, bottom: int, width: int, pitch: int, count: int, boxes: I32, corners: F64,
    texture: U8, tile_width: int, tile_height: int, tile_shift: int, measures: F64, jitter: I8, dither: U8,
    bits: U32, octets: U8, lines: I32, moves: I32, places: I32,
) -> int:  # fmt: skip
    """`measures` is the tile's basis, its edges per pixel, and how many of its pixels one of the device's may span.

    The last five are scratch, of which `places` and `bits` are zeroed. `bits` has `pitch` to a row, and `octets` is the
    same seen as bytes.
    """
    to_a, to_b = 2.0**32 / tile_width, 2.0**DOWN_BITS / tile_height
    shift = int64(tile_shift * to_a + 0.5)
    for patch in range(count):
        x0, y0, size = int64(boxes[4 * patch]), int64(boxes[4 * patch + 1]), int64(boxes[4 * patch + 2])
        y_first, y_stop = max(y0, top), min(y0 + size, bottom)
        if y_first >= y_stop:
            continue
        first, per_px = in_tile(corners, 8 * patch, measures), 1.0 / size
        right = (in_tile(corners, 8 * patch + 2, measures) - first) * per_px
        down = (in_tile(corners, 8 * patch + 4, measures) - first) * per_px
        twist = ((in_tile(corners, 8 * patch + 6, measures) - first) * per_px - right - down) * per_px
        course = math.floor(first.imag / tile_height)
        along = first.real - course * tile_shift
        first = complex(along - math.floor(along / tile_width) * tile_width, first.imag - course * tile_height)

        # A box narrower than a vector takes only its own lanes.
        left, own = x0 & -DEALT_PX, (1 << min(size, DEALT_PX)) - 1 << x0 % DEALT_PX
        length, origin = min(x0 + size, width) - left, left - top * pitch
        span = square_root(max(right.real**2 + right.imag**2, down.real**2 + down.imag**2))
        if span > measures[5]:
            for y in range(y_first, y_stop):
                for at in range(origin + y * pitch, origin + y * pitch + length, DEALT_PX):
                    bits[at >> 5] |= above32(levels, at, dither, y % 16 * DEALT_PX) & own
            continue

        edges = span * measures[4]
        strength = min(max((edges - 1 / _FAR_PX) / (1 / _CLOSE_PX - 1 / _FAR_PX), 0.0), 1.0) / 256
        ax, ay = int64(right.real * to_a * strength), int64(down.real * to_a * strength)
        bx, by = int64(right.imag * to_b * strength), int64(down.imag * to_b * strength)
        by_pixel = edges > 1 / _BY_PIXEL_PX
        table, move_step = (2 * JITTER_PX**2, LANES) if by_pixel else (0, 0)
        anchor = x0 & -_ANCHOR_PX
        for y in range(y_first, y_stop):
            step = right + scaled(twist, y - y0)
            start = first + scaled(down, y - y0) + scaled(step, anchor - x0)
            line, da, db = 4 * (y - y0), int64(step.real * to_a), int64(step.imag * to_b)
            lines[line] = int64(start.real * to_a) - da * (anchor - left)
            lines[line + 1] = int64(start.imag * to_b) - db * (anchor - left)
            lines[line + 2], lines[line + 3] = da, db

        # The first step has no row to look up, and the last has none to place: each takes its neighbour, to no effect.
        for y in range(y_first, y_stop + 1):
            if y == y_first or (y < y_stop and (by_pixel or y % JITTER_BLOCK_PX == 0)):
                row = y % JITTER_PX if by_pixel else y % JITTER_PX // JITTER_BLOCK_PX
                j = table + row * JITTER_PX + left % JITTER_PX
                for i in range(0, length + DEALT_PX - 1 & -DEALT_PX, LANES if by_pixel else DEALT_PX):
                    move8(moves, i, jitter, j + i, ax, ay, bx, by)
            placed = min(y, y_stop - 1)
            above, at = origin + max(y - 1, y_first) * pitch, origin + placed * pitch
            # Patches come from left to right. Rows are far apart in memory, and waiting for them would be slow.
            prefetch(octets, (at >> 3) + 64)
            prefetch(levels, at + PATCH_PX)
            prefetch(levels, at + PATCH_PX + 64)
            step_down(
                places, length, levels, texture, bits, above, own if y > y_first else 0,
                at, lines, 4 * (placed - y0), moves, move_step, tile_width, tile_height, shift,
            )  # fmt: skip

    for y in range(bottom - top):
        store_row(band, y, width, octets, y * (pitch >> 6))
    return 0
