"""The small pictures in the page's panels."""

from pathlib import Path

import numpy as np
from PIL import Image

import rip
from rip.errors import noting_warnings
from rip.image.opening import open_source
from rip.image.source import PageRequest
from rip.proofing import panels
from rip.units import MM_PER_INCH, Resolution
from rip.values import PROCESS, Sizing
from rip.workbench.likeness import tone_image

_THUMBNAIL_PX = (176, 88)
_ORIGINAL_PX = 1000


def thumbnail(design: Path | str) -> Image.Image:
    """A screen, from paper to solid."""
    return panels.swatch(rip.compile(design, dpi=480, lpi=10), _THUMBNAIL_PX)


def original(image: Path, page: int, box: str | None) -> Image.Image:
    """A page in its own colours, not yet cropped, turned or prepared, and at most 1000 pixels a side."""
    sizing = Sizing(MM_PER_INCH, MM_PER_INCH)  # so that a PDF is rendered with just the pixels that are wanted
    request = PageRequest(PROCESS[:3], Resolution(_ORIGINAL_PX, _ORIGINAL_PX), sizing, box=box)
    with noting_warnings(quietly=True):  # the job gives those that apply to it
        read = open_source(image).page(page, request)
        size = np.maximum(np.rint(np.divide(read.size_mm, max(read.size_mm)) * _ORIGINAL_PX), 1).astype(int).tolist()
        inks = [tone_image(each).resize(size, Image.Resampling.BILINEAR, reducing_gap=2) for each in read.maps.values()]
    return Image.fromarray(255 - np.dstack([np.asarray(each) for each in inks]))
