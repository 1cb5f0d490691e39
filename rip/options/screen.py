"""What a screen is made from, and on what grid."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from rip import units
from rip.errors import InputError
from rip.files.reading import PathLike
from rip.options import syntax
from rip.options.base import File, FileUse, Length, Option, OptionalWord, Options
from rip.options.device import DeviceOptions, ToneOptions
from rip.options.syntax import Span, Syntax
from rip.screen.drawn.settings import BITMAP_KINDS, STYLES, DrawingSettings
from rip.screen.lettering.settings import (
    SHADOWS,
    WEIGHTS,
    LetterSettings,
    Spacing,
    parse_axes,
    parse_fonts,
    parse_spaces,
    parse_spacing,
)
from rip.screen.library import ScreenRequest
from rip.screen.rosette import CENTRES

_Spacing = Option[float | str | None, Spacing | None]
_SPACING = Syntax("LENGTH|PERCENT", parse_spacing, is_measure=True, span=Span(-20, 100, "%"))


class GridOptions(Options):
    heading: ClassVar[str] = "The screen"

    lpi: Option[float | None, float | None] = Option(
        Syntax("N", units.positive, float),
        "The ruling, in cells per inch. Default: to suit the device (106 at 600 dpi, 150 from 850 dpi up); "
        "for an artistic screen, a cell of 2.5 mm.",
        per_ink=True,
        replaces=("cell",),
        span=Span(2, 200),
        on_workbench=True,
    )
    cell: Length = Option(
        syntax.LENGTH,
        "The ruling, as the width of one cell, or the longer side of a drawing's. Replaces --lpi.",
        per_ink=True,
        replaces=("lpi",),
        span=Span(0.5, 30, "mm"),
        on_workbench=True,
    )
    angle: Option[float | None, float | None] = Option(
        syntax.DEGREES,
        "The screen's angle, counter-clockwise. Default: 45 for a conventional screen, 0 for an artistic one; "
        "with several inks, each has its own.",
        per_ink=True,
        on_workbench=True,
    )
    rosette: OptionalWord = Option(
        syntax.choice(CENTRES),
        "The centre of the rosette that conventional screens 30 degrees apart make: clear or dot. With free, each "
        "screen is fitted alone, and the rosette drifts. Default: clear if the job has three such screens.",
    )
    min_dot: Length = Option(
        syntax.LENGTH,
        "The diameter of the least dot and hole that the press holds. Lighter tones leave dots out.",
        per_ink=True,
        span=Span(0.02, 2, "mm"),
    )
    as_: OptionalWord = Option(
        syntax.choice(BITMAP_KINDS, "KIND"),
        "What a bitmap screen is: a drawing to trace, thresholds, or raw-thresholds, which are never evened out. "
        "Default: whichever of the first two it looks like.",
        label="Bitmap as",
    )

    def check(self) -> None:
        super().check()
        if self.lpi is not None and self.cell is not None:
            raise InputError(f"--lpi {self.lpi:g} and --cell {self.cell:g}mm both set the ruling. Give one of them.")


class StrokeOptions(Options):
    heading: ClassVar[str] = "The finest lines"

    min_stroke: Length = Option(syntax.LENGTH, "The thinnest ink that the press holds.", span=Span(0.02, 2, "mm"))
    min_gap: Length = Option(syntax.LENGTH, "The thinnest paper that stays open.", span=Span(0.02, 2, "mm"))


class StyleOptions(StrokeOptions):
    heading: ClassVar[str] = "Drawings and letters"

    shadows: OptionalWord = Option(
        syntax.choice((*STYLES, *SHADOWS), "STYLE"),
        "How the darker tones are carried. For a drawing: keyline (the default), frame or cross. "
        "For text: turn (the default), inline, swell or reverse.",
        on_workbench=True,
    )


class LetterOptions(StyleOptions):
    heading: ClassVar[str] = "Lettering"

    text: OptionalWord = Option(
        syntax.WORDS,
        "Make the screen of this text, whose weight carries the tone.",
        replaces=("screen", "text_file", "lpi", "cell"),
        on_workbench=True,
    )
    text_file: File = Option(
        syntax.file(),
        "Make the screen of the text in this file.",
        file=FileUse.READS,
        replaces=("screen", "text", "lpi", "cell"),
    )
    font: Option[PathLike | Sequence[PathLike] | None, tuple[PathLike, ...] | None] = Option(
        Syntax("FILE|FAMILY", parse_fonts, list),
        "A font file (FILE#2 within a collection) or an installed family. Give it again for a fallback. "
        "Default: Inter.",
        file=FileUse.READS_OR_NAMES,
        on_workbench=True,
    )
    axes: Option[str | Mapping[str, float] | None, dict[str, float] | None] = Option(
        Syntax("TAG=N,...", parse_axes), "A variable font's settings, as in wght=700."
    )
    letter_height: Length = Option(
        syntax.LENGTH,
        "The height of a capital. Default: 1.5 mm, or 32 pixels if that is more.",
        span=Span(0.5, 30, "mm"),
        on_workbench=True,
    )
    spaces: OptionalWord = Option(
        Syntax("clear|tint|CHARACTER", parse_spaces, is_words=True, examples=("clear", "tint", "\N{MIDDLE DOT}", "*")),
        "A space is left clear, filled with a fine tint, or printed as this character. Default: clear.",
        on_workbench=True,
    )
    tracking: _Spacing = Option(
        _SPACING, "More room between letters, or less. Default: none, or what --min-gap needs.", on_workbench=True
    )
    leading: _Spacing = Option(
        _SPACING,
        "From one row's baseline to the next. Default: to suit the text and --min-gap.",
        span=Span(100, 300, "%"),
        on_workbench=True,
    )
    vertical: Option[bool | None, bool | None] = Option(
        syntax.SWITCH, "Set the text in columns, from right to left, as in Japanese."
    )
    weight: OptionalWord = Option(
        syntax.choice(WEIGHTS),
        "With per-letter, each letter is weighted until its own cell has the tone. Default: even.",
    )

    def check(self) -> None:
        super().check()
        if self.text is not None and self.text_file is not None:
            raise InputError("--text and --text-file both give the text. Give one of them.")

    @property
    def letters(self) -> LetterSettings:
        return LetterSettings(**{name: getattr(self, name) for name in LetterSettings._fields})


class ScreenOptions(GridOptions, LetterOptions, DeviceOptions, ToneOptions):
    """What a design is compiled for."""

    def screen_request(self, ink_name: str = "Black") -> ScreenRequest:
        return ScreenRequest(
            dpi=self.dpi,
            lpi=units.MM_PER_INCH / self.cell if self.cell else self.lpi,
            angle=self.angle,
            seed=self.seed,
            curve=self.press_tones.curve_for(ink_name),
            letters=self.letters,
            drawing=DrawingSettings(self.shadows, self.min_stroke, self.min_gap, self.as_),
            ruling_flag="--cell" if self.cell else "--lpi",
            rosette=None if self.rosette == "free" else self.rosette,
            min_dot_mm=self.min_dot,
            ink_name=ink_name,
        )
