"""The relief map: a word or a picture lifts the screen's rows, as a medal lifts the pen of a ruling machine.

The page shows at p the plain screen's point p - h(p) d, where h is the height and d a direction. So every point moves
along d, and the map folds only where h rises by more than 1 in 1 along d. It is kept to well under that.
"""

import cmath
from dataclasses import replace

import numpy as np

from rip.errors import InputError
from rip.geometry.maps.area import Complex, Map, MapSettings
from rip.geometry.maps.emblem import Emblem, SmoothField, Values, lay_emblem

STEEPEST = 0.5  # along the direction, so that rows are from 2/3 to twice as far apart as they were
_STEEPEST_ACROSS = 1.2  # which only slants the rows
_WORD_FILLS = 0.8  # of the page
# The usual depth in rows, and the blur's sigma as a share of the depth. Shading has few cliffs, and so can be deeper.
_OF_FLAT_ART, _OF_SHADING = (1.5, 0.5), (4, 0.22)
_DEEPEST_IN_STROKES = 0.4  # a deeper word would be cut down to ridges
_ROWS_IF_UNKNOWN = 100  # along the page's shorter side
_CLOSE_MM = 1e-9


def relief(given: MapSettings) -> Map:
    """What is dark stands out of a flat design. In a photograph or a height map, what is light does."""
    page, emblem = given.page, _emblem(given)
    depth_rows, softness = _OF_FLAT_ART
    if emblem.is_shaded:
        emblem, (depth_rows, softness) = emblem._replace(shares=~emblem.shares), _OF_SHADING
    fitting_mm = emblem.widest_within(page.width_mm, page.height_mm) * (_WORD_FILLS if emblem.is_word else 1)
    width_mm = given.length("width", fitting_mm, whole_mm=page.width_mm)
    row_step = page.row_step or 1j * page.short_mm / _ROWS_IF_UNKNOWN
    deepest_mm = _DEEPEST_IN_STROKES * emblem.stroke_share * width_mm if emblem.is_word else np.inf
    depth_mm = given.length("depth", min(depth_rows * abs(row_step), deepest_mm))
    sigma_mm = given.length("softness", softness * depth_mm)
    degrees = given.number("direction", np.degrees(cmath.phase(row_step)), -360, 360)
    direction = cmath.rect(1, np.radians(degrees))
    _check_on_page(given, width_mm, width_mm / emblem.width_over_height)

    page_mm, foot_mm = (page.width_mm, page.height_mm), depth_mm / STEEPEST
    laid = lay_emblem(emblem, given.centre, width_mm, page_mm, sigma_mm, spare_mm=foot_mm, along=direction)
    heights = _bevelled(laid, depth_mm).blurred(sigma_mm)
    return Map(
        lambda points: points + direction * _lift(heights, points, direction),
        lambda points: points - direction * heights.at(points),
        heights.detail_mm,
    )


def _emblem(given: MapSettings) -> Emblem:
    if given.emblem is None:
        raise InputError("it needs a word or a picture here, as in relief:text=VALID or relief:image=head.png.")
    return given.emblem()


def _check_on_page(given: MapSettings, width_mm: float, height_mm: float) -> None:
    page, x, y = given.page, given.centre.real, -given.centre.imag
    if (
        abs(2 * x - page.width_mm) >= page.width_mm + width_mm
        or abs(2 * y - page.height_mm) >= page.height_mm + height_mm
    ):
        raise InputError(
            f"at x={x:g}mm and y={y:g}mm it lies off the page, which is {page.width_mm:.4g} x {page.height_mm:.4g} mm."
        )


def _bevelled(shares: SmoothField, depth_mm: float) -> SmoothField:
    """As heights, with each cliff cut back to a slope. Any blur or mean of these is no steeper than they are."""
    heights, step_mm = shares.values.astype(np.float64) * depth_mm, abs(shares.step)
    for slope in (_STEEPEST_ACROSS, STEEPEST):
        heights = heights.T
        heights = (_below(heights, slope * step_mm) - _below(-heights, slope * step_mm)) / 2
    return replace(shares, values=heights)


def _below(heights: Values, most_rise: float) -> Values:
    """The highest surface under `heights` that changes by at most `most_rise` from each column to the next."""
    ramp = most_rise * np.arange(heights.shape[1])
    from_left = np.minimum.accumulate(heights - ramp, axis=1) + ramp
    from_right = np.minimum.accumulate((heights + ramp)[:, ::-1], axis=1)[:, ::-1] - ramp
    return np.asarray(np.minimum(from_left, from_right))


def _lift(heights: SmoothField, points: Complex, direction: complex) -> Values:
    """The t for which h(p + t d) = t. As h is never steep, each round at least halves the error."""
    flat = np.ravel(points)
    lifts, open_ = np.zeros(flat.size), np.arange(flat.size)
    while open_.size:
        before = lifts[open_]
        lifts[open_] = heights.at(flat[open_] + before * direction)
        open_ = open_[np.abs(lifts[open_] - before) > _CLOSE_MM * (1 + before + np.abs(flat[open_]))]
    return lifts.reshape(np.shape(points))
