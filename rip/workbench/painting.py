"""A mask that is painted on the page: from its strokes to the image that the job is given."""

import io
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from rip import limits, units
from rip.errors import InputError, shown
from rip.files.toml_tables import pair

_SIDE_PX = 1600  # the job traces a smooth outline from these, so it holds at any size
_OVERSAMPLING = 2
_MOST_ASPECT = 1000
_FURTHEST = 100  # in pictures' widths, for a point or a radius


class MaskStroke(NamedTuple):
    points: tuple[tuple[float, float], ...]  # as shares of the whole picture's width and height
    radius: float  # as a share of its width
    erases: bool


class PaintedMask(NamedTuple):
    aspect: float  # the whole picture's width over its height, before any crop or turn
    starts_full: bool
    strokes: tuple[MaskStroke, ...]


def read_painting(written: Any) -> PaintedMask:
    try:
        strokes = tuple(map(_stroke, written["strokes"]))
        painting = PaintedMask(units.positive(written["aspect"], "aspect"), bool(written["startsFull"]), strokes)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{shown(written)} is not a painted mask.") from None
    if sum(len(each.points) for each in strokes) > limits.STROKE_POINTS:
        raise InputError(f"The mask's strokes are over the limit of {limits.STROKE_POINTS:,} points. Clear it.")
    return painting


def _stroke(written: Any) -> MaskStroke:
    points = tuple(pair(point, "each point") for point in written["points"])
    radius = units.positive(written["radius"], "radius")
    if max(np.abs(points).max(), radius) > _FURTHEST:
        raise InputError("the stroke is far outside the picture.")
    return MaskStroke(points, radius, bool(written["erases"]))


def mask_file(painting: PaintedMask) -> bytes | None:
    """A gray PNG with the picture's proportions, white where it is painted in. None if nothing is."""
    aspect = min(max(painting.aspect, 1 / _MOST_ASPECT), _MOST_ASPECT)
    size = np.rint(np.array([aspect, 1]) / max(aspect, 1) * _SIDE_PX).astype(int) * _OVERSAMPLING
    image = Image.new("L", size.tolist(), 255 if painting.starts_full else 0)
    pen = ImageDraw.Draw(image)
    for stroke in painting.strokes:
        points, radius, shade = stroke.points * size, stroke.radius * size[0], 0 if stroke.erases else 255
        pen.line(points.ravel().tolist() * (2 if len(points) == 1 else 1), shade, round(2 * radius))
        for point in points:  # which round its joints and its ends
            pen.ellipse([*(point - radius), *(point + radius)], shade)
    if image.getbbox() is None:
        return None
    image.reduce(_OVERSAMPLING).save(data := io.BytesIO(), "PNG")
    return data.getvalue()
