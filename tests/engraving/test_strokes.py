"""The parts of an engraving, each against a closed form or a slow and obvious version."""

import numpy as np
import pytest
from scipy.spatial import cKDTree

from rip.engraving.beats import sample_beats
from rip.engraving.contours import trace_contours
from rip.engraving.form import find_form, integrated
from rip.engraving.grid import CYCLE, HALO_NODES, Enlarged, NodeGrid, Phases
from rip.engraving.plate import paint_strokes
from rip.engraving.stripes import Stripes
from rip.engraving.strokes import Strokes
from rip.engraving.sweeps import lifted
from rip.units import Resolution

NODES = np.arange(80) + 1j * np.arange(60)[:, None]


def phases_of(cycles):
    whole = np.rint(cycles * CYCLE).astype(np.int32) | 1
    steps = [np.diff(whole, axis=axis, append=np.take(whole, [-1], axis)) for axis in (1, 0)]
    return Phases(whole.astype(np.uint16), np.array(steps, np.int32))


def test_rings_are_traced_closed_and_evenly_apart():
    centre = 40.3 + 30.2j
    rings = trace_contours(phases_of(np.abs(NODES - centre) / 2.5), overlaps_loops=False)
    places = rings.points @ (1, 1j)
    radii = np.abs(places - centre)
    assert np.abs(radii / 2.5 - np.rint(radii / 2.5)).max() < 0.025
    closed = [radii[a] for a, b in zip(rings.starts, rings.starts[1:], strict=False) if places[a] == places[b - 1]]
    assert sorted(np.rint(np.array(closed) / 2.5)) == list(range(1, 12))
    assert rings.clearances[:, (radii > 6) & (radii < 24)] == pytest.approx(2.5, abs=0.12)


def test_the_room_beside_a_line_is_the_distance_to_the_next():
    cycles = NODES.imag / 2.5 + 0.5 * np.sin(NODES.imag / 3) + 0.3 * np.sin(NODES.real / 9)
    lines = trace_contours(phases_of(cycles), overlaps_loops=False)
    spans = list(zip(lines.starts, lines.starts[1:], strict=False))
    fine = [np.linspace(lines.points[a : b - 1], lines.points[a + 1 : b], 10).reshape(-1, 2) for a, b in spans]
    for number in range(3, len(spans) - 3):
        own = slice(spans[number][0] + 5, spans[number][1] - 5)
        nearest = cKDTree(np.vstack(fine[:number] + fine[number + 1 :])).query(lines.points[own])[0]
        assert lines.clearances[:, own].min(axis=0) == pytest.approx(nearest, abs=0.12)


def test_beats_run_from_one_crossing_line_to_the_next():
    cross = (0.6 * NODES.real + 0.8 * NODES.imag) / 2.5
    beats = sample_beats(trace_contours(phases_of(NODES.imag / 2.5 + 0.1), True), phases_of(cross), 5)
    middles = beats.places[:, 2]
    inside = (np.abs(middles.real - 40) < 30) & (np.abs(middles.imag - 30) < 25)
    assert beats.lengths[inside] == pytest.approx(2.5 / 0.6, abs=0.01)
    assert ((0.6 * middles.real + 0.8 * middles.imag) / 2.5 % 1)[inside] == pytest.approx(0.5, abs=0.01)


def test_stripes_follow_a_field_that_has_no_front_and_back():
    """Round its centre the normals make half a turn, so no one way of counting the phase suits the whole page."""
    grid, places = NodeGrid((100, 100), 1), np.arange(100) - 49.5 + 1j * (np.arange(100)[:, None] - 49.5)
    lines = trace_contours(Stripes(grid, 0.4j, places / np.abs(places)).phases(0, grid.shape[0]), False)
    points = lines.points @ (1, 1j) - (HALO_NODES + 50) * (1 + 1j)
    ways, is_inside = points[4:] - points[:-4], np.abs(points[2:-2]) < 45
    is_inside &= np.abs(ways) < 6
    normals = np.sqrt(points[2:-2] / np.abs(points[2:-2]))
    assert np.median(np.abs((ways * normals.conj()).real / np.abs(ways))[is_inside]) < 0.12
    assert np.median(lines.clearances[:, 2:-2][:, is_inside]) == pytest.approx(2.5, abs=0.15)


@pytest.mark.parametrize("dpi", [(254, 254), (254, 127)])
def test_strokes_are_painted_as_their_quadrilaterals_and_discs(dpi):
    random, grid = np.random.default_rng(5), NodeGrid((30, 24), 1)
    ways = np.exp(1j * (random.uniform(0, 7, (14, 1)) + random.uniform(-0.3, 0.3, (14, 1)) * np.arange(16)))
    centres = random.uniform(8, 40, (14, 1)) + 1j * random.uniform(8, 36, (14, 1)) + np.cumsum(0.7 * ways, axis=1)
    halves = 1j * ways * random.uniform(0.3, 0.9, (14, 16))
    strokes = Strokes(*(each.ravel().astype(np.complex64) for each in (centres, halves)), np.arange(224) % 16 == 15)
    plate = paint_strokes(lambda first, stop: strokes, grid, Resolution(*dpi))

    y, x = np.indices((plate.height_px, plate.width_px)) + 0.5
    at = x * 25.4 / dpi[0] + HALO_NODES + 1j * (y * 25.4 / dpi[1] + HALO_NODES)
    wanted = np.zeros(at.shape, bool)
    for own, half in zip(centres, halves, strict=True):
        wanted |= (np.abs(at - own[0]) < abs(half[0])) | (np.abs(at - own[-1]) < abs(half[-1]))
        for i in range(15):
            corners = own[i] - half[i], own[i + 1] - half[i + 1], own[i + 1] + half[i + 1], own[i] + half[i]
            sides = zip(corners, (*corners[1:], corners[0]), strict=True)
            wanted |= np.all([((at - a) * np.conj(b - a)).imag > 0 for a, b in sides], axis=0)
    assert wanted.mean() > 0.1
    assert (plate.to_array() != wanted).sum() <= 2
    in_bands = np.vstack([plate.band(top, min(top + 7, plate.height_px)) for top in range(0, plate.height_px, 7)])
    assert (in_bands == plate.band(0, plate.height_px)).all()


def test_a_slope_is_enlarged_to_a_slope():
    grid, (y, x) = NodeGrid((12, 8), 0.1), np.indices((8, 12)) + 0.5
    on_page = np.s_[HALO_NODES:-HALO_NODES, HALO_NODES:-HALO_NODES]
    points = grid.points(0, grid.shape[0])[on_page]
    assert Enlarged(2 * x - y, grid).rows(0, grid.shape[0])[on_page] == pytest.approx(2 * points.real - points.imag)


def test_integrating_undoes_differences():
    field = np.random.default_rng(1).random((9, 13))
    assert integrated(np.diff(field, axis=1), np.diff(field, axis=0)) == pytest.approx(field - field.mean())


def test_a_ball_is_subject_and_stands_highest_in_its_middle_and_the_ground_is_flat():
    radii = np.hypot(*(np.indices((170, 170)) - 85))
    shaded_ground = 0.3 + np.linspace(0, 0.3, 170)
    form = find_form(np.where(radii < 50, 0.9, shaded_ground))
    assert form.subject[radii < 47].min() == 1
    assert form.subject[radii > 53].max() == 0
    assert radii.flat[form.heights_px.argmax()] < 5
    offsets = lifted(4 * form.heights_px, 1j)
    assert offsets[radii > 60].max() < 0.01
    assert np.abs(np.diff(offsets, axis=0)).max() < 0.41
