"""The order in which a supertile's cells take the odd pixel."""

import numpy as np

from rip.geometry.shape import Points
from rip.values import Repeat

_REACH = 6
_SIGMA = 1.5


def cell_order(cells: Repeat, seed: int) -> Points:
    """Each cell's turn, from 0 to 1. The next is always the farthest from those before, so no tint shows a pattern."""
    x, y = (each.ravel() for each in np.mgrid[-_REACH : _REACH + 1, -_REACH : _REACH + 1])
    nearness = np.exp(-(x**2 + y**2) / (2 * _SIGMA**2))
    crowding = np.random.default_rng(seed).random(cells.area) * 1e-6
    turns = np.empty(cells.area)
    for turn in range(cells.area):
        cell = int(crowding.argmin())
        turns[cell] = (turn + 0.5) / cells.area
        np.add.at(crowding, cells.place(x + cell % cells.width, y + cell // cells.width), nearness)
        crowding[cell] = np.inf
    return turns
