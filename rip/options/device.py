"""The device, and the tones that its press can hold."""

from typing import ClassVar

from rip import units
from rip.calibration.press_tones import PressTones
from rip.errors import InputError
from rip.options import syntax
from rip.options.base import Affects, File, FileUse, Option, Options, Percent
from rip.options.syntax import Span, Syntax
from rip.units import Resolution


class DeviceOptions(Options):
    heading: ClassVar[str] = "The device"

    dpi: Option[float | str | tuple[float, float] | None, Resolution | None] = Option(
        Syntax("N|NxM", units.resolution, has_thousands=True, is_measure=True, examples=("300", "600", "1200", "2400")),
        "The device's resolution. Default: 600, unless a .screen file has its own.",
        affects=Affects.FILE,
        on_workbench=True,
    )
    seed: Option[int, int] = Option(
        syntax.whole(0, 2**64 - 1), "Picks whatever is random. Default: 0.", default=0, span=Span(0, 100)
    )


class ToneOptions(Options):
    heading: ClassVar[str] = "Dot gain and tone limits"

    curve: File = Option(
        syntax.file(),
        "Make up for the press's dot gain, with a curve from 'rip calibrate' or the readings themselves.",
        file=FileUse.READS,
        per_ink=True,
        replaces=("dot_gain",),
    )
    dot_gain: Percent = Option(
        syntax.percent(-30, 45),
        "Make up for dot gain from one figure: 20 if a 50% tint prints as 70%.",
        per_ink=True,
        replaces=("curve",),
        on_workbench=True,
    )
    min_tone: Percent = Option(
        syntax.percent(0, 45), "The smallest dot on the plate. Pure white stays clear.", per_ink=True, on_workbench=True
    )
    max_tone: Percent = Option(
        syntax.percent(55, 100), "The darkest tint, which black takes.", per_ink=True, on_workbench=True
    )

    def check(self) -> None:
        super().check()
        if self.curve is not None and self.dot_gain is not None:
            raise InputError("--curve and --dot-gain both describe the press. Give one of them.")

    @property
    def press_tones(self) -> PressTones:
        return PressTones(self.curve, self.dot_gain or 0, self.min_tone or 0, self.max_tone or 1)
