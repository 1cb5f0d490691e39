"""A screen's toggles, laid out for comparing 64 pixels at once.

Plane k holds, for each pixel, the last level before its k-th toggle, or 255 if it has none. A pixel inks where its
level is above an odd number of planes. Planes that few pixels need are left out, and their toggles listed apart, so
that a few restless pixels do not slow the page.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rip.raster.sizes import WORD_PX
from rip.values import Screen

# A plane is kept if more than one pixel in this many needs it: one listed toggle a word, against one comparison.
_RARE_COST_PX = 64


@dataclass(frozen=True, eq=False)
class Planes:
    # By tile row, plane and column, and less 128, as processors compare signed bytes. A row runs on for a word past
    # `period`, to spare a modulo.
    dense: NDArray[np.int8]
    period: int  # the brick's width, or enough of them to make a word
    rare: NDArray[np.int32]  # pairs of column and threshold, in order of tile row and column
    rare_starts: NDArray[np.int32]  # where each tile row's pairs start, and where the last row's end

    @property
    def depth(self) -> int:
        return int(self.dense.shape[1])


def toggle_planes(screen: Screen) -> Planes:
    width, height, _ = screen.repeat
    copies = -(-WORD_PX // width)
    period = width * copies
    counts = screen.counts.reshape(height, width)
    firsts = (np.cumsum(screen.counts, dtype=np.int32) - screen.counts).reshape(height, width)
    thresholds = screen.toggles - np.uint8(1)

    depth = 1
    while np.count_nonzero(counts > depth) * _RARE_COST_PX > counts.size:
        depth += 2  # the kernel takes them in pairs, after the first
    dense = np.empty((height, depth, period + WORD_PX), np.uint8)
    for k in range(depth):
        plane = np.where(counts > k, thresholds.take(firsts + k, mode="clip"), np.uint8(255))
        dense[:, k] = np.pad(plane, ((0, 0), (0, period + WORD_PX - width)), mode="wrap")

    rows, columns = np.nonzero(np.tile(counts > depth, copies))
    extra = counts[rows, columns % width].astype(np.int64) - depth
    nth = np.arange(extra.sum()) - np.repeat(np.cumsum(extra) - extra, extra)
    listed = thresholds[np.repeat(firsts[rows, columns % width] + depth, extra) + nth]
    rare = np.column_stack([np.repeat(columns, extra), listed]).astype(np.int32)
    rare_starts = np.searchsorted(np.repeat(rows, extra), np.arange(height + 1)).astype(np.int32)
    dense ^= np.uint8(128)
    return Planes(dense.view(np.int8), period, rare, rare_starts)
