"""Guilloche's strands, measured as geometry and on the plate."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from scipy.spatial import KDTree

import rip
from rip.drawing.guilloche.settings import PATTERNS
from rip.geometry.polylines import as_pairs
from rip.jobs.guilloche import draw_guilloche
from rip.options import GuillocheOptions
from rip.raster.linework import paint_coats
from rip.units import Resolution
from rip.values.linework import Coat, Strand
from tests.drawing.guilloche.support import design, drawn, strands_of
from tests.support import refused, thinner_than

SIZES = {
    "rosette": {"width": "30mm"},
    "oval": {"width": "30mm"},
    "border": {"width": "45mm", "height": "32mm"},
    "background": {"width": "25mm", "height": "20mm"},
}
RING = {"kind": "rosette", "depth": "20mm", "lobes": 6}
LACE = {"inner": [0.4, 0.03], "outer": [0.9, -0.05, 0.02], "waves": 1.5}


def test_a_bands_strands_are_the_curves_of_the_formula():
    band = LACE | {"strands": 5, "plies": 2, "twist": 0.6, "reach": 0.8, "loop": 0.5}
    strands = strands_of(design(RING | {"band": [band]}))
    t = np.linspace(0, 1, 200_000)
    assert len(strands) == 10
    for strand, (ply, j) in zip(strands, itertools.product(range(2), range(5)), strict=True):
        phase = 2 * np.pi * (9 * t + (ply + 0.6 * (j - 2) / 5) / 2)
        turn = 2 * np.pi * t + 0.5 * np.sin(phase) / 9
        inner, outer = 0.4 + 0.03 * np.cos(6 * turn), 0.9 - 0.05 * np.cos(6 * turn) + 0.02 * np.cos(12 * turn)
        radius = 20 * (inner + (outer - inner) * (0.2 * j / 4 + 0.8 * (1 + np.cos(phase)) / 2))
        exact = KDTree(np.column_stack([20 + radius * np.sin(turn), 20 - radius * np.cos(turn)]))
        middles = (strand.points[1:] + strand.points[:-1]) / 2
        assert exact.query(as_pairs(np.append(strand.points, middles)))[0].max() < 0.003


@pytest.mark.parametrize("pattern", ["rosette", "oval", "border"])
def test_strands_close_with_no_kink_and_stay_on_the_page(pattern):
    for seed in range(8):
        made = draw_guilloche(GuillocheOptions(pattern=pattern, seed=seed, **SIZES[pattern]))
        strands = [each for coats in made.linework.coats.values() for coat in coats for each in coat.strands]
        points = as_pairs(np.concatenate([each.points for each in strands]))
        assert (points >= 0.04).all() and (points <= np.subtract(made.linework.size_mm, 0.04)).all()
        if made.design.elements[0].corners != "rosette":  # whose sides stop at the rosettes
            assert all(each.is_closed for each in strands)
        for each in (each.points for each in strands if each.is_closed):
            steps = np.diff(each)
            turns = np.abs(np.angle(steps / np.roll(steps, 1)))
            assert turns[0] <= 1.3 * turns[1:].max() + 1e-6


@pytest.mark.parametrize("pattern", PATTERNS)
def test_seeds_differ_and_none_clogs(pattern):
    """No blot is as wide as five lines, but for the bands that are meant to be solid."""
    seen = set()
    for seed in range(6):
        linework = draw_guilloche(GuillocheOptions(pattern=pattern, seed=seed, **SIZES[pattern])).linework
        coats = [coat for own in linework.coats.values() for coat in own if not coat.is_reversed]
        size_px = tuple(round(each * 30) for each in linework.size_mm)
        ink = paint_coats(coats, linework.size_mm, size_px, Resolution(762, 762)).to_array()
        assert 2 * ndimage.distance_transform_edt(np.pad(ink, 1)).max() / 30 < 5 * 0.08
        assert ink.mean() > 0.05
        seen.add(ink.tobytes())
    assert len(seen) == 6


@pytest.mark.parametrize("corners", ["round", "rosette"])
def test_a_borders_four_corners_are_alike(corners):
    bands = {"band": [{"inner": 0.1, "outer": [0.8, 0.1], "strands": 6}]}
    bands |= {"corner-band": [{"inner": 0.3, "outer": 0.9, "strands": 3}]} if corners == "rosette" else {}
    border = {"kind": "border", "depth": "6mm", "lobes": 22, "corners": corners, **bands}
    ink = drawn(design(border, width="50mm", height="30mm"))
    for flipped in (ink[::-1], ink[:, ::-1]):
        assert (ink & ~ndimage.binary_dilation(flipped)).sum() < 1e-3 * ink.sum()
    assert not ink[230:370, 230:770].any() and ink[:150, :150].mean() > 0.05


def test_an_ovals_opening_is_the_ellipse_that_its_depth_leaves():
    ink = rip.guilloche(pattern="oval", width="30mm", height="40mm", depth="5mm", dpi=508).plate.to_array()
    y, x = (np.argwhere(ink) + 0.5).T / 20
    reach, turn = np.hypot((x - 15) / 10, (y - 20) / 15), np.angle((x - 15) + 1j * (y - 20))
    nearest = [reach[np.abs(turn - each) < 0.1].min() for each in np.linspace(-3, 3, 20)]
    assert nearest == pytest.approx([1] * 20, abs=0.01)


def test_lines_that_never_cross_keep_the_least_gap_everywhere():
    band = {"inner": [0.4, 0.06], "outer": [0.8, -0.06], "reach": 0, "strands": 80}
    with pytest.warns(rip.RipWarning, match=r"room for only \d+ of its 80 strands"):
        strands = strands_of(design(RING | {"band": [band]}), min_stroke="0.15mm", min_gap="0.2mm")
    dense = [as_pairs(np.linspace(each.points[:-1], each.points[1:], 12).ravel()) for each in strands]
    least = min(KDTree(one).query(other)[0].min() for one, other in itertools.pairwise(dense))
    assert {each.widths_mm for each in strands} == {0.15}
    assert 0.2 - 0.002 < least - 0.15 < 0.26


def test_lace_opens_to_the_least_gap_between_its_crossings():
    with pytest.warns(rip.RipWarning, match="room for only"):
        ink = drawn(design(RING | {"band": [LACE | {"strands": 200}]}), min_gap="0.4mm", dpi=1016)
    y, x = np.indices(ink.shape) / 40 - 20
    holes = ndimage.label(~ink)[0]
    mid_band = np.setdiff1d(holes[np.abs(np.hypot(x, y) - 13) < 0.5], [0])
    mid_band = mid_band[np.bincount(holes.ravel())[mid_band] > 3]  # a mesh's sharp tip may be a pixel by itself
    widths = 2 * ndimage.maximum(ndimage.distance_transform_edt(~ink), holes, mid_band) / 40
    assert len(widths) > 100 and 0.37 < widths.min() < 0.7


@pytest.mark.parametrize("seed", range(3))
def test_no_line_is_thinner_than_the_least(seed):
    ink = rip.guilloche(pattern="background", seed=seed, width="25mm", min_stroke="0.2mm", dpi=1270).plate.to_array()
    assert thinner_than(ink, 9) == 0 < thinner_than(ink, 13)


def test_a_picture_swells_lines_from_the_pen_to_the_gap():
    Image.fromarray(np.tile(np.repeat(np.uint8([255, 128, 0]), 100), (200, 1))).save("steps.png")
    band = {"inner": 0, "outer": 0.9, "strands": 10, "reach": 0}  # 0.5 mm apart
    ground = {"kind": "background", "depth": "5mm", "lobes": 1, "picture": "steps.png", "band": [band]}
    ink = drawn(design(ground, width="30mm", height="20mm"), pen="0.1mm", min_gap="0.1mm", dpi=2540)
    shares = [ink[225:1725, left : left + 600].mean() for left in (200, 1200, 2200)]
    assert shares == pytest.approx([0.2, 0.5, 0.8], abs=0.021)


def test_a_blank_picture_is_refused():
    Image.new("L", (20, 20), 255).save("blank.png")
    with refused("blank.png", "blank"):
        rip.guilloche("a.svg", picture="blank.png")
    assert not Path("a.svg").exists()


def test_the_painter_takes_just_the_pixels_whose_centres_are_in_a_line_or_a_shape():
    points = np.array([1 + 1j, 4 + 1j, 4 + 3j, 2.2 + 2.4j, 7 + 4.6j, 7.05 + 4.5j, -1 + 3.3j]) + 0.013 + 0.007j
    corners = np.array([5 + 0.5j, 7.5 + 1j, 6 + 2.9j, 5 + 0.5j]) + 0.003
    coat = Coat((Strand(points, 0.37),), ((np.linspace(corners[:-1], corners[1:], 4, axis=1),),))
    plate = paint_coats([coat], (8, 5), (163, 50), Resolution(517.5, 254))
    y, x = np.indices((50, 163)) + 0.5
    centres = (x * 8 / 163 + 1j * y / 10)[..., None]
    steps = np.diff(points)
    along = np.clip(((centres - points[:-1]) / steps).real, 0, 1)
    in_line = (np.abs(centres - points[:-1] - along * steps) < 0.185).any(axis=2)
    in_shape = (((centres - corners[:-1]) / np.diff(corners)).imag > 0).all(axis=2)
    assert (plate.to_array() == in_line | in_shape).all()
    assert (np.vstack([plate.band(top, top + 5) for top in range(0, 50, 5)]) == plate.band(0, 50)).all()
    cut = paint_coats([coat._replace(is_reversed=True)], (8, 5), (163, 50), plate.dpi)
    assert (cut.to_array() == in_shape & ~in_line).all()
