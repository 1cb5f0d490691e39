"""Laying plates, or parts of them, on a larger one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.raster.halftone import banded
from rip.units import Resolution
from rip.values import Plate


class Box(NamedTuple):
    """In pixels."""

    left: int
    top: int
    width: int
    height: int


class Stamp(NamedTuple):
    """`part` of `plate`, or all of it, with its top left corner at (x, y)."""

    plate: Plate
    x: int
    y: int
    part: Box | None = None


def plate_of(ink: NDArray[np.bool_], dpi: Resolution) -> Plate:
    packed = np.packbits(ink, axis=1)
    return Plate(ink.shape[1], len(ink), dpi, lambda top, bottom: packed[top:bottom].copy())


def composed(stamps: Sequence[Stamp], width: int, height: int, dpi: Resolution) -> Plate:
    """What is off the page is left out."""

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        band[:] = 0
        for plate, x, y, part in stamps:
            part = part or Box(0, 0, plate.width_px, plate.height_px)
            first, last = max(top, y), min(bottom, y + part.height)
            left, right = max(x, 0), min(x + part.width, width)
            if first < last and left < right:
                rows = plate.band(first - y + part.top, last - y + part.top)
                moved = _moved(rows, part.left + left - x, right - left, left & 7)
                band[first - top : last - top, left >> 3 : (left >> 3) + moved.shape[1]] |= moved

    return banded(fill, width, height, dpi)


def _moved(rows: NDArray[np.uint8], start: int, count: int, to: int) -> NDArray[np.uint8]:
    """`count` bits of each row from bit `start`, beginning at bit `to` of the first byte, with zeros on either side."""
    size, (byte, shift) = (to + count + 7) >> 3, divmod(start - to + 8, 8)
    source = np.pad(rows, ((0, 0), (1, 2)))[:, byte : byte + size + 1]
    moved = source[:, :-1] * np.uint8(1 << shift) | source[:, 1:] >> (8 - shift)
    moved[:, 0] &= 0xFF >> to
    moved[:, -1] &= 0xFF << (-(to + count) & 7) & 0xFF
    return np.asarray(moved)
