"""PDF in colour: a picture in sRGB, or plates as separations on one page."""

from collections.abc import Mapping
from dataclasses import replace
from typing import BinaryIO

from rip.raster.compose import Box
from rip.values import ColourImage, Ink, Plate
from rip.values.ink import Colour
from rip.writers.bits import Bytes
from rip.writers.colour.coding import coded_bands, filtered
from rip.writers.feed import Feed, LabelledPlate, WriteSettings
from rip.writers.pdf import add_image, placement_of, tiles_of
from rip.writers.pdf_file import Objects
from rip.writers.pdf_page import ColourPage
from rip.writers.zlib_stream import zlib_stream

_COLOURS, _OPACITY = slice(0, 3), slice(3, 4)


def write(image: ColourImage, stream: BinaryIO, threads: int | None) -> None:
    page = ColourPage(stream, image.width_mm, image.height_mm)

    def add(box: Box) -> str:
        colouring = f"/ColorSpace {page.srgb}"
        if image.is_transparent:
            colouring += f" /SMask {_add_tile(page.file, image, box, _OPACITY, '/ColorSpace /DeviceGray', threads)}"
        return _add_tile(page.file, image, box, _COLOURS, colouring, threads)

    page.add_colours("Colour", *_placed({box: add(box) for box in tiles_of(image)}, image))
    page.finish()


def write_separations(plates: Mapping[Ink, Plate], stock: Colour | None, stream: BinaryIO, threads: int | None) -> None:
    """Each plate is a stencil that its ink is painted through, in this order."""
    first = next(iter(plates.values()))
    page = ColourPage(stream, first.width_mm, first.height_mm)
    if stock:
        page.add_ground(stock, is_stock=True)
    for ink, plate in plates.items():
        feed = Feed(LabelledPlate(plate, ink.name), WriteSettings(threads=threads))
        stencils = {box: add_image(page.file, feed, box, "/ImageMask true") for box in tiles_of(plate)}
        page.add_ink(ink, *_placed(stencils, plate))
    page.finish()


def _placed(images: Mapping[Box, str], whole: Plate | ColourImage) -> tuple[list[bytes], str]:
    """The content that paints the images, and its XObjects."""
    content = [f"q {placement_of(box, whole)} cm /I{number} Do Q\n".encode() for number, box in enumerate(images)]
    return content, " ".join(f"/I{number} {each}" for number, each in enumerate(images.values()))


def _add_tile(file: Objects, image: ColourImage, box: Box, channels: slice, colouring: str, threads: int | None) -> str:
    def band(top: int, bottom: int) -> Bytes:
        return image.band(box.top + top, box.top + bottom)[:, box.left : box.left + box.width, channels]

    return file.put_stream(
        f"/Type /XObject /Subtype /Image /Width {box.width} /Height {box.height} {colouring} /BitsPerComponent 8 "
        "/Filter /FlateDecode "
        f"/DecodeParms << /Predictor 15 /Colors {channels.stop - channels.start} /Columns {box.width} >>",
        zlib_stream(coded_bands(replace(image, height_px=box.height, band=band), filtered, threads)),
    )
