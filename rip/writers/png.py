"""1-bit gray PNG, and the chunks of any PNG."""

import struct
import zlib
from collections.abc import Iterable, Mapping
from typing import BinaryIO

import numpy as np

from rip.values import ColourImage, Plate
from rip.writers.bits import Bytes
from rip.writers.feed import Feed
from rip.writers.zlib_stream import Deflated, deflate, zlib_stream

_GRAY = 0


def write(feed: Feed, stream: BinaryIO) -> None:
    write_chunks(stream, feed.plate, (1, _GRAY), {}, feed.bands(_deflate))


def write_chunks(
    stream: BinaryIO,
    page: Plate | ColourImage,
    pixel: tuple[int, int],
    others: Mapping[bytes, bytes],
    bands: Iterable[Deflated],
) -> None:
    """`pixel` is PNG's bit depth and colour type. The `others` go before the rows."""

    def chunk(kind: bytes, data: bytes) -> None:
        stream.writelines([struct.pack(">I", len(data)), kind, data])
        stream.write(struct.pack(">I", zlib.crc32(data, zlib.crc32(kind))))

    stream.write(b"\x89PNG\r\n\x1a\n")
    chunk(b"IHDR", struct.pack(">IIBBBBB", page.width_px, page.height_px, *pixel, 0, 0, 0))
    chunk(b"pHYs", struct.pack(">IIB", round(page.dpi.x / 0.0254), round(page.dpi.y / 0.0254), 1))
    for kind, data in others.items():
        chunk(kind, data)
    for data in zlib_stream(bands):
        chunk(b"IDAT", data)
    chunk(b"IEND", b"")


def _deflate(band: Bytes) -> Deflated:
    rows = np.zeros((len(band), band.shape[1] + 1), np.uint8)  # each starts with its filter: none
    np.invert(band, out=rows[:, 1:])  # in PNG, 0 is black
    return deflate(rows)
