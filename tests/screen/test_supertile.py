import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rip
from rip.screen.supertile import find_supertile
from rip.units import Resolution
from rip.values import Repeat
from tests.support import refused


@given(st.sampled_from([(600, 600), (2400, 2400), (2540, 2540), (600, 300)]), st.floats(2.6, 300), st.floats(-360, 360))
def test_any_ruling_and_angle_is_met(dpi, cell_px, angle):
    lpi = min(dpi) / cell_px
    supertile = find_supertile(Resolution(*dpi), lpi, angle)
    degrees, share = (0.02, 0.001) if cell_px <= 32 else (0.25, 0.005)
    for (x, y), turn in zip(supertile.basis / dpi, (0, -90), strict=True):
        assert abs((np.degrees(np.arctan2(-y, x)) - angle - turn + 180) % 360 - 180) <= degrees
        assert 1 / np.hypot(x, y) == pytest.approx(lpi, rel=share)


def spectral_peak(tint, dpi, lpi, angle):
    """The ruling and angle of the strongest wave near those given, by a Fourier transform on an ever finer grid."""
    size = len(tint)
    window, steps = np.hanning(size), np.arange(size)
    signal = (tint - tint.mean()) * window * window[:, None]
    best = lpi / dpi * np.exp(-1j * np.radians(angle))
    for reach in (4, 0.4, 0.04, 0.004):
        xs, ys = (centre + np.linspace(-reach, reach, 21) / size for centre in (best.real, best.imag))
        power = np.abs(np.exp(-2j * np.pi * ys[:, None] * steps) @ signal @ np.exp(-2j * np.pi * steps[:, None] * xs))
        row, column = np.unravel_index(power.argmax(), power.shape)
        best = xs[column] + 1j * ys[row]
    return abs(best) * dpi, -np.angle(best, deg=True)


@pytest.mark.parametrize(
    ("dpi", "lpi", "angle"),
    [(2400, 150, 45), (2400, 150, 15), (2540, 175, 75), (2400, 133, 0), (600, 85, 22.5), (1200, 40, 7.5), (600, 9, 30)],
)
def test_the_plates_spectrum_has_the_ruling_and_angle_asked_for_and_reported(dpi, lpi, angle):
    result = rip.halftone(np.full((1, 1), 180, np.uint8), dpi=dpi, lpi=lpi, angle=angle, width=f"{2000 / dpi}in")
    ruling, turned = spectral_peak(result.plate.to_array(), dpi, lpi, angle)
    degrees, share = (0.02, 0.001) if dpi / lpi <= 32 else (0.25, 0.005)
    assert abs(turned - angle) <= degrees
    assert ruling == pytest.approx(lpi, rel=share)
    assert (ruling, turned) == pytest.approx((result.screen.lpi, result.screen.angle), abs=0.005)


@given(st.lists(st.integers(-40, 40), min_size=4, max_size=4).filter(lambda v: v[0] * v[3] != v[1] * v[2]))
def test_the_brick_repeats_by_both_vectors_and_no_sooner(numbers):
    vectors = np.reshape(numbers, (2, 2))
    repeat = Repeat.by(vectors)
    y, x = np.mgrid[-9:9, -9:9]
    assert repeat.area == round(abs(np.linalg.det(vectors)))
    for dx, dy in vectors:
        assert np.array_equal(repeat.place(x + dx, y + dy), repeat.place(x, y))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"dpi": 300, "lpi": 150}, ["too fine", "at most 120 lpi"]),
        ({"dpi": "2400x300", "lpi": 150}, ["too fine"]),
        ({"dpi": 2400, "cell": "1m"}, ["limit", "at most 60.9 mm"]),
        ({"lpi": 1e-300}, ["limit"]),
    ],
)
def test_a_cell_that_the_device_cannot_hold_is_refused(options, words):
    with refused(*words):
        rip.compile("round", **options)
