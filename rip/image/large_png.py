"""A PNG too large to hold, which libpng decodes into a spool. That serves for interlaced ones too."""

import io
import math
import os
import struct
import zlib
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from rip.image.mapped_decoding import chunks_of, decode_to_spool
from rip.image.spool import is_too_large_to_hold
from rip.values import LazyRows

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_START_BYTES = 33  # the signature and the header
_CHANNELS = {0: 1, 2: 3, 3: 3, 4: 2, 6: 4}  # by colour type, once a palette has been looked up
_FOR_LIBPNG = b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND"
_OF_ANIMATION = b"acTL", b"fcTL", b"fdAT"
_LIBPNGS_MOST_SIDE = 1_000_000


class _Chunk(NamedTuple):
    kind: bytes
    start: int
    size: int  # with its length, its kind and its checksum


class LargePng:
    def __init__(self, stream: BinaryIO, header: bytes) -> None:
        self._stream, self._header = stream, header
        self.width, self.height, depth, colour_type = struct.unpack_from(">IIBB", header)
        self._channels, self._dtype = _CHANNELS[colour_type], np.dtype(np.uint16 if depth == 16 else np.uint8)

    @classmethod
    def of(cls, stream: BinaryIO) -> "LargePng | None":
        """None unless it is a PNG with a sound header that is too large to hold."""
        start = stream.read(_START_BYTES)
        stream.seek(0)
        header = start[16:-4]
        if len(start) < _START_BYTES or start != _SIGNATURE + _chunk(b"IHDR", header) or header[9] not in _CHANNELS:
            return None
        png = cls(stream, header)
        is_large = is_too_large_to_hold((png.height, png.width, png._channels), png._dtype)
        return png if is_large and max(png.width, png.height) <= _LIBPNGS_MOST_SIDE else None

    @property
    def is_animated(self) -> bool:
        return any(each.kind == b"fdAT" for each in self._chunks())

    def without_pixels(self) -> BinaryIO:
        """A PNG of one pixel, with all that this one says of itself. Pillow would decode it all to find its EXIF."""
        pixel = _chunk(b"IDAT", zlib.compress(bytes(1 + self._channels * self._dtype.itemsize)))
        parts = [_SIGNATURE, _chunk(b"IHDR", struct.pack(">II", 1, 1) + self._header[8:])]
        for chunk in self._chunks():
            if chunk.kind == b"IDAT":
                parts.append(pixel)
                pixel = b""
            elif chunk.kind not in (b"IHDR", *_OF_ANIMATION):
                parts += chunks_of(self._stream, chunk.start, chunk.size)
        return io.BytesIO(b"".join(parts))

    def samples(self, has_key: bool) -> LazyRows:
        """Rows by columns by channels. A key is a colour, or entries of the palette, marked as transparent."""
        import imagecodecs

        channels = self._channels + 1 if has_key and self._channels in (1, 3) else self._channels
        shape = self.height, self.width, channels

        def decode(data: Any, out: Any) -> Any:
            return imagecodecs.png_decode(data, out=out.view(self._dtype).reshape(shape if channels > 1 else shape[:2]))

        size = math.prod(shape) * self._dtype.itemsize
        return decode_to_spool(self._pixel_data(), size, decode).rows(0, shape, self._dtype)

    def _pixel_data(self) -> Iterator[bytes]:
        """The file without the chunks that Pillow reads, of which libpng would complain."""
        yield _SIGNATURE
        for chunk in self._chunks():
            if chunk.kind in _FOR_LIBPNG:
                yield from chunks_of(self._stream, chunk.start, chunk.size)

    def _chunks(self) -> Iterator[_Chunk]:
        """One that the file's end cuts short is the last."""
        start, end, kind = len(_SIGNATURE), self._stream.seek(0, os.SEEK_END), b""
        while start + 8 <= end and kind != b"IEND":
            self._stream.seek(start)
            length, kind = struct.unpack(">I4s", self._stream.read(8))
            if not kind.isalpha():
                return
            yield _Chunk(kind, start, min(length + 12, end - start))
            start += length + 12


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
