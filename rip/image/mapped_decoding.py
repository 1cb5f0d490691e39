"""Decoding a stream too large to hold, with a decoder that wants all of its input and output at once.

Both are temporary files, mapped into memory. While the decoder works, a thread keeps handing the pages that it has
touched back to the system, which keeps their contents in the files. So only the last few megabytes are resident.
"""

import mmap
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from rip.image.spool import SpoolFile, using_temporary_files

Bytes = NDArray[np.uint8]

_CHUNK_BYTES = 2**20
_RELEASE_EVERY_S = 0.005


def chunks_of(stream: BinaryIO, start: int, length: int) -> Iterator[bytes]:
    for at in range(start, start + length, _CHUNK_BYTES):
        stream.seek(at)
        yield stream.read(min(_CHUNK_BYTES, start + length - at))


def spool_chunks(chunks: Iterable[bytes]) -> tuple[SpoolFile, int]:
    """A spool that holds them, and its length."""
    spool, length = SpoolFile(), 0
    for chunk in chunks:
        spool.write(length, np.frombuffer(chunk, np.uint8))
        length += len(chunk)
    return spool, length


def decode_to_spool(chunks: Iterable[bytes], size: int, decode: Callable[[Bytes, Bytes], Any]) -> SpoolFile:
    """`decode(data, out)` fills `size` bytes, and returns as much of `out` as it filled.

    The input is copied because a mapped file that fails, or is cut short, kills the process.
    """
    coded, length = spool_chunks(chunks)
    decoded = SpoolFile()
    _reserve(decoded, size)
    with using_temporary_files():
        maps = mmap.mmap(coded.fileno(), length), mmap.mmap(decoded.fileno(), size)
    with _releasing(maps):
        filled = memoryview(decode(*(np.frombuffer(each, np.uint8) for each in maps))).nbytes
    if filled < size:
        raise EOFError("its pixels end too soon")
    return decoded


def _reserve(spool: SpoolFile, size: int) -> None:
    """Takes the room on the disk now. Running out of it while writing to a map would kill the process."""
    if hasattr(os, "posix_fallocate"):
        with using_temporary_files():
            os.posix_fallocate(spool.fileno(), 0, size)
        return
    for start in range(0, size, _CHUNK_BYTES):
        spool.write(start, np.zeros(min(_CHUNK_BYTES, size - start), np.uint8))


@contextmanager
def _releasing(maps: Iterable[mmap.mmap]) -> Iterator[None]:
    """Windows has no call for this, and takes the pages back when it wants them."""
    done = threading.Event()

    def release() -> None:
        while hasattr(mmap, "MADV_DONTNEED") and not done.wait(_RELEASE_EVERY_S):
            for each in maps:
                each.madvise(mmap.MADV_DONTNEED)

    thread = threading.Thread(target=release, name="rip-release", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
