import numpy as np
import pytest

import rip
from rip import bands
from tests.support import design


def made(gray, screen, **options):
    return rip.halftone(
        gray, screen=screen, width=f"{gray.shape[1] / 400}in", per_cell=True, **options
    ).plate.to_array()


def expected(screen, levels):
    plate = np.zeros(levels.shape, bool)
    for level in np.unique(levels):
        plate |= screen.tint(level, *levels.shape[::-1]) & (levels == level)
    return plate


def means(ink, cells):
    _, cells = np.unique(cells, return_inverse=True)
    return np.floor(np.bincount(cells.ravel(), ink.ravel()) / np.bincount(cells.ravel()) + 0.5).astype(int)[cells]


def blocks(low, high):
    return np.kron(np.random.default_rng(0).integers(low, high, (9, 11)), np.ones((23, 29), int))


@pytest.mark.parametrize("angle", [0, 30, 90, 200])
@pytest.mark.parametrize(("repeat", "aspect"), [("grid", 1), ("grid", 0.6), ("brick", 1)])
def test_each_cell_takes_the_tile_for_its_mean(repeat, aspect, angle, monkeypatch):
    monkeypatch.setattr(bands, "_BAND_PX", 5000)
    screen = rip.compile(design(path="M0 0 H1 L.5 1 Z", repeat=repeat, aspect=aspect), dpi=400, lpi=10, angle=angle)
    ink = blocks(0, 135)
    u, v = np.moveaxis((np.dstack(np.indices(ink.shape)[::-1]) + 0.5) @ np.linalg.inv(screen.cells.basis), 2, 0) + 1e-9
    row = np.floor(v / aspect)
    cells = row * 1000 + np.floor(u - row / 2 * (repeat == "brick"))
    assert np.array_equal(made((255 - ink).astype(np.uint8), screen), expected(screen, means(ink, cells)))


def test_in_the_shadows_each_hole_is_whole():
    screen, ink = rip.compile("turning-star", dpi=400, lpi=10), blocks(150, 256)
    y, x = np.indices(ink.shape)
    cells = (y + 20) // 40 * 1000 + (x + 20) // 40
    assert np.array_equal(made((255 - ink).astype(np.uint8), screen), expected(screen, means(ink, cells)))


def test_a_dot_drawn_across_the_cells_corner_is_whole():
    screen = rip.compile(design({"ink": 0.5, "path": "M-.35 -.35 H.35 V.35 H-.35 Z"}), dpi=400, lpi=10)
    ink = blocks(0, 120)
    y, x = np.indices(ink.shape)
    cells = (y + 20) // 40 * 1000 + (x + 20) // 40
    assert np.array_equal(made((255 - ink).astype(np.uint8), screen), expected(screen, means(ink, cells)))


def test_black_stays_solid_beside_white_and_a_saved_screen_keeps_its_cells():
    rip.compile("bird-fish", "a.screen", dpi=400, lpi=10)
    gray = np.full((120, 240), 255, np.uint8)
    gray[:, :130] = 0
    plate = made(gray, "a.screen")
    assert plate[:, :120].all()
    assert not plate[:, 160:].any()
    assert plate[:, 120:160].mean() == pytest.approx(0.25, abs=0.003)
