"""Keeping the edges of type, logos and cut-outs, which strokes would overrun by up to half a pitch."""

import numpy as np
from numpy.typing import NDArray

from rip.engraving.tones import reduced_ink
from rip.raster.halftone import banded
from rip.raster.levels import Levels
from rip.values import LEVELS, InkMap, Plate

_PATCHES = 128  # along a side
_LEAST_SHARE = 0.02  # of them


def has_pure_patches(ink: InkMap, threads: int | None) -> bool:
    """Whether it has flat areas of white or black. A photograph has only specks, which should not nick its strokes."""
    rows, columns = (min(each, _PATCHES) for each in ink.ink.shape)
    patches = reduced_ink(ink, (rows, columns), threads)
    return bool(np.mean((patches < 1e-5) | (patches > 1 - 1e-5)) >= _LEAST_SHARE)


def with_pure_tones(plate: Plate, ink: InkMap, clears_white: bool, fills_black: bool) -> Plate:
    """Bare at each pixel where the picture is white, and inked at each where it is black."""
    levels = Levels(ink, plate.dpi, "bilinear")

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        band[:], own = plate.band(top, bottom), levels.band(top, bottom)[:, : levels.width]
        if clears_white:
            band &= np.packbits(own, axis=1)
        if fills_black:
            band |= np.packbits(own == LEVELS - 1, axis=1)

    return banded(fill, plate.width_px, plate.height_px, plate.dpi)
