"""Where a screen's cells lie."""

from typing import NamedTuple

Pair = tuple[float, float]


class Cells(NamedTuple):
    """Rows of boxes in definition space, which `basis` takes to device pixels.

    `edges` lists, for each row, where its cells begin, within one `width`. After the last row the first comes again,
    moved right by `shift`. The whole grid starts at `dots` round the shapes of light tones, and at `holes` round those
    of dark tones.
    """

    basis: tuple[Pair, Pair]
    width: float
    row_height: float
    shift: float
    edges: tuple[tuple[float, ...], ...]
    dots: Pair = (0.0, 0.0)
    holes: Pair = (0.0, 0.0)
    letters: bool = False  # definition space is measured in capital heights
    warped: bool = False  # a map is compiled into the tile, and these are only its bricks
