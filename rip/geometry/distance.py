"""Distances to the edge of a pattern that repeats."""

import numpy as np
from numpy.typing import NDArray

from rip.geometry.shape import Points

Field = NDArray[np.float32]


def signed_distance(ink: NDArray[np.bool_], smoothing: int = 2) -> Field:
    """In samples, to the nearest edge of a pattern whose opposite sides join: negative in ink, and far with no edge."""
    if ink.all() or not ink.any():
        return np.asarray(np.where(ink, -1, 1) * min(ink.shape), np.float32)
    field = np.where(ink, 0.5 - distance_to(~ink), distance_to(ink) - 0.5)
    for axis in (0, 1) * smoothing:  # takes away the samples' staircase
        field = (np.roll(field, 1, axis) + 2 * field + np.roll(field, -1, axis)) / 4
    return np.asarray(field, np.float32)


def sample(field: Field, x: Points, y: Points) -> Field:
    """A repeating field, bilinearly, at points measured in samples from its corner."""
    height, width = field.shape
    x, y = x - np.floor(x / width) * width + 0.5, y - np.floor(y / height) * height + 0.5
    column, row = x.astype(np.int64), y.astype(np.int64)
    right, down = x - column, y - row
    padded, at = np.pad(field, (1, 2), mode="wrap").ravel(), row * (width + 3) + column
    upper, lower = (padded[i] + (padded[i + 1] - padded[i]) * right for i in (at, at + width + 3))
    return np.asarray(upper + (lower - upper) * down, np.float32)


def blurred(ink: NDArray[np.bool_], sigma: float) -> Field:
    """A repeating pattern through a Gaussian of `sigma` samples."""
    waves = np.fft.fftfreq(ink.shape[0])[:, None] ** 2 + np.fft.rfftfreq(ink.shape[1]) ** 2
    return np.asarray(
        np.fft.irfft2(np.fft.rfft2(ink) * np.exp(-2 * (np.pi * sigma) ** 2 * waves), ink.shape), np.float32
    )


def distance_to(target: NDArray[np.bool_]) -> Field:
    """The exact Euclidean distance on a torus: down the columns, then along the rows.

    SciPy's transform does not wrap round, and importing it takes longer than the rest of a compile.
    """
    height, width = target.shape
    far = 3 * height + width
    thrice = np.tile(target, (3, 1))
    rows = np.arange(3 * height, dtype=np.int32)[:, None]
    above = rows - np.maximum.accumulate(np.where(thrice, rows, -far))
    below = np.minimum.accumulate(np.where(thrice, rows, 3 * height + far)[::-1])[::-1] - rows
    squared = np.minimum(above, below)[height : 2 * height].astype(np.float32) ** 2
    twice = np.tile(squared, 2)
    for step in range(1, width // 2 + 1):
        if step % 8 == 0 and step**2 >= squared.max():
            break
        beside = np.minimum(twice[:, step : step + width], twice[:, width - step : 2 * width - step])
        np.minimum(squared, beside + step**2, out=squared)
    return np.asarray(np.sqrt(squared), np.float32)
