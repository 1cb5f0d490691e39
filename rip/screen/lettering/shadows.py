"""What letters do as the ink passes half.

Every style is two weights at each level: that of the ink letters, and that of the paper letters cut out of them. Both
are counted in levels, so the tone is their difference.
"""

import numpy as np
from numpy.typing import NDArray

from rip.values import LEVELS

_LEVELS = np.arange(LEVELS)
_SOLID = LEVELS - 1

# A letter's narrowest strokes, in capital heights, if it could swell to solid.
_FULL_WIDTH = 0.3


def paper_weights(style: str, stroke: float, gap: float) -> NDArray[np.int64]:
    """An inline opens only when a letter is wide enough for a `gap` with a `stroke` on either side of it."""
    if style != "inline":
        return np.where((_SOLID if style == "swell" else _SOLID / 2) < _LEVELS, _SOLID - _LEVELS, 0)
    opens = np.clip((2 * stroke + gap) / _FULL_WIDTH * _SOLID, 122, 200)
    opening = np.interp(_LEVELS, opens + np.array([0, 28, 78]), [0, 34, 55])
    return np.minimum(np.rint(opening), _SOLID - _LEVELS).astype(np.int64)


def toggles_for(
    paper: NDArray[np.int64], inks_at: NDArray[np.uint8], clears_at: NDArray[np.uint8]
) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """A screen's counts and toggles, from the weight at which an ink letter, and a paper one, reaches each pixel."""
    pair = inks_at.astype(np.uint16) << 8 | clears_at
    kinds = np.flatnonzero(np.bincount(pair))
    states = (kinds[:, None] >> 8 <= _LEVELS + paper) & (kinds[:, None] & 255 > paper)
    changes = states[:, 1:] != states[:, :-1]
    table = np.zeros((kinds[-1] + 1, changes.sum(axis=1).max()), np.uint8)
    order = np.argsort(~changes, axis=1, kind="stable")[:, : table.shape[1]]
    table[kinds] = (order + 1) * np.take_along_axis(changes, order, axis=1)
    listed = table[pair]
    return np.count_nonzero(listed, axis=1).astype(np.uint8), listed[listed > 0]
