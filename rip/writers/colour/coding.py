"""What the colour formats share: bands that are coded on the workers."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from rip.bands import band_height, in_order, spans
from rip.progress import tracked
from rip.values import ColourImage
from rip.writers.bits import Bytes
from rip.writers.zlib_stream import Deflated, deflate

Coded = TypeVar("Coded")

_UP = 2  # PNG's filter that takes the row above from each


def rows_per_band(image: ColourImage) -> int:
    return band_height(4 * image.width_px)


def coded_bands(image: ColourImage, code: Callable[[Bytes], Coded], threads: int | None) -> Iterator[Coded]:
    jobs = spans(0, image.height_px, rows_per_band(image))
    return tracked("Writing the colour file", in_order(lambda span: code(image.band(*span)), jobs, threads), len(jobs))


def filtered(band: Bytes) -> Deflated:
    """With PNG's filters, which PDF has too. The first row has none, as the row above it is another band's."""
    samples = band.reshape(len(band), -1)
    rows = np.empty((len(band), samples.shape[1] + 1), np.uint8)
    rows[0, 0], rows[0, 1:], rows[1:, 0] = 0, samples[0], _UP
    np.subtract(samples[1:], samples[:-1], out=rows[1:, 1:])
    return deflate(rows, in_runs=True)
