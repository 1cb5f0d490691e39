"""What a screen takes from the page that it is on: a relief of its picture, and a hidden mark."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.jobs.ink_screens import InkScreen
from rip.values import Ink, InkMap, Page, Plate


class PageScreening(NamedTuple):
    """How one page is halftoned."""

    plate: Callable[[Ink, InkMap], Plate]
    film: Callable[[Ink], Plate | None]  # for the mark that the ink carries, if it carries one


def screens_on_page(
    parts: Sequence[Mapping[Ink, InkScreen]], page: Page, rooms: Callable[[], Sequence[NDArray[np.bool_] | None]]
) -> Sequence[Mapping[Ink, InkScreen]]:
    """`parts` are the job's own screens and then each region's. `rooms` gives where each of those shows."""
    screens = [each for part in parts for each in part.values()]
    if any(each.options.map for each in screens):
        from rip.jobs.reliefs import with_picture_of

        with_picture = with_picture_of(page)

        def completed(own: InkScreen) -> InkScreen:
            return own._replace(options=own.options.replace(map=with_picture(own.options.map or ()) or None))

        parts = [{ink: completed(own) for ink, own in part.items()} for part in parts]
    if screens[0].options.hides_something:
        from rip.jobs.hiding_screens import hide_in

        parts = hide_in(parts, rooms(), page)
    return parts
