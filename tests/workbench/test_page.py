"""The workbench as a designer uses it, in headless Chromium: the print, screens, keys, maps and retouching."""

import io
import os
import re
import shlex
import shutil
import tomllib
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import rip
from tests.support import command
from tests.workbench.support import (
    STAR,
    by_its_command,
    canvas,
    click,
    download,
    drag,
    drop,
    fill,
    keys,
    picture,
    said_command,
    settled,
)


def test_at_1_to_1_the_view_is_the_plates_bits_and_the_command_makes_the_same_bytes(page):
    drop(page, "my photo (2).png", picture())
    drop(page, "star.svg", STAR.encode())
    page.locator("[name=map-name]").select_option("wave")
    fill(page, width="8cm", cell="2,5mm", angle="-20")
    click(page, "1:1")
    expect(page.locator("#status")).to_have_text("1:1, the plate's own bits")
    page.locator("#canvas").press("ArrowRight")
    seen, plate = canvas(settled(page)), by_its_command(page)
    assert download(page) == plate.read_bytes()
    bits = np.asarray(Image.open(plate).convert("L"))
    top, left = -np.floor(np.subtract(seen.shape, bits.shape) / 2 + 0.5).astype(int) + (0, 40)
    assert np.array_equal(seen, bits[top : top + len(seen), left : left + seen.shape[1]])
    assert download(page, "Design file") == STAR.encode()


def test_text_in_several_inks_comes_as_one_archive(page):
    click(page, "Text", "radio")
    fill(page, text='-No "0001" <b>', width="3cm", inks="cmy")
    archive, first = zipfile.ZipFile(io.BytesIO(download(page))), by_its_command(page)
    assert [archive.read(name) for name in archive.namelist()] == [
        each.read_bytes() for each in sorted(Path().glob(f"{first.stem}-*"))
    ]
    assert len(archive.namelist()) == 3
    assert tomllib.loads(download(page, "Design file").decode())["text"] == '-No "0001" <b>'


def test_errors_are_the_command_lines_and_are_only_ever_text(page):
    fill(page, width="<img src=x onerror=alert(1)>")
    said = command("halftone", "a.png", "--width", "<img src=x onerror=alert(1)>").stderr.strip()
    expect(page.get_by_role("alert")).to_have_text(said.replace("Error: --width", "Width"))
    fill(page, width="5cm")
    expect(page.locator("#error")).to_be_empty()
    drop(
        page, "<i>x.svg", b'<svg xmlns="http://www.w3.org/2000/svg"><script>window.ran=1</script><text>Hi</text></svg>'
    )
    expect(page.get_by_role("alert")).to_contain_text("outlines")
    drop(page, "named.toml", b'name = "<i>mine</i>"\npath = "M0 0H1V1Z"')
    click(page, "Edit its keys")
    expect(page.locator("#summary")).to_contain_text("<i>mine</i>")
    assert page.evaluate("[window.ran, document.querySelector('i:not(.swatch), script:not([src]), img[src=x]')]") == [
        None,
        None,
    ]


def test_keys_are_added_moved_reshaped_and_eased(page):
    stored = Path(__file__).parent.parent / "stored/format-1/turning-bar.toml"
    drop(page, stored.name, stored.read_bytes())
    fill(page, width="5cm")
    click(page, "Edit its keys")
    before, wedge = keys(page), page.locator("#wedge").screenshot()
    assert ([key["ink"] for key in before["key"]], before["tone"]) == ([0.2, 0.4, 0.8], "linear")
    expect(page.locator("#coverage-caption")).to_contain_text(re.compile(r"0\.[01] points"))

    click(page, "Add key")
    drag(page, page.get_by_role("slider", name="Key 4"), (-page.locator("#axis").bounding_box()["width"] / 10, 0))
    page.get_by_role("slider", name="Key 3").focus()
    click(page, "Remove")
    page.get_by_role("slider", name="Key 1").focus()
    first_y = float(before["key"][0]["path"].split()[1])
    px_per_cell = page.evaluate("document.getElementById('outline').getScreenCTM().a")
    drag(page, page.locator("#outline circle.chosen"), (0, -60))
    drag(page, page.locator("#ease"), (0, -20), start=(0.7, 0.3))
    after = keys(page)
    assert ([key["ink"] for key in after["key"]], after["tone"]) == (
        pytest.approx([0.2, 0.3, 0.7], abs=0.005),
        "as-drawn",
    )
    assert float(after["key"][0]["path"].split()[1]) == pytest.approx(first_y - 60 / px_per_cell, abs=0.01)
    assert after["key"][0]["ease"][2] == pytest.approx([0.72, 0.88], abs=0.03)
    expect(page.locator("#coverage-caption")).to_contain_text(re.compile(r"\d\d\.\d points"))
    assert page.locator("#wedge").screenshot() != wedge
    assert download(page) == by_its_command(page).read_bytes()


def test_a_maps_centre_and_radius_are_dragged(page):
    page.locator("[name=map-name]").select_option("fisheye")
    side = 0.94 * settled(page).locator("#canvas").bounding_box()["height"]
    drag(page, page.get_by_role("button", name="The fisheye map's radius"), (-0.18 * side, 0))
    drag(page, page.get_by_role("button", name="The fisheye map's centre"), (0.1 * side, -0.2 * side))
    settings = dict(re.findall(r"(\w+)=([\d.]+)%", said_command(page)))
    assert {name: float(each) for name, each in settings.items()} == pytest.approx(
        {"radius": 30, "x": 60, "y": 30}, abs=0.4
    )


def dots(page):
    return int(re.search(r"([\d,]+) dots", page.locator("#summary").inner_text())[1].replace(",", ""))


def test_brushes_undo_and_a_reload(page):
    click(page, "Stipple", "radio")
    fill(page, dots="1000")
    untouched, counts = download(page), []
    for brush in ("Delete", "Add", "Move", "Relax"):
        click(page, brush, "radio")
        before = canvas(page)
        drag(page, page.locator("#canvas"), (90, 40), start=(0.4, 0.5))
        assert np.mean(canvas(page) != before) > 0.001
        counts.append(dots(page))
    assert 1000 > counts[0] < counts[1] == counts[2] == counts[3]
    retouched = download(page)
    assert retouched == by_its_command(page).read_bytes() != untouched

    page.reload()
    assert download(settled(page)) == retouched
    for _ in range(4):
        page.keyboard.press("Control+z")
    assert download(settled(page)) == untouched
    click(page, "Redo")
    assert dots(page) == counts[0]


def test_lines_at_1_to_1_are_their_plates_bits(page):
    click(page, "Lines", "radio")
    fill(page, width="2in", rows="20")
    page.locator("#suffix").select_option(".tif")
    click(page, "1:1")
    seen, bits = canvas(page), np.asarray(Image.open(by_its_command(page)).convert("L"))
    top, left = np.floor(np.subtract(seen.shape, bits.shape) / 2 + 0.5).astype(int)
    assert np.array_equal(seen[top : top + 600, left : left + 600], bits)


def tab_to(page, selector):
    for _ in range(60):
        if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab never reaches {selector}")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
        settled(page)


def test_it_works_by_keyboard(page):
    tab_to(page, "[name=screen]")
    press(page, "ArrowRight")
    chosen = page.locator("[name=screen]:checked").input_value()
    assert chosen != "line" and f"--screen {chosen} " in said_command(page)
    press(page, "ArrowLeft")
    tab_to(page, "#edit-keys")
    press(page, "Enter", "ArrowLeft")
    tab_to(page, "#outline")
    press(page, "PageDown", "Shift+ArrowUp")
    tab_to(page, "#ease")
    press(page, "Enter", "ArrowUp")
    first = keys(page)["key"][0]
    assert first["ease"][1] == [0.5, 0.52]
    assert rip.compile(shlex.split(said_command(page).partition("--screen ")[2])[0]).tone == "as-drawn"

    tab_to(page, "#close-keys")
    press(page, "Enter")
    tab_to(page, "[name=mode]")
    press(page, "ArrowRight", "ArrowRight", "ArrowRight")
    before = dots(page)
    tab_to(page, "[name=brush]")
    press(page, "ArrowRight", "ArrowRight")
    tab_to(page, "#canvas")
    press(page, "+", "ArrowDown", "Enter")
    assert dots(page) < before


def test_undo_brings_back_a_file_that_was_replaced_and_a_bad_one_changes_nothing(page):
    fill(page, width="3cm")
    drop(page, "logo.svg", STAR.encode())
    star = download(page)
    drop(page, "logo.svg", STAR.replace("M4.5 0 7 9", "M4.5 0 9 5").encode())
    other = download(page)
    for name in ("logo.svg", "astronaut.png", "notes.txt"):
        drop(page, name, b"not what it claims")
        expect(page.get_by_role("alert")).to_contain_text(name)
    assert download(page) == other != star
    assert sorted(os.listdir("bench/files")) == ["astronaut.png", "logo (earlier).svg", "logo.svg"]  # noqa: PTH208
    assert page.locator(".own img").evaluate("(image) => image.naturalWidth") == 176
    click(page, "Undo")
    assert download(page) == star
    click(page, "Redo")
    assert download(page) == other


def test_strokes_stay_with_their_picture(page):
    click(page, "Stipple", "radio")
    fill(page, dots="500")
    click(page, "Delete", "radio")
    drag(page, page.locator("#canvas"), (90, 40))
    drop(page, "other.png", picture())
    assert dots(page) == 500
    click(page, "Undo")
    assert dots(page) < 500


def test_fields_that_are_half_filled(page):
    page.locator("[name=map-name]").select_option("fisheye")
    fill(page, map="m=3", width="3cm")
    assert "--map fisheye:m=3 " in said_command(page)
    click(page, "Text", "radio")
    fill(page, text=" ")
    expect(page.get_by_role("alert")).to_contain_text("Type a text")
    click(page, "Undo")
    expect(page.locator("#error")).to_be_empty()


@pytest.mark.parametrize("width", [420, 700])
def test_a_narrow_window_keeps_the_print_in_view(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    click(page, "Edit its keys")
    click(page, "Add key")
    assert page.locator("#canvas").bounding_box()["width"] == page.evaluate("document.body.scrollWidth") == width
    expect(page.locator("#canvas")).to_be_in_viewport(ratio=0.99)


def test_stored_work_opens_whole(page):
    shutil.copy(Path(__file__).parent.parent / "stored/format-1/workbench.json", "bench")
    page.reload()
    said = settled(page).locator("#command").input_value()
    assert all(each in said for each in ("--dpi 300", "--cell 4mm", "fisheye:x=40%", ".pdf"))
    assert keys(page)["key"][0]["ease"][1] == [0.5, 0.3]
    click(page, "Stipple", "radio")
    assert 450 < dots(page) < 500
