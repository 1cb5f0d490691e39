"""The Source of a picture: an image file, a PIL image or an array."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rip.errors import InputError, warn
from rip.files.cache import memoized
from rip.files.reading import note_input
from rip.image.colour import opacity_of, to_inks
from rip.image.picture import Density, Picture, Samples, SpotChannel
from rip.image.place import size_on_paper, turn_upright, whole_frame
from rip.image.prepare.settings import Preparation
from rip.image.read import ImageInput, read_picture
from rip.image.separate import band_separator, separator
from rip.image.source import PageRequest
from rip.image.spot_plan import SpotPlan
from rip.values import PROCESS, Ink, InkMap, Page
from rip.values.mask import Framing, Mask


class _Separated(NamedTuple):
    """What is needed of a picture once it is separated, so that its own pixels can go."""

    planes: Sequence[Samples]
    opacity: Samples | None
    orientation: int
    density: Density | None
    frame: Framing
    mask: Mask | None
    note: str


class PictureSource:
    page_count = 1

    def __init__(self, image: ImageInput) -> None:
        self._image = image
        self._picture: Picture | None = None  # if it was read for its inks, and is not yet separated

    def spot_inks(self, numbers: Sequence[int], box: str | None = None) -> tuple[Ink, ...]:
        def read() -> tuple[Ink, ...]:
            self._picture = read_picture(self._image)
            inks = (Ink(each.name, each.colour, is_in_file=True) for each in self._picture.spots)
            return tuple(ink for ink in inks if ink.slug not in [each.slug for each in PROCESS])

        return memoized(("spots", self._image.absolute()), read, len) if isinstance(self._image, Path) else read()

    def page(self, number: int, request: PageRequest) -> Page:
        if number != 1:
            raise InputError(
                "--page is for PDF and PostScript files. Save the page that you want as an image of its own."
            )
        if isinstance(self._image, Path):
            prepared = request.preparation != Preparation() and (request.preparation, request.sizing, request.dpi)
            key = "picture", self._image.absolute(), request.inks, request.colour, prepared
            picture = memoized(
                key, lambda: self._separate(request), lambda made: sum(each.nbytes for each in made.planes)
            )
        else:
            picture = self._separate(request)

        def turned(plane: Samples) -> Samples:
            return turn_upright(plane, picture.orientation, request.sizing.quarter_turns)

        planes = [turned(each) for each in picture.planes]
        size_mm, placement = size_on_paper(planes[0].shape, picture.density, picture.orientation, request.sizing)
        maps = {ink: InkMap(plane, *size_mm) for ink, plane in zip(request.inks, planes, strict=True)}
        opacity = None if picture.opacity is None else InkMap(turned(picture.opacity), *size_mm)
        note = "; ".join(filter(None, (picture.note, request.colour.light_note)))
        frame = picture.frame._replace(quarter_turns=request.sizing.quarter_turns)
        return Page(maps, placement, opacity, colour_note=note, frame=frame, mask=picture.mask)

    def _separate(self, request: PageRequest) -> _Separated:
        if self._picture and isinstance(self._image, Path):
            note_input(self._image)  # what is cached now depends on it too
        picture, self._picture = self._picture or read_picture(self._image), None
        plan = SpotPlan.of(request.inks, list(dict.fromkeys(each.name for each in picture.spots)))
        subject = self._image if isinstance(self._image, Path) else "The picture"
        plan.warn_of_conversion(subject)
        like, frame, mask, note = picture, whole_frame(picture), None, ""
        if request.preparation != Preparation():
            from rip.image.prepare.pictures import prepare_picture

            picture, like, frame, mask, note = prepare_picture(picture, request, str(subject))
        inks = plan.colour_inks or PROCESS
        # In linear light, 8 bits have too few dark tones.
        is_deep = request.colour.mixes_light(inks) if inks[0].is_opaque else request.colour.linear_light
        planes = to_inks(picture, separator(like, inks, request.colour), len(inks), is_deep, request.threads)
        if not plan.colour_inks and planes.any():
            plan.warn_of_lost_colours(subject)
        for name, ink in plan.own.items():
            if ink in inks and planes[inks.index(ink)].any():
                warn(f"{subject}: its spot channel '{name}' has a process ink's name, so the two share a plate.")
        blank = np.zeros(planes.shape[1:], planes.dtype)
        channels = {each.name: each for each in picture.spots}
        spots = dict.fromkeys(channels, blank)
        for each in picture.spots:  # two channels of one name are one ink
            spots[each.name] = np.maximum(spots[each.name], _at_depth(each.tints, planes.dtype))
        colours = list(planes[: len(plan.colour_inks)])
        combined = plan.combine(
            colours, spots, lambda name: _tints_in(inks, channels[name], request, planes.dtype), blank
        )
        return _Separated(combined, opacity_of(like), picture.orientation, picture.density, frame, mask, note)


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
