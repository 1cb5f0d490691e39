"""PDF 1.3: one page of the plate's exact size, holding it as one Group 4 image."""

from collections.abc import Iterable
from typing import BinaryIO

from rip.errors import InputError
from rip.options import WriteOptions
from rip.writers import points
from rip.writers.codecs import CODECS
from rip.writers.feed import Feed

_LONGEST_PT = 14_400


def write(feed: Feed, stream: BinaryIO, options: WriteOptions) -> None:
    plate = feed.plate
    if max(points.size_pt(plate)) > _LONGEST_PT:
        raise InputError(
            f"A plate of {plate.width_mm:.0f} x {plate.height_mm:.0f} mm is over PDF's limit of 5080 mm a side. "
            "Write it as TIFF."
        )
    size = points.written(points.size_pt(plate))
    content = "{} 0 0 {} 0 0 cm /Plate Do".format(*size.split())
    file = _Objects(stream)
    file.add("<< /Type /Catalog /Pages 2 0 R >>")
    file.add("<< /Type /Pages /Kids [3 0 R] /Count 1 >>")
    file.add(
        f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {size}] /Contents 4 0 R "
        "/Resources << /XObject << /Plate 5 0 R >> >> >>"
    )
    file.add(f"<< /Length {len(content)} >>", [content.encode()])
    length = file.add(
        f"<< /Type /XObject /Subtype /Image /Width {plate.width_px} /Height {plate.height_px} "
        "/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /CCITTFaxDecode "
        f"/DecodeParms << /K -1 /Columns {plate.width_px} /Rows {plate.height_px} >> /Length 6 0 R >>",
        (part.data for part in feed.one_strip(CODECS["group4"])),
    )
    file.add(str(length))
    file.finish()


class _Objects:
    """A PDF file whose objects are numbered from 1 in the order that they are added. The first is the root."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._end = stream.write(b"%PDF-1.3\n%\xe2\xe3\xcf\xd3\n")
        self._starts: list[int] = []

    def add(self, text: str, data: Iterable[bytes | memoryview] | None = None) -> int:
        """Returns the length of the object's stream."""
        self._starts.append(self._end)
        self._put(f"{len(self._starts)} 0 obj\n{text}\n")
        length = 0
        if data is not None:
            self._put("stream\n")
            length = sum(self._stream.write(part) for part in data)
            self._end += length
            self._put("\nendstream\n")
        self._put("endobj\n")
        return length

    def finish(self) -> None:
        count, entries = len(self._starts) + 1, "".join(f"{start:010} 00000 n \n" for start in self._starts)
        self._put(
            f"xref\n0 {count}\n0000000000 65535 f \n{entries}"
            f"trailer\n<< /Size {count} /Root 1 0 R >>\nstartxref\n{self._end}\n%%EOF\n"
        )

    def _put(self, text: str) -> None:
        self._end += self._stream.write(text.encode("ascii"))
