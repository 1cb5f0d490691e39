"""The ways to dither, as data."""

from typing import NamedTuple


class Kernel(NamedTuple):
    """Where a pixel's error goes: three rows of five weights, with the pixel itself in the middle of the first."""

    divisor: int
    weights: tuple[tuple[int, ...], ...]


_NONE = (0, 0, 0, 0, 0)

KERNELS = {
    # Deussen and Isenberg 2013, algorithms 3.1 and 3.2. The rest are named for their authors.
    "one-dimensional": Kernel(1, ((0, 0, 0, 1, 0), _NONE, _NONE)),
    "floyd-steinberg": Kernel(16, ((0, 0, 0, 7, 0), (0, 3, 5, 1, 0), _NONE)),
    "jarvis-judice-ninke": Kernel(48, ((0, 0, 0, 7, 5), (3, 5, 7, 5, 3), (1, 3, 5, 3, 1))),
    "stucki": Kernel(42, ((0, 0, 0, 8, 4), (2, 4, 8, 4, 2), (1, 2, 4, 2, 1))),
    "burkes": Kernel(32, ((0, 0, 0, 8, 4), (2, 4, 8, 4, 2), _NONE)),
    "sierra": Kernel(32, ((0, 0, 0, 5, 3), (2, 4, 5, 4, 2), (0, 2, 3, 2, 0))),
    "sierra-two-row": Kernel(16, ((0, 0, 0, 4, 3), (1, 2, 3, 2, 1), _NONE)),
    "sierra-lite": Kernel(4, ((0, 0, 0, 2, 0), (0, 1, 1, 0, 0), _NONE)),
    "atkinson": Kernel(8, ((0, 0, 0, 1, 1), (0, 1, 1, 1, 0), (0, 0, 1, 0, 0))),  # drops a quarter of the error
}
ORDERED = ("threshold", "bayer", "blue-noise")
METHODS = (*ORDERED, "random", *KERNELS)
