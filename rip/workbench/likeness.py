"""Views that need no screening: a picture's tones, and a drawing's outlines."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from rip.geometry.shape import Points
from rip.raster.paint import paint_band
from rip.values import Drawing, InkMap

Size = tuple[int, int]


class Window(NamedTuple):
    """A part of the sheet, in millimetres from the picture's top left corner as it would be without a mirror."""

    corner: Points
    extent: Points
    is_mirrored: bool


def tone_image(tones: InkMap) -> Image.Image:
    """All of a map, with 255 for solid."""
    whole = tones.ink[0 : tones.ink.shape[0]]
    return Image.fromarray(whole if whole.dtype == np.uint8 else (whole >> 8).astype(np.uint8))


def show_tones(tones: Image.Image, picture_mm: Points, window: Window, size: Size) -> NDArray[np.float32]:
    """The shares of ink that `size` pixels of `window` would average to. The margins have none."""
    shares, per_mm = np.zeros(size[::-1], np.float32), size / window.extent
    ends = np.clip(np.rint((np.array([(0, 0), picture_mm]) - window.corner) * per_mm), 0, size).astype(int)
    (left, top), (right, bottom) = ends.tolist()
    if left < right and top < bottom:
        box = np.clip((window.corner + ends / per_mm) / picture_mm, 0, 1) * tones.size
        seen = tones.resize((right - left, bottom - top), Image.Resampling.BILINEAR, tuple(box.ravel()), 2)
        shares[top:bottom, left:right] = np.asarray(seen, np.float32) / 255
    return shares[:, ::-1] if window.is_mirrored else shares


def show_outlines(drawing: Drawing, window: Window, size: Size) -> Image.Image:
    corner, extent = window.corner, window.extent
    layers = []
    for layer in drawing.layers:
        seen = np.abs(layer.centres - corner - extent / 2) <= extent / 2 + layer.sizes[:, None]
        own = layer.picked(np.flatnonzero(seen.all(axis=1)))
        moved = own.moved(np.broadcast_to(-corner, own.centres.shape))
        layers.append(replace(moved, lines=tuple(each - corner for each in layer.lines)))
    pixels = paint_band(replace(drawing, layers=tuple(layers)), size / extent, size[0], 0, size[1], True)
    return Image.fromarray(pixels[:, ::-1] if window.is_mirrored else pixels)
