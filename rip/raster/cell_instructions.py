"""Vector instructions for cells. `rip.native` compiles them with their kernels; do not import this module.

A small cell is taken eight rows at a time. `spans` has where each of those starts in the levels, and then its length.
"""

from typing import Any

from llvmlite import ir
from numba import types

from rip.native.vectors import BYTE, INT, SHORT, WORD, fetch, instruction, load, splat, store
from rip.values.cells import ZONE_SIDE

BLOCK_PX = 32  # of each row at a time

_REALS, _INTS, _BLOCK = ir.VectorType(ir.DoubleType(), 8), ir.VectorType(INT, 8), ir.VectorType(BYTE, BLOCK_PX)
_STEPS = list(range(8))


def _reals(builder: Any, value: Any) -> Any:
    return builder.shuffle_vector(builder.insert_element(_REALS(None), value, INT(0)), _REALS(None), _INTS(None))


def _most(builder: Any, a: Any, b: Any, comparison: str = ">") -> Any:
    compare = builder.fcmp_ordered if a.type == _REALS else builder.icmp_signed
    return builder.select(compare(comparison, a, b), a, b)


def _least(builder: Any, a: Any, b: Any) -> Any:
    return _most(builder, a, b, "<")


def _reduced(builder: Any, operation: str, lanes: Any) -> Any:
    name = f"llvm.vector.reduce.{operation}.v{lanes.type.count}{lanes.type.element}"
    function = builder.module.globals.get(name) or ir.Function(
        builder.module, ir.FunctionType(lanes.type.element, [lanes.type]), name
    )
    return builder.zext(builder.call(function, [lanes]), WORD)


@instruction(types.int64)
def find_spans(
    builder: Any, spans: Any, y: Any, rows: Any, line: Any, pitch: Any, width: Any,
    u_from: Any, u_to: Any, u_slope: Any, v_from: Any, v_to: Any, v_slope: Any,
) -> Any:  # fmt: skip
    """For `rows` rows from `y`, which starts at `line`. Returns their pixels, and 2**32 more if any is over a block.

    Each pair of the cell's sides is given by the x at which they cross row 0, and how far they move in a row.
    """
    ys = builder.fadd(_reals(builder, builder.sitofp(y, _REALS.element)), _REALS(_STEPS))
    u_move, v_move = (builder.fmul(ys, _reals(builder, each)) for each in (u_slope, v_slope))
    edge = _reals(builder, builder.sitofp(width, _REALS.element))

    def first_pixel_after(choose: Any, u: Any, v: Any) -> Any:
        x = choose(builder, builder.fadd(_reals(builder, u), u_move), builder.fadd(_reals(builder, v), v_move))
        return builder.fptosi(_least(builder, _most(builder, builder.fadd(x, _REALS(1)), _REALS(0)), edge), _INTS)

    start, stop = first_pixel_after(_most, u_from, v_from), first_pixel_after(_least, u_to, v_to)
    is_wanted = builder.icmp_signed("<", _INTS(_STEPS), splat(builder, rows, _INTS))
    lengths = builder.select(is_wanted, _most(builder, builder.sub(stop, start), _INTS(0)), _INTS(0))
    lines = builder.add(splat(builder, line, _INTS), builder.mul(_INTS(_STEPS), splat(builder, pitch, _INTS)))
    store(builder, spans, WORD(0), builder.select(is_wanted, builder.add(lines, start), _INTS(0)))
    store(builder, spans, WORD(8), lengths)
    is_long = builder.bitcast(builder.icmp_signed(">", lengths, _INTS(BLOCK_PX)), BYTE)
    flag = builder.shl(builder.zext(builder.icmp_unsigned("!=", is_long, BYTE(0)), WORD), WORD(32))
    return builder.or_(_reduced(builder, "add", lengths), flag)


def _blocks(builder: Any, levels: Any, spans: Any, masks: Any, ahead: Any) -> Any:
    """Each row's start, and bytes that are all ones over its length. `masks` is a block of those and one of zeros.

    The rows are too many for the processor to foresee, so each is fetched from `ahead`, where later cells will be.
    """
    for row in _STEPS:
        start, length = (builder.sext(load(builder, spans, WORD(each), INT), WORD) for each in (row, row + 8))
        fetch(builder, levels, builder.add(start, ahead), nearness=3)
        yield start, load(builder, masks, builder.sub(WORD(BLOCK_PX), length), _BLOCK)


@instruction(types.int64)
def sum_spans(builder: Any, levels: Any, spans: Any, masks: Any, ahead: Any) -> Any:
    """None may be over a block long."""
    pairs = ir.VectorType(SHORT, BLOCK_PX // 2)
    total = pairs(0)
    for start, mask in _blocks(builder, levels, spans, masks, ahead):
        own = builder.bitcast(builder.and_(load(builder, levels, start, _BLOCK), mask), pairs)
        total = builder.add(total, builder.add(builder.and_(own, pairs(255)), builder.lshr(own, pairs(8))))
    return _reduced(builder, "add", total)  # 256 levels just fit in 16 bits


@instruction()
def paint_spans(builder: Any, levels: Any, spans: Any, masks: Any, ahead: Any, tone: Any) -> None:
    """None may be over a block long."""
    for start, mask in _blocks(builder, levels, spans, masks, ahead):
        is_inside = builder.icmp_signed("<", mask, _BLOCK(0))
        own = load(builder, levels, start, _BLOCK)
        store(builder, levels, start, builder.select(is_inside, splat(builder, tone, _BLOCK), own))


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
        return _least(builder, _most(builder, whole, _INTS(0)), _INTS(ZONE_SIDE - 1))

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
        own = builder.zext(load(builder, levels, at, ir.VectorType(BYTE, 8)), shorts)
        mixed = builder.add(
            builder.mul(splat(builder, tone, shorts), found), builder.mul(own, builder.sub(shorts(255), found))
        )
        rounded = builder.lshr(builder.mul(builder.zext(builder.add(mixed, shorts(128)), _INTS), _INTS(257)), _INTS(16))
        store(builder, levels, at, builder.trunc(rounded, ir.VectorType(BYTE, 8)))
    return builder.zext(is_whole, WORD)
