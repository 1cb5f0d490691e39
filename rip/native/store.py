"""Compiled kernels on disk: beside the package, like bytecode, or in the user's cache where that is read-only."""

import functools
import hashlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from rip.errors import RipError
from rip.files import folders
from rip.files.saving import atomic_write
from rip.files.versions import digest_of, files_behind
from rip.native import processor

_CHECKSUM_BYTES = 32


class KernelName(NamedTuple):
    module: str  # without "rip."
    function: str


def read_kernel(kernel: KernelName) -> bytes | None:
    """What `write_kernel` was given, unless that is missing or damaged, or is for other source or another processor."""
    for path in _places(kernel):
        with suppress(OSError):
            stored = path.read_bytes()
            checksum, package = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(package).digest():
                return package
    return None


def write_kernel(kernel: KernelName, package: bytes) -> None:
    for path in _places(kernel):
        with suppress(RipError):  # with nowhere to write, every run compiles
            with atomic_write(path, durable=False) as stream:
                stream.write(hashlib.sha256(package).digest() + package)
            return


def _places(kernel: KernelName) -> Iterator[Path]:
    name = f"{kernel.module}.{kernel.function}-{_version(kernel.module)}.kernels"
    yield folders.PACKAGE / "native" / "__pycache__" / name
    yield folders.cache("kernels") / name


@functools.cache
def _version(module: str) -> str:
    """A digest of all that the machine code of a module's kernels depends on."""
    import llvmlite

    source = digest_of({*files_behind(module), folders.PACKAGE / "native" / "processor.py"})
    return hashlib.sha256(repr((source, llvmlite.__version__, processor.identity())).encode()).hexdigest()[:24]
