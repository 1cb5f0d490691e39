"""1-bit TIFF: WhiteIsZero, FillOrder 1, resolution in inches. And the strips and directory of any TIFF.

The directory follows the strips, so the choice between TIFF and BigTIFF waits until the size is known.
"""

import struct
from collections.abc import Iterable
from typing import BinaryIO, NamedTuple

from rip.values import ColourImage, Plate
from rip.writers.codecs import CODECS
from rip.writers.feed import Feed

CLASSIC_BYTES = 2**32
_ROOM_FOR_TAGS = 2048  # with a profile


class _Type(NamedTuple):
    number: int
    code: str  # for `struct`
    parts: int = 1


SHORT, LONG, UNDEFINED = _Type(3, "H"), _Type(4, "I"), _Type(7, "B")
_ASCII, _RATIONAL, _LONG8 = _Type(2, "B"), _Type(5, "I", 2), _Type(16, "Q")

Tags = dict[int, tuple[_Type, list[int]]]


def write(feed: Feed, stream: BinaryIO) -> None:
    plate, codec = feed.plate, CODECS[feed.settings.compression or "group4"]
    rows_per_strip = min(feed.settings.rows_per_strip or feed.band_height, plate.height_px)
    tags = {
        258: (SHORT, [1]),  # BitsPerSample
        259: (SHORT, [codec.tiff_number]),
        262: (SHORT, [0]),  # PhotometricInterpretation
        266: (SHORT, [1]),  # FillOrder
        277: (SHORT, [1]),  # SamplesPerPixel
        278: (LONG, [rows_per_strip]),
    }
    write_strips(stream, plate, tags, ((part.data for part in strip) for strip in feed.strips(codec, rows_per_strip)))


def write_strips(
    stream: BinaryIO, page: Plate | ColourImage, pixel_tags: Tags, strips: Iterable[Iterable[bytes | memoryview]]
) -> None:
    """Any TIFF. `pixel_tags` say how its strips are coded."""
    end = stream.write(bytes(16))  # room for either header
    offsets, lengths = [], []
    for strip in strips:
        offsets.append(end)
        lengths.append(sum(map(stream.write, strip)))
        end += lengths[-1]
    end += stream.write(bytes(-end % 8))

    big = end + 8 * len(offsets) + _ROOM_FOR_TAGS > CLASSIC_BYTES
    offset = _LONG8 if big else LONG
    tags = pixel_tags | {
        256: (LONG, [page.width_px]),
        257: (LONG, [page.height_px]),
        273: (offset, offsets),
        274: (SHORT, [1]),  # Orientation
        279: (offset, lengths),
        282: (_RATIONAL, _rational(page.dpi.x)),
        283: (_RATIONAL, _rational(page.dpi.y)),
        284: (SHORT, [1]),  # PlanarConfiguration
        296: (SHORT, [2]),  # ResolutionUnit
        305: (_ASCII, list(b"rip\0")),  # Software
    }
    stream.write(_directory(tags, end, big))
    stream.seek(0)
    stream.write(struct.pack("<2sHHHQ", b"II", 43, 8, 0, end) if big else struct.pack("<2sHI", b"II", 42, end))


def _rational(number: float) -> list[int]:
    if number == int(number):
        return [int(number), 1]
    from fractions import Fraction  # which takes milliseconds to import

    return list(Fraction(number).limit_denominator(40_000).as_integer_ratio())


def _directory(tags: Tags, start: int, big: bool) -> bytes:
    """The directory at `start`, followed by the values too long for their entries."""
    word, room = ("Q", 8) if big else ("I", 4)
    entries = struct.pack("<Q" if big else "<H", len(tags))
    values_start = start + len(entries) + len(tags) * (4 + 2 * room) + room
    values = b""
    for tag, (kind, numbers) in sorted(tags.items()):
        value = struct.pack(f"<{len(numbers)}{kind.code}", *numbers)
        if len(value) > room:
            value, values = struct.pack(f"<{word}", values_start + len(values)), values + value
        entries += struct.pack(f"<HH{word}{room}s", tag, kind.number, len(numbers) // kind.parts, value)
    return entries + bytes(room) + values
