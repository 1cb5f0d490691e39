"""Reducing an image by exact area averaging."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.bands import spans
from rip.values import LazyRows

_PART_PX = 2**20  # of the image at a time, since a band of a small plate may cover all of a large picture


def averaged_rows(image: NDArray[Any] | LazyRows, shape: tuple[int, int], top: int, bottom: int) -> NDArray[np.float32]:
    """Rows `top` to `bottom` of `image` (uint8 or uint16) reduced to `shape`.

    Each new pixel is the mean of the area that it covers, parts of pixels included. Pillow's box filter takes
    pixels whole or not at all, which aliases at ratios such as 1.5.
    """
    if image.shape == shape:
        return image[top:bottom].astype(np.float32)
    kernels = native.kernels("image.kernels")
    average = kernels.average_8 if image.dtype == np.uint8 else kernels.average_16
    edges = np.arange(shape[1] + 1) * image.shape[1] / shape[1]
    whole = edges.astype(np.int32)
    result = np.empty((bottom - top, shape[1]), np.float32)
    sums = np.empty(image.shape[1] + 2)
    for first, stop in spans(top, bottom, 1 + _PART_PX * shape[0] // (image.shape[0] * image.shape[1])):
        part = np.ascontiguousarray(image[first * image.shape[0] // shape[0] : -(-stop * image.shape[0] // shape[0])])
        average(result[first - top : stop - top], first, stop, *shape, part, *image.shape, whole, edges - whole, sums)
    return result
