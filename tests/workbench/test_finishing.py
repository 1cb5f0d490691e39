"""Finishing a piece on the page: crops, levels, masks, regions, colour and the kinds of download."""

import io
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support import ROOT
from tests.workbench.support import (
    by_its_command,
    canvas,
    click,
    download,
    drag,
    drop,
    field,
    fill,
    job,
    on_print,
    picture,
    run_command,
    said_command,
    settled,
)


def inked(file):
    return ~np.asarray(Image.open(io.BytesIO(file)))


def dab(page, x, y):
    page.mouse.click(*on_print(page, x, y))
    settled(page)


def clear_spot(plate):
    """The middle of the paper in a plate, as shares of its width and height, and the share of it that is paper."""
    return [*(np.argwhere(~plate).mean(axis=0) / plate.shape)[::-1], (~plate).mean()]


def test_a_mask_is_painted_where_the_brush_is_and_stays_on_the_picture(page):
    drop(page, "black.png", picture(0))
    fill(page, crop="50%,0,50%,50%", margin="10mm")
    field(page, "mirror").check()
    page.locator("[data-name=rotate]").dispatch_event("reveal")
    click(page, "90", "radio")
    click(page, "Paint mask")
    dab(page, 0.3, 0.4)
    painted = download(page)
    margin = 118  # 10 mm, of a sheet of 60 mm
    radius = 30 / np.ptp([on_print(page, each, 0)[0] for each in (0, 1)]) * 1.5
    spot = clear_spot(inked(painted)[margin + 1 : -margin - 1, margin + 1 : -margin - 1])
    assert spot == pytest.approx([0.2, 0.35, np.pi * radius**2], abs=0.004)
    assert painted == by_its_command(page).read_bytes()

    click(page, "Paint in", "radio")
    dab(page, 0.3, 0.4)
    assert download(page) != painted
    click(page, "Undo")
    page.reload()
    assert download(settled(page)) == painted
    field(page, "mirror").uncheck()
    fill(page, crop="", margin="")
    page.locator("[data-name=rotate]").dispatch_event("reveal")
    click(page, "0", "radio")
    assert clear_spot(inked(download(page)))[:2] == pytest.approx([0.5 + 0.65 / 2, 0.8 / 2], abs=0.004)


def test_a_crop_and_levels_are_dragged(page):
    drop(page, "gray.png", picture(100))
    click(page, "Drag a crop")
    side = page.locator("#crop-picture").bounding_box()["width"]
    drag(page, page.locator("[data-grip=nw]"), (0.2 * side, 0.5 * side))
    drag(page, page.locator("#crop-box"), (-0.1 * side, side))
    click(page, "Done")
    assert [float(each) for each in re.findall(r"([\d.]+)%", said_command(page))] == pytest.approx(
        [10, 50, 80, 50], abs=0.3
    )
    per_shade = page.locator(".histogram").bounding_box()["width"] / 255
    drag(page, page.get_by_role("slider", name="White point"), (-130 * per_shade, 0))
    assert re.search(r"--levels 0,12[4-6] ", said_command(page))
    expect(page.locator("#plates output").first).to_have_text(re.compile("(19|20|21)%"))
    click(page, "Auto levels")
    assert "--levels auto " in said_command(page)


def test_a_painted_region_has_its_own_text_and_the_rest_is_as_it_was(page):
    drop(page, "gray.png", picture(150))
    plain = inked(download(page))
    click(page, "Add a region")
    expect(page.locator("#warnings")).to_contain_text("Region 1 is empty")
    region = page.get_by_role("group", name="Region 1")
    region.get_by_role("radio", name="Text").click()
    region.locator("[name=text]").fill('"Ada", cell=9')
    page.locator("#brush-size").fill("120")
    dab(page, 0.3, 0.6)
    made = download(page)
    changed = np.argwhere(inked(made) != plain) / len(plain)
    assert changed.mean(axis=0) == pytest.approx([0.6, 0.3], abs=0.03) and np.ptp(changed, axis=0).max() < 0.42
    assert made == by_its_command(page).read_bytes()
    region.locator("[name=letter_height]").fill("-1mm")
    expect(page.get_by_role("alert")).to_contain_text("Region (your mask): Letter height must be")
    click(page, "Remove region 1")
    assert "--region" not in said_command(page)


def test_colour_is_seen_and_comes_as_a_colour_file(page):
    field(page, "colour").check()
    expect(settled(page).locator("#suffix")).to_have_value("colour.tif")
    expect(page.locator("#suffix [value='.pbm']")).to_be_disabled()
    page.locator("#suffix").select_option("colour.png")
    made = np.asarray(Image.open(io.BytesIO(download(page))))
    click(page, "1:1")
    seen = canvas(page, mode="RGB")
    top, left = np.floor(np.subtract(seen.shape, made.shape)[:2] / 2 + 0.5).astype(int)
    assert np.array_equal(seen[top : top + len(made), left : left + len(made)], made)
    assert np.ptp(made, axis=2).max() > 150


@pytest.mark.parametrize(
    ("kind", "more", "start"),
    [
        (".svg", {}, b"<"),
        ("vector.pdf", {"colour": True}, b"%PDF"),
        ("cut.svg", {"machine": "laser"}, b"<"),
        ("colour.png", {"inks": "cmy", "transparent": True, "colour": "off"}, b"\x89PNG"),
        (".pbm", {"colour": True}, b"\x89PNG"),
    ],
)
def test_each_kind_of_download_is_what_its_command_writes(ask, kind, more, start):
    asked = job(screen="line", cell="2.5mm", width="1cm", dpi="300", **more) | {"suffix": kind}
    facts, made = (ask("POST", path, json=asked).json for path in ("/describe", "/make"))
    assert facts["warnings"] == []
    file = ask("GET", f"/made/{made['token']}/{made['name']}").data
    assert file.startswith(start) and file == run_command(facts["command"]).read_bytes()


def test_stored_masks_and_regions_open(page):
    Path("bench/workbench.json").write_bytes((ROOT / "tests/stored/format-3/workbench.json").read_bytes())
    page.reload()
    said = said_command(settled(page))
    assert re.search(r"--mask \S+/mask-\w+\.png", said) and re.search(r"--region \S+/mask-\w+\.png:text=Ada", said)
    assert "--region ellipse:screen=round,lpi=30,invert=on" in said and "--ink black:angle=10" in said


STROKE = {"points": [[0.5, 0.5]], "radius": 0.1, "erases": False}


@pytest.mark.parametrize("damage", [{"points": []}, {"points": [[1e9, 0]]}, {"radius": 0}, {"points": [["a", 1]]}])
def test_a_damaged_painting_is_an_error_of_its_field(ask, damage):
    painting = {"aspect": 1, "startsFull": False, "strokes": [STROKE | damage]}
    answer = ask("POST", "/describe", json=job(mask=painting)).json
    assert "is not a painted mask" in answer["error"] and answer["field"] == "mask"
