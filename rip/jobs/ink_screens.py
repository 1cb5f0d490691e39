"""The screen that each ink gets, and halftoning with it."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rip.errors import warn
from rip.geometry.maps.spec import PhaseShift, Spec
from rip.jobs.rosettes import is_conventional, warn_of_moire, with_rosettes
from rip.options import HalftoneOptions
from rip.raster.halftone import halftone
from rip.raster.mesh import Mesh, StraightMesh
from rip.raster.specks import without_specks
from rip.screen import library
from rip.units import MM_PER_INCH
from rip.values import BLACK, Ink, InkMap, Plate, Screen


class InkScreen(NamedTuple):
    found: library.Found
    options: HalftoneOptions
    shift: PhaseShift | None = None  # by a hidden mark, on one page

    @property
    def screen(self) -> Screen:
        return self.found.screen

    @property
    def cell_mm(self) -> float:
        """The side of a square as large as its mean cell, or letter."""
        cells = self.screen.cells
        return MM_PER_INCH / self.screen.lpi * math.sqrt(cells.mean_width * cells.row_height)

    @property
    def caption(self) -> str:
        screen = self.screen
        size = f"{MM_PER_INCH / screen.lpi:.3g} mm" if screen.cells.letters else f"{screen.lpi:.1f} lpi"
        return f"{size}, {screen.angle:.1f}°"

    @property
    def maps(self) -> list[Spec]:
        return [*(self.options.map or ()), *filter(None, [self.shift])]

    def plate(self, tones: InkMap) -> Plate:
        return self._screened(self._levels(tones))

    def film(self, size_mm: tuple[float, float]) -> Plate | None:
        """If it carries a mark: its lines through its maps, not shifted, and half inked whatever the curve."""
        if self.shift is None:
            return None
        level = np.abs(self.screen.coverage() - 0.5).argmin()
        plain = InkScreen(self.found, self.options.replace(per_cell=False, fine_tones=False))
        return plain._screened(InkMap(np.full((1, 1), level, np.uint8), *size_mm))

    def _screened(self, levels: InkMap) -> Plate:
        options = self.options
        sampling = options.interpolate, options.per_cell, options.threads, options.fine_tones
        if not self.maps:
            return halftone(levels, self.screen, *sampling)
        from rip.raster.mapped import halftone_through_maps

        return halftone_through_maps(levels, self.screen, self.found.finer, self.maps, options.seed, *sampling)

    def tints(self, tones: InkMap) -> Plate:
        """With no map, and no smoothing."""
        return self.mended(halftone(self._levels(tones), self.screen, "nearest"))

    def mended(self, plate: Plate) -> Plate:
        min_dot = self.options.min_dot
        return without_specks(plate, min_dot, self.screen.cells) if min_dot else plate

    def mesh(self, width: int, height: int) -> Mesh:
        """Where `plate` lays the cells, on a page of this many pixels."""
        if not self.maps:
            return StraightMesh(self.screen.cells, width, height)
        from rip.raster.curved_mesh import CurvedMesh

        return CurvedMesh(self.maps, self.screen, width, height, self.options.seed)

    def _levels(self, tones: InkMap) -> InkMap:
        curve = self.found.uncompiled
        levels = (tones.through(curve.on_plate) if curve else tones).up_to(self.screen.top_level)
        # A flat 8-bit tint is always one level of the screen.
        return levels.in_whole_levels() if self.options.fine_tones and tones.solid == 255 else levels


def find_screens(each_ink: Mapping[Ink, HalftoneOptions]) -> dict[Ink, InkScreen]:
    each_ink, is_side_by_side = with_rosettes(each_ink), sum(ink.is_opaque for ink in each_ink) > 1
    screens = {ink: InkScreen(_find(options, ink, is_side_by_side), options) for ink, options in each_ink.items()}
    if any(options.sets_grids_by_ink for options in each_ink.values()):
        warn_of_moire({ink: screens[ink].screen for ink, options in each_ink.items() if is_conventional(options)})
    return screens


def _find(options: HalftoneOptions, ink: Ink, is_side_by_side: bool) -> library.Found:
    request = options.screen_request(ink.name)
    if is_side_by_side:  # all share one screen, whose dots must nest
        letters = request.letters
        if letters.has_text and letters.shadows is None:
            letters = letters._replace(shadows="swell")
        request = request._replace(ink_name=BLACK.name, nested=True, letters=letters)
    found = library.find(options.screen, request)
    if found.uncompiled:
        warn(
            f"The screen '{found.screen.name}' is already compiled, so the curve merges some tones. "
            "Give its design instead."
        )
    return found
