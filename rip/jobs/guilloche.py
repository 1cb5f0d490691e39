"""A job that draws guilloche: from a seed or a design to Linework, and from that to curves or plates."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeGuard

import numpy as np

from rip.drawing.guilloche import vectors
from rip.drawing.guilloche.design import PLACEHOLDER, Element, GuillocheDesign, Inscription, Pattern, files_in, texts_in
from rip.drawing.guilloche.design_file import design_text, read_design
from rip.drawing.guilloche.frames import check_shape
from rip.drawing.guilloche.layout import lay_out, with_bands
from rip.drawing.guilloche.settings import MICROTEXT_MM, Fineness
from rip.drawing.guilloche.typesetting import read_paths
from rip.errors import InputError, counted, noting_warnings, warn, within
from rip.files.saving import AtomicWrites, protect_inputs
from rip.image.source import PageRequest, Source
from rip.jobs.inks import InkSet
from rip.jobs.methods import PlateMethod, Screened, Screening
from rip.jobs.outputs import check_outputs, plate_files, plate_names, view_files
from rip.jobs.plate_job import PlateJob
from rip.jobs.plates import make_plates
from rip.jobs.results import Result
from rip.jobs.sheet import choose_paper
from rip.options import GuillocheOptions, OutputKind
from rip.options.guilloche import parse_named_inks
from rip.raster.halftone import halftone
from rip.raster.linework import paint_coats
from rip.screen import library
from rip.units import DEFAULT_DPI, MM_PER_INCH
from rip.values import Drawing, Ink, InkMap, Page, Placement, Plate
from rip.values.linework import Linework
from rip.writers import FORMATS, STANDARD_OUTPUT, format_for
from rip.writers.drawn import FOR_MACHINES
from rip.writers.drawn.machine import read_machine
from rip.writers.drawn.target import Target
from rip.writers.outlines import FOR_CUTTERS, OUTLINE_FORMATS, writer_for

_USUAL_SIZES_MM = {"rosette": (60, 60), "oval": (60, 75), "border": (180, 80), "background": (180, 80)}
_LETTER_REACH = 1.3  # from its path, in letter heights
_LEAST_SCALE = 0.001


class _BlankSource(NamedTuple):
    """The Source of a page with no tones, on which the lines are then drawn."""

    size_mm: tuple[float, float]
    placement: Placement = Placement("")
    page_count: int = 1

    def spot_inks(self, numbers: Sequence[int], box: str | None = None) -> tuple[Ink, ...]:
        return ()

    def page(self, number: int, request: PageRequest) -> Page:
        return Page(dict.fromkeys(request.inks, InkMap(np.zeros((1, 1), np.uint8), *self.size_mm)), self.placement)


class _Plan(NamedTuple):
    """All that is known before anything is drawn. Its options have the design's inks."""

    design: GuillocheDesign
    source: _BlankSource
    blank: PlateJob[GuillocheOptions]
    options: GuillocheOptions

    @classmethod
    def of(cls, options: GuillocheOptions) -> "_Plan":
        _check_format(options)
        if options.preset and options.ground:
            warn("The preset's ground and underbase have no effect on guilloche. Name a light ink with --inks.")
        options = for_its_pen(options.replace(**dict.fromkeys(options.unused)))
        design = _design_for(options)
        options = options.replace(inks=design.inks)
        source = _BlankSource((design.width, design.height), _placement(design, options))
        with noting_warnings(quietly=True):  # the job gives them
            blank = PlateJob(source, partial(_painting, Linework(source.size_mm, {})), options)
        return cls(design, source, blank, options)

    def outputs(self) -> list[Path]:
        options = self.options
        files = [options.output] if options.output else []
        if options.output and not options.makes_outlines:
            sheets = [each.place for each in self.blank.sheets[1]]
            files = plate_files(options.output, plate_names([1], self.blank.inks.on_press, 1, sheets))
        return [*dict.fromkeys(files), *view_files([1], options), *filter(None, [options.save_design])]


class JobFiles(NamedTuple):
    written: list[Path]
    named: list[Path]  # in its design, as inputs


def files_of(options: GuillocheOptions) -> JobFiles:
    plan = _Plan.of(options)
    return JobFiles(plan.outputs(), list(files_in(plan.design)))


class DrawnGuilloche(NamedTuple):
    design: GuillocheDesign  # with every band
    linework: Linework
    source: Source
    options: GuillocheOptions  # with the design's inks

    def plates(self, options: GuillocheOptions) -> Result:
        """`options` are its own, perhaps for another device."""
        return make_plates(self.source, partial(_painting, self.linework), options)


def draw_guilloche(options: GuillocheOptions) -> DrawnGuilloche:
    """Mistakes are looked for first, and nothing is written."""
    design, source, blank, options = plan = _Plan.of(options)
    check_outputs([], plan.outputs(), None, options)
    for each in plan.outputs():
        protect_inputs(each, files_in(design))
    with within(str(options.design or "")):
        design = with_bands(design, options.seed)
        return DrawnGuilloche(design, _by_plate(lay_out(design, _pixel_mm(options)), blank.inks), source, options)


def make_guilloche(options: GuillocheOptions) -> Result:
    drawn = draw_guilloche(options)
    with AtomicWrites() as writes:
        if options.save_design:
            with writes.open(options.save_design) as stream:
                stream.write(design_text(drawn.design, options.save_design).encode())
        return _write_curves(drawn, writes) if options.makes_outlines else drawn.plates(drawn.options)


def _check_format(options: GuillocheOptions) -> None:
    output = options.output
    if output and output != STANDARD_OUTPUT and options.suffix not in {*OUTLINE_FORMATS, *FORMATS}:
        raise InputError(
            f"{output}: end the name with one of {', '.join(dict.fromkeys([*OUTLINE_FORMATS, *FORMATS]))}."
        )
    if not options.makes_outlines:
        if output:
            format_for(output, options.write_settings)
        return
    if option := options.set_for_plates("place"):
        is_either = options.suffix in FORMATS and option.only_for is not OutputKind.TIFF
        mend = "give --no-vector" if is_either else "write a .tif"
        raise InputError(f"{option.flag} is for plates. {options.how_to_drop(option)}, or {mend}.")


def _pixel_mm(options: GuillocheOptions) -> float:
    return 0 if options.makes_outlines else MM_PER_INCH / min(options.dpi or DEFAULT_DPI)


def for_its_pen(options: GuillocheOptions) -> GuillocheOptions:
    """A plotter's lines are as wide as its pen, whatever a design says, and by default as far apart."""
    if options.suffix not in FOR_CUTTERS:
        return options
    pen = options.pen or read_machine(options.machine).pen
    return options.replace(pen=pen, min_stroke=max(pen, options.min_stroke or 0), min_gap=options.min_gap or pen)


def _design_for(options: GuillocheOptions) -> GuillocheDesign:
    """The flags' own, or the file's with the flags laid over it."""
    design = read_design(options.design, parse_named_inks) if options.design else _design_of_flags(options)
    if options.text is not None and not any(PLACEHOLDER in each for each in texts_in(design)):
        warn(f"--text has no effect, as no text in {options.design} has {PLACEHOLDER} in it.")
    if options.picture and options.design and not any(map(_takes_a_picture, design.elements)):
        warn(f"--picture has no effect, as {options.design} has no pattern that lacks one.")
    if options.seed and options.design and not any(map(_takes_the_seed, design.elements)):
        warn(f"--seed has no effect, as each pattern in {options.design} has its own bands or seed.")
    fineness = Fineness(*(flag or own for flag, own in zip(options.fineness, design.fineness, strict=True)))

    def with_picture(element: Element) -> Element:
        return replace(element, picture=options.picture) if _takes_a_picture(element) else element

    return replace(
        design,
        elements=tuple(map(with_picture, design.elements)),
        inks=options.given_inks or design.inks,
        fineness=fineness.for_pixels(_pixel_mm(options)),
        type=options.type.over(design.type),
        text=design.text if options.text is None else options.text,
    )


def _takes_the_seed(element: Element) -> bool:
    return isinstance(element, Pattern) and not element.bands and element.seed is None


def _takes_a_picture(element: Element) -> TypeGuard[Pattern]:
    return isinstance(element, Pattern) and not element.picture


def _design_of_flags(options: GuillocheOptions) -> GuillocheDesign:
    kind, inks = options.pattern or "rosette", tuple(range(len(options.named_inks)))
    usual_width, usual_height = (options.path and read_paths(options.path).size_mm) or _USUAL_SIZES_MM[kind]
    if options.fit:
        is_round = kind == "rosette" and not options.path
        width, height = [min(options.printable_mm)] * 2 if is_round else options.printable_mm
    else:
        width = options.width or (options.height or usual_height) * usual_width / usual_height
        height = options.height or width * usual_height / usual_width
    text = None if options.text is None else PLACEHOLDER
    elements: list[Element] = []
    if options.pattern or not options.path:
        pattern = Pattern(
            kind=kind, x=width / 2, y=height / 2, width=width, height=height, depth=options.depth, inks=inks
        )
        check_shape(pattern)
        elements.append(replace(pattern, clear_of=("text",)) if options.path else replace(pattern, text=text))
    if options.path:
        # A drawing that is resized need not register with anything, so it is given room for the letters on its edge.
        is_resized = options.fit or options.width or options.height
        margins = 2 * _LETTER_REACH * (options.letter_height or MICROTEXT_MM) if is_resized else 0
        scale = max(min((width - margins) / usual_width, (height - margins) / usual_height), _LEAST_SCALE)
        x, y = (width - scale * usual_width) / 2, (height - scale * usual_height) / 2
        elements.append(
            Inscription(name="text", x=x, y=y, text=PLACEHOLDER, path=options.path, scale=scale, repeat=True)
        )
    return GuillocheDesign(width=width, height=height, elements=tuple(elements))


def _placement(design: GuillocheDesign, options: GuillocheOptions) -> Placement:
    if not options.design:
        is_text_alone = options.path and not options.pattern
        return Placement(
            f"text along {options.path}" if is_text_alone else f"{options.pattern or 'rosette'} {options.seed}"
        )
    return Placement(f"{options.design}, with {counted(len(design.elements), 'element')}")


def _by_plate(linework: Linework, inks: InkSet) -> Linework:
    """With inks omitted and merged."""
    coats = {plate: tuple(coat for ink in own for coat in linework.coats[ink]) for plate, own in inks.plates.items()}
    for ink in (ink for ink, own in coats.items() if not own):
        warn(f"Nothing is drawn in {ink.name}, so its plate or layer is blank.")
    return linework._replace(coats=coats)


def _painting(linework: Linework, each_ink: Mapping[Ink, GuillocheOptions]) -> PlateMethod:
    dpi = next(iter(each_ink.values())).dpi or DEFAULT_DPI

    def tints(tones: InkMap) -> Plate:
        return halftone(tones, library.find(None, library.ScreenRequest(dpi)).screen, "nearest")

    def paint(page: Page) -> dict[Ink, Screened]:
        plates = {
            ink: paint_coats(linework.coats[ink], linework.size_mm, page.device_size(dpi), dpi) for ink in each_ink
        }
        return {ink: Screened(plate, Screening(None, "", tints)) for ink, plate in plates.items()}

    return paint


def _write_curves(drawn: DrawnGuilloche, writes: AtomicWrites) -> Result:
    _, linework, source, options = drawn
    assert options.output
    machine = read_machine(options.machine)
    job = PlateJob(source, partial(_painting, linework), options)
    (sheet,) = job.sheets[1]
    on_sheet = _lay_on_sheet(linework, options)
    machine.check_fits(Drawing(*on_sheet.size_mm, ()), on_paper=options.paper is not None)
    with writes.open(options.output) as stream:
        if options.suffix in FOR_CUTTERS:
            FOR_MACHINES[options.suffix](
                vectors.as_centre_lines(on_sheet, drawn.design.fineness.width_mm()), stream, Target(machine)
            )
        else:
            writer_for(options.suffix)(vectors.as_outlines(on_sheet), stream)
    if view_files([1], options):
        from rip.jobs.views import write_views

        write_views(job, writes)
    coats = [coat for own in linework.coats.values() for coat in own]
    strands, shapes = sum(len(each.strands) for each in coats), sum(len(each.shapes) for each in coats)
    return Result(
        separations=tuple(job.separation(1, ink, sheet, options.output, None) for ink in job.inks.on_press),
        placement=str(job.pages[1].placement),
        outlines=f"{counted(strands, 'line')} and {counted(shapes, 'shape')}",
    )


def _lay_on_sheet(linework: Linework, options: GuillocheOptions) -> Linework:
    stretch = options.stretch or (1, 1)
    width, height = linework.size_mm[0] * stretch[0], linework.size_mm[1] * stretch[1]
    paper, margin = choose_paper((width, height), options).paper, options.margin_mm
    size = paper.size_mm if paper else (width + 2 * margin, height + 2 * margin)
    is_as_it_is = size == linework.size_mm and not options.mirror and not options.stretch
    return linework if is_as_it_is else vectors.moved(linework, size, options.mirror, stretch)
