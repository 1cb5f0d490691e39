"""Several inks in PDF and PostScript."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import rip
from tests.support import bits, judge

PHOTO = np.random.default_rng(0).integers(0, 256, (30, 41, 3), np.uint8)
AWKWARD = "Rouge (été) \\ 100%=#e03020,Bleu) showpage (/#20=#2040c0"


@pytest.mark.parametrize("inks", ["cmyk", AWKWARD])
@pytest.mark.parametrize("suffix", [".pdf", ".ps"])
def test_ghostscript_renders_each_page_to_its_plate(suffix, inks):
    result = rip.halftone(PHOTO, f"a{suffix}", inks=inks, width="33.3mm", marks="all", label="Noël (1) \\")
    judge("gs", "-q", "-dSAFER", "-sDEVICE=pbmraw", "-r600", "-o", "page%d.pbm", result.output)
    assert len(list(Path().glob("page*"))) == len(result.separations)
    for number, each in enumerate(result.separations, 1):
        assert np.array_equal(bits(f"page{number}.pbm"), each.plate.to_array())


def test_qpdf_passes_the_pdf_and_reads_its_names():
    names = [each.name for each in rip.halftone(PHOTO, "a.pdf", inks=AWKWARD).separations]
    assert names == ["Rouge (été) \\ 100%", "Bleu) showpage (/#20"]
    judge("qpdf", "--check", "a.pdf")
    pages = json.loads(judge("qpdf", "--json", "a.pdf"))["pages"]
    assert [page["label"]["/P"] for page in pages] == [f"u:{name}" for name in names]
    assert [page["images"][0]["colorspace"][:2] for page in pages] == [["/Separation", f"/{name}"] for name in names]


def test_a_separating_device_puts_each_page_on_its_own_ink():
    magenta = rip.halftone(PHOTO, "a.pdf", inks="cmyk").separations[1]
    judge("gs", "-q", "-sDEVICE=tiffsep1", "-r600", "-dFirstPage=2", "-dLastPage=2", "-o", "s.tif", "a.pdf")
    assert np.array_equal(bits("s(Magenta).tif"), magenta.plate.to_array())
    assert not bits("s(Black).tif").any()


def test_postscript_follows_dsc():
    text = rip.halftone(PHOTO, "a.ps", inks=AWKWARD).output.read_text("ascii")
    comments = re.findall(r"^%%(\w+)", text, re.MULTILINE)
    assert text.startswith("%!PS-Adobe-3.0\n")
    assert "%%Pages: 2\n" in text
    assert max(map(len, text.split("\n"))) <= 255
    order = ["EndComments", "BeginProlog", "EndProlog", "BeginSetup", "EndSetup", "Page", "Page", "Trailer", "EOF"]
    assert [each for each in comments if each in order] == order
    head, _, second = re.split(r"(?m)^(?=%%Page: )", text)
    Path("second.ps").write_text(head + second)  # a page stands by itself
    judge("gs", "-q", "-sDEVICE=nullpage", "-o", "none", "second.ps")
    label = re.search(r"%%Page: (.*) 1\n", text)[1]
    assert judge("gs", "-q", "-dNODISPLAY", "-dBATCH", "-c", f"{label} print").decode() == "Rouge (été) \\ 100%"


def test_eps_has_a_file_for_each_ink_and_leaves_the_device_alone():
    files = [each.output for each in rip.halftone(PHOTO, "a.eps", inks=AWKWARD).separations]
    assert [each.name for each in files] == ["a-rouge-été-100.eps", "a-bleu-showpage-20.eps"]
    assert files[0].read_text().startswith("%!PS-Adobe-3.0 EPSF-3.0\n")
    assert "setpagedevice" not in files[0].read_text()
