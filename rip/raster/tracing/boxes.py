"""The boxes that a large shape is cut into.

Each is its left, top, right and bottom, and comes after those that are above it and to its left.
"""

import math

import numpy as np
from numpy.typing import NDArray

from rip.raster.tracing.runs import Numbers

_MOST_DOUBLINGS = 5
_UNSEEN_STEP = 6  # in levels of red, green or blue


def grid_boxes(size: tuple[int, int], side: int) -> Numbers:
    tops, lefts = (each.ravel() for each in np.mgrid[0 : size[1] : side, 0 : size[0] : side])
    return np.asarray(np.minimum(np.column_stack([lefts, tops, lefts + side, tops + side]), size * 2), np.int32)


def even_boxes(size: tuple[int, int], side: int, colours: NDArray[np.uint8]) -> Numbers:
    """Boxes of `side`, joined in fours wherever their colours are nearly one. `colours` has each one's, in rows."""
    block = 2**_MOST_DOUBLINGS
    least = most = np.pad(colours, [(0, -each % block) for each in colours.shape[:2]] + [(0, 0)], "edge")
    doublings = np.zeros(least.shape[:2], np.int64)
    for level in range(1, _MOST_DOUBLINGS + 1):
        fours = len(least) // 2, 2, least.shape[1] // 2, 2, -1
        least, most = least.reshape(fours).min(axis=(1, 3)), most.reshape(fours).max(axis=(1, 3))
        doublings += ((most - least).max(axis=2) <= _UNSEEN_STEP).repeat(2**level, 0).repeat(2**level, 1)
    down, across = np.indices(colours.shape[:2])
    spans = 1 << doublings[: len(colours), : colours.shape[1]]
    is_first = (down % spans == 0) & (across % spans == 0)
    (rows, columns), spans = np.nonzero(is_first), spans[is_first]
    boxes = np.minimum(np.column_stack([columns, rows, columns + spans, rows + spans]) * side, size * 2)
    return np.asarray(boxes[np.argsort(_z_order(columns, rows))], np.int32)


def _z_order(columns: NDArray[np.int64], rows: NDArray[np.int64]) -> NDArray[np.int64]:
    bits = range(math.ceil(math.log2(max(columns.max(), rows.max()) + 2)))
    return np.asarray(sum((columns >> bit & 1) << 2 * bit | (rows >> bit & 1) << 2 * bit + 1 for bit in bits))
