"""A bitmap as a screen: whether it is a drawing or a threshold array, and a drawing's outline."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from rip import limits
from rip.errors import InputError
from rip.files.cache import file_digest, memoized
from rip.geometry.colours import SAMPLES, inner_paper
from rip.geometry.distance import Field, grown
from rip.geometry.shape import Shape
from rip.geometry.trace import traced
from rip.image.colour import opacity_of, to_display
from rip.image.picture import CHANNELS
from rip.image.place import turn_upright
from rip.image.read import read_picture

_LEAST_SIDE_PX = 12
_FLAT = 0.03  # neighbours that differ by less are of one colour, even in a JPEG
_LEAST_FLAT_SHARE = 0.3
_MAIN_COLOURS, _MAIN_SHARE = 3, 0.8
_STEP = 0.2  # an edge changes the colour by this much within a few pixels
_WHITE = 0.88  # in its weakest channel, as in an SVG
_UNLIKE = 0.1  # the least difference from the backdrop that is a mark, and not noise
_MOST_SPECK_PX = 64


class Bitmap:
    """`colours` is rows by columns of sRGB, and `opacity` is None unless some of it is transparent. Both run to 1."""

    def __init__(self, path: Path) -> None:
        picture = read_picture(path)
        if picture.width * picture.height > 4 * limits.TILE_PIXELS:
            raise InputError(
                f"{path}: a bitmap screen is limited to {4 * limits.TILE_PIXELS:,} pixels. Scale it down, or crop it."
            )
        display = to_display(picture)(picture.rows(0, picture.height)[..., : CHANNELS[picture.space]])
        planes = [_shares(each, picture.orientation) for each in np.moveaxis(display, 2, 0)]
        self.colours = np.dstack(planes * (3 // len(planes)))
        alpha = opacity_of(picture)
        opacity = None if alpha is None else _shares(alpha[:], picture.orientation)
        self.opacity = opacity if opacity is not None and opacity.min() < 0.5 * opacity.max() else None
        if self.opacity is not None and picture.premultiplied:
            self.colours = np.minimum(self.colours / np.maximum(self.opacity, 1e-3)[..., None], 1)

    def is_drawing(self) -> bool:
        """A drawing has flat areas and sharp edges. A threshold array has many grays in slopes or in noise."""
        if min(self.colours.shape[:2]) < _LEAST_SIDE_PX:
            return False
        if self.opacity is not None:
            return _is_sharp(self.opacity[..., None])
        if (_local_range(self.colours, 2) < _FLAT).mean() < _LEAST_FLAT_SHARE or not _is_sharp(self.colours):
            return False
        counts = np.sort(np.bincount((np.rint(self.colours * 15) @ (256, 16, 1)).astype(int).ravel()))[::-1]
        has_backdrop = (np.abs(_border(self.colours) - self._backdrop()).max(axis=1) < _UNLIKE).mean() > 0.7
        is_coloured = np.ptp(self.colours, axis=2).max() > _STEP
        return bool(has_backdrop or is_coloured or counts[:_MAIN_COLOURS].sum() > _MAIN_SHARE * counts.sum())

    def outline(self) -> Shape:
        """What is unlike the backdrop inks, or what is opaque. White knocks out, unless it lies on nothing."""
        cover = self._cover()
        if not (cover > 0.5).any():
            raise InputError("it has nothing to trace. Draw in a colour on white, or on a transparent ground.")
        rows, columns = np.nonzero(cover > 0.5)
        # The margin keeps the smoothed edge, and the padding makes a drawing that runs off the picture end there.
        part = np.s_[max(rows.min() - 3, 0) : rows.max() + 4, max(columns.min() - 3, 0) : columns.max() + 4]
        scale = SAMPLES / max(cover[part].shape)
        is_jagged = ((cover > 0.1) & (cover < 0.9)).sum() < 0.2 * (_local_range(cover[..., None], 2) > 0.5).sum()
        softness = max((0.7 if is_jagged else 0.25) * scale, 0.6)
        smooth = ndimage.gaussian_filter(_resized(cover[part], scale), softness, mode="nearest")
        colours = np.dstack([_resized(each, scale) for each in np.moveaxis(self._solid_colours(cover)[part], 2, 0)])
        paper = inner_paper(colours, smooth > 0.5)
        contours = traced(np.minimum(smooth, 1 - ndimage.gaussian_filter(paper.astype(np.float32), 1.2)))
        if not contours or sum(map(len, contours)) > limits.DESIGN_SEGMENTS:
            raise InputError("it is too rough to trace as a drawing. Clean it up, or give --as thresholds.")
        return Shape(contours)

    def _backdrop(self) -> Field:
        """White if the picture has any at its edge, as when a dark logo is cropped tight; or else the edge's colour."""
        border = _border(self.colours)
        is_white = border.min(axis=1) >= _WHITE
        return np.asarray(np.median(border[is_white] if is_white.mean() > 0.05 else border, axis=0), np.float32)

    def _cover(self) -> Field:
        """The share of each pixel that inks."""
        if self.opacity is None:
            return _against(np.abs(self.colours - self._backdrop()).max(axis=2))
        opacity = self.opacity / self.opacity.max()
        colour = _against((1 - self.colours.min(axis=2)) * opacity, 1 - _WHITE)
        is_colour, is_white = colour > 0.5, (opacity > 0.5) & (self.colours.min(axis=2) >= _WHITE)
        pieces, count = ndimage.label(is_white)
        around = np.where(is_white, 0, ndimage.maximum_filter(pieces, 5))
        rim, touching = (np.bincount(each.ravel(), minlength=count + 1) for each in (around, around * is_colour))
        is_free = touching < 0.1 * rim
        is_free[0] = False
        return np.where(grown(is_free[pieces], 2, wraps=False), opacity, colour)

    def _solid_colours(self, cover: Field) -> Field:
        """Pixels on the edge, which are mixed with the backdrop, take the nearest colour that is not."""
        solid = ndimage.binary_erosion(cover > 0.9)
        if not solid.any():
            return np.zeros_like(self.colours)
        nearest = ndimage.distance_transform_edt(~solid, return_distances=False, return_indices=True)
        return np.asarray(self.colours[tuple(nearest)])


def read_bitmap(path: Path) -> Bitmap:
    return memoized(("bitmap", file_digest(path)), lambda: Bitmap(path), lambda each: 2 * each.colours.nbytes)


def _shares(plane: NDArray[np.unsignedinteger], orientation: int) -> Field:
    """From 0 to 1, upright, and no larger than tracing needs."""
    shares = turn_upright(plane, orientation) / np.float32(np.iinfo(plane.dtype).max)
    return np.asarray(Image.fromarray(shares).reduce(1 + max(shares.shape) // (3 * SAMPLES)))


def _resized(plane: Field, scale: float) -> Field:
    size = max(round(plane.shape[1] * scale), 1), max(round(plane.shape[0] * scale), 1)
    return np.asarray(Image.fromarray(np.ascontiguousarray(plane, np.float32)).resize(size, Image.Resampling.BICUBIC))


def _against(difference: Field, least: float = _UNLIKE) -> Field:
    """Cover, from each pixel's difference from the backdrop: its share of the strongest difference near it."""
    strongest = ndimage.maximum_filter(difference, 5)
    is_inside = ndimage.minimum_filter(difference, 3) > 1.5 * least  # as a pale colour beside a dark one is
    cover = np.where(strongest > least, difference / np.maximum(strongest, least), 0)
    is_plateau = ndimage.binary_dilation(is_inside & (_local_range(difference[..., None], 3) < _FLAT), iterations=3)
    cover = np.where(is_inside & is_plateau, 1, cover)
    # A JPEG rings beside every edge, in specks that are faint and small.
    pieces, count = ndimage.label(cover > 0.5)
    is_faint = np.bincount(pieces[difference > 3 * least], minlength=count + 1) == 0
    is_speck = is_faint & (np.bincount(pieces.ravel()) < _MOST_SPECK_PX)
    is_speck[0] = False
    return np.asarray(np.where(is_speck[pieces], 0, cover), np.float32)


def _border(colours: Field) -> Field:
    return np.concatenate([colours[0], colours[-1], colours[:, 0], colours[:, -1]])


def _local_range(colours: Field, size: int) -> Field:
    planes = np.moveaxis(colours, 2, 0)
    return np.asarray(np.max([ndimage.morphological_gradient(each, size) for each in planes], axis=0))


def _is_sharp(colours: Field) -> bool:
    """Whether most of all the change across the picture comes in steps."""
    change = _local_range(colours, 2)
    change = np.where(change < 0.002, 0, change)
    reach = max(5, max(change.shape) // 100)
    return bool(change[_local_range(colours, reach) > _STEP].sum() > 0.5 * change.sum())
