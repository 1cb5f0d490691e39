"""From a Source to a plate for each page, each ink and each sheet, none of them yet made."""

import threading
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Generic, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.errors import warn
from rip.image.source import Source
from rip.jobs.inks import InkSet, choose_inks
from rip.jobs.methods import Kind, PlateMethod, Screened, Screening, SetUp
from rip.jobs.opaque import on_running_sums, side_by_side
from rip.jobs.pages import apply_passes, choose_pages, read_page
from rip.jobs.results import Separation
from rip.jobs.sheet import Sheet, choose_paper, sheets_for
from rip.options import PlateOptions, ScreeningOptions
from rip.raster import finish
from rip.raster.compose import Stamp, composed
from rip.units import DEFAULT_DPI, MM_PER_INCH, Resolution
from rip.values import Ink, Page, Plate

_HALFTONE_EDGES, _LEAST_HALFTONE_PX = 0.04, 128  # changes for each pixel along a row; and the shorter side
_COARSEST_PICTURE = 0.9  # in pixels to a cell; the trade asks for 1.5 to 2


class Laid(NamedTuple):
    """One page, screened; and each ink of it on each sheet, with the marks."""

    screened: Mapping[Ink, Screened]
    plates: Mapping[tuple[Ink, Sheet], Plate]
    film: Plate | None  # the decoder, if the page has a hidden mark
    films: Mapping[Sheet, Plate]  # that, on each sheet


class PlateJob(Generic[Kind]):
    """Setting it up reads the pages and looks for mistakes. The slow steps wait until they are needed."""

    def __init__(self, source: Source, set_up: SetUp[Kind], options: Kind) -> None:
        self._set_up, self.options, self.dpi = set_up, options, options.dpi or DEFAULT_DPI
        self.numbers = choose_pages(source, options)
        self.inks = choose_inks(source, self.numbers, options)
        self.each_ink = options.for_each_ink(self.inks.printed)
        self.pages = {number: read_page(source, number, self.inks, self.dpi, options) for number in self.numbers}
        self.sheets = {
            number: sheets_for(page.device_size(self.dpi), self.dpi, choose_paper(page.size_mm, options))
            for number, page in self.pages.items()
        }
        self._overlay: Callable[[Mapping[Ink, Screened]], Mapping[Ink, Screened]] = dict
        if isinstance(options, ScreeningOptions) and options.place:
            from rip.jobs import placing

            self.inks = placing.with_placed_inks(self.inks, options.place)
            overlays = placing.read_overlays(options.place, self.inks, list(self.pages.values()), self.dpi)
            self._overlay = partial(placing.overlaid, overlays=overlays, inks=self.inks)
        self.laid = _latest(self._lay)

    @cached_property
    def method(self) -> PlateMethod:
        """Asking for it compiles the screens."""
        return _for_the_press(self._set_up(self.each_ink), self.inks, self.options)

    @cached_property
    def screenings(self) -> dict[Ink, Screening]:
        """Asking for them screens the first page, and warns of any picture that does not suit them."""
        screenings = {ink: each.screening for ink, each in self.laid(self.numbers[0]).screened.items()}
        _warn_of_coarse_pictures(self.pages, list(screenings.values()))
        if not self.options.blur:
            _warn_of_screening_twice(self.pages[self.numbers[0]], self.dpi, self.options.interpolate)
        return screenings

    def plate(self, number: int, ink: Ink, sheet: Sheet) -> Plate:
        """As it is written: on its sheet, and perhaps mirrored or negative."""
        return _finish(
            Plate(sheet.width, sheet.height, self.dpi, partial(self._band, number, ink, sheet)), self.options
        )

    def separation(self, number: int, ink: Ink, sheet: Sheet, output: Path | None, inked: float | None) -> Separation:
        return Separation(
            name=ink.name,
            page=number,
            sheet=sheet.place,
            plate=self.plate(number, ink, sheet),
            screen=self.screenings[ink].screen,
            output=output,
            ink=inked,
            caption=self.screenings[ink].caption,
        )

    def _band(self, number: int, ink: Ink, sheet: Sheet, top: int, bottom: int) -> NDArray[np.uint8]:
        return self.laid(number).plates[ink, sheet].band(top, bottom)

    def _lay(self, number: int) -> Laid:
        page, options = self.pages[number], self.options
        screened = self.method(apply_passes(page, self.inks, options))
        return _lay_page(self._overlay(screened), page, self.sheets[number], options)


def _for_the_press(method: PlateMethod, inks: InkSet, options: PlateOptions) -> PlateMethod:
    """`method`, with solid type and opaque inks if the options ask for them."""
    if not isinstance(options, ScreeningOptions):
        return method
    if options.has_opaque_inks:
        method = on_running_sums(method)
    if options.solid_type:
        from rip.jobs.solid_type import with_solid_type

        method = with_solid_type(method, options.interpolate)
    if options.has_opaque_inks:
        method = side_by_side(method, options.colour_rules.ground, options.choke if inks.has_underbase else None)
    return method


def _latest(lay: Callable[[int], Laid]) -> Callable[[int], Laid]:
    """Keeps only the page that was asked for last, so that memory does not grow with the number of pages."""
    lock, kept = threading.Lock(), dict[int, Laid]()

    def laid(number: int) -> Laid:
        with lock:
            if number not in kept:
                kept.clear()
                kept[number] = lay(number)
            return kept[number]

    return laid


def _lay_page(screened: Mapping[Ink, Screened], page: Page, sheets: Sequence[Sheet], options: PlateOptions) -> Laid:
    def on_sheet(ink: Ink, sheet: Sheet, film: Plate | None = None) -> Plate:
        own, slot = screened[ink], (list(screened).index(ink), len(screened))
        if film:
            return _lay_on_sheet(film, "Decoder", own.screening._replace(caption=""), slot, page, sheet, options)
        return _lay_on_sheet(own.plate, ink.name, own.screening, slot, page, sheet, options)

    plates = {(ink, sheet): on_sheet(ink, sheet) for ink in screened for sheet in sheets}
    if not (carrying := [ink for ink, own in screened.items() if own.film]):
        return Laid(screened, plates, None, {})
    darkest = min(carrying, key=lambda ink: ink.lightness)
    film = screened[darkest].film
    return Laid(screened, plates, film, {sheet: on_sheet(darkest, sheet, film) for sheet in sheets})


def _lay_on_sheet(
    plate: Plate,
    name: str,
    screening: Screening,
    slot: tuple[int, int],
    page: Page,
    sheet: Sheet,
    options: PlateOptions,
) -> Plate:
    """`slot` is the ink's number and the number of inks."""
    if (sheet.width, sheet.height) == (plate.width_px, plate.height_px) and not sheet.place:
        return plate
    stamps = [Stamp(plate, sheet.x, sheet.y, sheet.part)]
    if options.chosen_marks:
        from rip.jobs.marks import marks_for

        label = ", ".join(filter(None, (name, options.label, sheet.name, screening.caption)))
        trim = sheet.trim_lines(page.bleed_mm, plate)
        stamps += marks_for(options.chosen_marks, sheet, trim, plate.dpi, slot, label, screening)
    return composed(stamps, sheet.width, sheet.height, plate.dpi)


def _finish(plate: Plate, options: PlateOptions) -> Plate:
    plate = finish.mirrored(plate) if options.mirror else plate
    return finish.negative(plate) if options.negative else plate


def _warn_of_coarse_pictures(pages: Mapping[int, Page], screenings: Sequence[Screening]) -> None:
    """A picture with fewer pixels than the screen has cells looks soft. Letters have no ruling to compare with."""
    lpi = max((each.screen.lpi for each in screenings if each.screen and not each.screen.cells.letters), default=0)
    for number, page in pages.items():
        if page.least_ppi is not None and page.least_ppi < _COARSEST_PICTURE * lpi:
            warn(
                f"Page {number} has a picture of only {page.least_ppi:.0f} ppi, which will look soft at {lpi:.0f} lpi. "
                "If its pixels are meant to be square, as in a QR code, give --interpolate nearest."
            )


def _warn_of_screening_twice(page: Page, dpi: Resolution, interpolate: str) -> None:
    """A picture that is already a halftone passes through only pixel for pixel, or enlarged by a whole number."""
    ink = page.maps[page.inks[-1]]
    size = np.array(ink.ink.shape[::-1])
    device = np.array(ink.device_size(dpi))
    is_exact = device % size == 0 if interpolate == "nearest" else device == size
    if not ink.is_stored or is_exact.all() or size.min() < _LEAST_HALFTONE_PX:
        return
    edges = []
    for y in range(0, size[1], 1 + size[1] // 256):
        (row,) = ink.ink[y : y + 1]
        if ((row > 0) & (row < ink.solid)).any():
            return
        edges.append((row[1:] != row[:-1]).mean())
    if np.mean(edges) > _HALFTONE_EDGES:
        own = Resolution(*(size / page.size_mm * MM_PER_INCH).round(2).tolist())
        warn(
            f"The picture is black and white, and seems to be a halftone already. Screening it at {dpi} dpi may give "
            f"moiré. --dpi {own} passes it through, and --blur smooths it first."
        )
