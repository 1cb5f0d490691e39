"""Where a picture prints, and which part of the picture a page shows."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

WHOLE_PICTURE = (0.0, 0.0, 1.0, 1.0)


class Framing(NamedTuple):
    """How a page was cut from its picture. The picture is taken as a viewer shows it: upright, and not yet turned."""

    whole_mm: tuple[float, float]  # its own size
    whole_px: tuple[int, int] | None = None  # None for a PDF's page
    box: tuple[float, float, float, float] = WHOLE_PICTURE  # the crop's left, top, right and bottom, as shares
    quarter_turns: int = 0  # counter-clockwise, after the crop

    @property
    def cropped_mm(self) -> tuple[float, float]:
        left, top, right, bottom = self.box
        return (right - left) * self.whole_mm[0], (bottom - top) * self.whole_mm[1]

    @property
    def box_px(self) -> tuple[int, int, int, int]:
        """The crop's left, top, right and bottom, in a picture that has pixels."""
        assert self.whole_px
        left, top, right, bottom = (
            round(share * size) for share, size in zip(self.box, 2 * self.whole_px, strict=True)
        )
        return left, top, right, bottom


@dataclass(frozen=True, eq=False)
class Cutout:
    """A hard edge that is smooth at any resolution: what some closed polygons enclose, by non-zero winding."""

    sides: NDArray[np.float64]  # each is x0, y0, x1, y1, in shares of the page from its top left
    is_inverted: bool = False


@dataclass(frozen=True, eq=False)
class Mask:
    """`shares` is rows by columns of uint8 over the whole page, from 0 where nothing prints to 255.

    A hard mask has a `cutout` too, which Methods cut their plates to. Its `shares` may then reach a few pixels beyond
    the cutout, so that the tone is full right up to the cut.
    """

    shares: NDArray[Any]
    cutout: Cutout | None = None
