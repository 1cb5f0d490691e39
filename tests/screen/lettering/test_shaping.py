"""Fonts of every kind give the same letters, set as librsvg or the font's own tables say."""

import io
from pathlib import Path

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont
from PIL import Image

import rip
from rip.geometry import skia_adapter
from rip.geometry.shape import Shape, bounds
from rip.screen.lettering.font_finder import find_font
from rip.screen.lettering.shaping import set_line
from tests.support import judge, likeness, pieces, refused, svg


def picture(text, font=None, **axes):
    face = find_font(font)
    letters = set_line(text, face._replace(axes=face.axes | axes))
    pixels = np.zeros((400, int(letters[-1].right * 100) + 100), np.uint8)
    skia_adapter.draw(pixels, Shape(tuple(c for each in letters for c in each.contours)), np.eye(2) * 100, [(50, 250)])
    return pixels > 0


def box_font(cff=False, family="Boxes"):
    """H is three bars that overlap, O is a frame, and Q is O and H together. There is a ligature and a kerning pair."""
    boxes = {
        "H": [(0, 0, 100, 700), (400, 0, 500, 700), (50, 300, 450, 400)],
        "O": [(0, 0, 500, 700), (400, 100, 100, 600)],
        "O_O": [(0, 0, 300, 300)],
    }
    boxes["Q"] = boxes["O"] + [(a + 600, b, c + 600, d) for a, b, c, d in boxes["H"]]
    builder, glyphs = FontBuilder(1000, isTTF=not cff), {}
    for name in (names := [".notdef", "space", *boxes]):
        pen = T2CharStringPen(600, None) if cff else TTGlyphPen(glyphs)
        if name == "Q" and not cff:
            pen.addComponent("O", (1, 0, 0, 1, 0, 0))
            pen.addComponent("H", (1, 0, 0, 1, 600, 0))
        for left, bottom, right, top in boxes.get(name, []) if name != "Q" or cff else []:
            pen.moveTo((left, bottom))
            for corner in ((left, top), (right, top), (right, bottom)):
                pen.lineTo(corner)
            pen.closePath()
        glyphs[name] = pen.getCharString() if cff else pen.glyph()
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({32: "space", **{ord(name): name for name in "HOQ"}})
    builder.setupCFF(family, {}, glyphs, {}) if cff else builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: (1200 if name == "Q" else 600, 0) for name in names})
    builder.setupHorizontalHeader()
    builder.setupNameTable({"familyName": family, "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.addOpenTypeFeatures("feature kern { pos H O -70; } kern; feature liga { sub O O by O_O; } liga;")
    builder.save(saved := io.BytesIO())
    return TTFont(saved)


def saved(font, name, flavor=None):
    font.flavor = flavor
    font.save(name)
    return name


def collection():
    both = TTCollection()
    both.fonts = [TTFont(find_font(None).path), box_font()]
    both.save("both.ttc")
    return "both.ttc#1"


@pytest.mark.parametrize(
    "make",
    [
        lambda: saved(box_font(), "a.ttf"),
        lambda: saved(box_font(cff=True), "a.otf"),
        lambda: saved(box_font(), "a.woff", "woff"),
        lambda: saved(box_font(cff=True), "a.WOFF2", "woff2"),
        collection,
    ],
    ids=["TrueType", "CFF", "WOFF", "WOFF2", "collection"],
)
def test_every_kind_of_font(make):
    font = make()
    assert [each.right * 700 for each in set_line("HOH OO", find_font(font))] == pytest.approx(
        [530, 1130, 1730, 2330, 2930]
    )
    assert pieces(picture("H", font)) == (1, 0)  # overlaps ink
    assert pieces(picture("Q", font)) == (2, 1)  # a composite; its counter stays open
    assert picture("Q", font).any(axis=1).sum() == 100


def test_an_installed_family_by_its_name(monkeypatch, tmp_path):
    Path("fonts").mkdir()
    Path("fonts/broken.ttf").write_text("not a font")
    saved(box_font(family="Odd Boxes"), "fonts/x1.ttf")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setenv("XDG_DATA_DIRS", str(tmp_path))
    assert find_font("odd boxes").path.name == find_font("OddBoxes-Regular").path.name == "x1.ttf"
    with refused("Did you mean 'Odd Boxes'"):
        find_font("Od Boxes")


def test_variable_axes_and_named_instances():
    thin, regular, bold = (picture("HARBOUR", wght=weight) for weight in (100, 400, 700))
    assert 2 * thin.sum() < regular.sum() < 0.8 * bold.sum()
    assert np.array_equal(picture("HARBOUR", "Inter Bold"), bold)


@pytest.mark.parametrize(
    ("text", "family", "direction"),
    [
        ("AVATAR Wave", "Amiri", "ltr"),
        ("مسجد 879 طولون", "Amiri", "rtl"),
        ("می\u200cرود ١٢٣ (ab)", "Amiri", "rtl"),
        ("新歌舞伎", "IPAMincho", "ltr"),
    ],
    ids=["kerning", "Arabic with digits", "a non-joiner and brackets", "kanji"],
)
def test_text_is_set_as_librsvg_sets_it(text, family, direction):
    style = f'font-family="{family}" font-size="150" direction="{direction}" text-anchor="middle"'
    drawn = judge("rsvg-convert", svg(f'<text x="900" y="250" {style}>{text}</text>', root='width="1800" height="400"'))
    assert likeness(picture(text, family), np.asarray(Image.open(io.BytesIO(drawn)))[..., -1] > 127) > 0.8


def test_the_height_is_the_capitals():
    for family in (None, "Amiri"):
        assert bounds(set_line("H", find_font(family))[0].contours)[0, 1] == pytest.approx(-1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"text": "A新"}, ["'新'", "U+65B0", "Inter"]),
        ({"text": " \n"}, ["empty"]),
        ({"font": "absent.ttf"}, ["absent.ttf", "no such file"]),
        ({"font": "cut.ttf"}, ["cut.ttf", "not a whole"]),
        ({"font": "whole.ttf#2"}, ["not a collection"]),
        ({"axes": "wgth=700"}, ["Did you mean 'wght'"]),
        ({"axes": "wght=7000"}, ["100 to 900"]),
        ({"axes": "bold"}, ["--axes", "wght=700"]),
    ],
)
def test_a_mistake_is_named(options, words):
    data = find_font(None).path.read_bytes()
    Path("whole.ttf").write_bytes(data)
    Path("cut.ttf").write_bytes(data[:9000])
    with refused(*words):
        rip.compile(None, **{"text": "A", **options})
