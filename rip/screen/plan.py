"""What every kind of design gives the library: a grid, and a way to fill any grid with tiles."""

from collections.abc import Callable
from typing import NamedTuple

from rip.screen.supertile import Supertile
from rip.units import Resolution
from rip.values import Screen


class Request(NamedTuple):
    """None leaves the choice to the design."""

    dpi: Resolution
    lpi: float | None
    angle: float | None
    seed: int


class Plan(NamedTuple):
    supertile: Supertile
    compile: Callable[[Supertile], Screen]
