"""Tracing one sheet of a job into layers of outlines."""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip.jobs.enlarging import HalftoneJob
from rip.jobs.inks import choose_inks
from rip.jobs.motif import MOTIF, MotifSource
from rip.jobs.plate_job import PlateJob
from rip.jobs.sheet import Sheet
from rip.jobs.views import in_printing_order
from rip.options import HalftoneOptions
from rip.options.traced import TracedOptions
from rip.raster.tracing.boxes import even_boxes, grid_boxes
from rip.raster.tracing.trace import Cutting, trace
from rip.units import MM_PER_INCH
from rip.values import Ink
from rip.values.drawing import Points
from rip.values.outlines import OutlineLayer

# In cells.
_PART, _OVERLAP = 16, 0.125  # of a shape that is cut
_WIDEST_IN_ONE_COLOUR, _LEAST_COLOUR_PART = 1.6, 0.5
_LONGEST_WHOLE = 2000  # round a shape that is not cut: some 15,000 nodes
_DUST = 1 / 2000  # in area: an eighth of the lightest dot, left where a line thins to nothing
_MOST_DUST_PX = 6  # of the device's own, since a region may have far smaller cells


def sheet_size_mm(job: PlateJob[Any], number: int) -> tuple[float, float]:
    """As it was asked for, and not rounded to pixels."""
    width, height = job.pages[number].size_mm
    options = job.options.for_picture((width, height))
    return options.paper.size_mm if options.paper else (width + 2 * options.margin_mm, height + 2 * options.margin_mm)


def ink_layers(
    job: PlateJob[Any], number: int, sheet: Sheet, cell_mm: float, options: TracedOptions
) -> tuple[OutlineLayer, ...]:
    cell_px = cell_mm / MM_PER_INCH * max(job.dpi)
    boxes = partial(grid_boxes, sheet[:2], math.ceil(_PART * cell_px))
    cutting = None if options.is_for_cutting else Cutting(_LONGEST_WHOLE * cell_px, math.inf, boxes, _overlap(cell_px))
    tracing = sheet_size_mm(job, number), cutting
    return tuple(
        OutlineLayer(
            ink.name,
            trace(job.plate(number, ink, sheet), *tracing, _least_px(job, ink, cell_px), options.threads),
            ink,
        )
        for ink in in_printing_order(job.inks.on_press)
    )


def filled_layers(
    job: HalftoneJob, source: MotifSource, number: int, sheet: Sheet, options: HalftoneOptions
) -> tuple[OutlineLayer, ...]:
    """Each shape has the colour at its middle or, on each ink's layer, that colour's tint."""
    cell_px, size_mm = source.cell_mm / MM_PER_INCH * max(job.dpi), sheet_size_mm(job, number)
    side, on_picture = math.ceil(_LEAST_COLOUR_PART * cell_px), partial(_on_picture, job, number, sheet)
    middles = np.stack(np.meshgrid(*(np.arange(0, each, side) + side / 2 for each in sheet[:2])), axis=-1)
    boxes = partial(even_boxes, sheet[:2], side, _sampled(source.fill(number), on_picture(middles)))
    cutting = Cutting(math.inf, _WIDEST_IN_ONE_COLOUR * cell_px, boxes, _overlap(cell_px))
    outlines = trace(job.plate(number, MOTIF, sheet), size_mm, cutting, _least_px(job, MOTIF, cell_px), options.threads)
    spots = on_picture(outlines.spots / size_mm * sheet[:2])
    if options.is_in_rgb:
        of_marks = 0 if sum(source.ground) > 3 * 127 else 255
        return (OutlineLayer(MOTIF.name, outlines, None, _sampled(source.fill(number), spots, of_marks)),)
    inks = choose_inks(source, [number], options)
    planes = dict(zip(inks.read, source.separated(number, inks.read, options.colour_rules), strict=True))
    tints = {ink: np.max([planes[each] for each in own], axis=0)[..., None] for ink, own in inks.plates.items()}
    return tuple(
        OutlineLayer(ink.name, outlines, ink, _sampled(tints[ink], spots, 255))
        for ink in in_printing_order(inks.printed)
    )


def _overlap(cell_px: float) -> int:
    return math.ceil(_OVERLAP * cell_px)


def _least_px(job: PlateJob[Any], ink: Ink, cell_px: float) -> float:
    """The area of the least island or hole. Of those under --min-dot, the screen has left very few."""
    least_mm = job.each_ink.get(ink, job.options).settings.get("min_dot", 0)
    dust_px = min(_DUST * cell_px**2, _MOST_DUST_PX * job.options.enlargement**2)
    return max(math.pi / 4 * (least_mm / MM_PER_INCH) ** 2 * math.prod(job.dpi), dust_px)


def _on_picture(job: HalftoneJob, number: int, sheet: Sheet, pixels: Points) -> Points:
    """Places on the sheet, as shares of the picture's width and height."""
    if job.options.mirror:
        pixels = pixels * (-1, 1) + (sheet.width, 0)
    return np.asarray((pixels - (sheet.x, sheet.y) + sheet.part[:2]) / job.pages[number].device_size(job.dpi))


def _sampled(picture: NDArray[np.uint8], places: Points, beside: int | None = None) -> NDArray[np.uint8]:
    """Its channels at these shares of its width and height. Off it, where the marks are, they are `beside`."""
    from scipy.ndimage import map_coordinates

    at = np.moveaxis(places[..., ::-1] * picture.shape[:2] - 0.5, -1, 0)
    found = np.stack(
        [map_coordinates(each, at, order=1, mode="nearest") for each in picture.transpose(2, 0, 1)], axis=-1
    )
    if beside is None:
        return found
    return np.asarray(np.where((np.abs(places - 0.5) > 0.5).any(axis=-1, keepdims=True), beside, found), np.uint8)
