import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rip
from rip.drawing.tour import tour_through, uncrossed
from tests.support import refused

PHOTO = np.random.default_rng(0).random((20, 20))


def layer(ink, **options):
    return rip.lines(1 - np.asarray(ink, float), width="100mm", **options).drawing.layers[0]


@pytest.mark.parametrize("more", [{}, {"carrier": 0.3, "cycles": 3, "angle": 30}], ids=str)
@pytest.mark.parametrize("method", ["sine", "triangle", "spiral"])
def test_length_is_linear_in_ink(method, more):
    inks = np.linspace(0, 1, 11)
    lengths = np.array([layer([[ink]], method=method, rows=30, **more).lengths_mm()[0] for ink in inks])
    assert lengths[-1] > 2 * lengths[0]
    assert (lengths - lengths[0]) / np.ptp(lengths) == pytest.approx(inks, abs=0.02)


@pytest.mark.parametrize("method", ["sine", "triangle"])
def test_rows_do_not_collide_unless_asked(method):
    for amplitude, height in ((1, 9.5), (1.5, 14.25)):
        rows = layer([[1]], method=method, rows=10, pen="0.5mm", join=False, amplitude=amplitude).lines
        assert len(rows) == 10
        assert (np.ptp(rows[4][:, 1]), rows[4][:, 1].mean()) == pytest.approx((height, 45), abs=0.1)


@pytest.mark.parametrize("angle", [0, 30, 90, 135])
def test_joining_moves_no_wave_and_all_stays_on_the_page(angle):
    (joined,), apart = (layer(PHOTO, rows=20, angle=angle, join=each).lines for each in (True, False))
    assert np.array_equal(joined, np.vstack(apart))
    assert 0 < joined.min() < joined.max() < 100
    assert layer(PHOTO, rows=20, angle=angle, join=False).lengths_mm()[1] < 400


def test_rows_slope_counter_clockwise_and_follow_the_picture():
    row = layer([[0]], angle=30, join=False).lines[40]
    assert np.degrees(np.arctan(-np.polyfit(*row.T, 1)[0])) == pytest.approx(30, abs=0.2)
    rows = layer(np.kron([[0, 1], [0, 0]], np.ones((50, 50))), rows=10, join=False).lines
    heights = [[np.ptp(row[side(row[:, 0]), 1]) for side in (lambda x: x < 45, lambda x: x > 55)] for row in rows]
    assert (np.array(heights) > 5).tolist() == [[False, True]] * 5 + [[False, False]] * 5


def test_the_pen_limits_the_frequency_and_its_tones_are_told():
    with pytest.warns(rip.RipWarning, match="2 mm"):
        row = layer([[1]], method="triangle", rows=10, pen="1mm", wavelength="0.5mm", join=False).lines[0]
    assert np.diff(row[:, 0]) == pytest.approx(1)
    given = {"width": "100mm", "rows": 20, "pen": "0.5mm", "wavelength": "2mm", "join": False}
    reached = [rip.lines(np.full((1, 1), gray), "a.pbm", **given) for gray in (1.0, 0.0)]
    assert [each.separations[0].ink for each in reached] == pytest.approx(reached[0].drawing.layers[0].tones, abs=0.05)


def crossings(ring):
    start = ring @ [1, 1j]
    along = np.roll(start, -1) - start
    sides = [(along[:, None].conj() * (ends - start[:, None])).imag for ends in (start, np.roll(start, -1))]
    straddles = sides[0] * sides[1] < -1e-12
    return np.count_nonzero(straddles & straddles.T)


@given(st.integers(1, 400), st.sampled_from([1, 3, 12]), st.booleans())
def test_a_tour_visits_each_point_once_and_never_crosses(count, clumps, on_a_grid):
    random = np.random.default_rng(count)
    points = random.normal(size=(count, 2)) + 40 * random.random((clumps, 2))[random.integers(0, clumps, count)]
    points = points.round() if on_a_grid else points
    tour = uncrossed(points, tour_through(points))
    assert sorted(tour) == list(range(count))
    assert crossings(points[tour]) == 0


def test_a_tour_is_within_10_percent_of_the_estimate():
    points = np.random.default_rng(0).random((20_000, 2))
    ring = points[tour_through(points)]
    assert np.hypot(*(ring - np.roll(ring, 1, axis=0)).T).sum() < 1.08 * 0.7124 * 20_000**0.5


def test_tsp_is_one_closed_line_whose_length_follows_the_ink():
    (line,) = layer(np.kron([[0.3, 0.9]], np.ones((100, 50))), method="tsp", dots=2000).lines
    assert (len(line), line[0].tolist(), crossings(line[:-1])) == (2001, line[-1].tolist(), 0)
    steps = np.hypot(*np.diff(line, axis=0).T)
    assert steps[line[1:, 0] > 50].sum() / steps[line[1:, 0] < 50].sum() == pytest.approx(3, rel=0.12)
    assert not layer([[0]], method="tsp").lines


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rows": 0}, ["--rows"]),
        ({"pen": "5mm"}, ["fewer --rows"]),
        ({"rows": 10_000}, ["limit"]),
        ({"dots": 500}, ["--method tsp"]),
        ({"machine": "lazer"}, ["Did you mean 'laser'"]),
        ({"machine": "embroidery", "width": "14cm", "output": "a.dst"}, ["140.0 x 140.0", "130 x 180"]),
    ],
)
def test_a_mistake_is_named(options, words):
    with refused(*words):
        rip.lines(PHOTO, **options)
