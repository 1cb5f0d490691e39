"""The sheet that the picture lies on, and the files that hold it."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar, NamedTuple, Self

from rip import limits, units
from rip.errors import InputError, shown
from rip.files.reading import as_path
from rip.options import syntax
from rip.options.base import Affects, Count, File, FileUse, Length, Option, OptionalWord, Options, OutputKind, Switch
from rip.options.syntax import Syntax
from rip.values.placement import lies_across
from rip.writers.codecs import CODECS
from rip.writers.feed import WriteSettings

# Each mark, and the margin that it needs.
_MARKS_NEED_MM = {"crop": 8, "registration": 8, "label": 14, "wedge": 14}
_USUAL_PAPERS = ("a5", "a4", "a3", "sra3", "a2", "a1", "a0", "letter", "tabloid", "50x70cm")
_MARGIN_WITH_MARKS_MM, _MARGIN_ON_PAPER_MM = 15, 10


class Paper(NamedTuple):
    name: str  # as the user wrote it
    size_mm: tuple[float, float]


def _paper(value: object, name: str) -> Paper:
    return Paper(str(value), units.paper_size_mm(value, name))


def _marks(value: object, name: str) -> tuple[str, ...]:
    words = value if isinstance(value, tuple | list) else str(value).split(",")
    chosen = {units.choice(word, name, (*_MARKS_NEED_MM, "all", "none")) for word in words}
    return tuple(mark for mark in _MARKS_NEED_MM if mark in chosen or "all" in chosen)


class SheetOptions(Options):
    heading: ClassVar[str] = "The sheet"

    paper: Option[str | None, Paper | None] = Option(
        Syntax("SIZE", _paper, is_measure=True, examples=_USUAL_PAPERS),
        "Centre the picture on a sheet: a4, a3-landscape, letter, 50x70cm and so on.",
    )
    margin: Length = Option(
        syntax.GAP, "The paper left round the picture. Default: 15mm with marks, else 10mm on --paper, else none."
    )
    fit: Switch = Option(
        syntax.SWITCH,
        "Size the picture to fill the paper, within its margins.",
        default=False,
        replaces=("width", "height"),
    )
    turn_paper: Switch = Option(
        syntax.SWITCH, "Turn the paper to landscape or portrait, as the picture is.", default=False, needs="paper"
    )
    split: Switch = Option(
        syntax.SWITCH,
        "Spread a picture that is larger than the paper over several sheets.",
        default=False,
        only_for=OutputKind.PLATE,
    )
    overlap: Option[str, float] = Option(
        syntax.GAP, "How much of the picture neighbouring sheets share. Default: 10mm.", default="10mm", needs="split"
    )
    marks: Option[str | Sequence[str] | None, tuple[str, ...] | None] = Option(
        Syntax("all|LIST", _marks, examples=("all", "none", *_MARKS_NEED_MM)),
        f"Printer's marks in the margins: all, none, or any of {', '.join(_MARKS_NEED_MM)}.",
        only_for=OutputKind.PLATE,
    )
    label: OptionalWord = Option(syntax.WORDS, "Words for the label, after the ink's name.", only_for=OutputKind.PLATE)
    mirror: Switch = Option(syntax.SWITCH, "Flip the plate left to right.", default=False)
    negative: Switch = Option(syntax.SWITCH, "Swap ink and paper.", default=False, only_for=OutputKind.PLATE)

    def check(self) -> None:
        super().check()
        if self.paper is None and (self.fit or self.split):
            raise InputError(f"--{'fit' if self.fit else 'split'} needs a --paper, such as a4.")
        needed_mm = max((_MARKS_NEED_MM[each] for each in self.chosen_marks), default=0)
        if self.margin_mm < needed_mm:
            raise InputError(f"These --marks need a --margin of {needed_mm}mm, not {self.margin_mm:g}mm.")
        if self.paper and min(self.printable_mm) <= 0:
            raise InputError(f"A --margin of {self.margin_mm:g}mm leaves nothing of --paper {self.paper.name}.")

    def for_picture(self, size_mm: tuple[float, float]) -> Self:
        """With the paper turned, if that is asked for and suits a picture of this size."""
        if not (self.paper and self.turn_paper and lies_across(self.paper.size_mm, size_mm)):
            return self
        return self.replace(paper=Paper(self.paper.name, self.paper.size_mm[::-1]))

    @property
    def chosen_marks(self) -> set[str]:
        return {*(self.marks or ()), *(["label"] if self.label else [])}

    @property
    def margin_mm(self) -> float:
        if self.margin is not None:
            return self.margin
        if self.chosen_marks:
            return _MARGIN_WITH_MARKS_MM
        return _MARGIN_ON_PAPER_MM if self.paper else 0

    @property
    def printable_mm(self) -> tuple[float, float]:
        """The room within the margins, which has no end if there is no paper."""
        width, height = self.paper.size_mm if self.paper else (math.inf, math.inf)
        return width - 2 * self.margin_mm, height - 2 * self.margin_mm


def _strip_rows(value: object, name: str) -> int:
    text = str(value).strip().lower()
    if text != "all" and not (text.isdecimal() and 0 < float(text) < 2**32):
        raise InputError(f"{name} must be a whole number greater than 0, or 'all' for one strip, not {shown(value)}.")
    return limits.PLATE_SIDE_PX if text == "all" else int(text)


def _preview(value: object, name: str) -> Path:
    path = as_path(value, name)
    if path.suffix.lower() != ".png":
        raise InputError(f"{path}: a preview's name must end in .png.")
    return path


class WriteOptions(Options):
    heading: ClassVar[str] = "Output"

    compression: OptionalWord = Option(
        syntax.choice(tuple(CODECS)), "A TIFF's compression. Default: group4.", only_for=OutputKind.TIFF
    )
    rows_per_strip: Option[int | str | None, int | None] = Option(
        Syntax("N|all", _strip_rows),
        "The height of a TIFF's strips; 'all' gives one strip. Default: about 1 MB of rows.",
        only_for=OutputKind.TIFF,
    )
    preview: File = Option(
        Syntax("FILE.png", _preview),
        "Also save a view of the print, in its inks' colours.",
        file=FileUse.WRITES,
        affects=Affects.FILE,
        in_presets=False,
    )
    threads: Count = Option(
        syntax.whole(1, limits.THREADS),
        "How many threads to work on. Default: one for each core, up to 16.",
        affects=Affects.SPEED,
    )

    @property
    def write_settings(self) -> WriteSettings:
        return WriteSettings(self.compression, self.rows_per_strip, self.threads)
