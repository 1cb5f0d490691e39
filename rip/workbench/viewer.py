"""Any part of a print at any scale, at a cost that does not grow with the print.

Close up, a view is the plates' own bits. Further off it is those bits averaged, while that is quick; then the same job
on a coarser device; and once the cells are too small to see, the tones that they would average to.
"""

import math
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps

from rip.bands import band_height, in_order, spans
from rip.errors import InputError, noting_warnings
from rip.image.opening import open_source
from rip.jobs.inks import choose_inks
from rip.jobs.opaque import on_underbase
from rip.jobs.pages import apply_passes, choose_pages, read_page
from rip.jobs.preview import averaged, softening
from rip.jobs.results import DrawingResult
from rip.jobs.run import run_job
from rip.jobs.stock import Shares, Stock
from rip.options import DrawingOptions, HalftoneOptions, PlateOptions, SheetOptions
from rip.raster.compose import Box, Stamp, composed
from rip.units import DEFAULT_DPI, MM_PER_INCH, Resolution
from rip.values import Drawing, Ink, Plate, Screen, device_size
from rip.values.ink import UNDERBASE
from rip.workbench.likeness import Size, Window, show_outlines, show_tones, tone_image

# What can be done in about a tenth of a second: pixels averaged, and pixels of the whole rows that hold them.
_MOST_AVERAGED, _MOST_SCREENED = 5e7, 5e8
_MAP_COST, _PER_CELL_COST, _DITHER_COST = 3, 10, 10  # times that of plain screening
_PATIENCE_FOR_MARKS = 6  # the tones cannot show a sheet's marks, so its bits are worth this much longer a wait
_ALWAYS_EXACT = 2  # device pixels to one of the view's
_VISIBLE_CELL_PX = 2.5
_VECTOR_PPI = Resolution(100, 100)
_OF_A_SPLIT_SHEET = SheetOptions.declared.keys() - {"preset", "mirror", "negative"}


class View(NamedTuple):
    image: Image.Image
    shows: str  # "bits", "averaged", "approximate" or "outlines"


class Print:
    """One page of what a job would make of a picture. The options must have no output.

    It is the sheet, with the picture in its middle. A picture that is split over several sheets is shown whole.
    """

    def __init__(self, image: Path, options: PlateOptions, page: int | None = None) -> None:
        self._image, self._source = image, open_source(image)
        with noting_warnings(quietly=True):  # that a file has more pages, which the page shows for itself
            self.pages = choose_pages(self._source, options)
        self.page_count = self._source.page_count
        self.page = page if page is not None and page in self.pages else self.pages[0]
        options = options.replace(page=((self.page, self.page),))
        self.options = options.replace(**dict.fromkeys(_OF_A_SPLIT_SHEET)) if options.split else options
        self._ink_set = choose_inks(self._source, [self.page], options)
        self._stock = Stock.of(options.for_each_ink(self._ink_set.printed))
        self._lock = threading.RLock()  # the view and the loupe ask at once, and neither should do the other's work
        self._kept_plates: dict[int, list[Plate]] = {}
        self._kept_tones: dict[Ink, Image.Image] = {}
        self.drawing: Drawing | None = None
        self.screen: Screen | None = None
        # Per-cell tones need the whole page, and a map a finer tile, so both wait until they are to be seen.
        is_halftone = isinstance(options, HalftoneOptions)
        self.result = run_job(image, options.replace(per_cell=False, map=None, blur=None) if is_halftone else options)
        if isinstance(self.result, DrawingResult):
            self.drawing = self.result.drawing
        else:
            self.screen = self.result.screen
        self._measure()

    def _measure(self) -> None:
        with noting_warnings(quietly=True):  # the job has given them
            page = read_page(self._source, self.page, self._ink_set, _VECTOR_PPI, self.options)
        self.picture_mm = np.array(page.size_mm)
        if self.drawing and not self.result.separations:
            self.dpi = self.options.dpi or DEFAULT_DPI
            self.size_px = device_size(self.drawing.width_mm, self.drawing.height_mm, self.dpi)
        else:
            first = self.result.separations[0]
            plate = self._plates(1)[0] if first.sheet else first.plate
            self.dpi, self.size_px = plate.dpi, (plate.width_px, plate.height_px)
        self.size_mm = np.divide(self.size_px, self.dpi) * MM_PER_INCH

    @property
    def inks(self) -> tuple[Ink, ...]:
        """Those that have a plate. A drawing in the picture's own colours has none."""
        return () if self._is_only_outlines else self._ink_set.on_press

    @property
    def _is_only_outlines(self) -> bool:
        return isinstance(self.options, DrawingOptions) and self.options.in_colour and not self.result.separations

    def view(self, part: Box, size: Size, plate: int | None = None) -> View:
        """`part` of the sheet, which must lie within it, in `size` pixels: of the print, or of one of `inks` alone."""
        inks = self._ink_set.printed if plate is None else (self.inks[plate],)
        shrink = max(part.width / size[0], part.height / size[1])
        if self.drawing and plate is None and (self._is_only_outlines or shrink > _ALWAYS_EXACT):
            return View(self._show_drawing(self.drawing, part, size), "outlines")
        if self.drawing or shrink <= _ALWAYS_EXACT or self._is_quick(part, len(inks)):
            shares = self._bit_shares(1, inks, part, size)
            return View(self._mix(shares, plate), "bits" if size == part[2:] else "averaged")
        if self._cell_px / shrink >= _VISIBLE_CELL_PX:
            coarser = 2 ** max(math.ceil(math.log2(shrink / 5)), 1)
            with suppress(InputError), noting_warnings(quietly=True):  # a compiled screen has but one device
                return View(self._mix(self._bit_shares(coarser, inks, part, size), plate), "approximate")
        return View(self._mix({ink: self._tone_shares(ink, part, size) for ink in inks}, plate), "approximate")

    def tones_at(self, left: int, top: int) -> list[tuple[float, float]]:
        """For each of `inks`, the tone that is asked for at a pixel of the sheet, and the share of the plate for it."""
        window = self._window(Box(left, top, 1, 1), self.picture_mm)
        place = (window.corner + window.extent / 2) / self.picture_mm
        is_in_picture = bool(((place >= 0) & (place < 1)).all())
        found = []
        for ink in self.inks:
            tones = self._tones(ink)
            x, y = (place * tones.size).astype(int).tolist()
            tone = float(np.asarray(tones.crop((x, y, x + 1, y + 1)))[0, 0]) / 255 if is_in_picture else 0.0
            curve = self._stock.curves.get(ink)
            found.append((tone, float(curve.on_plate(np.array([tone]))[0]) if curve else tone))
        return found

    @property
    def _cell_px(self) -> float:
        return min(self.dpi) / self.screen.lpi if self.screen else 0

    def _is_quick(self, part: Box, ink_count: int) -> bool:
        """Whether the plates' own bits for `part` can be made and averaged without a wait."""
        rows = part.height * ink_count / (_PATIENCE_FOR_MARKS if self.options.chosen_marks else 1)
        if not isinstance(self.options, HalftoneOptions):  # an error diffusion starts from the top of the page
            rows_screened = float((part.top + part.height) * ink_count * _DITHER_COST)
        else:
            rows *= _MAP_COST if self.options.map else 1
            is_whole = self.screen is not None and (self.screen.cells.whole or bool(self.screen.cells.turn))
            per_cell = is_whole if self.options.per_cell is None else self.options.per_cell
            rows_screened = self.size_px[1] * _PER_CELL_COST if per_cell else rows
        return rows * part.width <= _MOST_AVERAGED and rows_screened * self.size_px[0] <= _MOST_SCREENED

    def _plates(self, coarser: int) -> list[Plate]:
        """The job's plates, on a device whose pixels are `coarser` times as large."""
        options = self.options.replace(plate=True) if self.drawing else self.options
        if coarser > 1 and self.screen:
            cell_mm, dpi = MM_PER_INCH / self.screen.lpi, Resolution(*(each / coarser for each in self.dpi))
            size = {"letter_height": cell_mm} if self.screen.cells.letters else {"cell": cell_mm, "lpi": None}
            options = options.replace(dpi=dpi, **size)
        with self._lock:
            if coarser not in self._kept_plates:
                self._kept_plates[coarser] = [each.plate for each in run_job(self._image, options).separations]
            return self._kept_plates[coarser]

    def _bit_shares(self, coarser: int, inks: Sequence[Ink], part: Box, size: Size) -> dict[Ink, Shares]:
        plates = dict(zip(self._ink_set.on_press, self._plates(coarser), strict=True))
        cell_px = self._cell_px * size[0] / part.width
        return {
            ink: _averaged_bits(plates[ink], _on_plate(part, self.size_px, plates[ink]), size, cell_px) for ink in inks
        }

    def _tones(self, ink: Ink) -> Image.Image:
        with self._lock, noting_warnings(quietly=True):
            if not self._kept_tones:
                page = read_page(self._source, self.page, self._ink_set, _VECTOR_PPI, self.options)
                maps = apply_passes(page, self._ink_set, self.options).maps
                self._kept_tones = {each: tone_image(tones) for each, tones in maps.items()}
            if ink == UNDERBASE and ink not in self._kept_tones:
                above = on_underbase(self._ink_set.printed, self._stock.ground)
                total = np.sum([np.asarray(self._kept_tones[each]) for each in above], axis=0, dtype=np.uint16)
                self._kept_tones[ink] = Image.fromarray(np.minimum(total, 255).astype(np.uint8))
            return self._kept_tones[ink]

    def _tone_shares(self, ink: Ink, part: Box, size: Size) -> Shares:
        shares = show_tones(self._tones(ink), self.picture_mm, self._window(part, self.picture_mm), size)
        return 1 - shares if self.options.negative else shares

    def _window(self, part: Box, picture_mm: np.ndarray, is_mirrored: bool | None = None) -> Window:
        """`part`, as it lies on something of the size `picture_mm` in the middle of the sheet."""
        is_mirrored = self.options.mirror if is_mirrored is None else is_mirrored
        left = self.size_px[0] - part.left - part.width if is_mirrored else part.left
        mm_per_px = self.size_mm / self.size_px
        corner = (left, part.top) * mm_per_px - (self.size_mm - picture_mm) / 2
        return Window(corner, part[2:] * mm_per_px, is_mirrored)

    def _show_drawing(self, drawing: Drawing, part: Box, size: Size) -> Image.Image:
        # One that is not to become plates is already on its sheet, and mirrored.
        is_mirrored = self.options.mirror and bool(self.result.separations)
        window = self._window(part, np.array([drawing.width_mm, drawing.height_mm]), is_mirrored)
        image = show_outlines(drawing, window, size)
        return ImageOps.invert(image.convert("RGB")) if self.options.negative else image

    def _mix(self, shares: Mapping[Ink, Shares], plate: int | None) -> Image.Image:
        """The inks on their stock or, if one plate is asked for, that in black on white."""
        if plate is not None:
            return Image.fromarray(np.rint(255 * (1 - shares[self.inks[plate]])).astype(np.uint8))
        image = Image.fromarray(self._stock.colours(shares))
        is_gray = all(len(set(colour)) == 1 for colour in (self._stock.ground, *(ink.colour for ink in shares)))
        return image.getchannel(0) if is_gray else image


def _on_plate(part: Box, size_px: Size, plate: Plate) -> Box:
    """`part` of a sheet of `size_px`, in the pixels of a plate that may be coarser."""
    scale = np.tile(np.divide((plate.width_px, plate.height_px), size_px), 2)
    left, top, width, height = np.rint(part * scale).astype(int).tolist()
    left, top = min(left, plate.width_px - 1), min(top, plate.height_px - 1)
    return Box(left, top, min(max(width, 1), plate.width_px - left), min(max(height, 1), plate.height_px - top))


def _averaged_bits(plate: Plate, part: Box, size: Size, cell_px: float) -> Shares:
    """The share of ink in each of `size` pixels of `part`. A cell is `cell_px` of those wide."""
    window = composed([Stamp(plate, 0, 0, part)], part.width, part.height, plate.dpi)
    rows = spans(0, part.height, band_height(plate.width_px))
    bits = np.vstack(list(in_order(lambda span: window.band(*span), rows, None)))
    kept = replace(window, band=lambda top, bottom: bits[top:bottom])
    if size == part[2:]:
        return kept.to_array().astype(np.float32)
    return averaged(kept, size, 0.8 * softening(1.5 * cell_px), (0, 0), None, 1.4)[0]
