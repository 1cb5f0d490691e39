"""A picture that sets the width of strands."""

from pathlib import Path

import numpy as np

from rip.errors import InputError, warn
from rip.geometry.polylines import Numbers
from rip.image.opening import open_source
from rip.image.source import PageRequest
from rip.units import Resolution
from rip.values import BLACK, Sizing
from rip.values.linework import Polyline

STEP_MM = 0.08  # along a strand, from one reading of the picture to the next
_PPI = Resolution(300, 300)  # at which a PDF is rendered
_ROWS_AT_ONCE = 256
_LEAST_RANGE = 0.01


class Swell:
    """The picture lies in the middle of a box, as large as will fit."""

    def __init__(self, picture: Path, centre: complex, size_mm: tuple[float, float], smoothing_mm: float) -> None:
        from scipy.ndimage import gaussian_filter

        source = open_source(picture)
        if source.page_count > 1:
            warn(f"{picture} has {source.page_count} pages, and only the first is used.")
        tones = source.page(1, PageRequest(dpi=_PPI, sizing=Sizing(*size_mm))).maps[BLACK]
        step = max(int(tones.pixels_per_mm.min() * STEP_MM), 1)
        height = tones.ink.shape[0]
        bands = (tones.ink[top : top + step * _ROWS_AT_ONCE] for top in range(0, height, step * _ROWS_AT_ONCE))
        ink = np.vstack([_reduced(each, step) for each in bands]) / tones.solid
        if ink.max() < _LEAST_RANGE:
            raise InputError(f"{picture}: the picture is blank, so no line would swell. Give one with some dark in it.")
        self._per_mm = tones.pixels_per_mm / step
        self._ink = gaussian_filter(ink, smoothing_mm * self._per_mm, mode="nearest")
        self._corner = centre - complex(tones.width_mm, tones.height_mm) / 2

    def at(self, points: Polyline) -> Numbers:
        """From 0, for white and beyond the picture's edge, to 1."""
        from scipy.ndimage import map_coordinates

        own = points - self._corner
        places = [own.imag * self._per_mm[0] - 0.5, own.real * self._per_mm[1] - 0.5]
        return np.asarray(map_coordinates(self._ink, places, order=1, mode="grid-constant"), np.float64)


def _reduced(rows: np.ndarray, step: int) -> Numbers:
    """The mean of each square of `step` pixels."""
    rows = np.pad(rows, [(0, -side % step) for side in rows.shape], mode="edge")
    return np.asarray(rows.reshape(len(rows) // step, step, -1, step).mean(axis=(1, 3)))
