"""Making a Method lay opaque inks side by side, and the underbase that goes beneath them.

The inks are put in order, lightest first. Each is screened as the sum of itself and those before it, and takes what
that adds to theirs. So with dots that nest, each ink has its own share of every cell, and no pixel has two.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rip.image import lazy
from rip.image.morphology import least_within
from rip.image.picture import Samples
from rip.jobs.methods import PlateMethod, Screened
from rip.raster.plate_logic import both, choked, either, kept, thresholded, within_mask, without
from rip.values import Ink, InkMap, Page, Plate
from rip.values.ink import UNDERBASE, Colour, lightness

_NEEDS_NO_BASE = 0.15  # in lightness: so dark an ink looks the same without one


def lightest_first(inks: Sequence[Ink]) -> list[Ink]:
    return sorted(inks, key=lambda ink: -ink.lightness)


def on_underbase(inks: Sequence[Ink], ground: Colour) -> list[Ink]:
    """The inks that the ground would dull."""
    return [ink for ink in lightest_first(inks) if ink.lightness > max(lightness(ground), _NEEDS_NO_BASE)]


def on_running_sums(method: PlateMethod) -> PlateMethod:
    def apply(page: Page) -> dict[Ink, Screened]:
        inks = lightest_first(page.inks)
        maps = [lazy.kept(page.maps[ink]) for ink in inks]
        sums = {ink: _total(maps[: number + 1]) for number, ink in enumerate(inks)}
        return method(replace(page, maps={ink: sums[ink] for ink in page.inks}))

    return apply


def side_by_side(method: PlateMethod, ground: Colour, choke_mm: float | None) -> PlateMethod:
    """`method` screens the running sums. With a `choke_mm`, an underbase comes first."""

    def apply(page: Page) -> dict[Ink, Screened]:
        page = page if choke_mm is None else page.map_inks(lazy.kept)
        made, covered = method(page), dict[Ink, Plate]()
        before = None
        for ink in lightest_first(page.inks):
            plate = made[ink].plate
            covered[ink] = kept(either(plate, before) if before else plate)
            made[ink] = made[ink]._replace(plate=without(covered[ink], before) if before else covered[ink])
            before = covered[ink]
        if choke_mm is None:
            return made
        inks = on_underbase(page.inks, ground)
        base = covered[inks[-1]]
        if choke_mm:
            area = _printed_area(_total([page.maps[ink] for ink in inks]))
            base = both(base, choked(within_mask(thresholded(area, base.dpi), page.mask), choke_mm))
        return {UNDERBASE: Screened(base, made[inks[0]].screening), **made}

    return apply


def _total(maps: Sequence[InkMap]) -> InkMap:
    """Each share has been rounded, so a total that is within that of solid is solid."""
    solid = maps[0].solid

    def rows(top: int, bottom: int) -> Samples:
        total = maps[0].ink[top:bottom]
        for each in maps[1:]:
            total = total + np.minimum(each.ink[top:bottom], ~total)
        return np.asarray(total | (total >= solid - len(maps) // 2) * total.dtype.type(solid))

    return lazy.like(maps[0], rows) if len(maps) > 1 else maps[0]


def _printed_area(tones: InkMap) -> InkMap:
    """Each tone as a share of the darkest beside it, which falls through mid-tone at the edge of any tint.

    It is this area that is choked. Choking each dot would take the base from under all the light tints.
    """

    def rows(top: int, bottom: int) -> Samples:
        first = max(top - 1, 0)
        own = tones.ink[first : bottom + 1]
        darkest = ~least_within(~own, (1, 1))
        shares = own * (np.float32(tones.solid) / np.maximum(darkest, 1))
        return np.asarray(shares[top - first : bottom - first], own.dtype)

    return lazy.like(tones, rows)
