"""From Linework to a plate. A pixel inks if its centre lies in a mark."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.geometry.polylines import Numbers, as_complex, as_pairs, runs
from rip.geometry.shape import flattened, piece_counts
from rip.raster.halftone import banded
from rip.units import Resolution
from rip.values import Plate
from rip.values.linework import Coat

_FLAT_PX = 0.1  # how far a shape's polygon may be from its curves


def paint_coats(
    coats: Sequence[Coat], size_mm: tuple[float, float], size_px: tuple[int, int], dpi: Resolution
) -> Plate:
    painters = [_CoatPainter(each, np.divide(size_px, size_mm), size_px[0]) for each in coats]

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        band[:] = 0
        for each in painters:
            each.fill_shapes(band, top, bottom)
            each.stroke_strands(band, top, bottom)

    return banded(fill, *size_px, dpi)


class _CoatPainter:
    def __init__(self, coat: Coat, per_mm: Numbers, width: int) -> None:
        self._per_mm, self._width, self._inks = per_mm, width, int(not coat.is_reversed)
        self._points = as_pairs(np.concatenate([[], *(each.points for each in coat.strands)]))
        self._radii = np.concatenate([[], *(_radii(len(each.points), each.widths_mm) for each in coat.strands)])
        self._starts, self._ends = _edges([each for shape in coat.shapes for each in shape], per_mm)
        self._rows = np.ceil(np.sort([self._starts.imag, self._ends.imag], axis=0) - 0.5).astype(np.int64)

    def stroke_strands(self, band: NDArray[np.uint8], top: int, bottom: int) -> None:
        if len(self._radii):
            native.kernels("raster.linework_kernels").stroke(
                band, top, bottom, self._width, self._points, self._radii, len(self._radii), self._per_mm, self._inks
            )

    def fill_shapes(self, band: NDArray[np.uint8], top: int, bottom: int) -> None:
        """Every row's crossings add up to no turns, so one running sum serves all the rows."""
        edge, row = runs(np.maximum(self._rows[0], top), np.minimum(self._rows[1], bottom))
        if not len(edge):
            return
        start, step = self._starts[edge], self._ends[edge] - self._starts[edge]
        x = start.real + (row + 0.5 - start.imag) * step.real / step.imag
        column = np.clip(np.ceil(x - 0.5), 0, self._width).astype(np.int64)
        order = np.argsort(row * (self._width + 1) + column)
        row, column = row[order], column[order]
        inked = np.flatnonzero(np.cumsum(np.sign(step.imag[order])))
        spans = np.column_stack([row[inked] - top, column[inked], column[inked + 1]]).astype(np.int32)
        native.kernels("raster.linework_kernels").fill_spans(band, band.shape[1], spans, len(spans))


def _radii(count: int, widths_mm: Numbers | float) -> Numbers:
    """That of the step from each point. None leads on from the last."""
    widths = np.broadcast_to(widths_mm, count)
    return np.append((widths[:-1] + widths[1:]) / 4, 0)


def _edges(contours: Sequence[NDArray[np.complex128]], per_mm: Numbers) -> tuple[np.ndarray, np.ndarray]:
    """The starts and the ends of the sides of the contours' polygons, in pixels."""
    if not contours:
        return np.empty(0, np.complex128), np.empty(0, np.complex128)
    segments = as_pairs(np.concatenate(contours)) * per_mm
    counts = piece_counts(segments, _FLAT_PX)
    starts = as_complex(flattened(segments, _FLAT_PX))
    stops = np.cumsum(counts)[np.cumsum([len(each) for each in contours]) - 1]
    following = np.arange(1, len(starts) + 1)
    following[stops - 1] = np.append(0, stops[:-1])
    return starts, starts[following]
