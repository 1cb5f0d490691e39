"""Tiles from an order of pixels, for screens that are given as a field and not as contours."""

import numpy as np
from numpy.typing import NDArray

from rip.geometry.shape import Points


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
