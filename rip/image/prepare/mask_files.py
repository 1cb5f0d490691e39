"""Reading a mask: as outlines if its edges are hard, and otherwise as grays."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError, within
from rip.files.cache import memoized
from rip.files.reading import open_input, read_text
from rip.geometry.shape import Points, flattened
from rip.image.colour import gray_separator, opacity_of, to_inks
from rip.image.formats import image_format
from rip.image.morphology import least_within
from rip.image.place import turn_upright, whole_frame
from rip.image.read import read_picture

_FLATNESS = 2e-6  # of a drawing's size: a tenth of a pixel on an A2 plate at 2400 dpi
_ELLIPSE_CORNERS = 2048  # which are as flat as that
_NEARLY_PURE = 32  # in levels: what JPEG's ringing leaves of black and white
_EDGE_REACH_PX = 2  # a gray this near to both black and white is only antialiasing
_MOST_SOFT = 0.05  # in a hard mask: other grays, for each pixel along its edges
_SMOOTHING_CORNERS = 3.0  # the sigma along an outline, which has a corner in each pixel
_MOST_MOVE_PX = 0.45


class MaskArt(NamedTuple):
    """It has `polygons`, in shares of its own width and height, or else `grays`."""

    width_over_height: float
    size_px: tuple[int, int] | None = None
    polygons: tuple[Points, ...] = ()
    grays: NDArray[np.uint8] | None = None


def ellipse() -> MaskArt:
    turns = np.linspace(0, 2 * np.pi, _ELLIPSE_CORNERS, endpoint=False)
    return MaskArt(1, polygons=(0.5 + 0.5 * np.column_stack([np.cos(turns), np.sin(turns)]),))


def read_mask(path: Path) -> MaskArt:
    def size(art: MaskArt) -> int:
        return sum(each.nbytes for each in art.polygons) if art.grays is None else art.grays.nbytes

    return memoized(("mask", path.absolute()), lambda: _drawn(path) if is_svg(path) else _painted(path), size)


def is_svg(path: Path) -> bool:
    with open_input(path) as stream:
        is_markup = not image_format(stream) and re.match(rb"[\xef\xbb\xbf\xfe\xff\0\s]*<", stream.read(256))
    return bool(is_markup) or path.suffix.lower() == ".svgz"


def _drawn(path: Path) -> MaskArt:
    from rip.geometry.svg.drawing import Svg

    text = read_text(path, limits.SVG_BYTES)
    with within(str(path)):
        drawing = Svg(text)
        shape = drawing.shape()
    corner, size = (shape.box[0], np.ptp(shape.box, axis=0)) if drawing.artboard is None else drawing.artboard
    return MaskArt(
        size[0] / size[1], None, tuple(flattened((each - corner) / size, _FLATNESS) for each in shape.contours)
    )


def _painted(path: Path) -> MaskArt:
    picture = read_picture(path)
    opacity = opacity_of(picture)
    grays = None if opacity is None else opacity[:]
    if grays is None or grays.min() > np.iinfo(grays.dtype).max / 2:  # many programs save an alpha that hides nothing
        grays = ~to_inks(picture, gray_separator(picture, linear_light=False), 1, False, None)[0]
    grays = turn_upright(grays if grays.dtype == np.uint8 else (grays >> 8).astype(np.uint8), picture.orientation)
    if not grays.any():
        raise InputError(f"{path}: this mask is empty. Paint it white, or opaque, where it is to apply.")
    frame = whole_frame(picture)
    art = MaskArt(frame.whole_mm[0] / frame.whole_mm[1], frame.whole_px)
    return art._replace(polygons=trace_mask(grays)) if _is_hard(grays) else art._replace(grays=grays)


def _is_hard(grays: NDArray[np.uint8]) -> bool:
    """Whether it is black and white, but for its edges. A gentle ramp is gray where it is far from one or the other."""
    reach = _EDGE_REACH_PX, _EDGE_REACH_PX
    is_edge = (least_within(grays, reach) < _NEARLY_PURE) & (least_within(~grays, reach) < _NEARLY_PURE)
    is_gray = (grays >= _NEARLY_PURE) & (grays <= 255 - _NEARLY_PURE)
    edge_length = np.count_nonzero(is_edge) / (2 * _EDGE_REACH_PX)
    return bool(np.count_nonzero(is_gray & ~is_edge) < _MOST_SOFT * edge_length or grays.min() == 255)


def trace_mask(grays: NDArray[np.uint8]) -> tuple[Points, ...]:
    """The outlines of what is lighter than mid-gray, in shares of the width and height, without the pixels' steps."""
    import contourpy

    # Its border is carried on past the picture, so that an outline that runs off the edge is not rounded there.
    margin = int(4 * _SMOOTHING_CORNERS)
    padded = np.pad(np.pad(grays, margin, mode="edge"), 1)
    outlines = contourpy.contour_generator(z=padded, line_type="Separate").lines(127.5)
    return tuple((_smoothed(np.asarray(each)[:-1]) - margin - 0.5) / grays.shape[::-1] for each in outlines)


def _smoothed(corners: Points) -> Points:
    """No corner moves as far as the next pixel's centre, so fine lines and specks survive."""
    steps = np.arange(-3 * int(_SMOOTHING_CORNERS), 3 * int(_SMOOTHING_CORNERS) + 1)
    weights = np.exp(-0.5 * (steps / _SMOOTHING_CORNERS) ** 2)
    if len(corners) < len(steps):
        return corners
    ring = corners.take(np.arange(steps[0], len(corners) + steps[-1]), axis=0, mode="wrap")
    moves = np.column_stack([np.convolve(each, weights / weights.sum(), "valid") for each in ring.T]) - corners
    return np.asarray(corners + moves * (_MOST_MOVE_PX / np.maximum(np.hypot(*moves.T), _MOST_MOVE_PX))[:, None])
