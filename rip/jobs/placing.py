"""Laying finished plates on a job's own."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rip import limits
from rip.errors import InputError, shown, suggestion, warn, within
from rip.files.cache import memoized
from rip.geometry.cutouts import cutout_of
from rip.image.plate_file import read_plate
from rip.image.prepare.mask_files import ellipse
from rip.jobs.inks import InkSet
from rip.jobs.methods import Screened
from rip.options.ink_names import parse_inks
from rip.options.placed import BOX, ELLIPSE, PlacedPlate
from rip.raster.compose import Box, Stamp, composed
from rip.raster.finish import negative
from rip.raster.plate_logic import choked, either, filled, kept, without
from rip.units import MM_PER_INCH, Resolution
from rip.values import Ink, Page, Plate
from rip.values.ink import slug

_ROUNDING_PX = 1  # a plate that just fits in millimetres may be this far over the edge, once both are whole pixels


class Overlay(NamedTuple):
    """One placed plate, and what it clears from every ink before it is laid."""

    ink: Ink
    stamp: Stamp
    knockout: Stamp | None


def with_placed_inks(inks: InkSet, placed: Sequence[PlacedPlate]) -> InkSet:
    """With the inks that only placed plates have."""
    for each in placed:
        if isinstance(each.ink, Ink) and each.ink.slug not in [ink.slug for ink in inks.on_press]:
            new = each.ink._replace(is_opaque=inks.printed[0].is_opaque)
            inks = inks._replace(placed=(*inks.placed, new))
    if len(inks.on_press) > limits.INKS:
        raise InputError(f"With those of --place, {len(inks.on_press)} inks are over the limit of {limits.INKS}.")
    return inks


def read_overlays(placed: Sequence[PlacedPlate], inks: InkSet, pages: Sequence[Page], dpi: Resolution) -> list[Overlay]:
    """Each must lie within all of `pages`."""
    overlays = []
    for each in placed:
        with within(each.flag):
            ink = _ink_for(each, inks)
        with within("--place"):
            plate = read_plate(each.file, dpi)
        stamp = Stamp(plate, round(each.x_mm / MM_PER_INCH * dpi.x), round(each.y_mm / MM_PER_INCH * dpi.y))
        for page in pages:
            _check_on_page(each, stamp, page)
        overlays.append(Overlay(ink, stamp, _knockout(each, stamp)))
    return overlays


def overlaid(screened: Mapping[Ink, Screened], overlays: Sequence[Overlay], inks: InkSet) -> dict[Ink, Screened]:
    """Each is laid over those before it. A new ink's marks in the margin are screened as the first ink's are."""
    first = screened[inks.printed[0]]
    size = first.plate.width_px, first.plate.height_px, first.plate.dpi
    blank = Screened(composed([], *size), first.screening._replace(screen=None, caption="placed"))
    made = dict(screened) | dict.fromkeys(inks.placed, blank)
    for placed_ink, stamp, knockout in overlays:
        for ink, own in made.items():
            # Opaque inks lie side by side, so one always clears the others from under itself.
            covers = knockout or (stamp if ink.is_opaque and placed_ink.is_opaque and ink != placed_ink else None)
            plate = without(own.plate, composed([covers], *size)) if covers else own.plate
            made[ink] = own._replace(plate=either(plate, composed([stamp], *size)) if ink == placed_ink else plate)
    return made


def _ink_for(placed: PlacedPlate, inks: InkSet) -> Ink:
    known = {ink.slug: ink for ink in inks.on_press}
    if placed.ink is None:
        if len(inks.printed) > 1:
            raise InputError(f"the job has several inks. Say which it is in, as in ink={inks.printed[0].slug}.")
        return inks.printed[0]
    name = placed.ink if isinstance(placed.ink, str) else placed.ink.name
    if slug(name) not in known:
        raise InputError(
            f"the job has no ink {shown(name)}. {suggestion(slug(name), known)} "
            f"To add an ink, give its colour too, as in ink={name}=#1d2951."
        )
    ink = known[slug(name)]
    if isinstance(placed.ink, Ink) and placed.ink.colour != ink.colour and parse_inks([name], "ink") != (placed.ink,):
        warn(f"{placed.flag}: the ink {shown(ink.name)} already has another colour, and keeps it.")
    return ink


def _check_on_page(placed: PlacedPlate, stamp: Stamp, page: Page) -> None:
    plate = stamp.plate
    width, height = page.device_size(plate.dpi)
    if max(stamp.x + plate.width_px - width, stamp.y + plate.height_px - height) > _ROUNDING_PX:
        raise InputError(
            f"{placed.flag}: it is {plate.width_mm:.2f} x {plate.height_mm:.2f} mm, so at x={placed.x_mm:g}mm and "
            f"y={placed.y_mm:g}mm it reaches off the picture, which is {page.size_mm[0]:.2f} x {page.size_mm[1]:.2f} "
            "mm. Move it, or make the picture larger."
        )


def _knockout(placed: PlacedPlate, stamp: Stamp) -> Stamp | None:
    plate, shape = stamp.plate, placed.knockout
    if shape is None:
        return None
    if isinstance(shape, str):
        cutout = {BOX: cutout_of([], is_inverted=True), ELLIPSE: cutout_of(ellipse().polygons)}[shape]
        return stamp._replace(plate=filled(cutout, plate))
    # Choking the paper spreads the ink. It also draws back from the canvas's edges, so that has twice the room.
    across, down = (int(np.ceil(shape / MM_PER_INCH * each)) for each in plate.dpi)
    width, height = plate.width_px + 2 * across, plate.height_px + 2 * down

    def spread() -> Plate:
        canvas = composed([Stamp(plate, 2 * across, 2 * down)], width + 2 * across, height + 2 * down, plate.dpi)
        return kept(negative(choked(negative(canvas), shape)))

    halo = memoized(("halo", plate, shape), spread, lambda made: made.width_px * made.height_px // 8)
    return Stamp(halo, stamp.x - across, stamp.y - down, Box(across, down, width, height))
