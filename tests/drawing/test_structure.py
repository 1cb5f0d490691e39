"""The methods that follow the picture's structure."""

import numpy as np
import pytest
from scipy.spatial import KDTree

import rip
from tests.drawing.support import inked, layer

LINES = np.full((500, 500), 0.15)
LINES[:, 24::50] = LINES[:, 25::50] = 0.85
DISC = np.where(np.hypot(*np.ogrid[-1:1:400j, -1:1:400j]) < 0.5, 0.6, 0.25)


def on_the_lines(method, **options):
    x = layer(LINES, method=method, dots=4000, **options).centres[:, 0] * 5
    return np.count_nonzero(np.abs(x % 50 - 25) <= 1)


@pytest.mark.parametrize("method", ["graph", "priority"])
def test_thin_lines_get_more_dots_than_from_voronoi(method):
    assert on_the_lines(method) > 1.2 * on_the_lines("voronoi")


@pytest.mark.parametrize("method", ["graph", "priority"])
def test_the_edges_count_for_as_much_as_asked(method):
    assert on_the_lines(method, edges=0) < on_the_lines(method) < on_the_lines(method, edges=3)


@pytest.mark.parametrize("method", ["graph", "priority", "hedcut", "example", "scanned"])
def test_tone_rises_steadily_along_a_wedge(method):
    plate = inked(np.tile(np.linspace(0, 1, 500), (300, 1)), method=method, dot_size="0.5mm", dpi=508)
    tones = plate.reshape(-1, 20, 100).mean(axis=(0, 2))
    assert np.diff(tones[:18]).min() > 0.015
    assert tones[:14] == pytest.approx(np.arange(14) / 20 + 0.025, abs=0.05)


def alignment(points):
    """Of the way to each dot's nearest neighbour with the disc's edge: 1 if along it, and 0 if at random."""
    z = (points - 50) @ [1, 1j]
    ways = z[KDTree(points).query(points, 2)[1][:, 1]] - z
    return -np.cos(2 * np.angle(ways / z))[np.abs(np.abs(z) - 25) < 15].mean()


def test_a_hedcuts_dots_line_up_with_the_edge():
    hedcut, voronoi = (alignment(layer(DISC, method=each, dots=6000).centres) for each in ("hedcut", "voronoi"))
    assert hedcut > 0.85
    assert abs(voronoi) < 0.15


def test_a_hedcuts_rows_follow_isophotes_where_there_are_no_edges():
    glow = 0.1 + 0.7 * np.exp(-3 * np.hypot(*np.ogrid[-1:1:400j, -1:1:400j]) ** 2)
    level, round_ = (alignment(layer(glow, method="hedcut", dots=6000, isophotes=each).centres) for each in (0, 2))
    assert (abs(level) < 0.15, round_ > 0.8) == (True, True)


def test_a_hedcut_of_a_smooth_ramp_has_no_thin_rows():
    ramp = np.tile(np.linspace(0.02, 1, 300), (100, 1))
    heights = layer(ramp, method="hedcut", dot_size="0.5mm").centres[:, 1]
    rows = np.bincount(np.cumsum(np.diff(np.sort(heights), prepend=heights.min()) > 0.2))
    assert rows.min() > 0.95 * rows.mean()


def test_a_hedcuts_dots_are_sized_by_the_tone():
    dots = layer(DISC, method="hedcut", dots=6000)
    out = np.hypot(*(dots.centres - 50).T)
    assert np.median(dots.sizes[out < 20]) / np.median(dots.sizes[out > 30]) == pytest.approx(
        np.sqrt(0.6 / 0.25), rel=0.06
    )


@pytest.mark.parametrize("method", ["graph", "priority", "hedcut", "example", "scanned"])
@pytest.mark.parametrize("shape", [(1, 1), (1, 300), (200, 2)])
@pytest.mark.parametrize("dots", [1, 7, 300])
def test_any_picture_gets_exactly_its_dots(method, shape, dots):
    drawing = rip.stipple(np.full(shape, 0.5), method=method, dots=dots).drawing
    (centres,) = (each.centres for each in drawing.layers)
    assert len(centres) == dots
    assert ((centres >= 0) & (centres <= (drawing.width_mm, drawing.height_mm))).all()
