"""Ink maps that are made from others, a band at a time."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rip.bands import band_height
from rip.files.kept_rows import KeptRows
from rip.image.picture import Samples
from rip.values import InkMap, LazyRows


def like(ink: InkMap, make: Callable[[int, int], Samples]) -> InkMap:
    """A map of the same size and depth, whose rows `make(top, bottom)` gives."""
    height, width = ink.ink.shape
    return replace(ink, ink=LazyRows((height, width), ink.ink.dtype, make))


def kept(ink: InkMap) -> InkMap:
    """The same map, each of whose rows is made only once. A rendered page would be rendered again for each reader."""
    if isinstance(ink.ink, np.ndarray) or ink.is_stored:
        return ink
    height, width = ink.ink.shape
    return like(ink, KeptRows(ink.ink.make, height, max(band_height(width) // 4, 1)))
