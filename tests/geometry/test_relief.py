"""The relief map: its geometry, its syntax, and its files."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from scipy import ndimage

import rip
from rip.geometry.maps.area import Area
from rip.geometry.maps.emblem import Emblem
from rip.geometry.maps.spec import Spec, build_map, read_specs, written_as_text
from rip.options import HalftoneOptions
from rip.raster.curved_mesh import CurvedMesh
from tests.support import bits, design, refused, svg

PAGE = Area(60, 40, (0.5, -0.5j))
POINTS = PAGE.points(150, spare=0.1)
TINT = np.full((20, 30), 153, np.uint8)
LINES = {"screen": "line", "angle": 0, "cell": "0.5mm", "dpi": 508, "width": "30mm"}


def made(spec, page=PAGE):
    return build_map(HalftoneOptions(map=spec).map, page)


def block(name="block.png"):
    """Black in the middle ninth."""
    Image.fromarray(np.pad(np.zeros((20, 30), np.uint8), ((20,), (30,)), constant_values=255)).save(name)
    return name


def jacobian(move, points, step=1e-5):
    across, up = ((move(points + each) - move(points - each)) / (2 * step) for each in (step, 1j * step))
    return (across.conj() * up).imag


@given(
    seed=st.integers(0, 99),
    side=st.sampled_from([2, 7, 60]),
    depth=st.sampled_from([0.1, 2, 30, 3000]),
    softness=st.sampled_from([0.2, 1, 50]),
    direction=st.floats(-360, 360),
    width=st.sampled_from([3, 60, 900]),
)
def test_it_never_folds_and_is_undone_whatever_the_picture(seed, side, depth, softness, direction, width):
    cliffs = Emblem(np.random.default_rng(seed).choice(np.uint8([0, 255]), (side, side)), 1.5)
    (spec,) = read_specs(f"relief:depth={depth}mm,softness={softness}mm,direction={direction},width={width}mm", "--map")
    forward, inverse = build_map([replace(spec, emblem=lambda: cliffs)], PAGE._replace(width_mm=30, height_mm=20))
    points = POINTS[::3, ::3] / 2
    assert np.abs(jacobian(inverse, points) - 1).max() <= 0.501
    assert np.abs(forward(inverse(points)) - points).max() < 1e-4


def test_the_least_softness_on_a_cliff_is_as_steep_as_is_allowed_and_no_steeper():
    areas = jacobian(made(f"relief:image={block()},depth=3mm,softness=0.01mm").inverse, POINTS)
    assert (areas.min(), areas.max()) == pytest.approx((0.5, 1.5), abs=1e-3)


@pytest.mark.parametrize(
    ("settings", "periods", "lift"),
    [
        ("", (0.5, -0.5j), 0.75j),
        ("", (1 + 1j, 1 - 1j), 1.5 * (-1 + 1j)),
        ("", (7, 3 - 0.4j), 0.6j),  # a row of text, and the next one staggered
        (",depth=1mm,direction=0", (0.5, -0.5j), 1),
    ],
)
def test_the_dark_part_is_lifted_across_the_rows_and_the_ground_stays(settings, periods, lift):
    inverse = made(f"relief:image={block()}{settings}", PAGE._replace(periods=periods)).inverse
    points = np.array([30 - 20j, 3 - 3j, 200 + 50j])
    assert points - inverse(points) == pytest.approx([lift, 0, 0], abs=2e-3)


def test_it_lies_where_it_is_told_and_takes_its_depth_from_the_screen_after_another_map():
    alone = made(f"relief:image={block()},x=10mm,y=25%,width=50%").inverse
    points = np.array([10 - 10j, 30 - 20j])
    assert points - alone(points) == pytest.approx([0.75j, 0], abs=1e-3)
    forward, inverse = made("wave + relief:image=block.png,x=10mm,y=25%,width=50%")
    assert inverse(POINTS) == pytest.approx(made("wave").inverse(alone(POINTS)))
    assert forward(inverse(POINTS)) == pytest.approx(POINTS, abs=1e-5)


def test_in_a_shaded_picture_the_light_is_high():
    Image.fromarray(np.tile(np.arange(256, dtype=np.uint8), (171, 1))).save("ramp.png")
    points = np.array([15 - 20j, 45 - 20j])
    assert points - made("relief:image=ramp.png,depth=2mm").inverse(points) == pytest.approx([0.5j, 1.5j], abs=0.02)


@pytest.mark.parametrize(
    ("written", "text", "count"),
    [
        ("relief:text=Yes, we can: 1+1 (now),depth=1mm", "Yes, we can: 1+1 (now)", 1),
        ('relief:text="a, b=c; sun + wave" + wave', "a, b=c; sun + wave", 2),
        ("RELIEF:depth=1mm, Text = 'it''s';keyed", "it's", 2),
        ("relief:text=\u201cA|B\u201d", "A|B", 1),
    ],
)
def test_words_survive_the_syntax(written, text, count):
    specs = read_specs(written, "--map")
    assert (specs[0].settings["text"], len(specs)) == (text, count)


@given(st.text("ab ,+;|:=\"'\\/.", min_size=1, max_size=12))
def test_any_files_name_can_be_written_and_read_back(name):
    spec = Spec("relief", {"image": name, "x": "3mm"})
    assert read_specs(written_as_text(spec), "--map") == [spec]


@pytest.mark.parametrize("screen", [{}, {"screen": None, "cell": None, "text": "AB", "letter_height": "1mm"}])
def test_the_tone_stays_while_the_screen_moves(screen):
    plain, lifted = (rip.halftone(TINT, **LINES | screen, map=each).plate.to_array() for each in ("z", "relief:text=H"))
    assert (plain != lifted).mean() > 0.05
    assert np.abs(ndimage.gaussian_filter(1.0 * lifted - plain, 50)[50:-50, 50:-50]).max() < 0.012


def test_no_stroke_is_lost_between_the_places_where_the_mesh_is_tested():
    screen = rip.compile("line", dpi=600, lpi=60, angle=0)
    mesh = CurvedMesh(HalftoneOptions(map="relief:text=VALID 1234").map, screen, 1400, 500, 0)
    boxes, corners = mesh.patches(0, 500)
    middles = (boxes[:, 0] + 1j * boxes[:, 1]) + boxes[:, 2] * (0.5 + 0.5j)
    below = middles + 0.5j * boxes[:, 2]
    missed = [mesh.places(middles) - corners.mean(axis=1), mesh.places(below) - corners[:, 2:].mean(axis=1)]
    assert np.abs(missed).max() < 0.05  # of a cell, which is ten pixels


def test_without_a_word_or_a_file_it_is_of_the_jobs_own_picture():
    Image.fromarray(np.asarray(Image.open(block())) // 2 + 64).save("own.png")
    own, named = (rip.halftone("own.png", **LINES, map=each).plate for each in ("relief", "relief:image=own.png"))
    assert (own.to_array() != named.to_array()).mean() < 0.002
    assert (own.to_array() != rip.halftone("own.png", **LINES, map="z").plate.to_array()).mean() > 0.05
    with pytest.warns(rip.RipWarning, match="all one tone"):
        rip.halftone(TINT, **LINES, map="relief")


def test_a_regions_text_after_a_map_is_still_the_regions():
    (region,) = HalftoneOptions(region="ellipse:map=relief:text=A,depth=1mm,text=Ada").region
    assert (region.settings["text"], region.settings["map"][0].settings) == ("Ada", {"text": "A", "depth": "1mm"})


def test_its_file_is_found_beside_a_list_or_a_preset_and_is_an_input():
    folder = Path("a, b=c + wave")
    folder.mkdir()
    Image.fromarray(TINT).save(folder / "tint.png")
    block(folder / "seal.png")
    (folder / "own.toml").write_text('map = "keyed + relief:image=seal.png"')
    (folder / "list.csv").write_text(
        "image,output,map,preset\ntint.png,1.tif,keyed+relief:image=seal.png,\ntint.png,2.tif,,own.toml"
    )

    def statuses():
        return [row.status for row in rip.batch(folder / "list.csv", **LINES)]

    assert (statuses(), statuses()) == (["made"] * 2, ["kept"] * 2)
    assert (bits(folder / "1.tif") == bits(folder / "2.tif")).all()
    Image.open(folder / "seal.png").rotate(30, fillcolor=255).save(folder / "seal.png")
    assert statuses() == ["made"] * 2
    with refused("would overwrite"):
        rip.halftone(TINT, folder / "seal.png", preset=folder / "own.toml")
    with refused("would overwrite"):
        rip.halftone(TINT, "block.png", region=f"ellipse:map=relief:image={block()}")


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("relief:VALID", "relief:text=VALID"),
        ("relief:text=A,image=a.png", "join two"),
        ("relief:text=", "1 to 200"),
        ("relief:text=A,dept=1mm", "'depth'"),
        ("relief:text=A,depth=2", "unit"),
        ("relief:text=A,x=-90mm", "off the page"),
        ("relief:image=none.png", "no such file"),
        ("relief:image=art.svg", "paints nothing"),
    ],
)
def test_mistakes_are_named(spec, words):
    svg("")
    with refused(words):
        rip.halftone(TINT, **LINES, map=spec)


def test_a_design_cannot_hold_one():
    path = design(text="AB")
    path.write_text(path.read_text() + '[map]\nname = "relief"\ntext = "A"')
    with refused("[map]", "--map instead"):
        rip.compile(path)
