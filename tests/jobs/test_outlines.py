"""Screened art as outlines, rendered by other programs and compared with the plate."""

import re
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pygcode
import pypdf
import pytest
import svgelements
from PIL import Image, ImageDraw
from scipy import ndimage

import rip
from rip.jobs.rosettes import with_rosettes
from rip.options import HalftoneOptions
from rip.values import PROCESS
from tests.jobs.test_colour import RISO, from_afar, pixels, ramp, separations
from tests.support import ROOT, judge, refused

SIZE = {"width": "1.5in", "dpi": 400}
HEARTS = {"screen": "hearts", "cell": "3mm", **SIZE}
SVG = "{http://www.w3.org/2000/svg}"


def wedge():
    return np.tile(np.linspace(0, 255, 120).round().astype(np.uint8), (80, 1))


def tint(level):
    return np.full((40, 40), 255 - level, np.uint8)


def seen(path, dpi=400):
    """Rows by columns of RGB."""
    if path.endswith(".svg"):
        judge("rsvg-convert", "-b", "white", "-d", dpi, "-p", dpi, "-o", "page.png", path)
    elif path.endswith(".eps"):
        device = "-sDEVICE=png16m", f"-r{4 * dpi}", "-dDownScaleFactor=4"
        judge("gs", "-q", "-dSAFER", "-dEPSCrop", *device, "-o", "page.png", path)
    else:
        judge("pdftoppm", "-r", dpi, "-png", "-singlefile", path, "page")
    return np.asarray(Image.open("page.png").convert("RGB"))


def off_the_edges(ink, plate):
    """The share of pixels that differ, and are not beside an edge."""
    ink = ink[: len(plate), : plate.shape[1]]
    is_flat = [ndimage.maximum_filter(each, 3) == ndimage.minimum_filter(each, 3) for each in (ink, plate)]
    return ((ink != plate) & is_flat[0] & is_flat[1]).mean()


def assert_matches(path, plate):
    gray = seen(path)[..., 1]
    assert gray.shape == pytest.approx(plate.shape, abs=1)
    assert off_the_edges(gray < 128, plate) < 1e-4
    assert 1 - gray[: len(plate), : plate.shape[1]].mean() / 255 == pytest.approx(plate.mean(), abs=0.012)


@pytest.mark.parametrize(
    "how",
    [
        {"screen": "hearts", "cell": "3mm"},
        {"cell": "2mm", "angle": 15},
        {"screen": "line", "cell": "2mm"},
        {"screen": "bird-fish", "cell": "4mm"},
        {"text": "Rip 48", "letter_height": "2mm"},
        {"screen": "square", "cell": "3mm", "map": "fisheye"},
        {"cell": "0.8mm", "min_dot": "0.3mm"},
        {"cell": "3mm", "mask": "ellipse", "margin": "0.1in", "mirror": True, "negative": True},
    ],
    ids=str,
)
def test_an_svg_matches_the_plate_over_all_tones(how):
    rip.halftone(wedge(), "art.svg", **how, **SIZE)
    assert_matches("art.svg", rip.halftone(wedge(), **how, **SIZE).plate.to_array())


@pytest.mark.parametrize("path", ["art.pdf", "art.eps"])
def test_pdf_and_eps_match_the_plate(path):
    rip.halftone(wedge(), path, vector=True, **HEARTS)
    gray, plate = seen(path)[..., 1], rip.halftone(wedge(), **HEARTS).plate.to_array()
    assert off_the_edges(gray < 140, plate) < 1e-4
    assert b"/Image" not in Path(path).read_bytes()


def test_a_compiled_screen_is_traced_at_its_own_resolution():
    screen = rip.compile("round", cell="3mm", dpi=400)
    rip.halftone(wedge(), "art.svg", screen=screen, **SIZE)
    assert_matches("art.svg", rip.halftone(wedge(), screen=screen, **SIZE).plate.to_array())


def test_the_size_is_true():
    for path in ("art.svg", "art.pdf"):
        rip.halftone(tint(60), path, vector=True, cell="5mm", width="33.33mm", margin="5mm")
    assert ET.parse("art.svg").getroot().get("width") == "43.33mm"
    assert float(pypdf.PdfReader("art.pdf").pages[0].mediabox.width) == pytest.approx(43.33 * 72 / 25.4, abs=1e-5)


def test_a_round_dot_is_four_curves_defined_once_and_is_round():
    rip.halftone(tint(50), "art.svg", cell="4mm", angle=0, width="40mm")
    root = ET.parse("art.svg").getroot()
    uses, defined = list(root.iter(f"{SVG}use")), list(root.find(f"{SVG}defs"))
    assert len(uses) >= 81
    assert len(defined) <= 4
    path = svgelements.Path(defined[0].get("d"))
    assert [type(each).__name__ for each in path] == ["Move", *["CubicBezier"] * 4, "Close"]
    radii = [np.hypot(*each.point(t)) for each in path[1:5] for t in np.linspace(0, 1, 9)]
    assert radii == pytest.approx([4 * (50 / 255 / np.pi) ** 0.5] * 36, abs=0.02)


def test_a_square_dot_is_four_straight_lines():
    rip.halftone(tint(64), "art.svg", screen="square", cell="0.2in", angle=0, width="1in")
    (shape,) = ET.parse("art.svg").getroot().find(f"{SVG}defs")
    assert re.sub("[^a-z]", "", shape.get("d")) == "llllz"


@pytest.mark.parametrize("path", ["art.svg", "art.pdf"])
def test_a_shape_that_is_cut_up_shows_no_seams(path, monkeypatch):
    monkeypatch.setattr("rip.jobs.outline_layers._LONGEST_WHOLE", 10)
    monkeypatch.setattr("rip.jobs.outline_layers._PART", 2.3)
    result = rip.halftone(tint(220), path, vector=True, cell="3mm", **SIZE)
    assert int(result.outlines.split()[0]) == 36
    plate = rip.halftone(tint(220), cell="3mm", **SIZE).plate.to_array()
    gray = seen(path)[: len(plate), : len(plate), 1]
    assert np.ptp(gray[ndimage.binary_erosion(plate, iterations=3)]) == 0
    assert off_the_edges(gray < 140, plate) < 1e-4


@pytest.mark.parametrize("path", ["art.svg", "art.pdf", "art.eps", "art.gcode", "art.hpgl"])
@pytest.mark.parametrize("level", [0, 255])
def test_white_is_nothing_and_black_is_one_rectangle(level, path):
    result = rip.halftone(tint(level), path, vector=True, cell="3mm", **SIZE)
    assert result.outlines == ("1 shape, in 4 nodes" if level else "0 shapes, in 0 nodes")
    if path.endswith((".svg", ".pdf", ".eps")):
        assert (seen(path, 100)[:149, :149] < 128).mean() == level / 255


def test_each_ink_is_a_layer_whose_name_stays_text():
    inks = "Blue=#0078bf,<b>&(Pink)\\=#ff48b0"
    for path in ("art.svg", "art.pdf"):
        rip.halftone(ramp(), path, vector=True, inks=inks, cell="3mm", composite="all.png", **SIZE)
        error = seen(path)[:400, :600].astype(float) - np.asarray(Image.open("all.png"))
        assert np.abs(ndimage.gaussian_filter(error, (8, 8, 0))).max() < 8
    labels = [each.get("{http://www.inkscape.org/namespaces/inkscape}label") for each in ET.parse("art.svg").getroot()]
    assert labels[1:] == ["1 <b>&(Pink)\\", "2 Blue"]
    judge("qpdf", "--check", "art.pdf")
    layers = pypdf.PdfReader("art.pdf").root_object["/OCProperties"]["/OCGs"]
    assert [each.get_object()["/Name"] for each in layers] == ["<b>&(Pink)\\", "Blue"]
    rip.halftone(ramp(), "art.eps", vector=True, inks=inks, cell="3mm", **SIZE)
    assert seen("art.eps", 50).min() < 50


@pytest.mark.parametrize("path", ["art.pdf", "art.eps"])
@pytest.mark.parametrize(
    "inks", [{"inks": "cmyk", "rosette": "free"}, {"inks": RISO}, {"inks": RISO, "ground": "black"}], ids=str
)
def test_the_inks_separate_into_the_plates(path, inks):
    rip.halftone(ramp(), path, vector=True, cell="3mm", **inks, **SIZE)
    found = separations(path, 400)
    for each in rip.halftone(ramp(), cell="3mm", **inks, **SIZE).separations:
        assert off_the_edges(found[each.name], each.plate.to_array()) < 3e-4


def test_outlines_have_the_plates_rosette():
    options = HalftoneOptions(inks="cmyk", lpi=45, dpi=600)
    for own in (options, options.enlarged(8)):
        assert [each.rosette for each in with_rosettes(own.for_each_ink(PROCESS)).values()].count("clear") == 3


@pytest.mark.parametrize("path", ["art.svg", "art.pdf", "art.eps"])
@pytest.mark.parametrize("ground", [None, "navy"])
def test_outlines_in_colour_look_as_the_colour_file_does(path, ground):
    rip.halftone(ramp(), path, vector=True, colour=True, ground=ground, **HEARTS)
    wanted = pixels(rip.halftone(ramp(), colour=True, ground=ground, **HEARTS))
    error = np.abs(ndimage.gaussian_filter(seen(path)[:400, :600] - wanted.astype(float), (24, 24, 0)))
    assert error.mean() < 4
    assert b"image" not in Path(path).read_bytes().lower()


def test_outlines_in_colour_with_inks_are_tints_of_them():
    picture = np.full((40, 40, 3), (200, 160, 130), np.uint8)
    rip.halftone(picture, "art.pdf", vector=True, colour=True, inks="cmy", **HEARTS)
    judge("gs", "-q", "-dSAFER", "-sDEVICE=tiffsep", "-r800", "-o", "sep.tif", "art.pdf")
    plates = np.dstack([Image.open(f"sep({each}).tif") for each in ("Cyan", "Magenta", "Yellow")])
    assert np.abs(from_afar(plates) - (200, 160, 130)).max() < 5


def cuts_in(path):
    """Each line that the machine makes, read by pygcode."""
    machine, cuts = pygcode.Machine(), []
    for text in Path(path).read_text().splitlines():
        machine.process_block(pygcode.Line(text).block)
        if text.startswith("G0 X"):
            cuts.append([])
        if cuts and " X" in text:
            cuts[-1].append((machine.pos.X, machine.pos.Y))
    return [np.array(each) for each in cuts if len(each) > 1]


def test_a_cutter_gets_closed_lines_once_each_from_the_inside_out_and_no_small_island():
    how = {"screen": "rings", "cell": "6mm", "min_dot": "1.5mm", "width": "2in", "dpi": 80}
    rip.halftone(wedge(), "art.gcode", machine="laser", **how)
    cuts, plate = cuts_in("art.gcode"), rip.halftone(wedge(), **how).plate.to_array()
    ink, freed = np.zeros_like(plate), np.zeros_like(plate)
    for cut in cuts:
        assert np.array_equal(cut[0], cut[-1])
        x, y = cut.T
        assert abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2 > 0.97 * np.pi / 4 * 1.5**2
        inside = Image.new("1", plate.shape[::-1])
        ImageDraw.Draw(inside).polygon([*zip(x * 80 / 25.4 - 0.5, len(plate) - y * 80 / 25.4 - 0.5, strict=True)], 1)
        inside = np.asarray(inside)
        assert not freed[inside].all()  # it is not in a piece that has been cut out
        ink, freed = ink ^ inside, freed | inside
    assert off_the_edges(ink, plate) < 2e-3  # a line that was there twice would cancel


def test_a_cut_svg_has_whole_shapes_and_no_copies(monkeypatch):
    monkeypatch.setattr("rip.jobs.outline_layers._LONGEST_WHOLE", 10)
    rip.halftone(tint(220), "art.svg", cut=True, cell="3mm", **SIZE)
    root = ET.parse("art.svg").getroot()
    assert (len(list(root.iter(f"{SVG}path"))), len(list(root.iter(f"{SVG}use")))) == (1, 0)
    assert_matches("art.svg", rip.halftone(tint(220), cell="3mm", **SIZE).plate.to_array())


def test_hpgl_has_a_pen_for_each_ink_and_closed_lines():
    rip.halftone(ramp(), "art.hpgl", inks=RISO, cell="4mm", **SIZE)
    text = Path("art.hpgl").read_text()
    assert re.findall(r"SP\d", text) == ["SP1", "SP2", "SP0"]
    lines = re.findall(r"PU(\d+,\d+);((?:PD[\d,]+;\n)+)", text)
    assert len(lines) > 50
    assert all(rest.endswith(f"{start};\n") for start, rest in lines)


def test_the_bytes_do_not_depend_on_the_threads():
    for threads in (1, 3):
        rip.halftone(ramp(), f"{threads}.svg", colour=True, threads=threads, **HEARTS)
    assert Path("1.svg").read_bytes() == Path("3.svg").read_bytes()


def test_with_no_ruling_the_dots_are_large_and_whole():
    grain = np.random.default_rng(0).integers(150, 230, (300, 300), np.uint8)
    result = rip.halftone(grain, "art.svg", width="30mm")
    assert 25.4 / result.screen.lpi == pytest.approx(2.5, rel=0.01)
    assert Path("art.svg").stat().st_size < 30_000
    with pytest.warns(rip.RipWarning, match="--per-cell"):
        rip.halftone(grain, "art.svg", width="30mm", cell="2.5mm")


def test_a_fine_poster_is_refused_with_a_cell_that_works(monkeypatch):
    monkeypatch.setattr("rip.screen.library.find", None)  # nothing is compiled
    with refused("--cell 1mm"):
        rip.halftone(np.zeros((99, 70), np.uint8), "art.svg", lpi=150, dpi=2400, width="420mm")
    monkeypatch.undo()
    monkeypatch.setattr("rip.limits.OUTLINE_CELLS", 100)
    with refused("--cell 3.9mm"):
        rip.halftone(tint(60), "art.svg", cell="1mm", **SIZE)
    assert rip.halftone(tint(60), "art.svg", cell="3.9mm", **SIZE).output.exists()


def test_a_heavy_file_is_warned_of(monkeypatch):
    monkeypatch.setattr("rip.jobs.outlines._EASY_OBJECTS", 50)
    with pytest.warns(rip.RipWarning, match="Illustrator and Inkscape"):
        rip.halftone(tint(60), "art.svg", **HEARTS)


@pytest.mark.parametrize(
    ("output", "options", "words"),
    [
        ("a.tif", {"vector": True}, ["a.tif", ".svg", "--vector"]),
        ("a.svg", {"screen": "stochastic"}, ["stipple"]),
        ("a.gcode", {"colour": True}, ["--colour"]),
        ("a.svg", {"colour": True, "inks": RISO, "ground": "black"}, ["opaque"]),
        ("a.gcode", {"machine": "laser", "width": "50cm", "cell": "9mm"}, ["bed"]),
    ],
)
def test_mistakes(output, options, words):
    with refused(*words):
        rip.halftone(ramp(), output, **options)
    assert not Path(output).exists()


def test_a_stored_preset_for_artwork_is_its_flags():
    rip.halftone(ramp(), "a.pdf", preset=ROOT / "tests/stored/format-3/artwork.toml", **SIZE)
    prepared = {"crop": "4:5,top", "levels": "auto,1.2", "contrast": 20, "sharpen": "80,0.5mm", "feather": "2mm"}
    looks = {"colour": True, "ground": "navy", "transparent": True, "vector": True, "mask": "ellipse"}
    rip.halftone(ramp(), "b.pdf", **HEARTS, **prepared, **looks)
    assert Path("a.pdf").read_bytes() == Path("b.pdf").read_bytes()
