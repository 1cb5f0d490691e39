"""Compressing a strip in pieces, so that even a plate in one strip is coded on every core and never held whole."""

import mmap
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.writers.bits import Bits, Bytes
from rip.writers.group4_codes import code_table


class Piece(NamedTuple):
    """Rows `top` to `bottom` of `band`. Unless the piece opens its strip, `band` also has the row above them."""

    band: Bytes
    top: int
    bottom: int
    width_px: int
    opens: bool
    closes: bool

    @property
    def rows(self) -> Bytes:
        return self.band[self.top : self.bottom]


class Codec(NamedTuple):
    tiff_number: int
    encode: Callable[[Piece], Bits]
    ending: Bits = Bits.of(b"")


def _group4(piece: Piece) -> Bits:
    above = 0 if piece.opens else 1
    rows = piece.band[piece.top - above : piece.bottom]
    # No code spends 16 bits on a pixel. Only the pages that are written to take up memory, and NumPy's would be huge.
    out = np.frombuffer(mmap.mmap(-1, len(rows) * (2 * piece.width_px + 8) + 8), np.uint8)
    changes = np.empty(2 * (piece.width_px + 34), np.int32)
    encode = native.kernels("writers.group4_kernels").encode
    length = encode(out, rows, above, len(rows), piece.width_px, *_group4_tables(), changes)
    return Bits(out[: (length + 7) // 8].copy(), length)


@cache
def _group4_tables() -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The codes, and for each byte the positions of its set bits, listed first."""
    bits = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1)
    return code_table(), np.argsort(1 - bits, axis=1, kind="stable").astype(np.int32)


def _packbits(piece: Piece) -> Bits:
    import imagecodecs

    return Bits.of(imagecodecs.packbits_encode(piece.rows, axis=-1))  # TIFF packs each row by itself


def _lzw(piece: Piece) -> Bits:
    """Each piece is a whole LZW stream, from Clear to End. Where two meet, one Clear takes the place of both codes."""
    import imagecodecs

    data = np.frombuffer(imagecodecs.lzw_encode(piece.rows.tobytes()), np.uint8).copy()
    # End is 257 and Clear is 256, so the stream's last set bit is both where it ends and how the two differ.
    last = int(np.flatnonzero(data[-4:])[-1]) + max(len(data) - 4, 0)
    lowest = int(data[last]) & -int(data[last])
    length = 8 * last + 9 - lowest.bit_length()
    if not piece.closes:
        data[last] ^= lowest
    if not piece.opens:  # drop the nine bits of the opening Clear
        data, length = data[1:] << 1 | np.append(data[2:] >> 7, np.uint8(0)), length - 9
    return Bits(data[: (length + 7) // 8], length)


CODECS = {
    "group4": Codec(4, _group4, ending=Bits.of(b"\x00\x10\x01")),
    "none": Codec(1, lambda piece: Bits.of(piece.rows)),
    "packbits": Codec(32773, _packbits),
    "lzw": Codec(5, _lzw),
}
