"""Reducing an image by exact area averaging."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.values import LazyRows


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
    part = np.ascontiguousarray(image[top * image.shape[0] // shape[0] : -(-bottom * image.shape[0] // shape[0])])
    average(result, top, bottom, *shape, part, *image.shape, whole, edges - whole, sums)
    return result
