"""Putting a picture on paper: upright, at its size, as an Ink map."""

from dataclasses import replace

import numpy as np

from rip import limits
from rip.bands import in_order, spans
from rip.errors import InputError
from rip.image.average import averaged_rows
from rip.image.picture import Density, Picture, Samples
from rip.options import DEFAULT_PPI, ImageOptions
from rip.units import MM_PER_INCH, Resolution
from rip.values import InkMap

_ASSUMED = Density(DEFAULT_PPI, "assumed, as the image states none")

# A wide blur runs on a reduced copy, where its sigma is this many pixels, so its cost does not grow with its width.
_WIDEST_SIGMA_PX = 6


def place(planes: Samples, picture: Picture, options: ImageOptions) -> tuple[list[InkMap], str]:
    """An ink map for each of the picture's `planes`, and what set their size, in words."""
    turns = int(options.rotate) // 90
    inks = [np.ascontiguousarray(np.rot90(_upright(each, picture.orientation), turns)) for each in planes]
    (rows, columns), (ppi, source) = inks[0].shape, picture.density or _ASSUMED
    if (picture.orientation in (5, 6, 7, 8)) != turns % 2:
        ppi = Resolution(ppi.y, ppi.x)
    natural = columns / ppi.x * MM_PER_INCH, rows / ppi.y * MM_PER_INCH

    scale, flag = scale_for(natural, options)
    if flag or not source.startswith("assumed"):
        source = f"from {flag or source}"
    ppi = Resolution(*(round(each / scale, 2) if scale else 0 for each in ppi))
    placed = [InkMap(each, natural[0] * scale, natural[1] * scale) for each in inks]
    return placed, f"{columns} x {rows} px at {ppi} ppi ({source})"


def scale_for(natural_mm: tuple[float, float], options: ImageOptions) -> tuple[float, str | None]:
    """And the flag that set it, if one did."""
    asked = zip(options.box_mm, natural_mm, ("--width", "--height"), strict=True)
    return min(((wanted / own, flag) for wanted, own, flag in asked if wanted), default=(1.0, None))


def _upright(ink: Samples, orientation: int) -> Samples:
    across = -1 if orientation in (2, 3, 7, 8) else 1
    down = -1 if orientation in (3, 4, 6, 7) else 1
    flipped = ink[::down, ::across]
    return flipped.T if orientation in (5, 6, 7, 8) else flipped


def blurred(ink: InkMap, sigma_mm: float, threads: int | None) -> InkMap:
    """A Gaussian low-pass, round on paper."""
    from scipy.ndimage import gaussian_filter

    size_mm = np.array([ink.height_mm, ink.width_mm])
    sigma_mm = min(sigma_mm, 2 * size_mm.max())
    rows, columns = map(int, np.ceil(np.minimum(ink.ink.shape, size_mm / sigma_mm * _WIDEST_SIGMA_PX)))
    sigma_px = np.minimum(sigma_mm / size_mm * (rows, columns), 2 * _WIDEST_SIGMA_PX)
    halo = int(4 * sigma_px[0] + 1)
    if rows * columns > limits.SOURCE_PIXELS:
        raise InputError(f"A --blur of {sigma_mm:g}mm is too fine for a page of this size. Give a wider one, or none.")
    result = np.empty((rows, columns), np.uint16)

    def blur(span: tuple[int, int]) -> None:
        top, bottom = max(span[0] - halo, 0), min(span[1] + halo, rows)
        soft = gaussian_filter(averaged_rows(ink.ink, (rows, columns), top, bottom), sigma_px, mode="reflect")
        result[slice(*span)] = np.rint(soft[span[0] - top : span[1] - top] * np.float32(65535 / ink.solid))

    for _ in in_order(blur, spans(0, rows, 256), threads):
        pass
    return replace(ink, ink=result)
