"""Turning a plate over or inside out, for film. Both change the pixels, since some readers ignore the tags."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.values import Plate


def mirrored(plate: Plate) -> Plate:
    def band(top: int, bottom: int) -> NDArray[np.uint8]:
        rows = plate.band(top, bottom)
        turned = np.empty_like(rows)
        native.kernels("raster.kernels").mirror_band(turned, rows, len(rows), plate.width_px)
        return turned

    return replace(plate, band=band)


def negative(plate: Plate) -> Plate:
    solid_row = np.packbits(np.ones(plate.width_px, np.bool_))
    return replace(plate, band=lambda top, bottom: plate.band(top, bottom) ^ solid_row)
