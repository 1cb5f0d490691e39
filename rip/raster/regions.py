"""One screen in some places of a page, and another in the rest."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rip.raster.halftone import banded
from rip.values import InkMap, LazyRows, Plate


def screen_by_region(
    tones: InkMap, regions: InkMap, outside: Callable[[InkMap], Plate], inside: Callable[[InkMap], Plate]
) -> Plate:
    """`inside` screens the device pixels where `regions` is not 0. A band that is all one region is screened once."""
    tones = with_last_rows_kept(tones)
    plates = outside(tones), inside(tones)

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        places = regions.ink[top:bottom]
        if places.min() == places.max():
            band[:] = plates[bool(places.max())].band(top, bottom)
        else:
            mask = np.packbits(places, axis=1)
            band[:] = (plates[0].band(top, bottom) & ~mask) | (plates[1].band(top, bottom) & mask)

    return banded(fill, plates[0].width_px, plates[0].height_px, plates[0].dpi)


def joined(plates: Sequence[Plate], areas: Sequence[Plate]) -> Plate:
    """Each plate within its area. It is not screened for a band in which it has none."""

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        band[:] = 0
        for plate, area in zip(plates, areas, strict=True):
            if (own := area.band(top, bottom)).any():
                band |= plate.band(top, bottom) & own

    return banded(fill, plates[0].width_px, plates[0].height_px, plates[0].dpi)


def with_last_rows_kept(tones: InkMap) -> InkMap:
    """Each screen asks for the same rows, one after the other on one thread."""
    last = threading.local()

    def rows(top: int, bottom: int) -> np.ndarray:
        if getattr(last, "span", None) != (top, bottom):
            last.rows, last.span = tones.ink[top:bottom], (top, bottom)
        return np.asarray(last.rows)

    return replace(tones, ink=LazyRows(tones.ink.shape, tones.ink.dtype, rows))
