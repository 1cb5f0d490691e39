"""Plates that are made from other plates, bit by bit."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rip.bands import band_height
from rip.files.kept_rows import KeptRows
from rip.geometry.cutouts import packed_rows
from rip.raster.halftone import banded
from rip.raster.levels import Levels
from rip.units import MM_PER_INCH, Resolution
from rip.values import InkMap, Plate
from rip.values.mask import Cutout, Mask

Bytes = NDArray[np.uint8]


def either(first: Plate, second: Plate) -> Plate:
    return replace(first, band=lambda top, bottom: first.band(top, bottom) | second.band(top, bottom))


def both(first: Plate, second: Plate) -> Plate:
    return replace(first, band=lambda top, bottom: first.band(top, bottom) & second.band(top, bottom))


def without(first: Plate, second: Plate) -> Plate:
    return replace(first, band=lambda top, bottom: first.band(top, bottom) & ~second.band(top, bottom))


def filled(cutout: Cutout, like: Plate) -> Plate:
    """A plate of the same size, solid inside the cutout."""
    return replace(like, band=partial(packed_rows, cutout, like.width_px, like.height_px))


def within_mask(plate: Plate, mask: Mask | None) -> Plate:
    """Cut to the mask's edge, if that is hard."""
    return both(plate, filled(mask.cutout, plate)) if mask and mask.cutout else plate


def kept(plate: Plate) -> Plate:
    """The same plate, each of whose rows is made only once."""
    rows = KeptRows(plate.band, plate.height_px, band_height(plate.width_px))
    return banded(lambda band, *span: np.copyto(band, rows(*span)), plate.width_px, plate.height_px, plate.dpi)


def thresholded(ink: InkMap, dpi: Resolution, least_level: int = 128, interpolate: str = "bilinear") -> Plate:
    """Solid wherever the map has at least this level."""
    levels = Levels(ink, dpi, interpolate)

    def fill(band: Bytes, top: int, bottom: int) -> None:
        band[:] = np.packbits(levels.band(top, bottom)[:, : levels.width] >= least_level, axis=1)

    return banded(fill, levels.width, levels.height, dpi)


def choked(plate: Plate, choke_mm: float) -> Plate:
    """With all its edges, those of the page among them, drawn back by `choke_mm`."""
    across, down = (choke_mm / MM_PER_INCH * each for each in plate.dpi)
    reach = round(down)
    # For each row of a disc, from the top to the middle: its distance, and how far it goes each way.
    disc = [
        (y, round(across * math.sqrt(max(1 - (y / down) ** 2, 0))) if y else round(across))
        for y in range(reach, -1, -1)
    ]

    def fill(band: Bytes, top: int, bottom: int) -> None:
        first, last = max(top - reach, 0), min(bottom + reach, plate.height_px)
        rows = np.pad(plate.band(first, last), ((first - top + reach, bottom + reach - last), (0, 1)))
        narrowed, band[:] = 0, 255
        for y, half_width in disc:
            while narrowed < half_width:
                step = min(narrowed + 1, half_width - narrowed, 7)
                rows, narrowed = _narrowed(rows, step), narrowed + step
            band &= rows[reach - y :][: len(band), :-1] & rows[reach + y :][: len(band), :-1]

    return banded(fill, plate.width_px, plate.height_px, plate.dpi)


def _narrowed(rows: Bytes, step: int) -> Bytes:
    """Ink stays where there is ink `step` pixels to its left and to its right. Each row ends in a blank byte."""
    own = rows.reshape(-1)
    # NumPy multiplies bytes much faster than it shifts them left.
    left, right = own >> step, own * np.uint8(1 << step)
    left[1:] |= own[:-1] * np.uint8(1 << 8 - step)
    right[:-1] |= own[1:] >> 8 - step
    return np.asarray(own & left & right).reshape(rows.shape)
