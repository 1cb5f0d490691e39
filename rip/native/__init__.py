"""Runs numba kernels from cached machine code, without importing numba.

Importing numba and loading its own cache takes longer than halftoning a poster. So a kernel is compiled when it is
first wanted (see `build`), its object code is kept (`store`), and later runs only link that (`linking`). Calls go
through ctypes, which releases the GIL. A module of kernels imports numba, so only `build` may import one.
"""

import functools
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from rip.native.linking import link
from rip.native.processor import target_machine
from rip.native.store import KernelName, read_kernel, write_kernel
from rip.progress import explain_delay

if TYPE_CHECKING:
    from rip.native.compiler_process import CompilerProcess

__all__ = ["WHY_SLOW", "KernelName", "compiling_ahead", "kernels"]

WHY_SLOW = "Compiling machine code for this processor, which takes a few seconds. It is kept for later jobs."

_lock = threading.Lock()
_loaded: dict[KernelName, Callable[..., int]] = {}
_compiling: dict[KernelName, "CompilerProcess"] = {}


class Kernels:
    """The kernels of one module, as attributes. They check each array's type and layout, but not its length."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, function: str) -> Callable[..., int]:
        if function.startswith("_"):
            raise AttributeError(function)
        kernel = KernelName(self._module, function)
        return _loaded.get(kernel) or _load(kernel)


@functools.cache
def kernels(module: str) -> Kernels:
    """The kernels in `rip.<module>`. Each is compiled when it is first asked for on this processor."""
    return Kernels(module)


@contextmanager
def compiling_ahead(wanted: Iterable[KernelName]) -> Iterator[None]:
    """While the block runs, those of `wanted` that are not yet compiled are compiled, in a process for each module."""
    missing: list[KernelName] = []
    try:
        with _lock:
            missing = [kernel for kernel in wanted if kernel not in _compiling and not _load_stored(kernel)]
            for module in {kernel.module for kernel in missing}:
                _start_compiling(module, [kernel for kernel in missing if kernel.module == module])
        yield
        for kernel in missing:  # one that was not used after all is kept too, or every such job would start it again
            _load(kernel)
    finally:
        for kernel in missing:
            if process := _compiling.pop(kernel, None):
                process.stop()


def _start_compiling(module: str, own: list[KernelName]) -> None:
    """If no process can be started, the kernels are left to be compiled in this one."""
    from rip.native.compiler_process import CompilerProcess

    if sys.executable and not getattr(sys, "frozen", False):  # a frozen program's executable is not Python
        with suppress(OSError):
            _compiling.update(dict.fromkeys(own, CompilerProcess(module, [kernel.function for kernel in own])))


def _load_stored(kernel: KernelName) -> bool:
    """Returns whether the kernel is now loaded."""
    if kernel not in _loaded and (package := read_kernel(kernel)):
        _loaded[kernel] = link(package, kernel.function)
    return kernel in _loaded


def _load(kernel: KernelName) -> Callable[..., int]:
    with _lock:
        if not _load_stored(kernel):
            _loaded[kernel] = link(_compile(kernel), kernel.function)
        return _loaded[kernel]


def _compile(kernel: KernelName) -> bytes:
    explain_delay(WHY_SLOW)
    process = _compiling.get(kernel)
    package = process.result(kernel.function) if process else None
    if package is None:
        from rip.native.build import build

        package = build(f"rip.{kernel.module}", target_machine(), only=kernel.function)
    write_kernel(kernel, package)
    return package
