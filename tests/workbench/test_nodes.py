"""The key editor is given the nodes that the designer drew."""

import numpy as np
import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from rip.geometry.booleans import Grid, difference, size
from rip.geometry.shape import polygon
from rip.workbench.nodes import with_own_nodes
from tests.support import svg
from tests.workbench.support import click, drop, job, keys, settled

# Two lenses of two curves each. The second's tip lies inside the first, and their outlines cross twice.
LENSES = (
    '<path d="M10 50C20 20 50 20 60 50C50 80 20 80 10 50Z"/><path d="M45 50C55 25 80 25 90 50C80 75 55 75 45 50Z"/>'
)
CURVES = np.array([[(10, 50), (20, 20), (50, 20), (60, 50)], [(60, 50), (50, 80), (20, 80), (10, 50)]], float)


def nodes_of(ask, file, **options):
    ask("POST", f"/files?name={file.name}", data=file.read_bytes())
    design = ask("POST", "/keys", json=job(screen=file.name, dpi="150", **options)).json["design"]
    return [[np.array(contour)[::3] for contour in key["contours"]] for key in design["keys"]]


@pytest.mark.parametrize("style", ["keyline", "cross"])
def test_overlapping_shapes_keep_their_nodes_and_gain_one_where_they_cross(ask, style):
    for (nodes,) in nodes_of(ask, svg(LENSES), shadows=style):
        left, upper, lower, right = nodes[np.argsort(nodes[:, 0])]
        assert left[1] == pytest.approx(right[1], abs=1e-3) == (upper[1] + lower[1]) / 2
        assert 45 < 10 + 80 * (upper[0] - left[0]) / (right[0] - left[0]) < 60


def test_a_layers_key_keeps_its_nodes(ask):
    drawn = svg(f'<g id="10%"><path d="M40 40H60V60Z"/></g><g id="40%">{LENSES}</g>')
    assert [[len(each) for each in key] for key in nodes_of(ask, drawn)] == [[3], [4]]


def test_a_traced_bitmap_gets_a_few_nodes(ask, tmp_path):
    image = Image.new("L", (400, 400), 255)
    ImageDraw.Draw(image).pieslice((20, 20, 380, 380), 30, 330, 0)
    image.save(tmp_path / "pie.png")
    ((nodes,),) = nodes_of(ask, tmp_path / "pie.png")
    assert 4 <= len(nodes) <= 30


def test_the_rebuilt_outline_is_the_same_shape():
    grid = Grid(np.array([(0, 0), (100, 100)], float))
    joined = grid.region([CURVES, polygon(np.array([(30, 45), (80, 45), (80, 55), (30, 55)], float))])
    (rebuilt,) = with_own_nodes(grid.contours(joined), CURVES)
    assert len(rebuilt) == 5
    assert size(difference(joined, grid.region([rebuilt])) + difference(grid.region([rebuilt]), joined)) < 2e-3 * size(
        joined
    )


def test_nodes_are_added_and_removed_on_the_page(page):
    drop(page, "lenses.svg", svg(LENSES).read_bytes())
    click(page, "Edit its keys")
    before = keys(page)["path"]
    expect(page.locator("#node-count")).to_have_text("4 nodes")
    page.locator("#outline").press("Enter")
    expect(page.locator("#node-count")).to_have_text("5 nodes")
    page.locator("#outline").press("Delete")
    assert keys(settled(page))["path"].split()[6:] == before.split()[6:]
