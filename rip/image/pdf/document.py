"""Opening a PDF or PostScript file: its pages, their boxes, and its output intent."""

import io
import logging
import re
import tempfile
import threading
import weakref
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import pypdf

from rip.errors import InputError, MachineError, RipError, RipWarning, warn
from rip.files.reading import open_input
from rip.image.pdf import ghostscript
from rip.image.pdf.geometry import Matrix, Rect
from rip.image.pdf.objects import get, listed, numbers_in
from rip.image.pdf.optional import OptionalContent
from rip.units import MM_PER_INCH

_HEAD_BYTES, _TAIL_BYTES = 4096, 65536
_LETTER = Rect(0, 0, 612, 792)  # what readers take for a page that states no size
_LONGEST_STREAM = 2**33  # pypdf's own limit is less than one picture of a poster
_LONGEST_CONTENT = 2**30

logging.getLogger("pypdf").addHandler(logging.NullHandler())  # or Python would print each repair that it makes
# A null byte is white space in PDF, and AutoCAD uses it so. pypdf would read it as part of a name.
pypdf.generic.NameObject.delimiter_pattern = re.compile(rb"[\s\0]+|[()<>\[\]{}/%]")


class OutputIntent(NamedTuple):
    name: str
    profile: bytes


class PageShape(NamedTuple):
    boxes: dict[str, Rect]  # media and crop, and bleed and trim if the page states them
    quarter_turns: int  # counter-clockwise
    unit: float  # in points

    def box(self, name: str | None) -> Rect:
        return self.boxes.get(name or "bleed", self.boxes["crop"])

    def to_sheet(self, box: Rect, quarter_turns: int) -> Matrix:
        """Takes the page's coordinates to shares of `box` as it is printed, from its top left."""
        width, height = box.size
        matrix = Matrix(1 / width, 0, 0, -1 / height, -box.left / width, box.top / height)
        for _ in range((self.quarter_turns + quarter_turns) % 4):
            matrix = matrix.then(Matrix(0, -1, 1, 0, 0, 1))
        return matrix

    def part(self, box: Rect, shares: tuple[float, float, float, float]) -> Rect:
        """The part of `box` that has this left, top, right and bottom, as shares of it as a viewer shows it."""
        seen = Rect.of(shares)
        for _ in range(self.quarter_turns % 4):
            seen = seen.through(Matrix(0, 1, -1, 0, 1, 0))
        return seen.through(Matrix(box.size[0], 0, 0, -box.size[1], box.left, box.top))

    def size_mm(self, box: Rect, quarter_turns: int = 0) -> tuple[float, float]:
        width, height = (each * self.unit / 72 * MM_PER_INCH for each in box.size)
        return (height, width) if (self.quarter_turns + quarter_turns) % 2 else (width, height)


class PdfDocument:
    """PostScript is turned into PDF first. Use its objects only within `reading`."""

    def __init__(self, path: Path) -> None:
        self.path, self._lock, self._resources = path, threading.RLock(), ExitStack()
        weakref.finalize(self, self._resources.close)
        self.substituted_fonts: set[str] = set()
        stream = self._resources.enter_context(open_input(path))
        head, tail = stream.read(_HEAD_BYTES), _tail(stream)
        self.is_postscript = not re.match(rb"(?s)(?:(?!%!).){0,1024}%PDF-", head) or head.startswith(
            b"\xc5\xd0\xd3\xc6"
        )
        with self.reading():
            ghostscript.find_program()
            if self.is_postscript:
                self._open(self._distil(_page_size_arguments(head, tail)))
            elif b"%%EOF" not in tail:
                raise InputError("this PDF is truncated or damaged (it has no end). Save or copy it again.")
            else:
                self._open_or_repair(stream)
        if self.is_postscript and _lacks_its_end(head, tail):
            warn(f"{path}: it has no %%EOF, so it may be truncated. Check that the page is whole.")

    @contextmanager
    def reading(self, page: int | None = None) -> Iterator[None]:
        """One thread at a time reads the file. A fault is reported with the file's name, and the page's number."""
        limits = {"maximum_declared_stream_length": _LONGEST_STREAM, "zlib_maximum_output_length": _LONGEST_CONTENT}
        with self._lock, self.naming(page), pypdf.apply_configuration(**limits):  # type: ignore[arg-type]
            try:
                yield
            except (RipError, RipWarning, MemoryError, ImportError, OSError):
                raise
            except Exception as error:  # damage shows as every kind of exception
                cause = str(error)[:100].rstrip(".") or type(error).__name__
                raise InputError(f"it is truncated or damaged ({cause}). Export it again.") from error

    @contextmanager
    def naming(self, page: int | None = None) -> Iterator[None]:
        try:
            yield
        except (InputError, MachineError) as error:
            place = f"{self.path}, page {page}" if page else self.path
            raise type(error)(f"{place}: {error}") from error.__cause__

    def _open_or_repair(self, stream: BinaryIO) -> None:
        """Ghostscript can read some files that pypdf cannot, such as those encrypted with AES and no password."""
        try:
            self._open(stream)
            self._reader.pages[0].get_contents()
        except Exception:
            self._open(self._distil([]))

    def _distil(self, arguments: list[str]) -> BinaryIO:
        pdf = Path(self._resources.enter_context(tempfile.TemporaryDirectory())) / "distilled.pdf"
        self.substituted_fonts = ghostscript.distil(self.path, pdf, arguments)
        return self._resources.enter_context(pdf.open("rb"))

    def _open(self, stream: BinaryIO) -> None:
        stream.seek(0)
        self._reader = pypdf.PdfReader(stream)
        self.page_count = len(self._reader.pages)
        if not self.page_count:
            raise InputError("it has no pages.")

    def page(self, number: int) -> Any:
        return self._reader.pages[number - 1]

    def forget_objects(self) -> None:
        """So that memory does not grow with the number of pages read."""
        self._reader.resolved_objects.clear()

    def layers(self) -> OptionalContent:
        return OptionalContent(self._reader.trailer["/Root"])

    def form(self) -> Any:
        return get(self._reader.trailer, "/Root", "/AcroForm")

    def output_intent(self) -> OutputIntent | None:
        """The press that a PDF/X file was made for, if it has that press's CMYK profile."""
        for intent in listed(get(self._reader.trailer, "/Root", "/OutputIntents")):
            profile = get(intent, "/DestOutputProfile")
            if get(intent, "/S") == "/GTS_PDFX" and get(profile, "/N") == 4:
                name = get(intent, "/Info") or get(intent, "/OutputConditionIdentifier", default="unnamed")
                return OutputIntent(str(name), profile.get_data())
        return None

    def shape(self, number: int) -> PageShape:
        page = self.page(number)
        stated = {
            name: numbers_in(get(page, f"/{name.capitalize()}Box"), 4) for name in ("media", "crop", "bleed", "trim")
        }
        media = Rect.of(stated["media"]) if stated["media"] else _LETTER
        if media.is_empty:
            raise InputError("its media box has no size.")
        boxes = {name: Rect.of(corners).within(media) for name, corners in stated.items() if corners}
        boxes = {"media": media, "crop": media} | {name: box for name, box in boxes.items() if not box.is_empty}
        turns = -int(get(page, "/Rotate", default=0)) // 90 % 4
        return PageShape(boxes, turns, float(get(page, "/UserUnit", default=1)) or 1)


def _tail(stream: BinaryIO) -> bytes:
    stream.seek(max(stream.seek(0, io.SEEK_END) - _TAIL_BYTES, 0))
    return stream.read()


def _lacks_its_end(head: bytes, tail: bytes) -> bool:
    """A program that starts PostScript with the conventional comments ends it with one too, or with its last page."""
    has_comments = head.startswith(b"%!") and b"%%EndComments" in head and b"%%Creator" in head
    return has_comments and b"%%EOF" not in tail and not tail.rstrip().endswith(b"showpage")


def _page_size_arguments(head: bytes, tail: bytes) -> list[str]:
    """Ghostscript does not look at the end of an EPS for a bounding box that is given there."""
    boxes = re.findall(rb"%%(?:HiRes)?BoundingBox:((?:[ \t]+-?\d+\.?\d*){4})", tail)
    if not boxes or b"EPSF" not in head[:100] or not re.search(rb"%%BoundingBox:\s*\(atend\)", head):
        return []
    box = Rect.of([float(each) for each in boxes[-1].split()])
    size = [f"-dDEVICEWIDTHPOINTS={box.size[0]:f}", f"-dDEVICEHEIGHTPOINTS={box.size[1]:f}", "-dFIXEDMEDIA", "-dNOEPS"]
    return [*size, "-c", f"<</Install {{{-box.left:f} {-box.bottom:f} translate}}>> setpagedevice"]
