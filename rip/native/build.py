"""Compiles a module's kernels with numba, into object code that stands alone.

A kernel is a function marked `@kernel`. It takes integers and pointers to arrays, returns an integer, and neither
allocates nor raises, so it needs nothing from Python or from numba's runtime.
"""

import importlib
import inspect
import json
from collections.abc import Callable
from typing import Annotated, Any, TypeVar, cast, get_args

import llvmlite.binding as llvm
import numba

F = TypeVar("F", bound=Callable[..., Any])

# Pointers. Indexing one reads or writes an element; nothing checks the bounds.
U8 = Annotated[Any, "uint8"]
U16 = Annotated[Any, "uint16"]
U32 = Annotated[Any, "uint32"]
U64 = Annotated[Any, "uint64"]
I8 = Annotated[Any, "int8"]
I16 = Annotated[Any, "int16"]
I32 = Annotated[Any, "int32"]
F32 = Annotated[Any, "float32"]
F64 = Annotated[Any, "float64"]

_marked: list[Callable[..., int]] = []


def kernel(function: F) -> F:
    _marked.append(function)
    return function


def helper(function: F) -> F:
    """Marks a function that kernels call. Python cannot, as the wrappers for that are slow to compile."""
    compiler = numba.njit(error_model="numpy", forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)
    return cast(F, compiler(function))


def build(module: str, machine: Any, only: str | None = None) -> bytes:
    """One line of JSON, giving each kernel's symbol and array types, and then the object code. `only` names one."""
    importlib.import_module(module)
    functions = [each for each in _marked if each.__module__ == module and only in (None, each.__name__)]
    if not functions:
        raise AttributeError(f"{module} has no kernel '{only}'")
    linked = llvm.parse_assembly("")
    table = {}
    for function in functions:
        annotations = [parameter.annotation for parameter in inspect.signature(function).parameters.values()]
        arrays = [None if annotation is int else get_args(annotation)[1] for annotation in annotations]
        types = [numba.types.CPointer(getattr(numba, kind)) if kind else numba.int64 for kind in arrays]
        compiled = numba.cfunc(numba.int64(*types), error_model="numpy")(function)
        linked.link_in(llvm.parse_assembly(compiled.inspect_llvm()))
        table[function.__name__] = (compiled.native_name, arrays)
    _strip(linked, {symbol for symbol, _ in table.values()}, machine)
    return json.dumps(table).encode() + b"\n" + bytes(machine.emit_object(linked))


def _strip(module: Any, entries: set[str], machine: Any) -> None:
    """With all but the entries private, LLVM proves numba's error handling unreachable and drops it."""
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name not in entries and not value.name.startswith("llvm."):
            value.linkage = "internal"
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=2))
    builder.getModulePassManager().run(module, builder)
    values = (*module.functions, *module.global_variables)
    needs = [value.name for value in values if value.is_declaration and not value.name.startswith("llvm.")]
    if needs:  # linking would abort the process
        raise RuntimeError(f"a kernel allocates or raises: it needs {', '.join(needs)}")
