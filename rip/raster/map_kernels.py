"""The inner loop of page-wide maps. `rip.native` compiles and loads it; do not import this module."""

import math
from typing import Any

from llvmlite import ir
from numba import int64, types

from rip.native.build import F64, I8, I32, U8, U16, U32, helper, kernel
from rip.native.vectors import (
    BYTE,
    INT,
    SHORT,
    WORD,
    gather,
    instruction,
    load,
    prefetch,
    reverse_byte,
    splat,
    square_root,
    store,
)

_TABLE, _BLOCK_PX = 256, 8  # as in mapped
_AHEAD_PX = 128  # patches come from left to right, and none is wider
_MOVES_ACROSS, _MOVES_DOWN = 128, 256  # where they are in `scratch`, after a row's places in the texture

# A place in the tile is two 32-bit numbers that wrap round by overflowing. Across, all the bits are the share of the
# brick's width. Down, these are the share of its height, and the rest count courses of bricks.
_DOWN_BITS = 22

# Samples are moved fully where edges are this close, in device pixels, and not at all where they are this far apart.
_CLOSE_PX, _FAR_PX = 32, 80
_BY_PIXEL_PX = 4.5  # closer than this, each pixel moves by itself, as moving blocks would show as blotches

_LANES = ir.VectorType(INT, 16)


def _bytes16(builder: Any, pointer: Any, at: Any) -> Any:
    return load(builder, pointer, at, ir.VectorType(BYTE, 16))


@instruction()
def move16(builder: Any, scratch: Any, i: Any, jitter: Any, j: Any, ax: Any, ay: Any, bx: Any, by: Any) -> None:
    """How far 16 samples move in the tile, across and down, which is by (ax, bx) and (ay, by) a step of `jitter`."""
    x, y = (builder.sext(_bytes16(builder, jitter, builder.add(j, WORD(each))), _LANES) for each in (0, _TABLE**2))
    for at, per_x, per_y in ((_MOVES_ACROSS, ax, ay), (_MOVES_DOWN, bx, by)):
        moves = builder.mul(splat(builder, per_x, _LANES), x), builder.mul(splat(builder, per_y, _LANES), y)
        store(builder, scratch, builder.add(i, WORD(at)), builder.add(*moves))


@instruction()
def place16(
    builder: Any, scratch: Any, i: Any, levels: Any, at: Any, width: Any, height: Any, shift: Any,
    a: Any, da: Any, b: Any, db: Any,
) -> None:  # fmt: skip
    """Which word of the texture has each of 16 pixels from (a, b), which moves by (da, db) a pixel."""
    floats = ir.VectorType(ir.FloatType(), 16)

    def wide(value: Any) -> Any:
        return splat(builder, value, _LANES)

    def place(start: Any, step: Any, moves_at: int) -> Any:
        moves = load(builder, scratch, builder.add(i, WORD(moves_at)), _LANES)
        return builder.add(builder.add(wide(start), builder.mul(wide(step), _LANES(list(range(16))))), moves)

    def share_of(fraction: Any, size: Any) -> Any:
        """With 23 bits of the fraction, the product is never rounded up to `size` itself."""
        scale = builder.fmul(builder.sitofp(wide(size), floats), floats([2.0**-23] * 16))
        return builder.fptosi(builder.fmul(builder.sitofp(builder.lshr(fraction, _LANES(9)), floats), scale), _LANES)

    down = place(b, db, _MOVES_DOWN)
    across = builder.sub(place(a, da, _MOVES_ACROSS), builder.mul(builder.ashr(down, _LANES(_DOWN_BITS)), wide(shift)))
    level = builder.zext(_bytes16(builder, levels, at), _LANES)
    row = share_of(builder.shl(down, _LANES(32 - _DOWN_BITS)), height)
    row = builder.add(row, builder.mul(builder.lshr(level, _LANES(5)), wide(height)))
    store(builder, scratch, i, builder.add(builder.mul(row, wide(width)), share_of(across, width)))


@instruction(types.int64)
def look_up16(builder: Any, scratch: Any, i: Any, levels: Any, at: Any, words: Any) -> Any:
    """The bits of those 16 pixels."""
    found, level = gather(builder, words, scratch, i, _LANES), builder.zext(_bytes16(builder, levels, at), _LANES)
    at_top = builder.shl(found, builder.and_(builder.not_(level), _LANES(31)))
    return builder.zext(builder.bitcast(builder.icmp_signed("<", at_top, _LANES(0)), SHORT), WORD)


@instruction(types.int64)
def above16(builder: Any, a: Any, i: Any, b: Any, j: Any) -> Any:
    lanes = ir.VectorType(BYTE, 16)
    above = builder.icmp_unsigned(">", load(builder, a, i, lanes), load(builder, b, j, lanes))
    return builder.zext(builder.bitcast(above, SHORT), WORD)


@helper
def in_tile(corners: F64, at: int, measures: F64) -> complex:
    """A corner, in the tile's pixels."""
    u, v = corners[at], corners[at + 1]
    return complex(u * measures[0] + v * measures[2], u * measures[1] + v * measures[3])


@kernel
def map_band(
    band: U8, levels: U8, top: int, bottom: int, width: int, pitch: int, count: int, boxes: I32, corners: F64,
    words: U32, tile_width: int, tile_height: int, tile_shift: int, measures: F64, jitter: I8, dither: U8,
    bits: U16, octets: U8, scratch: U32,
) -> int:  # fmt: skip
    """`measures` is the tile's basis, its edges per pixel, and how many of its pixels one of the device's may span.

    `bits` is zeroed scratch, `pitch` bits to a row, and `octets` is the same seen as bytes.
    """
    to_a, to_b = 2.0**32 / tile_width, 2.0**_DOWN_BITS / tile_height
    shift = int64(tile_shift * to_a + 0.5)
    for patch in range(count):
        x0, y0, size = int64(boxes[4 * patch]), int64(boxes[4 * patch + 1]), int64(boxes[4 * patch + 2])
        first, per_px = in_tile(corners, 8 * patch, measures), 1.0 / size
        right = (in_tile(corners, 8 * patch + 2, measures) - first) * per_px
        down = (in_tile(corners, 8 * patch + 4, measures) - first) * per_px
        twist = ((in_tile(corners, 8 * patch + 6, measures) - first) * per_px - right - down) * per_px
        course = math.floor(first.imag / tile_height)
        along = first.real - course * tile_shift
        first = complex(along - math.floor(along / tile_width) * tile_width, first.imag - course * tile_height)

        span = square_root(max(right.real**2 + right.imag**2, down.real**2 + down.imag**2))
        edges = span * measures[4]
        strength = min(max((edges - 1 / _FAR_PX) / (1 / _CLOSE_PX - 1 / _FAR_PX), 0.0), 1.0) / 256
        ax, ay = int64(right.real * to_a * strength), int64(down.real * to_a * strength)
        bx, by = int64(right.imag * to_b * strength), int64(down.imag * to_b * strength)
        table = 2 * _TABLE**2 if edges > 1 / _BY_PIXEL_PX else 0

        # A box narrower than a vector takes only its own lanes.
        left, own = x0 & ~15, (1 << min(size, 16)) - 1 << (x0 & 15)
        for y in range(max(y0, top), min(y0 + size, bottom)):
            step = right + twist * float(y - y0)
            start = first + down * float(y - y0) + step * float(left - x0)
            a, b = int64(start.real * to_a), int64(start.imag * to_b)
            da, db = int64(step.real * to_a), int64(step.imag * to_b)
            line = (y - top) * pitch
            # Rows are far apart in memory, so waiting for them would take as long as all the rest.
            for ahead in range(0, size, 64):
                prefetch(levels, line + left + _AHEAD_PX + ahead)
            prefetch(octets, (line + left >> 3) + 64)
            length = min(x0 + size, width) - left
            if span > measures[5]:
                for x in range(left, left + length, 16):
                    bits[(line + x) >> 4] |= above16(levels, line + x, dither, (y & 15) << 4) & own
                continue
            if table or y % _BLOCK_PX == 0 or y == max(y0, top):
                for i in range(0, length, 16):
                    j = table + (y & (_TABLE - 1)) * _TABLE + (left + i & (_TABLE - 1))
                    move16(scratch, i, jitter, j, ax, ay, bx, by)
            # In two loops, as a processor without a quick gather reads the places best from memory.
            for i in range(0, length, 16):
                place16(
                    scratch, i, levels, line + left + i, tile_width, tile_height, shift, a + i * da, da, b + i * db, db
                )
            for i in range(0, length, 16):
                bits[(line + left + i) >> 4] |= look_up16(scratch, i, levels, line + left + i, words) & own

    row_bytes = (width + 7) >> 3
    for y in range(bottom - top):
        for i in range(row_bytes):
            band[y * row_bytes + i] = reverse_byte(octets[y * (pitch >> 3) + i])
        band[(y + 1) * row_bytes - 1] &= 0xFF << (-width & 7)
    return 0
