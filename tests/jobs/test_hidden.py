"""--hide and --decoder, judged by the ink in a plate with and without its film."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import rip
from tests.support import bits, ghostscript_bits, judge, likeness, refused, svg

JOB = {"dpi": 635, "lpi": 80, "width": "36mm"}  # 900 x 600 pixels
INSIDE, OUTSIDE = np.s_[230:370, 330:570], np.s_[:, :240]
LEFT_HALF = '<rect width="45" height="60"/>'


def tint(percent=50):
    return np.full((20, 30), 255 - round(2.55 * percent), np.uint8)


@pytest.fixture(autouse=True)
def _marks():
    """Each is dark in its middle ninth."""
    block = np.pad(np.zeros((60, 90), np.uint8), ((60,), (90,)), constant_values=255)
    Image.fromarray(block).save("block.png")
    Image.fromarray(np.dstack([0 * block + 255, ~block])).save("white.png")
    svg('<rect x="30" y="20" width="30" height="20"/>', "block.svg", 'viewBox="0 0 90 60"')
    svg(LEFT_HALF, "left.svg", 'viewBox="0 0 90 60"')


def hidden(picture=None, **options):
    """The first plate, and the film."""
    made = rip.halftone(
        tint() if picture is None else picture, **JOB | {"hide": "block.png"} | options, decoder="f.pbm"
    )
    return made.plate.to_array(), bits("f.pbm")


def contrast(ink):
    """In points."""
    return 100 * (ink[INSIDE].mean() - ink[OUTSIDE].mean())


def shown(plate, film):
    return ndimage.gaussian_filter(1.0 * (plate | film), 6) > 0.75


@pytest.mark.parametrize("percent", [15, 30, 50, 70, 85])
def test_the_tone_is_even_and_the_film_shows_what_theory_says(percent):
    plate, film = hidden(tint(percent))
    assert abs(contrast(plate)) < 1
    assert np.abs(ndimage.gaussian_filter(1.0 * plate, 50) - percent / 100).max() < 0.01
    assert contrast(plate | film) == pytest.approx(min(percent, 100 - percent), abs=10 if percent == 50 else 2)


@pytest.mark.parametrize(
    "options",
    [
        {"hide": "block.svg"},
        {"hide": "white.png"},
        {"angle": 0},
        {"screen": "waves", "lpi": 40},
        {"map": "fisheye + relief:text=A", "per_cell": True},
        {"dot_gain": 15, "max_tone": 90, "solid_type": True},
    ],
    ids=str,
)
def test_other_marks_and_screens(options):
    plate, film = hidden(**options)
    assert abs(contrast(plate)) < 1
    assert contrast(plate | film) > 25
    assert film.mean() == pytest.approx(0.5, abs=0.01)


def test_a_word_can_be_read_under_the_film():
    Image.fromarray(~shown(*hidden(hide="VALID"))).resize((300, 200)).save("seen.png")
    assert judge("sh", "-c", "tesseract seen.png - --psm 7 2>/dev/null").split() == [b"VALID"]


def test_only_its_own_seeds_film_works():
    plate, film = hidden(map="keyed", seed=1)
    assert contrast(plate | film) > 40
    for wrong in (hidden(map="keyed", seed=2)[1], hidden(map="keyed", seed=3)[1], hidden()[1]):
        assert abs(contrast(plate | wrong)) < 6


def test_it_fits_its_box_or_its_mask():
    rows, columns = np.nonzero(shown(*hidden(hide="H", hide_box="50%,2mm,18mm,50%")))
    assert (rows.min(), rows.max(), columns.mean()) == pytest.approx((50, 350, 675), abs=6)
    whole, (plate, film) = shown(*hidden(hide="H")), hidden(hide="H", mask="left.svg")
    assert likeness(shown(plate, film), whole) > 0.85
    assert not film[:, 450:].any()


@pytest.mark.parametrize("mark", [{"hide": "H"}, {"hide": None, "region": "left.svg:hide=H,lpi=80"}])
def test_one_region_of_a_lettered_ground_carries_it(mark):
    lettered = {"lpi": None, "text": "AB", "region": "left.svg:screen=line,lpi=80"}
    plate, film = hidden(**lettered | mark)
    assert likeness(shown(plate, film)[:, :440], shown(*hidden(hide="H"))) > 0.85
    assert not film[:, 450:].any()
    assert (plate == rip.halftone(tint(), **JOB | lettered).plate.to_array())[:, 450:].all()


def test_each_region_has_its_own_mark_and_one_film_shows_them_all():
    regions = ["left.svg:hide=H,angle=20", "left.svg:invert,hide=block.svg,hide-box=50%,0,50%,100%,map=keyed"]
    seen = shown(*hidden(hide=None, region=regions))
    assert likeness(seen[:, :440], shown(*hidden(hide="H"))) > 0.85
    rows, columns = np.nonzero(seen[:, 460:])
    assert (np.ptp(rows), np.ptp(columns), 460 + columns.mean()) == pytest.approx((100, 150, 675), abs=8)


def test_outlines_register_with_their_film():
    rip.halftone(tint(), "a.pdf", **JOB | {"lpi": 50}, vector=True, hide="block.png", decoder="film.pbm")
    plate = ghostscript_bits("a.pdf", 4 * 635)[2::4, 2::4]
    assert abs(contrast(plate)) < 1
    assert contrast(plate | bits("film.pbm")) > 35


@pytest.mark.parametrize(("options", "carrier"), [({}, "Black"), ({"hide_ink": "CYAN"}, "Cyan")])
def test_one_ink_carries_it(options, carrier):
    Image.new("CMYK", (30, 20), (128,) * 4).save("tint.tif")
    made = rip.halftone("tint.tif", **JOB, inks="cmyk", hide="block.png", decoder="f.pbm", **options)
    assert [each.name for each in made.separations if contrast(each.plate.to_array() | bits("f.pbm")) > 5] == [carrier]


def test_opaque_inks_carry_it_together():
    picture = np.full((20, 30, 3), (150, 70, 70), np.uint8)
    made = rip.halftone(picture, **JOB, ground="black", inks="white,red", hide="block.png", decoder="f.pbm")
    white, red = (each.plate.to_array() for each in made.separations)
    assert max(abs(contrast(white)), abs(contrast(red))) < 1
    assert contrast(white | red | bits("f.pbm")) > 20


def test_the_film_has_the_plates_sheet_mirror_and_marks_but_is_no_negative():
    sheet = {"marks": "crop,registration", "mirror": True, "negative": True, "compression": "lzw"}
    rip.halftone(tint(), "a.tif", **JOB, **sheet, hide="block.png", decoder="film.pdf")
    plate, film, picture = ~bits("a.tif"), ghostscript_bits("film.pdf", 635), np.s_[375:-375, 375:-375]
    assert contrast((plate | film)[picture]) > 40
    plate[picture] = film[picture] = False
    assert plate.any()
    assert (plate == film).all()


def test_each_sheet_of_a_split_picture_has_its_film():
    split = {"paper": "18x24mm", "margin": "0mm", "overlap": "0mm", "split": True}
    rip.halftone(tint(), "a.tif", **JOB, **split, hide="block.png", decoder="film.png")
    assert (np.hstack([bits("film-r1c1.png"), bits("film-r1c2.png")]) == hidden()[1]).all()


def test_the_preview_shows_it_only_under_the_film():
    rip.halftone(tint(40), **JOB, hide="block.png", preview="p.png")
    bare, covered = np.array_split(np.asarray(Image.open("p.png").convert("L"), float) / 255, 2)
    middle, side = np.s_[145:185, 200:290], np.s_[145:185, 40:130]
    assert (bare[middle].mean(), bare[side].mean()) == pytest.approx((0.6, 0.6), abs=0.01)
    assert (covered[middle].mean(), covered[side].mean()) == pytest.approx((0.1, 0.5), abs=0.03)


def test_a_batch_finds_files_leaves_words_and_keeps_track_of_films():
    Path("work").mkdir()
    Image.fromarray(tint()).save("work/tint.png")
    Path("block.png").rename("work/block.png")
    rows = "image,output,hide,decoder\ntint.png,1.tif,block.png,f1.tif\ntint.png,2.tif,1/9.00,f2.tif\n"
    Path("work/list.csv").write_text(rows)
    assert [row.status for row in rip.batch("work/list.csv", **JOB)] == ["made", "made"]
    assert contrast(bits("work/1.tif") | bits("work/f1.tif")) > 40
    assert (bits("work/2.tif") == hidden(hide="text=1/9.00")[0]).all()
    Path("work/f2.tif").unlink()
    assert [row.status for row in rip.batch("work/list.csv", **JOB)] == ["kept", "made"]
    Path("work/list.csv").write_text(rows.replace("f2", "f1"))
    with refused("both write"):
        rip.batch("work/list.csv", **JOB)


@pytest.mark.parametrize(
    ("percent", "options", "words"),
    [
        (50, {"hide": "a sentence that is far too long"}, "too fine"),
        (4, {}, "under 10% or over 90%"),
        (96, {}, "under 10% or over 90%"),
        (50, {"hide": "block"}, "not the file block.svg"),
        (50, {"mask": "left.svg", "hide_box": "50%,0,50%,100%"}, "outside the lines"),
    ],
)
def test_a_mark_that_will_not_show_is_warned_of(percent, options, words):
    with pytest.warns(rip.RipWarning, match=words):
        hidden(tint(percent), **options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"hide": "block.pgn"}, ["no file called 'block.pgn'", "text="]),
        ({"hide": "art/block"}, ["no file called"]),
        ({"hide": Path("block")}, ["no such file"]),
        ({"hide": " "}, ["200 characters"]),
        ({"hide": "flat.png"}, ["all one tone"]),
        ({"screen": "round"}, ["'round' cannot carry", "--screen line"]),
        ({"screen": "cross-line"}, ["cannot carry"]),
        ({"text": "AB", "lpi": None}, ["lettering cannot carry"]),
        ({"region": "ellipse:hide=A,screen=round"}, ["screen=line"]),
        ({"region": "ellipse:hide-box=0,0,9%,9%"}, ["hide=WORD"]),
        ({"colour": True}, ["--colour"]),
        ({"hide_ink": "blue"}, ["--hide-ink", "black"]),
        ({"hide_box": "0,0,10,10"}, ["left, top, width and height"]),
        ({"hide_box": "60%,0,50%,50%"}, ["reaches"]),
        ({"decoder": "film.jpg"}, [".tif"]),
        ({"decoder": "a.tif", "output": "a.tif"}, ["decoder", "one name"]),
        ({"decoder": "block.png"}, ["would overwrite"]),
    ],
)
def test_mistakes_are_named(options, words):
    Image.fromarray(tint()).save("flat.png")
    with refused(*words):
        rip.halftone(tint(), **JOB | {"hide": "block.png"} | options)
