"""Laying a mask on a page, and feathering it.

A mask that has the whole picture's proportions was made for the picture, and is cropped with it. Any other is
stretched over what the crop leaves. Both are turned with the picture, unless they fit it only as it is once turned.
"""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.errors import InputError, warn
from rip.geometry.cutouts import coverage, cutout_of
from rip.geometry.shape import Points
from rip.image.blur import blur_map
from rip.image.morphology import least_within
from rip.image.prepare.mask_files import MaskArt, ellipse, read_mask, trace_mask
from rip.image.prepare.settings import MaskRequest
from rip.units import Resolution
from rip.values import InkMap, device_size
from rip.values.mask import WHOLE_PICTURE, Cutout, Framing, Mask

_SAME_SHAPE, _FAR_OFF = 1.03, 1.15  # one width over height, as a multiple of another
_SHARES_PX = 2048  # along the longer side, for a mask that has no pixels of its own
_LEAST_SHARES_PX, _FEATHER_PX = 512, 48  # a wide feather is smooth with fewer
_SPILL_PX = 3  # interpolating reads one pixel of the shares away, and one of the picture, which may be two of those
_RUNS_OFF = 0.15  # a mask that covers this much of a side goes on past it, where less is only a curve touching it


class _Fit(NamedTuple):
    """The part of a mask that the page shows, as shares of it, and how that is turned."""

    box: tuple[float, float, float, float]
    quarter_turns: int


def place_mask(request: MaskRequest, frame: Framing, size_mm: tuple[float, float], dpi: Resolution) -> Mask:
    """For a page of this size on paper."""
    side_px = _SHARES_PX
    if request.feather_mm:
        side_px = min(max(round(max(size_mm) / request.feather_mm * _FEATHER_PX), _LEAST_SHARES_PX), _SHARES_PX)
    device = device_size(*size_mm, dpi)[::-1]
    shape = _shape_within(device, side_px)
    if request.shape is None:
        return Mask(_feathered(np.full(shape, 255, np.uint8), request.feather_mm or 0, size_mm, is_closed=True))
    art = read_art(request.shape)
    fit = _fit(art, request.shape, frame)
    if art.grays is not None:
        shares = _laid_grays(~art.grays if request.is_inverted else art.grays, fit, shape, device)
        _refuse_if_empty(shares, request.shape, request.is_inverted)
        return Mask(_softened(shares, request.feather_mm, size_mm) if request.feather_mm else shares)
    cutout = cutout_of((_laid_points(each, fit) for each in art.polygons), request.is_inverted)
    shares = coverage(cutout, shape)
    _refuse_if_empty(shares, request.shape, request.is_inverted)
    if request.feather_mm:
        return Mask(_feathered(shares, request.feather_mm, size_mm))
    if request.is_for_plates:
        shares = ~least_within((shares == 0) * np.uint8(255), (_SPILL_PX, _SPILL_PX))
    return Mask(shares, cutout)


def read_art(shape: Path | str) -> MaskArt:
    return read_mask(shape) if isinstance(shape, Path) else ellipse()


def place_cutout(art: MaskArt, shape: Path | str, is_inverted: bool, frame: Framing) -> Cutout:
    """A mask with a hard edge. One that is soft is cut at mid-gray."""
    fit = _fit(art, shape, frame)
    if art.grays is not None:
        warn(f"{shape}: this mask has grays, and a region has a hard edge, so it takes what is lighter than mid-gray.")
    polygons = art.polygons if art.grays is None else trace_mask(art.grays)
    cutout = cutout_of((_laid_points(each, fit) for each in polygons), is_inverted)
    _refuse_if_empty(coverage(cutout, (_LEAST_SHARES_PX, _LEAST_SHARES_PX)), shape, is_inverted)
    return cutout


def place_lines(art: MaskArt, path: Path, frame: Framing) -> list[Points]:
    """Its polygons, as shares of the page. They are laid on it as a mask would be."""
    fit = _fit(art, path, frame, "drawing")
    return [_laid_points(each, fit) for each in art.polygons]


def _shape_within(shape: tuple[int, int], side_px: int) -> tuple[int, int]:
    rows, columns = (max(round(each * min(side_px / max(shape), 1)), 1) for each in shape)
    return rows, columns


def _refuse_if_empty(shares: NDArray[np.uint8], shape: Path | str, is_inverted: bool) -> None:
    if not shares.any():
        mend = "Do not invert it" if is_inverted else "Paint it white, or opaque, where it is to apply"
        raise InputError(f"{shape}: this mask leaves nothing of the picture. {mend}, and check any --crop.")


def _fit(art: MaskArt, shape: Path | str, frame: Framing, noun: str = "mask") -> _Fit:
    over_the_crop = _Fit(WHOLE_PICTURE, frame.quarter_turns)
    if not isinstance(shape, Path):
        return over_the_crop
    if frame.whole_px and art.size_px == tuple(np.subtract(frame.box_px[2:], frame.box_px[:2])):
        return over_the_crop
    whole, cropped = (width / height for width, height in (frame.whole_mm, frame.cropped_mm))
    fits = [(whole, _Fit(frame.box, frame.quarter_turns)), (cropped, over_the_crop)]
    if frame.quarter_turns % 2:
        corners = _turned(np.reshape(frame.box, (2, 2)), frame.quarter_turns)
        (left, top), (right, bottom) = corners.min(axis=0), corners.max(axis=0)
        fits += [(1 / whole, _Fit((left, top, right, bottom), 0)), (1 / cropped, _Fit(WHOLE_PICTURE, 0))]

    def misfit(width_over_height: float) -> float:
        return math.exp(abs(math.log(art.width_over_height / width_over_height)))

    for width_over_height, fit in fits:
        if misfit(width_over_height) < _SAME_SHAPE:
            return fit
    if misfit(cropped) > _FAR_OFF:
        own = f"{art.width_over_height:.3g}:1"
        warn(
            f"{shape}: this {noun}'s proportions are {own} and the picture's are {cropped:.3g}:1, so it is stretched. "
            f"To keep its shape, give --crop {own}."
        )
    return over_the_crop


def _turned(points: Points, quarter_turns: int) -> Points:
    for _ in range(quarter_turns):
        points = np.column_stack([points[:, 1], 1 - points[:, 0]])
    return points


def _laid_points(points: Points, fit: _Fit) -> Points:
    corner, far = np.reshape(fit.box, (2, 2))
    return _turned((points - corner) / (far - corner), fit.quarter_turns)


def _laid_grays(
    grays: NDArray[np.uint8], fit: _Fit, least: tuple[int, int], most: tuple[int, int]
) -> NDArray[np.uint8]:
    """With its own number of rows and columns, as far as that lies between these two."""
    from PIL import Image

    box = np.multiply(fit.box, 2 * grays.shape[::-1])
    step = -1 if fit.quarter_turns % 2 else 1
    rows, columns = np.clip(np.rint(box[2:] - box[:2])[::-1], least[::step], most[::step]).astype(int).tolist()
    part = Image.fromarray(grays).resize((columns, rows), Image.Resampling.BILINEAR, tuple(box))
    return np.ascontiguousarray(np.rot90(np.asarray(part), fit.quarter_turns))


def closed_sides(inside: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """For the left and right of the page, and then for its top and bottom: whether the mask ends there."""
    return np.array([inside[:, [0, -1]].mean(axis=0), inside[[0, -1]].mean(axis=1)]) < _RUNS_OFF


def _feathered(
    shares: NDArray[np.uint8], feather_mm: float, size_mm: tuple[float, float], is_closed: bool = False
) -> NDArray[np.uint8]:
    """Fading from full, `feather_mm` inside the edge, to nothing at it. So what is masked out never shows.

    Where the mask runs off the page, the page's side is no edge, unless `is_closed`.
    """
    from scipy.ndimage import distance_transform_edt

    inside = np.pad(shares > 127, 1, mode="edge")
    sides = inside[:, 0], inside[:, -1], inside[0], inside[-1]
    for side, is_edge in zip(sides, closed_sides(inside).ravel() | is_closed, strict=True):
        side &= not is_edge
    if inside.all():
        return shares
    pixel_mm = np.divide(size_mm[::-1], shares.shape)
    depth_mm = distance_transform_edt(inside, pixel_mm)[1:-1, 1:-1] - pixel_mm.min()
    along = np.clip(depth_mm / max(feather_mm - pixel_mm.min() / 2, pixel_mm.min()), 0, 1).astype(np.float32)
    if (most := along.max()) < 1:
        warn(
            f"A --feather of {feather_mm:g}mm reaches the middle of the mask, so no part of the picture prints in "
            f"full. Give one of at most {most * feather_mm:.2g}mm."
        )
    return np.asarray(np.rint(255 * along**2 * (3 - 2 * along)), np.uint8)


def _softened(shares: NDArray[np.uint8], feather_mm: float, size_mm: tuple[float, float]) -> NDArray[np.uint8]:
    """A mask of grays has no one edge, so it is blurred, until a step in it would be about `feather_mm` wide."""
    soft = blur_map(InkMap(shares, *size_mm), feather_mm / 4, None).ink
    return np.rint(soft[0 : soft.shape[0]] / 257).astype(np.uint8)
