"""Blending keys whose contours do not correspond."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rip.geometry.align import aligned
from rip.geometry.blend import Morph, between
from rip.geometry.canvas import Canvas
from rip.geometry.pathdata import read_path
from rip.geometry.shape import Shape, area, points_on, polygon
from tests.support import pieces

CANVAS = Canvas(np.eye(2) * 300)
TIMES = np.linspace(0, 1, 9)


def disc(radius, x=0.5, sweep=1):
    arc = f"A{radius} {radius} 0 0 {sweep}"
    return f"M{x - radius} .5 {arc} {x + radius} .5 {arc} {x - radius} .5 Z"


def blend(start, end):
    shapes = Shape(read_path(start)), Shape(read_path(end))
    way = between(*shapes)
    fills = [CANVAS.fill(way.at(t)) if isinstance(way, Morph) else way.fill(t, CANVAS) for t in TIMES]
    for fill, shape in zip((fills[0], fills[-1]), shapes, strict=True):
        assert (fill != CANVAS.fill(shape)).mean() < 0.002
    return fills


L_SHAPE = "M.1 .1 H.4 V.6 H.9 V.9 H.1 Z"
FAT_L = [
    "M.9 .9 H.1 V.1 H.6 V.4 H.9 Z",
    "M.1 .1 V.9 H.9 V.4 H.6 V.1 Z",
    "M.6 .4 V.1 H.1 V.9 H.9 V.4 Z",
    "M.5 .9 H.1 V.5 V.1 H.6 V.4 H.7 H.9 V.9 Z",
]


@pytest.mark.parametrize("end", FAT_L, ids=["another start", "reversed", "both", "more nodes"])
def test_how_a_key_was_drawn_does_not_matter(end):
    for made, expected in zip(blend(L_SHAPE, end), blend(L_SHAPE, "M.1 .1 H.6 V.4 H.9 V.9 H.1 Z"), strict=True):
        assert (made != expected).mean() < 0.002


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("M.5 .1 L.9 .5 L.5 .9 L.1 .5 Z", "M.85 .3 L.7 .85 L.15 .7 L.3 .15 Z"),
        ("M.2 .2 H.8 V.8 H.2 Z", "M.2 .2 L.8 .8 V.2 L.2 .8 Z"),
    ],
    ids=["a turn of 60 degrees", "into a bow tie"],
)
def test_keys_that_correspond_follow_equation_1(start, end):
    (a,), (b,) = read_path(start), read_path(end)
    assert between(Shape((a,)), Shape((b,))).at(0.3).contours[0] == pytest.approx(0.7 * a + 0.3 * b)


@pytest.mark.parametrize(
    "frame", ["M.1 .1 H.9 V.9 H.1 Z M.25 .25 V.75 H.75 V.25 Z", "M.75 .75 H.25 V.25 H.75 Z M.9 .1 H.1 V.9 H.9 Z"]
)
def test_a_ring_becomes_a_frame_and_keeps_its_hole(frame):
    assert {pieces(fill) for fill in blend(disc(0.3) + disc(0.24, sweep=0), frame)} == {(1, 1)}


def test_one_blob_becomes_two_by_dividing():
    fills = blend(disc(0.2), disc(0.17, 0.22) + disc(0.17, 0.78))
    counts = [pieces(fill)[0] for fill in fills]
    assert counts == sorted(counts)
    assert (counts[2], counts[-1]) == (1, 2)
    assert all((fill != fill[:, ::-1]).mean() < 0.004 for fill in fills)


def test_a_new_piece_beside_one_that_stays_grows_in_its_own_place():
    fills = blend(disc(0.2, 0.3), disc(0.2, 0.3) + disc(0.15, 0.7))
    assert all(pieces(fill) == (2, 0) for fill in fills[1:])


def test_a_hole_opens():
    assert [pieces(fill) for fill in blend(disc(0.3), disc(0.4) + disc(0.2, sweep=0))] == [(1, 0)] + [(1, 1)] * 8


def test_a_triangles_corners_stay_sharp_on_the_way_to_a_disc():
    way = between(Shape(read_path("M.5 .1 L.85 .7 H.15 Z")), Shape(read_path(disc(0.4))))
    (contour,) = way.at(0.5).contours
    leaving, arriving = ((contour[:, i + 1] - contour[:, i]) @ [1, 1j] for i in (0, 2))
    assert np.count_nonzero(np.abs(np.angle(leaving / np.roll(arriving, 1), deg=True)) > 20) == 3


@st.composite
def blobs(draw):
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    count = draw(st.integers(4, 30))
    turns = (np.arange(count) + random.random(count) * 0.8) / count + random.random()
    corners = random.uniform(0.15, 0.45, count) * np.exp(2j * np.pi * turns) + 0.5 + 0.5j
    return polygon(np.column_stack([corners.real, corners.imag]))


@given(blobs(), blobs())
def test_aligning_keeps_both_outlines(a, b):
    pair = aligned(a, b)
    assert len(pair[0]) == len(pair[1])
    for made, given_one in zip(pair, (a, b), strict=True):
        assert area(points_on(made, 1)) == pytest.approx(area(points_on(given_one, 1)), abs=1e-6)
        assert made[:, 3] == pytest.approx(np.roll(made[:, 0], -1, axis=0), abs=1e-6)


def test_unlike_drawings_never_twist():
    comb = "M.1 .1 H.9 V.2 H.2 V.45 H.9 V.55 H.2 V.8 H.9 V.9 H.1 Z"
    spiral = "M.1 .9 V.1 H.9 V.9 H.35 V.35 H.65 V.5 H.5 V.75 H.75 V.25 H.25 V.9 Z"
    areas = [fill.mean() for fill in blend(comb, spiral)]
    assert min(areas) > 0.95 * min(areas[0], areas[-1])
