"""The Methods that turn a Page into plates."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple, TypeVar

from rip.jobs.ink_screens import InkScreen, find_screens
from rip.jobs.page_screens import PageScreening, screens_on_page
from rip.jobs.rosettes import is_conventional
from rip.options import DitherOptions, DrawingOptions, HalftoneOptions, PlateOptions
from rip.raster.halftone import halftone
from rip.raster.plate_logic import within_mask
from rip.raster.regions import screen_by_region
from rip.screen import library
from rip.screen.drawn.settings import DrawingSettings
from rip.screen.lettering.settings import LetterSettings
from rip.units import DEFAULT_DPI
from rip.values import Ink, InkMap, Page, Plate, Screen, ToneCurve

Made = TypeVar("Made")
Kind = TypeVar("Kind", bound=PlateOptions)


class Screening(NamedTuple):
    """How one ink's tones become bits."""

    screen: Screen | None  # None for a dither
    caption: str  # for the plate's label
    screen_tints: Callable[[InkMap], Plate]  # plainly, as for the step wedge in the margin


class Screened(NamedTuple):
    plate: Plate
    screening: Screening
    film: Plate | None = None  # shows the mark that is hidden in the plate, if there is one


# A Method sees every ink of a Page at once. It gives a Drawing, or a plate for each ink.
Method = Callable[[Page], Made]
PlateMethod = Method[dict[Ink, Screened]]
# Sets a Method up for all of a job's pages, from the options as they are for each ink.
SetUp = Callable[[Mapping[Ink, Kind]], PlateMethod]
InkMethod = Callable[[InkMap, Page], Screened]  # the Page is the one that the map is from


def ink_by_ink(set_up_one: Callable[[Kind, Ink, int], InkMethod]) -> SetUp[Kind]:
    """Makes a Method of one that takes an ink at a time. That is given the ink's options, the ink, and its number."""

    def set_up(each_ink: Mapping[Ink, Kind]) -> PlateMethod:
        methods = {ink: set_up_one(options, ink, number) for number, (ink, options) in enumerate(each_ink.items())}
        return lambda page: {ink: methods[ink](tones, page) for ink, tones in page.maps.items()}

    return set_up


def halftoning(each_ink: Mapping[Ink, HalftoneOptions]) -> PlateMethod:
    common, regions = next(iter(each_ink.values())), None
    if common.region or (common.whole_cells and common.mask):
        from rip.jobs.regions import RegionScreens

        regions = RegionScreens(each_ink)
    screens = regions.own if regions else find_screens(each_ink)

    def apply(page: Page) -> dict[Ink, Screened]:
        screen_all, film = regions.on_page(page) if regions else _without_regions(screens, page)
        return {ink: _halftoned(page, ink, screens[ink], partial(screen_all, ink), film(ink)) for ink in page.inks}

    return apply


def _without_regions(screens: Mapping[Ink, InkScreen], page: Page) -> PageScreening:
    (own,) = screens_on_page([screens], page, lambda: [None])
    return PageScreening(lambda ink, tones: own[ink].plate(tones), lambda ink: own[ink].film(page.size_mm))


def _halftoned(
    page: Page, ink: Ink, own: InkScreen, screen_all: Callable[[InkMap], Plate], film: Plate | None
) -> Screened:
    options, tones = own.options, page.maps[ink]
    if options.screen_on == "all" or page.regions is None:
        plate = screen_all(tones)
    else:
        screen = own.screen if is_conventional(options) and not options.map else _conventional_screen(options, ink)
        plain = InkScreen(library.Found(screen), options.replace(map=None, per_cell=False))
        plate = screen_by_region(tones, page.regions, plain.plate, screen_all)
    screening = Screening(own.screen, own.caption, own.tints)
    return Screened(own.mended(within_mask(plate, page.mask)), screening, film and within_mask(film, page.mask))


def _conventional_screen(options: HalftoneOptions, ink: Ink) -> Screen:
    """For type and tints. It is the job's own if that is conventional, and otherwise round, as the preset has it."""
    if is_conventional(options):
        return library.find(options.screen, options.screen_request(ink.name)).screen
    stored = options.preset_settings
    plain = options.replace(lpi=stored.get("lpi"), cell=stored.get("cell"), angle=stored.get("angle", ink.angle))
    if ink.channel is not None and options.rosette is None:
        plain = plain.replace(rosette="clear" if ink.angle else None)  # yellow, at 0 degrees, is no part of it
    return library.find(
        None, plain.screen_request(ink.name)._replace(letters=LetterSettings(), drawing=DrawingSettings())
    ).screen


@ink_by_ink
def dithering(options: DitherOptions, ink: Ink, number: int) -> InkMethod:
    from rip.raster.dither import dither

    dpi, curve = options.dpi or DEFAULT_DPI, options.press_tones.curve_for(ink.name)

    def plate(tones: InkMap, interpolate: str) -> Plate:
        return dither(
            tones,
            dpi,
            options.method,
            serpentine=options.serpentine,
            dot_px=options.dot_size.in_pixels(dpi),
            curve=curve,
            interpolate=interpolate,
            # See-through inks' dots should not fall on one another, and opaque inks' running sums must.
            seed=options.seed + (0 if ink.is_opaque else number),
            threads=options.threads,
        )

    screening = Screening(None, options.method, lambda tones: plate(tones, "nearest"))
    return lambda tones, page: Screened(within_mask(plate(tones, options.interpolate), page.mask), screening)


@ink_by_ink
def screening_of_marks(options: DrawingOptions, ink: Ink, number: int) -> InkMethod:
    """Solid marks pass through any screen unchanged. Tints, in a coloured drawing or a wedge, get the usual one."""
    curve = options.press_tones.curve_for(ink.name) if options.in_colour else ToneCurve()
    screen = library.find(None, library.ScreenRequest(options.dpi, angle=ink.angle, curve=curve)).screen

    def plate(tones: InkMap) -> Plate:
        return halftone(tones.up_to(screen.top_level), screen, "nearest")

    screening = Screening(None, options.method_name, plate)
    return lambda tones, page: Screened(plate(tones), screening)
