"""Any part of a print at any scale, at a cost that does not grow with the print.

Close up, a view is the plates' own bits. Further off it is those bits averaged, while that is quick; then the same job
on a coarser device; and once the cells are too small to see, the tones that they would average to.
"""

import math
import threading
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from PIL import Image, ImageOps

from rip.engraving.settings import gauge_for
from rip.errors import InputError, noting_warnings
from rip.geometry.shape import Points
from rip.image.opening import open_source
from rip.image.source import Source
from rip.jobs.enlarging import cell_mm_of
from rip.jobs.inks import choose_inks
from rip.jobs.motif import motif_options
from rip.jobs.opaque import on_underbase
from rip.jobs.pages import apply_passes, choose_pages, read_page
from rip.jobs.placing import with_placed_inks
from rip.jobs.results import DrawingResult, Result
from rip.jobs.run import run_job
from rip.jobs.stock import Shares, Stock
from rip.options import DrawingOptions, EngraveOptions, HalftoneOptions, PlateOptions, ScreeningOptions, SheetOptions
from rip.raster.compose import Box
from rip.units import DEFAULT_DPI, MM_PER_INCH, Resolution
from rip.values import Drawing, Ink, Page, Plate, device_size
from rip.values.ink import UNDERBASE
from rip.workbench.averaging import averaged_bits, averaged_colours
from rip.workbench.likeness import Size, Window, show_outlines, show_tones, tone_image
from rip.workbench.motif_view import MotifView

Kept = TypeVar("Kept")
Job = Callable[[Any], Result | DrawingResult]  # from options of the job's own kind

# What can be done in about a tenth of a second: pixels averaged, and pixels of the whole rows that hold them.
_MOST_AVERAGED, _MOST_SCREENED = 5e7, 5e8
_MAP_COST, _PER_CELL_COST, _DITHER_COST, _COLOUR_COST, _OPAQUE_COST = 3, 10, 10, 40, 4  # times that of plain screening
_MOST_ENGRAVED = 2e8
_PATIENCE = 6  # how much longer a wait the bits are worth, where the tones would lack marks, a region or a plate
_ALWAYS_EXACT = 2  # device pixels to one of the view's
_VISIBLE_CELL_PX = 2.5
_VECTOR_PPI = Resolution(100, 100)
_OF_A_SPLIT_SHEET = SheetOptions.declared.keys() - {"preset", "mirror", "negative"}


class View(NamedTuple):
    image: Image.Image
    shows: str  # "bits", "averaged" or "approximate"


class Print:
    """One page of what a job would make of a picture. The options must have no output.

    It is the sheet, with the picture in its middle. A picture that is split over several sheets is shown whole.
    """

    def __init__(self, image: Path, options: PlateOptions, page: int | None = None) -> None:
        self._set_up(open_source(image), partial(run_job, image), options, page)

    def _set_up(self, source: Source, job: Job, options: PlateOptions, page: int | None) -> None:
        self._source, self._job = source, job
        self._lock, self._kept = threading.RLock(), dict[Hashable, Any]()
        with noting_warnings(quietly=True):  # that a file has more pages, which the page shows for itself
            self.pages = choose_pages(self._source, options)
        self.page_count = self._source.page_count
        self.page = page if page is not None and page in self.pages else self.pages[0]
        options = options.replace(page=((self.page, self.page),))
        self.options = options.replace(**dict.fromkeys(_OF_A_SPLIT_SHEET)) if options.split else options
        # Per-cell tones need the whole page, and a map a finer tile, so both wait until they are to be seen.
        is_halftone = isinstance(options, HalftoneOptions)
        self.result = job(options.replace(per_cell=False, map=None, blur=None) if is_halftone else options)
        if not (is_halftone or options.split or isinstance(options, DrawingOptions)):
            self._kept["result", 1] = self.result
        self.drawing = self.result.drawing if isinstance(self.result, DrawingResult) else None
        self.screen = self.result.screen if isinstance(self.result, Result) else None
        self.has_plates = not (isinstance(self.result, Result) and self.result.artwork)
        self.cell_mm = MM_PER_INCH / self.screen.lpi if self.screen else 0
        self._is_motif = isinstance(options, HalftoneOptions) and bool(options.colour)
        if isinstance(options, HalftoneOptions) and options.has_filled_plates:  # whose screen is the inks' fine one
            self.cell_mm = cell_mm_of(motif_options(options).replace(region=None))

        with noting_warnings(quietly=True):  # the job has given them
            self._ink_set = choose_inks(self._source, [self.page], options)
            if isinstance(options, ScreeningOptions) and options.place:
                self._ink_set = with_placed_inks(self._ink_set, options.place)
            self._stock = Stock.of(options.for_each_ink(self._ink_set.printed))
            picture = self._read_page()
            self.dpi, self.size_px = self._device()
        self.picture_mm, self.frame = np.array(picture.size_mm), picture.frame
        if isinstance(options, EngraveOptions):
            self.cell_mm = gauge_for(options.engraving, picture.size_mm).pitch_mm
        self.size_mm = np.divide(self.size_px, self.dpi) * MM_PER_INCH

    @property
    def inks(self) -> tuple[Ink, ...]:
        """Those that have a plate. A colour file has none, and nor has a drawing in the picture's own colours."""
        is_in_colour = isinstance(self.options, DrawingOptions) and self.options.in_colour and not self.options.plate
        return self._ink_set.on_press if self.has_plates and not is_in_colour else ()

    def view(self, part: Box, size: Size, plate: int | None = None) -> View:
        """`part` of the sheet, which must lie within it, in `size` pixels: of the print, or of one of `inks` alone."""
        inks = [ink for ink in self.inks if ink != UNDERBASE] if plate is None else [self.inks[plate]]
        shrink = max(part.width / size[0], part.height / size[1])
        if self.drawing and plate is None and (not inks or shrink > _ALWAYS_EXACT):
            return View(self._show_drawing(self.drawing, part, size), "approximate")
        if self.drawing or shrink <= _ALWAYS_EXACT or self._is_quick(part, len(inks)):
            return View(self._show_bits(1, inks, part, size, plate), "bits" if size == part[2:] else "averaged")
        coarser = 2 ** max(math.ceil(math.log2(shrink / 5)), 1)
        show = self._show_motif if self._is_motif and UNDERBASE not in inks else self._show_bits
        if self._cell_px / shrink >= _VISIBLE_CELL_PX:
            with suppress(InputError), noting_warnings(quietly=True):  # a compiled screen has but one device
                return View(show(coarser, inks, part, size, plate), "approximate")
        if not inks:
            return View(self._show_motif(None, inks, part, size, plate), "approximate")
        tones = {ink: self._tone_shares(self._tones(ink), part, size) for ink in inks}
        return View(self._mix(tones, plate, self.options.negative), "approximate")

    def tones_at(self, left: int, top: int) -> list[tuple[float, float]]:
        """For each of `inks`, the tone that is asked for at a pixel of the sheet, and the share of the plate for it."""
        window = self._window(Box(left, top, 1, 1), self.picture_mm, self.options.mirror)
        place = (window.corner + window.extent / 2) / self.picture_mm
        found = []
        for ink in self.inks:
            x, y = np.floor(place * self._tones(ink).size).astype(int).tolist()
            tone = np.asarray(self._tones(ink).crop((x, y, x + 1, y + 1)))[0] / 255  # which is 0 off the picture
            on_plate = self._stock.curves[ink].on_plate(tone) if ink in self._stock.curves else tone
            found.append((float(tone[0]), float(1 - on_plate[0] if self.options.negative else on_plate[0])))
        return found

    def _keep(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        """`make()`, once. The view and the loupe ask at the same time, and neither should do the other's work again."""
        with self._lock:
            if key not in self._kept:
                self._kept[key] = make()
            kept: Kept = self._kept[key]
            return kept

    def _read_page(self) -> Page:
        return read_page(self._source, self.page, self._ink_set, _VECTOR_PPI, self.options)

    def _device(self) -> tuple[Resolution, Size]:
        if self.drawing and not self.result.separations:
            dpi = self.options.dpi or DEFAULT_DPI
            return dpi, device_size(self.drawing.width_mm, self.drawing.height_mm, dpi)
        result = self._run(1) if self.result.separations[0].sheet else self.result
        made = (isinstance(result, Result) and result.artwork) or result.separations[0].plate
        return made.dpi, (made.width_px, made.height_px)

    @property
    def _cell_px(self) -> float:
        return self.cell_mm / MM_PER_INCH * min(self.dpi)

    def _is_quick(self, part: Box, ink_count: int) -> bool:
        """Whether the plates' own bits for `part` can be made and averaged without a wait."""
        is_worth_more = self.options.chosen_marks or any(map(self.options.settings.get, ("region", "place")))
        if isinstance(self.options, EngraveOptions):  # a coarser view would have to lay its lines out again
            return part.height * self.size_px[0] * ink_count <= _MOST_ENGRAVED
        rows = part.height * (ink_count or _COLOUR_COST) / (_PATIENCE if is_worth_more else 1)
        rows *= _OPAQUE_COST if any(ink.is_opaque for ink in self.inks) else 1
        if not isinstance(self.options, HalftoneOptions):  # an error diffusion starts from the top of the page
            rows_screened = float((part.top + part.height) * ink_count * _DITHER_COST)
        else:
            rows *= _MAP_COST if self.options.map else 1
            is_whole = self.screen is not None and (self.screen.cells.whole or bool(self.screen.cells.turn))
            per_cell = is_whole if self.options.per_cell is None else self.options.per_cell
            rows_screened = self.size_px[1] * _PER_CELL_COST if per_cell else rows
        return rows * part.width <= _MOST_AVERAGED and rows_screened * self.size_px[0] <= _MOST_SCREENED

    def _options_for(self, coarser: float) -> PlateOptions:
        """Those of the same print, on a device whose pixels are `coarser` times as large."""
        if coarser == 1:
            return self.options.replace(plate=True) if self.drawing else self.options
        if isinstance(self.options, EngraveOptions):
            return self.options.replace(dpi=self.dpi).traced_at(min(self.dpi) / coarser)
        has_text = isinstance(self.options, HalftoneOptions) and self.options.letters.has_text
        has_letters = has_text or (self.screen is not None and self.screen.cells.letters)
        size = {"letter_height": self.cell_mm} if has_letters else {"cell": self.cell_mm, "lpi": None}
        return self.options.replace(dpi=Resolution(*(each / coarser for each in self.dpi)), **size)

    def _run(self, coarser: int) -> Result | DrawingResult:
        return self._keep(("result", coarser), lambda: self._job(self._options_for(coarser)))

    def _bit_shares(self, plate: Plate, part: Box, size: Size) -> Shares:
        """An engraving's lines are what is to be judged, so they are never blurred away as small cells are."""
        cell_px = 0 if isinstance(self.options, EngraveOptions) else self._cell_px
        return averaged_bits(plate, self.size_px, part, size, cell_px)

    def _show_bits(self, coarser: int, inks: Sequence[Ink], part: Box, size: Size, plate: int | None) -> Image.Image:
        result = self._run(coarser)
        if isinstance(result, Result) and result.artwork:
            return averaged_colours(result.artwork, part, size)
        plates = {ink: each.plate for ink, each in zip(self.inks, result.separations, strict=True)}
        return self._mix({ink: self._bit_shares(plates[ink], part, size) for ink in inks}, plate)

    def _show_motif(
        self, coarser: int | None, inks: Sequence[Ink], part: Box, size: Size, plate: int | None
    ) -> Image.Image:
        """With no `coarser`, the motif is too small to see, and only its coverage counts."""
        options = self._options_for(coarser or min(self.dpi) / min(_VECTOR_PPI))
        assert isinstance(options, HalftoneOptions)
        printed = self._ink_set.printed if inks else ()
        with self._lock, noting_warnings(quietly=True):
            motif = self._keep(("motif", coarser), lambda: MotifView(self._source, options, self.page, printed))
            fills = [self._tone_shares(each, part, size) for each in motif.fills]
            covers = (
                self._bit_shares(motif.plate, part, size) if coarser else self._tone_shares(motif.coverage, part, size)
            )
        if inks:
            return self._mix({ink: covers * fills[printed.index(ink)] for ink in inks}, plate, options.negative)
        if options.transparent:
            return Image.fromarray(np.rint(255 * np.dstack([*fills, covers])).astype(np.uint8))
        ground = np.array(self._stock.ground)
        return Image.fromarray(np.rint(ground + covers[..., None] * (255 * np.dstack(fills) - ground)).astype(np.uint8))

    def _tones(self, ink: Ink) -> Image.Image:
        def read() -> dict[Ink, Image.Image]:
            with noting_warnings(quietly=True):
                maps = apply_passes(self._read_page(), self._ink_set, self.options).maps
                tones = {each: tone_image(own) for each, own in maps.items()}
            tones |= dict.fromkeys(self._ink_set.placed, Image.new("L", (1, 1)))
            if self._ink_set.has_underbase:
                above = [np.asarray(tones[each]) for each in on_underbase(self._ink_set.printed, self._stock.ground)]
                tones[UNDERBASE] = Image.fromarray(np.minimum(np.sum(above, axis=0), 255).astype(np.uint8))
            return tones

        return self._keep("tones", read)[ink]

    def _tone_shares(self, tones: Image.Image, part: Box, size: Size) -> Shares:
        return show_tones(tones, self.picture_mm, self._window(part, self.picture_mm, self.options.mirror), size)

    def _window(self, part: Box, picture_mm: Points, is_mirrored: bool) -> Window:
        """`part`, as it lies on something of the size `picture_mm` in the middle of the sheet."""
        left = self.size_px[0] - part.left - part.width if is_mirrored else part.left
        mm_per_px = self.size_mm / self.size_px
        corner = (left, part.top) * mm_per_px - (self.size_mm - picture_mm) / 2
        return Window(corner, part[2:] * mm_per_px, is_mirrored)

    def _show_drawing(self, drawing: Drawing, part: Box, size: Size) -> Image.Image:
        # One that is not to become plates is already on its sheet, and mirrored.
        is_mirrored = self.options.mirror and bool(self.result.separations)
        image = show_outlines(
            drawing, self._window(part, np.array([drawing.width_mm, drawing.height_mm]), is_mirrored), size
        )
        return ImageOps.invert(image.convert("RGB")) if self.options.negative else image

    def _mix(self, shares: Mapping[Ink, Shares], plate: int | None, inverts: bool = False) -> Image.Image:
        """The inks on their stock or, if one plate is asked for, that in black on white."""
        shares = {ink: 1 - each for ink, each in shares.items()} if inverts else shares
        if plate is not None:
            return Image.fromarray(np.rint(255 * (1 - shares[self.inks[plate]])).astype(np.uint8))
        image = Image.fromarray(self._stock.colours(shares))
        is_gray = all(len(set(colour)) == 1 for colour in (self._stock.ground, *(ink.colour for ink in shares)))
        return image.getchannel(0) if is_gray else image
