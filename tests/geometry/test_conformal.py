import numpy as np
import pytest
from scipy.special import wrightomega

from rip.geometry.maps import conformal

END = np.pi * 1j  # of the capacitor's upper plate


@pytest.mark.parametrize(("middle", "spread"), [(0, 1), (0, 5), (0, 1e4), (END, 0.01), (END - 4, 0.01), (-END - 50, 1)])
def test_the_capacitors_inverse_is_scipys(middle, spread):
    w = middle + spread * np.random.default_rng(0).normal(size=(200, 100, 2)) @ (1, 1j)
    assert np.abs(conformal._capacitor_inverse(w) - (w - 1 - wrightomega(w - 1))).max() < 1e-12 * max(spread, 1)


def test_the_capacitors_inverse_takes_a_plates_end_and_what_is_no_place():
    found = conformal._capacitor_inverse(np.array([END, np.inf, np.nan]))
    assert found[0] == pytest.approx(END)
    assert not np.isfinite(found[1:]).any()


@pytest.mark.parametrize("count", [1, 2, 7, 1000])
def test_percentiles_are_numpys(count):
    values = np.random.default_rng(count).random(count)
    for percent in (0.02, 50):
        assert conformal.percentile(values, percent) == pytest.approx(np.percentile(values, percent), rel=1e-14)
