"""Shrinking a part of a plate, or of a colour picture, to the pixels of a view."""

from dataclasses import replace

import numpy as np
from PIL import Image

from rip.bands import band_height, in_order, spans
from rip.jobs.preview import averaged, softening
from rip.jobs.stock import Shares
from rip.raster.compose import Box, Stamp, composed
from rip.values import ColourImage, Plate
from rip.workbench.likeness import Size

_BITS_IN_A_COLOUR = 32


def averaged_bits(plate: Plate, sheet_px: Size, part: Box, size: Size, cell_px: float) -> Shares:
    """The share of ink in each of `size` pixels of `part`.

    `part` and `cell_px` are measured on a sheet of `sheet_px`, which the plate may have more or fewer pixels for.
    """
    seen_cell_px = cell_px * size[0] / part.width
    part = _on_plate(part, sheet_px, plate)
    window = composed([Stamp(plate, 0, 0, part)], part.width, part.height, plate.dpi)
    rows = spans(0, part.height, band_height(plate.width_px))
    bits = np.vstack(list(in_order(lambda span: window.band(*span), rows, None)))
    kept = replace(window, band=lambda top, bottom: bits[top:bottom])
    if size == part[2:]:
        return kept.to_array().astype(np.float32)
    return averaged(kept, size, 0.8 * softening(1.5 * seen_cell_px), (0, 0), None, 1.4)[0]


def _on_plate(part: Box, sheet_px: Size, plate: Plate) -> Box:
    scale = np.tile(np.divide((plate.width_px, plate.height_px), sheet_px), 2)
    left, top, width, height = np.rint(part * scale).astype(int).tolist()
    left, top = min(left, plate.width_px - 1), min(top, plate.height_px - 1)
    return Box(left, top, min(max(width, 1), plate.width_px - left), min(max(height, 1), plate.height_px - top))


def averaged_colours(image: ColourImage, part: Box, size: Size) -> Image.Image:
    def cut(span: tuple[int, int]) -> np.ndarray:
        return image.band(*span)[:, part.left : part.left + part.width].copy()

    rows = spans(part.top, part.top + part.height, band_height(image.width_px * _BITS_IN_A_COLOUR))
    return Image.fromarray(np.vstack(list(in_order(cut, rows, None)))).resize(size, Image.Resampling.HAMMING)
