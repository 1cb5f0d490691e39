import json
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import KDTree

from tests.drawing.support import layer
from tests.support import ROOT, refused

FLAT = [[0.2]]


def brushed(*strokes, ink=FLAT, **options):
    listed = [{"brush": brush, "radius": radius, "points": points} for brush, radius, points in strokes]
    Path("edits.json").write_text(json.dumps({"strokes": listed}))
    return layer(ink, edits="edits.json", **{"dots": 2000} | options)


def away(made, x=50, y=50):
    return np.hypot(*(made.centres - (x, y)).T)


def test_delete_clears_the_whole_way_of_the_brush():
    before, after = brushed().centres, brushed(("delete", 0.05, [[0.2, 0.5], [0.8, 0.5]])).centres
    clear = np.hypot(before[:, 0] - before[:, 0].clip(20, 80), before[:, 1] - 50)
    assert np.count_nonzero(clear > 5) <= len(after) <= np.count_nonzero(clear > 4.95)
    assert KDTree(before).query(after)[0].max() == 0


@pytest.mark.parametrize("method", ["voronoi", "shapes", "scanned"])
def test_add_copies_the_marks_around_and_a_small_brush_adds_one(method):
    before, after = brushed(method=method), brushed(("add", 0.15, [[0.5, 0.5]]), method=method)
    assert np.array_equal(after.centres[:2000], before.centres)
    assert len(after) > 2010 and away(after)[2000:].max() <= 15
    assert set(after.sizes) == set(before.sizes)
    for number, (corners,) in after.shapes():
        assert corners.mean(axis=0) == pytest.approx(after.centres[number], abs=0.1)
    assert brushed(("add", 0.002, [[0.3, 0.7]]), method=method).centres[2000:] == pytest.approx(np.array([[30, 70]]))


def test_an_empty_page_can_be_drawn_on():
    assert brushed(("add", 0.0001, [[0.3, 0.7]]), ("relax", 1, [[0, 0]]), ink=[[0]]).centres == pytest.approx(
        np.array([[30, 70]])
    )


def test_move_takes_what_is_under_the_brush():
    before, after = brushed(method="shapes"), brushed(("move", 0.1, [[0.5, 0.5], [0.7, 0.4]]), method="shapes")
    moves = after.centres - before.centres
    assert np.allclose(moves[away(before) < 6], (20, -10)) and not moves[away(before) > 10].any()
    assert all(
        np.allclose(b - a, moves[i]) for (i, (a,)), (_, (b,)) in zip(before.shapes(), after.shapes(), strict=True)
    )


def test_relax_evens_out_only_what_it_touches():
    before, after = brushed(iterations=0), brushed(("relax", 0.2, [[0.5, 0.5]]), iterations=0)
    spreads = [KDTree(each.centres).query(each.centres, 2)[0][away(each) < 17, 1].std() for each in (before, after)]
    assert spreads[1] < 0.6 * spreads[0]
    assert np.array_equal(after.centres[away(before) > 20], before.centres[away(before) > 20])


def test_stored_edits_still_apply():
    made = layer(FLAT, dots=2000, edits=ROOT / "tests/stored/format-1/edits.json")
    assert np.count_nonzero(away(made, 25, 25) < 9) == 1


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("[", "not a file of edits"),
        ('{"format": 2}', "Upgrade"),
        ('{"strokes": [{"brush": "ad", "radius": 1, "points": [[0, 0]]}]}', "'add'"),
        ('{"strokes": [{"radius": 1}]}', "stroke 1"),
    ],
)
def test_a_mistake_is_named(text, word):
    Path("edits.json").write_text(text)
    with refused("edits.json", word):
        layer(FLAT, dots=9, edits="edits.json")
