"""The Methods that turn a Page into plates."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from rip.errors import warn
from rip.jobs.rosettes import is_conventional, warn_of_moire, with_rosettes
from rip.options import DitherOptions, DrawingOptions, HalftoneOptions, PlateOptions
from rip.raster.halftone import halftone
from rip.raster.plate_logic import within_mask
from rip.raster.regions import screen_by_region
from rip.raster.specks import without_specks
from rip.screen import library
from rip.screen.drawn.settings import DrawingSettings
from rip.screen.lettering.settings import LetterSettings
from rip.units import DEFAULT_DPI, MM_PER_INCH
from rip.values import BLACK, Ink, InkMap, Page, Plate, Screen, ToneCurve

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
    each_ink, is_side_by_side = with_rosettes(each_ink), sum(ink.is_opaque for ink in each_ink) > 1
    found = {ink: _find_screen(options, ink, is_side_by_side) for ink, options in each_ink.items()}
    if any(options.sets_grids_by_ink for options in each_ink.values()):
        warn_of_moire({ink: found[ink].screen for ink, options in each_ink.items() if is_conventional(options)})

    def set_up_one(options: HalftoneOptions, ink: Ink, number: int) -> InkMethod:
        return _halftoning_with(found[ink], options, ink)

    return ink_by_ink(set_up_one)(each_ink)


def _find_screen(options: HalftoneOptions, ink: Ink, is_side_by_side: bool) -> library.Found:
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


def _halftoning_with(found: library.Found, options: HalftoneOptions, ink: Ink) -> InkMethod:
    screen, finer, _, uncompiled = found

    def to_levels(tones: InkMap, screen: Screen = screen, curve: ToneCurve | None = uncompiled) -> InkMap:
        levels = (tones.through(curve.on_plate) if curve else tones).up_to(screen.top_level)
        # A flat 8-bit tint is always one level of the screen.
        return levels.in_whole_levels() if options.fine_tones and tones.solid == 255 else levels

    def mended(plate: Plate) -> Plate:
        return without_specks(plate, options.min_dot, screen.cells) if options.min_dot else plate

    size = f"{MM_PER_INCH / screen.lpi:.3g} mm" if screen.cells.letters else f"{screen.lpi:.1f} lpi"
    screening = Screening(
        screen, f"{size}, {screen.angle:.1f}°", lambda tones: mended(halftone(to_levels(tones), screen, "nearest"))
    )

    def screen_all(tones: InkMap) -> Plate:
        sampling = options.interpolate, options.per_cell, options.threads, options.fine_tones
        if not options.map:
            return halftone(to_levels(tones), screen, *sampling)
        from rip.raster.mapped import halftone_through_maps

        return halftone_through_maps(to_levels(tones), screen, finer, options.map, options.seed, *sampling)

    def apply(tones: InkMap, page: Page) -> Screened:
        if options.screen_on == "all" or page.regions is None:
            return Screened(mended(within_mask(screen_all(tones), page.mask)), screening)
        plain = screen if is_conventional(options) and not options.map else _conventional_screen(options, ink)

        def screen_plainly(tones: InkMap) -> Plate:
            return halftone(to_levels(tones, plain, None), plain, options.interpolate, fine_tones=options.fine_tones)

        plate = screen_by_region(tones, page.regions, screen_plainly, screen_all)
        return Screened(mended(within_mask(plate, page.mask)), screening)

    return apply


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
