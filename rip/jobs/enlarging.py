"""Screening a print with finer pixels than its device has, for smooth outlines and soft edges."""

from collections.abc import Callable

from rip.errors import InputError, noting_warnings, warn
from rip.jobs.plate_job import PlateJob
from rip.options import HalftoneOptions
from rip.options.regions import Region
from rip.screen import library
from rip.units import MM_PER_INCH

HalftoneJob = PlateJob[HalftoneOptions]

_SEEN_CELL_MM = 2.5


def with_cells_to_see(options: HalftoneOptions) -> HalftoneOptions:
    """Where the dots are the artwork, a conventional screen that is given no ruling has an artistic one's.

    The usual round dots are then kept whole too, as they always are in colour. Such dots are seen one by one, so no
    time is spent on locking a rosette.
    """
    if options.region:
        options = options.replace(region=tuple(_region_to_see(options, each) for each in options.region))
    if options.screen_kind != "conventional":
        return options
    has_ruling = bool(options.lpi or options.cell)
    if options.screen in (None, "round") and options.per_cell is None and (options.colour or not has_ruling):
        options = options.replace(per_cell=True)
    return options if has_ruling else options.replace(cell=_SEEN_CELL_MM, rosette=options.rosette or "free")


def _region_to_see(options: HalftoneOptions, region: Region) -> Region:
    own = options.in_region(region)
    seen = with_cells_to_see(own).settings
    changes = {name: value for name, value in seen.items() if value is not own.settings.get(name)}
    return region._replace(settings=region.settings | changes)


def cell_mm_of(options: HalftoneOptions) -> float:
    """Or the height of a capital, in the finest region. A screen is compiled only if the options do not say."""
    if options.region:
        return min(cell_mm_of(each.replace(region=None)) for each in options.parts)
    if stated := MM_PER_INCH / options.lpi if options.lpi else options.cell or options.letter_height:
        return stated
    with noting_warnings(quietly=True):  # the job gives them
        return MM_PER_INCH / library.find(options.screen, options.screen_request()).screen.lpi


def finest_job(plan: Callable[[HalftoneOptions], HalftoneJob], options: HalftoneOptions, times: int) -> HalftoneJob:
    """With pixels up to `times` as fine: less, if a screen has no finer form or one that is over a limit."""
    while times > 1:
        try:
            with noting_warnings(quietly=True) as heard:
                job = plan(options.enlarged(times))
                _ = job.method
        except InputError:  # one that is not about the enlargement comes again below
            times = min(times - 1, (times + 1) // 2)
            continue
        for message in heard:
            warn(message)
        return job
    return plan(options)
