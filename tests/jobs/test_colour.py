"""One motif in the picture's colours, colour files, and composites."""

import io
import zlib
from pathlib import Path

import numpy as np
import pypdf
import pypdfium2
import pytest
import tifffile
from PIL import Image, ImageCms
from scipy import ndimage

import rip
from tests.image.pdf.support import pdf
from tests.support import bits, command, ghostscript_profile, judge, refused

COLOURS = [(250, 235, 215), (200, 160, 130), (120, 150, 200), (128, 128, 128), (60, 90, 40), (30, 30, 50)]
MOTIF = {"screen": "hearts", "cell": "3mm", "width": "30mm"}
RISO = "Blue=#0078bf,Pink=#ff48b0"


def flat(colour):
    return np.full((40, 40, len(colour)), colour, np.uint8)


def ramp():
    x, y = np.meshgrid(np.linspace(0, 255, 90), np.linspace(0, 255, 60))
    return np.dstack([x, y, 255 - x]).astype(np.uint8)


def pixels(result):
    return result.artwork.band(0, result.artwork.height_px)


def from_afar(image):
    """The mean colour, weighted so that the cells that the edges cut do not count."""
    window = np.outer(*map(np.hanning, image.shape[:2]))
    return np.tensordot(window / window.sum(), image, 2)


def rendered(path, dpi):
    """By PDFium, with opacity."""
    page = pypdfium2.PdfDocument(path)[0]
    return np.asarray(page.render(dpi / 72 - 1e-5, fill_color=(0, 0, 0, 0)).to_pil().convert("RGBA"))


def separations(path, dpi):
    judge("gs", "-q", "-dSAFER", "-dPrinted", "-dEPSCrop", "-sDEVICE=tiffsep", f"-r{dpi}", "-o", "sep.tif", path)
    return {each.stem[4:-1]: np.asarray(Image.open(each)) < 128 for each in Path().glob("sep(*).tif")}


@pytest.mark.parametrize("ground", [None, "black", "#c8b48c"])
@pytest.mark.parametrize("colour", COLOURS)
def test_from_afar_the_colour_is_the_pictures(colour, ground):
    image = pixels(rip.halftone(flat(colour), colour=True, ground=ground, **MOTIF))
    assert np.abs(from_afar(image) - colour).max() < 2
    assert len(np.unique(image.reshape(-1, 3), axis=0)) == 2  # the ground, and one fill


def test_in_linear_light_it_is_the_light_that_is_kept():
    def light(numbers):
        return ((np.divide(numbers, 255) + 0.055) / 1.055) ** 2.4

    image = pixels(rip.halftone(flat(COLOURS[1]), colour=True, linear_light=True, **MOTIF))
    assert np.abs(from_afar(light(image)) - light(COLOURS[1])).max() < 0.01


def test_white_is_bare_and_black_is_solid_but_a_pure_colour_keeps_its_motif():
    white, black, red = (
        pixels(rip.halftone(flat(each), colour=True, **MOTIF)) for each in [(255,) * 3, (0,) * 3, (255, 0, 0)]
    )
    assert (white.min(), black.max()) == (255, 0)
    assert from_afar(red) == pytest.approx([255, 25.5, 25.5], abs=2)


@pytest.mark.parametrize("ground", ["white", "navy"])
def test_transparent_gets_no_motif_on_any_ground(ground):
    picture = flat((200, 40, 40, 255))
    picture[:, 20:] = 0
    image = pixels(rip.halftone(picture, colour=True, ground=ground, transparent=True, **MOTIF))
    assert image[:, :300, 3].mean() > 150
    assert image[:, 380:, 3].max() == 0


def test_cmyk_is_seen_through_its_profile_or_is_warned_of():
    green, profile = Image.new("CMYK", (40, 40), (180, 0, 220, 0)), ghostscript_profile()
    green.save("tagged.tif", icc_profile=profile.read_bytes())
    how = {"outputMode": "RGB", "renderingIntent": 1, "flags": ImageCms.Flags.BLACKPOINTCOMPENSATION}
    wanted = ImageCms.profileToProfile(green, str(profile), ImageCms.createProfile("sRGB"), **how).getpixel((0, 0))
    assert np.abs(from_afar(pixels(rip.halftone("tagged.tif", colour=True, **MOTIF))) - wanted).max() < 4
    for untagged in (green, pdf(".7 0 .9 0 k 0 0 72 72 re f")):
        with pytest.warns(rip.RipWarning, match="more vivid"):
            rip.halftone(untagged, colour=True, **MOTIF)
    rip.halftone(pdf("0 1 0 rg 0 0 72 72 re f"), colour=True, **MOTIF)  # RGB is not warned of


def test_the_motif_is_upright():
    assert abs(rip.halftone(flat(COLOURS[0]), colour=True, screen="hearts", cell="4mm").screen.angle) <= 0.02


@pytest.mark.parametrize("how", [{"text": "RIP", "letter_height": "2mm"}, {"screen": "hearts", "map": "fisheye"}, {}])
def test_letters_maps_and_plain_dots_keep_the_colour(how):
    image = pixels(rip.halftone(flat(COLOURS[2]), colour=True, width="40mm", **how))
    assert np.abs(from_afar(image) - COLOURS[2]).max() < 3


def test_plates_lie_inside_one_motif_and_print_its_colour():
    motif = rip.halftone(flat(COLOURS[1]), colour=True, **MOTIF).plate.to_array()
    result = rip.halftone(flat(COLOURS[1]), colour=True, inks="cmy", **MOTIF)
    plates = np.dstack([each.plate.to_array() for each in result.separations])
    assert not plates[~motif].any()
    assert np.abs(from_afar(255 * ~plates) - COLOURS[1]).max() < 4
    assert [round(each.screen.angle) for each in result.separations] == [15, 75, 0]
    assert all(each.screen.lpi > 90 for each in result.separations)


def test_a_presets_ruling_and_angle_go_to_the_fine_screens():
    Path("press.toml").write_text("lpi = 60\nangle = 22.5\n")
    motif = rip.halftone(flat(COLOURS[4]), colour=True, **MOTIF).plate.to_array()
    result = rip.halftone(flat(COLOURS[4]), colour=True, inks=RISO, preset="press.toml", **MOTIF)
    assert (result.screen.lpi, result.screen.angle) == pytest.approx((60, 22.5), rel=0.01)
    assert not result.plate.to_array()[~motif].any()


def test_a_motif_too_small_to_fill_is_warned_of():
    with pytest.warns(rip.RipWarning, match="too coarse to fill a motif of 0.5"):
        rip.halftone(flat(COLOURS[1]), colour=True, inks=RISO, cell="0.5mm")


def test_several_inks_in_an_artistic_screen_suggest_colour():
    with pytest.warns(rip.RipWarning, match="give --colour"):
        rip.halftone(ramp(), inks=RISO, **MOTIF)
    assert len(rip.halftone(ramp(), inks=RISO, colour=False, **MOTIF).separations) == 2


@pytest.mark.parametrize("transparent", [False, True])
@pytest.mark.parametrize("suffix", [".png", ".tif"])
def test_a_colour_file_has_its_pixels_size_and_profile(suffix, transparent, monkeypatch):
    monkeypatch.setattr("rip.bands._BAND_PX", 2**18)
    result = rip.halftone(ramp(), f"art{suffix}", colour=True, transparent=transparent, **MOTIF)
    with Image.open(result.output) as image:  # through libpng's or libtiff's checks
        assert np.array_equal(image, pixels(result))
        assert (image.mode, image.size) == ("RGBA" if transparent else "RGB", (709, 472))
        assert tuple(map(float, image.info["dpi"])) == pytest.approx((600, 600), abs=0.01)
        assert "sRGB" in ImageCms.getProfileDescription(ImageCms.ImageCmsProfile(io.BytesIO(image.info["icc_profile"])))
    if suffix == ".tif":
        assert np.array_equal(tifffile.imread(result.output), pixels(result))


def test_a_colour_pdf_renders_as_its_png():
    wanted = pixels(rip.halftone(ramp(), "art.pdf", colour=True, **MOTIF))
    judge("qpdf", "--check", "art.pdf")
    assert np.abs(rendered("art.pdf", 600)[..., :3].astype(int) - wanted).max() <= 2
    rip.halftone(ramp(), "clear.pdf", colour=True, transparent=True, **MOTIF)
    assert np.array_equal(rendered("clear.pdf", 600)[..., 3] > 0, (wanted < 255).any(axis=2))


def test_a_coarse_file_has_soft_edges_and_the_same_colour():
    image = pixels(rip.halftone(flat(COLOURS[4]), colour=True, dpi=150, **MOTIF))
    assert image.shape == (177, 177, 3)
    assert len(np.unique(image[..., 0])) > 8
    assert np.abs(from_afar(image) - COLOURS[4]).max() < 2


def test_the_fill_follows_the_motif_onto_a_sheet_and_into_a_mirror():
    plain = pixels(rip.halftone(ramp(), colour=True, **MOTIF))
    laid = pixels(rip.halftone(ramp(), colour=True, margin="0.1in", mirror=True, **MOTIF))
    assert np.array_equal(laid[60:-60, 60:-60], plain[:, ::-1])
    assert laid[:60].min() == 255


def test_the_bytes_depend_on_neither_the_threads_nor_the_clock():
    for threads in (1, 3):
        rip.halftone(ramp(), f"{threads}.png", colour=True, threads=threads, **MOTIF)
    data = Path("1.png").read_bytes()
    assert data == Path("3.png").read_bytes()
    assert zlib.decompressobj().decompress(data[data.index(b"iCCP") + 10 :])[24:26] == (2000).to_bytes(2)


def test_a_composite_shows_each_set_of_inks():
    rip.halftone(ramp(), "p.tif", inks=RISO, lpi=30, width="30mm", composite="all.png", transparent=True)
    blue, pink, image = bits("p-blue.tif"), bits("p-pink.tif"), np.asarray(Image.open("all.png"))
    for place, colour in [
        (blue & ~pink, (0, 120, 191, 255)),
        (pink & ~blue, (255, 72, 176, 255)),
        (blue & pink, (0, 34, 132, 255)),
        (~blue & ~pink, (255, 255, 255, 0)),
    ]:
        assert np.unique(image[place], axis=0).tolist() == [list(colour)]


@pytest.mark.parametrize(
    "inks",
    [
        {"inks": "cmyk", "rosette": "free"},
        {"inks": RISO},
        {"inks": "white,Red=#e4002b", "ground": "black", "underbase": True},
    ],
)
def test_a_composite_pdf_separates_into_the_plates(inks):
    result = rip.halftone(ramp(), lpi=30, dpi=300, width="1in", composite="all.pdf", **inks)
    judge("qpdf", "--check", "all.pdf")
    assert len(pypdf.PdfReader("all.pdf").pages) == 1
    found = separations("all.pdf", 300)
    for each in result.separations:
        assert np.array_equal(found.pop(each.name), each.plate.to_array())
    assert not any(each.any() for name, each in found.items() if name != "Stock")


def test_a_composite_pdf_shows_its_overprints_in_a_plain_viewer():
    rip.halftone(ramp(), inks=RISO, lpi=30, dpi=300, width="1in", composite="all.pdf")
    rip.halftone(ramp(), inks=RISO, lpi=30, dpi=300, width="1in", composite="all.png")
    judge("pdftoppm", "-r", 300, "-png", "-singlefile", "all.pdf", "seen")
    seen, wanted = (np.asarray(Image.open(each), float) for each in ("seen.png", "all.png"))
    assert np.abs(ndimage.gaussian_filter(seen - wanted, (5, 5, 0))).max() < 6


def test_the_command_reports_a_colour_file_and_its_preview():
    Image.fromarray(ramp()).save("ramp.png")
    done = command("halftone", "ramp.png", "--colour", "--width", "30mm", "-o", "art.png", "--preview", "view.png")
    assert done.returncode == 0
    assert "709 x 472 at 600 dpi" in done.stderr + done.stdout.decode()
    assert np.abs(np.asarray(Image.open("view.png"))[20:256, 20:374].mean(axis=(0, 1)) - 127.5).max() < 8


@pytest.mark.parametrize(
    ("output", "options", "words"),
    [
        ("a.pbm", {"colour": True}, ["a.pbm", "--inks"]),
        ("a.tif", {"colour": True, "compression": "lzw"}, ["--compression"]),
        ("a.tif", {"colour": True, "negative": True}, ["--ground black"]),
        ("a.tif", {"composite": "a.jpg"}, ["a.jpg", ".png"]),
        ("a.tif", {"composite": "a.tif"}, ["a.tif", "one name"]),
    ],
)
def test_mistakes(output, options, words):
    with refused(*words):
        rip.halftone(ramp(), output, **options)
    assert not Path(output).exists()
