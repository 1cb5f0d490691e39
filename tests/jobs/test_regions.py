"""Regions and whole cells, against the plates of each screen alone."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import rip
from rip.options import HalftoneOptions
from rip.options.region_text import split_regions
from tests.image.pdf.support import pdf
from tests.image.test_masks import radii
from tests.support import ROOT, refused, svg

SIZE = {"width": "2in", "dpi": 300}
RAMP = np.tile(np.linspace(255, 0, 60).astype(np.uint8), (60, 1))
STARS, HEARTS = {"screen": "turning-star", "cell": "4mm"}, {"screen": "hearts", "cell": "3mm"}
CMYK = {"inks": "cmyk", "rosette": "free"}
LETTERS = {"text": "HOLD", "letter_height": "2mm"}


def tint(percent):
    return np.full((60, 60), round(255 - 2.55 * percent), np.uint8)


def plates(image=RAMP, **options):
    return np.array([each.plate.to_array() for each in rip.halftone(image, **SIZE | options).separations])


def disc(name="disc.svg", radius=30):
    return svg(f'<circle cx="50" cy="50" r="{radius}"/>', name)


def half(name="left.svg"):
    return svg('<rect width="50" height="100"/>', name)


@pytest.mark.parametrize(
    ("job", "own", "alone"),
    [
        (STARS, LETTERS, LETTERS),
        (LETTERS, HEARTS, HEARTS),
        (STARS, {"screen": "hearts"}, HEARTS | {"cell": "4mm"}),  # the ruling of a screen of the same kind is kept
        ({"lpi": 40}, {"screen": "hearts"}, {"screen": "hearts"}),
        (STARS, {"lpi": 10, "angle": 30}, {"screen": "turning-star", "lpi": 10, "angle": 30}),
        (LETTERS, {"text": "ON"}, LETTERS | {"text": "ON"}),
        (STARS, {"map": "wave"}, STARS | {"map": "wave"}),
        (STARS | {"map": "wave"}, {"map": "none", "dot_gain": 20}, STARS | {"dot_gain": 20}),
        (CMYK | {"lpi": 60}, {"lpi": 50}, CMYK | {"lpi": 50}),
        (
            {"inks": "white,red", "ground": "navy", "lpi": 40},
            {"lpi": 25},
            {"inks": "white,red", "ground": "navy", "lpi": 25},
        ),
    ],
)
def test_each_side_is_the_plate_of_its_screen_alone(job, own, alone):
    picture = np.dstack([RAMP, RAMP.T, RAMP])
    both = plates(picture, **job, region={half(): own})
    assert np.array_equal(both[..., :300], plates(picture, **alone)[..., :300])
    assert np.array_equal(both[..., 300:], plates(picture, **job)[..., 300:])


def test_later_regions_lie_on_top_and_are_cropped_and_turned_with_the_picture():
    placed = {"crop": "25%,0,75%,75%", "rotate": 90}
    (both,) = plates(**STARS, **placed, region=["ellipse:lpi=20", f"{half()}:invert,lpi=30"])
    (stars,), (middle,), (top,) = (
        plates(screen="turning-star", **placed, **own) for own in ({"cell": "4mm"}, {"lpi": 20}, {"lpi": 30})
    )
    expected = np.where(radii(both.shape) < 1, middle, stars)
    expected[:400] = top[:400]
    assert np.count_nonzero(both != expected) < 5


def test_a_pages_type_keeps_its_plain_screen():
    pdf("q 72 0 0 36 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 99> EI Q .6 g 0 36 72 36 re f", name="art.pdf")
    both = plates("art.pdf", screen_on="images", **STARS, region={half(): HEARTS})
    assert np.array_equal(both[:, :298], plates("art.pdf")[:, :298])
    assert np.array_equal(both[:, 302:, :300], plates("art.pdf", **HEARTS)[:, 302:, :300])


@pytest.mark.parametrize("whole_cells", [False, True])
@pytest.mark.parametrize("own", [LETTERS, HEARTS], ids=["letters", "hearts"])
def test_there_is_no_step_or_seam_in_tone(own, whole_cells):
    """In rings a cell wide, inside the border, across it and outside it."""
    for percent in (10, 30, 50, 70, 90):
        (bits,) = plates(tint(percent), width="6in", **STARS, region={disc(): own}, whole_cells=whole_cells)
        from_border_mm = (radii(bits.shape) - 0.6) * 76.2
        rings = [bits[np.abs(from_border_mm - middle) < 2].mean() for middle in (-4, -2, 0, 2, 4, 6)]
        assert rings == pytest.approx([percent / 100] * 6, abs=0.03)


@pytest.mark.parametrize(
    "screen",
    [STARS, HEARTS, LETTERS, STARS | {"map": "fisheye"}, {"lpi": 12}],
    ids=["stars", "hearts", "letters", "mapped", "dots"],
)
@pytest.mark.parametrize("percent", [15, 35])
def test_a_mask_cuts_no_shape(screen, percent):
    alone, cut, whole = (
        plates(tint(percent), **screen, **own)[0]
        for own in ({}, {"mask": "ellipse"}, {"mask": "ellipse", "whole_cells": True})
    )
    labels, count = ndimage.label(alone)

    def torn(bits):
        shares = ndimage.mean(bits, labels, np.arange(1, count + 1))
        return np.count_nonzero((shares > 0.03) & (shares < 0.9))

    assert torn(cut) > 10
    assert torn(whole) == 0
    assert not whole[radii(whole.shape) > 1].any()
    assert whole[radii(whole.shape) < 0.6].mean() == pytest.approx(percent / 100, abs=0.03)


def test_in_the_dark_a_mask_keeps_each_cell_round_its_hole():
    (bits,) = plates(tint(85), **STARS, mask="ellipse", whole_cells=True)
    assert bits.sum() / ndimage.binary_fill_holes(bits).sum() == pytest.approx(0.85, abs=0.005)


@pytest.mark.parametrize("percent", [20, 85])
def test_a_border_cuts_no_shape_of_either_screen(percent):
    """Each star, or hole, is there with its surroundings, or gone. The same is true of letters."""
    is_dark = percent > 50

    def torn(whole_cells, own):
        (joined,), (alone,) = (
            plates(tint(percent), **each) ^ is_dark
            for each in (STARS | {"region": {disc(): LETTERS}, "whole_cells": whole_cells}, own)
        )
        labels, count = ndimage.label(alone, np.ones((3, 3)))
        shapes = np.arange(1, count + 1)
        shares = ndimage.mean(joined, labels, shapes)[ndimage.sum(alone, labels, shapes) > 50]
        rims = ndimage.mean(joined, ndimage.grey_dilation(labels, 3) * ~alone, shapes)[
            ndimage.sum(alone, labels, shapes) > 50
        ]
        # What another screen puts in a shape's place fills its rim as much as its inside.
        return np.count_nonzero((shares - rims > 0.45) & (shares < 0.97))

    assert torn(False, STARS) > 2
    assert torn(False, LETTERS) > 2
    assert torn(True, STARS) == torn(True, LETTERS) == 0


@pytest.mark.parametrize("mask", [None, "ellipse"])
def test_black_has_no_pinhole_between_three_screens(mask):
    regions = {half(): HEARTS, disc(radius=25): LETTERS}
    (bits,) = plates(tint(100), **STARS, region=regions, whole_cells=True, mask=mask)
    assert bits[radii(bits.shape) < (0.75 if mask else 2)].all()


def test_threads_and_bands_change_nothing():
    one, two = (
        rip.halftone(RAMP, **SIZE, **STARS, region={disc(): HEARTS}, whole_cells=True, threads=each).plate
        for each in (1, 3)
    )
    assert np.array_equal(one.band(0, 600), np.vstack([two.band(0, 217), two.band(217, 600)]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"C:\art\a,b.png:screen=D:\x.svg", {"mask": r"C:\art\a,b.png", "screen": r"D:\x.svg"}),
        ("m.png:text=Note: a, b and c=d, Letter-Height = 2mm", {"text": "Note: a, b and c=d", "letter_height": "2mm"}),
        ('m.png:text="a,cell=b ",invert', {"text": "a,cell=b ", "invert": True}),
        (
            "m.png:map=fisheye:m=3,radius=4mm,cell=2mm,map=tan",
            {"map": ["fisheye:m=3,radius=4mm", "tan"], "cell": "2mm"},
        ),
        (
            "m.png:no-per-cell,axes=wght=700,opsz=14,font=A",
            {"per_cell": False, "axes": "wght=700,opsz=14", "font": ["A"]},
        ),
        ("m.png:cell=2,5mm,as=drawing", {"cell": "2,5mm", "as_": "drawing"}),
    ],
)
def test_settings_may_hold_commas_colons_and_equals_signs(text, expected):
    assert split_regions(text, "--region") == [{"mask": "m.png"} | expected]


def test_each_way_to_give_regions_from_python():
    ways = [
        "m.png:lpi=9",
        ["m.png:lpi=9"],
        {"m.png": {"lpi": 9}},
        {Path("m.png"): "lpi=9"},
        [{"mask": "m.png", "lpi": 9}],
    ]
    assert [HalftoneOptions(region=each).region for each in ways] == [((Path("m.png"), False, {"lpi": 9}),)] * len(ways)


@pytest.mark.parametrize(
    ("region", "words"),
    [
        ("left.svg", ["--region", "left.svg", "face.png:screen="]),
        ("left.svg:sreen=hearts", ["left.svg", "'sreen'", "'screen'"]),
        ("left.svg:text=A,b=c", ["left.svg", "'b'", "quotes"]),
        ("left.svg:screen=harts", ["left.svg", "harts", "hearts"]),
        ("left.svg:cell=2", ["left.svg", "--cell", "unit"]),
        ("left.svg:cell=2mm,lpi=9", ["left.svg", "both"]),
        ("left.svg:lpi=9,lpi=9", ["left.svg", "twice"]),
        ("left.svg:invert", ["left.svg", "no screen"]),
        ("left.svg:letter-height=2mm", ["left.svg", "--text"]),
        ("lost.png:lpi=9", ["lost.png", "no such file"]),
        ("none.png:lpi=9", ["none.png", "empty"]),
    ],
)
def test_mistakes_are_named(region, words):
    half()
    Image.fromarray(tint(100)).save("none.png")
    with refused(*words):
        plates(region=region)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"region": ["disc.svg:lpi=9", "ellipse:lpi=12"]}, "disc.svg does not show"),
        ({"region": "disc.svg:cell=30mm", "whole_cells": True}, "too narrow"),
        ({"region": "ramp.png:lpi=9"}, "ramp.png.*mid-gray"),
        ({"mask": "disc.svg", "cell": "30mm", "whole_cells": True}, "No whole cell"),
        ({"mask": "ramp.png", "whole_cells": True}, "no effect"),
        ({"mask": "ellipse", "feather": "2mm", "whole_cells": True}, "no effect"),
        ({"mask": "ellipse", "screen": "stochastic", "whole_cells": True}, "no effect"),
    ],
)
def test_what_is_lost_is_warned_of(options, words):
    disc()
    Image.fromarray(RAMP).save("ramp.png")
    with pytest.warns(rip.RipWarning, match=words):
        plates(dpi=100, **options)


def test_a_regions_files_are_never_overwritten():
    Image.fromarray(tint(0)).save("all.png")
    Image.fromarray(RAMP).save("screen.png")
    for output in ("all.png", "screen.png"):
        with refused(output):
            rip.halftone(RAMP, output, region="all.png:screen=screen.png")


def test_a_stored_preset_finds_its_masks_beside_it():
    stored = ROOT / "tests/stored/format-3"
    face = stored / "regions-face.svg"
    regions = [f"{face}:text=ADA, COUNTESS,letter-height=2mm", f"{face}:invert,map=wave:length=20mm,amplitude=1mm"]
    prepared = {"crop": "4:5,top", "levels": "10,240,1.2", "contrast": 10, "sharpen": "80,1mm", "mask": "ellipse"}
    assert np.array_equal(
        plates(preset=stored / "regions.toml"), plates(**prepared, **STARS, region=regions, whole_cells=True)
    )


def test_a_batch_finds_its_masks_and_sees_them_change():
    Path("jobs").mkdir()
    Image.fromarray(RAMP).save("jobs/ramp.png")
    Path("jobs/list.csv").write_text('image,output,region,region\nramp.png,a.tif,"m.svg:lpi=9,angle=5",n.svg:lpi=20\n')
    shutil.copy(disc(), "jobs/m.svg")
    statuses = []
    for radius in (10, 10, 20):
        disc("jobs/n.svg", radius)
        statuses += [row.status for row in rip.batch("jobs/list.csv", **SIZE)]
    assert statuses == ["made", "kept", "made"]
    rip.halftone(RAMP, "b.tif", region=["jobs/m.svg:lpi=9,angle=5", "jobs/n.svg:lpi=20"], **SIZE)
    assert Path("b.tif").read_bytes() == Path("jobs/a.tif").read_bytes()


def test_outlines_give_a_regions_dots_a_ruling_that_is_seen_and_refuse_a_fine_one():
    for name, region in (("a.svg", "screen=round"), ("b.svg", "screen=round,cell=2.5mm,per-cell")):
        rip.halftone(RAMP, name, width="15mm", dpi=300, **STARS, region=f"{half()}:{region}")
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()
    with refused("--cell"):
        rip.halftone(RAMP, "c.svg", width="60cm", **STARS, region="left.svg:screen=round,lpi=150")
