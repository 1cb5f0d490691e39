"""Vector instructions for page-wide maps. `rip.native` compiles them with their kernel; do not import this module.

A place in the tile is two 32-bit numbers that wrap round by overflowing. Across, all the bits are the share of the
brick's width. Down, `DOWN_BITS` are the share of its height, and the rest count courses of bricks.

Pixels go 32 at a time, dealt in turn to four vectors. So a lane's four levels are the bytes of one number, which is far
quicker to take apart than bytes are to spread over lanes. Jitter, moves and places are all kept in that order.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import Any, NamedTuple

from llvmlite import ir
from numba import types
from numba.core import cgutils

from rip.native.vectors import BYTE, INT, SHORT, WORD, gather_bytes, instruction, load, splat, store
from rip.raster.sizes import DEALT_PX, HANDS, JITTER_PX, PATCH_PX

DOWN_BITS = 22
LANES = DEALT_PX // HANDS
_ACROSS_BITS = 23  # that are used: with no more, a share of the width is never rounded up to all of it
_MOST_SHORT = 2**15 - 1
_USUAL_SIDE_BITS = 6, 7  # half of the tiles for fine rulings are 64 or 128 pixels square

_INTS, _REALS = ir.VectorType(INT, LANES), ir.VectorType(ir.FloatType(), LANES)
_SHORTS, _BYTES = ir.VectorType(SHORT, 2 * LANES), ir.VectorType(BYTE, DEALT_PX)


class _Tile(NamedTuple):
    width: Any
    height: Any
    shift: Any  # of each course, as a place across
    area: Any


_Indexer = Callable[[Any, _Tile, Any, Any, Any], Any]


def _row_and_column(builder: Any, tile: _Tile, across: Any, down: Any) -> Iterator[Any]:
    for fractions, bits, size in (
        (builder.and_(down, _INTS(2**DOWN_BITS - 1)), DOWN_BITS, tile.height),
        (builder.lshr(across, _INTS(32 - _ACROSS_BITS)), _ACROSS_BITS, tile.width),
    ):
        scale = builder.fmul(builder.sitofp(size, _REALS), _REALS([2.0**-bits] * LANES))
        yield builder.fptosi(builder.fmul(builder.sitofp(fractions, _REALS), scale), _INTS)


def _in_any_tile(builder: Any, tile: _Tile, across: Any, down: Any, plane: Any) -> Any:
    """The index in the texture of the octet that has a place, in one of its planes."""
    across = builder.sub(across, builder.mul(builder.ashr(down, _INTS(DOWN_BITS)), tile.shift))
    row, column = _row_and_column(builder, tile, across, down)
    return builder.add(builder.mul(builder.add(builder.mul(plane, tile.height), row), tile.width), column)


def _in_small_tile(builder: Any, tile: _Tile, across: Any, down: Any, plane: Any) -> Any:
    """The same, if there is no shift and the area fits in 15 bits. Such products take a quarter of the time."""
    row, column = _row_and_column(builder, tile, across, down)
    row_start = builder.bitcast(builder.mul(builder.bitcast(row, _SHORTS), builder.bitcast(tile.width, _SHORTS)), _INTS)
    return builder.add(builder.add(builder.mul(plane, builder.and_(tile.area, _INTS(_MOST_SHORT))), column), row_start)


def _in_square_tile(side_bits: int, builder: Any, tile: _Tile, across: Any, down: Any, plane: Any) -> Any:
    """The same, if there is no shift and both sides are 2**side_bits. Then the index is bits of the place."""
    row_start = builder.and_(builder.lshr(down, _INTS(DOWN_BITS - 2 * side_bits)), _INTS(2**side_bits - 1 << side_bits))
    pixel = builder.or_(row_start, builder.lshr(across, _INTS(32 - side_bits)))
    return builder.or_(builder.shl(plane, _INTS(2 * side_bits)), pixel)


def _inks(builder: Any, places: Any, i: Any, levels: Any, at: Any, texture: Any) -> Any:
    """The bits of the 32 pixels that have places[i:] and levels[at:]."""
    dealt = gather_bytes(builder, texture, places, i, DEALT_PX)
    order = [pixel % HANDS * LANES + pixel // HANDS for pixel in range(DEALT_PX)]
    found = builder.shuffle_vector(dealt, dealt, ir.VectorType(INT, DEALT_PX)(order))
    low_bits = builder.and_(load(builder, levels, at, _BYTES), _BYTES(15))
    # LLVM makes one shuffle of these look-ups, where a shift of each byte would take a dozen instructions.
    masks, table = _BYTES(None), ir.VectorType(BYTE, 16)([0x80 >> level % 8 for level in range(16)])
    for lane in map(INT, range(DEALT_PX)):
        mask = builder.extract_element(table, builder.extract_element(low_bits, lane))
        masks = builder.insert_element(masks, mask, lane)
    return builder.bitcast(builder.icmp_unsigned("!=", builder.and_(found, masks), _BYTES(0)), INT)


@instruction()
def move8(builder: Any, moves: Any, i: Any, jitter: Any, j: Any, ax: Any, ay: Any, bx: Any, by: Any) -> None:
    """How far 8 samples move in the tile, across and down, which is by (ax, bx) and (ay, by) a step of `jitter`."""
    steps = (load(builder, jitter, builder.add(j, WORD(at)), ir.VectorType(BYTE, LANES)) for at in (0, JITTER_PX**2))
    x, y = (builder.sext(each, _INTS) for each in steps)
    for at, per_x, per_y in ((0, ax, ay), (PATCH_PX, bx, by)):
        parts = builder.mul(splat(builder, per_x, _INTS), x), builder.mul(splat(builder, per_y, _INTS), y)
        store(builder, moves, builder.add(i, WORD(at)), builder.add(*parts))


@instruction()
def step_down(
    builder: Any, places: Any, length: Any, levels: Any, texture: Any, bits: Any, above: Any, own: Any,
    at: Any, lines: Any, line: Any, moves: Any, move_step: Any, width: Any, height: Any, shift: Any,
) -> None:  # fmt: skip
    """Looks up the row of a patch that has `places`, and then puts there the indices of the next row's pixels.

    The one is loads and the other arithmetic, so they go quickest in one loop. The first row starts at `above` in
    `levels` and `bits`, and sets only the bits that are in `own`. The next starts at `at`. lines[line:] has its first
    place, across and down, and then its step from pixel to pixel. Its four hands' moves are `move_step` apart.
    """
    area = builder.mul(width, height)
    tile = _Tile(*(splat(builder, each, _INTS) for each in (width, height, shift, area)))
    a, b, *steps = (splat(builder, load(builder, lines, builder.add(line, WORD(n)), INT), _INTS) for n in range(4))
    walks = [
        cgutils.alloca_once_value(builder, builder.add(start, builder.mul(step, _INTS([*range(0, DEALT_PX, HANDS)]))))
        for start, step in zip((a, b), steps, strict=True)
    ]

    def walk(axis: int, i: Any, hand: int) -> Any:
        here, pixels = builder.load(walks[axis]), 1 if hand < HANDS - 1 else DEALT_PX - hand
        builder.store(builder.add(here, builder.mul(steps[axis], _INTS(pixels))), walks[axis])
        move = builder.add(builder.add(i, WORD(axis * PATCH_PX)), builder.mul(move_step, WORD(hand)))
        return builder.add(here, load(builder, moves, move, _INTS))

    def loop(index_of: _Indexer) -> None:
        with cgutils.for_range_slice(builder, WORD(0), length, WORD(DEALT_PX)) as (i, _):
            x = builder.add(above, i)
            inks = builder.and_(_inks(builder, places, i, levels, x, texture), builder.trunc(own, INT))
            word = builder.udiv(x, WORD(DEALT_PX))
            store(builder, bits, word, builder.or_(load(builder, bits, word, INT), inks))
            fours = load(builder, levels, builder.add(at, i), _INTS)
            for hand in range(HANDS):
                plane = builder.and_(builder.lshr(fours, _INTS(8 * hand + 3)), _INTS(31))
                indices = index_of(builder, tile, walk(0, i, hand), walk(1, i, hand), plane)
                store(builder, places, builder.add(i, WORD(hand * LANES)), indices)

    def equal(first: Any, second: Any) -> Any:
        return builder.icmp_signed("==", first, second)

    is_square = equal(width, height)
    ways: dict[_Indexer, Any] = {
        partial(_in_square_tile, n): builder.and_(is_square, equal(width, WORD(2**n))) for n in _USUAL_SIDE_BITS
    }
    ways[_in_small_tile] = builder.icmp_signed("<=", area, WORD(_MOST_SHORT))
    with ExitStack() as nested:  # if ... elif ... else
        for index_of, suits in ways.items():
            then, otherwise = nested.enter_context(builder.if_else(builder.and_(suits, equal(shift, WORD(0)))))
            with then:
                loop(index_of)
            nested.enter_context(otherwise)
        loop(_in_any_tile)


@instruction(types.int64)
def above32(builder: Any, a: Any, i: Any, b: Any, j: Any) -> Any:
    above = builder.icmp_unsigned(">", load(builder, a, i, _BYTES), load(builder, b, j, _BYTES))
    return builder.zext(builder.bitcast(above, INT), WORD)
