"""Colour images that are made from plates."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from rip.raster.compose import Box
from rip.raster.levels import Levels
from rip.units import Resolution
from rip.values import ColourImage, InkMap, Plate
from rip.values.ink import Colour, lightness

Bytes = NDArray[np.uint8]


def overprinted(plates: Sequence[Plate], colours: Bytes, is_transparent: bool) -> ColourImage:
    """`colours` has one for each set of inks. In its number, bit n is set if the set has plate n."""
    first = plates[0]
    opacity = np.where(np.arange(len(colours)), 255, 0).astype(np.uint8)
    table = np.ascontiguousarray(np.column_stack([colours, opacity]) if is_transparent else colours)
    pixels = table.view(f"V{table.shape[1]}").ravel()

    def band(top: int, bottom: int) -> Bytes:
        sets = np.zeros((bottom - top, first.width_px), np.min_scalar_type(len(colours) - 1))
        for number, plate in enumerate(plates):
            sets |= np.unpackbits(plate.band(top, bottom), axis=1, count=plate.width_px) * sets.dtype.type(1 << number)
        return np.asarray(pixels.take(sets).view(np.uint8).reshape(*sets.shape, -1))

    return ColourImage(first.width_px, first.height_px, first.dpi, band, is_transparent)


class SheetFill:
    """The colour at each pixel of a sheet, on which `part` of a picture lies at `corner`.

    `channels` are the picture's red, green and blue. Beside it, where the marks are, is black or white.
    """

    def __init__(
        self, channels: Sequence[InkMap], dpi: Resolution, part: Box, corner: tuple[int, int], ground: Colour
    ) -> None:
        self._levels = [Levels(each, dpi, "bilinear") for each in channels]
        self._part, self._corner = part, corner
        self._beside = "black" if lightness(ground) > 0.5 else "white"

    def band(self, top: int, bottom: int, width: int) -> Image.Image:
        part, (x, y) = self._part, self._corner
        first, last = max(top - y, 0) + part.top, min(bottom - y, part.height) + part.top
        band = Image.new("RGB", (width, bottom - top), self._beside)
        if first < last:
            planes = [each.band(first, last)[:, part.left : part.left + part.width] for each in self._levels]
            band.paste(Image.merge("RGB", [Image.fromarray(each) for each in planes]), (x, max(y - top, 0)))
        return band


def filled(motif: Plate, finer: int, fill: SheetFill, size: tuple[int, int], ground: Colour | None) -> ColourImage:
    """`motif` in the colours of `fill`, on `ground` or on nothing. It has `finer` pixels each way to one of these."""
    width, height = size

    def band(top: int, bottom: int) -> Bytes:
        cover = Image.fromarray(_cover(motif, finer, top, bottom, width))
        image = Image.new("RGB", cover.size, ground or "white")
        if ground:
            image.paste(fill.band(top, bottom, width), mask=cover)
        else:  # the colour runs on under what is clear, so that no program that scales it gives a fringe
            image = fill.band(top, bottom, width)
            image.putalpha(cover)
        return np.asarray(image)

    dpi = Resolution(motif.dpi.x / finer, motif.dpi.y / finer)
    return ColourImage(width, height, dpi, band, is_transparent=ground is None)


def _cover(motif: Plate, finer: int, top: int, bottom: int, width: int) -> Bytes:
    """From 0 to 255. The motif's size was rounded on its own, so its last row and column may have to be repeated."""
    first = min(top * finer, motif.height_px - 1)
    bits = motif.band(first, min(bottom * finer, motif.height_px))
    cover = np.unpackbits(bits, axis=1, count=min(motif.width_px, width * finer)) * np.uint8(255)
    if finer == 1:
        return np.asarray(cover)
    missing = (bottom - top) * finer - len(cover), width * finer - cover.shape[1]
    return np.asarray(Image.fromarray(np.pad(cover, [(0, each) for each in missing], "edge")).reduce(finer))
