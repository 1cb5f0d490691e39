"""Filling a Cutout, a band of rows at a time, at a cost that follows its outline and hardly its area."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from rip.bands import spans
from rip.values.drawing import Points
from rip.values.mask import Cutout

_WORD_PX = 64
_ALL_SET = np.uint64(2**_WORD_PX - 1)
_SAMPLES_ACROSS, _SAMPLES_DOWN = 8, 4  # to a pixel, for its coverage; those across fill a byte
_BITS_SET = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).sum(axis=1, dtype=np.uint8)


def cutout_of(polygons: Iterable[Points], is_inverted: bool = False) -> Cutout:
    sides = [np.hstack([each, np.roll(each, -1, axis=0)]) for each in polygons]
    return Cutout(np.vstack([np.empty((0, 4)), *sides]), is_inverted)


def packed_rows(cutout: Cutout, width: int, height: int, top: int, bottom: int) -> NDArray[np.uint8]:
    """Rows of a page of this size, packed as a Plate's are. A pixel is set if its centre is in the cutout."""
    rows, columns = _changes(cutout.sides, width, height, top, bottom)
    words, bits = np.divmod(columns, _WORD_PX)
    # A change flips the rest of its own word, and all of each word after that.
    filled = np.zeros((bottom - top, width // _WORD_PX + 2), np.uint64)
    filled[:, 0] = _ALL_SET if cutout.is_inverted else 0
    np.bitwise_xor.at(filled, (rows, words + 1), _ALL_SET)
    np.bitwise_xor.accumulate(filled, axis=1, out=filled)
    np.bitwise_xor.at(filled, (rows, words), _ALL_SET >> bits.astype(np.uint64))
    packed = filled.astype(">u8").view(np.uint8)[:, : (width + 7) // 8]
    packed[:, -1] &= 0xFF << (-width % 8) & 0xFF
    return packed


def coverage(cutout: Cutout, shape: tuple[int, int]) -> NDArray[np.uint8]:
    """How much of each pixel is in the cutout, from 0 to 255."""
    height, width = shape
    fine_size = width * _SAMPLES_ACROSS, height * _SAMPLES_DOWN
    levels = np.rint(np.linspace(0, 255, _SAMPLES_ACROSS * _SAMPLES_DOWN + 1)).astype(np.uint8)
    covered = np.empty(shape, np.uint8)
    for top, bottom in spans(0, height, 256):
        counts = _BITS_SET[packed_rows(cutout, *fine_size, top * _SAMPLES_DOWN, bottom * _SAMPLES_DOWN)]
        covered[top:bottom] = levels[counts.reshape(-1, _SAMPLES_DOWN, width).sum(axis=1, dtype=np.uint8)]
    return covered


def _changes(sides: Points, width: int, height: int, top: int, bottom: int) -> tuple[np.ndarray, np.ndarray]:
    """The row, counted from `top`, and the column of each pixel that is on the other side from the one to its left."""
    y0, y1 = sides[:, 1] * height - 0.5, sides[:, 3] * height - 0.5
    first, stop = (np.clip(np.ceil(end(y0, y1)), top, bottom).astype(np.int64) for end in (np.minimum, np.maximum))
    side = np.repeat(np.arange(len(sides)), stop - first)
    rows = np.arange(len(side)) - (np.cumsum(stop - first) - stop)[side]
    x0, x1, y0, y1 = sides[side, 0] * width - 0.5, sides[side, 2] * width - 0.5, y0[side], y1[side]
    columns = np.clip(np.ceil(x0 + (rows - y0) * (x1 - x0) / (y1 - y0)), 0, width).astype(np.int64)
    order = np.lexsort((columns, rows))
    is_inside = np.cumsum(np.where(y1 > y0, 1, -1)[order]) != 0  # each row's windings add up to nothing
    changes = order[np.diff(is_inside, prepend=False)]
    return rows[changes] - top, columns[changes]
