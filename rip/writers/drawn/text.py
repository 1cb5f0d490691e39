"""What the text formats share."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from rip.bands import spans
from rip.values import Layer
from rip.values.drawing import Points


def number_format(layer: Layer) -> str:
    """To a micrometre, or finer if the marks are so small that it takes more to give their size within 1%."""
    return f"%.{max(3, 2 - math.floor(math.log10(layer.sizes.min(initial=layer.pen_mm or 1) / 2)))}f"


def packed_colours(layer: Layer) -> NDArray[np.int64]:
    """As 0xRRGGBB, for each mark."""
    colours = np.broadcast_to(layer.colour if layer.colours is None else layer.colours, (len(layer.sizes), 3))
    return np.asarray(colours.astype(np.int64) @ np.array([65536, 256, 1]))


def lines(template: str, *columns: np.ndarray) -> Iterator[bytes]:
    """`template` filled in from each row, a few thousand at a time."""
    for start, stop in spans(0, len(columns[0]), 4096):
        rows = zip(*(each[start:stop].tolist() for each in columns), strict=True)
        yield "".join([template % row for row in rows]).encode()


def corners(contour: Points) -> list[tuple[float, float]]:
    """Without repeats."""
    return list(dict.fromkeys(map(tuple, contour.tolist())))
