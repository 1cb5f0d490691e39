"""The options of `rip guilloche`."""

from collections.abc import Sequence
from typing import ClassVar

from rip.drawing.guilloche.settings import PATTERNS, USUAL_GAP_MM, USUAL_PEN_MM, Fineness, Type
from rip.errors import InputError, shown
from rip.options import syntax
from rip.options.artwork import MachineOptions
from rip.options.base import Affects, File, FileUse, Length, Option, OptionalWord, Options, Switch
from rip.options.commands import ScreeningOptions
from rip.options.device import ToneOptions
from rip.options.ink_names import parse_inks
from rip.options.picture import ColourOptions, PictureOptions
from rip.options.prepare import PrepareOptions
from rip.options.press import GroundOptions
from rip.options.screen import LetterOptions
from rip.options.syntax import Span, Syntax
from rip.values import Ink
from rip.writers import FORMATS
from rip.writers.outlines import OUTLINE_FORMATS

_OF_PICTURES = (PictureOptions, PrepareOptions, ColourOptions, ToneOptions, GroundOptions)
_SET_BY_A_DESIGN = ("pattern", "width", "height", "depth", "path", "fit")


def parse_named_inks(value: object, name: str) -> tuple[Ink, ...]:
    """There is no file to take an ink's colour from."""
    inks = parse_inks(value, name)
    if strays := [each for each in inks if isinstance(each, str)]:
        raise InputError(
            f"{name} must give each ink a colour, as in 'black,Sea Green=#1d6b5c', not {shown(strays[0])}."
        )
    return tuple(each for each in inks if isinstance(each, Ink))


class _PatternOptions(Options):
    heading: ClassVar[str] = "The pattern"

    pattern: OptionalWord = Option(
        syntax.choice(PATTERNS), "What --seed composes. Default: rosette.", replaces=("design",), on_workbench=True
    )
    seed: Option[int, int] = Option(
        syntax.whole(0, 2**64 - 1),
        "Each gives another pattern. Default: 0.",
        default=0,
        span=Span(0, 100),
        on_workbench=True,
    )
    design: File = Option(
        syntax.file("FILE.toml"),
        "A page of patterns and texts, in place of --pattern.",
        file=FileUse.READS,
        replaces=_SET_BY_A_DESIGN,
        on_workbench=True,
    )
    width: Length = Option(
        syntax.LENGTH,
        "The pattern's width. Default: 60mm for a rosette or an oval, or else 180mm.",
        span=Span(20, 300, "mm"),
        on_workbench=True,
    )
    height: Length = Option(
        syntax.LENGTH,
        "The pattern's height. Default: a rosette is round, an oval is 4 by 5, and the others are 9 by 4.",
        span=Span(20, 300, "mm"),
        on_workbench=True,
    )
    depth: Length = Option(
        syntax.LENGTH,
        "How far the pattern reaches in from its edge, which can leave a rosette's middle clear; or the height of a "
        "background's rows. Default: to suit its size.",
        span=Span(3, 40, "mm"),
        on_workbench=True,
    )
    pen: Length = Option(
        syntax.LENGTH,
        f"The lines' width. Default: {USUAL_PEN_MM}mm, or more for a coarse device; or a machine's pen.",
        span=Span(0.03, 1, "mm"),
        on_workbench=True,
    )
    picture: File = Option(
        syntax.file(), "Swell the lines where this picture is dark.", file=FileUse.READS, on_workbench=True
    )
    inks: Option[str | Sequence[str] | None, tuple[Ink | str, ...] | None] = Option(
        Syntax(
            "NAMES", parse_named_inks, examples=("Green=#14594a,Plum=#8a3a5c", "Navy=#1c3566,Teal=#1f8080,Gold=#b07a26")
        ),
        "The inks that the bands take turns in, as in 'Green=#14594a,Plum=#8a3a5c'. They take the places of a "
        "design's own, in order. Default: black.",
        on_workbench=True,
    )


class _InscriptionOptions(Options):
    heading: ClassVar[str] = "Lettering"

    text: OptionalWord = Option(
        syntax.WORDS, "Microtext to weave in, or what {text} stands for in a design.", on_workbench=True
    )
    letter_height: Length = Option(
        syntax.LENGTH,
        "The height of a capital. Default: 0.6mm for text that repeats, or else 4mm.",
        span=Span(0.2, 5, "mm"),
        on_workbench=True,
    )
    path: File = Option(
        syntax.file("FILE.svg"),
        "Run the text along this drawing's paths, on a page of its size. It has no pattern, unless one is given.",
        file=FileUse.READS,
        replaces=("design",),
    )


class _GuillocheFileOptions(Options):
    heading: ClassVar[str] = "Output"

    vector: Switch = Option(
        syntax.SWITCH,
        "Write PDF and EPS as curves, as SVG is, and not as plates. Default: on.",
        default=True,
        affects=Affects.FILE,
    )
    save_design: File = Option(
        syntax.file("FILE.toml"),
        "Also save the design, with every band that the seed chose, to edit and give to --design.",
        file=FileUse.WRITES,
        affects=Affects.FILE,
        in_presets=False,
    )


class GuillocheOptions(
    _PatternOptions, _InscriptionOptions, LetterOptions, ScreeningOptions, MachineOptions, _GuillocheFileOptions
):
    usual_suffix: ClassVar[str] = ".svg"
    unused: ClassVar[tuple[str, ...]] = (
        *(name for group in _OF_PICTURES for name in group.declared if name not in _PatternOptions.declared),
        *("ink", "cutoff", "solid_type", "trap"),
        *("text_file", "shadows", "spaces", "leading", "vertical", "weight"),
    )

    def check(self) -> None:
        super().check()
        if self.design and (given := [name for name in _SET_BY_A_DESIGN if self.is_set(name)]):
            raise InputError(f"A --design sets its own patterns and their sizes. Drop --{given[0]}, or the design.")
        if self.path and self.text is None:
            raise InputError("--path is for text to follow. Give --text.")

    def idle_reason(self, name: str) -> str | None:
        if name in self.unused:
            return "on this command"
        if name in ("font", "axes", "tracking", "letter_height") and self.text is None and not self.design:
            return "without --text"
        if name in ("depth", "pen", "picture", "seed", "min_gap") and self.path and not self.pattern:
            return "on a --path, without --pattern"
        if name == "machine" and not self.makes_outlines:
            return "on plates"
        if name == "dpi" and self.makes_outlines and not (self.preview or self.composite):
            return "on curves"
        return super().idle_reason(name)

    @property
    def makes_outlines(self) -> bool:
        return self.suffix in OUTLINE_FORMATS and (self.vector or self.suffix not in FORMATS)

    @property
    def given_inks(self) -> tuple[Ink, ...]:
        return tuple(each for each in self.inks or () if isinstance(each, Ink))

    @property
    def fineness(self) -> Fineness:
        """A preset's least dot stands in for a limit that is not given, if it is coarser than the usual."""
        dot_mm = self.preset_settings.get("min_dot", 0)
        stroke_mm, gap_mm = (dot_mm if dot_mm > usual else None for usual in (self.pen or USUAL_PEN_MM, USUAL_GAP_MM))
        return Fineness(self.pen, self.min_stroke or stroke_mm, self.min_gap or gap_mm)

    @property
    def type(self) -> Type:
        return Type(self.font, self.axes, self.letter_height, self.tracking)


# Where the groups above declare an option again, in guilloche's own words, theirs is the one that counts.
GuillocheOptions.declared = {name: getattr(GuillocheOptions, name) for name in GuillocheOptions.declared}
