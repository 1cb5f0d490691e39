"""The options of each command, joined from groups. Help lists the groups in the order of the base classes."""

from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

from rip import limits, units
from rip.drawing.method_table import DrawingMethod
from rip.errors import InputError, flag_name, shown
from rip.image.separate import ColourRules
from rip.image.source import PageRequest
from rip.options import syntax
from rip.options.artwork import CompositeOptions, MachineOptions, MotifOptions, OutlineOptions
from rip.options.base import Affects, Option, Options, Switch, Word
from rip.options.device import DeviceOptions, ToneOptions
from rip.options.hidden import HideOptions
from rip.options.ink_names import ALL_INKS
from rip.options.inks import InkOptions
from rip.options.picture import ColourOptions, PictureOptions
from rip.options.placed import PlaceOptions
from rip.options.prepare import DITHER_CELL_DOTS, PrepareOptions
from rip.options.press import GroundOptions, PressOptions
from rip.options.regions import ScreenRegionOptions
from rip.options.screen import ScreenOptions
from rip.options.sheet import SheetOptions, WriteOptions
from rip.options.syntax import Syntax
from rip.raster import dithers
from rip.units import DEFAULT_DPI, Resolution
from rip.values import BLACK, Ink, Sizing
from rip.values.ink import WHITE, lightness

_DARK_GROUND = 0.5  # in lightness


class PlateOptions(
    PictureOptions, PrepareOptions, InkOptions, ColourOptions, DeviceOptions, ToneOptions, SheetOptions, WriteOptions
):
    """What every command that takes a picture shares."""

    usual_suffix: ClassVar[str] = ".tif"

    def check(self) -> None:
        super().check()
        if self.fit and (self.width or self.height):
            raise InputError("--fit sets the picture's size. Drop it, or --width and --height.")

    @property
    def suffix(self) -> str:
        return self.output.suffix.lower() if self.output else ""

    def page_request(self, inks: tuple[Ink, ...], dpi: Resolution) -> PageRequest:
        width_mm, height_mm = self.printable_mm if self.fit else (self.width, self.height)
        sizing = Sizing(width_mm, height_mm, self.rotate // 90, self.fit, self.turn_paper)
        smooths = self.interpolate == "bilinear"
        return PageRequest(inks, dpi, sizing, self.colour_rules, self.threads, self.box, smooths, self.preparation)


class ScreeningOptions(PressOptions, GroundOptions, PlaceOptions, CompositeOptions, PlateOptions):
    """What `halftone` and `dither` share."""

    cuts_plates: ClassVar[bool] = True

    def check(self) -> None:
        super().check()
        if self.ground and self.names_process_inks and lightness(self.ground) < _DARK_GROUND:
            raise InputError(
                "Process inks are see-through, and would not show on this --ground. "
                "Name opaque inks, as in --inks 'white,Red=#e4002b', or give --pick-inks 6."
            )
        if self.has_opaque_inks and self.sets_grids_by_ink:
            raise InputError("Opaque inks share one screen. Give the screen, ruling and angle for all, not with --ink.")
        if self.place and self.makes_outlines:
            raise InputError(
                "--place lays pixels on plates, and outlines have none. Write plates, with a --composite for one PDF."
            )

    def idle_reason(self, name: str) -> str | None:
        if name == "trap" and (self.has_opaque_inks or self.named_inks == (BLACK,)):
            return "on opaque inks, which never overlap" if self.has_opaque_inks else "on one ink"
        if name == "ink_limit" and self.has_opaque_inks:
            return "on opaque inks, which never overlap"
        if name in ("underbase", "pick_inks", "ground") and self.ground and not self.has_opaque_inks:
            return None if name == "ground" and self.shows_ground else "on the plates of process inks"
        if name == "transparent" and not (self.composite and self.composite.suffix.lower() != ".pdf"):
            return None if self.composite and self.ground else "on plates, only on colour files and on a --ground"
        return super().idle_reason(name)

    @property
    def makes_outlines(self) -> bool:
        return False

    @property
    def shows_ground(self) -> bool:
        """Whether any of the job's files has the stock's colour in it."""
        return bool(self.preview or self.composite)

    @property
    def has_several_inks(self) -> bool:
        return len(self.named_inks) > 1 or ALL_INKS in self.named_inks or (self.pick_inks or 1) > 1

    @property
    def has_opaque_inks(self) -> bool:
        return self.ground is not None and not self.names_process_inks

    @property
    def named_inks(self) -> tuple[Ink | str, ...]:
        return self.inks or (WHITE if self.ground and lightness(self.ground) < _DARK_GROUND else BLACK,)

    @property
    def colour_rules(self) -> ColourRules:
        return super().colour_rules._replace(ground=self.ground or WHITE.colour)

    def page_request(self, inks: tuple[Ink, ...], dpi: Resolution) -> PageRequest:
        """Type is rendered with as many pixels as it will have once it is stretched."""
        if not self.stretch:
            return super().page_request(inks, dpi)
        request = super().page_request(inks, Resolution(dpi.x * self.stretch[0], dpi.y * self.stretch[1]))
        return request._replace(sizing=request.sizing._replace(stretch=self.stretch))


class DotSize(NamedTuple):
    """A dither's dot, in device pixels or on paper."""

    pixels: int = 1
    length_mm: float | None = None

    def in_pixels(self, dpi: Resolution) -> tuple[int, int]:
        """Whole pixels across and down."""
        if self.length_mm is None:
            return self.pixels, self.pixels
        x, y = (round(min(max(self.length_mm / units.MM_PER_INCH * each, 1), limits.DOT_PX)) for each in dpi)
        return x, y


def _dot_size(value: object, name: str) -> DotSize:
    if (number := units.parsed(str(value))) is None:
        return DotSize(length_mm=units.length_mm(value, name))
    return DotSize(units.whole(int(number) if number.is_integer() else value, name, 1, limits.DOT_PX))


class _DithererOptions(Options):
    heading: ClassVar[str] = "The dither"

    method: Word = Option(
        syntax.choice(dithers.METHODS, "NAME"),
        f"One of {', '.join(dithers.METHODS)}. Default: floyd-steinberg.",
        default="floyd-steinberg",
    )
    serpentine: Switch = Option(syntax.SWITCH, "Diffuse the error leftwards on every other row.", default=False)
    dot_size: Option[int | str, DotSize] = Option(
        Syntax("N|LENGTH", _dot_size, is_measure=True),
        "Coarser dots, in device pixels or on paper. Default: 1.",
        default=1,
    )


class DitherOptions(_DithererOptions, ScreeningOptions):
    @property
    def cell_size_mm(self) -> float | None:
        dpi = self.dpi or DEFAULT_DPI
        return DITHER_CELL_DOTS * self.dot_size.in_pixels(dpi)[0] / dpi.x * units.MM_PER_INCH

    def check(self) -> None:
        super().check()
        if self.has_opaque_inks and self.has_several_inks and self.method not in (*dithers.ORDERED, "random"):
            flag = "--pick-inks" if self.pick_inks else "--inks"
            raise InputError(f"{self.method} cannot lay the inks of {flag} side by side. Give --method blue-noise.")


class _DrawnFileOptions(Options):
    heading: ClassVar[str] = "Output"

    taps: Switch = Option(syntax.SWITCH, "In SVG, write each dot as a tiny stroke, for a pen plotter.", default=False)
    plate: Switch = Option(
        syntax.SWITCH,
        "Write PNG and PDF as 1-bit plates, as the other raster formats are.",
        default=False,
        affects=Affects.FILE,
    )


class DrawingOptions(PlateOptions, MachineOptions, _DrawnFileOptions):
    """What `stipple` and `lines` share."""

    usual_suffix: ClassVar[str] = ".svg"
    unused: ClassVar[tuple[str, ...]] = ("interpolate",)
    methods: ClassVar[Mapping[str, DrawingMethod]]

    @property
    def method_name(self) -> str:
        raise NotImplementedError

    @property
    def in_colour(self) -> bool:
        """Whether the marks are in other colours than the inks', so that plates of them must be separated."""
        return False

    @property
    def makes_plates(self) -> bool:
        from rip.writers.drawn import WRITERS

        return self.plate or (self.output is not None and self.suffix not in WRITERS)

    def idle_reason(self, name: str) -> str | None:
        if self.output is None:  # the caller may yet do anything with it
            return super().idle_reason(name)
        if self.makes_plates and name == "machine":
            return "on plates"
        if self.in_colour and name in ("keep_black", "overprint_black"):
            return "on a drawing in colour, whose marks are separated afresh"
        is_for_separating = name in (*InkOptions.declared, *ColourOptions.declared) and name not in (
            "preset",
            "linear_light",
        )
        if not self.makes_plates and self.in_colour and is_for_separating:
            return "on a drawing in colour, unless it is written as plates"
        return super().idle_reason(name)

    def check(self) -> None:
        super().check()
        for name in sorted({name for each in self.methods.values() for name in each.own_options}):
            users = [method for method, each in self.methods.items() if name in each.own_options]
            if self.is_set(name) and self.method_name not in users:
                flag = flag_name(f"no_{name}" if getattr(self, name) is False else name)
                raise InputError(f"{flag} is for --method {' or '.join(users)}, not {self.method_name}.")


class _NestingOptions(Options):
    heading: ClassVar[str] = "The screen"

    nested: Switch = Option(
        syntax.SWITCH,
        "Give the nearest screen whose dots nest (a pixel that has inked stays inked), as a threshold array's must.",
        default=False,
    )


class CompileOptions(ScreenOptions, _NestingOptions):
    pass


_MOST_PROOF_LEVELS = 32


def _percentages(value: object, name: str) -> list[float]:
    parts = value if isinstance(value, tuple | list) else str(value).replace("%", " ").replace(",", " ").split()
    try:
        inks = [float(each) for each in parts]
    except (TypeError, ValueError):
        inks = []
    if not 0 < len(inks) <= _MOST_PROOF_LEVELS or not all(0 <= each <= 100 for each in inks):
        raise InputError(
            f"{name} must be up to {_MOST_PROOF_LEVELS} percentages from 0 to 100, as in 10,50,90, not {shown(value)}."
        )
    return inks


class _ProofSheetOptions(Options):
    heading: ClassVar[str] = "The proof"

    levels: Option[str | Sequence[float], list[float]] = Option(
        Syntax("N,N,...", _percentages),
        "The tints to enlarge, in percent. Default: eight, from 5 to 90.",
        default="5,15,30,42,50,58,75,90",
    )


class ProofOptions(_ProofSheetOptions, ScreenOptions):
    pass


# A test wedge has no picture, so these do not apply to it.
OF_A_PICTURE = {*PictureOptions.declared, *ColourOptions.declared, *PressOptions.declared} - {"preset"}
OF_A_PICTURE |= {*PrepareOptions.declared, *ScreenRegionOptions.declared, *HideOptions.declared} - {"preset"}
OF_A_PICTURE |= {*MotifOptions.declared, *CompositeOptions.declared, *OutlineOptions.declared, "machine"} - {"preset"}
OF_A_PICTURE |= {"fit", "screen_on", "fine_tones", "pick_inks", "place"}
