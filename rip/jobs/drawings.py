"""A job that draws: from a picture to a Drawing, and from that to its file or its plates."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rip.errors import InputError
from rip.files.saving import AtomicWrites
from rip.image.read import ImageInput
from rip.image.source import PageRequest
from rip.jobs import machines
from rip.jobs.artwork import Artwork, draw_artwork
from rip.jobs.methods import screening_of_marks
from rip.jobs.outputs import check_outputs
from rip.jobs.plates import make_plates
from rip.jobs.results import DrawingResult
from rip.jobs.sheet import choose_paper
from rip.options import DrawingOptions, PlateOptions
from rip.raster.paint import rasterize
from rip.values import Drawing, Ink, Page
from rip.values.drawing import Points
from rip.writers import FORMATS, STANDARD_OUTPUT, format_for
from rip.writers.drawn import FOR_MACHINES, WRITERS
from rip.writers.drawn.machine import read_machine
from rip.writers.drawn.target import Target


def make_drawing(image: ImageInput, options: DrawingOptions) -> DrawingResult:
    _check_format(options)
    return _as_plates(image, options) if options.makes_plates else _as_drawing(image, options)


def _check_format(options: DrawingOptions) -> None:
    output, suffix = options.output, options.suffix
    if output and output != STANDARD_OUTPUT and suffix not in {*WRITERS, *FORMATS}:
        raise InputError(f"{output}: end the name with one of {', '.join(dict.fromkeys([*WRITERS, *FORMATS]))}.")
    if options.taps and output and suffix != ".svg":
        raise InputError(f"{output}: --taps is for SVG. Drop it, or write a .svg.")
    if options.plate and suffix in WRITERS and suffix not in FORMATS:
        raise InputError(
            f"{output}: a plate cannot be {suffix}. Drop --plate, or end the name with {', '.join(FORMATS)}."
        )
    if not options.makes_plates and (option := options.set_for_plates()):
        mend = "For white on black, give --ground black." if option.name == "negative" else "Drop it, or write a .tif."
        raise InputError(f"{option.flag} is for plates. {mend}")


def _as_drawing(image: ImageInput, options: DrawingOptions) -> DrawingResult:
    output, suffix = options.output, options.suffix
    check_outputs([output] if output else [], filter(None, [options.preview]), image, options)
    machine = read_machine(options.machine)
    drawing, placement, _, colour = draw_artwork(image, machines.suit_to_machine(options, machine))
    drawing = lay_on_sheet(drawing, options)
    machine.check_fits(drawing, on_paper=options.paper is not None)
    if suffix in FOR_MACHINES or options.taps or options.machine:
        drawing = machines.make_drawable(drawing, machine, suffix, options.taps)

    def write(path: Path, target: Target) -> int | None:
        with writes.open(path) as stream:
            return WRITERS[path.suffix.lower()](drawing, stream, target)

    with AtomicWrites() as writes:
        stitches = write(output, Target(machine, options.taps, options.dpi)) if output else None
        if options.preview:
            write(options.preview, Target())
    return DrawingResult(drawing=drawing, placement=str(placement), output=output, stitches=stitches, colour=colour)


class _DrawnSource(NamedTuple):
    """The Source whose one page is a drawing."""

    artwork: Artwork
    page_count: int = 1

    def spot_inks(self, numbers: Sequence[int], box: str | None = None) -> tuple[Ink, ...]:
        return tuple(ink for ink in self.artwork.inks if ink.is_in_file)

    def page(self, number: int, request: PageRequest) -> Page:
        return Page(rasterize(self.artwork.drawing, request.inks, request.dpi, request.colour), self.artwork.placement)


def _as_plates(image: ImageInput, options: DrawingOptions) -> DrawingResult:
    if options.output:
        format_for(options.output, options.write_settings)
    artwork = draw_artwork(image, options)
    # What has been done to the picture must not be done again to the marks.
    rest = options.replace(blur=None, page=None)
    if not options.in_colour:
        rest = rest.replace(inks=artwork.inks, omit=None, merge=None)
    result = make_plates(_DrawnSource(artwork), screening_of_marks, rest, image)
    return DrawingResult(
        drawing=artwork.drawing,
        placement=result.placement,
        output=result.output,
        separations=result.separations,
        colour=artwork.colour_note,
    )


def lay_on_sheet(drawing: Drawing, options: PlateOptions) -> Drawing:
    size = np.array([drawing.width_mm, drawing.height_mm])
    options = choose_paper((drawing.width_mm, drawing.height_mm), options)
    if options.paper and (size > np.add(options.printable_mm, 1e-6)).any():
        raise InputError(
            f"The drawing, {size[0]:.1f} x {size[1]:.1f} mm, is larger than --paper {options.paper.name}. Give --fit."
        )
    sheet = np.array(options.paper.size_mm) if options.paper else size + 2 * options.margin_mm
    if (sheet == size).all() and not options.mirror:
        return drawing

    def place(points: Points) -> Points:
        return np.asarray((points - size / 2) * (-1 if options.mirror else 1, 1) + sheet / 2)

    layers = (
        replace(
            each,
            centres=place(each.centres),
            lines=tuple(map(place, each.lines)),
            outlines=tuple((own, tuple(map(place, contours))) for own, contours in each.outlines),
        )
        for each in drawing.layers
    )
    return Drawing(float(sheet[0]), float(sheet[1]), tuple(layers), drawing.ground)
