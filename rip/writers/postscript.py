"""Level 2 PostScript: one page of the plate's exact size, holding it as one Group 4 image in 7-bit text."""

import math
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np

from rip.options import WriteOptions
from rip.writers import points
from rip.writers.bits import Bytes
from rip.writers.codecs import CODECS
from rip.writers.feed import Feed

_LINE_BYTES = 60


def write(feed: Feed, stream: BinaryIO, options: WriteOptions) -> None:
    width, height = feed.plate.width_px, feed.plate.height_px
    size_pt = points.size_pt(feed.plate)
    size = points.written(size_pt)
    # The procedure is read whole before it runs, so it can drain what the image leaves of the text.
    stream.write(
        f"""%!PS-Adobe-3.0
%%Creator: rip
%%LanguageLevel: 2
%%DocumentData: Clean7Bit
%%BoundingBox: 0 0 {math.ceil(size_pt[0])} {math.ceil(size_pt[1])}
%%HiResBoundingBox: 0 0 {size}
%%Pages: 1
%%EndComments
%%BeginProlog
%%EndProlog
%%BeginSetup
<< /PageSize [{size}] >> setpagedevice
%%EndSetup
%%Page: 1 1
save {size} scale
{{ /text currentfile /ASCII85Decode filter def
  {width} {height} 1 [{width} 0 0 -{height} 0 {height}]
  text << /K -1 /Columns {width} /Rows {height} >> /CCITTFaxDecode filter image
  text flushfile }} exec
""".encode("ascii")
    )
    stream.writelines(_ascii85(feed.one_strip(CODECS["group4"])))
    stream.write(b"~>\nrestore showpage\n%%Trailer\n%%EOF\n")


def _ascii85(parts: Iterable[Bytes]) -> Iterator[bytes]:
    """In whole lines, padded with zeros. The standard library's coder is pure Python, and too slow."""
    held = np.empty(0, np.uint8)
    for part in parts:
        held = np.concatenate([held, part])
        ready = held.size // _LINE_BYTES * _LINE_BYTES
        yield _lines(held[:ready])
        held = held[ready:]
    yield _lines(np.pad(held, (0, -held.size % _LINE_BYTES)))


def _lines(data: Bytes) -> bytes:
    words = data.view(">u4").astype(np.uint32).reshape(-1, _LINE_BYTES // 4)
    # A line starts with a space, so that none can start with % and pass for a comment.
    lines = np.full((len(words), words.shape[1] * 5 + 2), ord(" "), np.uint8)
    lines[:, -1] = ord("\n")
    for digit in range(5, 0, -1):
        higher = words // 85
        lines[:, digit:-1:5] = words - higher * 85 + ord("!")
        words = higher
    return lines.tobytes()
