"""From a Drawing to a file that is not a plate."""

from collections.abc import Callable
from typing import BinaryIO

from rip.options import StippleOptions
from rip.values import Drawing
from rip.writers.drawn import csv, pdf, png, svg

WRITERS: dict[str, Callable[[Drawing, BinaryIO, StippleOptions], None]] = {
    ".svg": svg.write,
    ".pdf": pdf.write,
    ".csv": csv.write,
    ".png": png.write,
}
