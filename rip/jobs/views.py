"""The files that show a job's plates together: its previews, its composites, and the film for a hidden mark."""

from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from rip.files.saving import AtomicWrites
from rip.jobs.decoder import write_decoder
from rip.jobs.opaque import lightest_first
from rip.jobs.outputs import page_file
from rip.jobs.plate_job import Laid, PlateJob
from rip.jobs.preview import preview
from rip.jobs.stock import Stock
from rip.options import ScreeningOptions
from rip.raster.colouring import overprinted
from rip.units import MM_PER_INCH
from rip.values import Ink, Plate
from rip.values.ink import UNDERBASE
from rip.writers.colour import COLOUR_FORMATS
from rip.writers.colour.pdf import write_separations


def write_views(job: PlateJob[Any], writes: AtomicWrites) -> None:
    options, stock = job.options, Stock.of(job.each_ink)
    stock = stock._replace(curves={**stock.curves, **dict.fromkeys(job.inks.placed, stock.curves[job.inks.printed[0]])})
    screens = [each.screen for each in job.screenings.values()]
    cell_mm = max((MM_PER_INCH / each.lpi for each in screens if each), default=0)
    for number in job.numbers:
        plates, film = _as_printed(job.laid(number))
        if options.preview:
            seen = [each for each in plates.items() if each[0] != UNDERBASE]
            with writes.open(page_file(options.preview, job.numbers, number)) as stream:
                preview(seen, stock, cell_mm, options.threads, film).save(stream, "PNG")
        if isinstance(options, ScreeningOptions) and options.composite:
            with writes.open(path := page_file(options.composite, job.numbers, number)) as stream:
                _write_composite(plates, stock, path, stream, options)
    write_decoder(job, writes)


def _as_printed(laid: Laid) -> tuple[dict[Ink, Plate], Plate | None]:
    """The plates and any film, of the sheet or else of the whole split picture. None is mirrored or negative."""
    if len(laid.plates) == len(laid.screened):
        return {ink: plate for (ink, _), plate in laid.plates.items()}, next(iter(laid.films.values()), None)
    return {ink: each.plate for ink, each in laid.screened.items()}, laid.film


def in_printing_order(inks: tuple[Ink, ...]) -> list[Ink]:
    """The underbase, and then from light to dark, which also looks best where overprinting is not shown."""
    return sorted(lightest_first(inks), key=lambda ink: ink != UNDERBASE)


def _write_composite(
    plates: dict[Ink, Plate], stock: Stock, path: Path, stream: BinaryIO, options: ScreeningOptions
) -> None:
    if (suffix := path.suffix.lower()) == ".pdf":
        in_order = {ink: plates[ink] for ink in in_printing_order(tuple(plates))}
        write_separations(in_order, None if options.transparent else options.ground, stream, options.threads)
        return
    seen = [ink for ink in plates if ink != UNDERBASE]
    sets = np.arange(2 ** len(seen))[None]
    colours = stock.colours({ink: (sets >> number & 1).astype(np.float32) for number, ink in enumerate(seen)})[0]
    image = overprinted([plates[ink] for ink in seen], colours, options.transparent)
    COLOUR_FORMATS[suffix](image, stream, options.threads)
