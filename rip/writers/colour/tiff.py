"""TIFF in 8-bit RGB, with or without opacity, in deflated strips."""

from typing import BinaryIO

from rip.values import ColourImage
from rip.writers.bits import Bytes
from rip.writers.colour.coding import coded_bands, rows_per_band
from rip.writers.srgb import srgb_profile
from rip.writers.tiff import LONG, SHORT, UNDEFINED, write_strips

_DEFLATE, _RGB, _DIFFERENCES, _UNASSOCIATED_ALPHA = 8, 2, 2, 2


def write(image: ColourImage, stream: BinaryIO, threads: int | None) -> None:
    channels = 3 + image.is_transparent
    tags = {
        258: (SHORT, [8] * channels),  # BitsPerSample
        259: (SHORT, [_DEFLATE]),
        262: (SHORT, [_RGB]),  # PhotometricInterpretation
        277: (SHORT, [channels]),  # SamplesPerPixel
        278: (LONG, [min(rows_per_band(image), image.height_px)]),
        317: (SHORT, [_DIFFERENCES]),  # Predictor
        34675: (UNDEFINED, list(srgb_profile())),
    }
    if image.is_transparent:
        tags[338] = SHORT, [_UNASSOCIATED_ALPHA]  # ExtraSamples
    write_strips(stream, image, tags, ([each] for each in coded_bands(image, _strip, threads)))


def _strip(band: Bytes) -> bytes:
    import imagecodecs

    return bytes(imagecodecs.deflate_encode(imagecodecs.delta_encode(band, axis=1), level=2))
