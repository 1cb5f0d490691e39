"""Screening a page whose regions have screens of their own, or whose cells must stay whole."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.bands import band_height, spans
from rip.errors import warn, within
from rip.geometry.cutouts import coverage, cutout_of
from rip.image.average import averaged_rows
from rip.image.prepare.masks import closed_sides
from rip.jobs.ink_screens import InkScreen, find_screens
from rip.jobs.page_screens import PageScreening, screens_on_page
from rip.jobs.region_areas import RegionMasks, areas_of, rooms_of
from rip.options import HalftoneOptions
from rip.options.regions import Region
from rip.raster.finish import negative
from rip.raster.plate_logic import either, filled, thresholded, without
from rip.raster.regions import joined, with_last_rows_kept
from rip.raster.whole_cells import Claim, PageCells, in_whole_cells
from rip.screen import library
from rip.units import DEFAULT_DPI, MM_PER_INCH
from rip.values import Ink, InkMap, Page, Plate
from rip.values.mask import Cutout, Mask

_UNSEEN_CELL_MM = 0.45  # a finer screen, from 56 lpi, is seen as a tint, and a cut cell is no flaw in it
_GROUT_CELLS = 4  # across the finest cell that is kept whole
_LEAST_GROUT_PX = 6
_SURVEY_PX = 512
_DARK = 140  # the level from which a screen shows holes and no longer dots, as for --per-cell
_TONE_SIGMA_CELLS = 1.5  # over which that is judged, so that it seldom changes along a border


class _Part(NamedTuple):
    """The job's own screens, or a region's."""

    screens: Mapping[Ink, InkScreen]
    region: Region | None = None


class RegionScreens:
    """The masks are read first, so that a mistake in one is found before anything is compiled."""

    def __init__(self, each_ink: Mapping[Ink, HalftoneOptions]) -> None:
        self._options = next(iter(each_ink.values()))
        regions = self._options.region or ()
        self._masks = RegionMasks(regions)
        self.own = find_screens(each_ink)
        self._parts = [_Part(self.own)]
        for region in regions:
            with within(region.flag):
                screens = find_screens({ink: options.in_region(region) for ink, options in each_ink.items()})
            self._parts.append(_Part(screens, region))
        self._grout = self._find_grout(each_ink) if self._options.whole_cells else None

    def on_page(self, page: Page) -> PageScreening:
        cutouts = self._masks.cutouts(page)
        mask = page.mask if page.mask and page.mask.cutout else None
        if self._options.whole_cells and page.mask and not mask and len(cutouts) == 1 and not self._options.feather:
            warn("--whole-cells has no effect on a --mask of grays, which cuts no cell.")
        warned: set[int] = set()
        on_page = screens_on_page([part.screens for part in self._parts], page, lambda: _rooms(cutouts, page))
        parts = [part._replace(screens=own) for part, own in zip(self._parts, on_page, strict=True)]

        def screen(ink: Ink, tones: InkMap) -> Plate:
            tones, screens = with_last_rows_kept(tones), [part.screens[ink] for part in parts]
            plates = [self._plate(part, ink, tones) for part in parts]
            areas, grout = areas_of(cutouts, mask, plates[0]), None
            if self._options.whole_cells and (mask or len(areas) > 1):
                # Opaque inks are running sums, which must all have the same cells.
                judged = list(page.maps.values()) if ink.is_opaque else [tones]
                areas, grout = self._with_whole_cells(screens, areas, cutouts, mask, judged)
            for number, area in enumerate(areas):
                if number not in warned and (number or len(areas) == 1) and _is_blank(area):
                    warned.add(number)
                    self._warn_of_blank(self._parts[number].region)
            if grout and self._grout:
                plates, areas = [*plates, self._grout[ink].plate(tones)], [*areas, grout]
            return joined(plates, areas)

        def film(ink: Ink) -> Plate | None:
            films = {
                number: each for number, part in enumerate(parts) if (each := part.screens[ink].film(page.size_mm))
            }
            if not films:
                return None
            areas = areas_of(cutouts, mask, films[min(films)])
            return joined(list(films.values()), [areas[number] for number in films])

        return PageScreening(screen, film)

    def _plate(self, part: _Part, ink: Ink, tones: InkMap) -> Plate:
        screen = part.screens[ink]
        with within(part.region.flag if part.region else ""):
            plate = screen.plate(tones)
        return screen.mended(plate) if part.region and "min_dot" in part.region.settings else plate

    def _keeps_whole(self, screen: InkScreen) -> bool:
        """Beside another screen, a fine one is simply cut."""
        options = screen.options
        if screen.screen.cells.warped or (
            not options.letters.has_text and library.kind_of(options.screen) == "stochastic"
        ):
            return False
        return len(self._parts) == 1 or screen.cell_mm > _UNSEEN_CELL_MM or screen.screen.cells.letters

    def _find_grout(self, each_ink: Mapping[Ink, HalftoneOptions]) -> dict[Ink, InkScreen] | None:
        """Round dots, if any ink has two screens that keep their cells whole."""
        screens = [each for part in self._parts for each in part.screens.values()]
        whole = [each for each in screens if self._keeps_whole(each)]
        if not whole:
            warn("--whole-cells has no effect on these screens, which have no cells that can be seen one by one.")
        elif warped := [each.screen.name for each in screens if each.screen.cells.warped]:
            warn(f"--whole-cells cannot follow the [map] that is compiled into '{warped[0]}'. Use --map instead.")
        if all(sum(self._keeps_whole(part.screens[ink]) for part in self._parts) < 2 for ink in each_ink):
            return None
        pixel_mm = MM_PER_INCH / min(self._options.dpi or DEFAULT_DPI)
        cell_mm = max(min(each.cell_mm for each in whole) / _GROUT_CELLS, _LEAST_GROUT_PX * pixel_mm)
        cell_mm = max(cell_mm, 2 * (self._options.min_dot or 0))
        dots = Region("", False, {"screen": "round", "cell": cell_mm, "map": None})
        return find_screens({ink: own.in_region(dots).replace(angle=ink.angle) for ink, own in each_ink.items()})

    def _with_whole_cells(
        self,
        screens: Sequence[InkScreen],
        areas: Sequence[Plate],
        cutouts: Sequence[Cutout],
        mask: Mask | None,
        tones: Sequence[InkMap],
    ) -> tuple[list[Plate], Plate | None]:
        outside = _outside(mask, areas[0]) if mask else None

        def claim(number: int) -> Claim:
            screen, area = screens[number], areas[number]
            area = without(area, outside) if outside else area
            if not self._keeps_whole(screen):
                return Claim(area, None)
            cells, dark = screen.screen.cells, None
            if cells.dots != cells.holes:
                dark = thresholded(_tone_near(tones, cutouts[number:], mask, screen.cell_mm), area.dpi, _DARK)
            return Claim(
                area, PageCells(cells, screen.mesh(area.width_px, area.height_px), dark, self._options.threads)
            )

        # Of two that are as coarse, the region keeps within its mask.
        order = sorted(
            range(len(areas)), key=lambda each: (self._keeps_whole(screens[each]), screens[each].cell_mm, each)
        )
        order.reverse()
        whole, grout = in_whole_cells([claim(number) for number in order], outside)
        return [whole[order.index(number)] for number in range(len(areas))], grout

    def _warn_of_blank(self, region: Region | None) -> None:
        if region is None:
            warn("No whole cell fits inside the --mask, so the plate is blank. Use smaller cells.")
        else:
            cause = ", or too narrow for a whole cell" if self._options.whole_cells else ""
            warn(f"{region.flag} does not show: it is under a later region, or outside the --mask{cause}.")


def _rooms(cutouts: Sequence[Cutout], page: Page) -> list[NDArray[np.bool_]]:
    from rip.jobs.hidden import room_in_mask  # which a job that hides nothing need not import

    return rooms_of(cutouts, room_in_mask(page))


def _outside(mask: Mask, like: Plate) -> Plate:
    """With a row of pixels along each side that the mask only touches, where the page would cut a cell."""
    assert mask.cutout
    x, y = closed_sides(coverage(mask.cutout, (_SURVEY_PX, _SURVEY_PX)) > 127) / [[like.width_px], [like.height_px]]
    corners = np.array([(x[0], y[0]), (1 - x[1], y[0]), (1 - x[1], 1 - y[1]), (x[0], 1 - y[1])])
    return either(negative(filled(mask.cutout, like)), filled(cutout_of([corners], is_inverted=True), like))


def _tone_near(tones: Sequence[InkMap], cutouts: Sequence[Cutout], mask: Mask | None, cell_mm: float) -> InkMap:
    """The darkest of `tones` within the first cutout and outside the rest, blurred, and carried on past that border."""
    from scipy.ndimage import gaussian_filter

    size_mm = np.array([tones[0].height_mm, tones[0].width_mm])
    rows, columns = np.minimum(np.ceil(size_mm / cell_mm), tones[0].ink.shape).astype(int).tolist()
    shape = rows, columns

    def reduced(each: InkMap) -> np.ndarray:
        return np.vstack([averaged_rows(each.ink, shape, row, row + 1) for row in range(rows)]) / each.solid

    weights = coverage(cutouts[0], shape) / 255
    for later in cutouts[1:]:
        weights *= 1 - coverage(later, shape) / 255
    if mask and mask.cutout:
        weights *= coverage(mask.cutout, shape) / 255
    weights **= 4  # a sample on the border has the other side's tone in it too
    sigma = _TONE_SIGMA_CELLS * cell_mm * np.divide(shape, size_mm)
    total = gaussian_filter(reduce(np.maximum, map(reduced, tones)) * weights, sigma)
    near = total / np.maximum(gaussian_filter(weights, sigma), 1e-12)
    return replace(tones[0], ink=np.rint(255 * near).astype(np.uint8))


def _is_blank(plate: Plate) -> bool:
    return not any(plate.band(*span).any() for span in spans(0, plate.height_px, band_height(plate.width_px)))
