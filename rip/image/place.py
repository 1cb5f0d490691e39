"""Putting a picture on paper: upright, and at its size."""

import numpy as np

from rip.image.picture import ASSUMED_PPI, Density, Picture, Samples
from rip.units import MM_PER_INCH, Resolution
from rip.values import Placement, Sizing
from rip.values.mask import Framing

_UNSTATED = Density(Resolution(ASSUMED_PPI, ASSUMED_PPI), "assumed, as the image states none", is_assumed=True)
# TIFF's and EXIF's orientations, by what it takes to undo them.
_FLIPPED_ACROSS, _FLIPPED_DOWN, TRANSPOSED = (2, 3, 7, 8), (3, 4, 6, 7), (5, 6, 7, 8)


def turn_upright(plane: Samples, orientation: int, quarter_turns: int = 0) -> Samples:
    """Undoes a picture's `orientation`, and then turns it counter-clockwise."""
    across = -1 if orientation in _FLIPPED_ACROSS else 1
    down = -1 if orientation in _FLIPPED_DOWN else 1
    flipped = plane[::down, ::across]
    return np.ascontiguousarray(np.rot90(flipped.T if orientation in TRANSPOSED else flipped, quarter_turns))


def stored_box(box: tuple[int, int, int, int], size: tuple[int, int], orientation: int) -> tuple[int, int, int, int]:
    """Where the left, top, right and bottom of a box on the upright picture are, in its pixels as they are stored."""
    left, top, right, bottom = box
    if orientation in TRANSPOSED:
        left, top, right, bottom = top, left, bottom, right
    if orientation in _FLIPPED_ACROSS:
        left, right = size[0] - right, size[0] - left
    if orientation in _FLIPPED_DOWN:
        top, bottom = size[1] - bottom, size[1] - top
    return left, top, right, bottom


def whole_frame(picture: Picture, quarter_turns: int = 0) -> Framing:
    """That of a page which shows all of the picture."""
    rows, columns = (picture.height, picture.width)[:: -1 if picture.orientation in TRANSPOSED else 1]
    size_mm, _ = size_on_paper((rows, columns), picture.density, picture.orientation, Sizing())
    return Framing(size_mm, (columns, rows), quarter_turns=quarter_turns)


def size_on_paper(
    shape: tuple[int, int], density: Density | None, orientation: int, sizing: Sizing
) -> tuple[tuple[float, float], Placement]:
    """The width and height in millimetres of a picture that has `shape` once it is turned, and what set them."""
    rows, columns = shape
    ppi, source, is_assumed = density or _UNSTATED
    if (orientation in TRANSPOSED) != (sizing.quarter_turns % 2 == 1):
        ppi = Resolution(ppi.y, ppi.x)
    width_mm, height_mm = columns / ppi.x * MM_PER_INCH, rows / ppi.y * MM_PER_INCH

    scale, flag = sizing.scale_for((width_mm, height_mm))
    is_assumed = is_assumed and flag is None
    on_paper = Resolution(*(round(each / scale, 2) if scale else 0 for each in ppi))
    basis = source if is_assumed else f"from {flag or source}"
    return (width_mm * scale, height_mm * scale), Placement(
        f"{columns} x {rows} px at {on_paper} ppi", basis, is_assumed
    )
