"""Joining pieces of a coded stream that need not end on whole bytes."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]


class Bits(NamedTuple):
    """The first `length` bits of `data`, most significant first. The rest of the last byte is zero."""

    data: Bytes
    length: int

    @classmethod
    def of(cls, data: bytes | Bytes) -> "Bits":
        flat = np.frombuffer(data, np.uint8) if isinstance(data, bytes) else data.ravel()
        return cls(flat, 8 * flat.size)


def joined(pieces: Iterable[Bits]) -> Iterator[Bytes]:
    """The pieces end to end, padded with zeros to a whole byte."""
    held, held_bits = 0, 0
    for data, length in pieces:
        if held_bits:
            moved = np.append(data >> held_bits, np.uint8(0))
            moved[1:] |= data * np.uint8(1 << (8 - held_bits))
            moved[0] |= held
            data = moved
        finished, held_bits = divmod(held_bits + length, 8)
        held = int(data[finished]) if held_bits else 0
        yield data[:finished]
    if held_bits:
        yield np.array([held], np.uint8)
