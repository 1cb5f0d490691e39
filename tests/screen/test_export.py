import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import rip
from tests.support import ghostscript_bits, refused


@pytest.mark.parametrize(
    ("name", "grid", "kind"),
    [("round", (600, 106.07, 45), 3), ("line", (300, 30, 0), 3), ("elliptical", (2400, 150, 15), 6)],
    ids=str,
)
def test_ghostscript_gives_our_tints(name, grid, kind):
    screen = rip.compile(name, "screen.ps", dpi=grid[0], lpi=grid[1], angle=grid[2])
    assert (screen.lpi, screen.angle) == (pytest.approx(grid[1], rel=0.001), pytest.approx(grid[2], abs=0.02))
    text, side = Path("screen.ps").read_text(), 1200 * 72 / grid[0]
    assert f"/HalftoneType {kind}" in text
    for level in (0, 1, 50, 128, 200, 254, 255):
        page = (
            f"%!PS\n<</PageSize [{side} {side}]>> setpagedevice\n{text}{1 - level / 255} setgray clippath fill showpage"
        )
        Path("page.ps").write_text(page)
        made, ours = ghostscript_bits("page.ps", grid[0]), screen.tint(level, 1200, 1200)
        assert made.mean() == pytest.approx(ours.mean(), abs=0.0045)  # Ghostscript may round down by a level
        assert (made != ours).mean() < 0.005


@pytest.mark.parametrize("suffix", [".png", ".tif", ".pgm"])
def test_a_threshold_image_holds_the_tints_and_reads_back(suffix):
    screen = rip.compile("euclidean", f"a{suffix}", lpi=50, angle=45)
    thresholds = np.asarray(Image.open(f"a{suffix}"))
    for level in (0, 9, 128, 255):
        tint = screen.tint(level, *np.multiply(thresholds.shape[::-1], 2))
        assert np.array_equal(np.tile(level > thresholds, (2, 2)), tint)
        assert (rip.compile(f"a{suffix}").tint(level, *tint.shape[::-1]) != tint).mean() < 0.001


def test_a_screen_that_does_not_nest_is_refused_with_the_nearest_that_does():
    with refused("do not nest", "--nested") as error:
        rip.compile("turning-star", "a.ps", lpi=15)
    assert not Path("a.ps").exists()
    with pytest.warns(rip.RipWarning, match="differs"):
        nested = rip.compile("turning-star", "a.ps", lpi=15, nested=True)
    own = rip.compile("turning-star", lpi=15)
    differing = [(nested.tint(level, 40, 40) != own.tint(level, 40, 40)).mean() for level in range(256)]
    mean, worst = map(float, re.findall(r"(\d+\.\d)%", str(error.value)))
    assert (mean, worst) == pytest.approx((100 * np.mean(differing), 100 * max(differing)), abs=0.06)
    assert nested.nests
    assert np.array_equal(nested.coverage(), own.coverage())
