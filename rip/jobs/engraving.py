"""The Method that engraves a Page."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.engraving.engraver import Engraver
from rip.engraving.grid import Complex, Numbers, wave_for
from rip.engraving.guides import Guides, read_guides
from rip.engraving.layout import FormSurvey, lay_out
from rip.engraving.pen import darkest_tone
from rip.engraving.pure_tones import has_pure_patches, with_pure_tones
from rip.engraving.settings import Gauge, gauge_for
from rip.engraving.tones import SOLID, accented_part, tones_for
from rip.errors import warn, within
from rip.geometry.maps.area import Area, Move
from rip.geometry.maps.spec import build_map
from rip.image.prepare.mask_files import MaskArt
from rip.jobs.hidden import carrying_inks, hidden_mark, room_in_mask
from rip.jobs.methods import PlateMethod, Screened, Screening
from rip.jobs.region_areas import RegionMasks, areas_of, rooms_of
from rip.jobs.reliefs import with_picture_of
from rip.options import EngraveOptions
from rip.raster.plate_logic import within_mask
from rip.raster.regions import joined
from rip.raster.specks import without_specks
from rip.units import DEFAULT_DPI, MM_PER_INCH
from rip.values import Cells, Ink, InkMap, Page, Plate
from rip.values.mask import Cutout

_LOST_TONE, _MOST_LOST = 0.08, 0.02  # beyond a pen's darkest; and the share of the page that may be so


class EngravedPart(NamedTuple):
    """One ink's engraving of the whole page, which shows in the page's own area or in a region's."""

    engraver: Engraver
    gauge: Gauge
    options: EngraveOptions
    hides_something: bool


def engraving(each_ink: Mapping[Ink, EngraveOptions]) -> PlateMethod:
    return Engravings(each_ink).plates


class Engravings:
    """Masks and guides are read first, so that a mistake in one is found before any lines are laid out."""

    def __init__(self, each_ink: Mapping[Ink, EngraveOptions]) -> None:
        self._each_ink, self._options = each_ink, next(iter(each_ink.values()))
        self._regions, self._dpi = self._options.region or (), self._options.dpi or DEFAULT_DPI
        self.masks = RegionMasks(self._regions)
        files = dict.fromkeys(each.guides for each in self._options.parts if each.guides)
        self._guides: dict[Path, MaskArt] = {path: read_guides(path) for path in files}

    def parts(self, page: Page, cutouts: Sequence[Cutout]) -> dict[Ink, list[EngravedPart]]:
        survey = FormSurvey((page.unmasked or page.maps).values(), self._options.threads)
        rooms = rooms_of(cutouts, room_in_mask(page))
        carriers, flags = carrying_inks(page, self._options), ["", *(each.flag for each in self._regions)]
        for flag, room in zip(flags[1:], rooms[1:], strict=True):
            if not room.any():
                warn(f"{flag} hardly shows, if at all: it is tiny, or under a later region, or outside the --mask.")
        parts: dict[Ink, list[EngravedPart]] = {ink: [] for ink in page.inks}
        for ink in page.inks:
            for options, flag, room in zip(self._each_ink[ink].parts, flags, rooms, strict=True):
                with within(flag):
                    parts[ink].append(self._part(options, page, ink, survey, room if ink in carriers else None))
        return parts

    def plates(self, page: Page) -> dict[Ink, Screened]:
        cutouts = self.masks.cutouts(page)
        return {ink: self._screened(page, ink, own, cutouts) for ink, own in self.parts(page, cutouts).items()}

    def _part(
        self, options: EngraveOptions, page: Page, ink: Ink, survey: FormSurvey, room: NDArray[np.bool_] | None
    ) -> EngravedPart:
        """`room` is where it shows, if the ink is to carry any hidden mark."""
        settings = options.engraving._replace(turn=self._turn_of(ink))
        gauge, path = gauge_for(settings, page.size_mm), options.guides
        guides = Guides(self._guides[path], path, page.framing, page.size_mm) if path else None
        layout = lay_out(settings, gauge, survey, guides, _unbent(options, page, gauge), options.threads)
        mark: Callable[[Complex], Numbers] | None = None
        if room is not None and options.hide is not None:
            mark = partial(_from_below, hidden_mark(options, page, ink, gauge.pitch_mm, room).at)
        accented = None if options.sharpen else accented_part(survey.form.subject, page, gauge.pitch_mm)
        curve = options.press_tones.curve_for(ink.name)
        tones = tones_for(page.maps[ink], gauge.pitch_mm, curve, accented, options.threads)
        if options.pen:
            _warn_of_lost_shadows(gauge, tones)
        return EngravedPart(Engraver(layout, gauge, tones, mark), gauge, options, mark is not None)

    def _turn_of(self, ink: Ink) -> float:
        """From the darkest ink's angle to this one's. Inks that followed the same edges would print line on line."""
        darkest = min(self._each_ink, key=lambda each: each.lightness)
        return self._each_ink[ink].engraving.first_angle - self._each_ink[darkest].engraving.first_angle

    def _screened(self, page: Page, ink: Ink, parts: Sequence[EngravedPart], cutouts: Sequence[Cutout]) -> Screened:
        has_vector_art = page.regions is not None
        has_patches = has_vector_art or has_pure_patches((page.unmasked or page.maps)[ink], self._options.threads)
        plates = [self._plate(each, page, ink, has_patches) for each in parts]
        areas = areas_of(cutouts, None, plates[0])
        plate = joined(plates, areas) if len(parts) > 1 else plates[0]
        hiding = [number for number, each in enumerate(parts) if each.hides_something]
        films = [parts[number].engraver.film(self._dpi) for number in hiding]
        film = within_mask(joined(films, [areas[number] for number in hiding]), page.mask) if films else None
        options, gauge = parts[0].options, parts[0].gauge
        caption = f"{options.style}, {gauge.pitch_mm:.3g} mm pitch"
        return Screened(plate, Screening(None, caption, partial(_tints, options, ink, gauge)), film)

    def _plate(self, part: EngravedPart, page: Page, ink: Ink, has_patches: bool) -> Plate:
        """Cutting strokes to the picture's own edges would leave slivers, so the press's limits come first."""
        plate, options = part.engraver.plate(self._dpi), part.options
        if options.pen:
            return within_mask(plate, page.mask)
        stroke_mm, gap_mm = options.engraving.min_stroke_mm, options.engraving.min_gap_mm
        if has_patches and not (stroke_mm and gap_mm):
            is_black_solid = options.press_tones.curve_for(ink.name).most == 1
            plate = with_pure_tones(plate, page.maps[ink], not stroke_mm, is_black_solid and not gap_mm)
        plate = within_mask(plate, page.mask)
        if not (stroke_mm or gap_mm):
            return plate
        least_mm = min(stroke_mm or part.gauge.least_stroke_mm, gap_mm or part.gauge.least_gap_mm)
        return _mended(plate, least_mm, part.gauge)


def _mended(plate: Plate, least_mm: float, gauge: Gauge) -> Plate:
    """Without the specks that are left where strokes cross one another, or are cut by a mask."""
    pixel_mm = MM_PER_INCH / math.sqrt(math.prod(plate.dpi))
    across, down = (gauge.pitch_mm / MM_PER_INCH * each for each in plate.dpi)
    cells = Cells(((across, 0), (0, down)), 1, 1, 0, ((0,),))
    return without_specks(plate, min(least_mm, pixel_mm * math.sqrt(limits.LEAST_DOT_PX)), cells)


def _warn_of_lost_shadows(gauge: Gauge, tones: NDArray[np.uint16]) -> None:
    darkest = darkest_tone(gauge)
    if np.mean(tones > (darkest + _LOST_TONE) * SOLID) > _MOST_LOST:
        warn(
            f"This --pen can draw no tone darker than {darkest:.0%}, so the shadows are flat. Give a finer --pitch, "
            f"or --max-tone {max(math.floor(100 * darkest), 55)}."
        )


def _from_below(field: Callable[[Complex], np.ndarray], points: Complex) -> np.ndarray:
    """Maps and marks have y going up the page, and an engraving has it going down."""
    return field(points.conj())


def _unbent(options: EngraveOptions, page: Page, gauge: Gauge) -> Move | None:
    if not (specs := with_picture_of(page)(options.map) if options.map else None):
        return None
    across = wave_for(options.engraving.first_angle).conjugate() * gauge.pitch_mm
    inverse = build_map(specs, Area(*page.size_mm, (1j * across, across), options.seed)).inverse
    return lambda points: _from_below(inverse, points).conj()


def _tints(options: EngraveOptions, ink: Ink, gauge: Gauge, tones: InkMap) -> Plate:
    """In straight lines, as for the step wedge in the margin."""
    layout = lay_out(options.engraving._replace(style="banknote", bend=0), gauge, FormSurvey([tones]))
    reduced = tones_for(tones, gauge.pitch_mm, options.press_tones.curve_for(ink.name), None, options.threads)
    return Engraver(layout, gauge, reduced).plate(options.dpi or DEFAULT_DPI)
