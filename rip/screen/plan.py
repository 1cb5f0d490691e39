"""What every kind of design gives the library: a grid, and a way to fill any grid with tiles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.geometry.lattice import Lattice
from rip.screen.supertile import Supertile, find_supertile, find_upright
from rip.units import Resolution
from rip.values import Cells, Screen, ToneCurve

Bytes = NDArray[np.uint8]

_MOST_FOR_A_CURVE_PX = 2**14


class Request(NamedTuple):
    """None leaves the choice to the design."""

    dpi: Resolution
    lpi: float | None
    angle: float | None
    seed: int
    curve: ToneCurve
    upright: bool = False  # the tile must repeat straight across and straight down
    rosette: str | None = None  # clear or dot, if a conventional screen is to be fitted as one of three
    min_dot_mm: float | None = None  # a stochastic screen is built of such dots
    own_seed: int = 0  # for what must differ from ink to ink
    is_level: bool = False  # at 0 degrees, its rows must run truly across the page

    @property
    def least_px(self) -> float:
        """Enough pixels for the curve's closest levels to differ."""
        return float(min(2 / max(np.diff(self.curve.inks()).min(), 1e-9), _MOST_FOR_A_CURVE_PX))

    def supertile(self, lpi: float, angle: float, lattice: Lattice, least_px: float = 0) -> Supertile:
        least_px = max(least_px, self.least_px)
        if self.upright:
            return find_upright(self.dpi, lpi, angle, lattice, least_px)
        return find_supertile(self.dpi, lpi, angle, lattice, least_px, self.is_level and angle % 90 == 0)

    def screen(
        self, name: str, tone: str, supertile: Supertile, counts: Bytes, toggles: Bytes, cells: Cells, note: str = ""
    ) -> Screen:
        grid, tiles = (self.dpi, supertile.lpi, supertile.angle), (supertile.repeat, counts, toggles)
        return Screen(name, *grid, self.curve.tone(tone), *tiles, cells, self.curve.top_level, note)


class Plan(NamedTuple):
    supertile: Supertile
    compile: Callable[[Supertile], Screen]
