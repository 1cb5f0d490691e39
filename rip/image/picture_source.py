"""The Source of a picture: an image file, a PIL image or an array."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from rip.errors import InputError, warn
from rip.files.cache import memoized
from rip.files.reading import note_input
from rip.image import spool
from rip.image.colour import opacity_of
from rip.image.picture import Density, Picture
from rip.image.picture_planes import own_planes, separate_planes
from rip.image.place import size_on_paper, turn_rows, whole_frame
from rip.image.prepare.settings import Preparation
from rip.image.read import ImageInput, read_picture
from rip.image.source import PageRequest
from rip.image.spool import Rows
from rip.image.spot_plan import SpotPlan
from rip.values import PROCESS, Ink, InkMap, Page
from rip.values.mask import Framing, Mask


class _Separated(NamedTuple):
    """What is needed of a picture once it is separated, so that its own pixels can go."""

    planes: Sequence[Rows]
    opacity: Rows | None
    orientation: int
    density: Density | None
    frame: Framing
    mask: Mask | None
    note: str


class PictureSource:
    """With `in_place`, its Pages may go on reading a large file, which must not be changed while they are in use."""

    page_count = 1

    def __init__(self, image: ImageInput, in_place: bool = False) -> None:
        self._image, self._in_place = image, in_place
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
            key = "picture", self._image.absolute(), request.inks, request.colour, prepared, self._in_place
            picture = memoized(key, lambda: self._separate(request), _size_in_bytes)
        else:
            picture = self._separate(request)

        def turned(plane: Rows) -> Rows:
            return turn_rows(plane, picture.orientation, request.sizing.quarter_turns)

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
        is_as_read = picture is like  # or each use would sharpen it, or change its tones, again
        if is_as_read and self._can_keep(picture) and (own := own_planes(picture, request)):
            return _Separated(own, None, picture.orientation, picture.density, frame, mask, note)
        planes, used = separate_planes(picture, like, plan, request)
        if not plan.colour_inks and used:
            plan.warn_of_lost_colours(subject)
        for name, ink in plan.own.items():
            if ink in used:
                warn(f"{subject}: its spot channel '{name}' has a process ink's name, so the two share a plate.")
        return _Separated(planes, opacity_of(like), picture.orientation, picture.density, frame, mask, note)

    def _can_keep(self, picture: Picture) -> bool:
        """Whether to keep the picture in place of a copy. The caller may change an array or a PIL image."""
        is_large = picture.width * picture.height > spool.HELD_PIXELS
        return is_large and isinstance(self._image, Path) and (self._in_place or not picture.is_in_place)


def _size_in_bytes(picture: _Separated) -> int:
    """What is in files counts too, so that a cache does not fill the disk or keep many files open."""
    return sum(math.prod(each.shape) * each.dtype.itemsize for each in picture.planes)
