"""What the verbs return."""

from dataclasses import dataclass
from pathlib import Path

from rip.values import ColourImage, Drawing, Plate, Screen


@dataclass(frozen=True, kw_only=True)
class Separation:
    """One ink's plate, for one page and one sheet."""

    name: str  # the ink's
    sheet: tuple[int, int] | None  # row and column, from 1, if the picture is split
    plate: Plate
    screen: Screen | None  # None if it is dithered or engraved
    output: Path | None
    ink: float | None  # the share of the plate that inks, counted as it is written
    page: int = 1  # in the file
    caption: str = ""  # its ruling, its dither or its engraving, for people to read


@dataclass(frozen=True, kw_only=True)
class Result:
    """What `halftone` or `dither` made. `plate`, `screen`, `output` and `ink` are those of the first separation."""

    separations: tuple[Separation, ...]
    placement: str  # the image's pixels and resolution on paper, and where that came from, for people to read
    colour: str = ""  # how the picture's colours were read or separated, for people to read
    artwork: ColourImage | None = None  # with `colour` and no inks; its one separation is then the motif
    outlines: str = ""  # how many shapes and nodes were written, for people to read

    @property
    def plate(self) -> Plate:
        return self.separations[0].plate

    @property
    def screen(self) -> Screen | None:
        return self.separations[0].screen

    @property
    def output(self) -> Path | None:
        return self.separations[0].output

    @property
    def ink(self) -> float | None:
        return self.separations[0].ink


@dataclass(frozen=True, kw_only=True)
class DrawingResult:
    """What `stipple` or `lines` made. It has `separations` if it was written as plates."""

    drawing: Drawing
    placement: str
    output: Path | None
    separations: tuple[Separation, ...] = ()
    stitches: int | None = None  # if it was written for an embroidery machine
    colour: str = ""  # as in Result
