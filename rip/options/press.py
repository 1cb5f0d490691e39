"""What a press or a stock asks of the plates, beyond their screens."""

import re
from collections.abc import Sequence
from typing import ClassVar

from rip import units
from rip.errors import InputError, shown
from rip.image.spot_plan import MOST_OPAQUE_INKS
from rip.options import syntax
from rip.options.base import Count, Length, Option, Options, Percent, Switch
from rip.options.ink_names import parse_colour
from rip.options.syntax import Span, Syntax
from rip.values.ink import Colour

_LEAST_STRETCH, _MOST_STRETCH = 50, 150  # in percent
_WIDEST_MM = 3  # of a trap or a choke


def _stretch(value: object, name: str) -> tuple[float, float]:
    parts = (
        value
        if isinstance(value, tuple | list)
        else re.split("(?<=%) *,|;" if "%" in str(value)[:-1] else "[,;]", str(value))
    )
    try:
        across, down = (units.percent(each, name, _LEAST_STRETCH, _MOST_STRETCH) for each in parts)
    except (InputError, ValueError):
        raise InputError(
            f"{name} must be the width and the height as percentages from {_LEAST_STRETCH} to {_MOST_STRETCH}, "
            f"as in 100%,97.5%, not {shown(value)}."
        ) from None
    return across, down


class PressOptions(Options):
    heading: ClassVar[str] = "The press"

    cutoff: Percent = Option(syntax.percent(0, 99), "No ink where the tone is this light or lighter.", per_ink=True)
    solid_type: Switch = Option(
        syntax.SWITCH, "Print type and lines solid and sharp, whatever the --max-tone.", default=False
    )
    trap: Length = Option(
        syntax.GAP, "Spread lighter inks this far under darker ones, where they abut.", span=Span(0, 1, "mm")
    )
    stretch: Option[str | Sequence[float] | None, tuple[float, float] | None] = Option(
        Syntax("X%,Y%", _stretch),
        "Scale the plate's width and height, as in 100%,97.5% for a plate that lengthens round a cylinder.",
    )

    def check(self) -> None:
        super().check()
        _check_width(self.trap, "--trap")


class GroundOptions(Options):
    heading: ClassVar[str] = "Opaque inks"

    ground: Option[str | None, Colour | None] = Option(
        Syntax("COLOUR", parse_colour, is_words=True, is_colour=True),
        "The stock's colour, as in black or #1d2951. The --inks, up to twelve, are then opaque and lie side by side.",
        on_workbench=True,
    )
    underbase: Switch = Option(
        syntax.SWITCH,
        "Add the white plate that goes beneath the inks.",
        default=False,
        needs="ground",
        on_workbench=True,
    )
    choke: Option[str, float] = Option(
        syntax.GAP,
        "How far the underbase keeps back from edges. Default: 0.2mm.",
        default="0.2mm",
        needs="underbase",
        span=Span(0, 1, "mm"),
    )
    pick_inks: Count = Option(
        syntax.whole(1, MOST_OPAQUE_INKS),
        "Choose up to this many inks that suit the picture: from --inks, or without that, from its own colours.",
        needs="ground",
        on_workbench=True,
    )

    def check(self) -> None:
        super().check()
        _check_width(self.choke, "--choke")


def _check_width(width_mm: float | None, flag: str) -> None:
    if width_mm and width_mm > _WIDEST_MM:
        raise InputError(f"A {flag} of {width_mm:g}mm is over the limit of {_WIDEST_MM}mm. Most are 0.05 to 0.5mm.")
