"""Maps w = f(z) of the complex plane, which turn and scale the cells without skewing them."""

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.geometry.maps.area import Area, Complex, Map, MapSettings, Move

# How far the cells' size and angle may be changed, together, so that whole cells close a branch cut.
_MOST_ADJUSTMENT = 0.35


def tan(given: MapSettings) -> Map:
    """`radius` is the distance to the two poles. By default they lie just off the page, so that no cell vanishes."""
    page = given.page
    radius = given.length("radius", max(0.7 * page.height_mm, 0.45 * page.width_mm)) * given.turn
    return placed(Map(np.tan, np.arctan), given, radius, radius, np.pi)


def polar(given: MapSettings) -> Map:
    """w = e^z, turned so that rows run clockwise, upright at the top. Cells have their own size at `radius`."""
    radius = given.length("radius", 0.2 * (given.page.short_mm + given.page.long_mm))
    spiral = np.exp(1j * np.radians(given.number("spiral", 0, -90, 90)))
    plain = Map(lambda z: 1j * np.exp(-1j * z), lambda w: 1j * _log(-1j * w))
    return placed(plain, given, radius, radius * spiral, 2 * np.pi)


def _log(w: Complex) -> Complex:
    """numpy's takes three times as long, for a relative precision near |w| = 1 that a place does not need."""
    return np.asarray(np.log(np.abs(w)) + 1j * np.angle(w))


def capacitor(given: MapSettings) -> Map:
    """w = k(1 + z + e^z): the field round the ends of two plates, `gap` apart."""
    page = given.page
    k = given.length("gap", max(0.6 * page.height_mm, 0.35 * page.width_mm)) / (2 * np.pi) * given.turn
    plain = Map(lambda z: 1 + z + np.exp(z), _capacitor_inverse)
    scale = k * usual_magnification(plain.inverse, (page.points(32) - given.centre) / k)
    if page.periods and abs((page.periods[0] / k).imag) < 1e-3 * abs(page.periods[0] / k):
        # No step closes the cut along a plate, but it can fall between two rows of cells.
        row = abs((page.periods[1] / k).imag * k)
        scale *= max(round(np.pi * abs(scale) / row), 1) * row / (np.pi * abs(scale))
    return placed(plain, given, k, scale, None, origin=0)


def _capacitor_inverse(w: Complex) -> Complex:
    """w - 1 - omega(w - 1), for Wright's omega function. scipy's would add a fifth to a poster's time."""
    u, v = np.real(w).astype(np.float64).ravel(), np.imag(w).astype(np.float64).ravel()
    x, y = np.empty_like(u), np.empty_like(v)
    native.kernels("geometry.maps.capacitor_kernels").solve(x, y, u, np.abs(v), u.size)
    return np.asarray(x + 1j * np.copysign(y, v)).reshape(np.shape(w))  # the lower half mirrors the upper


def usual_magnification(inverse: Move, w: Complex) -> float:
    sizes = np.abs(np.diff(w) / np.diff(inverse(w)))
    return percentile(sizes[~np.isnan(sizes)], 50)


def percentile(values: NDArray[np.float64], percent: float) -> float:
    """NaN if there are none. numpy's own, like its median, would first spend 25 ms importing masked arrays."""
    if not values.size:
        return np.nan
    return float(np.interp((values.size - 1) * percent / 100, np.arange(values.size), np.sort(values, axis=None)))


def placed(
    plain: Map, given: MapSettings, unit: complex, scale: complex, period: complex | None, origin: complex | None = None
) -> Map:
    """`plain`, with w measured in `unit`s from the centre, and z in `scale`s from `origin` on the plain screen.

    If f repeats with `period`, its inverse jumps by that at a cut. Where one shows, the jump is made whole cells.
    """
    centre = given.centre
    start = centre if origin is None else origin
    if period:
        z = plain.inverse((given.page.points(64, 0.1) - centre) / unit)
        if any((np.abs(np.diff(z, axis=axis)) > 0.7 * abs(period)).any() for axis in (0, 1)):
            scale = _whole_cells(period * scale, given.page) / period
    return Map(
        lambda points: centre + unit * plain.forward((points - start) / scale),
        lambda points: start + scale * plain.inverse((points - centre) / unit),
    )


def _whole_cells(step: complex, page: Area) -> complex:
    """The nearest step after which the screen repeats, or `step` itself if none is near. Turning counts for most."""
    if page.periods is None:
        return step
    a, b = page.periods
    while True:  # Lagrange's reduction, to the two shortest periods
        b -= round((b / a).real) * a
        if abs(b) >= abs(a):
            break
        a, b = b, a
    near = np.arange(-4, 5)
    tries = (round((step / a).imag / (b / a).imag) + near[:, None]) * b
    tries = (tries + (np.rint(((step - tries) / a).real) + near) * a).ravel()
    change = np.log(tries[tries != 0] / step)
    best = change[np.hypot(change.real, 3 * change.imag).argmin()]
    return step * complex(np.exp(best)) if abs(best) <= _MOST_ADJUSTMENT else step
