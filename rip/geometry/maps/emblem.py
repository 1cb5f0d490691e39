"""A word or a picture laid on the page as a smooth field, for a relief or a hidden mark."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Complex = NDArray[np.complex128]
Values = NDArray[np.floating]

_SAMPLES_PER_SIGMA = 2
_MOST_SAMPLES = 2**22  # beyond this, a field is made coarser, and so softer
_REACH_SIGMAS = 4  # of a blur
_NEARLY_PURE, _MOST_GRAY_IF_FLAT = 24, 0.35  # in levels; and as a share of its pixels
_SPLINE_SAMPLES = 2  # how far the interpolation reaches


class Emblem(NamedTuple):
    """`shares` is rows by columns, from 0 where there is only ground to 255."""

    shares: NDArray[np.uint8]
    width_over_height: float
    is_word: bool = False

    def widest_within(self, width_mm: float, height_mm: float) -> float:
        """Its width, when it is as large as fits in a box of this size."""
        return min(width_mm, height_mm * self.width_over_height)

    @property
    def is_shaded(self) -> bool:
        """Whether it has many grays, as a photograph has, and is not a flat design."""
        return bool(((self.shares > _NEARLY_PURE) & (self.shares < 255 - _NEARLY_PURE)).mean() > _MOST_GRAY_IF_FLAT)

    @property
    def stroke_share(self) -> float:
        """The thickness of its typical stroke, as a share of its width: twice its area, over its outline."""
        rows, columns = self.shares.shape
        padded = np.pad(self.shares - self.shares.min(), 1, mode="edge").astype(np.float32)
        down, across = np.gradient(padded, 1 / rows / self.width_over_height, 1 / columns)
        ink = min(padded.sum(), (padded.max() - padded).sum())  # its strokes may be the gaps in a dark ground
        return float(2 * ink / max(np.hypot(down, across).sum(), 1))


@dataclass(frozen=True, eq=False)
class SmoothField:
    """Values on a square grid, whose columns go by `step` from `corner` and whose rows go clockwise from that.

    Between them it is a quadratic B-spline, which is nowhere steeper than they are. Beyond them it stays level.
    """

    values: Values
    corner: complex
    step: complex

    @property
    def detail_mm(self) -> float:
        """Once it is blurred, samples this far apart miss nothing of it."""
        return _SAMPLES_PER_SIGMA * abs(self.step)

    def at(self, points: Complex) -> NDArray[np.float64]:
        """Points are as a map's are: millimetres from the page's top left corner, with y up."""
        from scipy.ndimage import map_coordinates

        on_grid = (np.ravel(points) - self.corner) / self.step
        rows, columns = self.values.shape
        places = np.clip(-on_grid.imag, -1, rows), np.clip(on_grid.real, -1, columns)
        found = map_coordinates(self.values, places, np.float64, order=2, mode="nearest", prefilter=False)
        return np.asarray(found).reshape(np.shape(points))

    def blurred(self, sigma_mm: float) -> Self:
        from scipy.ndimage import gaussian_filter

        sigma = max(sigma_mm / abs(self.step), 1)
        return replace(self, values=gaussian_filter(self.values, sigma, mode="nearest", truncate=_REACH_SIGMAS))


def lay_emblem(
    emblem: Emblem,
    centre: complex,
    width_mm: float,
    page_mm: tuple[float, float],
    sigma_mm: float,
    *,
    spare_mm: float = 0,
    along: complex = 1,
) -> SmoothField:
    """The emblem upright on the page, from 0 to 1, on a grid that is fine enough to be blurred by `sigma_mm`.

    The grid's rows run `along` a direction, and it has room for the blur and for `spare_mm` more. What reaches the
    page's edge runs on past it.
    """
    from PIL import Image
    from scipy.ndimage import map_coordinates

    size, page = np.array([width_mm, width_mm / emblem.width_over_height]), np.array(page_mm)
    top_left = np.array([centre.real, -centre.imag]) - size / 2
    first, last = np.clip([top_left, top_left + size], 0, page)
    corners = (np.array([first[0], last[0]]) - 1j * np.array([[first[1]], [last[1]]])) / along
    extent = np.array([np.ptp(corners.real), np.ptp(corners.imag)])
    margin = _REACH_SIGMAS * sigma_mm + spare_mm
    step = max(sigma_mm / _SAMPLES_PER_SIGMA, math.sqrt((extent + 2 * margin).prod() / _MOST_SAMPLES))
    margin = max(margin, _REACH_SIGMAS * step) + _SPLINE_SAMPLES * step
    columns, rows = np.ceil((extent + 2 * margin) / step).astype(int) + 1
    corner = complex(corners.real.min() - margin, corners.imag.max() + margin) * along
    grid = corner + step * along * (np.arange(columns) - 1j * np.arange(rows)[:, None])

    # Each of its pixels becomes about a step wide, so that sampling misses none of them.
    pixels = np.clip(np.ceil(size / step), 1, emblem.shares.shape[::-1]).astype(int)
    shares = np.asarray(Image.fromarray(emblem.shares).convert("F").resize(pixels.tolist(), Image.Resampling.BILINEAR))
    inset = np.minimum(size / pixels, page) / 2
    places = [
        (np.clip(mm, inset[axis], page[axis] - inset[axis]) - top_left[axis]) * (pixels / size)[axis] - 0.5
        for axis, mm in ((1, -grid.imag), (0, grid.real))
    ]
    return SmoothField(map_coordinates(shares / 255, places, order=1, mode="grid-constant"), corner, step * along)
