"""Choosing the Source for whatever the user gives."""

import os
import re

from rip.files.reading import as_path, is_file, open_input
from rip.image.formats import image_format
from rip.image.picture_source import PictureSource
from rip.image.read import ImageInput
from rip.image.source import Source

# PostScript, perhaps after a printer's job commands; an EPS with a preview; or a PDF, which may follow other bytes.
_PAGE_DESCRIPTION = re.compile(rb"(\xef\xbb\xbf|\s|\x04)*%!|\x1b%-12345X|\xc5\xd0\xd3\xc6|.{0,1024}%PDF-", re.DOTALL)


def open_source(image: ImageInput, in_place: bool = False) -> Source:
    """`in_place` is for a job that makes its plates at once, and so need not copy a large picture from its file."""
    if not isinstance(image, str | os.PathLike):
        return PictureSource(image)
    path = as_path(image, "The image")
    if not is_page_description(path):
        return PictureSource(path, in_place)
    from rip.image.pdf.source import PdfSource

    return PdfSource(path)


def is_page_description(image: object) -> bool:
    """Whether it is a PDF, PostScript, EPS or Illustrator file. A pipe, which can be read only once, is not."""
    if not isinstance(image, str | os.PathLike) or not is_file(path := as_path(image, "The image")):
        return False
    with open_input(path) as stream:
        return not image_format(stream) and bool(_PAGE_DESCRIPTION.match(stream.read(4096)))
