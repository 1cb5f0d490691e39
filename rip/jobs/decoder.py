"""Writing the film that shows a job's hidden mark."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip.files.saving import AtomicWrites
from rip.jobs.outputs import decoder_files
from rip.jobs.plate_job import PlateJob
from rip.jobs.sheet import Sheet
from rip.raster import finish
from rip.values import Plate
from rip.writers import FORMATS, TIFF, LabelledPlate, WriteSettings, write_plates


def write_decoder(job: PlateJob[Any], writes: AtomicWrites) -> None:
    """A film for each page and sheet. It is mirrored if the plates are, but never a negative: it is used as it is."""
    options = job.options

    def band(number: int, sheet: Sheet, top: int, bottom: int) -> NDArray[np.uint8]:
        return job.laid(number).films[sheet].band(top, bottom)

    films = []
    for number in job.numbers:
        for sheet in job.sheets[number]:
            film = Plate(sheet.width, sheet.height, job.dpi, partial(band, number, sheet))
            place = " ".join(filter(None, (f"p{number}" if len(job.numbers) > 1 else "", sheet.name)))
            films.append(LabelledPlate(finish.mirrored(film) if options.mirror else film, "Decoder", place))
    if paths := decoder_files(job.sheets, options):
        is_tiff = FORMATS[paths[0].suffix.lower()] is TIFF
        write_plates(
            films, paths, options.write_settings if is_tiff else WriteSettings(threads=options.threads), writes
        )
