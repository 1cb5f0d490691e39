"""The options of `rip stipple`."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from rip import limits
from rip.drawing.method_table import DrawingMethod
from rip.drawing.stipple.methods import METHODS, Stippling
from rip.errors import InputError
from rip.files.reading import PathLike, as_path
from rip.options import syntax
from rip.options.base import Affects, Count, File, FileUse, Length, Number, Option, OptionalWord, Options, Switch, Word
from rip.options.commands import DrawingOptions
from rip.options.syntax import Span, Syntax
from rip.values import BLACK

_SHAPES = ("line", "triangle", "square", "pentagon", "hexagon", "circle", "star")
_USUAL = Stippling()


def _shapes(value: object, name: str) -> tuple[str, ...]:
    several = value if isinstance(value, tuple | list) and value else [value]
    return tuple(str(as_path(each, name)) for each in several)


class _MarkOptions(Options):
    heading: ClassVar[str] = "The marks"

    method: Word = Option(
        syntax.choice(METHODS, "NAME"),
        f"One of {', '.join(METHODS)}. Default: voronoi.",
        default=_USUAL.method,
        on_workbench=True,
    )
    dots: Count = Option(
        syntax.whole(1, limits.DOTS),
        "How many marks. Default: as many as the tone takes.",
        span=Span(200, 100_000),
        on_workbench=True,
    )
    dot_size: Length = Option(
        syntax.LENGTH,
        "A mark's diameter or length. Default: to give the tone with --dots, or to suit the page.",
        span=Span(0.1, 10, "mm"),
        on_workbench=True,
    )
    min_size: Length = Option(
        syntax.LENGTH,
        "Marks grow with the ink, from this size to --dot-size.",
        span=Span(0.1, 10, "mm"),
        on_workbench=True,
    )
    ground: OptionalWord = Option(
        syntax.choice(("white", "black", "gray")),
        "The paper's colour. On black, the dots are white. On gray, poisson has both. Default: white.",
        on_workbench=True,
    )
    colour: Switch = Option(
        syntax.SWITCH, "Take the marks' colours from the picture.", default=False, on_workbench=True
    )
    cutoff: Option[float | str, float] = Option(
        syntax.percent(0, 99), "No marks where the ink is this light or lighter.", default=0
    )
    edits: File = Option(
        syntax.file(), "Brush strokes from the workbench, to retouch it with.", file=FileUse.READS, affects=Affects.FILE
    )


class _StipplerOptions(Options):
    heading: ClassVar[str] = "Tuning a method"

    iterations: Option[int, int] = Option(
        syntax.whole(0, 10_000),
        "The most rounds of relaxation. Default: 30.",
        default=_USUAL.iterations,
        span=Span(0, 100),
    )
    step: Number = Option(
        syntax.number(0.01, 1.99),
        "How much of the way to its cell's centroid a mark moves in a round. Lloyd's method has 1. Default: 1.7.",
        default=_USUAL.step,
    )
    stop: Number = Option(
        syntax.number(0, 1),
        "Stop when marks move less than this share of their spacing. Default: 0.002.",
        default=_USUAL.stop,
    )
    weighted: Switch = Option(
        syntax.SWITCH,
        "Crowd the marks where the picture is dark. Off, they are spread evenly. Default: on.",
        default=_USUAL.weighted,
    )
    order: Word = Option(
        syntax.choice(("tone", "random")),
        "The order in which dots are placed; tone keeps edges. Default: tone.",
        default="tone",
    )
    radius_a: Length = Option(syntax.LENGTH, "The clear radius round a dot in black. Default: 0.6 dots.")
    radius_b: Length = Option(syntax.GAP, "How much larger that radius is in white. Default: 4 times --radius-a.")
    enlarge: Number = Option(syntax.number(0.1, 10), "Enlarge the dots by this factor.", default=_USUAL.enlarge)
    shape: Option[PathLike | Sequence[PathLike], tuple[str, ...]] = Option(
        Syntax("NAME|FILE", _shapes, list, examples=_SHAPES),
        f"{', '.join(_SHAPES)} or an SVG. Repeatable. Default: line.",
        default="line",
        file=FileUse.READS_OR_NAMES,
        on_workbench=True,
    )
    detail: File = Option(
        syntax.file("IMAGE"), "A picture that is dark where tiles are to be small.", file=FileUse.READS
    )
    grout: Length = Option(syntax.GAP, "The gap between tiles.", span=Span(0, 3, "mm"))
    edges: Number = Option(
        syntax.number(0, 10),
        "How much the picture's edges count. Default: 1.",
        default=_USUAL.edges,
        on_workbench=True,
    )
    isophotes: Option[int, int] = Option(
        syntax.whole(0, 30),
        "Rows of dots also follow this many lines of equal tone.",
        default=_USUAL.isophotes,
        on_workbench=True,
    )
    scan: File = Option(
        syntax.file("IMAGE"), "A scan of stippling. Default: a synthetic one.", file=FileUse.READS, on_workbench=True
    )


class StippleOptions(_MarkOptions, _StipplerOptions, DrawingOptions):
    methods: ClassVar[Mapping[str, DrawingMethod]] = METHODS

    def check(self) -> None:
        super().check()
        if self.ground == "gray" and self.method not in ("poisson", "mosaic"):
            raise InputError("Black and white dots on --ground gray need --method poisson.")
        if self.min_size and not (self.dot_size and self.min_size <= self.dot_size):
            raise InputError("--min-size needs a --dot-size that is at least as large.")
        if self.ground == "black" and not self.in_colour and self.named_inks != (BLACK,):
            raise InputError("White dots on --ground black are in one ink. Drop --inks, or add --colour.")

    @property
    def method_name(self) -> str:
        return self.method

    @property
    def in_colour(self) -> bool:
        return self.stippling.takes_colours or self.ground == "gray"

    @property
    def stippling(self) -> Stippling:
        return Stippling(
            method=self.method,
            dots=self.dots,
            dot_size_mm=self.dot_size,
            min_size_mm=self.min_size,
            ground=self.ground,
            takes_colours=self.colour or self.method == "mosaic",
            cutoff=self.cutoff,
            iterations=self.iterations,
            step=self.step,
            stop=self.stop,
            weighted=self.weighted,
            by_tone=self.order == "tone",
            radius_a_mm=self.radius_a,
            radius_b_mm=self.radius_b,
            enlarge=self.enlarge,
            shapes=self.shape,
            detail=self.detail,
            grout_mm=self.grout,
            edges=self.edges,
            isophotes=self.isophotes,
            scan=self.scan,
            seed=self.seed,
            threads=self.threads,
        )
