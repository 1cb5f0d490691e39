"""What every PDF that rip writes is made of."""

import zlib
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from rip.errors import InputError

_LONGEST_MM = 5080


def check_page(width_mm: float, height_mm: float) -> None:
    if max(width_mm, height_mm) > _LONGEST_MM:
        raise InputError(
            f"A page of {width_mm:.0f} x {height_mm:.0f} mm is over PDF's limit of {_LONGEST_MM} mm a side. Write "
            "it as TIFF."
        )


def pdf_name(text: str) -> str:
    return "/" + "".join(chr(byte) if byte < 128 and chr(byte).isalnum() else f"#{byte:02X}" for byte in text.encode())


def pdf_text(text: str) -> str:
    return f"<FEFF{text.encode('utf-16-be').hex()}>"


def deflated(content: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(3)
    yield from map(packer.compress, content)
    yield packer.flush()


class Objects:
    """A PDF file whose objects are numbered from 1 in the order that they are added. The first is the root."""

    def __init__(self, stream: BinaryIO, version: str = "1.3") -> None:
        self._stream = stream
        self._end = stream.write(f"%PDF-{version}\n".encode() + b"%\xe2\xe3\xcf\xd3\n")
        self._starts: list[int] = []

    def reserve(self) -> int:
        """The number of an object that others refer to, and that is added after them."""
        self._starts.append(0)
        return len(self._starts)

    def put(self, text: str) -> str:
        """Adds an object, and returns a reference to it."""
        self.add(text)
        return f"{len(self._starts)} 0 R"

    def put_stream(self, entries: str, data: Iterable[bytes | memoryview]) -> str:
        """Adds a stream whose length is not yet known, and returns a reference to it."""
        number = len(self._starts) + 1
        self.add(str(self.add(f"<< {entries} /Length {number + 1} 0 R >>", data)))
        return f"{number} 0 R"

    def add(self, text: str, data: Iterable[bytes | memoryview] | None = None, reserved: int | None = None) -> int:
        """Returns the length of the object's stream."""
        number = reserved or self.reserve()
        self._starts[number - 1] = self._end
        self._put(f"{number} 0 obj\n{text}\n")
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
