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
    function: Any = ctypes.CFUNCTYPE(ctypes.c_int64)(linked.address)
    function.argtypes = [np.ctypeslib.ndpointer(kind, flags="C") if kind else ctypes.c_int64 for kind in arrays]
    function.owner = linked.owner
    return function  # type: ignore[no-any-return]


def _link_with_llvm(code: bytes, symbol: str) -> Linked:
    import llvmlite.binding as llvm

    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return Linked(engine.get_function_address(symbol), engine)
