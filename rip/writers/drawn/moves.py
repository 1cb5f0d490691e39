"""A path as a machine is to follow it."""

import numpy as np

from rip.values import Drawing
from rip.values.drawing import Points


def on_page(path: Points, drawing: Drawing) -> Points:
    """A mark may hang over the page's edge, where a machine would hit its frame or hoop."""
    return np.asarray(np.minimum(np.maximum(path, 0), (drawing.width_mm, drawing.height_mm)))


def corners_of(path: Points) -> Points:
    """Without the points along straight runs, at each of which a controller may slow down."""
    if len(path) < 3:
        return path
    steps = np.diff(path, axis=0) @ np.array([1, 1j])
    turns = steps[1:] * steps[:-1].conj()
    return np.asarray(path[np.concatenate([[True], np.abs(turns.imag) >= 1e-9 * turns.real, [True]])])
