"""Doing the job that a set of options describes."""

from rip import native
from rip.errors import warn
from rip.image.opening import open_source
from rip.image.read import ImageInput
from rip.image.source import Source
from rip.jobs import methods
from rip.jobs.first_run import kernels_to_compile_ahead
from rip.jobs.plates import make_plates
from rip.jobs.results import DrawingResult, Result
from rip.options import DitherOptions, DrawingOptions, EngraveOptions, GuillocheOptions, HalftoneOptions, PlateOptions
from rip.screen import library
from rip.units import DEFAULT_DPI


def run_job(image: "ImageInput | None", options: PlateOptions) -> Result | DrawingResult:
    """Only guilloche takes no image."""
    if isinstance(options, GuillocheOptions):
        return run_guilloche(options)
    assert image is not None
    return run_drawing(image, options) if isinstance(options, DrawingOptions) else run_plates(image, options)


def run_plates(image: ImageInput, options: PlateOptions) -> Result:
    with native.compiling_ahead(kernels_to_compile_ahead(options)):
        return screen_source(open_source(image, in_place=options.output is not None), options, image)


def run_drawing(image: ImageInput, options: DrawingOptions) -> DrawingResult:
    from rip.jobs.drawings import make_drawing  # which a halftone need not wait to import

    return make_drawing(image, options)


def run_guilloche(options: GuillocheOptions) -> Result:
    from rip.jobs.guilloche import make_guilloche

    return make_guilloche(options)


def screen_source(source: Source, options: PlateOptions, image: object = None) -> Result:
    if isinstance(options, DitherOptions):
        return make_plates(source, methods.dithering, options, image)
    if isinstance(options, EngraveOptions):
        from rip.jobs.engraved_files import make_engraving

        return make_engraving(source, options, image)
    assert isinstance(options, HalftoneOptions)
    options = options.replace(dpi=options.dpi or library.own_resolution(options.screen) or DEFAULT_DPI)
    overprints = options.has_several_inks and not options.has_opaque_inks  # opaque inks share one screen
    if overprints and options.colour is None and options.screen_kind == "artistic":
        warn(
            "Each ink gets its own copy of this screen, and they pile up. For one motif in the picture's colours, "
            "give --colour. --no-colour keeps the copies."
        )
    if options.makes_outlines:
        from rip.jobs.outlines import make_outlines

        return make_outlines(source, options, image)
    if options.colour:
        from rip.jobs.colour import make_in_colour

        return make_in_colour(source, options, image)
    return make_plates(source, methods.halftoning, options, image)
