from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import rip
from rip.options import HalftoneOptions, StippleOptions
from rip.raster import halftone
from rip.raster.compose import Box
from rip.workbench import viewer
from rip.workbench.viewer import Print
from tests.support import ROOT

PHOTO = ROOT / "photos/astronaut.png"
A0 = {"width": "841mm", "dpi": 2400}


def gray(view):
    return np.asarray(view.image.convert("L"))


@pytest.mark.parametrize("more", [{}, {"map": "tan"}, {"per_cell": True, "blur": "1mm"}], ids=str)
def test_a_close_view_is_the_plates_bits(more):
    given = {"screen": "hearts", "width": "5cm", **more}
    view = Print(PHOTO, HalftoneOptions(**given)).view(Box(301, 203, 333, 222), (333, 222))
    assert view.shows == "bits"
    assert np.array_equal(gray(view) == 0, rip.halftone(PHOTO, **given).plate.to_array()[203:425, 301:634])


@pytest.mark.parametrize("cell", ["0.2mm", "3mm", "12mm"])
@pytest.mark.parametrize("shrink", [1, 3, 20, 130])
def test_any_view_of_a_poster_has_its_tones_and_screens_a_bounded_area(cell, shrink, monkeypatch):
    screened, banded = [], halftone.banded

    def counting(fill, width, height, dpi):
        return banded(
            lambda band, top, bottom: (screened.append(band.size * 8), fill(band, top, bottom)), width, height, dpi
        )

    monkeypatch.setattr(halftone, "banded", counting)
    Image.fromarray(np.kron(np.array([[64, 192]], np.uint8), np.ones((400, 200), np.uint8))).save("a.png")
    made = Print(Path("a.png"), HalftoneOptions(**A0 | {"cell": cell, "angle": 0}))
    # Views of whole cells, one in each half of the picture, so that each has exactly that half's tone.
    cell_px = 2400 / made.screen.lpi
    side = round(max(round(300 * shrink / cell_px), 1) * cell_px)
    for left, tone in ((0, 64), (made.size_px[0] - side, 192)):
        view = gray(made.view(Box(left, 0, side, side), (round(side / shrink),) * 2))
        assert view.mean() == pytest.approx(tone, abs=3)
        assert sum(screened) < 0.08 * np.prod(made.size_px)
        screened.clear()


def test_a_drawing_from_afar_is_like_its_plate():
    given = {"dots": 500, "width": "10cm", "method": "shapes"}
    part = Box(400, 800, 1200, 1000)
    far = Print(PHOTO, StippleOptions(**given)).view(part, (300, 250))
    bits = rip.stipple(PHOTO, plate=True, **given).separations[0].plate.to_array()[800:1800, 400:1600]
    averaged = 255 * (1 - bits.reshape(250, 4, 300, 4).mean(axis=(1, 3)))
    assert np.abs(ndimage.uniform_filter(gray(far) - averaged, 3)).mean() < 5


@pytest.mark.parametrize(
    "more",
    [
        {"margin": "2cm", "mirror": True, "negative": True, "lpi": 100},
        {"colour": True, "cell": "3mm", "ground": "navy", "margin": "1cm", "mirror": True},
        {"colour": True, "cell": "0.5mm"},
        {"colour": True, "cell": "3mm", "inks": "cmy"},
    ],
    ids=str,
)
def test_a_likeness_is_like_the_bits(more, monkeypatch):
    made = Print(PHOTO, HalftoneOptions(width="6cm", **more))
    part, size = Box(100, 0, 1200, 1400), (120, 140)
    views = []
    for budget in (0, 1e12):
        monkeypatch.setattr(viewer, "_MOST_AVERAGED", budget)
        views.append(made.view(part, size))
    assert [each.shows for each in views] == ["approximate", "averaged"]
    likeness, bits = (np.asarray(each.image.convert("RGB"), float) for each in views)
    assert np.abs(ndimage.uniform_filter(likeness - bits, (7, 7, 1))).mean() < 5


def test_the_tones_read_out_are_the_pictures_and_the_plates():
    Image.fromarray(np.array([[0] * 8 + [128] * 8], np.uint8)).save("a.png")
    options = HalftoneOptions(width="1in", margin="1in", mirror=True, max_tone=80)
    made = Print(Path("a.png"), options)
    readings = [made.tones_at(left, 610)[0] for left in (300, 700, 1100)]
    assert np.array(readings) == pytest.approx(np.array([(0, 0), (0.5, 0.5), (1, 0.8)]), abs=0.005)
