"""Where on a page each of a job's parts shows: first the job's own, and then each region."""

from collections.abc import Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from rip.geometry.cutouts import coverage, cutout_of
from rip.image.prepare.masks import place_cutout, read_art
from rip.options.regions import Region
from rip.raster.finish import negative
from rip.raster.plate_logic import filled, without
from rip.values import Page, Plate
from rip.values.mask import Cutout, Mask

_EVERYWHERE = cutout_of([], is_inverted=True)


class RegionMasks:
    """They are read at once, so that a mistake in one is found before the slow steps."""

    def __init__(self, regions: Sequence[Region]) -> None:
        self._read = [(each, read_art(each.mask)) for each in regions]

    def cutouts(self, page: Page) -> list[Cutout]:
        placed = (place_cutout(art, each.mask, each.is_inverted, page.framing) for each, art in self._read)
        return [_EVERYWHERE, *placed]


def areas_of(cutouts: Sequence[Cutout], mask: Mask | None, like: Plate) -> list[Plate]:
    """What each cutout has of the mask, once the later ones have had theirs."""
    plates = [filled(each, like) for each in cutouts]
    outside = [negative(filled(mask.cutout, like))] if mask and mask.cutout else []
    return [reduce(without, [*plates[number + 1 :], *outside], each) for number, each in enumerate(plates)]


def rooms_of(cutouts: Sequence[Cutout], room: NDArray[np.bool_]) -> list[NDArray[np.bool_]]:
    """As `areas_of`, but of a `room`, which is a coarse map of where the picture prints."""
    rooms = list[NDArray[np.bool_]]()
    for cutout in cutouts[::-1]:
        inside = coverage(cutout, room.shape) > 127
        rooms.insert(0, room & inside)
        room = room & ~inside
    return rooms
