"""A job that writes a screened page as outlines. They are traced from its plates, which are made with finer pixels."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from rip import limits
from rip.errors import InputError, counted, noting_warnings, warn
from rip.files.saving import AtomicWrites
from rip.image.source import Source
from rip.jobs.colour import ColourJob
from rip.jobs.enlarging import HalftoneJob, cell_mm_of, finest_job, with_cells_to_see
from rip.jobs.inks import choose_inks
from rip.jobs.methods import halftoning
from rip.jobs.motif import MotifSource, filling, fine_options, motif_job
from rip.jobs.outline_layers import filled_layers, ink_layers, sheet_size_mm
from rip.jobs.outputs import check_outputs, page_file, view_files
from rip.jobs.pages import choose_pages, read_page
from rip.jobs.plate_job import PlateJob
from rip.jobs.results import Result
from rip.jobs.sheet import Sheet
from rip.jobs.views import write_views
from rip.options import HalftoneOptions
from rip.options.traced import TracedOptions
from rip.units import DEFAULT_DPI, MM_PER_INCH
from rip.values import Drawing
from rip.values.outlines import OutlineLayer, OutlinePage
from rip.writers.drawn import FOR_MACHINES
from rip.writers.drawn.machine import Machine, read_machine
from rip.writers.drawn.target import Target
from rip.writers.outlines import FOR_CUTTERS, OUTLINE_FORMATS, writer_for

_FINE_CELL_PX, _FINE_LETTER_PX = 150, 90
_MOST_ENLARGEMENT = 8
_FRAYED_NODES = 16  # to a cell, where a clean dot has 4 to 8
_MOST_CELL_ROWS = 5_000_000  # cells times the pixels down each, which is what the time and the memory follow
# Beyond these, drawing programs are slow to open a file and to redraw it.
_EASY_NODES, _EASY_OBJECTS = 1_500_000, 150_000
_EASY_PATH_NODES = 300_000  # in one path, which in SVG is the 10 MB that libxml2 reads


def make_outlines(source: Source, options: HalftoneOptions, image: object) -> Result:
    check_outline_format(options)
    if options.screen_kind == "stochastic":
        raise InputError("A stochastic screen has too many dots for outlines. For scattered dots, use 'rip stipple'.")
    options = with_cells_to_see(options)
    read_machine(options.machine)  # a mistake in it is found before anything is compiled
    cell_mm = cell_mm_of(options)
    cells = _count_cells(source, options, cell_mm)
    motifs: list[MotifSource] = []

    def plan(own: HalftoneOptions) -> HalftoneJob:
        if not options.colour:
            return PlateJob(source, halftoning, own)
        motifs[:] = [MotifSource(source, own)]
        return motif_job(motifs[0], own)

    job = finest_job(plan, options, _enlargement(cells, cell_mm, options))

    def layers_of(number: int, sheet: Sheet) -> tuple[OutlineLayer, ...]:
        if motifs:
            return filled_layers(job, motifs[0], number, sheet, options)
        return ink_layers(job, number, sheet, cell_mm, options)

    result, nodes = write_outlines(job, options, image, layers_of, partial(_write_views, source, options))
    _warn_of_frayed_dots(nodes / max(cells * len(job.numbers), 1), job)
    return result


def write_outlines(
    job: PlateJob[Any],
    options: TracedOptions,
    image: object,
    layers_of: Callable[[int, Sheet], tuple[OutlineLayer, ...]],
    write_views_to: Callable[[AtomicWrites], None],
) -> tuple[Result, int]:
    """A file for each sheet of each page, and then any previews. Also returns how many nodes were written."""
    paths = {
        (number, sheet): options.output and page_file(options.output, job.numbers, number, sheet.place)
        for number in job.numbers
        for sheet in job.sheets[number]
    }
    views, machine = view_files(job.numbers, options, job.sheets), read_machine(options.machine)
    check_outputs([each for each in paths.values() if each], views, image, options)
    for number in job.numbers:
        machine.check_fits(Drawing(*sheet_size_mm(job, number), ()), on_paper=options.paper is not None)
    separations = tuple(
        job.separation(number, ink, sheet, path, None)
        for (number, sheet), path in paths.items()
        for ink in job.screenings
    )
    counts = np.zeros(2, np.int64)
    with AtomicWrites() as writes:
        for (number, sheet), path in paths.items():
            if path is None:
                continue
            ground = None if options.transparent or options.is_for_cutting else options.ground
            page = OutlinePage(layers_of(number, sheet), ground)
            _write(page, path, machine, writes)
            counts += _weigh(page, path)
        if views:
            write_views_to(writes)
    first = job.pages[job.numbers[0]]
    result = Result(
        separations=separations,
        placement=str(first.placement),
        colour=first.colour_note,
        outlines=f"{counted(int(counts[0]), 'shape')}, in {counts[1]:,} nodes" if options.output else "",
    )
    return result, int(counts[1])


def check_outline_format(options: TracedOptions) -> None:
    if options.output and options.suffix not in OUTLINE_FORMATS:
        raise InputError(
            f"{options.output}: outlines cannot be written there. End the name with one of "
            f"{', '.join(OUTLINE_FORMATS)}, or drop {'--vector' if options.vector else '--cut'}."
        )
    if options.compression or options.rows_per_strip:
        raise InputError(f"{options.output}: --compression and --rows-per-strip are for TIFF. Drop them.")


def _count_cells(source: Source, options: HalftoneOptions, cell_mm: float) -> float:
    """On the largest page, in all its inks. Too many are refused before anything is compiled."""
    with noting_warnings(quietly=True):  # the job gives them
        numbers = choose_pages(source, options)
        inks = choose_inks(source, numbers, options)
        sizes = [read_page(source, each, inks, options.dpi or DEFAULT_DPI, options).size_mm for each in numbers]
    area_mm2, layers = max(map(math.prod, sizes)), 1 if options.colour else len(inks.on_press)
    if (cells := area_mm2 / cell_mm**2 * layers) > limits.OUTLINE_CELLS:
        least_mm = math.ceil(10 * math.sqrt(area_mm2 * layers / limits.OUTLINE_CELLS)) / 10
        flag = "--letter-height" if options.letters.has_text else "--cell"
        raise InputError(
            f"Outlines of {cells:,.0f} cells are over the limit of {limits.OUTLINE_CELLS:,}, and no drawing "
            f"program would open them. Give {flag} {least_mm:g}mm or more, or write plates."
        )
    return cells


def _enlargement(cells: float, cell_mm: float, options: HalftoneOptions) -> int:
    cell_px = cell_mm / MM_PER_INCH * min(options.dpi or DEFAULT_DPI)
    wanted = math.ceil((_FINE_LETTER_PX if options.letters.has_text else _FINE_CELL_PX) / cell_px)
    return max(min(wanted, int(_MOST_CELL_ROWS / max(cells, 1) / cell_px), _MOST_ENLARGEMENT), 1)


def _write(page: OutlinePage, path: Path, machine: Machine, writes: AtomicWrites) -> None:
    with writes.open(path) as stream:
        if (suffix := path.suffix.lower()) in FOR_CUTTERS:
            from rip.drawing.cutting import as_cuts

            FOR_MACHINES[suffix](as_cuts(page, machine.pen), stream, Target(machine))
        else:
            writer_for(suffix)(page, stream)


def _weigh(page: OutlinePage, path: Path) -> tuple[int, int]:
    """Its shapes and its nodes, with a warning if they are too many."""
    objects = sum(len(layer.outlines.shapes) for layer in page.layers)
    each_shape = [layer.outlines.nodes() for layer in page.layers]
    nodes, longest = sum(int(each.sum()) for each in each_shape), max(each.max(initial=0) for each in each_shape)
    if path.suffix.lower() in FOR_CUTTERS:
        return objects, nodes
    if (excess := max(nodes / _EASY_NODES, objects / _EASY_OBJECTS, longest / _EASY_PATH_NODES)) > 1:
        warn(
            f"{path} has {objects:,} shapes and {nodes:,} nodes, which Illustrator and Inkscape will open slowly or "
            f"not at all. Make the cells or letters {math.ceil(10 * math.sqrt(excess)) / 10:g} times as large."
        )
    return objects, nodes


def _warn_of_frayed_dots(nodes_per_cell: float, job: HalftoneJob) -> None:
    options = job.options
    is_free = options.screen_kind == "conventional" and options.per_cell is None and not options.blur
    if is_free and nodes_per_cell > _FRAYED_NODES:
        warn("The picture's grain frays the dots, as it would on a plate. For clean shapes, give --per-cell or --blur.")


def _write_views(source: Source, options: HalftoneOptions, writes: AtomicWrites) -> None:
    """They are those of the same job in pixels."""
    options = options.replace(output=None, vector=None, cut=None)
    with noting_warnings(quietly=True):  # they have been given
        if options.is_in_rgb:
            ColourJob(source, options).write_views(writes)
        elif options.colour:
            write_views(
                PlateJob(MotifSource(source, options), partial(filling, options), fine_options(options)), writes
            )
        else:
            write_views(PlateJob(source, halftoning, options), writes)
