"""`rip engrave`, as its plates, outlines and centre lines come out."""

import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import rip
from tests.jobs.test_outlines import off_the_edges, seen
from tests.support import ROOT, bits, command, judge, refused, svg

FINE = {"dpi": 1270, "pitch": "0.4mm", "width": "20mm"}  # 20 pixels to a line, exactly
STROKES = '<g fill="none" stroke="red">{}</g>'


def tint(percent):
    return np.full((8, 8), 1 - percent / 100)


def portrait():
    return Image.open(ROOT / "photos/astronaut.png").convert("L").crop((120, 10, 340, 230))


def ball():
    radii = np.hypot(*(np.indices((300, 300)) - 150))
    return np.where(radii < 90, 0.72, 0.85)


def engraved(image, **options):
    return rip.engrave(image, **FINE | options).plate.to_array()


def direction(ink):
    """Of its lines, in degrees counter-clockwise from 0 to 180."""
    down, across = (ndimage.gaussian_filter(ink.astype(float), 2, order)[8:-8, 8:-8] for order in ((1, 0), (0, 1)))
    return (90 - np.degrees(np.angle(((across + 1j * down) ** 2).sum())) / 2) % 180


def pitch_px(ink):
    spectrum = np.abs(np.fft.rfft2(ink - ink.mean(), (2048, 2048)))
    y, x = np.unravel_index(spectrum.argmax(), spectrum.shape)
    return 2048 / np.hypot(min(y, 2048 - y), x)


def areas(ink):
    """Of the pieces that do not touch the page's edge."""
    labels, _ = ndimage.label(ink, np.ones((3, 3)))
    return np.delete(np.bincount(labels.ravel()), np.r_[0, labels[0], labels[-1], labels[:, 0], labels[:, -1]])


def share_far_from_any_disc(ink, diameter_px):
    """What a disc of this size cannot reach to within a diameter. Only the tips of corners are left out by that."""
    centres = ndimage.distance_transform_edt(ink) >= diameter_px / 2 - 0.5
    return (ink & (ndimage.distance_transform_edt(~centres) > 1.5 * diameter_px))[20:-20, 20:-20].sum() / ink.sum()


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"angle": 0},
        {"style": "woodcut", "angle": 45},
        {"highlights": "dots", "cross": 100},
        {"min_stroke": "0.1mm", "min_gap": "0.12mm"},
        {"dpi": 300, "pitch": "0.02in", "width": "40mm", "angle": 90},
        {"map": "keyed"},
    ],
    ids=str,
)
def test_a_flat_tint_is_within_half_a_point(options):
    for percent in (0.5, 3, 8, 13, 15, 29, 33, 38, 44, 50, 62, 74, 85, 95, 99.5):
        assert 100 * engraved(tint(percent), **options).mean() == pytest.approx(percent, abs=0.5)


@pytest.mark.parametrize("style", ["banknote", "woodcut"])
def test_white_is_bare_and_black_is_solid_even_where_lines_fork(style):
    guides = svg(STROKES.format('<circle cx="50" cy="50" r="20"/><path d="M0 0L40 30"/>'))
    assert not engraved(tint(0), style=style, guides=guides).any()
    assert engraved(tint(100), style=style, guides=guides).all()


@pytest.mark.parametrize(("style", "most"), [("banknote", 0.012), ("woodcut", 0.03)])
def test_a_photograph_keeps_its_tones(style, most):
    ink = engraved(portrait(), style=style, width="44mm", sharpen=0)
    blocks = [1 - np.asarray(portrait()) / 255, ink]
    wanted, made = (each.reshape(11, len(each) // 11, 11, -1).mean(axis=(1, 3)) for each in blocks)
    assert np.sqrt(np.mean((made - wanted) ** 2)) < most


def test_the_pitch_and_the_angle_are_as_asked():
    ink = engraved(tint(25), angle=70, pitch="0.5mm")
    assert direction(ink) == pytest.approx(70, abs=0.5)
    assert pitch_px(ink) == pytest.approx(25, rel=0.025)


def test_lines_break_in_the_highlights_and_are_crossed_in_the_shadows():
    lozenges = 50**2 / 1.26
    dashes, dots = (areas(engraved(tint(8), highlights=each)) for each in ("dashes", "dots"))
    assert len(dashes) == pytest.approx(lozenges, rel=0.1)
    assert len(dots) == pytest.approx(lozenges, rel=0.1)
    assert direction(engraved(tint(8))) == pytest.approx(18, abs=2)
    assert len(areas(engraved(tint(25)))) == len(areas(~engraved(tint(25)))) == 0
    assert len(areas(~engraved(tint(70)))) == pytest.approx(lozenges, rel=0.1)
    assert len(areas(~engraved(tint(70), cross=100))) == 0


@pytest.mark.parametrize("style", ["banknote", "woodcut"])
def test_the_least_stroke_and_gap_hold_on_a_photograph(style):
    options = {"style": style, "dpi": 2540, "pitch": "0.35mm", "width": "14mm"}
    held, free = engraved(portrait(), min_stroke="70um", min_gap="70um", **options), engraved(portrait(), **options)
    for own, other in ((held, free), (~held, ~free)):
        assert share_far_from_any_disc(own, 7) < 0.001 < share_far_from_any_disc(other, 7)
        assert areas(own).min() >= 0.95 * np.pi / 4 * 7**2


def test_a_banknotes_lines_bend_on_the_subject_and_are_straight_right_up_to_it():
    bent, ruled = (engraved(ball(), bend=each) for each in (1, 0))
    radii = np.hypot(*(np.indices(bent.shape) - 500)) * 0.3
    assert (bent != ruled)[radii > 100].mean() < 0.002
    assert (bent != ruled)[radii < 80].mean() > 0.2
    assert direction(bent[400:600, 250:400]) > 28 > 8 > (direction(bent[400:600, 600:750]) + 90) % 180 - 90
    unbroken = engraved(ball() - 0.15, cross=100)
    assert len(areas(unbroken)) == len(areas(~unbroken)) == 0
    assert ndimage.label(unbroken)[1] == ndimage.label(engraved(ball() - 0.15, cross=100, bend=0))[1]  # none forks


def test_a_woodcuts_lines_run_along_edges_and_leave_the_ground_alone():
    bars = np.full((300, 300), 0.8)
    bars[60:240, 60:240] = 0.55 + 0.1 * np.sin(np.arange(180) / 4)
    ink = engraved(bars, style="woodcut")
    assert direction(ink[350:650, 350:650]) == pytest.approx(90, abs=8)
    assert direction(ink[300:700, 60:170]) == pytest.approx(28, abs=3)
    assert direction(engraved(np.tile(bars[100, 60:240], (180, 1)), style="woodcut")) == pytest.approx(90, abs=8)


@pytest.mark.parametrize("style", ["banknote", "woodcut"])
def test_guides_steer_the_lines_whichever_way_they_were_drawn(style):
    under = '<image href="photo.jpg" width="100" height="100"/><text>Note</text>'
    guides = svg(under + STROKES.format('<path d="M5 95L35 20"/><path d="M95 95L65 20"/>'))
    ink = engraved(tint(25), style=style, guides=guides)
    assert direction(ink[450:700, 120:280]) == pytest.approx(68, abs=7)
    assert direction(ink[450:700, 720:880]) == pytest.approx(112, abs=7)
    assert ink.mean() == pytest.approx(0.25, abs=0.005)


def test_guides_are_cropped_and_turned_with_the_picture():
    guides = svg(STROKES.format('<path d="M0 50L50 0"/><path d="M60 60H100"/>'))
    assert direction(engraved(tint(25), guides=guides, crop="0,0,50%,50%", rotate=90)) == pytest.approx(135, abs=1)


def test_a_region_has_its_own_direction_and_pitch_and_the_same_tone():
    mask = svg('<rect x="50" width="50" height="100"/>')
    ink = engraved(tint(25), region=f"{mask}:angle=100,pitch=0.8mm")
    assert [direction(ink[:, :500]), direction(ink[:, 500:])] == pytest.approx([18, 100], abs=1)
    assert [pitch_px(ink[:, :500]), pitch_px(ink[:, 500:])] == pytest.approx([20, 40], rel=0.03)
    assert [ink[:, :500].mean(), ink[:, 500:].mean()] == pytest.approx([0.25, 0.25], abs=0.005)


def test_a_mask_cuts_the_plate_and_is_not_taken_for_the_subject():
    masked, whole = engraved(ball(), mask="ellipse"), engraved(ball())
    radii = np.hypot(*(np.indices(masked.shape) - 499.5))
    assert not masked[radii > 501].any()
    assert (masked != whole)[radii < 470].mean() < 0.01


def test_each_ink_has_its_angle_and_its_curve():
    made = rip.engrave(Image.new("CMYK", (4, 4), (64, 64, 0, 0)), inks="cmyk", ink="magenta:dot-gain=10", **FINE)
    cyan, magenta = (each.plate.to_array() for each in made.separations[:2])
    assert [direction(cyan), direction(magenta)] == pytest.approx([15, 75], abs=1)
    assert cyan.mean() == pytest.approx(0.25, abs=0.005)
    assert magenta.mean() < 0.2


@pytest.mark.parametrize("style", ["banknote", "woodcut"])
def test_strips_leave_no_seam(style, monkeypatch):
    in_strips = engraved(portrait(), style=style, width="30mm")
    monkeypatch.setattr("rip.engraving.plate._STRIP_NODES", 40)
    assert (engraved(portrait(), style=style, width="30mm") != in_strips).mean() < 2e-4


def test_the_bytes_do_not_depend_on_the_threads_or_the_bands():
    plates = [rip.engrave(portrait(), f"{n}.pbm", threads=n, style="woodcut", **FINE).plate for n in (1, 4)]
    assert Path("1.pbm").read_bytes() == Path("4.pbm").read_bytes()
    backwards = [plates[0].band(top, top + 50) for top in range(950, -1, -50)]
    assert (np.unpackbits(np.vstack(backwards[::-1]), axis=1) == bits("1.pbm")).all()


@pytest.mark.parametrize("style", ["banknote", "woodcut"])
def test_a_hidden_mark_shows_only_under_its_own_film(style):
    mark = svg('<rect x="25" y="25" width="50" height="50"/><path d="M0 0h1v1zM100 100h-1v-1z"/>')
    for seed in (1, 2):
        options = FINE | {"width": "40mm", "style": style, "map": "keyed", "seed": seed}
        rip.engrave(tint(50), f"{seed}.tif", hide=mark, decoder=f"film-{seed}.tif", **options)

    def difference(ink):
        inside = ink[650:1350, 650:1350].mean()
        return 100 * abs(inside - np.mean([ink[:350].mean(), ink[-350:].mean()]))

    assert difference(bits("1.tif")) < 1
    assert bits("film-1.tif").mean() == pytest.approx(0.5, abs=0.01)
    assert difference(bits("1.tif") | bits("film-1.tif")) > 30
    assert difference(bits("1.tif") | bits("film-2.tif")) < 8


def test_a_relief_moves_the_lines_and_keeps_the_tone():
    plain, embossed = engraved(tint(40)), engraved(tint(40), map="relief:text=O")
    assert (plain != embossed).mean() > 0.02
    assert embossed.mean() == pytest.approx(0.4, abs=0.005)


@pytest.mark.parametrize("path", ["a.svg", "a.pdf"])
def test_outlines_match_the_plate(path):
    options = {"dpi": 400, "pitch": "1.5mm", "width": "1.5in"}
    made = rip.engrave(portrait(), path, vector=True, **options)
    assert "nodes" in made.outlines
    assert off_the_edges(seen(path)[..., 1] < 128, rip.engrave(portrait(), **options).plate.to_array()) < 0.002


def test_outlines_are_for_no_device_unless_one_is_named():
    assert "nodes" in rip.engrave(tint(25), "a.svg", pitch="0.1mm", width="2mm").outlines
    with refused("too fine for 600 dpi"):
        rip.engrave(tint(25), "a.svg", pitch="0.1mm", width="2mm", dpi=600)


def test_centre_lines_are_open_strokes_of_the_pen_that_give_the_tones():
    ramp = np.tile(np.linspace(1, 0, 200), (200, 1))
    rip.engrave(ramp, "a.svg", pen="0.4mm", width="60mm")
    assert not re.search(r'\bd="[^"]*[zZ]', text := Path("a.svg").read_text())
    assert 'stroke-width="0.4"' in text
    assert ElementTree.fromstring(text).get("width") == "60mm"
    judge("rsvg-convert", "-b", "white", "-w", "1000", "-o", "a.png", "a.svg")
    tones = 1 - np.asarray(Image.open("a.png").convert("L")).reshape(1000, 10, 100).mean(axis=(0, 2)) / 255
    assert tones == pytest.approx(np.arange(0.05, 1, 0.1), abs=0.03)


def test_a_pen_stays_within_the_mask():
    rip.engrave(tint(60), "a.gcode", pen="0.4mm", width="40mm", mask="ellipse")
    moves = np.array(re.findall(r"^G1 X([\d.]+) Y([\d.]+)", Path("a.gcode").read_text(), re.MULTILINE), float)
    assert 19.5 < np.hypot(*(moves - 20).T).max() < 20.2


@pytest.mark.parametrize("shape", [(1, 1), (1, 400), (400, 1), (3, 5000)])
@pytest.mark.parametrize("style", ["banknote", "woodcut"])
def test_any_shape_of_picture_is_engraved(shape, style):
    picture = np.random.default_rng(0).uniform(0.4, 0.6, shape)
    assert rip.engrave(picture, style=style).plate.to_array().shape == rip.halftone(picture).plate.to_array().shape


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"pitch": "0.1mm", "dpi": 600}, ["too fine for 600 dpi", "0.22mm or more"]),
        ({"min_stroke": "0.2mm", "min_gap": "0.2mm"}, ["least stroke and gap", "0.6mm or more"]),
        ({"pen": "0.35mm"}, ["--pen", "0.5mm or more"]),
        ({"width": "3000mm"}, ["3000 x 3000 mm", "1mm or more"]),
        ({"pitch": "15mm"}, ["under 2 lines"]),
        ({"width": "400mm", "output": "a.svg"}, ["too many strokes", "--pitch 0.8mm"]),
        ({"guides": "filled.svg"}, ["filled.svg", "no strokes"]),
        ({"guides": "outside.svg"}, ["outside.svg", "none of its strokes"]),
        ({"guides": "absent.svg"}, ["absent.svg"]),
        ({"region": "black.png:angle=5"}, ["black.png", "empty"]),
        ({"region": "ellipse:screen=line"}, ["no setting 'screen'"]),
        ({"region": "ellipse:pitch=0.01mm"}, ["--region ellipse", "too fine"]),
        ({"map": "polar"}, ["--map", "milder"]),
        ({"ground": "black", "inks": "white,red"}, ["side by side"]),
        ({"pen": "0.1mm", "vector": True, "output": "a.eps"}, ["cannot be EPS"]),
    ],
)
def test_mistakes(options, words):
    svg('<rect width="50" height="50"/>', "filled.svg")
    svg(STROKES.format('<path d="M200 200h50"/>'), "outside.svg")
    Image.new("L", (8, 8)).save("black.png")
    with refused(*words):
        rip.engrave(tint(50), **FINE | options)


def test_filled_shapes_among_the_guides_are_warned_of():
    guides = svg('<rect width="9" height="9"/>' + STROKES.format('<path d="M0 0L90 90"/>'))
    with pytest.warns(rip.RipWarning, match="only strokes are guides"):
        assert direction(engraved(tint(25), guides=guides)) == pytest.approx(135, abs=1)


def test_the_command_says_what_it_made_and_a_batch_and_a_preset_make_the_same():
    portrait().save("face.png")
    done = command("engrave", "face.png", "--width", "2cm", "--style", "woodcut", "--marks", "all", "-o", "a.tif")
    assert "woodcut, 0.339 mm pitch" in done.stderr
    Path("own.toml").write_text('style = "woodcut"\nmarks = "all"')
    Path("list.csv").write_text("command,image,output,width,preset\nengrave,face.png,b.tif,2cm,own.toml\n")
    assert [row.status for row in rip.batch("list.csv")] == ["made"]
    assert (bits("a.tif") == bits("b.tif")).all()


@pytest.mark.filterwarnings("ignore:.*--hide")
def test_a_stored_preset_is_its_flags():
    stored, size = ROOT / "tests/stored/format-3", {"width": "20mm", "dpi": 600, "crop": "4:5"}
    flags = {"style": "woodcut", "pitch": "0.5mm", "bend": 0.5, "cross": 60, "highlights": "dots", "min_stroke": "60um"}
    flags |= {"hide": "OK", "hide_box": "10%,10%,80%,80%", "map": "keyed", "seed": 12}
    flags["region"] = {stored / "regions-face.svg": {"style": "banknote", "angle": 70, "pitch": "0.4mm"}}
    from_preset = rip.engrave(portrait(), preset=stored / "engraving.toml", **size)
    assert (from_preset.plate.to_array() == rip.engrave(portrait(), **flags, **size).plate.to_array()).all()
    with refused("--region", "no --pitch"):
        rip.halftone(portrait(), preset=stored / "engraving.toml", **size)


@pytest.mark.parametrize("style", ["banknote", "woodcut"])
def test_level_guides_keep_a_tint_though_the_pitch_is_whole_pixels(style):
    guides = svg(STROKES.format('<path d="M0 50H100"/>'))
    for percent in (13, 22, 33, 50, 69):
        ink = engraved(tint(percent), style=style, guides=guides, dpi=600, pitch="0.0133333in", width="34mm")
        assert 100 * ink.mean() == pytest.approx(percent, abs=0.5)


@pytest.mark.parametrize("options", [{"guides": "art.svg"}, {"style": "woodcut"}], ids=str)
def test_inks_that_follow_the_same_edges_do_not_print_line_on_line(options):
    svg(STROKES.format('<path d="M0 50H100"/>'))
    bars = np.uint8(np.tile(50 + 20 * np.sin(np.arange(200) / 4), (200, 1)))
    made = rip.engrave(Image.merge("CMYK", [Image.fromarray(bars)] * 4), inks="cmyk", **FINE | options).separations
    angles = np.array([direction(each.plate.to_array()) for each in made])
    assert (angles - angles[3] + 90) % 180 - 90 == pytest.approx([-30, 30, -45, 0], abs=6)


@pytest.mark.parametrize("style", ["banknote", "woodcut"])
def test_black_and_white_art_keeps_its_edges(style):
    art = np.ones((1000, 1000))
    art[100:600, 100:600] = art[700:703, 100:900] = 0
    assert (engraved(art, style=style) == (art == 0)).all()


def test_a_mask_gets_no_dark_rim():
    picture = np.where(np.indices((300, 300))[0] > 100, 0.35, 0.8)
    ink, (y, x) = engraved(picture, mask="ellipse"), np.indices((1000, 1000)) - 499.5
    assert ink[(np.abs(np.hypot(x, y) - 480) < 12) & (y > 100)].mean() == pytest.approx(0.65, abs=0.015)


def test_a_presets_least_dot_and_a_regions_own_limits_hold():
    Path("press.toml").write_text('min-dot = "0.1mm"')
    everywhere = svg('<rect width="100" height="100"/>')
    for options in ({"preset": "press.toml"}, {"region": f"{everywhere}:min-stroke=0.1mm,min-gap=0.1mm"}):
        ink = engraved(portrait(), **options)
        assert min(areas(ink).min(), areas(~ink).min()) >= 19


def test_a_pen_that_cannot_reach_the_shadows_or_has_nothing_to_draw_says_so():
    with pytest.warns(rip.RipWarning, match="no tone darker than 64%"):
        rip.engrave(tint(90), pen="0.2mm", pitch="1mm", width="20mm")
    with pytest.warns(rip.RipWarning, match="Nothing is drawn"):
        rip.engrave(tint(0), "a.gcode", pen="0.2mm", width="20mm")
