"""Tiles from an order of pixels, for screens that are given as a field and not as contours."""

import numpy as np
from numpy.typing import NDArray

from rip.values.drawing import Points

INDEX_BITS = 26


def queued(order: NDArray[np.float32], cells: NDArray[np.int64]) -> NDArray[np.int64]:
    """The pixels by cell, and then by `order`. It is `np.lexsort`, several times as fast."""
    bits = (order + np.float32(0)).view(np.int32).astype(np.int64)  # adding 0 makes -0 into 0
    by_order = stably_sorted(np.where(bits < 0, -(bits & 0x7FFFFFFF), bits))
    return by_order[stably_sorted(cells[by_order])] if cells.any() else by_order


def stably_sorted(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    """A stable argsort, several times as fast as numpy's. Each key carries its index in its low bits."""
    return np.asarray(np.sort(keys << INDEX_BITS | np.arange(len(keys))) & (2**INDEX_BITS - 1))


def shares(order: NDArray[np.int64], cells: NDArray[np.int64], turns: Points) -> Points:
    """The ink at which each pixel's turn comes, if each cell inks its pixels in `order`, which is sorted by cell.

    `turns`, from 0 to 1 for each cell, spreads out the moments at which equal cells take their next pixel.
    """
    sizes = np.bincount(cells, minlength=len(turns))
    rank = np.empty(len(order))
    rank[order] = np.arange(len(order))
    return np.asarray((rank - (np.cumsum(sizes) - sizes)[cells] + turns[cells]) / sizes[cells])


def levels_from(inks: Points, shares: Points) -> NDArray[np.uint8]:
    """The level at which each pixel inks, in the order of `inks`, so that the levels have exactly their `shares`."""
    inked = np.rint(shares * inks.size).astype(np.int64)
    levels = np.empty(inks.size, np.uint8)
    levels[np.argsort(inks, kind="stable")] = np.repeat(np.arange(1, len(shares)), np.diff(inked))
    return levels
