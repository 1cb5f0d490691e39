"""Cropping: from the box that the user asks for to the pixels that are kept."""

from dataclasses import replace

import numpy as np

from rip.errors import InputError
from rip.image.picture import Picture
from rip.image.place import stored_box
from rip.image.prepare.settings import CropAspect, CropBox, Measure
from rip.image.spool import Rows
from rip.values import LazyRows
from rip.values.mask import Framing

_SLACK = 0.002  # of the picture: a box that ends so little beyond it was only rounded


def cropped_frame(frame: Framing, crop: CropBox | CropAspect | None) -> Framing:
    """In a picture that has pixels, the box is of whole pixels, and of at least one."""
    if crop is None:
        return frame
    corner, size = _largest_box(frame, crop) if isinstance(crop, CropAspect) else _given_box(frame, crop)
    if frame.whole_px:
        pixels = np.array(frame.whole_px)
        size_px = np.clip(np.rint(size * pixels), 1, pixels)
        corner, size = np.minimum(np.rint(corner * pixels), pixels - size_px) / pixels, size_px / pixels
    (left, top), (right, bottom) = corner.tolist(), np.minimum(corner + size, 1).tolist()
    return frame._replace(box=(left, top, right, bottom))


def _largest_box(frame: Framing, crop: CropAspect) -> tuple[np.ndarray, np.ndarray]:
    wider = crop.width_over_height * frame.whole_mm[1] / frame.whole_mm[0]
    size = np.minimum([wider, 1 / wider], 1)
    return (1 - size) * crop.anchor, size


def _given_box(frame: Framing, crop: CropBox) -> tuple[np.ndarray, np.ndarray]:
    def share(measure: Measure, axis: int) -> float:
        if measure.unit != "px":
            return measure.amount / (frame.whole_mm[axis] if measure.unit == "mm" else 1)
        if frame.whole_px is None and measure.amount:
            raise InputError(f"--crop {crop.written} is in pixels, and a page has none. Give lengths or percentages.")
        return measure.amount / frame.whole_px[axis] if frame.whole_px else 0

    corner = np.array([share(crop.left, 0), share(crop.top, 1)])
    size = np.array([share(crop.width, 0), share(crop.height, 1)])
    if (corner + size > 1 + _SLACK).any() or (corner >= 1).any():
        pixels = "{} x {} px, or ".format(*frame.whole_px) if frame.whole_px else ""
        raise InputError(
            f"--crop {crop.written} reaches outside the picture, which is {pixels}{frame.whole_mm[0]:.1f} x "
            f"{frame.whole_mm[1]:.1f} mm before it is sized. Give the left, top, width and height of a box within it."
        )
    return corner, size


def crop_picture(picture: Picture, frame: Framing) -> Picture:
    left, top, right, bottom = stored_box(frame.box_px, (picture.width, picture.height), picture.orientation)
    if (right - left, bottom - top) == (picture.width, picture.height):
        return picture

    def cropped(tints: Rows) -> Rows:
        shape = bottom - top, right - left
        return LazyRows(shape, tints.dtype, lambda first, stop: tints[top + first : top + stop][:, left:right])

    return replace(
        picture,
        width=right - left,
        height=bottom - top,
        rows=lambda first, stop: np.ascontiguousarray(picture.rows(top + first, top + stop)[:, left:right]),
        spots=tuple(each._replace(tints=cropped(each.tints)) for each in picture.spots),
    )
