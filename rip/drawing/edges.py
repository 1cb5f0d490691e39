"""Finding the lines in a picture."""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from rip.drawing.tones import Field


def edges_of(channels: list[Field], sigma: float, worth: float) -> NDArray[np.bool_]:
    """Canny's edges, in whichever channel is steepest. Each has at least `worth` of length times contrast."""
    slopes = np.array(
        [[ndimage.gaussian_filter(each, sigma, order) for order in ((1, 0), (0, 1))] for each in channels]
    )
    steepest = np.take_along_axis(slopes, (slopes**2).sum(axis=1).argmax(axis=0)[None, None], 0)[0]
    contrast = np.hypot(*steepest) * sigma * np.sqrt(2 * np.pi)  # the height of a step with that slope
    steep = np.array(np.nonzero(contrast > 0.08))
    step = steepest[:, *steep] / np.hypot(*steepest[:, *steep])
    ahead, behind = (ndimage.map_coordinates(contrast, steep + way * step, order=1, mode="nearest") for way in (1, -1))
    peaks = np.zeros(contrast.shape, bool)
    peaks[*steep] = (contrast[*steep] >= ahead) & (contrast[*steep] > behind)
    return long_enough(peaks, contrast, worth)


def long_enough(pixels: NDArray[np.bool_], weight: Field, least: float) -> NDArray[np.bool_]:
    """Those of the connected lines whose weight adds up to more than `least`."""
    lines, _ = ndimage.label(pixels, np.ones((3, 3)))
    return np.asarray((np.bincount(lines.ravel(), weight.ravel()) > least)[lines] & pixels)


def relief_of(dark: Field, sigma: float) -> Field:
    """How much darker than its surroundings each pixel is: like the gradient, but only on an edge's dark side."""
    return np.asarray(dark - ndimage.gaussian_filter(dark, sigma))
