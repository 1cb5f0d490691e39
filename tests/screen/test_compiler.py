import numpy as np
import pytest

import rip
from tests.support import ROOT, cell, centres, design, refused

BAR = ROOT / "tests/stored/format-1/turning-bar.toml"
X, Y = centres()
SQUARE = "M.3 .3 H.7 V.7 H.3 Z"
DISC = "M.2 .5 A.3 .3 0 0 0 .8 .5 A.3 .3 0 0 0 .2 .5 Z"


def box(left, right, top, bottom):
    return (left < X) & (right > X) & (top < Y) & (bottom > Y)


def drawn(*keys):
    return design(*keys, tone="as-drawn")


DESIGNS = {
    "turning bar": lambda: BAR,
    "one square": lambda: design({"ink": 0.16, "path": SQUARE}),
    "one hole": lambda: design({"ink": 0.8, "path": DISC, "paint": "paper"}),
    "a bow tie": lambda: design({"ink": 0.3, "path": "M.1 .1 L.9 .9 V.1 L.1 .9 Z"}),
    "unlike at the crossing": lambda: design(
        {"ink": 0.28, "path": DISC}, {"ink": 0.7, "path": "M.5 .1 L.9 .8 H.1 Z", "paint": "paper", "offset": [0.5, 0.5]}
    ),
    "colours swapped in place": lambda: design(
        {"ink": 0.3, "path": DISC}, {"ink": 0.7, "path": DISC, "paint": "paper"}
    ),
    "a later key that is smaller": lambda: design({"ink": 0.2, "path": DISC}, {"ink": 0.6, "path": SQUARE}),
}


@pytest.mark.parametrize("grid", [(600, 106, 45), (2400, 150, 15), ("600x300", 20, 0), (300, 100, 0)], ids=str)
@pytest.mark.parametrize("make", DESIGNS.values(), ids=DESIGNS)
def test_every_level_inks_its_share(make, grid):
    coverage = rip.compile(make(), dpi=grid[0], lpi=grid[1], angle=grid[2]).coverage()
    assert np.abs(coverage - np.arange(256) / 255).max() < 0.0006
    assert (np.diff(coverage) > 0).all()
    assert (coverage[0], coverage[-1]) == (0, 1)


def test_coverage_is_what_the_page_shows():
    screen = rip.compile(BAR, dpi=1200, lpi=100, angle=20)
    for level in (1, 60, 128, 254):
        assert screen.tint(level, 1500, 1500).mean() == pytest.approx(screen.coverage()[level], abs=0.001)


@pytest.mark.parametrize("make", DESIGNS.values(), ids=DESIGNS)
def test_no_level_jumps_from_the_last(make):
    screen = rip.compile(make(), dpi=1000, lpi=10, angle=0)
    tiles = np.array([screen.tint(level, 100, 100) for level in range(256)])
    assert (tiles[1:] != tiles[:-1]).mean(axis=(1, 2)).max() < 0.04


def test_the_keys_appear_at_their_ink():
    assert (cell(BAR, 51) != box(0, 1, 0.4, 0.6)).mean() < 0.002
    assert (cell(BAR, 102) != box(0.3, 0.7, 0, 1)).mean() < 0.002
    hole = np.roll(box(0.276, 0.724, 0.276, 0.724), (50, 50), (0, 1))
    assert (cell(BAR, 204) != ~hole).mean() < 0.01
    assert not rip.compile(BAR).nests


def test_as_drawn_follows_equation_1_through_the_kappa_curve():
    path = drawn(
        {"ink": 0, "path": "M0 .4 H1 V.6 H0 Z", "ease": [[0, 0], [0.5, 0.2], [1, 1]]},
        {"ink": 0.8, "path": "M.3 0 H.7 V1 H.3 Z"},
    )
    for level, t in ((51, 0.1), (102, 0.2), (153, 0.6), (204, 1)):
        assert np.array_equal(cell(path, level), box(0.3 * t, 1 - 0.3 * t, 0.4 - 0.4 * t, 0.6 + 0.4 * t))


def test_as_drawn_shrinks_to_nothing_and_closes_to_solid():
    path = drawn({"ink": 0.4, "path": SQUARE})
    assert np.array_equal(cell(path, 51), box(0.4, 0.6, 0.4, 0.6))
    assert not cell(path, 0).any()
    assert cell(path, 255).all()


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("M.1 .1 H.6 V.6 H.1 Z M.4 .4 H.9 V.9 H.4 Z", box(0.1, 0.6, 0.1, 0.6) | box(0.4, 0.9, 0.4, 0.9)),
        ("M.1 .1 H.9 V.9 H.1 Z M.4 .4 V.6 H.6 V.4 Z", box(0.1, 0.9, 0.1, 0.9) & ~box(0.4, 0.6, 0.4, 0.6)),
        ("M.1 .1 L.9 .9 V.1 L.1 .9 Z", box(0.1, 0.9, 0, 1) & (abs(Y - 0.5) < abs(X - 0.5))),
        ("M.8 -.1 H1.3 V.2 H.8 Z", ~box(0.3, 0.8, -1, 2) & ~box(-1, 2, 0.2, 0.9)),
        (DISC, np.hypot(X - 0.5, Y - 0.5) < 0.3),
        ("M0 1 Q.5 -1 1 1 Z", (2 * X - 1) ** 2 < Y),
    ],
    ids=["overlaps ink", "a counter stays open", "crossing itself", "wrapping round", "arcs", "a parabola"],
)
def test_filling(data, expected):
    assert (cell(drawn({"ink": 0.4, "path": data}), 102) != expected).mean() < 0.009


def test_angles_turn_counter_clockwise():
    marker = drawn({"ink": 0.4, "path": "M.6 .4 H.9 V.6 H.6 Z"})  # on the right
    assert np.array_equal(rip.compile(marker, dpi=1000, lpi=10, angle=90).tint(102, 100, 100), box(0.4, 0.6, 0.1, 0.4))


def test_dots_are_round_on_paper_at_unequal_resolutions():
    y, x = np.nonzero(rip.compile("round", dpi="600x300", lpi=5, angle=0).tint(80, 120, 60))
    assert x.std() / 600 == pytest.approx(y.std() / 300, rel=0.01)


def test_the_seed_picks_the_cells_and_repeats():
    first, again, other = (rip.compile("round", seed=seed).tint(3, 200, 200) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_a_design_with_no_area_is_refused():
    with refused("paints nothing"):
        rip.compile(design({"ink": 0.5, "path": "M0 0 L1 0 Z"}))
