"""From a picture to a plane for each ink: taken from it on demand if that is cheap, and otherwise made once."""

import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from rip.bands import in_order
from rip.image.colour import separate_band
from rip.image.picture import CHANNELS, Picture, Samples, SpotChannel
from rip.image.separate import band_separator, is_gray_job, separator
from rip.image.source import PageRequest
from rip.image.spool import PlaneStore, Rows, band_spans
from rip.image.spot_plan import SpotPlan
from rip.values import PROCESS, Ink, LazyRows

_SHARPENED_BANDS = 4  # taken at a time, since the rows around them are blurred again for each


class SeparatedPlanes(NamedTuple):
    planes: Sequence[Rows]  # one for each ink that was asked for
    used: set[Ink]  # those that the picture's colours went to, leaving its spot channels aside


def own_planes(picture: Picture, request: PageRequest) -> list[Rows] | None:
    """The picture's own channels, if they are the inks that are wanted. They are read again for each use."""
    first_row, rules = picture.rows(0, 1), request.colour
    if picture.spots or first_row.shape[2] > CHANNELS[picture.space] or rules.linear_light or rules.profile:
        return None
    takes: list[Callable[[Samples], Samples]]
    if is_gray_job(request.inks) and picture.space == "gray":
        takes = [lambda band: ~band[..., 0]]
    elif is_gray_job(request.inks) and picture.space == "ink":
        takes = [lambda band: band[..., 0]]
    elif request.inks == PROCESS and picture.space == "cmyk" and not rules.ink_limit:
        takes = [partial(_channel, number) for number in range(len(PROCESS))]
    else:
        return None

    shape, kind = (picture.height, picture.width), first_row.dtype

    def rows(take: Callable[[Samples], Samples], top: int, bottom: int) -> Samples:
        bands = [take(picture.rows(top + first, top + stop)) for first, stop in band_spans(bottom - top, picture.width)]
        return bands[0] if len(bands) == 1 else np.concatenate([np.empty((0, picture.width), kind), *bands])

    return [LazyRows(shape, kind, partial(rows, take), is_stored=True) for take in takes]


def _channel(number: int, cmyk: Samples) -> Samples:
    """Narrows the word that starts at each of its samples. numpy does that three times as fast as a strided copy."""
    samples, plane = cmyk.reshape(-1), np.empty(cmyk.shape[:2], cmyk.dtype)
    if sys.byteorder != "little" or not samples.flags.c_contiguous:
        return cmyk[..., number].copy()
    flat = plane.reshape(-1)
    flat[:-1] = samples[number : number - 4].view(f"u{4 * cmyk.itemsize}")
    flat[-1] = samples[number - 4]  # whose word would run past the end
    return plane


def separate_planes(picture: Picture, like: Picture, plan: SpotPlan, request: PageRequest) -> SeparatedPlanes:
    """Separates every band, on every core. `like` has the picture's colours, and costs less to look through."""
    inks = plan.colour_inks or PROCESS
    # In linear light, 8 bits have too few dark tones.
    is_deep = request.colour.mixes_light(inks) if inks[0].is_opaque else request.colour.linear_light
    kind = np.dtype(np.uint16) if is_deep else picture.rows(0, 1).dtype
    separate = separator(like, inks, request.colour)
    channels = {each.name: each for each in picture.spots}
    tables = cache(lambda name: _tints_in(inks, channels[name], request, kind))
    store, used = PlaneStore(len(plan.inks), (picture.height, picture.width), kind), set[Ink]()

    def convert(span: tuple[int, int]) -> None:
        top, bottom = span
        colours = np.empty((len(inks), bottom - top, picture.width), kind)
        separate_band(picture, separate, top, bottom, colours)
        used.update([ink for ink, plane in zip(inks, colours, strict=True) if ink not in used and plane.any()])
        blank = np.zeros(colours.shape[1:], kind)
        spots = dict.fromkeys(channels, blank)
        for each in picture.spots:  # two channels of one name are one ink
            spots[each.name] = np.maximum(spots[each.name], _at_depth(each.tints[top:bottom], kind))
        for number, plane in enumerate(plan.combine(list(colours[: len(plan.colour_inks)]), spots, tables, blank)):
            store.write(number, top, plane)

    times = _SHARPENED_BANDS if request.preparation.sharpening else 1
    for _ in in_order(convert, band_spans(picture.height, picture.width, times), request.threads):
        pass
    return SeparatedPlanes(store.planes, used)


def _at_depth(tints: Samples, kind: np.dtype[Any]) -> Samples:
    if tints.dtype == kind:
        return tints
    return tints * np.uint16(257) if kind == np.uint16 else np.asarray((tints / 257 + 0.5), np.uint8)


def _tints_in(inks: Sequence[Ink], channel: SpotChannel, request: PageRequest, kind: np.dtype[Any]) -> Samples:
    """What each level of a spot ink comes to in `inks`. A tint of it passes its share of the solid's colour."""
    solid = np.iinfo(kind).max
    rgb = np.rint(solid - np.arange(solid + 1)[None, :, None] * (1 - np.array(channel.colour) / 255)).astype(kind)
    band_separator("rgb", inks, request.colour)(rgb, tables := np.empty((len(inks), 1, solid + 1), kind))
    return tables[:, 0]
