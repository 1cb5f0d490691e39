"""One motif, filled with the picture's colour: its Source, and the Methods that screen it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from rip.errors import warn
from rip.image.colour import to_inks
from rip.image.motif_colour import MotifColours
from rip.image.picture import Picture
from rip.image.separate import ColourRules, band_separator
from rip.image.source import PageRequest, Source
from rip.jobs.enlarging import HalftoneJob, cell_mm_of, with_cells_to_see
from rip.jobs.inks import InkSet
from rip.jobs.methods import PlateMethod, Screened, halftoning
from rip.jobs.pages import apply_passes, read_page
from rip.jobs.plate_job import PlateJob
from rip.jobs.solid_type import with_solid_type
from rip.options import HalftoneOptions, LetterOptions
from rip.options.base import FROM_PRESET
from rip.options.halftone import FOR_VIEWING
from rip.options.prepare import PrepareOptions
from rip.options.regions import RegionOptions
from rip.raster.plate_logic import both, kept
from rip.units import DEFAULT_DPI, MM_PER_INCH
from rip.values import BLACK, PROCESS, Ink, InkMap, Page
from rip.values.ink import WHITE

MOTIF = Ink("Colour", BLACK.colour)

_RGB = InkSet(PROCESS[:3], {ink: [ink] for ink in PROCESS[:3]})
_FILL_BLUR = 0.15  # in cells
_SHARP_FILL_MM = 0.03  # the blur beside a PDF's type
_LEAST_FINE_CELLS = 6  # across the motif's cell

# Options by what they apply to.
_OF_INKS = (
    "inks",
    "ink",
    "omit",
    "merge",
    "profile",
    "ink_limit",
    "trap",
    "ground",
    "underbase",
    "pick_inks",
    FROM_PRESET,
)
_OF_FINE_SCREENS = "curve", "dot_gain", "rosette", "angle_offset", "keep_black", "overprint_black"
_OF_THE_PICTURE = *PrepareOptions.declared.keys() - {"preset"}, "blur", "stretch", "cutoff", "solid_type"
_OF_THE_MOTIF = (
    *(LetterOptions.declared.keys() | RegionOptions.declared.keys()) - {"preset"},
    *("screen", "map", "per_cell", "as_", "screen_on"),
)


def _without(options: HalftoneOptions, *names: str) -> HalftoneOptions:
    return options.replace(**dict.fromkeys(names))


def motif_options(options: HalftoneOptions) -> HalftoneOptions:
    """Those that screen the motif. Where the inks have fine screens, the press's ruling, angle and tones are theirs."""
    own = _without(options, *_OF_INKS, *_OF_FINE_SCREENS)
    if options.has_filled_plates:
        stored = options.preset_settings
        from_preset = [name for name in ("lpi", "cell", "angle") if getattr(options, name) == stored.get(name)]
        own = _without(own, "min_tone", "max_tone", *from_preset)
    return with_cells_to_see(own)


@dataclass(frozen=True, eq=False)
class _FilledPage(Page):
    """Its maps are those of the fill."""

    motif: Page = field(kw_only=True)


class MotifSource:
    """Its page has the coverage, as the ink MOTIF; or, for any other inks, the fill."""

    def __init__(self, source: Source, options: HalftoneOptions) -> None:
        self._source, self._options, self.page_count = source, options, source.page_count
        self.ground, self.cell_mm = options.ground or WHITE.colour, cell_mm_of(motif_options(options))
        self._read, self.fill = cache(self._read_page), cache(self._fill)

    def spot_inks(self, numbers: Sequence[int], box: str | None = None) -> tuple[Ink, ...]:
        return ()

    def page(self, number: int, request: PageRequest) -> Page:
        page, colours = self._read(number)
        motif = replace(page, maps={MOTIF: colours.coverage})
        if request.inks == (MOTIF,):
            return motif
        planes = self.separated(number, request.inks, request.colour)
        maps = {ink: InkMap(plane, *page.size_mm) for ink, plane in zip(request.inks, planes, strict=True)}
        return _FilledPage(maps, page.placement, bleed_mm=page.bleed_mm, colour_note=page.colour_note, motif=motif)

    def separated(self, number: int, inks: Sequence[Ink], rules: ColourRules) -> NDArray[np.uint8]:
        """The fill, as inks by rows by columns."""
        picture = Picture.of(self.fill(number), "rgb")
        return to_inks(picture, band_separator("rgb", inks, rules), len(inks), False, self._options.threads)

    def _read_page(self, number: int) -> tuple[Page, MotifColours]:
        options = _without(motif_options(self._options), "cutoff").replace(**{FOR_VIEWING: self._options.is_in_rgb})
        page = apply_passes(read_page(self._source, number, _RGB, options.dpi or DEFAULT_DPI, options), _RGB, options)
        return page, MotifColours(page, self.ground, options.linear_light, self._options.cutoff or 0)

    def _fill(self, number: int) -> NDArray[np.uint8]:
        """Rows by columns of sRGB, over the whole page."""
        page, colours = self._read(number)
        has_sharp_type = page.regions is not None and self._options.screen_on == "images"
        return colours.fill(_SHARP_FILL_MM if has_sharp_type else _FILL_BLUR * self.cell_mm, self._options.threads)


def motif_job(source: MotifSource, options: HalftoneOptions) -> HalftoneJob:
    """The job whose one ink is the motif."""
    rest = _without(options, *_OF_INKS, *_OF_FINE_SCREENS, *_OF_THE_PICTURE).replace(inks=(MOTIF,))
    return PlateJob(source, lambda each_ink: _screening_the_motif(options), rest)


def _screening_the_motif(options: HalftoneOptions) -> PlateMethod:
    method = halftoning({MOTIF: motif_options(options)})
    return with_solid_type(method, options.interpolate) if options.solid_type else method


def fine_options(options: HalftoneOptions) -> HalftoneOptions:
    """Those that screen the fill: round dots, as the preset has them or else as suits the device."""
    stored = {name: options.preset_settings.get(name) for name in ("lpi", "cell", "angle")}
    return _without(options, *_OF_THE_MOTIF, *_OF_THE_PICTURE, "trap").replace(**stored)


def filling(options: HalftoneOptions, each_ink: Mapping[Ink, HalftoneOptions]) -> PlateMethod:
    """The Method that gives each ink a fine screen, and keeps it inside the motif."""
    screen_motif, screen_fill = _screening_the_motif(options), halftoning(each_ink)
    return partial(_fill_in, screen_motif, screen_fill)


def _fill_in(screen_motif: PlateMethod, screen_fill: PlateMethod, page: Page) -> dict[Ink, Screened]:
    assert isinstance(page, _FilledPage)
    (motif, (own, _, _), _), fills = screen_motif(page.motif)[MOTIF], screen_fill(page)
    fine_lpi = min(each.screening.screen.lpi for each in fills.values() if each.screening.screen)
    if own and fine_lpi < _LEAST_FINE_CELLS * own.lpi:
        warn(
            f"The inks' screens, of {fine_lpi:.0f} lpi, are too coarse to fill a motif of "
            f"{MM_PER_INCH / own.lpi:.2g} mm. Make it at least {_LEAST_FINE_CELLS * MM_PER_INCH / fine_lpi:.2g}mm."
        )
    motif = kept(motif) if len(fills) > 1 else motif
    return {ink: each._replace(plate=both(each.plate, motif)) for ink, each in fills.items()}
