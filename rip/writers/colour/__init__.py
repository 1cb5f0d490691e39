"""From a ColourImage to a file, with its size on paper and the sRGB profile."""

from collections.abc import Callable
from typing import BinaryIO

from rip.values import ColourImage
from rip.writers.colour import pdf, png, tiff

# Each takes the number of threads last.
COLOUR_FORMATS: dict[str, Callable[[ColourImage, BinaryIO, int | None], None]] = {
    ".png": png.write,
    ".tif": tiff.write,
    ".tiff": tiff.write,
    ".pdf": pdf.write,
}
