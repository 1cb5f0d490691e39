"""Fitting the grid of cells to the grid of pixels (Ostromoukhov and Hersch 1995, section 3).

A cell's sides are rarely whole numbers of pixels, but some whole number of cells nearly always is. The supertile is
the smallest such block that is close enough to the ruling and angle asked for; the cell is adjusted to fit it exactly.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError
from rip.geometry.lattice import SQUARE, Lattice
from rip.units import MM_PER_INCH, Resolution
from rip.values import Cells, Repeat
from rip.values.drawing import Points

Complex = NDArray[np.complex128]

# With four pixels to a level, every level lands within 0.05 points of its share.
MIN_PIXELS = 1024
_SHORTLIST = 48
_FINE_DEGREES = 0.02


@dataclass(frozen=True, eq=False)
class Supertile:
    """The same two periods, as rows: in whole `steps` of `lattice`, and in whole device `pixels`."""

    steps: NDArray[np.int64]
    pixels: NDArray[np.int64]
    lattice: Lattice
    lpi: float
    angle: float
    is_texture: bool = False  # its pixels are not the device's
    origin: tuple[float, float] = (0, 0)  # the place in definition space that is at the page's top left corner

    @classmethod
    def measured(
        cls, steps: NDArray[np.int64], pixels: NDArray[np.int64], lattice: Lattice, dpi: Resolution, angle: float
    ) -> "Supertile":
        """With the ruling that these periods give, and their angle, which is near `angle`."""
        found = cls(steps, pixels, lattice, 0, 0)
        wave = np.linalg.inv(found.basis / dpi)[:, 0] @ np.array([1, 1j])
        turned = float(np.angle(wave * np.exp(1j * math.radians(angle % 360)), deg=True))
        return replace(found, lpi=round(float(abs(wave)), 6), angle=round(angle - turned, 6) + 0.0)

    def as_texture(self, unit_px: float) -> "Supertile":
        """One period, upright, with about `unit_px` pixels to a unit."""
        width, height = (2 * max(int(side * unit_px / 2), 16) for side in self.lattice.size)
        pixels = np.array([[width, 0], [round(self.lattice.shift / self.lattice.width * width), height]])
        return replace(self, steps=np.eye(2, dtype=np.int64), pixels=pixels, is_texture=True)

    @cached_property
    def basis(self) -> Points:
        """Takes definition space to device pixels."""
        return np.asarray(np.linalg.solve(self.steps @ self.lattice.periods, self.pixels), np.float64)

    @cached_property
    def repeat(self) -> Repeat:
        return Repeat.by(self.pixels)

    @cached_property
    def cell_repeat(self) -> Repeat:
        """Numbers the lattice's bricks within the supertile."""
        return Repeat.by(self.steps)

    @cached_property
    def _inverse(self) -> Points:
        return np.asarray(np.linalg.inv(self.basis), np.float64)

    def positions(self, pixels: NDArray[np.int64]) -> tuple[Points, Points]:
        """Where the centres of `pixels`, counted along the rows of `repeat`, lie in definition space."""
        row = pixels // self.repeat.width
        x, y = pixels - row * self.repeat.width + 0.5, row + 0.5
        (xu, xv), (yu, yv) = self._inverse
        return x * xu + y * yu + self.origin[0], x * xv + y * yv + self.origin[1]

    def cells_in(self, edges: Sequence[Sequence[float]]) -> Cells:
        """The lattice's brick, cut into rows of equal height, and each row at its `edges`."""
        (a, b), (c, d) = self.basis.tolist()
        width, height, shift = map(float, self.lattice)
        return Cells(
            ((a, b), (c, d)), width, height / len(edges), shift, tuple(tuple(map(float, row)) for row in edges)
        )


def tolerance(dpi: Resolution, lpi: float) -> tuple[float, float]:
    """How far the angle (in degrees) and the ruling (as a share) may be from what was asked for."""
    return (_FINE_DEGREES, 0.001) if min(dpi) / lpi <= 32 + 1e-9 else (0.25, 0.005)


def find_supertile(
    dpi: Resolution, lpi: float, angle: float, lattice: Lattice = SQUARE, least_px: float = 0, is_level: bool = False
) -> Supertile:
    """`lpi` is how many of definition space's units go to the inch. The tile has at least `least_px` pixels.

    If it `is_level`, the angle is held as closely as a fine screen's, so that rows do not run off a poster.
    """
    least_px = min(max(least_px, MIN_PIXELS), limits.TILE_PIXELS / 8)
    check_cell(dpi, lpi, lattice)
    # Vectors are complex numbers with y down. This one takes definition space to inches.
    unit = np.exp(-1j * math.radians(angle % 360)) / lpi
    degrees, share = tolerance(dpi, lpi)
    degrees = _FINE_DEGREES if is_level else degrees
    unit_px = math.sqrt(dpi.x * dpi.y) / lpi

    def miss(ratio: Complex) -> Points:
        """Achieved over wanted, as a multiple of the tolerance, less a margin for whoever measures it."""
        turned, stretched = np.abs(np.angle(ratio, deg=True)) / degrees, np.abs(np.abs(ratio) - 1) / share
        return np.asarray(np.maximum(turned, stretched) / 0.9)

    reach = max(lattice.width, lattice.height, 2 * math.sqrt(least_px) / unit_px) * 1.2
    while True:
        steps = steps_within(lattice, reach)
        wanted = steps @ lattice.periods @ np.array([1, 1j])
        pixels = np.rint((wanted * unit)[:, None].view(np.float64) * dpi).astype(np.int64)
        achieved = pixels / dpi @ np.array([1, 1j]) / unit
        # A period much shorter than the other would line the odd pixels up in stripes.
        short = np.abs(wanted) * unit_px < 0.99 * math.sqrt(least_px)
        best = np.lexsort((np.abs(wanted), np.maximum(miss(achieved / wanted), 1), short))
        # The steps themselves are always tried, as a tile near the limit has no other choice.
        best = np.union1d(best[:_SHORTLIST], np.flatnonzero(np.abs(steps).sum(axis=1) == 1))
        a, b = (best[each] for each in np.triu_indices(len(best), 1))

        # What each pair of periods does to the two axes.
        cross = (wanted[a].conj() * wanted[b]).imag
        area_px = np.abs(pixels[a, 0] * pixels[b, 1] - pixels[a, 1] * pixels[b, 0])
        usable = (np.abs(cross) > 1e-9) & (area_px >= least_px) & (area_px <= limits.TILE_PIXELS)
        a, b, cross = a[usable], b[usable], cross[usable]
        across = (achieved[a] * wanted[b].imag - achieved[b] * wanted[a].imag) / cross
        down = (achieved[b] * wanted[a].real - achieved[a] * wanted[b].real) / cross / 1j
        misses = np.maximum(miss(across), miss(down)) + 1e6 * (short[a] | short[b])
        if (misses <= 1).any() or (misses.size and reach * unit_px > 2 * math.sqrt(limits.TILE_PIXELS)):
            break
        reach *= 2
    sizes = (np.abs(wanted[a]) ** 2 + np.abs(wanted[b]) ** 2).round(6)
    pick = np.lexsort((misses.round(6), sizes, np.maximum(misses, 1).round(6)))[0]
    # The ruling and angle are those of the wave that the cells make, which is what a loupe or a spectrum shows.
    wave = down[pick] / (across[pick] * down[pick].conj()).real
    return Supertile(
        steps=steps[[a[pick], b[pick]]],
        pixels=pixels[[a[pick], b[pick]]],
        lattice=lattice,
        lpi=round(float(lpi * abs(wave)), 6),
        angle=round(angle - float(np.angle(wave, deg=True)), 6) + 0.0,
    )


def find_upright(
    dpi: Resolution, lpi: float, angle: float, lattice: Lattice = SQUARE, least_px: float = 0
) -> Supertile:
    """As `find_supertile`, but a plain rectangle, as a threshold array is. That is usually a good deal larger."""
    check_cell(dpi, lpi, lattice)
    unit, (degrees, share) = np.exp(-1j * math.radians(angle % 360)) / lpi, tolerance(dpi, lpi)
    lengths = np.arange(math.ceil(math.sqrt(max(least_px, MIN_PIXELS))), math.isqrt(limits.TILE_PIXELS))
    sides = []
    for direction in (1 / dpi.x, 1j / dpi.y):
        wanted = lengths * direction / unit
        steps = np.rint(wanted[:, None].view(np.float64) @ np.linalg.inv(lattice.periods))
        with np.errstate(all="ignore"):
            change = np.log(steps @ lattice.periods @ np.array([1, 1j]) / wanted)
        misses = np.maximum(np.abs(change.real) / share, np.degrees(np.abs(change.imag)) / degrees) / 0.9
        best = np.nan_to_num(np.maximum(misses, 1), nan=np.inf).argmin()
        if misses[best] > 10:
            raise InputError("This screen does not repeat upright within the limit on a tile. Export it at --angle 0.")
        sides.append((steps[best], lengths[best]))
    steps, pixels = np.array([each[0] for each in sides], np.int64), np.diag([each[1] for each in sides])
    return Supertile.measured(steps, pixels, lattice, dpi, angle)


def one_period(dpi: Resolution, lpi: float, angle: float, lattice: Lattice) -> Supertile:
    """For a lattice whose periods are so long that rounding them to whole pixels changes nothing that matters."""
    periods = lattice.periods @ np.array([1, 1j]) * np.exp(-1j * math.radians(angle)) / lpi
    pixels = np.rint(periods[:, None].view(np.float64) * dpi).astype(np.int64)
    return Supertile(np.eye(2, dtype=np.int64), pixels, lattice, lpi, angle)


def steps_within(lattice: Lattice, reach: float) -> NDArray[np.int64]:
    """The whole steps across and down that stay within `reach`, without their opposites."""
    most_across = math.ceil(reach / lattice.width) + 1
    down, across = (
        each.ravel() for each in np.mgrid[: int(reach / lattice.height) + 1, -most_across : most_across + 1]
    )
    steps = np.column_stack([across - np.floor(down * lattice.shift / lattice.width).astype(np.int64), down])
    near = np.linalg.norm(steps @ lattice.periods, axis=1) <= reach * 1.001
    return np.asarray(steps[near & ((down > 0) | (across > 0))])


def check_cell(dpi: Resolution, lpi: float, lattice: Lattice) -> None:
    asked = f"{lpi:.6g} lpi (a cell of {MM_PER_INCH / lpi:.4g} mm)"
    narrowest = min(dpi) * min(lattice.height, lattice.width, 1)
    if narrowest / lpi < limits.MIN_CELL_PX:
        raise InputError(
            f"A ruling of {asked} is too fine for {dpi} dpi: a cell would be {narrowest / lpi:.2g} pixels wide. "
            f"Use at most {narrowest / limits.MIN_CELL_PX:g} lpi, or a higher --dpi."
        )
    coarsest = math.sqrt(dpi.x * dpi.y * lattice.size.prod() / (0.99 * limits.TILE_PIXELS))
    if lpi < coarsest:
        raise InputError(
            f"A ruling of {asked} at {dpi} dpi needs a tile over the limit of {limits.TILE_PIXELS:,} pixels. "
            f"Use a cell of at most {math.floor(MM_PER_INCH / coarsest * 10) / 10:g} mm, or a lower --dpi."
        )
