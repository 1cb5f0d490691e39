"""The simplest TIFFs, read without tifffile, whose import is a tenth of the time of an office page.

That is one page of uncompressed gray, RGB or CMYK, in 8 or 16 bits. Any other file, and any that is at all odd or
damaged, is left to `tiff_reader`.
"""

import os
import struct
from itertools import accumulate
from typing import Any, BinaryIO

import numpy as np

from rip import limits
from rip.image.picture import CHANNELS, Picture, tagged_density
from rip.image.spool import InputFile, can_read_in_place

Tags = dict[int, Any]

_BYTE_ORDERS = {b"II*\0": "<", b"MM\0*": ">"}
_SPACES = {(0,): "ink", (1,): "gray", (2,): "rgb", (5,): "cmyk"}  # by photometric interpretation
_SHORT, _LONG, _RATIONAL, _UNDEFINED = 3, 4, 5, 7  # types of tag
_CODES = {_SHORT: "H", _LONG: "I", _RATIONAL: "II", _UNDEFINED: "s"}
_MOST_VALUES = 2**22

_WIDTH, _HEIGHT, _BITS, _PHOTOMETRIC, _OFFSETS, _ORIENTATION = 256, 257, 258, 262, 273, 274
_SAMPLES, _STRIP_ROWS, _BYTE_COUNTS, _UNIT, _PROFILE = 277, 278, 279, 296, 34675
_RESOLUTIONS = 282, 283
_SINGLE = _WIDTH, _HEIGHT, _ORIENTATION, _SAMPLES, _STRIP_ROWS, _UNIT
# Tags that may have only their default: NewSubfileType, Compression, FillOrder, PlanarConfiguration, Predictor, InkSet
# and SampleFormat.
_DEFAULTS = {254: 0, 259: 1, 266: 1, 284: 1, 317: 1, 332: 1, 339: 1}
_TYPES = (
    dict.fromkeys((*_SINGLE, *_DEFAULTS, _BITS, _PHOTOMETRIC, _OFFSETS, _BYTE_COUNTS), (_SHORT, _LONG))
    | dict.fromkeys(_RESOLUTIONS, (_RATIONAL,))
    | {_PROFILE: (_UNDEFINED,)}
)
# Names, dates, page numbers and chromaticities; XMP, IPTC and EXIF; and Photoshop's, which matter for extra channels.
_REMARKS = {269, 270, 271, 272, 285, 297, 305, 306, 315, 316, 318, 319, 700, 33432, 33723, 34377, 34665}


def read_plain_tiff(stream: BinaryIO) -> Picture | None:
    """None if the file is not plain. The stream is then back at its start."""
    try:
        order = _BYTE_ORDERS[stream.read(4)]
        return _picture(stream, order, _read_tags(stream, order))
    except (LookupError, ValueError, struct.error):
        stream.seek(0)
        return None


def _require(condition: object) -> None:
    if not condition:
        raise ValueError("the TIFF is not plain")


def _read_tags(stream: BinaryIO, order: str) -> Tags:
    """Each value is a tuple."""

    def read(form: str) -> tuple[Any, ...]:
        return struct.unpack(order + form, stream.read(struct.calcsize(order + form)))

    start, mark = read("I3s")
    _require(start and mark != b"CR\x02")  # Canon's raw files have this mark
    stream.seek(start)
    entries = [read("HHI4s") for _ in range(*read("H"))]
    (next_page,) = read("I")
    _require(not next_page)
    tags: Tags = {}
    for number, kind, count, field in entries:
        if number in _REMARKS:
            continue
        _require(kind in _TYPES[number] and 0 < count <= _MOST_VALUES and number not in tags)
        _require(count == 1 or number not in (*_SINGLE, *_RESOLUTIONS))
        form = f"{count}{_CODES[kind]}"
        if struct.calcsize(order + form) <= len(field):
            tags[number] = struct.unpack_from(order + form, field)
        else:
            (offset,) = struct.unpack(order + "I", field)
            _require(offset >= 8)  # past the header
            stream.seek(offset)
            tags[number] = read(form)
    return tags


def _picture(stream: BinaryIO, order: str, tags: Tags) -> Picture:
    _require(all(set(tags.get(number, [default])) == {default} for number, default in _DEFAULTS.items()))
    (width,), (height,), space = tags[_WIDTH], tags[_HEIGHT], _SPACES[tags[_PHOTOMETRIC]]
    (bits,), (channels,) = set(tags[_BITS]), tags.get(_SAMPLES, [1])
    _require(bits in (8, 16) and channels == CHANNELS[space] and 0 < width * height <= limits.SOURCE_PIXELS)
    shape, dtype = (height, width, channels), np.dtype(f"{order}u{bits // 8}")

    size, start = height * width * channels * dtype.itemsize, tags[_OFFSETS][0]
    *starts, end = accumulate(tags[_BYTE_COUNTS], initial=start)
    (strip_rows,) = tags.get(_STRIP_ROWS, [height])
    _require(strip_rows and len(starts) == -(-height // strip_rows) and all(tags[_BYTE_COUNTS]))
    _require(tuple(starts) == tags[_OFFSETS] and start + size == end <= stream.seek(0, os.SEEK_END))

    stated = {number: tags[number][0] / (tags[number][1] or np.inf) for number in _RESOLUTIONS if number in tags}
    facts = {
        "density": tagged_density((stated | {_UNIT: tags.get(_UNIT, [None])[0]}).get, "the TIFF tags"),
        "orientation": tags.get(_ORIENTATION, [1])[0],
        "profile": tags.get(_PROFILE, [None])[0],
    }
    if can_read_in_place(stream, width * height):
        return Picture.of(InputFile(stream).rows(start, shape, dtype), space, is_in_place=True, **facts)
    stream.seek(start)
    samples = np.frombuffer(stream.read(size), dtype).reshape(shape)
    return Picture.of(samples.astype(dtype.newbyteorder("="), copy=False), space, **facts)
