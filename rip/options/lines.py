"""The options of `rip lines`."""

from collections.abc import Mapping
from typing import ClassVar

from rip import limits
from rip.drawing.lines.methods import METHODS, LineSettings
from rip.drawing.method_table import DrawingMethod
from rip.errors import InputError
from rip.options import syntax
from rip.options.base import Count, Length, Number, Option, OptionalWord, Options, Switch, Word
from rip.options.commands import DrawingOptions
from rip.options.syntax import Span
from rip.values import BLACK

_USUAL = LineSettings()


class _LinerOptions(Options):
    heading: ClassVar[str] = "The lines"

    method: Word = Option(
        syntax.choice(METHODS), "How the line runs. Default: sine.", default=_USUAL.method, on_workbench=True
    )
    rows: Count = Option(
        syntax.whole(1, 10_000),
        "How many rows, down the page. Default: to suit --pen, at most 100 along the longer side.",
        span=Span(10, 400),
        on_workbench=True,
    )
    pen: Length = Option(
        syntax.LENGTH,
        "The line's width. Default: to suit the rows or the dots.",
        span=Span(0.05, 5, "mm"),
        on_workbench=True,
    )
    angle: Option[float | None, float | None] = Option(
        syntax.DEGREES,
        "The rows' angle. Default: 0; with several inks, each has its own.",
        per_ink=True,
        on_workbench=True,
    )
    wavelength: Length = Option(syntax.LENGTH, "The length of a wave, at least twice --pen. Default: 2.4 times it.")
    cycles: Number = Option(
        syntax.number(0.5, 1000),
        "How many waves to each sample of the picture. Default: 0.5, one peak.",
        default=_USUAL.cycles,
        span=Span(0.5, 20),
    )
    amplitude: Number = Option(
        syntax.number(0.01, 5),
        "The waves' height in black. At 1, the default, rows just touch.",
        default=_USUAL.amplitude,
        span=Span(0.2, 3),
        on_workbench=True,
    )
    carrier: Number = Option(
        syntax.number(0, 0.95),
        "The share of that height that is left in white. Default: 0.",
        default=_USUAL.carrier,
        on_workbench=True,
    )
    join: Switch = Option(syntax.SWITCH, "Join the rows into one line. Default: on.", default=_USUAL.join)
    dots: Count = Option(
        syntax.whole(3, limits.TOUR_DOTS),
        "How many dots the tour visits. Default: to suit --pen, at most 30000.",
        span=Span(500, 50_000),
        on_workbench=True,
    )
    ground: OptionalWord = Option(
        syntax.choice(("white", "black")),
        "The paper's colour. On black, the line is white. Default: white.",
        on_workbench=True,
    )


class LinesOptions(_LinerOptions, DrawingOptions):
    unused: ClassVar[tuple[str, ...]] = ("interpolate", "taps")
    methods: ClassVar[Mapping[str, DrawingMethod]] = METHODS

    def check(self) -> None:
        super().check()
        if self.ground == "black" and self.named_inks != (BLACK,):
            raise InputError("A white line on --ground black is in one ink. Drop --inks.")

    @property
    def method_name(self) -> str:
        return self.method

    @property
    def line_settings(self) -> LineSettings:
        return LineSettings(
            method=self.method,
            rows=self.rows,
            pen_mm=self.pen,
            angle=self.angle or 0,
            wavelength_mm=self.wavelength,
            cycles=self.cycles,
            amplitude=self.amplitude,
            carrier=self.carrier,
            join=self.join,
            dots=self.dots,
            on_black=self.ground == "black",
            seed=self.seed,
            threads=self.threads,
        )
