"""Smooth curves for contours, with one set of them for all the contours that have the same shape."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.bands import in_order
from rip.progress import tracked
from rip.raster.tracing.columns import AREA, CENTRE, LENGTH, PAD
from rip.raster.tracing.runs import Contours

_LONGEST_TWIN_PX = 20_000
_KINDS = 8192
_CHUNK_PX = 2**19  # of contour, for one thread at a time
_LONGEST_RESIZED_PX, _MOST_MOVE_PX = 1000, 1.0
_DEEPEST_SPLIT, _MOST_SAMPLES = 256, 32  # more than the kernel can need


class Fitted(NamedTuple):
    """`curves` are two handles and an end each, in pixels from the centre. Each ring of them has `counts`."""

    curves: NDArray[np.float32]
    counts: NDArray[np.int32]
    rings: NDArray[np.int64]  # which each contour takes


def fit_curves(contours: Contours, chosen: NDArray[np.int64], reuses: bool, threads: int | None) -> Fitted:
    table = contours.table[chosen]
    twins = _twins(table, contours) if reuses else np.arange(len(table), dtype=np.int32)
    distinct, rings = np.unique(twins, return_inverse=True)
    table = table[distinct]
    chunks = np.split(table, np.flatnonzero(np.diff(np.cumsum(table[:, LENGTH]) // _CHUNK_PX)) + 1)
    fitting = tracked("Fitting curves", in_order(lambda each: _fit(each, contours), chunks, threads), len(chunks))
    curves, counts = (np.concatenate(each) for each in zip(*fitting, strict=True))
    return Fitted(_with_true_areas(curves, counts, table), counts, rings)


def _ring(points: float) -> NDArray[np.float64]:
    return np.empty(2 * (2 * int(points) + 3 * PAD))


def _twins(table: NDArray[np.float64], contours: Contours) -> NDArray[np.int32]:
    twins, earlier = np.empty((2, len(table)), np.int32)
    native.kernels("raster.tracing.twin_kernels").find_twins(
        *(twins, table, len(table), _LONGEST_TWIN_PX, contours.edges, contours.following),
        *(np.full(_KINDS, -1, np.int32), _KINDS, earlier, *(_ring(_LONGEST_TWIN_PX) for _ in range(3))),
    )
    return np.asarray(twins)


def _fit(table: NDArray[np.float64], contours: Contours) -> tuple[NDArray[np.float32], NDArray[np.int32]]:
    longest = table[:, LENGTH].max(initial=0)
    curves = np.empty((int(table[:, LENGTH].sum()) // 2 + 4 * len(table), 3, 2), np.float32)
    counts, centres = np.empty(len(table), np.int32), table[:, CENTRE : CENTRE + 2].copy()
    made = native.kernels("raster.tracing.fit_kernels").fit_contours(
        *(curves, counts, table, len(table), centres, contours.edges, contours.following),
        *(_ring(longest), _ring(longest), np.empty(int(longest) + 2, np.int32)),
        *(np.empty(_DEEPEST_SPLIT, np.int32), np.empty(_MOST_SAMPLES)),
    )
    return curves[:made].copy(), counts


def _with_true_areas(
    curves: NDArray[np.float32], counts: NDArray[np.int32], table: NDArray[np.float64]
) -> NDArray[np.float32]:
    """Smoothing and straightening change a dot's area, so each is brought back to that of its pixels."""
    is_small = table[:, LENGTH] <= _LONGEST_RESIZED_PX
    if not is_small.any():
        return curves
    own, counts = np.repeat(is_small, counts), counts[is_small]
    b, c, d = curves[own].view(np.complex64)[..., 0].T
    firsts = np.cumsum(counts) - counts
    a = np.roll(d, 1)
    a[firsts] = d[firsts + counts - 1]
    # The area that a cubic sweeps about the centre.
    swept = (a.conj() * (6 * b + 3 * c + d) + 3 * b.conj() * (c + d) + 6 * c.conj() * d).imag / 20
    areas = np.maximum(np.abs(np.add.reduceat(swept, firsts)), 1e-6)
    most_change = _MOST_MOVE_PX / np.maximum(np.maximum.reduceat(np.abs(d), firsts), 1e-3)
    scales = np.clip(np.sqrt(np.abs(table[is_small, AREA]) / areas), 1 - most_change, 1 + most_change)
    curves[own] *= np.repeat(scales, counts)[:, None, None].astype(np.float32)
    return curves
