"""Crop, levels, contrast and sharpening, against Pillow, SciPy and closed forms."""

import numpy as np
import pytest
from PIL import Image, ImageOps
from scipy import ndimage

import rip
from rip.image.opening import open_source
from rip.jobs.inks import choose_inks
from rip.jobs.pages import apply_passes, read_page
from rip.options import HalftoneOptions
from rip.units import Resolution
from tests.image.pdf.support import pdf
from tests.support import ROOT, refused

PHOTO = Image.open(ROOT / "photos/astronaut.png").convert("RGB").resize((60, 40))
RAMP = np.tile(np.arange(256, dtype=np.uint8), (4, 1))


def prepared(image, dpi=300, **written):
    options, source = HalftoneOptions(**written), open_source(image)
    inks = choose_inks(source, [1], options)
    return apply_passes(read_page(source, 1, inks, Resolution(dpi, dpi), options), inks, options)


def inks_of(image, **written):
    """Inks by rows by columns, from 0 to 255."""
    return np.array([each.ink[:] * (255 / each.solid) for each in prepared(image, **written).maps.values()])


def shades_of(image, **written):
    return 255 - inks_of(image, **written)[0]


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_crop_is_of_the_upright_picture_and_is_then_turned(orientation):
    exif = Image.Exif()
    exif[274] = orientation
    PHOTO.convert("L").save("photo.png", exif=exif)
    expected = ImageOps.exif_transpose(Image.open("photo.png")).crop((3, 5, 23, 35)).rotate(90, expand=True)
    assert np.array_equal(shades_of("photo.png", crop="3,5,20,30", rotate=90), expected)


@pytest.mark.parametrize(
    ("crop", "box"),
    [
        ("10%,25%,50%,50%", (6, 10, 36, 30)),
        ("6px, 10px, 30px, 20px", (6, 10, 36, 30)),
        ("0.02in 0 0.1in 100%", (6, 0, 36, 40)),
        ("2,5%;0;50%;100%", (2, 0, 32, 40)),
        ((6, 10, 30, 20), (6, 10, 36, 30)),
        ("1:1", (10, 0, 50, 40)),
        ("1 : 2, right", (40, 0, 60, 40)),
        ("3:1,top", (0, 0, 60, 20)),
    ],
)
def test_each_way_to_write_a_crop(crop, box):
    assert np.array_equal(shades_of(PHOTO, crop=crop), shades_of(PHOTO.crop(box)))


def test_the_width_is_that_of_the_cropped_picture():
    assert prepared(PHOTO, crop="4:5", width="80mm").size_mm == pytest.approx((80, 100))


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_a_page_is_cropped_as_a_viewer_shows_it(turn):
    pdf("0 g 0 0 30 20 re f .5 g 20 30 40 10 re f .2 g 50 50 22 9 re f", page=f"/Rotate {turn}", name="art.pdf")
    whole = shades_of("art.pdf", dpi=72)
    assert np.array_equal(shades_of("art.pdf", dpi=72, crop="9pt,18pt,50%,54pt"), whole[18:, 9:45])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"crop": "50,0,20,10"}, ["photo.png", "50,0,20,10", "60 x 40 px"]),
        ({"crop": "0,0,0,10"}, ["--crop", "0,0,0,10"]),
        ({"crop": "1:0"}, ["--crop", "4:5"]),
        ({"crop": "1:1,up"}, ["--crop", "1:1,top"]),
        ({"levels": "200,100"}, ["--levels", "200,100"]),
        ({"levels": "auto,0"}, ["--levels", "gamma"]),
        ({"contrast": 101}, ["--contrast", "101"]),
        ({"sharpen": "100,2"}, ["--sharpen", "0.5mm"]),
    ],
)
def test_mistakes_are_named(options, words):
    PHOTO.save("photo.png")
    with refused(*words):
        rip.halftone("photo.png", **options)


def test_a_page_has_no_pixels_to_crop_by():
    pdf("0 g 0 0 30 20 re f", name="art.pdf")
    with refused("art.pdf", "0,0,10,10", "lengths"):
        rip.halftone("art.pdf", crop="0,0,10,10")


@pytest.mark.parametrize("levels", ["51,204,1.5", "51,1.5,204", "20%,80%,1.5", [51, 204, 1.5]])
def test_levels_are_photoshops(levels):
    expected = 255 * np.clip((RAMP - 51.0) / 153, 0, 1) ** (1 / 1.5)
    assert np.abs(shades_of(RAMP, levels=levels) - expected).max() <= 0.5 + 1e-9


@pytest.mark.parametrize(("contrast", "slope"), [(100, 3), (50, 3**0.5), (-100, 1 / 3)])
def test_contrast_turns_about_mid_gray_and_keeps_the_ends(contrast, slope):
    shades = shades_of(RAMP.astype(np.uint16) * 257, contrast=contrast)[0]
    assert (shades[0], shades[-1]) == (0, 255)
    assert (shades[127] + shades[128], shades[128] - shades[127]) == pytest.approx((255, slope), abs=0.02)


@pytest.mark.parametrize("inks", [{"inks": "cmyk"}, {"inks": "black,red"}, {"inks": "white,red", "ground": "navy"}])
def test_inks_are_those_of_the_picture_adjusted_first(inks):
    adjusted = PHOTO.point(lambda shade: round(255 * min(max((shade - 30) / 190, 0), 1) ** (1 / 1.3)))
    assert np.array_equal(inks_of(PHOTO, levels="30,220,1.3", **inks), inks_of(adjusted, **inks))


@pytest.mark.parametrize("name", ["cmyk.tif", "cmyk.pdf"])
def test_cmyk_passes_the_light_that_rgb_would_and_black_stays_alone(name):
    Image.fromarray(np.repeat([[(100, 40, 0, 70)] * 8 + [(0, 0, 0, 120)] * 8], 16, 0).astype(np.uint8), "CMYK").save(
        name
    )
    before, after = (1 - inks_of(name, inks="cmyk", levels=each) / 255 for each in (None, "30,220"))
    assert after[:3, 0, 0] * after[3, 0, 0] == pytest.approx(
        (255 * before[:3, 0, 0] * before[3, 0, 0] - 30) / 190, abs=0.01
    )
    assert after[:3, 0, -1] == pytest.approx(1, abs=0.01)


def test_levels_change_a_pages_tints_and_leave_its_ground_bare():
    pdf(".6 g 0 0 36 72 re f", name="art.pdf")
    assert shades_of("art.pdf", dpi=72, levels="51,255")[9, [9, 60]] == pytest.approx([127.5, 255], abs=1)
    on_navy = inks_of("art.pdf", dpi=72, levels="0,200,2", sharpen=200, ground="navy", inks="white,red")
    assert on_navy[:, :, :30].any()
    assert not on_navy[:, :, 37:].any()


DULL = np.tile(np.linspace(60, 180, 200).round().astype(np.uint8), (100, 1))


def test_automatic_levels_reach_both_ends_and_say_what_they_were():
    assert np.array_equal(shades_of(DULL, levels="auto"), shades_of(DULL, levels="60,180"))
    assert "levels 60,180,1.2" in rip.halftone(DULL, levels="auto,1.2").colour


def test_automatic_levels_ignore_what_does_not_print():
    picture, shown = np.vstack([DULL, np.tile(np.uint8([0, 255]), (100, 100))]), np.repeat(np.uint8([255, 0]), 100)
    alpha = np.tile(shown[:, None], 200)
    Image.fromarray(alpha).save("top.png")
    assert "levels 0,255" in prepared(picture, levels="auto").colour_note
    assert "levels 60,180" in prepared(picture, levels="auto", mask="top.png", rotate=90).colour_note
    assert "levels 60,180" in prepared(picture, levels="auto", crop="0,0,100%,50%").colour_note
    assert "levels 60,180" in prepared(np.dstack([picture, alpha]), levels="auto").colour_note


def test_automatic_levels_measure_a_pages_picture_and_not_its_paper():
    pdf("q 50 0 0 50 9 9 cm BI /W 2 /H 1 /BPC 8 /CS /G /F /AHx ID 3CB4> EI Q 0 g 0 0 5 5 re f", name="art.pdf")
    assert "levels 60,180" in prepared("art.pdf", levels="auto").colour_note


def test_automatic_levels_keep_hue():
    sepia = np.dstack([DULL, DULL - 15, DULL - 40])
    red, green, blue = 255 - inks_of(sepia, levels="auto", inks="cmy")[:, 0, 5:-5]
    assert (red - green) / (red - blue) == pytest.approx(15 / 40, abs=0.02)
    assert np.ptp(green) > 1.5 * np.ptp(DULL[0, 5:-5])


def test_automatic_levels_do_not_blow_up_a_flat_picture():
    noisy = np.random.default_rng(0).integers(0, 8, (50, 50, 3)).astype(np.uint8) + np.uint8([200, 120, 60])
    with pytest.warns(rip.RipWarning, match="flat"):
        assert np.array_equal(inks_of(noisy, levels="auto", inks="cmy"), inks_of(noisy, inks="cmy"))
    pale = shades_of(DULL // 4 + 180, levels="auto")
    assert (np.ptp(pale), pale.mean()) == pytest.approx((90, 200), abs=15)


@pytest.mark.parametrize("sigma_px", [2, 9])
def test_sharpening_is_an_unsharp_mask_whose_radius_is_on_paper(sigma_px):
    """The picture is tall enough for several bands."""
    gray = np.asarray(PHOTO.convert("L").resize((1100, 1100), Image.Resampling.NEAREST)) // 3 + 85
    expected = 2.5 * gray - 1.5 * ndimage.gaussian_filter(gray.astype(float), sigma_px, mode="nearest")
    sharp = shades_of(gray, sharpen=f"150,{sigma_px / 10}mm", width="110mm")
    assert np.abs(sharp - expected).max() < 0.1 * np.abs(gray - expected).max()


def test_the_radius_follows_the_screen():
    step = np.repeat(np.uint8([[100, 160]]), 200, axis=1)
    widths = [
        np.count_nonzero(shades_of(step, sharpen=100, width="80mm", cell=each) != step) for each in ("1mm", "4mm")
    ]
    assert widths[1] == pytest.approx(4 * widths[0], rel=0.2)


def test_hidden_colours_make_no_halo():
    picture = np.repeat(np.uint8([[(150, 255), (0, 0)]]), 30, axis=1)
    assert np.array_equal(shades_of(picture, sharpen="200,0.4mm")[0, :30], np.full(30, 150))


def test_a_page_is_sharpened_across_its_bands():
    gray = np.tile(np.repeat(np.uint8([100, 160] * 10), 110)[:, None], 2200)
    Image.fromarray(gray).save("page.pdf", resolution=300, quality=100)
    expected = 2 * gray[:, 0].astype(float) - ndimage.gaussian_filter(gray[:, 0].astype(float), 12, mode="nearest")
    assert np.abs(shades_of("page.pdf", dpi=600, sharpen="100,0.04in")[:, 7] - expected).max() < 3
