"""The options of `rip engrave`."""

import math
from typing import ClassVar, Self

from rip.engraving.settings import HIGHLIGHTS, STYLES, EngravingSettings
from rip.errors import InputError
from rip.options import syntax
from rip.options.base import File, FileUse, Length, Number, Option, Options, Percent, Word
from rip.options.hidden import HideOptions
from rip.options.maps import MapOptions
from rip.options.regions import Region, RegionOptions
from rip.options.screen import StrokeOptions
from rip.options.syntax import Span
from rip.options.traced import TracedOptions
from rip.units import DEFAULT_DPI, Resolution

_USUAL = EngravingSettings()
_DEVICE = "device"  # in Settings, where only the program sets it: the --dpi that was given, in a list of one


class _EngraverOptions(Options):
    heading: ClassVar[str] = "The engraving"

    style: Word = Option(
        syntax.choice(STYLES),
        "A banknote's lines sweep across the form, and a woodcut's run along its edges. Default: banknote.",
        default=_USUAL.style,
        on_workbench=True,
    )
    pitch: Length = Option(
        syntax.LENGTH,
        "From one line to the next. Default: to suit the size and the device, about 0.35 mm for a portrait 70 mm high.",
        per_ink=True,
        span=Span(0.1, 5, "mm"),
        on_workbench=True,
    )
    angle: Option[float | None, float | None] = Option(
        syntax.DEGREES,
        "The lines' angle where nothing turns them, counter-clockwise. Default: 18 for a banknote and 28 for a "
        "woodcut; with several inks, each has its own.",
        per_ink=True,
        on_workbench=True,
    )
    bend: Number = Option(
        syntax.number(0, 3),
        "How strongly the lines follow the form. At 0 they are ruled straight. Default: 1.",
        default=_USUAL.bend,
        on_workbench=True,
    )
    guides: File = Option(
        syntax.file(),
        "An SVG of strokes, drawn over the picture, for the lines to follow.",
        file=FileUse.READS,
        on_workbench=True,
    )
    cross: Percent = Option(
        syntax.percent(15, 100),
        "The tone from which the lines are crossed, or 100 for never. Default: 30 for a banknote and 72 for a woodcut.",
        per_ink=True,
        label="Crossed from",
        on_workbench=True,
    )
    highlights: Word = Option(
        syntax.choice(HIGHLIGHTS),
        "What the lines break into where they would be too thin. Default: dashes.",
        default=_USUAL.highlights,
        on_workbench=True,
    )
    pen: Length = Option(
        syntax.LENGTH,
        "Draw with a pen this wide. SVG, G-code, HPGL and a --vector PDF then hold centre lines.",
        span=Span(0.05, 5, "mm"),
    )


class EngraveOptions(_EngraverOptions, MapOptions, RegionOptions, StrokeOptions, HideOptions, TracedOptions):
    unused: ClassVar[tuple[str, ...]] = ("interpolate",)
    of_a_region: ClassVar[frozenset[str]] = frozenset(
        {"style", "bend", "guides", "highlights", "min_stroke", "min_gap", "map", "seed", "hide", "hide_box"}
    )
    region_example: ClassVar[str] = "angle=70 or pitch=0.2mm"

    def check(self) -> None:
        super().check()
        if self.has_opaque_inks and self.has_several_inks:
            flag = "--pick-inks" if self.pick_inks else "--inks"
            raise InputError(f"An engraving cannot lay the inks of {flag} side by side. Give one ink, or no --ground.")
        if self.makes_centre_lines and self.suffix == ".eps":
            raise InputError(f"{self.output}: a --pen's centre lines cannot be EPS. Write SVG or PDF, or drop --pen.")
        if self.makes_centre_lines and (option := self.set_for_plates("underbase", "solid_type")):
            mend = f"{self.how_to_drop(option)}, or write a .tif."
            raise InputError(f"{option.flag} is for plates, and not a --pen's centre lines. {mend}")

    def idle_reason(self, name: str) -> str | None:
        if self.pen and name in ("min_stroke", "highlights"):
            return "with a --pen, whose line has one width"
        if self.pen and name == "cross" and self.cross != 1:
            return "with a --pen, unless it is 100"
        if name == "angle" and self.guides and not self.region:
            return "with --guides, which give the direction"
        if name == "seed" and not any(spec.name == "keyed" for each in self.parts for spec in each.map or ()):
            return "on an engraving, without --map keyed"
        return super().idle_reason(name)

    def in_region(self, region: Region) -> Self:
        """A region that is given an angle is not steered by the job's guides."""
        own = super().in_region(region)
        return own.replace(guides=region.settings.get("guides")) if "angle" in region.settings else own

    @property
    def makes_centre_lines(self) -> bool:
        return self.pen is not None and self.makes_outlines and not self.cut

    @property
    def cell_size_mm(self) -> float | None:
        return self.pitch

    def traced_at(self, dpi: float) -> Self:
        """For the same lines, painted in other pixels. They are fitted to a device only if --dpi names one."""
        return self.replace(dpi=Resolution(math.ceil(dpi), math.ceil(dpi)), **{_DEVICE: [self.dpi]})

    @property
    def engraving(self) -> EngravingSettings:
        (device,) = self.settings.get(_DEVICE, [self.dpi or (None if self.makes_outlines else DEFAULT_DPI)])
        least_dot_mm = None if self.pen else self.preset_settings.get("min_dot")
        return EngravingSettings(
            style=self.style,
            pitch_mm=self.pitch,
            angle=self.angle,
            bend=self.bend,
            cross_from=self.cross,
            highlights=self.highlights,
            min_stroke_mm=self.min_stroke or least_dot_mm,
            min_gap_mm=self.min_gap or least_dot_mm,
            pen_mm=self.pen,
            dpi=device,
        )
