"""Masks and feathers, against closed forms and librsvg."""

import io
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import rip
from tests.image.pdf.support import pdf
from tests.image.test_prepare import inks_of, prepared
from tests.support import judge, refused, svg

BLACK = np.zeros((20, 30), np.uint8)
SIZE = {"width": "3in", "dpi": 200}


def printed(image=BLACK, verb=rip.halftone, **options):
    return verb(image, **SIZE | options).plate.to_array()


def radii(shape):
    """1 on the ellipse that fills the page."""
    return np.hypot(*np.meshgrid(*((np.arange(each) + 0.5) / each * 2 - 1 for each in shape[::-1])))


def corner_mask(name="corner.png", shape=(20, 30)):
    """White in the top left quarter."""
    grays = np.zeros(shape, np.uint8)
    grays[: shape[0] // 2, : shape[1] // 2] = 255
    Image.fromarray(grays).save(name)
    return name


def quarters(bits):
    return [round(part.mean(), 1) for half in np.array_split(bits, 2) for part in np.array_split(half, 2, axis=1)]


@pytest.mark.parametrize("verb", [rip.halftone, rip.dither])
@pytest.mark.parametrize("is_inverted", [False, True])
def test_an_ellipse_is_exact_to_the_device_pixel_from_a_tiny_picture(verb, is_inverted):
    bits = printed(verb=verb, mask="ellipse", invert_mask=is_inverted, dpi=1001)
    is_wrong = bits != ((radii(bits.shape) < 1) != is_inverted)
    assert np.abs(radii(bits.shape)[is_wrong] - 1).max(initial=0) < 1e-5


def test_a_tint_is_the_plain_jobs_right_up_to_a_hard_edge():
    masked, plain = (printed(BLACK + 100, mask=each, dpi=1001) for each in ("ellipse", None))
    inside = radii(plain.shape) < 0.9999
    assert np.array_equal(masked[inside], plain[inside])


def test_a_page_is_masked_with_its_solid_type():
    pdf("0 g 0 0 72 72 re f 9 w 0 0 m 72 72 l S", name="art.pdf")
    bits = printed("art.pdf", mask="ellipse", solid_type=True, width="1in")
    assert np.array_equal(bits, radii(bits.shape) < 1)


def test_an_svg_masks_with_what_it_paints():
    body = '<path fill="gold" fill-rule="evenodd" d="M-9 20 C40 -20 100 0 95 60 L20 70Z M30 25 h30 v20 h-30z"/>'
    drawing = svg(body, root='viewBox="-15 -5 120 80"')
    judged = np.asarray(Image.open(io.BytesIO(judge("rsvg-convert", "-w", 600, drawing))))[..., 3]
    bits = printed(mask=drawing)
    assert bits[judged == 255].all()
    assert not bits[judged == 0].any()


@pytest.mark.parametrize("form", ["gray", "jpeg", "alpha", "opaque alpha"])
def test_a_coarse_hard_mask_gives_a_smooth_sharp_edge(form):
    disc = (radii((80, 120)) < 0.9).astype(np.uint8) * 255
    channels = {"alpha": np.dstack([0 * disc, disc]), "opaque alpha": np.dstack([disc, disc | 255])}.get(form, disc)
    Image.fromarray(channels).save("disc", "JPEG" if form == "jpeg" else "PNG", quality=90)
    bits = printed(mask="disc", dpi=400)
    is_wrong = bits != (radii(bits.shape) < 0.9)
    staircase = disc.repeat(10, 0).repeat(10, 1) > 0
    assert is_wrong.sum() < 0.5 * (staircase != (radii(bits.shape) < 0.9)).sum()
    assert ndimage.label(bits)[1] == ndimage.label(~bits)[1] == 1


def test_a_line_of_one_pixel_survives():
    grays = np.zeros((40, 60), np.uint8)
    grays[20, 5:55] = 255
    Image.fromarray(grays).save("line.png")
    assert printed(mask="line.png")[205, 60:540].all()


def test_grays_print_in_part_and_are_the_pages_opacity():
    Image.fromarray(np.tile(np.linspace(0, 255, 300).round().astype(np.uint8), (200, 1))).save("ramp.png")
    page = prepared(np.dstack([BLACK + 55, BLACK + 204]), mask="ramp.png", width="3in", dpi=100)
    (ink,) = page.maps.values()
    assert ink.ink[:][9] == pytest.approx(np.linspace(0, 200 * 0.8, 300), abs=1)
    assert page.opacity.ink[:][9] == pytest.approx(np.linspace(0, 204, 300), abs=1)


@pytest.mark.parametrize(
    ("shape", "options", "expected"),
    [
        ((20, 30), {"rotate": 90}, [0, 0, 1, 0]),  # made for the photograph, so it is turned with it
        ((30, 20), {"rotate": 90}, [1, 0, 0, 0]),  # made for the print
        ((40, 60), {"crop": "0,0,50%,100%"}, [1, 1, 0, 0]),
        ((40, 60), {"crop": "0,0,50%,100%", "rotate": 270}, [0, 1, 0, 1]),
        ((60, 40), {"crop": "0,0,50%,100%", "rotate": 270}, [1, 0, 1, 0]),
        ((50, 50), {"crop": "1:1,left"}, [1, 0, 0, 0]),
        ((12, 18), {"crop": "12,8,18,12"}, [1, 0, 0, 0]),  # it has the crop's own pixels
    ],
)
def test_a_mask_lies_on_whatever_it_was_made_for(shape, options, expected):
    assert quarters(printed(mask=corner_mask(shape=shape), **options)) == expected


def test_a_mask_of_other_proportions_is_stretched_with_a_warning():
    with pytest.warns(rip.RipWarning, match=r"corner.png.*--crop 1:1"):
        assert quarters(printed(mask=corner_mask(shape=(50, 50)))) == [1, 0, 0, 0]


@pytest.mark.parametrize("mask", ["ellipse", "disc.svg", None])
def test_a_feather_fades_to_nothing_inside_the_page(mask):
    svg('<circle cx="50" cy="50" r="50"/>', "disc.svg")
    (ink,) = inks_of(BLACK[:, :20], mask=mask, feather="10mm", width="50mm")
    along = np.clip((np.arange(len(ink) // 2) + 0.5) / len(ink) * 5, 0, 1)
    assert not np.concatenate([ink[0], ink[-1], ink[:, 0], ink[:, -1]]).any()
    assert ink[len(ink) // 2, : len(along)] == pytest.approx(255 * along**2 * (3 - 2 * along), abs=4)


def test_a_feather_leaves_the_sides_that_a_mask_runs_off():
    (ink,) = inks_of(BLACK, mask=corner_mask(), feather="5mm", width="60mm")
    assert ink[0, 0] == 255
    assert not ink[len(ink) // 2 + 1 :].any()


def test_too_wide_a_feather_is_warned_of():
    with pytest.warns(rip.RipWarning, match="--feather of 40mm.*at most 25mm"):
        printed(mask="ellipse", feather="40mm")


def test_on_a_dark_ground_the_masked_part_is_bare_and_the_underbase_is_choked():
    job = rip.halftone(~BLACK[:, :20], mask="ellipse", ground="black", underbase=True, choke="0.1in", **SIZE)
    base, white = (each.plate.to_array() for each in job.separations)
    assert (white.mean(), base.mean()) == pytest.approx((np.pi / 4, np.pi / 4 * (1.4 / 1.5) ** 2), abs=0.005)


@pytest.mark.parametrize("ground", [None, "black", "gray"])
def test_dots_stay_inside_on_any_ground(ground):
    method = {"method": "poisson"} if ground == "gray" else {"iterations": 2}
    job = rip.stipple(BLACK + 80, mask=corner_mask(), width="60mm", dots=300, ground=ground, **method)
    centres = np.vstack([each.centres for each in job.drawing.layers])
    assert len(centres) > 50
    assert (centres.max(axis=0) < (30.3, 20.3)).all()


def test_lines_stop_at_the_mask():
    (layer,) = rip.lines(BLACK + 80, mask=corner_mask(), width="60mm", rows=10).drawing.layers
    assert np.vstack(layer.lines).max(axis=0) == pytest.approx((29.5, 19.5), abs=0.8)


def test_bad_masks_are_named():
    Image.fromarray(BLACK).save("none.png")
    Path("words.png").write_text("words")
    for options, words in (
        ({"mask": "none.png"}, ["none.png", "empty", "white"]),
        ({"mask": "lost.png"}, ["lost.png", "no such file"]),
        ({"mask": "elipse"}, ["elipse", "'ellipse'"]),
        ({"mask": "words.png"}, ["words.png", "not an image"]),
        ({"mask": svg("")}, ["art.svg", "paints nothing"]),
        ({"mask": corner_mask(), "crop": "60%,60%,30%,30%"}, ["corner.png", "--crop"]),
    ):
        with refused(*words):
            printed(**options)


def test_a_mask_is_an_input():
    Image.fromarray(BLACK).save("black.png")
    with refused("corner.png"):
        rip.halftone("black.png", "corner.png", mask=corner_mask())
    Path("jobs").mkdir()
    Path("jobs/list.csv").write_text("image,output,mask\n../black.png,a.tif,m.png\n")
    made = []
    for shape in ((20, 30), (20, 30), (22, 33)):
        corner_mask("jobs/m.png", shape)
        made += [(row.status, Path("jobs/a.tif").read_bytes()) for row in rip.batch("jobs/list.csv")]
    assert [status for status, _ in made] == ["made", "kept", "made"]
    assert made[0][1] != made[2][1]


def test_no_ink_is_picked_for_what_is_masked_out():
    picture = np.full((20, 30, 3), (0, 200, 0), np.uint8)
    picture[:12, :17] = 220, 0, 0
    job = rip.halftone(picture, mask=corner_mask(), ground="black", pick_inks=2, inks="red,lime", **SIZE)
    assert [each.name.lower() for each in job.separations] == ["red"]
