"""What letters do as the ink passes half.

Every style is two weights at each level: that of the ink letters, and that of the paper letters cut out of them. Both
are shares of the area, so the tone is their difference.
"""

import numpy as np
from numpy.typing import NDArray

from rip.geometry.shape import Points

# A letter's narrowest strokes, in capital heights, if it could swell to solid.
_FULL_WIDTH = 0.3


def paper_weights(style: str, inks: Points, stroke: float, gap: float) -> Points:
    """An inline opens only when a letter is wide enough for a `gap` with a `stroke` on either side of it."""
    if style != "inline":
        return np.where(inks > (1 if style == "swell" else 0.5), 1 - inks, 0)
    opens = np.clip((2 * stroke + gap) / _FULL_WIDTH, 0.48, 0.78)
    return np.minimum(np.interp(inks, opens + np.array([0, 0.11, 0.3]), [0, 0.135, 0.215]), 1 - inks)


def toggles_for(
    inks_at: NDArray[np.uint8], clears_at: NDArray[np.uint8], paper_steps: NDArray[np.int64]
) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """A screen's counts and toggles.

    `inks_at` is the level at which the ink letters reach each pixel. The paper letters grow and then shrink, through
    numbered weights: `clears_at` is the one that reaches each pixel, and `paper_steps` the one that each level has.
    """
    pair = inks_at.astype(np.uint16) << 8 | clears_at
    kinds = np.flatnonzero(np.bincount(pair))
    states = (kinds[:, None] >> 8 <= np.arange(len(paper_steps))) & (kinds[:, None] & 255 > paper_steps)
    changes = states[:, 1:] != states[:, :-1]
    table = np.zeros((kinds[-1] + 1, changes.sum(axis=1).max()), np.uint8)
    order = np.argsort(~changes, axis=1, kind="stable")[:, : table.shape[1]]
    table[kinds] = (order + 1) * np.take_along_axis(changes, order, axis=1)
    listed = table[pair]
    return np.count_nonzero(listed, axis=1).astype(np.uint8), listed[listed > 0]
