"""--place: finished plates, laid on a job's own."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import rip
from tests.support import bits, judge, plate_of, refused, write_plate

TINT = np.full((20, 30), 128, np.uint8)
JOB = {"dpi": 254, "width": "30mm"}  # ten pixels to the millimetre
SEAL = np.random.default_rng(0).random((45, 67)) < 0.3


@pytest.fixture(autouse=True)
def _seal():
    write_plate(plate_of(SEAL, (254, 254)), Path("seal.tif"))


def plates(verb=rip.halftone, **options):
    return {each.name: each.plate.to_array() for each in verb(TINT, **JOB | options).separations}


def at(x, y, ink=SEAL):
    page = np.zeros((200, 300), np.bool_)
    page[y : y + len(ink), x : x + ink.shape[1]] = ink
    return page


@pytest.mark.parametrize("verb", [rip.halftone, rip.dither])
@pytest.mark.parametrize("name", ["a.tif", "a.png", "a.pbm"])
def test_it_lands_pixel_for_pixel(verb, name):
    write_plate(plate_of(SEAL, (254, 254)), Path(name))
    made = plates(verb, place=[f"{name}:x=1,3mm,y=0.7cm", Path(name), {"file": name, "x": "23.3mm", "y": "15.5mm"}])
    assert (made["Black"] == plates(verb)["Black"] | at(13, 70) | at(0, 0) | at(233, 155)).all()


def test_a_plate_too_large_to_hold_is_read_from_a_spool(monkeypatch):
    monkeypatch.setattr("rip.image.spool.HELD_BYTES", 100)
    assert (plates(place="seal.tif:ink=red")["red"] == at(0, 0)).all()


def test_a_new_ink_gets_a_plate_and_takes_no_part_in_the_separation():
    inks = "black,Rose=#e44"
    made = plates(inks=inks, place=["seal.tif:ink=Navy=#1d2951", "seal.tif:x=10mm,ink=navy", "seal.tif:y=9mm,ink=ROSE"])
    plain = plates(inks=inks)
    assert list(made) == ["Black", "Rose", "Navy"]
    assert (made["Black"] == plain["Black"]).all()
    assert (made["Rose"] == plain["Rose"] | at(0, 90)).all()
    assert (made["Navy"] == at(0, 0) | at(100, 0)).all()


def test_an_ink_has_one_colour():
    with pytest.warns(rip.RipWarning, match="already has another colour"):
        assert list(plates(place=["seal.tif:ink=Sea=#048", "seal.tif:ink=Sea=#084"])) == ["Black", "Sea"]


def test_each_knockout_clears_its_shape_from_all_that_is_beneath():
    y, x = np.indices(SEAL.shape) + 0.5
    dot = np.hypot(x - 4, y - 20) < 4
    write_plate(plate_of(dot, (254, 254)), Path("dot.tif"))
    distance = ndimage.distance_transform_edt(~at(50, 30, dot))
    oval = at(50, 30, np.hypot(x / 33.5 - 1, y / 22.5 - 1) < 1)
    shapes = {"box": [at(50, 30, x > 0)] * 2, "ellipse": [oval] * 2, "0mm": [distance == 0] * 2}
    for knockout, (least, most) in (shapes | {"0.6mm": [distance <= 6, distance <= 6.6]}).items():
        made = plates(cutoff=1, levels="200,255", place=f"dot.tif:x=5mm,y=3mm,ink=red,knockout={knockout}")
        assert not (made["Black"] & least).any()
        assert made["Black"][~most].all()
        assert (made["red"] == (distance == 0)).all()


def test_opaque_inks_stay_side_by_side():
    made = plates(ground="black", underbase=True, place=["seal.tif:ink=red", "seal.tif:x=9mm,ink=underbase"])
    plain = plates(ground="black", underbase=True)
    assert (made["White"] == plain["White"] & ~at(0, 0)).all()
    assert (made["Underbase"] == plain["Underbase"] | at(90, 0)).all()


def test_sheets_previews_and_composites_have_it():
    job = JOB | {"place": "seal.tif:x=2mm,ink=Navy=#000080,knockout=box", "margin": "15mm", "dot_gain": 10}
    rip.halftone(TINT, "a.tif", **job, mirror=True, composite="all.png", preview="p.png")
    on_sheet = np.pad(at(20, 0), 150)
    assert (bits("a-navy.tif")[:, ::-1] == on_sheet).all()
    assert ((np.asarray(Image.open("all.png").convert("RGB")) == (0, 0, 128)).all(axis=2) == on_sheet).all()
    seen = np.asarray(Image.open("p.png"), int)
    assert (seen[..., 2] - seen[..., 0]).max() > 30
    rip.halftone(TINT, "a.tif", **job, marks="all", composite="all.pdf")
    judge("gs", "-q", "-dSAFER", "-sDEVICE=tiffsep", "-r254", "-o", "sep.tif", "all.pdf")
    assert bits("a-navy.tif").sum() > SEAL.sum()
    assert ((np.asarray(Image.open("sep(Navy).tif")) < 128) == bits("a-navy.tif")).all()


def test_a_batch_finds_it_beside_the_list_and_follows_its_changes():
    Path("work").mkdir()
    Image.fromarray(TINT).save("work/tint.png")
    Path("seal.tif").rename("work/seal.tif")
    Path("work/list.csv").write_text(
        'image,output,place,place\ntint.png,a.tif,seal.tif:ink=red,"seal.tif:x=9mm,ink=red"'
    )
    assert [rip.batch("work/list.csv", **JOB)[0].status for _ in range(2)] == ["made", "kept"]
    write_plate(plate_of(~SEAL, (254, 254)), Path("work/seal.tif"))
    assert rip.batch("work/list.csv", **JOB)[0].status == "made"
    assert (bits("work/a-red.tif") == at(0, 0, ~SEAL) | at(90, 0, ~SEAL)).all()
    Path("work/list.csv").write_text("image,output,place\ntint.png,a.tif,seal.tif:ink=red\ntint.png,a-red.tif,")
    with refused("both write"):
        rip.batch("work/list.csv", **JOB)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"dpi": 300}, ["254 dpi", "300 dpi"]),
        ({"place": "gray.png"}, ["gray.png", "not a 1-bit plate"]),
        ({"place": "seal.pdf"}, ["TIFF, PNG or PBM"]),
        ({"place": "none.tif:x=1mm"}, ["no such file"]),
        ({"place": "seal.tif:x=24mm"}, ["reaches off the picture"]),
        ({"place": "seal.tif:y=-1mm"}, ["'-1mm'"]),
        ({"place": "seal.tif:x=3"}, ["unit"]),
        ({"place": "seal.tif:x=1mm,x=2mm"}, ["twice"]),
        ({"place": "seal.tif:inks=red"}, ["Did you mean 'ink'"]),
        ({"place": "seal.tif:ink=Sea"}, ["no ink 'Sea'", "give its colour"]),
        ({"place": "seal.tif:knockout"}, ["box, ellipse"]),
        ({"inks": "cmyk"}, ["several inks"]),
        ({"output": "seal.tif"}, ["would overwrite"]),
        ({"output": "a.svg"}, ["outlines"]),
        ({"colour": True}, ["--inks"]),
    ],
)
def test_mistakes_are_named(options, words):
    Image.fromarray(TINT).save("gray.png")
    write_plate(plate_of(SEAL), Path("seal.pdf"))
    with refused(*words):
        rip.halftone(TINT, **JOB | {"place": "seal.tif"} | options)
