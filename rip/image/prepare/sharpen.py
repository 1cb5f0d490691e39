"""The unsharp mask, a band of rows at a time."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.image.picture import Samples
from rip.image.prepare.settings import Sharpening

Rows = Callable[[int, int], Samples]

_BOXES = 3  # so many box filters, one after another, are within a few percent of a Gaussian
_PAGE_SHARE = 1 / 250  # of the longer side: the radius, where no screen suggests one
_MOST_PAGE_SHARE = 1 / 10
_MOST_REACH_PX = 16000  # a box's sum must fit 31 bits


class UnsharpMask(NamedTuple):
    amount: float
    reaches_down: tuple[int, ...]
    reaches_across: tuple[int, ...]

    @classmethod
    def of(cls, sharpening: Sharpening, shape: tuple[int, int], size_mm: tuple[float, float]) -> "UnsharpMask":
        """For rows by columns of pixels that have this width and height on paper."""
        sigma_mm = min(sharpening.radius_mm or max(size_mm) * _PAGE_SHARE, max(size_mm) * _MOST_PAGE_SHARE)
        down, across = (_reaches(sigma_mm * count / length) for count, length in zip(shape, size_mm[::-1], strict=True))
        return cls(sharpening.amount, down, across)

    @property
    def halo(self) -> int:
        """How many rows above and below a pixel can change it."""
        return sum(self.reaches_down)

    def rows(self, rows: Rows, height: int, top: int, bottom: int, has_alpha: bool = False) -> Samples:
        """`rows` gives rows by columns by channels. Colours that alpha hides make no halo on those that it shows."""
        first = max(top - self.halo, 0)
        samples, own = rows(first, min(bottom + self.halo, height)), slice(top - first, bottom - first)
        most = np.iinfo(samples.dtype).max
        result, widening = samples[own].copy(), np.uint16(65535 // most)
        alpha = samples[..., -1] * widening if has_alpha else None
        seen = np.maximum(self._blurred(alpha.copy())[own], 1) / np.float32(65535) if alpha is not None else 1
        for channel in range(samples.shape[2] - has_alpha):
            plane = samples[..., channel] * widening
            if alpha is not None:
                plane = ((plane.astype(np.uint32) * alpha + 32767) // 65535).astype(np.uint16)
            sharp = self._blurred(plane)[own] * np.float32(-self.amount / widening / seen)
            sharp += result[..., channel] * np.float32(1 + self.amount)
            result[..., channel] = np.rint(np.clip(sharp, 0, most, out=sharp), out=sharp)
        return result

    def _blurred(self, plane: NDArray[np.uint16]) -> NDArray[np.uint16]:
        """It uses `plane` as scratch."""
        kernels, plane = native.kernels("image.prepare.kernels"), np.ascontiguousarray(plane)
        spare, sums = np.empty_like(plane), np.empty(plane.shape[1] + 2 * max(self.reaches_across) + 1, np.uint32)
        for box, reaches in ((kernels.box_down, self.reaches_down), (kernels.box_across, self.reaches_across)):
            for reach in reaches:
                box(spare, plane, *plane.shape, reach, sums)
                plane, spare = spare, plane
        return plane


def _reaches(sigma_px: float) -> tuple[int, ...]:
    """Of the boxes whose variances add up most nearly to this Gaussian's. One of reach r has r (r + 1) / 3."""
    least = min(int((math.sqrt(1 + 12 * sigma_px**2 / _BOXES) - 1) / 2), _MOST_REACH_PX)
    choices = [(least + 1,) * wider + (least,) * (_BOXES - wider) for wider in range(_BOXES + 1)]
    best = min(choices, key=lambda reaches: abs(sum(each * (each + 1) / 3 for each in reaches) - sigma_px**2))
    return tuple(filter(None, best)) or (1,)
