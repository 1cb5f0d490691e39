"""Rows that are costly to make and are wanted more than once, kept compressed in a temporary file."""

import threading
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip.errors import MachineError

Rows = NDArray[Any]

_IN_MEMORY_BYTES = 2**22


class KeptRows:
    """`make(top, bottom)` is called once for each block of `block_rows`. Any thread may ask for any rows."""

    def __init__(self, make: Callable[[int, int], Rows], height: int, block_rows: int) -> None:
        import tempfile

        self._make, self._height, self._block_rows = make, height, block_rows
        self._making = [threading.Lock() for _ in range(0, height, block_rows)]
        self._places: dict[int, tuple[int, int, np.dtype[Any], tuple[int, ...]]] = {}
        self._seeking = threading.Lock()
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def __call__(self, top: int, bottom: int) -> Rows:
        first = min(top, self._height - 1) // self._block_rows
        numbers = range(first, max(-(-bottom // self._block_rows), first + 1))
        starts = (number * self._block_rows for number in numbers)
        return np.concatenate([self._block(start)[max(top - start, 0) : bottom - start] for start in starts])

    def _block(self, start: int) -> Rows:
        import imagecodecs

        with self._making[start // self._block_rows]:
            if start not in self._places:
                rows = np.ascontiguousarray(self._make(start, min(start + self._block_rows, self._height)))
                data = imagecodecs.lz4_encode(rows.reshape(-1).view(np.uint8))
                self._places[start] = self._store(data), len(data), rows.dtype, rows.shape
                return rows
        place, size, kind, shape = self._places[start]
        with self._seeking:
            self._file.seek(place)
            data = self._file.read(size)
        rows = np.empty(shape, kind)
        imagecodecs.lz4_decode(data, out=rows.reshape(-1).view(np.uint8))
        return rows

    def _store(self, data: bytes | bytearray) -> int:
        try:
            with self._seeking:
                place = self._file.seek(0, 2)
                self._file.write(data)
                self._file.flush()
        except OSError as error:
            import tempfile

            raise MachineError(
                f"Writing to {tempfile.gettempdir()} failed ({error.strerror}). Set TMPDIR to another folder."
            ) from None
        return place
