"""Distances to the edge of a pattern that repeats."""

import numpy as np
from numpy.typing import NDArray

from rip.geometry.shape import Points

Field = NDArray[np.float32]


def signed_distance(ink: NDArray[np.bool_]) -> Field:
    """In cells, from each sample of one square cell to the nearest edge: negative in ink, and ±1 with no edge."""
    if ink.all() or not ink.any():
        return np.where(ink, np.float32(-1), np.float32(1))
    field = np.where(ink, 0.5 - _distance_to(~ink), _distance_to(ink) - 0.5)
    for axis in (0, 1) * 2:  # smooths away the samples' staircase
        field = (np.roll(field, 1, axis) + 2 * field + np.roll(field, -1, axis)) / 4
    return np.asarray(field / len(ink), np.float32)


def sample(field: Field, u: Points, v: Points) -> Field:
    """A square cell's field at any points of definition space, bilinearly."""
    size = len(field)
    x, y = (u - np.floor(u)) * size + 0.5, (v - np.floor(v)) * size + 0.5
    column, row = x.astype(np.int64), y.astype(np.int64)
    right, down = x - column, y - row
    padded, at = np.pad(field, (1, 2), mode="wrap").ravel(), row * (size + 3) + column
    upper, lower = (padded[i] + (padded[i + 1] - padded[i]) * right for i in (at, at + size + 3))
    return np.asarray(upper + (lower - upper) * down, np.float32)


def _distance_to(target: NDArray[np.bool_]) -> Field:
    """The exact Euclidean distance on a torus: down the columns, then along the rows.

    SciPy's transform does not wrap round, and importing it takes longer than the rest of a compile.
    """
    size = len(target)
    thrice = np.tile(target, (3, 1))
    rows = np.arange(3 * size, dtype=np.int32)[:, None]
    above = rows - np.maximum.accumulate(np.where(thrice, rows, -3 * size))
    below = np.minimum.accumulate(np.where(thrice, rows, 6 * size)[::-1])[::-1] - rows
    squared = np.minimum(above, below)[size : 2 * size] ** 2
    twice = np.tile(squared, 2)
    for step in range(1, size // 2 + 1):
        if step % 8 == 0 and step**2 >= squared.max():
            break
        beside = np.minimum(twice[:, step : step + size], twice[:, size - step : 2 * size - step])
        np.minimum(squared, beside + step**2, out=squared)
    return np.asarray(np.sqrt(squared, dtype=np.float32))
