"""PNG in 8-bit RGB, with or without opacity."""

import zlib
from typing import BinaryIO

from rip.values import ColourImage
from rip.writers.colour.coding import coded_bands, filtered
from rip.writers.png import write_chunks
from rip.writers.srgb import srgb_profile

_RGB, _RGBA = 2, 6


def write(image: ColourImage, stream: BinaryIO, threads: int | None) -> None:
    profile = {b"iCCP": b"sRGB\0\0" + zlib.compress(srgb_profile())}
    pixel = 8, _RGBA if image.is_transparent else _RGB
    write_chunks(stream, image, pixel, profile, coded_bands(image, filtered, threads))
