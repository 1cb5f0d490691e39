"""Vector and bit instructions for kernels.

They are written on LLVM's generic vector types, which it lowers to whatever the processor has. Pointers need no
alignment. Each reads and writes its full width, so arrays are padded to match.
"""

import inspect
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

BYTE, SHORT, INT, WORD = (ir.IntType(bits) for bits in (8, 16, 32, 64))


def instruction(result: Any = types.void) -> Callable[[Callable[..., Any]], Any]:
    """Turns `emit(builder, *values)` into a function for kernels. Integers arrive as 64-bit words."""

    def define(emit: Callable[..., Any]) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return emit(builder, *values) or context.get_dummy_value()

        def typed(context: Any, *given: Any) -> Any:
            return result(*(types.int64 if isinstance(kind, types.Integer) else kind for kind in given)), generate

        typed.__signature__ = inspect.signature(emit)  # type: ignore[attr-defined]
        typed.__name__ = emit.__name__
        return intrinsic(typed)

    return define


def load(builder: Any, pointer: Any, at: Any, kind: Any) -> Any:
    return builder.load(builder.bitcast(builder.gep(pointer, [at]), kind.as_pointer()), align=1)


def store(builder: Any, pointer: Any, at: Any, value: Any) -> None:
    builder.store(value, builder.bitcast(builder.gep(pointer, [at]), value.type.as_pointer()), align=1)


def splat(builder: Any, value: Any, kind: Any) -> Any:
    first = builder.insert_element(kind(None), builder.trunc(value, kind.element), INT(0))
    return builder.shuffle_vector(first, first, ir.VectorType(INT, kind.count)(None))


def gather_bytes(builder: Any, pointer: Any, listed: Any, at: Any, count: int) -> Any:
    """pointer[i] for each of `count` indices from listed[at], which are 32 bits wide.

    Loads are what limits this, so the indices are loaded in pairs. Many processors' own gather is far slower.
    """
    found = ir.VectorType(BYTE, count)(None)
    for lane in range(0, count, 2):
        pair = load(builder, listed, builder.add(at, WORD(lane)), WORD)
        for half, index in enumerate((builder.and_(pair, WORD(2**32 - 1)), builder.lshr(pair, WORD(32)))):
            found = builder.insert_element(found, load(builder, pointer, index, BYTE), INT(lane + half))
    return found


@instruction()
def add8(builder: Any, out: Any, i: Any, table: Any, j: Any, offset: Any) -> None:
    """out[i:i+8] = table[j:j+8] + offset, in 32-bit integers."""
    lanes = ir.VectorType(INT, 8)
    store(builder, out, i, builder.add(load(builder, table, j, lanes), splat(builder, offset, lanes)))


@instruction()
def prefetch(builder: Any, data: Any, at: Any) -> None:
    """Start to fetch data[at], which need not exist."""
    kind = ir.FunctionType(ir.VoidType(), [BYTE.as_pointer(), INT, INT, INT])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    place = builder.bitcast(builder.gep(data, [at]), BYTE.as_pointer())
    builder.call(function, [place, INT(0), INT(2), INT(1)])  # to read, into the second cache


@instruction()
def add_atomically(builder: Any, totals: Any, at: Any, value: Any) -> None:
    """totals[at] += value, though other threads do the same."""
    builder.atomic_rmw("add", builder.gep(totals, [at]), builder.trunc(value, totals.type.pointee), "monotonic")


@instruction(types.int64)
def load_word(builder: Any, data: Any, at: Any) -> Any:
    """Eight bytes, the first as the most significant."""
    return builder.bswap(load(builder, data, at, WORD))


@instruction()
def store_word(builder: Any, data: Any, at: Any, word: Any) -> None:
    """Eight bytes, the most significant first."""
    store(builder, data, at, builder.bswap(word))


@instruction(types.int64)
def shift_down(builder: Any, word: Any, bits: Any) -> Any:
    """A right shift that brings in zeros."""
    return builder.lshr(word, bits)


@instruction(types.int64)
def count_ones(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


@instruction(types.float64)
def square_root(builder: Any, value: Any) -> Any:
    """`math.sqrt` would call the C library, which a kernel cannot."""
    return builder.call(builder.module.declare_intrinsic("llvm.sqrt", [value.type]), [value])


@instruction(types.uint8)
def reverse_byte(builder: Any, value: Any) -> Any:
    return builder.bitreverse(builder.trunc(value, BYTE))
