"""What the readers of spot channels share: stand-ins for what a file leaves out, and the paper under the inks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from rip.errors import warn
from rip.image.picture import Picture, Samples, SpotChannel
from rip.image.spool import Rows
from rip.values.ink import PROCESS, slug

Rgb = tuple[int, int, int]

_MID_GRAY = (128, 128, 128)
_PROCESS_COLOURS = {ink.slug: ink.colour for ink in PROCESS}


class StatedInk(NamedTuple):
    """What a file says of an ink. The name may be empty, and the colour unknown."""

    name: str
    colour: Rgb | None
    tints: Rows


def complete_inks(inks: Sequence[StatedInk]) -> tuple[SpotChannel, ...]:
    """Gives each ink a name and a colour, and warns of those that had to be made up."""
    spots, nameless, colourless = [], [], []
    for number, ink in enumerate(inks, 1):
        name = ink.name or f"Spot {number}"
        colour = ink.colour or _PROCESS_COLOURS.get(slug(name))
        spots.append(SpotChannel(name, colour or _MID_GRAY, ink.tints))
        if not ink.name:
            nameless.append(name)
        if colour is None:
            colourless.append(name)
    if nameless:
        warn(f"The image has inks without names. They are called {', '.join(nameless)}.")
    if colourless:
        warn(f"The image gives no colour that rip can read for {', '.join(colourless)}. Mid gray stands in for it.")
    return tuple(spots)


def blank_paper(width: int, height: int, **facts: Any) -> Picture:
    """For a file whose inks are all spot channels."""

    def rows(top: int, bottom: int) -> Samples:
        return np.zeros((bottom - top, width, 1), np.uint8)

    return Picture(width, height, rows, "ink", **facts)
