"""Engraving, guilloche, hidden marks, reliefs and placed plates on the workbench."""

import io
import tomllib
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import rip
from rip.options import EngraveOptions, GuillocheOptions
from rip.raster.compose import Box
from rip.workbench.guilloche_view import GuillochePrint
from rip.workbench.viewer import Print
from tests.support import ROOT, svg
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
    pick,
    picture,
    run_command,
    said_command,
    settled,
)

PHOTO = ROOT / "photos/astronaut.png"
SMALL = {"width": "3cm", "dpi": "300", "screen": "line", "cell": "1mm"}
STROKE = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 90"><path d="M9 80Q9 9 80 9" stroke="red"/></svg>'


def guilloche(suffix=".svg", **options):
    return {"command": "guilloche", "picture": None, "options": options, "suffix": suffix}


def made(ask, asked):
    answer = ask("POST", "/make", json=asked).json
    return ask("GET", f"/made/{answer['token']}/{answer['name']}").data


def test_a_guilloche_is_browsed_saved_and_dropped_in_again(page):
    click(page, "Guilloche", "radio")
    expect(page.get_by_role("tab", name="Picture")).to_be_hidden()
    first = canvas(page)
    click(page, "Next seed")
    assert said_command(page) == "rip guilloche --seed 1 --width 3cm --pen 0.15mm --dpi 300 -o guilloche.svg"
    assert (canvas(page) != first).mean() > 0.05
    fill(page, text="No. 7")
    drawing, design = download(page), download(page, "Design file")
    assert drawing == by_its_command(page).read_bytes()
    assert tomllib.loads(design.decode())["element"][0]["kind"] == "rosette"
    drop(page, "mine.toml", design)
    assert "--design" in said_command(page) and "--width" not in said_command(page)
    assert download(page) == drawing
    click(page, "Screen", "radio")
    expect(page.get_by_role("tab", name="Picture")).to_be_visible()
    assert "--width 4cm" in said_command(page)


def test_an_engraving_takes_guides_and_a_painted_region(page):
    click(page, "Engrave", "radio")
    plain = download(page)
    drop(page, "strokes.svg", STROKE)
    assert "--guides" in said_command(page)
    click(page, "Add a region")
    drag(page, page.locator("#canvas"), (80, 60))
    assert ":angle=90" in said_command(page)
    expect(page.locator("#error")).to_be_empty()
    assert plain != download(page) == by_its_command(page).read_bytes()


def test_a_word_is_hidden_and_its_film_downloaded(page):
    fill(page, cell="0.6mm", hide="No. 7")
    page.locator("#suffix").select_option("decoder.png")
    assert "--hide 'text=No. 7'" in said_command(settled(page))
    assert download(page) == by_its_command(page).read_bytes()
    fill(page, hide="")
    expect(page.get_by_role("alert")).to_contain_text("nothing for a decoder to show")


def test_a_relief_keeps_its_picture_when_its_handle_is_moved(page):
    page.locator("[name=map-name]").select_option("relief")
    Path("a, b.png").write_bytes(picture())
    with page.expect_file_chooser() as chooser:
        pick(settled(page), "Choose relief image", "A file of yours…")
    chooser.value.set_files("a, b.png")
    expect(field(page, "map")).to_have_value('relief:image="a, b.png"')
    drag(settled(page), page.get_by_role("button", name="The relief map's centre"), (30, 20))
    assert "a, b.png" in said_command(page) and "x=" in said_command(page)
    assert download(page) == by_its_command(page).read_bytes()


@pytest.mark.parametrize("suffix", [".pdf", "no-vector.pdf", ".tif", "colour.png", ".hpgl"])
def test_each_kind_of_guilloche_download_is_what_its_command_makes(ask, suffix):
    asked = guilloche(suffix, width="3cm", seed="2")
    assert made(ask, asked) == run_command(ask("POST", "/describe", json=asked).json["command"]).read_bytes()


def test_a_placed_plate_in_an_ink_of_its_own_is_shown_and_downloaded(ask):
    seal = rip.guilloche("seal.tif", width="15mm", dpi=300).plate.to_array()
    ask("POST", "/files?name=seal.tif", data=Path("seal.tif").read_bytes())
    asked = job(**SMALL, place="seal.tif:x=0.5in,y=0.2in,ink=Red=#cc0000")
    facts = ask("POST", "/describe", json=asked).json
    assert [each["name"] for each in facts["inks"]] == ["Black", "Red"]
    side = len(seal)
    view = ask(
        "POST", f"/view?left=150&top=60&width={side}&height={side}&across={side}&down={side}&plate=1", json=asked
    )
    assert ((np.asarray(Image.open(io.BytesIO(view.data))) == 0) == seal).all()
    assert ask("POST", "/tones?left=9&top=9", json=asked).status_code == 200
    run_command(facts["command"])
    name = "astronaut-halftone-red.tif"
    assert zipfile.ZipFile(io.BytesIO(made(ask, asked))).read(name) == Path(name).read_bytes()


def test_files_named_inside_options_and_designs_must_have_been_uploaded(ask):
    rip.guilloche("mark.png", width="15mm", dpi=300)
    svg('<path d="M9 80Q9 9 80 9" stroke="red"/>', "line.svg")

    def naming(folder):
        mark, line = f"{folder}mark.png", f"{folder}line.svg"
        page = 'width = "3cm"\nheight = "3cm"\n[[element]]\n'
        files = {
            "a.toml": f"{page}kind = 'background'\npicture = '{mark}'",
            "b.toml": f"{page}kind = 'text'\ntext = 'A'\npath = '{line}'",
            "preset.toml": f"map = 'relief:image={mark}'",
        }
        for name, text in files.items():
            ask("POST", f"/files?name={name}", data=text)
        region = [{"mask": "ellipse", "options": {"map": f"relief:image={mark}"}}]
        halftones = {"hide": mark, "place": f"{mark}:x=1mm", "map": f"wave; relief:image={mark}", "region": region}
        return [
            *(job(**SMALL, **{name: value}) for name, value in halftones.items()),
            job(**SMALL, preset="preset.toml"),
            job(width="3cm", pitch="1mm", guides=line) | {"command": "engrave"},
            *(guilloche(design=name) for name in ("a.toml", "b.toml")),
            guilloche(picture=mark, width="2cm"),
            guilloche(path=line, text="A"),
        ]

    for folder in ("../../", f"{Path.cwd()}/"):
        for each in naming(folder):
            assert "not among the workbench's files" in ask("POST", "/make", json=each).json["error"], each
    for name in ("mark.png", "line.svg"):
        ask("POST", f"/files?name={name}", data=Path(name).read_bytes())
    for each in naming(""):
        assert "token" in ask("POST", "/make", json=each).json, each


def test_a_word_to_hide_is_never_taken_for_a_file_in_the_servers_folder(ask):
    before = made(ask, job(**SMALL, hide="VOID"))
    Path("VOID").write_bytes(picture())
    assert made(ask, job(**SMALL, hide="VOID")) == before


def test_views_of_a_guilloche_are_its_bits_or_their_mean():
    options = {"width": "25mm", "dpi": 2400, "seed": 4}
    plate, shown = rip.guilloche(**options).plate.to_array(), GuillochePrint(GuillocheOptions(**options))
    near = shown.view(Box(700, 500, 300, 200), (300, 200))
    assert near.shows == "bits" and ((np.asarray(near.image) == 0) == plate[500:700, 700:1000]).all()
    far = shown.view(Box(0, 0, *shown.size_px), (120, 120))
    assert far.shows == "approximate"
    assert 1 - np.mean(far.image) / 255 == pytest.approx(plate.mean(), abs=0.01)
    assert shown.tones_at(800, 600)[0][0] == pytest.approx(plate[505:695, 705:895].mean())


def test_a_large_engraving_is_shown_with_the_same_lines_in_fewer_pixels(monkeypatch):
    shown = Print(PHOTO, EngraveOptions(width="30mm", dpi=2400, pitch="1.5mm"))
    whole = Box(0, 0, *shown.size_px)
    exact = shown.view(whole, (200, 200))
    monkeypatch.setattr("rip.workbench.viewer._MOST_ENGRAVED", 0)
    likeness = shown.view(whole, (200, 200))
    assert (exact.shows, likeness.shows) == ("averaged", "approximate")
    assert np.corrcoef(np.ravel(exact.image), np.ravel(likeness.image))[0, 1] > 0.95
