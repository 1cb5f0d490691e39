"""Vector instructions for cells. `rip.native` compiles them with their kernels; do not import this module."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from rip.native.vectors import BYTE, INT, SHORT, WORD, instruction, load, splat, store
from rip.raster.cell_tasks import BLOCK_PX
from rip.values.cells import ZONE_SIDE

_REALS, _INTS, _BLOCK = ir.VectorType(ir.DoubleType(), 8), ir.VectorType(INT, 8), ir.VectorType(BYTE, BLOCK_PX)
_STEPS = list(range(8))


def _reals(builder: Any, value: Any) -> Any:
    return builder.shuffle_vector(builder.insert_element(_REALS(None), value, INT(0)), _REALS(None), _INTS(None))


def _mixed(builder: Any, own: Any, tone: Any, shares: Any) -> Any:
    """Bytes that are `shares`, in 255ths, of the way to `tone`, to the nearest."""
    shorts, ints = (ir.VectorType(each, own.type.count) for each in (SHORT, INT))
    kept = builder.mul(builder.zext(own, shorts), builder.sub(shorts(255), shares))
    total = builder.add(builder.add(builder.mul(splat(builder, tone, shorts), shares), kept), shorts(128))
    return builder.trunc(builder.lshr(builder.mul(builder.zext(total, ints), ints(257)), ints(16)), own.type)


@contextmanager
def _each_row(builder: Any, levels: Any, at: Any, pitch: Any, stencils: Any, mask: Any, rows: Any) -> Iterator[Any]:
    """A loop that gives each row's place, its levels, and its bytes of the stencil."""
    with cgutils.for_range(builder, rows) as loop:
        place = builder.add(at, builder.mul(loop.index, pitch))
        own = builder.add(mask, builder.mul(loop.index, WORD(BLOCK_PX)))
        yield place, load(builder, levels, place, _BLOCK), load(builder, stencils, own, _BLOCK)


@instruction(types.int64)
def sum_block(builder: Any, levels: Any, at: Any, pitch: Any, stencils: Any, mask: Any, rows: Any) -> Any:
    """Of the levels that a stencil leaves open, in up to 128 rows."""
    pairs, ints = (ir.VectorType(each, BLOCK_PX // 2) for each in (SHORT, INT))
    totals, highs = (cgutils.alloca_once_value(builder, pairs(0)) for _ in range(2))
    with _each_row(builder, levels, at, pitch, stencils, mask, rows) as (_, own, is_open):
        both = builder.bitcast(builder.and_(own, is_open), pairs)
        builder.store(builder.add(builder.load(totals), both), totals)
        builder.store(builder.add(builder.load(highs), builder.lshr(both, pairs(8))), highs)
    # Each pair's high byte was counted 256 times.
    added = builder.sub(builder.load(totals), builder.mul(builder.load(highs), pairs(255)))
    name = f"llvm.vector.reduce.add.v{ints.count}i32"
    add_up = cgutils.get_or_insert_function(builder.module, ir.FunctionType(INT, [ints]), name)
    return builder.zext(builder.call(add_up, [builder.zext(added, ints)]), WORD)


@instruction()
def paint_block(builder: Any, levels: Any, at: Any, pitch: Any, stencils: Any, mask: Any, rows: Any, tone: Any) -> None:
    with _each_row(builder, levels, at, pitch, stencils, mask, rows) as (place, own, is_open):
        painted = builder.select(builder.icmp_signed("<", is_open, _BLOCK(0)), splat(builder, tone, _BLOCK), own)
        store(builder, levels, place, painted)


@instruction()
def blend_block(builder: Any, levels: Any, at: Any, pitch: Any, stencils: Any, mask: Any, rows: Any, tone: Any) -> None:
    with _each_row(builder, levels, at, pitch, stencils, mask, rows) as (place, own, shares):
        store(builder, levels, place, _mixed(builder, own, tone, builder.zext(shares, ir.VectorType(SHORT, BLOCK_PX))))


@instruction(types.int64)
def blend_zone(
    builder: Any, levels: Any, first: Any, i: Any, run: Any, zones: Any, owner: Any, tone: Any,
    column: Any, du: Any, across: Any, row: Any, dv: Any, down: Any,
) -> Any:  # fmt: skip
    """Moves eight levels of a run, from its pixel `i`, towards `tone`. Unless `owner` has them all: then it returns 0.

    Each of `zones` is an owner times 256, plus how wholly its tone is taken.
    """
    steps = builder.fadd(_reals(builder, builder.sitofp(i, _REALS.element)), _REALS(_STEPS))

    def place(start: Any, step: Any, scale: Any) -> Any:
        moved = builder.fmul(builder.fmul(steps, _reals(builder, step)), _reals(builder, scale))
        whole = builder.fptosi(builder.fadd(_reals(builder, start), moved), _INTS)
        for comparison, limit in ((">", _INTS(0)), ("<", _INTS(ZONE_SIDE - 1))):
            whole = builder.select(builder.icmp_signed(comparison, whole, limit), whole, limit)
        return whole

    places = builder.add(builder.mul(place(row, dv, down), _INTS(ZONE_SIDE)), place(column, du, across))
    shorts = ir.VectorType(SHORT, 8)
    found = shorts(None)
    for lane in _STEPS:
        at = builder.zext(builder.extract_element(places, INT(lane)), WORD)
        found = builder.insert_element(found, load(builder, zones, at, SHORT), INT(lane))
    found = builder.sub(found, splat(builder, builder.shl(owner, WORD(8)), shorts))
    left = builder.sub(run, i)
    left = builder.select(builder.icmp_signed("<", left, WORD(8)), left, WORD(8))
    found = builder.select(builder.icmp_signed("<", shorts(_STEPS), splat(builder, left, shorts)), found, shorts(0))
    is_whole = builder.icmp_unsigned(
        "==", builder.bitcast(builder.icmp_unsigned(">", found, shorts(255)), BYTE), BYTE(0)
    )
    with builder.if_then(is_whole, likely=True):
        at = builder.add(first, i)
        store(builder, levels, at, _mixed(builder, load(builder, levels, at, ir.VectorType(BYTE, 8)), tone, found))
    return builder.zext(is_whole, WORD)
