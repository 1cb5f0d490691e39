"""Preparing a decoded picture, before it is separated."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from rip.errors import within
from rip.image.colour import Separator, gray_separator, plain_cmyk_to_rgb, to_display
from rip.image.picture import CHANNELS, Picture, Samples
from rip.image.place import TRANSPOSED, size_on_paper, turn_upright, whole_frame
from rip.image.prepare.crop import crop_picture, cropped_frame
from rip.image.prepare.settings import InputLevels, Sharpening
from rip.image.prepare.sharpen import UnsharpMask
from rip.image.prepare.tones import ShadeCurve, describe_levels, measure_levels, printing
from rip.image.separate import is_gray_job
from rip.image.source import PageRequest
from rip.image.spool import Rows, changed_rows
from rip.values import LazyRows
from rip.values.mask import Framing, Mask

_SAMPLES = 2**18  # from which levels are measured


class Prepared(NamedTuple):
    picture: Picture
    like: Picture  # has the same colours before they were changed, and costs little to look through
    frame: Framing
    mask: Mask | None = None
    note: str = ""


def prepare_picture(picture: Picture, request: PageRequest, subject: str) -> Prepared:
    """Its rows are changed only as they are asked for. `subject` names it in messages."""
    wanted, turns = request.preparation, request.sizing.quarter_turns
    with within(subject):
        frame = cropped_frame(whole_frame(picture, turns), wanted.crop)
    picture = crop_picture(picture, frame)
    step = -1 if (picture.orientation in TRANSPOSED) != (turns % 2 == 1) else 1  # from stored axes to the page's
    rows, columns = (picture.height, picture.width)[::step]
    size_mm, _ = size_on_paper((rows, columns), picture.density, picture.orientation, request.sizing)
    mask, note = None, ""
    if wanted.mask:
        from rip.image.prepare.masks import place_mask

        mask = place_mask(wanted.mask, frame, size_mm, request.dpi)
    if not (wanted.changes_tones or wanted.sharpening):
        return Prepared(picture, picture, frame, mask)

    like = picture = _plain(picture, is_gray_job(request.inks) and not request.colour.linear_light)
    levels = wanted.levels
    if levels.ends is None:
        levels = _measured(picture, mask, turns, levels.gamma)
        note = describe_levels(levels)
    if wanted.sharpening:
        picture = _sharpened(picture, wanted.sharpening, size_mm[::step])
    if wanted.changes_tones:
        picture = _through(picture, ShadeCurve(levels, wanted.contrast))
    return Prepared(picture, like, frame, mask, note)


def _plain(picture: Picture, as_gray: bool) -> Picture:
    """In gray, RGB or CMYK, and with any alpha not multiplied in."""
    colours, source = CHANNELS[picture.space], picture
    space = "gray" if as_gray else {"ink": "gray", "lab": "rgb"}.get(picture.space, picture.space)
    if space == picture.space and not picture.premultiplied:
        return picture
    if space != picture.space:
        convert = partial(_gray, gray_separator(picture, linear_light=False)) if as_gray else to_display(picture)
        picture = replace(picture, space=space, profile=None)

    def rows(top: int, bottom: int) -> Samples:
        samples = source.rows(top, bottom)
        colour, alpha, most = samples[..., :colours], samples[..., colours:], np.iinfo(samples.dtype).max
        if source.premultiplied and alpha.size:
            colour = np.minimum(colour * (most / np.maximum(alpha, 1)) + 0.5, most).astype(samples.dtype)
        colour = colour if space == source.space else convert(colour)
        if colour.dtype != samples.dtype:  # a profile gives only 8 bits
            colour = colour * np.uint16(257)
        return np.concatenate([colour, alpha], axis=-1) if alpha.size else colour

    return replace(picture, rows=rows, premultiplied=False)


def _gray(separate: Separator, colour: Samples) -> Samples:
    separate(colour, ink := np.empty((1, *colour.shape[:2]), colour.dtype))
    return ~ink[0, ..., None]


def _measured(picture: Picture, mask: Mask | None, quarter_turns: int, gamma: float) -> InputLevels:
    step, colours = 1 + math.isqrt(picture.width * picture.height // _SAMPLES), CHANNELS[picture.space]
    rows = range(min(step, picture.height) // 2, picture.height, step)
    samples = np.vstack([picture.rows(y, y + 1)[:, min(step, picture.width) // 2 :: step].copy() for y in rows])
    if picture.space == "cmyk":
        samples = np.concatenate([plain_cmyk_to_rgb(samples[..., :colours]), samples[..., colours:]], axis=-1)
        colours = CHANNELS["rgb"]
    planes = [turn_upright(each, picture.orientation, quarter_turns) for each in np.moveaxis(samples, -1, 0)]
    shades = np.dstack(planes) / np.float32(np.iinfo(samples.dtype).max)
    is_opaque = (shades[..., colours:] > 0.5).all(axis=-1)
    return measure_levels(shades[..., :colours], is_opaque & printing(mask, is_opaque.shape), gamma)


def _sharpened(picture: Picture, sharpening: Sharpening, size_mm: tuple[float, ...]) -> Picture:
    unsharp = UnsharpMask.of(sharpening, (picture.height, picture.width), (size_mm[0], size_mm[1]))
    has_alpha = picture.rows(0, 1).shape[2] > CHANNELS[picture.space]

    def sharpened(tints: Rows) -> Rows:
        rows = partial(unsharp.rows, lambda top, bottom: tints[top:bottom][..., None], picture.height)
        return LazyRows(tints.shape, rows(0, 1).dtype, lambda top, bottom: rows(top, bottom)[..., 0])

    return replace(
        picture,
        rows=partial(unsharp.rows, picture.rows, picture.height, has_alpha=has_alpha),
        spots=tuple(each._replace(tints=sharpened(each.tints)) for each in picture.spots),
    )


def _through(picture: Picture, curve: ShadeCurve) -> Picture:
    colours, change = CHANNELS[picture.space], curve.on_cmyk if picture.space == "cmyk" else curve.on_light

    def rows(top: int, bottom: int) -> Samples:
        samples = picture.rows(top, bottom)
        colour, alpha = change(samples[..., :colours]), samples[..., colours:]
        return np.concatenate([colour, alpha], axis=-1) if alpha.size else colour

    spots = tuple(each._replace(tints=changed_rows(each.tints, curve.on_ink)) for each in picture.spots)
    return replace(picture, rows=rows, spots=spots)
