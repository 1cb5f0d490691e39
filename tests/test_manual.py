"""The manual's links lead somewhere, its reference is up to date, and its examples run."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from tests.support import ROOT, bits, command, judge
from tools import options_reference

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def examples(name):
    blocks = "".join(re.findall(r"```sh\n(.*?)```", text_of(ROOT / name), re.DOTALL)).replace("\\\n", " ")
    return re.findall(r"^rip (.*)", blocks, re.MULTILINE)


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", text_of(page), flags=re.DOTALL), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def test_the_reference_of_options_is_up_to_date():
    assert text_of(options_reference.PAGE) == options_reference.reference(), "run 'make docs'"


def test_every_link_leads_somewhere_and_every_page_is_in_the_contents():
    broken, linked = [], set()
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
            target = (page.parent / name).resolve() if name else page
            linked |= {target} if page == ROOT / "docs/README.md" else set()
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
    assert [page for page in PAGES if page not in linked and page.name != "README.md"] == []


@pytest.mark.parametrize("name", ["README.md", "docs/start/tutorial.md"])
def test_the_examples_run_as_they_are_written(name):
    photograph = Image.open(ROOT / "photos/astronaut.png").convert("RGB")
    photograph.save("portrait.jpg")
    photograph.save("flyer.pdf", resolution=300)
    shutil.copy(ROOT / "docs/start/logo.svg", ".")
    Path("notes.csv").write_text("image,output,text\nportrait.jpg,notes/1.tif,No 0001\n")
    assert len(examples(name)) > 4
    for example in examples(name):
        before = {path: path.stat().st_mtime_ns for path in Path().rglob("*.*")}
        done = command(*shlex.split(example, comments=True))
        assert (done.returncode, "Warning" in done.stderr) == (0, False), done.stderr
        assert done.stdout or before != {path: path.stat().st_mtime_ns for path in Path().rglob("*.*")}


def test_the_demo_writes_a_picture_and_a_posters_plate(monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", None)
    assert command("demo").returncode == 0
    photograph = 1 - np.asarray(Image.open(ROOT / "photos/astronaut.png").convert("L")) / 255
    picture = np.asarray(Image.fromarray(bits("output/demo.png")).convert("L").resize((16, 16), Image.Resampling.BOX))
    assert np.abs(picture / 255 - photograph.reshape(16, 32, 16, 32).mean(axis=(1, 3))).max() < 0.05
    assert b"Image Width: 39685 Image Length: 39685" in judge("tiffinfo", "-D", "output/demo.tif")


def test_the_example_makes_vouchers_that_differ_and_each_has_its_own_film(monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", None)
    done = subprocess.run([sys.executable, ROOT / "examples/voucher/make.py", "2", "."], capture_output=True, text=True)
    assert (done.returncode, "Warning" in done.stderr) == (0, False), done.stderr
    judge("pdfimages", "-tiff", "000002.pdf", "ink")
    assert len(list(Path().glob("ink-*.tif"))) == 4
    panel, rosette = np.s_[6050:7050, 7750:12050], np.s_[3000:6000, 13300:16300]
    ground = bits("ink-000.tif")[panel]
    own, other = ((ground | bits(f"films/00000{number}.tif")[panel]).reshape(10, 100, 43, 100) for number in (2, 1))
    assert np.ptp(own.mean(axis=(1, 3))) > 0.3
    assert own.mean() < other.mean() - 0.05
    assert (bits("parts/000001-teal.tif")[rosette] != bits("parts/000002-teal.tif")[rosette]).mean() > 0.05
