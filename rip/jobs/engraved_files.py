"""A job that engraves: as plates, as outlines, or as a pen's centre lines."""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.drawing.tour import with_least_travel
from rip.engraving.settings import gauge_for, rounded_up
from rip.errors import InputError, counted, noting_warnings, warn
from rip.files.saving import AtomicWrites
from rip.geometry.cutouts import coverage
from rip.image.source import Source
from rip.jobs.drawings import lay_on_sheet
from rip.jobs.engraving import Engravings, engraving
from rip.jobs.outline_layers import ink_layers
from rip.jobs.outlines import check_outline_format, write_outlines
from rip.jobs.outputs import check_outputs, page_file, view_files
from rip.jobs.pages import apply_passes
from rip.jobs.plate_job import PlateJob
from rip.jobs.plates import make_plates
from rip.jobs.region_areas import rooms_of
from rip.jobs.results import Result
from rip.jobs.views import in_printing_order, write_views
from rip.options import EngraveOptions
from rip.units import MM_PER_INCH
from rip.values import Drawing, Layer, Page
from rip.writers.drawn import WRITERS
from rip.writers.drawn.machine import read_machine
from rip.writers.drawn.target import Target

_TRACED_PX = 60  # to a pitch
_PAINTED_PX = 16  # likewise, for the previews of centre lines
_ROOM_PX, _MOST_ROOM_PX = 6, 4000  # to a pitch, and along a side, for where a pen may draw


def make_engraving(source: Source, options: EngraveOptions, image: object) -> Result:
    if not options.makes_outlines:
        return make_plates(source, engraving, options, image)
    check_outline_format(options)
    pitch_mm = _finest_pitch_mm(source, options)
    if options.makes_centre_lines:
        own = options if options.dpi else options.traced_at(_PAINTED_PX * MM_PER_INCH / pitch_mm)
        return _write_centre_lines(PlateJob(source, engraving, own), image)
    job = PlateJob(source, engraving, options.traced_at(_TRACED_PX * MM_PER_INCH / pitch_mm))

    def write_device_views(writes: AtomicWrites) -> None:
        with noting_warnings(quietly=True):  # they have been given
            write_views(PlateJob(source, engraving, options) if options.dpi else job, writes)

    result, _ = write_outlines(
        job, options, image, lambda number, sheet: ink_layers(job, number, sheet, pitch_mm, options), write_device_views
    )
    return result


def _finest_pitch_mm(source: Source, options: EngraveOptions) -> float:
    """On any page, in any ink or region. Lines that are too many for vectors are refused."""
    with noting_warnings(quietly=True):  # the job gives them
        job = PlateJob(source, engraving, options)
    sizes = [page.size_mm for page in job.pages.values()]
    parts = [part for own in job.each_ink.values() for part in own.parts]
    pitch_mm = min(gauge_for(part.engraving, size).pitch_mm for part in parts for size in sizes)
    least_mm = math.sqrt(max(map(math.prod, sizes)) * len(job.each_ink) / limits.OUTLINE_CELLS)
    if pitch_mm < least_mm:
        raise InputError(
            f"Vectors with a pitch of {pitch_mm:.3g}mm would have too many strokes for a drawing program to open. "
            f"Give --pitch {rounded_up(least_mm):g}mm or more, or write plates."
        )
    return pitch_mm


def _write_centre_lines(job: PlateJob[EngraveOptions], image: object) -> Result:
    options, machine = job.options, read_machine(job.options.machine)
    paths = {number: options.output and page_file(options.output, job.numbers, number) for number in job.numbers}
    check_outputs([each for each in paths.values() if each], view_files(job.numbers, options), image, options)
    engravings, layers = Engravings(job.each_ink), list[Layer]()
    with AtomicWrites() as writes:
        for number, path in paths.items():
            page = apply_passes(job.pages[number], job.inks, options)
            drawing = lay_on_sheet(_drawn(engravings, page, options), options)
            machine.check_fits(drawing, on_paper=options.paper is not None)
            layers += drawing.layers
            if path:
                with writes.open(path) as stream:
                    WRITERS[options.suffix](drawing, stream, Target(machine))
        with noting_warnings(quietly=True):  # they have been given
            write_views(job, writes)
    separations = tuple(
        job.separation(number, ink, job.sheets[number][0], path, None)
        for number, path in paths.items()
        for ink in job.screenings
    )
    first, drawn_m = job.pages[job.numbers[0]], sum(each.lengths_mm()[0] for each in layers if each.lines) / 1000
    return Result(
        separations=separations,
        placement=str(first.placement),
        colour=first.colour_note,
        outlines=f"{counted(sum(map(len, layers)), 'centre line')}, {drawn_m:.1f} m in all",
    )


def _drawn(engravings: Engravings, page: Page, options: EngraveOptions) -> Drawing:
    cutouts = engravings.masks.cutouts(page)
    parts, layers = engravings.parts(page, cutouts), []
    finest_mm = min(each.gauge.pitch_mm for own in parts.values() for each in own)
    rooms = rooms_of(cutouts, _room_for_pen(page, finest_mm))
    no_marks, blend = (np.empty((0, 2)), np.empty(0)), "multiply" if len(page.inks) > 1 else "normal"
    for ink in in_printing_order(page.inks):
        in_rooms = (each.engraver.centre_lines(room) for each, room in zip(parts[ink], rooms, strict=True))
        lines = tuple(itertools.chain.from_iterable(in_rooms))
        if not lines:
            warn(f"Nothing is drawn in {ink.name}, as the picture has none of it.")
        layer = Layer(ink.name, ink.colour, *no_marks, blend=blend, lines=lines, pen_mm=options.pen or 0)
        layers.append(with_least_travel(layer))
    return Drawing(*page.size_mm, tuple(layers), None if options.transparent else options.ground)


def _room_for_pen(page: Page, pitch_mm: float) -> NDArray[np.bool_]:
    """Rows by columns over the page: whether each is inside any hard mask."""
    per_mm = min(_ROOM_PX / pitch_mm, _MOST_ROOM_PX / max(page.size_mm))
    columns, rows = (math.ceil(each * per_mm) for each in page.size_mm)
    if page.mask and page.mask.cutout:
        return coverage(page.mask.cutout, (rows, columns)) > 127
    return np.ones((rows, columns), bool)
