"""The halftoner's vector instructions. `rip.native` compiles them with its kernels; do not import this module.

Tones are in 64ths of a level, and weights in 32768ths. The mix of a and b is a + floor((b - a) * weight / 32768), and
doubling b - a makes that one multiply-high. A level is compared as a signed byte, and so is 128 less.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from rip.native.vectors import BYTE, INT, SHORT, WORD, instruction, load, splat, store

_TONES, _LEVELS = ir.VectorType(SHORT, 64), ir.VectorType(BYTE, 64)


def _rise(builder: Any, a: Any, b: Any) -> Any:
    return builder.shl(builder.sub(b, a), a.type(1))


def _along(builder: Any, start: Any, rise: Any, weight: Any) -> Any:
    wide = ir.VectorType(INT, start.type.count)
    product = builder.mul(builder.sext(rise, wide), builder.sext(weight, wide))
    return builder.add(start, builder.trunc(builder.lshr(product, wide(16)), start.type))


def _signed_levels(builder: Any, slopes: Any, i: Any, weight: Any) -> Any:
    start, rise = (load(builder, slopes, builder.add(i, WORD(each)), _TONES) for each in (0, 64))
    levels = builder.ashr(_along(builder, start, rise, splat(builder, weight, _TONES)), _TONES(6))
    # They are in range already. Saying so lets LLVM narrow them with one saturating instruction.
    for comparison, limit in ((">", _TONES(-128)), ("<", _TONES(127))):
        levels = builder.select(builder.icmp_signed(comparison, levels, limit), levels, limit)
    return builder.trunc(levels, _LEVELS)


def _screened(builder: Any, levels: Any, planes: Any, j: Any, depth: Any, pitch: Any) -> Any:
    """A word whose bit n says whether level n is above an odd number of the planes, which are `pitch` apart.

    After the first they come in pairs, since gathering a comparison's bits into a word costs more than making it.
    """

    def is_above(plane: Any) -> Any:
        thresholds = load(builder, planes, builder.add(j, builder.mul(plane, pitch)), _LEVELS)
        return builder.icmp_signed(">", levels, thresholds)

    inks = cgutils.alloca_once_value(builder, builder.bitcast(is_above(WORD(0)), WORD))
    with cgutils.for_range_slice(builder, WORD(1), depth, WORD(2)) as (plane, _):
        pair = builder.xor(is_above(plane), is_above(builder.add(plane, WORD(1))))
        builder.store(builder.xor(builder.load(inks), builder.bitcast(pair, WORD)), inks)
    return builder.load(inks)


@instruction()
def ramp16(builder: Any, row: Any, i: Any, left: Any, right: Any, weights: Any, j: Any) -> None:
    """row[i:i+16] = `left` mixed with `right` by weights[j:j+16]."""
    lanes = ir.VectorType(SHORT, 16)
    start, end = splat(builder, left, lanes), splat(builder, right, lanes)
    store(builder, row, i, _along(builder, start, _rise(builder, start, end), load(builder, weights, j, lanes)))


@instruction()
def slope64(builder: Any, slopes: Any, i: Any, rows: Any, upper: Any, lower: Any, lifts: Any, j: Any) -> None:
    """slopes[i:] = 64 tones from rows[upper:] with lifts[j:], 128 levels less; then their rises to rows[lower:]."""
    above, below = (load(builder, rows, row, _TONES) for row in (upper, lower))
    lift = builder.sub(builder.zext(load(builder, lifts, j, _LEVELS), _TONES), _TONES(128 * 64))
    store(builder, slopes, i, builder.add(above, lift))
    store(builder, slopes, builder.add(i, WORD(64)), _rise(builder, above, below))


@instruction()
def blend64(builder: Any, levels: Any, x: Any, slopes: Any, i: Any, weight: Any) -> None:
    """levels[x:x+64] = those that are `weight` of the way along slopes[i:]."""
    store(builder, levels, x, builder.xor(_signed_levels(builder, slopes, i, weight), _LEVELS(-128)))


@instruction(types.int64)
def screen64(builder: Any, levels: Any, x: Any, planes: Any, j: Any, depth: Any, pitch: Any) -> Any:
    """The bits of levels[x:x+64]."""
    return _screened(builder, builder.xor(load(builder, levels, x, _LEVELS), _LEVELS(-128)), planes, j, depth, pitch)


@instruction(types.int64)
def halftone64(builder: Any, slopes: Any, i: Any, weight: Any, planes: Any, j: Any, depth: Any, pitch: Any) -> Any:
    """The bits of the levels that are `weight` of the way along slopes[i:]."""
    return _screened(builder, _signed_levels(builder, slopes, i, weight), planes, j, depth, pitch)
