"""Pages of patterns and texts: design files, keeping clear, type, and every kind of output."""

import os
import random
import re
import shutil
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pygcode
import pytest
import svgelements
from PIL import Image
from scipy import ndimage

import rip
from rip import limits
from rip.drawing.guilloche.settings import PATTERNS
from tests.drawing.guilloche.support import design, drawn, strands_of
from tests.jobs.test_outlines import off_the_edges, seen
from tests.support import ROOT, bits, command, judge, libtiff_bits, pieces, refused, svg

INKS = ["Green=#14594a", "Plum=#8a3a5c"]
RING = {"kind": "rosette", "depth": "10mm", "lobes": 8}
PAGE = 'width="40mm" height="30mm" viewBox="10 10 80 60"'


def text(words="HOH", **settings):
    return {"kind": "text", "text": words, **settings}


def box_of(ink):
    """Left, top, right and bottom, in millimetres."""
    (top, left), (bottom, right) = np.argwhere(ink).min(axis=0), np.argwhere(ink).max(axis=0) + 1
    return np.array([left, top, right, bottom]) / 20


@pytest.mark.parametrize("pattern", PATTERNS)
def test_a_saved_design_gives_the_same_bytes_from_anywhere(pattern):
    Image.radial_gradient("L").save("tones.png")
    shutil.copy(ROOT / "fonts/Inter.ttf", "own.ttf")
    words = {"text": 'Ré "7" \\', "font": "own.ttf", "axes": "wght=700", "tracking": "0.1mm"}
    more = words | ({"picture": "tones.png"} if pattern == "background" else {})
    rip.guilloche(
        "a.svg", pattern=pattern, seed=1, width="1.7in", height="38mm", inks=INKS, save_design="in/d.toml", **more
    )
    rip.guilloche("b.svg", design="in/d.toml")
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()
    assert str(Path.cwd()) not in Path("in/d.toml").read_text()


def test_the_guides_design_and_every_example_in_it_work():
    guide = (ROOT / "docs/guides/guilloche.md").read_text(encoding="utf-8")
    for number, written in enumerate([*re.findall(r"```toml\n(.*?)```", guide, re.DOTALL)]):
        Path(f"{number}.toml").write_text(written, encoding="utf-8")
        assert drawn(f"{number}.toml").any()
    made = rip.guilloche(design=ROOT / "docs/guides/voucher.toml", save_design="all.toml")
    for ours, again in zip(made.separations, rip.guilloche(design="all.toml").separations, strict=True):
        assert ours.plate.to_array().any() and (ours.plate.to_array() == again.plate.to_array()).all()


def test_patterns_follow_the_jobs_seed_unless_they_have_their_own():
    kinds = [{}, {}, {"variant": 1}, {"seed": 5}]
    elements = ({"kind": "rosette", "x": f"{10 + 20 * i}mm", "width": "19mm", **own} for i, own in enumerate(kinds))
    path = design(*elements, width="80mm", height="20mm")
    one, five = (np.hsplit(drawn(path, seed=seed), 4) for seed in (1, 5))
    unlike = [
        (a != b).mean() > 0.01 for a, b in ((one[0], one[1]), (one[0], one[2]), (one[0], five[0]), (one[3], five[0]))
    ]
    assert unlike == [False, True, True, False]


@pytest.mark.parametrize(
    "other", [{"kind": "ellipse", "width": "20mm", "height": "12mm"}, text(), {"kind": "rosette", "width": "22mm"}]
)
def test_an_element_keeps_just_its_clearance_from_another(other):
    ground = {"kind": "background", "clear-of": "it", "clearance": "1mm", "ink": "Plum"}
    mark = text(".", x="1mm", y="2mm")
    path = design(ground, other | {"name": "it"}, mark, inks=INKS)
    y, x = (np.indices((800, 800)) + 0.5) / 20 - 20
    shape = np.hypot(x / 10, y / 6) < 1 if other["kind"] == "ellipse" else drawn(path) & (x > -15)
    apart = ndimage.distance_transform_edt(~ndimage.binary_fill_holes(shape))[drawn(path, 1)] / 20
    assert apart.min() == pytest.approx(1, abs=0.08)


def test_solids_and_letters_are_kept_within_too():
    bands = [{"outer": 0.8, "strands": 4, "reverse": True}, {"outer": 1, "reach": 0, "text": "VOID"}]
    window = {"kind": "box", "name": "left", "x": "10mm", "width": "20mm"}
    ink = drawn(design(RING | {"band": bands, "within": "left", "clearance": "0mm"}, window))
    assert box_of(ink)[2] == 20 and ink[150, 398] and ink[:35].any()


def test_type_has_its_height_place_alignment_and_angle():
    def placed(**settings):
        return box_of(drawn(design(text("HIH", **{"x": "20mm", "y": "25mm", "letter-height": "5mm"} | settings))))

    left, top, right, bottom = placed()
    assert (top, bottom, (left + right) / 2) == pytest.approx((20, 25, 20), abs=0.05)
    assert 20 < placed(align="left")[0] < 20.8 and 19.2 < placed(align="right")[2] < 20
    assert placed(angle=90) == pytest.approx([15, 45 - right, 20, 45 - left], abs=0.05)


@pytest.mark.parametrize("radius", [12, -12])
def test_type_on_an_arc_stands_on_it(radius):
    ink = drawn(design(text("HHHHHHH", radius=f"{radius}mm", y=f"{20 - radius}mm", **{"letter-height": "3mm"})))
    reach = np.hypot(*((np.argwhere(ink) + 0.5) / 20 - 20).T)
    assert (reach.min(), reach.max()) == pytest.approx((12, 15) if radius > 0 else (9, 12), abs=0.1)
    assert pieces(ink) == (7, 0)


def test_the_serial_is_the_jobs_text_and_can_be_read():
    path = design(text("No {text}", path="M4 20 Q30 17 56 20"), width="60mm", text="0")
    rip.guilloche("a.png", design=path, text="472913", dpi=300)
    assert judge("tesseract", "a.png", "-", "--psm", "7", "--loglevel", "OFF").split() == [b"No", b"472913"]


def test_microtext_follows_an_svgs_paths_at_their_size_and_has_no_seam():
    path = svg('<g transform="translate(10 10)"><circle cx="30" cy="30" r="20" fill="none"/></g>', root=PAGE)
    ink = rip.guilloche(path=path, text="H", letter_height="1mm", dpi=1016).plate.to_array()
    places = ((np.argwhere(ink) + 0.5) / 40 - 15) @ [1j, 1]
    assert ink.shape == (1200, 1600)
    assert (np.abs(places).min(), np.abs(places).max()) == pytest.approx((10, 11), abs=0.04)
    numbers, count = ndimage.label(ink)
    turns = np.sort(np.angle((np.array(ndimage.center_of_mass(ink, numbers, range(1, count + 1))) - 599.5) @ [1j, 1]))
    steps = np.diff(turns, append=turns[0] + 2 * np.pi)
    assert count > 30 and np.ptp(steps) < 0.1 * steps.mean()


def test_letters_that_join_stay_joined_on_a_curve():
    def count(**line):
        return pieces(drawn(design(text("سلسلسلسلسل", font="Amiri", **line, **{"letter-height": "3mm"}))))[0]

    assert count(radius="7mm") == count() == 1


@pytest.mark.parametrize("suffix", [".svg", ".pdf", ".eps"])
def test_curves_are_drawn_by_other_programs_as_the_plate_is(suffix):
    Image.linear_gradient("L").save("tones.png")
    bands = [{"outer": [0.4, 0.05], "strands": 3, "reverse": True}, {"outer": 0.9, "strands": 3, "loop": 2}]
    ground = {"kind": "background", "picture": "tones.png", "clear-of": "ring", "depth": "6mm"}
    elements = RING | {"name": "ring", "width": "30mm", "band": bands}, ground, text("O8", x="19mm")
    given = {"design": design(*elements, pen="0.2mm"), "margin": "3mm", "mirror": True}
    plate = rip.guilloche(dpi=508, **given).plate.to_array()
    rip.guilloche("a" + suffix, **given)
    if suffix == ".pdf":  # Poppler rounds the widths of strokes
        judge("gs", "-q", "-dSAFER", "-sDEVICE=png16m", "-r2032", "-dDownScaleFactor=4", "-o", "a.png", "a.pdf")
    colours = np.asarray(Image.open("a.png")) if suffix == ".pdf" else seen("a" + suffix, 508)
    gray = colours[: len(plate), : len(plate), 1]
    assert off_the_edges(gray < 128, plate) < 1e-4
    assert 1 - gray.mean() / 255 == pytest.approx(plate.mean(), abs=0.01 if suffix == ".svg" else 0.035)


def test_svg_strands_are_few_smooth_closed_curves():
    path = design(RING | {"band": [{"outer": [0.9, 0.05], "strands": 3}]})
    rip.guilloche("a.svg", design=path)
    paths = list(svgelements.SVG.parse("a.svg").elements(lambda each: isinstance(each, svgelements.Path)))
    for own, strand in zip(paths, strands_of(path), strict=True):
        _, *curves, last = own
        assert isinstance(last, svgelements.Close) and len(curves) < len(strand.points) / 4
        for one, following in zip(curves, curves[1:] + curves[:1], strict=True):
            assert abs(np.angle(complex(following.control1 - following.start) / complex(one.end - one.control2))) < 0.03


def test_a_pen_draws_each_strand_once_and_no_closer_than_it_is_wide():
    path = design(RING | {"band": [{"outer": 0.9, "strands": 40, "reach": 0}]})
    with pytest.warns(rip.RipWarning, match="only 1[56] of"):
        rip.guilloche("a.gcode", design=path, machine="plotter")
    machine, radii = pygcode.Machine(), set()
    for line in Path("a.gcode").read_text().splitlines():
        machine.process_block(pygcode.Line(line).block)
        if line.startswith("G1 X"):
            radii.add(round(np.hypot(machine.pos.X - 20, machine.pos.Y - 20), 1))
    assert (min(radii), max(radii)) == (10, 19) and 15 <= len(radii) <= 30


def test_plates_have_inks_sheets_and_previews_whatever_the_threads():
    given = {"width": "30mm", "inks": [*INKS, "Gold=#b07a26"]}
    plates = [each.plate.to_array() for each in rip.guilloche(**given).separations]
    assert all(each.any() for each in plates)
    rip.guilloche("a.tif", margin="1in", marks="all", mirror=True, preview="seen.png", threads=1, **given)
    rip.guilloche("b.tif", margin="1in", marks="all", mirror=True, threads=3, **given)
    assert Path("a-gold.tif").read_bytes() == Path("b-gold.tif").read_bytes()
    assert (libtiff_bits("a-plum.tif")[600:-600, 600:-600] == plates[1][:, ::-1]).all() and Path("seen.png").exists()
    rip.guilloche("c.png", omit="Gold", merge="Plum=Green", **given)
    assert (bits("c.png") != plates[0] | plates[1]).mean() < 1e-3
    assert (
        len(
            rip.guilloche(
                "d.pdf", vector=False, paper="25x25mm", margin="2mm", overlap="2mm", split=True, **given
            ).separations
        )
        == 12
    )


def test_a_border_is_fitted_to_the_paper():
    ink = rip.guilloche(pattern="border", paper="60x50mm", margin="5mm", fit=True, dpi=508).plate.to_array()
    assert box_of(ink) == pytest.approx([5, 5, 55, 45], abs=0.4)


def test_the_usual_lines_grow_to_suit_a_coarse_device():
    assert (
        pieces(
            rip.guilloche(
                design=design(RING | {"band": [{"outer": 1, "strands": 3, "reach": 0}]}), dpi=100
            ).plate.to_array()
        )[0]
        == 3
    )


def test_rows_of_a_batch_need_no_image_and_follow_their_design():
    design({"kind": "oval", "ink": ["Green", "Plum"]}, text("{text}"), inks=INKS)
    rows = "command,design,seed,text,output\nguilloche,design.toml,1,007,a.tif\nguilloche,,2,,\n"
    Path("list.csv").write_text(rows)
    first, second = rip.batch("list.csv")
    assert [each.name for each in first.outputs + second.outputs] == ["a-green.tif", "a-plum.tif", "guilloche-3.svg"]
    assert (bits("a-green.tif") == drawn("design.toml", seed=1, text="007", dpi=600)).all()
    design({"kind": "oval"}, text("{text}!"))
    assert [each.status for each in rip.batch("list.csv")] == ["made", "kept"]
    design({"kind": "oval", "ink": ["Green", "Plum"]}, text("{text}"), inks=INKS)
    Path("list.csv").write_text(rows + "guilloche,,3,,a-plum.tif\n")
    with refused("rows 2 and 4", "a-plum.tif"):
        rip.batch("list.csv")
    Path("list.csv").write_text("command,image\nguilloche,a-green.tif\n")
    assert "picture column" in str(rip.batch("list.csv")[0].error)


def test_the_command_writes_svg_by_default():
    done = command("guilloche", "--width", "20mm")
    assert done.returncode == 0 and "rosette 0" in done.stderr and Path("output/guilloche.svg").exists()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"pen": "0.02mm"}, ["0.5 pixels", "--dpi 1905"]),
        ({"min_gap": "0.02mm"}, ["Gaps", "--min-gap 0.07mm"]),
        ({"text": "A", "letter_height": "0.2mm"}, ["Letters", "--dpi 889"]),
        ({"width": "1mm"}, ["too small"]),
        ({"pattern": "border", "depth": "39mm"}, ["depth of 39", "36mm or less"]),
        ({"pattern": "background", "width": "3m", "height": "3m"}, ["limit of 20,000,000"]),
        ({"text": "A" * 900}, ["mm long"]),
        ({"path": "art.svg", "text": "A"}, ["art.svg", "no paths"]),
        ({"text": "A", "letter_height": "9mm"}, ["too high", "mm or less"]),
        ({"path": "art.svg"}, ["--text"]),
        ({"inks": "Green,Mystery"}, ["Mystery", "colour"]),
        ({"design": "design.toml", "width": "3cm"}, ["--width"]),
        ({"design": "design.toml", "save_design": "design.toml"}, ["overwrite"]),
        ({"design": "design.toml", "output": "tones.png"}, ["overwrite"]),
        ({"design": ROOT / "screens/round.toml"}, ["not a guilloche design"]),
        ({"output": "a.pdf", "marks": "crop"}, ["--marks", "--no-vector"]),
        ({"output": "a.dst"}, [".svg", ".tif"]),
    ],
    ids=str,
)
def test_a_bad_job_gets_one_message(options, words):
    svg("<g/>")
    Image.linear_gradient("L").save("tones.png")
    design({"kind": "background", "picture": "tones.png"})
    with refused(*words):
        rip.guilloche(**{"output": "a.tif"} | options)
    assert len(list(Path().iterdir())) == 3


@pytest.mark.parametrize(
    ("element", "words"),
    [
        ({"kind": "roset"}, ["element 1", "'rosette'"]),
        ({"kind": "oval", "widht": "3cm"}, ["'width'"]),
        ({"kind": "oval", "width": 30}, ["unit"]),
        ({"kind": "oval", "ink": "Red"}, ["'Red'", "black"]),
        ({"kind": "oval", "name": "a", "clear-of": "b"}, ["('a')", "named 'b'"]),
        ({"kind": "border", "lobes": 7}, ["even"]),
        ({"kind": "oval", "band": [{"outer": 1}]}, ["no depth"]),
        (RING | {"band": [{"outer": 1, "strands": 501}]}, ["band 1", "500"]),
        (RING | {"band": [{"outer": 1}] * 65}, ["limit of 64"]),
        (RING | {"lobes": 900, "band": [{"outer": 1, "waves": 30}]}, ["limit of 20,000"]),
        (text("{text}"), ["--text"]),
        (text(path="M0 0 H2"), ["only 2.0 mm"]),
        (text("I", radius="9m", repeat=True, **{"letter-height": "0.4mm"}), [f"{limits.GUILLOCHE_LETTERS:,}"]),
    ],
    ids=lambda each: str(each)[:50],
)
def test_a_bad_design_gets_one_message(element, words):
    with refused("design.toml", *words):
        drawn(design(element))


def test_a_newer_design_is_refused():
    with refused("format 2", "Upgrade"):
        drawn(design({"novelty": 1}, format=2))


@pytest.mark.parametrize(
    ("elements", "options", "words"),
    [
        ([text(x="39mm")], {}, "lost 2 letters"),
        ([text(), {"kind": "oval", "x": "1m"}], {}, "Nothing is left of element 2"),
        ([text(path="M2 9 H38 M2 20 H4")], {}, "left off 1 path"),
        ([text()], {"text": "7"}, "--text has no effect"),
        ([text()], {"picture": ROOT / "photos/coffee.png"}, "--picture has no effect"),
        ([text()], {"inks": INKS}, "Nothing is drawn in Plum"),
        ([text()], {"min_stroke": "1mm"}, "bolder font"),
    ],
)
def test_nothing_is_dropped_in_silence(elements, options, words):
    with pytest.warns(rip.RipWarning, match=words):
        drawn(design(*elements), **options)


@pytest.mark.parametrize("seed", range(4))
def test_odd_values_in_a_design_give_a_page_or_a_message(seed):
    odd = [
        0,
        -1,
        0.5,
        1,
        3,
        1e9,
        float("nan"),
        "0mm",
        "-3mm",
        "1um",
        "1mm",
        "15mm",
        "9m",
        "",
        "a",
        True,
        [],
        [0.5, 4],
        {},
    ]
    chance = random.Random(seed)
    for _ in range(int(os.environ.get("RIP_FUZZ_ROUNDS", 12))):
        band = {
            "inner": 0.1,
            "outer": [0.8, 0.1],
            "strands": 3,
            "plies": 1,
            "waves": 1,
            "reach": 1,
            "twist": 1,
            "loop": 0,
        }
        sized = {"kind": chance.choice(PATTERNS), "width": "20mm", "height": "16mm", "depth": "4mm", "angle": 0}
        woven = sized | {
            "name": "a",
            "x": "9mm",
            "lobes": 8,
            "pen": "0.1mm",
            "band": [band | chance.choice([{}, {"reverse": True}, {"text": "A"}])],
        }
        seeded = sized | {"clear-of": "b", "within": "a", "clearance": "1mm", "text": "A", "letter-height": "1mm"}
        words = text(name="b", radius="9mm", y="9mm", tracking=0, repeat=False, **{"letter-height": "2mm"})
        for table in chance.choices([woven, woven["band"][0], seeded, words], k=2):
            table[chance.choice(list(table))] = chance.choice(odd)
        with warnings.catch_warnings(), suppress(rip.InputError):
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", rip.RipWarning)
            rip.guilloche(
                chance.choice(["a.svg", "a.pbm"]), design=design(woven, seeded, words, width="20mm", height="20mm")
            )


def test_the_stored_design_opens_whole():
    """Its patterns that state their bands must draw as they did. What a seed composes may change."""
    made = rip.guilloche(design=ROOT / "tests/stored/format-3/guilloche.toml", dpi=600)
    green, plum = (each.plate.to_array() for each in made.separations)
    border, seal = np.s_[:150], np.s_[400:780, 300:930]
    assert [green[border].mean(), plum[border].mean(), green[seal].mean()] == pytest.approx(
        [0.0489, 0.3207, 0.2348], abs=0.002
    )


def test_a_row_that_has_lost_its_serial_is_warned_of():
    design(text("No {text}"), text="0")
    rows = "command,design,text,output", "guilloche,design.toml,1,a.svg", "guilloche,design.toml,,b.svg"
    Path("list.csv").write_text("\n".join(rows))
    assert [len(row.warnings) for row in sorted(rip.batch("list.csv"), key=lambda row: row.row)] == [0, 1]


@pytest.mark.parametrize(
    ("element", "options", "words"),
    [
        (RING | {"band": [{"outer": 0.9}]}, {"seed": 9}, "--seed has no effect"),
        (RING | {"band": [{"outer": 0.9, "waves": 60}]}, {}, "will clog"),
        ({"kind": "text", "text": "{serial}", "letter-height": "2mm"}, {}, "printed as it stands"),
    ],
)
def test_what_would_not_come_out_as_meant_is_warned_of(element, options, words):
    with pytest.warns(rip.RipWarning, match=words):
        rip.guilloche(design=design(element), **options)


def test_a_path_is_scaled_with_the_page_and_keeps_the_letters_on_its_edge():
    path = svg('<circle cx="50" cy="50" r="50"/>')
    with pytest.warns(rip.RipWarning, match="has lost"):
        rip.guilloche(path=path, text="H")
    size = {"letter_height": "1mm", "width": "50mm"}
    ink = rip.guilloche(path=path, text="H", dpi=508, save_design="saved.toml", **size).plate.to_array()
    assert ink.shape == (1000, 1000)
    assert np.hypot(*(np.argwhere(ink) - 499.5).T) / 20 == pytest.approx(23.7, abs=1.1)
    assert (drawn("saved.toml") == ink).all()


def test_a_presets_least_dot_sets_the_least_line_and_its_marks_are_named():
    Path("press.toml").write_text('min-dot = "0.2mm"\nmarks = "crop"')
    from_preset = rip.guilloche(preset="press.toml", marks="none").plate.to_array()
    assert (from_preset == rip.guilloche(min_stroke="0.2mm", min_gap="0.2mm").plate.to_array()).all()
    with refused("--marks none"):
        rip.guilloche("a.svg", preset="press.toml")
