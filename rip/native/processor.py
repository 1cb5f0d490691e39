"""The processor that kernels are compiled for. numba's own two variables override the host's."""

import functools
import os
import sys
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import Any

# The lines of /proc/cpuinfo that say which instructions an x86 processor has, and how it is best scheduled.
_X86_FACTS = ("vendor_id", "cpu family", "model", "flags")


@functools.cache
def identity() -> tuple[object, ...]:
    """Differs between two machines unless they can share machine code. Linux on x86 tells it without loading LLVM."""
    with suppress(OSError, KeyError), Path("/proc/cpuinfo").open(encoding="ascii", errors="replace") as lines:
        first_core = (line.partition(":") for line in takewhile(str.strip, lines))
        facts = {label.strip(): value.strip() for label, _, value in first_core}
        return sys.platform, sys.maxsize, _chosen(), *(facts[label] for label in _X86_FACTS)
    return _description()


def target_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, name, features = _description()
    target = llvm.Target.from_triple(triple)
    reloc = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(name, features, opt=3, reloc=reloc, codemodel="jitdefault", jit=True)


def _chosen() -> tuple[str, str] | None:
    """The name and features that the environment asks for, if it does."""
    name = os.environ.get("NUMBA_CPU_NAME")
    return (name, os.environ.get("NUMBA_CPU_FEATURES", "")) if name else None


def _description() -> tuple[str, str, str]:
    """LLVM's triple, name and features."""
    import llvmlite.binding as llvm

    if chosen := _chosen():
        return llvm.get_process_triple(), *chosen
    features = ""
    with suppress(RuntimeError):  # not every system tells
        features = llvm.get_host_cpu_features().flatten()
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features
