"""Putting a picture on paper: upright, and at its size."""

from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from rip.image import spool
from rip.image.picture import ASSUMED_PPI, Density, Picture, Samples
from rip.image.spool import Rows
from rip.units import MM_PER_INCH, Resolution
from rip.values import Placement, Sizing
from rip.values.mask import Framing

_UNSTATED = Density(Resolution(ASSUMED_PPI, ASSUMED_PPI), "assumed, as the image states none", is_assumed=True)
# TIFF's and EXIF's orientations, by what it takes to undo them.
_FLIPPED_ACROSS, _FLIPPED_DOWN, TRANSPOSED = (2, 3, 7, 8), (3, 4, 6, 7), (5, 6, 7, 8)
_SQUARE_PX = 300  # not a power of two, whose rows would share a few lines of the cache
_BLOCK_BANDS = 32  # turned at a time; with fewer, each row of the result takes more reads


def turn_upright(plane: Samples, orientation: int, quarter_turns: int = 0) -> Samples:
    """Undoes a picture's `orientation`, and then turns it counter-clockwise."""
    across = -1 if orientation in _FLIPPED_ACROSS else 1
    down = -1 if orientation in _FLIPPED_DOWN else 1
    flipped = plane[::down, ::across]
    turned = np.rot90(flipped.T if orientation in TRANSPOSED else flipped, quarter_turns)
    is_sideways = (orientation in TRANSPOSED) != (quarter_turns % 2 == 1)
    return _copied_in_squares(turned) if is_sideways else np.ascontiguousarray(turned)


def _copied_in_squares(sideways: Samples) -> Samples:
    """Reading down a large picture's columns misses the processor's cache at every pixel. A square's copy fits it."""
    result = np.empty(sideways.shape, sideways.dtype)
    for top, left in product(*(range(0, side, _SQUARE_PX) for side in sideways.shape[:2])):
        square = np.s_[top : top + _SQUARE_PX, left : left + _SQUARE_PX]
        result[square] = sideways[square].copy(order="K")
    return result


def turn_rows(plane: Rows, orientation: int, quarter_turns: int) -> Rows:
    """As `turn_upright`, for a plane that may be in a file. If its rows become columns, it is copied once."""
    if isinstance(plane, np.ndarray):
        return turn_upright(plane, orientation, quarter_turns)
    height, width = plane.shape
    turn = partial(turn_upright, orientation=orientation, quarter_turns=quarter_turns)
    row_numbers = turn(np.array([[0], [1]]))  # where two rows end up
    is_reversed, is_sideways = bool(row_numbers[0, 0]), len(row_numbers) == 1
    if not is_sideways:

        def rows(top: int, bottom: int) -> Samples:
            return turn(plane[height - bottom : height - top] if is_reversed else plane[top:bottom])

        return replace(plane, make=rows)

    # Each block of rows becomes a block of columns. The last is moved back to be as large as the rest.
    step = min(1 + _BLOCK_BANDS * spool.BAND_PX // width, height)
    lefts = [min(left, height - step) for left in range(0, height, step)]
    store = spool.PlaneStore(len(lefts), (width, step), plane.dtype)
    for number, left in enumerate(lefts):
        top = height - step - left if is_reversed else left
        store.write(number, 0, turn(plane[top : top + step]))
    overlap = len(lefts) * step - height
    last = spool.changed_rows(store.planes[-1], lambda band: band[:, overlap:])
    return spool.joined([*store.planes[:-1], last], axis=1)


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
    shape: tuple[int, ...], density: Density | None, orientation: int, sizing: Sizing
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
