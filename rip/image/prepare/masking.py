"""The mask Pass."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.image.lazy import like
from rip.image.picture import Samples
from rip.values import InkMap, LazyRows, Page


def mask_page(page: Page, smooths: bool, ground_ink: float = 0) -> Page:
    """Fades the inks and the opacity by the page's mask. What is masked out takes `ground_ink`, as if transparent."""
    if page.mask is None:
        return page
    shape, shares = page.mask.shares.shape, np.pad(page.mask.shares, ((0, 1), (0, 1)), mode="edge")

    def masked(each: InkMap, outside: float) -> InkMap:
        return _masked(_enlarged(each, shape, smooths), shares, round(outside * each.solid))

    maps = {ink: masked(each, ground_ink) for ink, each in page.maps.items()}
    return replace(page, maps=maps, unmasked=page.maps, opacity=masked(page.opacity or _opaque(maps[page.inks[0]]), 0))


def _opaque(ink: InkMap) -> InkMap:
    return like(ink, lambda top, bottom: np.full((bottom - top, ink.ink.shape[1]), ink.solid, ink.ink.dtype))


def _enlarged(ink: InkMap, shape: tuple[int, ...], smooths: bool) -> InkMap:
    """By a whole number, to between a half of `shape` and all of it. Coarser pixels would show in the mask's edge."""
    down, across = (max(wanted // own, 1) for wanted, own in zip(shape, ink.ink.shape, strict=True))
    if down == across == 1:
        return ink
    from PIL import Image

    height, width = ink.ink.shape

    def rows(top: int, bottom: int) -> Samples:
        first, stop = max(top // down - 1, 0), min(bottom // down + 2, height)
        part = ink.ink[first:stop]
        if smooths:
            size = width * across, len(part) * down
            large = np.rint(
                np.asarray(Image.fromarray(part.astype(np.float32)).resize(size, Image.Resampling.BILINEAR))
            )
        else:
            large = part.repeat(down, axis=0).repeat(across, axis=1)
        return np.asarray(large[top - first * down : bottom - first * down], part.dtype)

    return replace(ink, ink=LazyRows((height * down, width * across), ink.ink.dtype, rows))


def _masked(ink: InkMap, shares: NDArray[np.uint8], outside: int) -> InkMap:
    """`shares` has its last row and its last column twice."""
    height, width = ink.ink.shape
    mask_rows, row_weights = _positions(shares.shape[0] - 1, height)
    mask_columns, column_weights = _positions(shares.shape[1] - 1, width)
    runs = np.searchsorted(mask_columns, np.arange(shares.shape[1])).astype(np.int32)

    def rows(top: int, bottom: int) -> Samples:
        kernels, tones = native.kernels("image.prepare.kernels"), np.array(ink.ink[top:bottom], order="C")
        (kernels.mask_8 if ink.solid == 255 else kernels.mask_16)(
            *(tones, *tones.shape, outside, shares, shares.shape[1]),
            *(mask_rows[top:bottom], row_weights[top:bottom], runs, column_weights),
            np.empty(shares.shape[1], np.float32),
        )
        return tones

    return like(ink, rows)


def _positions(source: int, target: int) -> tuple[NDArray[np.int32], NDArray[np.float32]]:
    """For each target pixel's centre along one axis: the source pixel before it, and the weight of the one after."""
    before, beyond = np.divmod(np.maximum((2 * np.arange(target) + 1) * source - target, 0), 2 * target)
    return before.astype(np.int32), (beyond / (2 * target)).astype(np.float32)
