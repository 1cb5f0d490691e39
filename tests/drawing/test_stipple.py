import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from scipy.spatial import KDTree

import rip
from tests.drawing.support import inked, layer
from tests.support import refused, svg

METHODS = ["voronoi", "poisson", "shapes", "graph", "priority", "hedcut", "example", "scanned", "mosaic"]


def nearest(points):
    return KDTree(points).query(points, 2)[0][:, 1]


@pytest.mark.parametrize("shape", [(1, 1), (300, 300)])
def test_dots_are_evenly_spaced(shape):
    apart = nearest(layer(np.full(shape, 0.4), dots=5000).centres) / np.sqrt(2 * 100**2 / 5000 / 3**0.5)
    assert np.percentile(apart, 1) > 0.7


def test_the_number_of_dots_is_in_proportion_to_the_ink():
    made = layer(np.kron([[0.2, 0.6]], np.ones((200, 100))), dots=8000)
    assert len(made) == 8000
    assert np.count_nonzero(made.centres[:, 0] > 50) / np.count_nonzero(made.centres[:, 0] < 50) == pytest.approx(
        3, abs=0.08
    )
    assert np.unique(made.sizes) == pytest.approx(np.sqrt(0.4 * 100**2 / 8000 * 4 / np.pi))


@pytest.mark.parametrize("sizes", [{"dot_size": "0.5mm"}, {"dot_size": "0.7mm", "min_size": "0.3mm"}], ids=str)
def test_a_rasterized_wedge_is_within_2_points(sizes):
    inks = np.linspace(0.05, 0.7, 14)
    plate = inked(np.kron(inks, np.ones((200, 40))), dpi=711.2, **sizes)
    assert plate.reshape(-1, 14, 200)[..., 20:-20].mean(axis=(0, 2)) == pytest.approx(inks, abs=0.02)


def test_without_weights_the_spread_is_even():
    made = layer(np.kron([[0, 1]], np.ones((20, 10))), dots=2000, weighted=False)
    assert np.count_nonzero(made.centres[:, 0] > 50) == pytest.approx(1000, abs=15)


def test_the_step_and_the_stop():
    flat = np.full((9, 9), 0.5)
    start, one, half = (
        layer(flat, dots=300, **each).centres
        for each in ({"iterations": 0}, {"iterations": 1, "step": 1}, {"iterations": 1, "step": 0.5})
    )
    assert KDTree(start).query(half)[0].mean() == pytest.approx(KDTree(start).query(one)[0].mean() / 2, rel=0.02)
    assert np.array_equal(layer(flat, dots=300, step=1, stop=0.9, iterations=500).centres, one)


@pytest.mark.parametrize("method", METHODS[:-1])
def test_white_gets_no_dots_and_one_dark_pixel_gets_them_all(method):
    assert len(layer(np.zeros((30, 30)), method=method, dots=100)) == 0
    assert len(layer(np.full((30, 30), 0.04), method=method, cutoff=5)) == 0
    speck = np.zeros((50, 50))
    speck[10, 20] = 1
    made = layer(speck, method=method, dots=200)
    assert len(made) == pytest.approx(200, rel=0.1)
    assert np.abs(made.centres - (41, 21)).max() <= (2 if method == "poisson" else 1.1)


@pytest.mark.parametrize("method", METHODS)
def test_the_seed_decides_and_the_threads_do_not(method):
    image = np.random.default_rng(0).random((20, 20))
    made = [
        rip.stipple(
            image, "a.svg", method=method, dots=700 if method != "voronoi" else 9000, **each
        ).output.read_bytes()
        for each in ({"threads": 1}, {"threads": 3}, {"seed": 1})
    ]
    assert made[0] == made[1] != made[2]


def test_white_dots_on_black_are_the_negatives():
    ink = np.kron([[0.25, 1]], np.ones((20, 10)))
    assert np.array_equal(inked(ink, dot_size="2mm", ground="black", dpi=100), ~inked(1 - ink, dot_size="2mm", dpi=100))


def test_colours_inks_and_curves():
    image = np.kron(np.array([[[200, 30, 30], [20, 20, 220]]], np.uint8), np.ones((40, 20, 1), np.uint8))
    (dots,) = rip.stipple(image, width="100mm", dots=500, colour=True).drawing.layers
    assert np.unique(dots.colours[dots.centres[:, 0] < 45], axis=0).tolist() == [[200, 30, 30]]
    layers = rip.stipple(image, inks="cmyk", dots=3000).drawing.layers
    assert [each.name for each in layers] == ["Cyan", "Magenta", "Yellow", "Black"]
    assert sum(map(len, layers)) == pytest.approx(3000, abs=2)
    assert [each.sizes[0] for each in layers[:3]] == pytest.approx([layers[0].sizes[0]] * 3, rel=0.01)
    assert inked([[0.7]], dot_size="1mm", dot_gain=20, dpi=300).mean() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("order", ["tone", "random"])
def test_poissons_radius_is_a_plus_b_times_the_gray(order):
    for ink in (1, 0.5, 0.1):
        apart = nearest(layer([[ink]], method="poisson", radius_a="0.6mm", radius_b="2mm", order=order).centres)
        assert 0.99 < apart.min() / (0.6 + 2 * (1 - ink)) <= apart.mean() / (0.6 + 2 * (1 - ink)) < 1.25


def test_tone_order_keeps_thin_lines_and_edges_better_than_random_order():
    ink = np.full((400, 400), 0.25)
    ink[:, 20:180:20], ink[:, 300:] = 0.6, 0.8

    def on_lines_and_astray(order):
        x = layer(ink, method="poisson", order=order, radius_a="0.75mm").centres[:, 0] * 4
        return np.count_nonzero((x > 15) & (x < 170) & (np.abs((x + 9.5) % 20 - 10) < 0.6)), np.count_nonzero(
            (x > 294) & (x < 299)
        )

    (on_by_tone, astray_by_tone), (on_at_random, astray_at_random) = map(on_lines_and_astray, ("tone", "random"))
    assert on_by_tone > 1.5 * on_at_random
    assert astray_by_tone < 0.5 * astray_at_random


def test_two_tone_and_its_27_colours():
    image = np.kron(np.array([[30, 225]], np.uint8), np.ones((20, 10), np.uint8))
    drawing = rip.stipple(image, width="100mm", method="poisson", ground="gray", dots=4000).drawing
    black, white = (np.mean(each.centres[:, 0] < 50) for each in drawing.layers)
    assert (drawing.ground, black > 0.8, white < 0.2) == ((128, 128, 128), True, True)
    given = {"method": "poisson", "ground": "gray", "colour": True, "dots": 9000, "enlarge": 2}
    picture = Image.open(rip.stipple(np.full((9, 9, 3), 0.5), "a.png", **given).output)
    common = [colour for count, colour in picture.getcolors(2**24) if count > 5000]
    assert len(common) == 27
    assert set(np.ravel(common)) == {0, 128, 255}


def test_enlarging_moves_no_dot():
    plain, large = (layer([[0.5]], method="poisson", dots=500, enlarge=each) for each in (1, 1.5))
    assert np.array_equal(plain.centres, large.centres)
    assert large.sizes == pytest.approx(1.5 * plain.sizes)


def test_lines_turn_to_their_regions_and_stop_crossing():
    flat, given = np.full((9, 9), 0.15), {"method": "shapes", "dot_size": "6mm", "dpi": 300}
    count = len(layer(flat, **given))
    assert ndimage.label(inked(flat, iterations=0, **given))[1] < 0.8 * count
    assert ndimage.label(inked(flat, iterations=60, **given))[1] > 0.95 * count
    band = np.zeros((100, 100))
    band[49:51] = 0.3
    assert np.median([np.ptp(contours[0][:, 1]) for _, contours in layer(band, **given).shapes()]) < 1.2


def test_kinds_mix_and_a_drawing_keeps_its_hole():
    ring = svg('<circle cx="50" cy="50" r="30" fill="none" stroke="black" stroke-width="20"/>')
    given = {"method": "shapes", "shape": ["triangle", ring], "dots": 100, "dot_size": "5mm"}
    assert sorted(len(contours) for _, contours in layer([[0.2]], **given).shapes()) == [1] * 50 + [2] * 50
    expected = 50 * (np.pi * (2.5**2 - 1.25**2) + 3 * 3**0.5 / 4 * 2.5**2) / 100**2
    assert inked([[0.2]], **given).mean() == pytest.approx(expected, rel=0.03)


DISC = (np.hypot(*np.ogrid[-1:1:300j, -1:1:300j]) < 0.6) * 0.9


def test_tiles_follow_edges_and_are_smaller_there():
    tiles = layer(DISC, method="mosaic", dot_size="5mm")
    radii, turned, astride = np.hypot(*(tiles.centres - 50).T), [], 0
    for number, (corners,) in tiles.shapes():
        if abs(radii[number] - 30) < 3:
            sides, out = np.diff(corners @ [1, 1j], append=corners[0] @ [1, 1j]), (tiles.centres[number] - 50) @ [1, 1j]
            turned.append(np.angle((np.abs(sides) * np.exp(4j * np.angle(sides / out))).sum(), deg=True) / 4)
            astride += np.ptp(np.clip(np.hypot(*(corners - 50).T), 29.3, 30.7)) > 1.39
    assert np.percentile(np.abs(turned), 90) < 8
    assert astride < 0.05 * len(turned)
    assert np.median(tiles.sizes[abs(radii - 30) < 3]) < 0.65 * np.median(tiles.sizes[radii < 12])


def test_a_detail_map_sets_the_tiles_sizes():
    Image.fromarray(np.kron(np.array([[0, 255]], np.uint8), np.ones((9, 9), np.uint8))).save("detail.png")
    x = layer([[0.5]], method="mosaic", dot_size="6mm", min_size="2mm", detail="detail.png").centres[:, 0]
    assert np.count_nonzero(x < 40) / np.count_nonzero(x > 60) == pytest.approx(9, rel=0.25)


def test_the_grout_is_even():
    rip.stipple(
        DISC * 0, "a.png", width="100mm", method="mosaic", dot_size="7mm", grout="0.8mm", ground="white", dpi=254
    )
    grout = np.asarray(Image.open("a.png").convert("L")) > 127
    half_widths = ndimage.distance_transform_edt(grout)
    middle = grout & (half_widths >= ndimage.maximum_filter(half_widths, 3))
    assert np.percentile(half_widths[middle], [5, 50, 95]) == pytest.approx([4, 4, 4.5], abs=1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"dots": 0}, ["--dots"]),
        ({"dot_size": "1um", "width": "1m"}, ["limit", "--dot-size"]),
        ({"method": "poisson", "dot_size": "1um", "width": "1m"}, ["limit"]),
        ({"method": "mosaic", "dot_size": "1um"}, ["limit"]),
        ({"method": "vornoi"}, ["Did you mean 'voronoi'"]),
        ({"grout": "1mm"}, ["--grout is for --method mosaic"]),
        ({"ground": "gray"}, ["--method poisson"]),
        ({"min_size": "1mm"}, ["--dot-size"]),
        ({"method": "shapes", "shape": "sqare"}, ["Did you mean 'square'"]),
        ({"output": "a.dxf"}, [".svg"]),
        ({"output": "a.svg", "negative": True}, ["--ground black"]),
    ],
)
def test_a_mistake_is_named(options, words):
    with refused(*words):
        rip.stipple(np.zeros((9, 9)), **options)
