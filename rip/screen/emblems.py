"""Making an Emblem of a word, a drawing or a picture."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip.errors import InputError, shown
from rip.files.cache import memoized
from rip.geometry.cutouts import coverage, cutout_of
from rip.geometry.maps.emblem import Emblem
from rip.geometry.shape import Points, bounds, flattened
from rip.image.average import averaged_rows
from rip.image.colour import gray_separator, opacity_of, to_inks
from rip.image.place import turn_upright, whole_frame
from rip.image.prepare.mask_files import is_svg, read_mask
from rip.image.read import read_picture
from rip.image.spool import Rows
from rip.screen.lettering.font_finder import find_font

_SIDE_PX = 2048  # along the longer side, at most
_WEIGHT = {"wght": 800.0}  # thick strokes hold the most lines
_TRACKING, _LEADING = 0.08, 1.5  # in capital heights. Letters that nearly touch would be blurred into one
_FLATNESS = 5e-4  # in capital heights
_LEAST_CONTRAST = 8  # in levels


def read_emblem(given: Path | str) -> Emblem:
    """Of a file, where that is dark or painted; or of words, which are set in the bundled font."""
    if isinstance(given, str):
        return memoized(("emblem", given), lambda: _set_words(given), lambda made: made.shares.nbytes)
    return memoized(("emblem", given.absolute()), lambda: _read_file(given), lambda made: made.shares.nbytes)


def emblem_of(tones: NDArray[Any], width_over_height: float) -> Emblem:
    """Of tones from 0 to 255, stretched so that the lightest is the ground. If they are all alike, it is blank."""
    scale = 255 / np.ptp(tones) if np.ptp(tones) >= _LEAST_CONTRAST else 0
    return Emblem(np.rint((tones - tones.min()) * np.float32(scale)).astype(np.uint8), width_over_height)


def reduce_tones(tones: Rows, side_px: int = _SIDE_PX) -> NDArray[np.uint8]:
    """Rows of uint8 or uint16, averaged down until neither side is longer than `side_px`."""
    rows, columns = (max(round(each * min(side_px / max(tones.shape), 1)), 1) for each in tones.shape)
    averaged = averaged_rows(tones, (rows, columns), 0, rows)
    return np.asarray(np.rint(averaged * (255 / np.iinfo(tones.dtype).max)), np.uint8)


def _read_file(path: Path) -> Emblem:
    if is_svg(path):
        art = read_mask(path)
        return _filled(art.polygons, art.width_over_height)
    picture = read_picture(path)
    shares = reduce_tones(to_inks(picture, gray_separator(picture, linear_light=False), 1, False, None)[0])
    if np.ptp(shares) < _LEAST_CONTRAST and (opacity := opacity_of(picture)) is not None:  # a white logo
        shares = reduce_tones(opacity)
    if np.ptp(shares) < _LEAST_CONTRAST:
        raise InputError(f"{path}: this picture is all one tone. Give one that has dark shapes on a light ground.")
    width_mm, height_mm = whole_frame(picture).whole_mm
    return emblem_of(turn_upright(shares, picture.orientation), width_mm / height_mm)


def _set_words(text: str) -> Emblem:
    """Its lines are centred, one under another."""
    from rip.screen.lettering.shaping import set_line

    face, contours = find_font(None)._replace(axes=_WEIGHT), []
    for number, line in enumerate(text.strip().splitlines()):
        letters = set_line(" ".join(line.split()), [face]).letters if line.strip() else []
        moves = np.cumsum([0 if each.joins else _TRACKING for each in letters])
        own = [each + np.array([x, 0]) for letter, x in zip(letters, moves, strict=True) for each in letter.contours]
        middle = bounds(own)[:, 0].mean() if own else 0
        contours += [each + np.array([-middle, number * _LEADING]) for each in own]
    if not contours:
        raise InputError(f"The text {shown(text)} has nothing that shows. Give it some letters.")
    corner, far = bounds(contours)
    width, height = far - corner
    polygons = [(flattened(each, _FLATNESS) - corner) / (width, height) for each in contours]
    return _filled(polygons, float(width / height))._replace(is_word=True)


def _filled(polygons: Sequence[Points], width_over_height: float) -> Emblem:
    """`polygons` are in shares of the width and the height."""
    rows, columns = (max(round(_SIDE_PX * min(each, 1)), 1) for each in (1 / width_over_height, width_over_height))
    return Emblem(coverage(cutout_of(polygons), (rows, columns)), width_over_height)
