"""A screen laid out for looking up any pixel at any level in one step."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.values import LEVELS, Screen

_LIGHT_TINT = 80  # the level at which edges are counted: about 30%, where most dots are largest and still apart
MOST_PIXELS = 2**23  # at 32 bytes each


class Texture(NamedTuple):
    """Bit n from the top of `octets[k, i]` is pixel i at level 8k + n. So a smooth part of a picture reads few k."""

    octets: NDArray[np.uint8]
    edges_per_px: float  # how often ink meets paper along a line through a light tint


def texture_of(screen: Screen) -> Texture:
    from_level = np.arange(LEVELS) >= np.arange(LEVELS)[:, None]
    flips = np.packbits(from_level, axis=1).view(np.uint32).T  # four octets at a time, which is quicker
    octets = np.empty((LEVELS // 8, screen.repeat.area), np.uint8)
    firsts = np.cumsum(screen.counts, dtype=np.int64) - screen.counts
    for planes, flip in zip(np.split(octets, len(flips)), flips, strict=True):
        planes[:] = np.bitwise_xor.reduceat(flip[screen.toggles], firsts).view(np.uint8).reshape(-1, 4).T

    plane, bit = divmod(_LIGHT_TINT, 8)
    tile = (octets[plane] & 0x80 >> bit).astype(np.bool_)
    pixels = np.arange(0, tile.size, 1 + tile.size // 200_003)
    y, x = np.divmod(pixels, screen.repeat.width)
    edges = max((tile[pixels] != tile[screen.repeat.place(x + dx, y + 1 - dx)]).mean() for dx in (0, 1))
    return Texture(octets, float(edges))
