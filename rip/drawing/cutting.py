"""Outlines as the closed lines that a cutter follows."""

import numpy as np
from numpy.typing import NDArray

from rip.drawing.tour import tour_through
from rip.values import Drawing, Layer
from rip.values.drawing import Points
from rip.values.outlines import OutlinePage, Outlines

_FLAT_MM = 0.02  # how far a straight move may be from its curve


def as_cuts(page: OutlinePage, pen_mm: float) -> Drawing:
    """Each of the page's rings must be used once."""
    none = np.empty((0, 2)), np.empty(0)
    layers = (
        Layer(each.name, each.ink.colour if each.ink else (0, 0, 0), *none, lines=_cuts(each.outlines), pen_mm=pen_mm)
        for each in page.layers
    )
    return Drawing(*page.size_mm, tuple(layers))


def _cuts(outlines: Outlines) -> tuple[Points, ...]:
    """The innermost come first, since a piece that is cut free may move. Those of one depth follow a short tour."""
    rings = _flattened(outlines)
    centres = (np.repeat(outlines.places, np.diff(outlines.shape_starts), axis=0) + outlines.offsets) * outlines.step_mm
    order: list[int] = []
    for depth in np.unique(outlines.depths)[::-1]:
        own = np.flatnonzero(outlines.depths == depth)
        order += own[tour_through(centres[own]) if len(own) > 2 else slice(None)].tolist()
    return tuple(rings[outlines.rings[part]] + centres[part] for part in order)


def _flattened(outlines: Outlines) -> list[Points]:
    """Each ring in millimetres from its centre, closed, in as few even steps of each curve as will do."""
    controls = np.concatenate([outlines.starts_of_curves()[:, None], outlines.curves], axis=1) * outlines.step_mm
    bend = np.linalg.norm(np.diff(controls, 2, axis=1), axis=2).max(axis=1, initial=0)
    steps = np.where(outlines.are_lines(), 1, np.maximum(np.ceil(np.sqrt(0.75 * bend / _FLAT_MM)), 1)).astype(np.int64)
    before: NDArray[np.int64] = np.concatenate([[0], np.cumsum(steps)])
    curve = np.repeat(np.arange(len(steps)), steps)
    t = ((np.arange(len(curve)) - before[curve] + 1) / steps[curve])[:, None]
    weights = (1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t**2, t**3
    points = np.asarray(sum(weight * controls[curve, i] for i, weight in enumerate(weights)))
    rings = np.split(points, before[outlines.ring_starts[1:]])[:-1]
    return [np.concatenate([each[-1:], each]) for each in rings]
