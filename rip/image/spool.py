"""Arrays too large to hold, kept in files and read a band at a time.

Files are read and not mapped, since the pages of a map count as the process's memory once they have been touched.
"""

import io
import math
import os
import threading
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, BinaryIO, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rip.bands import spans
from rip.errors import InputError, MachineError
from rip.values import LazyRows

Rows: TypeAlias = NDArray[Any] | LazyRows

HELD_BYTES = 2**26  # a picture, or its inks, of more than this is spooled
HELD_PIXELS = 2**22  # a picture of fewer is copied whole even where it could be read in place
BAND_PX = 2**18  # separating a band takes up to 40 bytes a pixel, on each core


def is_too_large_to_hold(shape: Sequence[int], dtype: np.dtype[Any]) -> bool:
    return math.prod(shape) * dtype.itemsize > HELD_BYTES


def band_spans(height: int, width: int, times: int = 1) -> list[tuple[int, int]]:
    """The top and bottom of each band of a picture, in bands of `times` the usual size."""
    return spans(0, height, 1 + times * BAND_PX // width)


def bands_of(rows: Rows) -> Iterator[NDArray[Any]]:
    return (rows[top:bottom] for top, bottom in band_spans(*rows.shape[:2]))


def changed_rows(rows: Rows, change: Callable[[NDArray[Any]], NDArray[Any]]) -> Rows:
    """`change(rows)`, which must treat each row alone. Rows that are not in memory are changed as they are read."""
    if isinstance(rows, np.ndarray):
        return change(rows)
    first = change(rows[:1])
    shape = rows.shape[0], *first.shape[1:]
    return LazyRows(shape, first.dtype, lambda top, bottom: change(rows[top:bottom]), rows.is_stored)


@contextmanager
def using_temporary_files() -> Iterator[None]:
    """Reports a failure in the block as one of the temporary folder's."""
    try:
        yield
    except OSError as error:
        import tempfile

        folder = tempfile.tempdir or "the temporary folder"
        raise MachineError(f"Writing to {folder} failed ({error.strerror}). Set TMPDIR to another folder.") from None


class _SharedFile:
    """An unbuffered file that any thread may read. It is closed when the last array in it has gone."""

    def __init__(self, file: Any, name: str) -> None:
        self._file, self._name, self._seeking = file, name, threading.Lock()
        weakref.finalize(self, file.close)

    def read(self, offset: int, shape: tuple[int, ...], dtype: np.dtype[Any]) -> NDArray[Any]:
        """In this machine's byte order."""
        array = np.empty(shape, dtype)
        rest = array.reshape(-1).view(np.uint8).data
        try:
            while rest and (count := self._read_into(rest, offset)):
                rest, offset = rest[count:], offset + count
            is_whole = not rest and self._is_unchanged()
        except OSError as error:
            raise MachineError(f"{self._name}: reading failed ({error.strerror}).") from None
        if not is_whole:
            raise InputError(f"{self._name}: the file changed while it was in use. Do the job again.")
        return array.astype(dtype.newbyteorder("="), copy=False)

    def _read_into(self, buffer: memoryview, offset: int) -> int:
        if hasattr(os, "preadv"):  # which threads can do at once
            return os.preadv(self._file.fileno(), [buffer], offset)
        with self._seeking:
            self._file.seek(offset)
            return int(self._file.readinto(buffer))

    def _is_unchanged(self) -> bool:
        return True

    def rows(self, offset: int, shape: tuple[int, ...], dtype: np.dtype[Any]) -> LazyRows:
        """The array that starts at `offset`."""
        row_bytes = math.prod(shape[1:]) * dtype.itemsize

        def read(top: int, bottom: int) -> NDArray[Any]:
            return self.read(offset + top * row_bytes, (max(bottom - top, 0), *shape[1:]), dtype)

        return LazyRows(shape, dtype.newbyteorder("="), read, is_stored=True)


class InputFile(_SharedFile):
    """The user's file, which stays open after `stream` is closed. Reading it fails once it has been changed."""

    def __init__(self, stream: BinaryIO) -> None:
        super().__init__(io.FileIO(os.dup(stream.fileno())), stream.name)
        self._first_stamp = self._stamp()

    def _stamp(self) -> tuple[int, int]:
        status = os.fstat(self._file.fileno())
        return status.st_size, status.st_mtime_ns

    def _is_unchanged(self) -> bool:
        return self._stamp() == self._first_stamp


def can_read_in_place(stream: BinaryIO, pixels: int) -> bool:
    """Whether uncompressed samples are better left in their file. What came from a pipe is already in memory."""
    return pixels > HELD_PIXELS and not isinstance(stream, io.BytesIO)


class SpoolFile(_SharedFile):
    """A temporary file, which even a kill does not leave behind. Any thread may write to it."""

    def __init__(self) -> None:
        import tempfile

        with using_temporary_files():
            super().__init__(tempfile.TemporaryFile(buffering=0), "A temporary file")  # noqa: SIM115

    def fileno(self) -> int:
        return int(self._file.fileno())

    def write(self, offset: int, array: NDArray[Any]) -> None:
        rest = np.ascontiguousarray(array).reshape(-1).view(np.uint8).data
        with using_temporary_files(), self._seeking:
            self._file.seek(offset)
            while rest:
                rest = rest[self._file.write(rest) :]


class PlaneStore:
    """Arrays of one shape that are filled a band at a time, in any order: in memory, or if large, in a spool."""

    def __init__(self, count: int, shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
        self._row_bytes, self._height = math.prod(shape[1:]) * dtype.itemsize, shape[0]
        self._store: SpoolFile | NDArray[Any]
        self.planes: list[Rows]
        if is_too_large_to_hold((count, *shape), dtype):
            self._store = SpoolFile()
            self.planes = [self._store.rows(self._offset(number, 0), shape, dtype) for number in range(count)]
        else:
            self._store = np.empty((count, *shape), dtype)
            self.planes = list(self._store)

    def _offset(self, number: int, row: int) -> int:
        return (number * self._height + row) * self._row_bytes

    def write(self, number: int, top: int, band: NDArray[Any]) -> None:
        """`band` must be of the store's type."""
        if isinstance(self._store, SpoolFile):
            self._store.write(self._offset(number, top), band)
        else:
            self._store[number, top : top + len(band)] = band


def joined(parts: Sequence[Rows], axis: int) -> Rows:
    """Arrays of one height, side by side along `axis`: 1 for columns, or 2 for channels."""
    if len(parts) == 1:
        return parts[0]
    shape = list(parts[0].shape)
    shape[axis] = sum(each.shape[axis] for each in parts)

    def rows(top: int, bottom: int) -> NDArray[Any]:
        return np.concatenate([each[top:bottom] for each in parts], axis)

    return LazyRows(tuple(shape), parts[0].dtype, rows, is_stored=True)
