import numpy as np
import pytest
from scipy import ndimage

import rip
from rip import bands
from rip.raster.stencils import LightSquares, Stencils
from tests.support import cell, design, likeness, svg


def made(gray, screen, **options):
    return rip.halftone(
        gray, screen=screen, width=f"{gray.shape[1] / 400}in", per_cell=True, fine_tones=False, **options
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
    with pytest.warns(rip.RipWarning, match="cross style"):
        screen = rip.compile(design(path="M0 0 H1 L.5 1 Z", repeat=repeat, aspect=aspect), dpi=400, lpi=10, angle=angle)
    ink = blocks(0, 114)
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


def test_black_stays_solid_beside_white_in_a_conventional_screen():
    gray = np.full((120, 240), 255, np.uint8)
    gray[:, :130] = 0
    plate = made(gray, rip.compile("round", dpi=400, lpi=10, angle=0))
    assert plate[:, :120].all()
    assert not plate[:, 160:].any()
    assert plate[:, 120:160].mean() == pytest.approx(0.25, abs=0.003)


def longest_upright_edge(plate):
    changes = plate[:, 1:] != plate[:, :-1]
    runs, _ = ndimage.label(changes, [[0, 1, 0]] * 3)
    return np.bincount(runs[runs > 0]).max()


@pytest.mark.parametrize("name", ["bird-fish", "hearts", "turning-star"])
def test_no_shape_is_cut_along_a_square_edge_and_a_saved_screen_knows_how(name):
    screen = rip.compile(name, "a.screen", dpi=400, lpi=5)
    gray = np.full((400, 480), 200, np.uint8)
    gray[:, :240] = 45
    plate = made(gray, "a.screen")
    assert np.array_equal(plate, made(gray, screen))
    assert longest_upright_edge(plate[80:-80]) < 45
    assert plate.mean() == pytest.approx(1 - gray.mean() / 255, abs=0.03)


def grainy(level):
    noise = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(400, 400)), 3)
    return np.clip(255 - level + 25 * noise / noise.std(), 1, 254).astype(np.uint8)


def test_by_default_grain_does_not_tear_a_drawing():
    star = svg('<path d="M50 0L62 36H100L69 59L81 95L50 73L19 95L31 59L0 36H38Z"/>')

    def worst_likeness(**options):
        plate = rip.halftone(grainy(50), screen=star, width="1in", dpi=400, lpi=5, **options).plate.to_array()
        stars, _ = ndimage.label(plate)
        own = [
            stars[box] == number
            for number, box in enumerate(ndimage.find_objects(stars), 1)
            if all(each.start > 0 and each.stop < 400 for each in box)
        ]
        return min(likeness(each, cell(star, 50, 200)[:150]) for each in own if each.sum() > 100)

    assert worst_likeness() > 0.9 > worst_likeness(per_cell=False)


def test_by_default_grain_does_not_shred_letters_that_are_turning():
    def specks(**options):
        plate = rip.halftone(grainy(120), text="HOB", letter_height="3mm", width="1in", dpi=400, **options).plate
        return ndimage.label(plate.to_array())[1] + ndimage.label(~plate.to_array())[1]

    assert specks() < specks(per_cell=False) / 2


@pytest.mark.parametrize(
    "options",
    [{"screen": "hearts", "lpi": 10}, {"screen": "hearts", "lpi": 10, "shadows": "frame"}, {"text": "AB"}],
    ids=str,
)
def test_by_default_white_beside_a_tint_stays_clear_and_a_rule_on_it_stays_solid(options):
    gray = np.full((400, 400), 255, np.uint8)
    gray[:, :130], gray[:, 300:303] = 120, 0
    plate = rip.halftone(gray, width="1in", dpi=400, **options).plate.to_array()
    assert np.array_equal(plate[:, 130:], gray[:, 130:] == 0)


@pytest.mark.parametrize(
    "how",
    [
        {"screen": "turning-star", "lpi": 37.5, "angle": 45},
        {"screen": "round", "lpi": 40, "angle": 0, "dpi": "600x300", "fine_tones": False},
        {"screen": "euclidean", "lpi": 12, "angle": 108.435},
        {"screen": "hearts", "lpi": 20},
        {"text": "Rip", "letter_height": "1mm", "per_cell": None},
        {"text": "Rip", "letter_height": "1mm"},
    ],
    ids=str,
)
def test_stencils_give_the_bits_that_walking_each_row_does(how, monkeypatch):
    picture = ndimage.zoom(np.random.default_rng(1).random((9, 9)), 12, order=1)
    how, made = {"per_cell": True, "width": "50mm", **how}, []
    suiting = Stencils.suiting
    monkeypatch.setattr("rip.bands._BAND_PX", 2**17)
    monkeypatch.setattr(Stencils, "suiting", lambda *given: made.append(suiting(*given)) or made[-1])
    through_stencils = rip.halftone(picture, **how).plate.to_array()
    assert made[0] is not None
    monkeypatch.setattr(Stencils, "suiting", lambda *given: None)
    assert np.array_equal(through_stencils, rip.halftone(picture, **how).plate.to_array())


@pytest.mark.parametrize("lpi", [37.5, 21])
def test_dots_are_painted_round_every_speck_on_a_dark_ground(lpi, monkeypatch):
    """Elsewhere holes cover the dots, which are skipped."""
    gray = np.random.default_rng(2).integers(0, 90, (150, 150), np.uint8)
    for y, x in np.random.default_rng(3).integers(-2, 150, (14, 2)).clip(0):
        gray[y : y + 3, x : x + 3] = 255
    how = {"screen": "turning-star", "lpi": lpi, "angle": 45, "per_cell": True, "width": "64mm"}
    spread, found = LightSquares.spread, []
    monkeypatch.setattr(LightSquares, "spread", lambda light: found.append(spread(light)) or found[-1])
    through_stencils = rip.halftone(gray, **how).plate.to_array()
    assert 0.1 < found[0].is_light.mean() < 0.9
    monkeypatch.setattr(Stencils, "suiting", lambda *given: None)
    assert np.array_equal(through_stencils, rip.halftone(gray, **how).plate.to_array())
