import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

from rip.geometry.distance import distance_to


@given(st.integers(1, 40), st.integers(1, 40), st.sampled_from([0, 0.02, 0.5]))
def test_distances_are_scipys(rows, columns, share):
    random = np.random.default_rng(rows * columns)
    target = random.random((rows, columns)) < share
    target[random.integers(rows), random.integers(columns)] = True
    tiled = ndimage.distance_transform_edt(~np.tile(target, (3, 3)))
    assert distance_to(target) == pytest.approx(tiled[rows:-rows, columns:-columns], rel=1e-6)
    assert distance_to(target, wraps=False) == pytest.approx(ndimage.distance_transform_edt(~target), rel=1e-6)
