"""From a Source to the Pages that a Method is given."""

from functools import partial

from rip.errors import InputError, warn
from rip.image.blur import blur_page
from rip.image.cutoff import cut_off_page
from rip.image.prepare.masking import mask_page
from rip.image.source import PageRequest, Source
from rip.image.trap import trap_page
from rip.jobs.inks import InkSet
from rip.options import PlateOptions, ScreeningOptions, StippleOptions
from rip.units import Resolution
from rip.values import Page, Pass

_GROUND_INKS = {"black": 1, "gray": 0.5}


def choose_pages(source: Source, options: PlateOptions) -> list[int]:
    """The numbers of the job's pages. The Source refuses one that it does not have."""
    count = source.page_count
    if options.page is None and count > 1:
        warn(f"The file has {count} pages, and only the first is used. Give --page all, or the pages that you want.")
    numbers: list[int] = []
    for first, last in options.page or [(1, 1)]:
        if (highest := max(first, last or count)) > count:
            source.page(highest, PageRequest())
        numbers += range(first, highest + 1)
    return list(dict.fromkeys(numbers))


def choose_one_page(source: Source, options: PlateOptions) -> int:
    number, *others = choose_pages(source, options)
    if others:
        raise InputError("Drawings take one page at a time. Give --page one number.")
    return number


def read_page(source: Source, number: int, inks: InkSet, dpi: Resolution, options: PlateOptions) -> Page:
    """At its size on the plate."""
    page = source.page(number, options.page_request(inks.read, dpi))
    return page.stretched(*options.stretch) if isinstance(options, ScreeningOptions) and options.stretch else page


def ground_ink(options: PlateOptions) -> float:
    """The tone that a drawing leaves bare, and that a transparent or masked place is therefore given."""
    return _GROUND_INKS.get(options.ground or "", 0) if isinstance(options, StippleOptions) else 0


def passes_for(inks: InkSet, options: PlateOptions) -> list[Pass]:
    """The Passes that the options ask for, in the order in which they run."""
    passes: list[Pass] = [inks.gather]
    if options.blur:
        passes.append(partial(blur_page, sigma_mm=options.blur, threads=options.threads))
    if options.mask or options.feather:
        passes.append(partial(mask_page, smooths=options.interpolate == "bilinear", ground_ink=ground_ink(options)))
    if isinstance(options, ScreeningOptions):
        cutoffs = {ink: own.cutoff or 0 for ink, own in options.for_each_ink(inks.printed).items()}
        passes.append(partial(cut_off_page, cutoffs=cutoffs))
        if options.trap and not options.has_opaque_inks:
            passes.append(partial(trap_page, width_mm=options.trap))
    return passes


def apply_passes(page: Page, inks: InkSet, options: PlateOptions) -> Page:
    for each in passes_for(inks, options):
        page = each(page)
    return page
