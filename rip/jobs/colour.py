"""A job with one motif in the picture's colours: as a colour file, or as plates that print the same look."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from rip.errors import InputError
from rip.files.saving import AtomicWrites
from rip.image.source import Source
from rip.jobs.enlarging import HalftoneJob, finest_job
from rip.jobs.motif import MOTIF, MotifSource, filling, fine_options, motif_job
from rip.jobs.outputs import check_outputs, page_file, view_files
from rip.jobs.plates import make_plates
from rip.jobs.preview import colour_preview
from rip.jobs.results import Result
from rip.jobs.sheet import Sheet, sheets_for
from rip.options import HalftoneOptions
from rip.raster.colouring import SheetFill, filled
from rip.raster.compose import Box
from rip.units import DEFAULT_DPI
from rip.values import ColourImage, InkMap
from rip.writers.colour import COLOUR_FORMATS

_SMOOTH_DPI, _MOST_SMOOTHING = 600, 4  # a coarser file is averaged from finer pixels, so that its edges are soft


def make_in_colour(source: Source, options: HalftoneOptions, image: object) -> Result:
    if options.has_filled_plates:
        return make_plates(MotifSource(source, options), partial(filling, options), fine_options(options), image)
    _check_format(options)
    colour = ColourJob(source, options)
    job = colour.job
    wanted = [(number, index) for number in job.numbers for index in range(len(job.sheets[number]))]
    paths: list[Path | None] = [
        options.output and page_file(options.output, job.numbers, number, job.sheets[number][index].place)
        for number, index in wanted
    ]
    check_outputs([each for each in paths if each], view_files(job.numbers, options), image, options)
    separations = tuple(
        job.separation(number, MOTIF, job.sheets[number][index], path, None)
        for (number, index), path in zip(wanted, paths, strict=True)
    )
    with AtomicWrites() as writes:
        for each, path in zip(wanted, paths, strict=True):
            if path:
                colour.write(colour.on_sheet(*each), path, writes)
        colour.write_views(writes)
    first = job.pages[job.numbers[0]]
    return Result(
        separations=separations,
        placement=str(first.placement),
        colour=first.colour_note,
        artwork=colour.on_sheet(*wanted[0]),
    )


def _check_format(options: HalftoneOptions) -> None:
    if options.output and options.suffix not in COLOUR_FORMATS:
        raise InputError(
            f"{options.output}: a colour file's name must end in one of {', '.join(COLOUR_FORMATS)} or .svg. "
            "For plates, give --inks too; for an EPS of outlines, --vector."
        )
    if options.compression or options.rows_per_strip:
        raise InputError("--compression and --rows-per-strip are for plates. Drop them, or give --inks too.")


class ColourJob:
    """Gives a job's pages as ColourImages."""

    def __init__(self, source: Source, options: HalftoneOptions) -> None:
        self._options, self._dpi = options, options.dpi or DEFAULT_DPI

        def plan(own: HalftoneOptions) -> HalftoneJob:
            self._source = MotifSource(source, own)
            return motif_job(self._source, own)

        self.job = finest_job(plan, options, min(round(_SMOOTH_DPI / min(self._dpi)), _MOST_SMOOTHING))

    def on_sheet(self, number: int, index: int) -> ColourImage:
        """On the page's sheet of this index."""
        return self._image(number, index, self._options.transparent, self._options.mirror)

    def write(self, image: ColourImage, path: Path, writes: AtomicWrites) -> None:
        with writes.open(path) as stream:
            COLOUR_FORMATS[path.suffix.lower()](image, stream, self._options.threads)

    def write_views(self, writes: AtomicWrites) -> None:
        """They are of the sheet or, if the picture is split over several, of the whole picture."""
        options, numbers = self._options, self.job.numbers
        for number in numbers:
            index = 0 if len(self.job.sheets[number]) == 1 else None
            if options.preview:
                with writes.open(page_file(options.preview, numbers, number)) as stream:
                    colour_preview(self._image(number, index), self._source.cell_mm, options.threads).save(
                        stream, "PNG"
                    )
            if options.composite:
                path = page_file(options.composite, numbers, number)
                self.write(self._image(number, index, options.transparent), path, writes)

    def _image(self, number: int, index: int | None, is_transparent: bool = False, mirror: bool = False) -> ColourImage:
        """With no `index`, the picture alone."""
        job, page, ground = self.job, self.job.pages[number], self._source.ground
        size = page.device_size(self._dpi)
        if index is None:
            sheet, motif = Sheet(*size, 0, 0, Box(0, 0, *size)), job.laid(number).screened[MOTIF].plate
        else:
            sheet = sheets_for(size, self._dpi, self._options.for_picture(page.size_mm))[index]
            motif = job.laid(number).plates[MOTIF, job.sheets[number][index]]
        channels = [
            InkMap(np.ascontiguousarray(each), *page.size_mm) for each in self._source.fill(number).transpose(2, 0, 1)
        ]
        fill = SheetFill(channels, self._dpi, sheet.part, (sheet.x, sheet.y), ground)
        image = filled(motif, job.options.enlargement, fill, sheet[:2], None if is_transparent else ground)
        return replace(image, band=lambda top, bottom: image.band(top, bottom)[:, ::-1].copy()) if mirror else image
