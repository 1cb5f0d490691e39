"""One zlib stream from bands that are each deflated alone, on any thread, and end on a byte."""

import struct
import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rip.writers.bits import Bytes

# On halftones, zlib's default level makes the file about a quarter smaller and takes over three times as long.
_LEVEL = 2


class Deflated(NamedTuple):
    plain: Bytes
    packed: bytes


def deflate(rows: Bytes, in_runs: bool = False) -> Deflated:
    """With `in_runs`, only a repeat of the last byte is looked for, which suits differences and is quicker."""
    packer = zlib.compressobj(_LEVEL, wbits=-15, strategy=zlib.Z_RLE if in_runs else zlib.Z_DEFAULT_STRATEGY)
    return Deflated(rows, packer.compress(rows.data) + packer.flush(zlib.Z_SYNC_FLUSH))


def zlib_stream(bands: Iterable[Deflated]) -> Iterator[bytes]:
    opening, checksum = b"\x78\x5e", zlib.adler32(b"")
    for plain, packed in bands:
        checksum = zlib.adler32(plain.data, checksum)
        yield opening + packed
        opening = b""
    yield b"\x03\x00" + struct.pack(">I", checksum)  # an empty last block
