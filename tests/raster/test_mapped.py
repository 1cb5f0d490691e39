from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

import rip
from rip import bands
from rip.geometry import skia_adapter
from rip.geometry.maps.spec import read_specs
from rip.geometry.shape import Shape, points_on, polygon
from rip.raster import mapped
from rip.raster.curved_mesh import CurvedMesh
from tests.support import ROOT, design, refused

MAPS = ["fisheye:m=3", "tan", "tan:radius=30%", "capacitor", "polar", "polar:spiral=30", "wave", "keyed", "z+.2sin(2z)"]
SIZE = 1200


def flat(level, spec, size=SIZE, **options):
    gray = np.full((4, 4), 255 - level, np.uint8)
    return rip.halftone(gray, **{"dpi": 600, "width": f"{size / 600}in", "map": spec, **options})


def far_from_edges(made, expected):
    """The pixels that differ, though they are more than a pixel from any edge."""
    square = np.ones((3, 3))
    near = ndimage.binary_dilation(expected, square) & ~ndimage.binary_erosion(expected, square, border_value=1)
    return (made != expected) & ~near


def forward_rendering(move, cells, size):
    """A square in each of `cells`, given by their corners, mapped point by point and filled by Skia."""
    square = points_on(polygon(np.array([[0.2, 0.2], [0.8, 0.2], [0.8, 0.8], [0.2, 0.8]])), 60)
    pixels = np.zeros(size, np.uint8)
    skia_adapter.draw(pixels, Shape(tuple(polygon(move(square + cell)) for cell in cells)), np.eye(2), [(0, 0)])
    return pixels > 0


@pytest.mark.parametrize("angle", [0, 30])
@pytest.mark.parametrize("spec", [*MAPS, "polar+wave"])
def test_the_page_agrees_with_the_forward_rendering(spec, angle):
    path = design({"ink": 0.4, "path": "M.2 .2 H.8 V.8 H.2 Z"}, tone="as-drawn")
    result = flat(102, spec, screen=path, lpi=12, angle=angle)
    mesh, mm = CurvedMesh(read_specs(spec, ""), result.screen, SIZE, SIZE, 0), 25.4 / 600

    def move(points):
        bent = mesh.map.forward(points @ result.screen.cells.basis @ np.array([mm, -1j * mm]))
        return np.column_stack([bent.real, -bent.imag]) / mm

    places = mesh.places(np.arange(SIZE) + 1j * np.arange(SIZE)[:, None])
    cells = np.unique(np.floor(places.real) + 1j * np.floor(places.imag))
    expected = forward_rendering(move, np.column_stack([cells.real, cells.imag]), (SIZE, SIZE))
    # Left out: where cells are too small to draw, and the capacitor's plates, across which cells cannot join.
    step = np.abs(np.gradient(places)).max(axis=0)
    unsure = ndimage.binary_dilation(step > 1 / 8, iterations=150 if spec == "capacitor" else 1)
    made = result.plate.to_array()
    assert unsure.mean() < 0.4
    assert not (far_from_edges(made, expected) & ~unsure)[1:-1, 1:-1].any()  # an edge just off the page is unseen


@pytest.mark.parametrize("spec", MAPS)
@pytest.mark.parametrize(
    ("options", "window"),
    [
        ({"screen": "round", "lpi": 150}, 130),
        ({"screen": "round", "lpi": 75, "angle": 0}, 200),
        ({"screen": "line", "lpi": 60, "angle": 0}, 200),
        ({"screen": "turning-star", "lpi": 60, "angle": 45}, 200),
    ],
    ids=lambda value: str(value["lpi"]) + value["screen"] if isinstance(value, dict) else "",
)
def test_a_flat_tint_stays_within_a_point(options, window, spec):
    for level in (26, 90, 128, 215):
        plate = flat(level, spec, **options).plate.to_array()
        seen = ndimage.gaussian_filter(plate.reshape(300, 4, 300, 4).mean(axis=(1, 3)), window / 12)[30:-30, 30:-30]
        assert np.abs(seen - level / 255).max() < 0.01, level


def test_where_cells_vanish_the_tone_stays_right():
    plate = flat(77, "polar", lpi=150).plate.to_array()
    assert plate[568:632, 568:632].mean() == pytest.approx(77 / 255, abs=0.003)


def test_there_is_no_seam_at_the_cut():
    below_the_centre = flat(128, "polar", screen="line", lpi=20, angle=20).plate.to_array()[700:]
    changes = (below_the_centre[:, 1:] != below_the_centre[:, :-1]).mean(axis=0)
    assert changes[598:601].max() < 3 * changes[560:640].mean()


@pytest.mark.parametrize(
    "options", [{"screen": "bird-fish", "lpi": 30}, {"text": "AB C", "letter_height": "0.6mm"}], ids=str
)
def test_the_picture_does_not_move(options):
    gray = np.full((600, 600), 255, np.uint8)
    gray[100:350, 200:500] = 0
    assert np.array_equal(rip.halftone(gray, width="1in", map="tan+keyed", **options).plate.to_array(), gray == 0)


@pytest.mark.parametrize("per_cell", [False, True])
def test_the_bytes_do_not_depend_on_bands_or_threads(per_cell, monkeypatch):
    gray = np.random.default_rng(0).integers(0, 256, (20, 21), np.uint8)
    given = {"screen": "hearts", "lpi": 20, "width": "1.01in", "map": "polar", "per_cell": per_cell}
    whole = rip.halftone(gray, "a.pbm", threads=1, **given)
    monkeypatch.setattr(bands, "_BAND_PX", 606 * 37)
    assert rip.halftone(gray, "b.pbm", threads=3, **given).output.read_bytes() == whole.output.read_bytes()


def test_per_cell_follows_the_map():
    gray = np.random.default_rng(0).integers(170, 240, (150, 150), np.uint8)
    given = {"screen": "round", "lpi": 8, "angle": 0, "width": "2in", "map": "tan"}
    torn, whole = (rip.halftone(gray, per_cell=each, **given).plate.to_array() for each in (False, True))
    even = flat(50, "tan", screen="round", lpi=8, angle=0).plate.to_array()
    assert (whole != even).mean() < 0.3 * (torn != even).mean()


def test_a_compiled_screen_is_mapped_from_its_own_tile():
    rip.compile("turning-star", "a.screen", lpi=20, angle=15)
    mapped, from_design = (flat(60, "keyed", screen=each, lpi=20, angle=15) for each in ("a.screen", "turning-star"))
    assert (mapped.plate.to_array() != from_design.plate.to_array()).mean() < 0.06
    assert mapped.plate.to_array().mean() == pytest.approx(60 / 255, abs=0.002)
    with pytest.warns(rip.RipWarning, match="Give its design"):
        flat(60, "fisheye:m=4", screen="a.screen")


def test_each_seed_has_its_own_keyed_plate():
    first, again, other = (flat(100, "keyed", 300, seed=seed).plate.to_array() for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert (first != other).mean() > 0.3


MAPPED = ROOT / "tests/stored/format-1/mapped.toml"


def test_a_designs_map_is_compiled_into_tiles_that_repeat():
    def fisheye(points):
        r = np.minimum(np.linalg.norm(points - (3, 2), axis=1, keepdims=True) / 1.8, 1 - 1e-12)
        return ((points - (3, 2)) / r * (2.5 * r / (1 - r)) / (1 + 2.5 * r / (1 - r)) + (3, 2)) * 60

    screen = rip.compile(MAPPED, "a.screen", lpi=10)
    expected = np.tile(forward_rendering(fisheye, np.mgrid[:6, :4].reshape(2, -1).T, (240, 360)), (2, 2))
    assert not far_from_edges(screen.tint(102, 720, 480), expected).any()
    assert np.bincount(screen.toggles).max() / screen.counts.size < 0.035  # the crossing joins its keys
    with refused("--per-cell", "[map]"):
        flat(9, None, screen="a.screen", per_cell=True)


@pytest.mark.parametrize("name", ["wave", "keyed", "tan", "polar"])
@pytest.mark.parametrize("body", ['path = "M0 0 H1 L.5 1 Z"\naspect = 1', 'text = "AB"'])
def test_a_mapped_design_is_calibrated(body, name):
    Path("a.toml").write_text(f'format = 2\n{body}\n[map]\nname = "{name}"\ncells = 4\n')
    screen = rip.compile("a.toml", dpi=300)
    assert np.abs(screen.coverage() - np.arange(256) / 255).max() < 0.0006
    if "path" in body and name in ("wave", "keyed"):  # the tile's edges join, so every dot is whole
        dots, _ = ndimage.label(screen.tint(30, 384, 384), np.ones((3, 3)))
        sizes = np.bincount(dots.ravel())[np.unique(dots[100:280, 100:280])[1:]]
        assert sizes[sizes > 3] == pytest.approx(32 * 32 * 30 / 255, rel=0.15)


@pytest.mark.parametrize(
    ("text", "word"), [("m = 3", "needs a name"), ('name = "tan"\nm = 3', "'m'"), ('name = "tan"\ncells = 0', "cells")]
)
def test_a_mistake_in_a_designs_map_is_named(text, word):
    Path("a.toml").write_text(f'path = "M0 0 H1 L.5 1 Z"\n[map]\n{text}')
    with refused("[map]", word):
        rip.compile("a.toml")


@pytest.mark.parametrize("side_px", [44, 64, 128])
def test_the_quick_ways_into_a_tile_agree_with_the_way_into_any(side_px, monkeypatch):
    """A shift of a whole width changes nothing, except that the quick ways are not taken."""
    picture, plates = np.random.default_rng(0).random((20, 20)), []

    def fine_enough(screen, finer, *_):
        fine = finer(side_px)
        assert fine.repeat == (side_px, side_px, 0)
        return replace(fine, repeat=fine.repeat._replace(shift=side_px)) if plates else fine

    monkeypatch.setattr(mapped, "_fine_enough", fine_enough)
    for _ in range(2):
        plates.append(rip.halftone(picture, screen="turning-star", lpi=50, width="30mm", map="polar").plate.to_array())
    assert np.array_equal(*plates)
