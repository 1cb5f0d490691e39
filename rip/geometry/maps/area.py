"""What every map shares: the page that it is fitted to, and the way its settings are read."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import units
from rip.errors import InputError, shown

if TYPE_CHECKING:
    from rip.geometry.maps.emblem import Emblem

Complex = NDArray[np.complex128]
Move = Callable[[Complex], Complex]


@dataclass(frozen=True)
class Map:
    """It unpacks as its two moves."""

    forward: Move
    inverse: Move
    detail_mm: float = math.inf  # if it has small details, samples this far apart will miss none

    def __iter__(self) -> Iterator[Move]:
        return iter((self.forward, self.inverse))


class Area(NamedTuple):
    width_mm: float
    height_mm: float
    periods: tuple[complex, complex] | None  # the steps by which what is being mapped repeats, if it does
    seed: int = 0
    is_tile: bool = False  # so a map that can should join its own opposite edges
    row_step: complex | None = None  # straight up from one row of the plain screen to the next. `build_map` sets it

    @property
    def short_mm(self) -> float:
        return min(self.width_mm, self.height_mm)

    @property
    def long_mm(self) -> float:
        return max(self.width_mm, self.height_mm)

    def points(self, count: int, spare: float = 0) -> Complex:
        """A grid over the page, and over `spare` of its size beyond each edge."""
        along = np.linspace(-spare, 1 + spare, count)
        return np.asarray(along * self.width_mm - 1j * along[:, None] * self.height_mm, np.complex128)


class MapSettings:
    """One map's settings as written. A length may be a percentage of the page's shorter side, or x and y of theirs."""

    def __init__(self, written: dict[str, str], page: Area, emblem: "Callable[[], Emblem] | None" = None) -> None:
        self.written, self.page, self.emblem = written, page, emblem
        self.lengths_mm: dict[str, float] = {}  # those that the map has asked for, as they came out

    def number(self, name: str, default: float, least: float, most: float) -> float:
        value = units.parsed(self.written.get(name, str(default)))
        if value is None or not least <= value <= most:
            raise InputError(f"{name} must be a number from {least:g} to {most:g}, not {shown(self.written[name])}.")
        return value

    def length(self, name: str, default_mm: float, whole_mm: float | None = None) -> float:
        if name not in self.written:
            return self.lengths_mm.setdefault(name, default_mm)
        length_mm = self._place(name, whole_mm or self.page.short_mm)
        if not 1e-4 * self.page.short_mm <= length_mm <= 1e4 * self.page.long_mm:
            raise InputError(
                f"{name} must be greater than 0, and in scale with the page, not {shown(self.written[name])}."
            )
        return self.lengths_mm.setdefault(name, length_mm)

    @property
    def centre(self) -> complex:
        sides = {"x": self.page.width_mm, "y": self.page.height_mm}
        x, y = (self._place(name, side) if name in self.written else side / 2 for name, side in sides.items())
        return complex(x, -y)

    @property
    def turn(self) -> complex:
        return complex(np.exp(1j * np.radians(self.number("turn", 0, -360, 360))))

    def _place(self, name: str, whole_mm: float) -> float:
        text = self.written[name].strip()
        if text.endswith("%") and (share := units.parsed(text[:-1])) is not None:
            place_mm = share / 100 * whole_mm
        else:
            place_mm = 0 if units.parsed(text) == 0 else units.place_mm(text, name)
        if not abs(place_mm) <= 1e4 * self.page.long_mm:
            raise InputError(f"{name} must be finite, and in scale with the page, not {shown(text)}.")
        return place_mm
