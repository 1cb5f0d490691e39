"""Making a Method print type and lines solid, whatever its screen and its tone limits."""

from dataclasses import replace

from rip.image.lazy import kept, like
from rip.image.picture import Samples
from rip.image.type_finder import split_type
from rip.jobs.methods import PlateMethod, Screened
from rip.raster.plate_logic import either, thresholded, within_mask
from rip.values import Ink, InkMap, Page


def with_solid_type(method: PlateMethod, interpolate: str) -> PlateMethod:
    def apply(page: Page) -> dict[Ink, Screened]:
        page, stated = page.map_inks(kept), page.type_and_strokes and kept(page.type_and_strokes)
        splits = {ink: split_type(tones, ink.is_opaque and len(page.inks) > 1) for ink, tones in page.maps.items()}
        made = method(replace(page, maps={ink: each.ground for ink, each in splits.items()}))
        for ink, own in made.items():
            plate = either(own.plate, thresholded(splits[ink].type, own.plate.dpi, interpolate=interpolate))
            if stated:
                plate = either(plate, thresholded(_within(page.maps[ink], stated), plate.dpi, least_level=254))
            made[ink] = own._replace(plate=within_mask(plate, page.mask))
        return made

    return apply


def _within(tones: InkMap, mask: InkMap) -> InkMap:
    def rows(top: int, bottom: int) -> Samples:
        return tones.ink[top:bottom] * (mask.ink[top:bottom] > 0)

    return like(tones, rows)
