"""From a kernel's object code to a function that Python can call."""

import ctypes
import json
from collections.abc import Callable
from typing import Any

import numpy as np

from rip.native.elf import Linked, UnsupportedObject, link_elf
from rip.native.processor import target_machine


def link(package: bytes, name: str) -> Callable[..., int]:
    """The kernel `name`, from what `build` made. It checks each array's type and layout, but not its length."""
    table, _, code = package.partition(b"\n")
    symbol, arrays = json.loads(table)[name]
    try:
        linked = link_elf(code, symbol)
    except UnsupportedObject:
        linked = _link_with_llvm(code, symbol)
    function = ctypes.CFUNCTYPE(ctypes.c_int64, *(ctypes.c_void_p if kind else ctypes.c_int64 for kind in arrays))(
        linked.address
    )
    pointers = [(place, np.dtype(kind)) for place, kind in enumerate(arrays) if kind]

    def call(*given: Any, code: Linked = linked) -> int:
        """`code` keeps the kernel in memory. numpy's `ndpointer` would take twice as long, holding the GIL."""
        values = list(given)
        for place, kind in pointers:
            array = given[place]
            if not (isinstance(array, np.ndarray) and array.dtype == kind and array.flags.c_contiguous):
                raise ctypes.ArgumentError(f"argument {place + 1} of {name} must be a contiguous array of {kind}")
            values[place] = array.ctypes.data
        return int(function(*values))

    return call


def _link_with_llvm(code: bytes, symbol: str) -> Linked:
    import llvmlite.binding as llvm

    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return Linked(engine.get_function_address(symbol), engine)
