"""PDF 1.3: a page of the plate's exact size for each ink, holding it as Group 4 images in a Separation colour."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import BinaryIO

import numpy as np

from rip.bands import spans
from rip.raster.compose import Box, Stamp, composed
from rip.values import ColourImage, Plate
from rip.writers import points
from rip.writers.codecs import CODECS
from rip.writers.feed import Feed
from rip.writers.pdf_file import Objects, check_page, pdf_name, pdf_text

_LONGEST_IMAGE_PX = 65535  # PDFium and MuPDF draw none longer
# Poppler draws an image that ends on a pixel's edge one pixel larger, and so resamples it. It is inset by this much.
_INSET_PT, _MOST_INSET_PX = 0.0006, 0.05


def write(feeds: Sequence[Feed], stream: BinaryIO) -> None:
    for feed in feeds:
        check_page(feed.plate.width_mm, feed.plate.height_mm)
    # A page is two objects, and each of its images is two more.
    numbers = list(accumulate((2 + 2 * len(tiles_of(each.plate)) for each in feeds[:-1]), initial=3))
    labels = " ".join(f"{i} << /P {pdf_text(feed.labelled.label)} >>" for i, feed in enumerate(feeds))
    file = Objects(stream)
    file.add(f"<< /Type /Catalog /Pages 2 0 R /PageLabels << /Nums [{labels}] >> >>")
    file.add(f"<< /Type /Pages /Kids [{' '.join(f'{each} 0 R' for each in numbers)}] /Count {len(feeds)} >>")
    for feed, number in zip(feeds, numbers, strict=True):
        one_sheet = [
            each for each, other in zip(numbers, feeds, strict=True) if other.labelled.sheet == feed.labelled.sheet
        ]
        _add_page(file, feed, number, one_sheet)
    file.finish()


def _add_page(file: Objects, feed: Feed, number: int, one_sheet: list[int]) -> None:
    """A device that lacks the ink shows the page in black, as film is: a tint of a colour would be screened again."""
    plate, size, ink = feed.plate, points.written(points.size_pt(feed.plate)), pdf_name(feed.labelled.ink)
    colour = f"[/Separation {ink} /DeviceGray << /FunctionType 2 /Domain [0 1] /C0 [1] /C1 [0] /N 1 >>]"
    tiles = {number + 2 + 2 * at: box for at, box in enumerate(tiles_of(plate))}
    content = "\n".join(f"q {placement_of(box, plate)} cm /Plate{own} Do Q" for own, box in tiles.items())
    file.add(
        f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {size}] /Contents {number + 1} 0 R "
        f"/Resources << /XObject << {' '.join(f'/Plate{own} {own} 0 R' for own in tiles)} >> >> "
        f"/SeparationInfo << /Pages [{' '.join(f'{each} 0 R' for each in one_sheet)}] /DeviceColorant {ink} >> >>"
    )
    file.add(f"<< /Length {len(content)} >>", [content.encode()])
    for box in tiles.values():
        add_image(file, feed, box, f"/ColorSpace {colour} /Decode [1 0]")


def add_image(file: Objects, feed: Feed, box: Box, colouring: str) -> str:
    """One of the plate's tiles, in Group 4. Returns a reference to it."""
    plate = feed.plate
    is_whole = (box.width, box.height) == (plate.width_px, plate.height_px)
    part = plate if is_whole else composed([Stamp(plate, 0, 0, box)], box.width, box.height, plate.dpi)
    tile = Feed(feed.labelled._replace(plate=part), feed.settings)
    reference = file.put_stream(
        f"/Type /XObject /Subtype /Image /Width {box.width} /Height {box.height} "
        f"{colouring} /BitsPerComponent 1 /Filter /CCITTFaxDecode "
        f"/DecodeParms << /K -1 /Columns {box.width} /Rows {box.height} >>",
        (each.data for each in tile.one_strip(CODECS["group4"])),
    )
    feed.inked_px += tile.inked_px
    return reference


def tiles_of(plate: Plate | ColourImage) -> list[Box]:
    def cuts(side: int) -> list[tuple[int, int]]:
        return spans(0, side, math.ceil(side / math.ceil(side / _LONGEST_IMAGE_PX)))

    return [
        Box(left, top, right - left, bottom - top)
        for top, bottom in cuts(plate.height_px)
        for left, right in cuts(plate.width_px)
    ]


def placement_of(box: Box, plate: Plate | ColourImage) -> str:
    """The matrix that puts an image there. In PDF, y runs up."""
    pixel_pt = 72 / np.array(plate.dpi, np.float64)
    inset = np.minimum(_INSET_PT, _MOST_INSET_PX * pixel_pt)
    width, height = points.written(tuple(pixel_pt * (box.width, box.height) - 2 * inset)).split()
    corner = pixel_pt * (box.left, plate.height_px - box.top - box.height) + inset
    return f"{width} 0 0 {height} {points.written(tuple(corner))}"
