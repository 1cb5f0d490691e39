"""From a Plate to Outlines.

Ink that touches is one shape, so there are no seams between cells and no line is there twice. A shape that is too large
for a drawing program, or for one colour, is cut along a grid into parts that overlap.
"""

import math
from collections.abc import Callable
from functools import partial, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.bands import in_order
from rip.raster.tracing.columns import ROW
from rip.raster.tracing.fitting import fit_curves
from rip.raster.tracing.runs import Contours, Numbers, Runs, runs_of
from rip.values import Plate
from rip.values.outlines import Outlines

_STEPS_PER_PX = 8  # at least, in the numbers that are written
_MOST_SHARED_PARTS = 12
_SHARED_WITHIN_PX = 0.5  # where a shape's holes lie


class Cutting(NamedTuple):
    """Which shapes are too large, and the boxes to cut them into: left, top, right and bottom."""

    longest_px: float  # round all of its contours
    widest_px: float
    boxes: Callable[[], Numbers]
    overlap_px: int


class _Parts(NamedTuple):
    """Contours, in the order of the shapes that they belong to."""

    curves: NDArray[np.float32]
    counts: NDArray[np.int32]
    rings: NDArray[np.int64]
    centres: NDArray[np.float64]
    shapes: NDArray[np.int64]  # a number for each contour, which changes where a new shape starts
    spots: NDArray[np.float64]  # where each contour's shape takes its colour from
    depths: NDArray[np.int64]


def trace(
    plate: Plate, size_mm: tuple[float, float], cutting: Cutting | None, least_px: float, threads: int | None
) -> Outlines:
    """With no `cutting`, every shape is whole, and has curves of its own. None is under `least_px` in area."""
    runs = runs_of(plate, threads)
    contours = Contours(runs)
    is_large = np.zeros(len(contours.table), np.bool_)
    if cutting:
        lengths = np.bincount(contours.pieces, contours.lengths, len(is_large))
        is_large = ((lengths > cutting.longest_px) | (contours.sizes() > cutting.widest_px))[contours.pieces]
    chosen = np.flatnonzero(~is_large & (np.abs(contours.areas) >= least_px))
    tasks = [partial(_whole, contours, chosen, cutting is not None, threads)]
    if cutting and is_large.any():
        # A box reaches under those to its right and below it, which are painted later.
        reaches = cutting.boxes() + np.array([0, 0, 1, 1], np.int32) * cutting.overlap_px
        reaches = np.minimum(reaches, np.array([plate.width_px, plate.height_px] * 2, np.int32))
        runs = runs.only(is_large[contours.of_runs]).within(reaches)
        tasks.insert(0, partial(_in_boxes, runs, reaches, least_px, threads))
    parts = reduce(_joined, in_order(lambda task: task(), tasks, threads))
    return _outlines(parts, np.divide(size_mm, (plate.width_px, plate.height_px)), size_mm)


def _whole(contours: Contours, chosen: NDArray[np.int64], reuses: bool, threads: int | None) -> _Parts:
    chosen = chosen[np.argsort(contours.pieces[chosen], kind="stable")]
    pieces, fitted = contours.pieces[chosen], fit_curves(contours, chosen, reuses, threads)
    return _Parts(*fitted, contours.centres[chosen], pieces, contours.centres[pieces], contours.depths()[chosen])


def _in_boxes(runs: Runs, boxes: Numbers, least_px: float, threads: int | None) -> _Parts:
    """What is in one box is one shape. `runs` has the boxes one under another."""
    contours, heights = Contours(runs), boxes[:, 3] - boxes[:, 1] + 1
    chosen, tops = np.flatnonzero(np.abs(contours.areas) >= least_px), np.cumsum(heights) - heights
    own = np.searchsorted(tops, contours.table[chosen, ROW], "right") - 1
    centres = contours.centres[chosen] + np.outer((boxes[:, 1] - tops)[own], (0, 1))
    # The middle of each box's ink, as the box itself may hang over the picture's edge.
    totals = [np.bincount(own, contours.areas[chosen] * each)[own] for each in (*centres.T, 1)]
    spots = np.column_stack(totals[:2]) / totals[2][:, None]
    return _Parts(*fit_curves(contours, chosen, True, threads), centres, -1 - own, spots, contours.depths()[chosen])


def _joined(first: _Parts, second: _Parts) -> _Parts:
    second = second._replace(rings=second.rings + len(first.counts))
    return _Parts(*(np.concatenate([getattr(first, each), getattr(second, each)]) for each in _Parts._fields))


def _outlines(parts: _Parts, pixel_mm: NDArray[np.float64], size_mm: tuple[float, float]) -> Outlines:
    decimals = max(math.ceil(math.log10(_STEPS_PER_PX / pixel_mm.min())), 2)
    scale = pixel_mm * 10**decimals
    firsts = np.flatnonzero(np.diff(parts.shapes, prepend=np.iinfo(np.int32).min))
    sizes = np.diff(firsts, append=len(parts.shapes))
    offsets = parts.centres - np.repeat(parts.centres[firsts], sizes, axis=0)
    distinct, placed = np.unique(_first_alike(parts.rings, offsets, firsts, sizes), return_inverse=True)
    kept = np.repeat(np.isin(np.arange(len(firsts)), distinct), sizes)
    return Outlines(
        size_mm=size_mm,
        decimals=decimals,
        curves=np.rint(parts.curves * scale.astype(np.float32)).astype(np.int32),
        ring_starts=np.concatenate([[0], np.cumsum(parts.counts)]),
        rings=parts.rings[kept],
        offsets=np.rint(offsets[kept] * scale).astype(np.int64),
        depths=parts.depths[kept],
        shape_starts=np.concatenate([[0], np.cumsum(sizes[distinct])]),
        shapes=placed,
        places=np.rint(parts.centres[firsts] * scale).astype(np.int64),
        spots=parts.spots[firsts] * pixel_mm,
    )


def _first_alike(
    rings: NDArray[np.int64], offsets: NDArray[np.float64], firsts: NDArray[np.int64], sizes: NDArray[np.int64]
) -> NDArray[np.int64]:
    """For each shape, the first that has the same rings in the same places."""
    alike, rows = np.arange(len(firsts)), np.column_stack([rings, np.rint(offsets / _SHARED_WITHIN_PX)])
    for size in np.unique(sizes[sizes <= _MOST_SHARED_PARTS]).tolist():
        own = np.flatnonzero(sizes == size)
        keys = rows[firsts[own, None] + np.arange(size)].reshape(len(own), -1).astype(np.int32)
        _, first, kinds = np.unique(keys.view(f"V{keys[0].nbytes}").ravel(), return_index=True, return_inverse=True)
        alike[own] = own[first][kinds]
    return alike
