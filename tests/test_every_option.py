"""Every kind of job, crossed with every option: each changes the result, or is refused or warned of by name."""

import hashlib
import itertools
import re
import shutil
import warnings
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import rip
from rip.options import EVERY_OPTION, CompileOptions, ProofOptions
from tests.image.pdf.support import pdf
from tests.support import ROOT, ghostscript_profile, svg

STORED = ROOT / "tests/stored/format-1"
SMALL = {"dpi": 200}
OVAL = {"pattern": "oval", "width": "30mm", "height": "20mm", "picture": "photo.png"}
DOTS, ROWS = {"dots": 150, "iterations": 3}, {"rows": 8}


def guilloche(subject, output, **options):
    """It takes no picture. Its PDF is curves unless it is told otherwise."""
    options = {"vector": False} | options if output.endswith(".pdf") else options
    return rip.guilloche(output, **options)


# The verb, its subject, its output's suffix, and the options that keep it small.
JOBS = {
    "halftone": (rip.halftone, "photo.png", ".tif", SMALL),
    "halftone in colour": (rip.halftone, "photo.png", ".tif", SMALL | {"colour": True}),
    "halftone in colour to plates": (rip.halftone, "photo.png", ".tif", SMALL | {"colour": True, "inks": "black,cyan"}),
    "halftone to outlines": (rip.halftone, "photo.png", ".svg", SMALL),
    "dither": (rip.dither, "photo.png", ".tif", SMALL),
    "engrave": (rip.engrave, "photo.png", ".tif", SMALL),
    "engrave to outlines": (rip.engrave, "photo.png", ".svg", {"pitch": "3mm"}),
    "engrave with a pen": (rip.engrave, "photo.png", ".svg", {"pen": "0.8mm"}),
    "stipple": (rip.stipple, "photo.png", ".svg", DOTS),
    "stipple to plates": (rip.stipple, "photo.png", ".tif", DOTS | SMALL),
    "stipple in colour": (rip.stipple, "photo.png", ".svg", DOTS | {"colour": True}),
    "stipple in colour to plates": (rip.stipple, "photo.png", ".tif", DOTS | SMALL | {"colour": True}),
    "lines": (rip.lines, "photo.png", ".svg", ROWS),
    "lines to plates": (rip.lines, "photo.png", ".tif", ROWS | SMALL),
    "guilloche": (guilloche, "photo.png", ".svg", OVAL),
    "guilloche to plates": (guilloche, "photo.png", ".tif", OVAL | {"dpi": 400}),
    "calibrate": (rip.calibrate, None, ".tif", SMALL),
    "compile": (rip.compile, "round", ".screen", SMALL),
    "proof": (rip.proof, "round", ".png", SMALL),
    "batch": (rip.batch, "photo.png", ".tif", SMALL),
}


def trial(value, **beside):
    """A value to try, and what must be given both with and without it. `subject` and `suffix` replace the job's."""
    return value, beside


TEXT = {"text": "AB", "letter_height": "3mm", "subject": None}
POISSON, MOSAIC = {"method": "poisson", "iterations": None}, {"method": "mosaic", "dots": 20}
CMYK = {"inks": "cmyk"}
TRIALS = {
    "preset": [trial("preset.toml")],
    "screen": [trial("line")],
    "map": [trial("wave")],
    "per_cell": [trial(True, screen="line")],
    "nested": [trial(True, subject="turning-star")],
    "levels": [trial("10,90")],
    "lpi": [trial(20)],
    "cell": [trial("1mm")],
    "angle": [trial(30)],
    "text": [trial("CD", **TEXT)],
    "text_file": [trial("other.txt", **TEXT | {"text": None, "text_file": "text.txt"})],
    "font": [trial("Amiri", **TEXT)],
    "axes": [trial("wght=800", **TEXT)],
    "letter_height": [trial("4mm", **TEXT)],
    "shadows": [trial("reverse", **TEXT)],
    "min_stroke": [trial("0.4mm", **TEXT)],
    "min_gap": [trial("0.4mm", **TEXT)],
    "spaces": [trial("tint", **TEXT)],
    "tracking": [trial("30%", **TEXT)],
    "leading": [trial("6mm", **TEXT)],
    "vertical": [trial(True, **TEXT)],
    "weight": [trial("per-letter", **TEXT)],
    "as_": [trial("thresholds", screen="scan.png"), trial("thresholds", subject="scan.png")],
    "width": [trial("33mm")],
    "height": [trial("33mm")],
    "rotate": [trial(90)],
    "page": [trial(2, subject="pages.pdf")],
    "box": [trial("trim"), trial("trim", subject="art.pdf", inks="all")],
    "screen_on": [trial("images"), trial("images", subject="art.pdf", inks="all", screen="hearts")],
    "keep_black": [trial(False), trial(False, subject="art.pdf", inks="all")],
    "overprint_black": [trial(True), trial(True, subject="art.pdf", inks="all")],
    "omit": [trial("cyan", **CMYK)],
    "merge": [trial("cyan=black", **CMYK)],
    "interpolate": [trial("nearest")],
    "blur": [trial("1mm")],
    "crop": [trial("1:1")],
    "contrast": [trial(50)],
    "sharpen": [trial(200)],
    "mask": [trial("ellipse")],
    "invert_mask": [trial(True), trial(True, mask="ellipse")],
    "feather": [trial("3mm")],
    "region": [trial("ellipse:screen=line"), trial("ellipse:angle=5")],
    "whole_cells": [trial(True), trial(True, mask="ellipse")],
    "inks": [trial("cmy"), trial("black,red")],
    "ink": [trial("cyan:max-tone=70", **CMYK)],
    "linear_light": [trial(True), trial(True, **CMYK)],
    "profile": [trial("press.icc"), trial("press.icc", **CMYK)],
    "intent": [trial("absolute"), trial("absolute", profile="press.icc", **CMYK)],
    "black_point": [trial(False), trial(False, profile="press.icc", **CMYK)],
    "ink_limit": [trial(120, inks=each) for each in ("cmyk", "cmy", "black,red")],
    "dpi": [trial(250, suffix=".png"), trial(250, suffix=".screen")],
    "seed": [trial(1, method=each, iterations=None, rows=None) for each in ("random", "poisson")]
    + [trial(1, method="tsp", dots=50, rows=None), trial(1, lpi=33, angle=10)],
    "curve": [trial(STORED / "press.csv")],
    "dot_gain": [trial(20)],
    "min_tone": [trial(30)],
    "max_tone": [trial(60)],
    "paper": [trial("20x25cm")],
    "margin": [trial("5mm")],
    "fit": [trial(True, paper="5x5cm")],
    "split": [trial(True)],
    "overlap": [trial("2mm"), trial("2mm", paper="3x3cm", margin="0mm", width="4cm", split=True)],
    "marks": [trial("crop")],
    "label": [trial("Proof")],
    "mirror": [trial(True)],
    "negative": [trial(True)],
    "compression": [trial("lzw")],
    "rows_per_strip": [trial(5)],
    "preview": [trial("made/preview.png")],
    "machine": [trial("laser", suffix=".gcode"), trial("laser", suffix=".tif")],
    "taps": [trial(True)],
    "plate": [trial(True, suffix=".png")],
    "method": [trial(each, iterations=None) for each in ("bayer", "priority", "spiral")],
    "serpentine": [trial(True)],
    "dot_size": [trial("0.5mm")],
    "dots": [trial(60), trial(60, method="tsp", dots=50, rows=None)],
    "min_size": [trial("0.3mm", dot_size="1mm")],
    "ground": [trial("black")],
    "colour": [trial(True, colour=None)],
    "composite": [trial("made/all.png")],
    "transparent": [trial(True), trial(True, composite="made/all.png"), trial(True, ground="black")],
    "vector": [trial(True, suffix=".pdf")],
    "cut": [trial(True)],
    "cutoff": [trial(40)],
    "rosette": [trial("dot"), trial("dot", **CMYK)],
    "angle_offset": [trial(7.5)],
    "min_dot": [trial("0.25mm"), trial("0.25mm", screen="stochastic")],
    "fine_tones": [trial(False)],
    "solid_type": [trial(True, subject="art.pdf", max_tone=80)],
    "trap": [trial("0.5mm"), trial("0.5mm", subject="art.pdf", inks="all")],
    "stretch": [trial("100%,90%")],
    "turn_paper": [trial(True), trial(True, paper="20x25cm")],
    "underbase": [trial(True), trial(True, ground="black")],
    "choke": [trial("1mm"), trial("1mm", ground="black", underbase=True)],
    "pick_inks": [trial(3), trial(3, ground="black", method="bayer"), trial(3, ground="black")],
    "edits": [trial(STORED / "edits.json")],
    "iterations": [trial(1)],
    "step": [trial(1)],
    "stop": [trial(0.9)],
    "weighted": [trial(False)],
    "order": [trial("random", **POISSON)],
    "radius_a": [trial("0.8mm", **POISSON, dots=None, radius_a="0.6mm")],
    "radius_b": [trial("0.01mm", **POISSON)],
    "enlarge": [trial(2, **POISSON)],
    "shape": [trial("star", method="shapes")],
    "detail": [trial("photo.png", **MOSAIC)],
    "grout": [trial("0.6mm", **MOSAIC)],
    "edges": [trial(5, method="priority", iterations=None)],
    "isophotes": [trial(4, method="hedcut", iterations=None, dots=900, edges=0)],
    "scan": [trial("scan.png", method="example")],
    "rows": [trial(5)],
    "pen": [trial("0.5mm")],
    "wavelength": [trial("3mm")],
    "cycles": [trial(3)],
    "amplitude": [trial(0.5)],
    "carrier": [trial(0.5)],
    "join": [trial(False)],
    "style": [trial("woodcut")],
    "pitch": [trial("2.5mm")],
    "bend": [trial(0)],
    "guides": [trial("strokes.svg")],
    "cross": [trial(60)],
    "highlights": [trial("dots")],
    "pattern": [trial("border")],
    "design": [trial("design.toml", **dict.fromkeys(OVAL))],
    "save_design": [trial("made/design.toml")],
    "depth": [trial("3mm")],
    "picture": [trial("scan.png")],
    "path": [trial("strokes.svg", **TEXT | dict.fromkeys(OVAL))],
    "hide": [trial("H")],
    "hide_box": [trial("0,0,80%,80%"), trial("0,0,80%,80%", hide="H")],
    "hide_ink": [trial("yellow"), trial("yellow", hide="H", **CMYK)],
    "decoder": [trial("made/film.tif"), trial("made/film.tif", hide="H")],
    "place": [trial("seal.png:x=2mm,y=2mm,ink=red")],
}


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    photo = Image.open(ROOT / "photos/astronaut.png").convert("RGB").resize((48, 40))
    photo.save(folder / "photo.png", dpi=(50, 50))
    photo.save(folder / "pages.pdf", save_all=True, append_images=[photo.rotate(180)])
    art = "1 0 0 0 k 0 0 72 36 re f 0 0 0 rg 9 9 20 20 re f .5 .5 .5 rg 0 36 72 36 re f"
    pdf(art + " 0 g 0 60 m 72 60 l S", page="/TrimBox[9 9 63 63]", name=folder / "art.pdf")
    y, x = np.indices((240, 240)) % 20 - 10
    Image.fromarray(np.where(np.hypot(x, y) < 4, 0, 255).astype(np.uint8)).save(folder / "scan.png", dpi=(600, 600))
    (folder / "preset.toml").write_text("max-tone = 70\nmirror = true")
    Image.new("1", (40, 40)).save(folder / "seal.png")
    svg('<path d="M0 0L90 90" stroke="red"/>', folder / "strokes.svg", 'viewBox="0 0 120 100"')
    (folder / "design.toml").write_text('format = 1\nwidth = "30mm"\nheight = "20mm"\n[[element]]\nkind = "oval"')
    (folder / "text.txt").write_text("AB")
    (folder / "other.txt").write_text("CD")
    shutil.copy(ghostscript_profile(), folder / "press.icc")
    return folder


@pytest.fixture
def small_jobs(inputs, monkeypatch):
    monkeypatch.setattr("rip.jobs.outlines._MOST_ENLARGEMENT", 1)  # finer tiles would take minutes to compile
    monkeypatch.setattr("rip.jobs.colour._MOST_SMOOTHING", 1)
    monkeypatch.setattr("rip.jobs.enlarging._SEEN_CELL_MM", 0.8)
    monkeypatch.setattr("rip.engraving.layout.SURVEY_SIDE_PX", 30)
    monkeypatch.setattr("rip.jobs.engraved_files._TRACED_PX", 16)
    shutil.copytree(inputs, ".", dirs_exist_ok=True)


def outcome(job, options, known={}):  # noqa: B006
    """The digests of the files made and the warnings given, or the refusal. Many cases share a job, so it is kept."""
    if (key := (job, repr(sorted(options.items())))) not in known:
        verb, subject, suffix, usual = JOBS[job]
        options = {name: value for name, value in (usual | options).items() if value is not None or name == "subject"}
        chosen, output = options.pop("subject", subject), "made/a" + options.pop("suffix", suffix)
        # Another subject replaces a design, or a picture, but never the one with the other.
        subject = chosen if str(chosen).endswith(".pdf") == (subject == "photo.png") and subject else subject
        shutil.rmtree("made", ignore_errors=True)
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            try:
                said = run(verb, subject, output, options)
                files = {path: hashlib.sha256(path.read_bytes()).digest() for path in Path("made").iterdir()}
                known[key] = files, " ".join([*said, *(str(each.message) for each in heard)])
            except (rip.InputError, TypeError) as error:
                known[key] = None, str(error)
    return known[key]


def run(verb, subject, output, options):
    if verb is not rip.batch:
        verb(subject, output, **options)
        return []
    Path("list.csv").write_text(f"image,output\n{subject},{output}\n")
    (row,) = rip.batch("list.csv", again=True, **options)
    if row.error:
        raise row.error
    return row.warnings


def test_every_option_has_a_trial():
    assert {*TRIALS, "threads"} == {*EVERY_OPTION, *CompileOptions.declared, *ProofOptions.declared}


@pytest.mark.parametrize("job", JOBS)
def test_each_option_changes_the_result_or_is_refused(job, small_jobs):
    ignored = []
    for name, trials in TRIALS.items():
        # A job that cannot take what an option goes with is given the option alone.
        possible = [(value, beside) for value, beside in trials if outcome(job, beside)[0]] or [(trials[0][0], {})]
        for value, beside in possible:
            files, said = outcome(job, beside | {name: value})
            is_named = re.search(rf"(--|--no-|'){name.rstrip('_').replace('_', '[_-]')}_?(?![\w-])", said)
            if files in (None, outcome(job, beside)[0]) and not is_named:
                ignored.append(f"{name}={value} beside {beside}: {said}")
    assert not ignored, "\n".join(ignored)


@pytest.mark.parametrize("job", [each for each in JOBS if each not in ("compile", "proof")])
def test_threads_alone_never_change_the_result(job, small_jobs):
    for one, other in itertools.pairwise(outcome(job, {"threads": count})[0] for count in (1, 2, 5)):
        assert one
        assert one == other
