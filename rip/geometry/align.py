"""Giving two closed contours the same number of nodes, each beside its counterpart."""

import numpy as np

from rip.geometry.shape import Contour, Points, line, points_on, reverse

_STEPS = 8  # along a segment, to measure it
_SAMPLES = 256  # round a contour, to find its start
_CORNER_DEGREES = 25
_MOST_CORNERS = 64

# Costs are mean squared distances between contours brought to one place and size: 1 is a turn of 60 degrees.
_DELIBERATE_TURN = 1.05
_ALIKE = 0.5


def correspond(a: Contour, b: Contour) -> bool:
    """Whether the nodes, as numbered, are meant to go together, rather than differ in their start or direction."""
    if len(a) != len(b):
        return False
    costs = _node_costs(a, b)
    best = min(costs.min(), _node_costs(a, reverse(b)).min())
    return bool(costs[0] <= max(1.2 * best, min(4 * best, _DELIBERATE_TURN)) + 1e-9)


def aligned(a: Contour, b: Contour) -> tuple[Contour, Contour]:
    """The same two outlines, which must run the same way, with nodes that correspond."""
    outlines = _Outline(a), _Outline(b)
    if len(a) == len(b) and (costs := _node_costs(a, b)).min() < max(_ALIKE, 1.5 * _start_costs(*outlines).min()):
        return a, np.roll(b, -int(costs.argmin()), axis=0)
    on_a, on_b = _anchors(*outlines)
    # Every node of either becomes a node of both, so each keeps its exact outline and its corners.
    nodes = [(each.nodes - on[0]) % 1 + on[0] for each, on in zip(outlines, (on_a, on_b), strict=True)]
    cuts = np.unique(np.round(np.concatenate([nodes[0], np.interp(nodes[1], on_b, on_a), on_a]), 10))
    return outlines[0].cut(cuts), outlines[1].cut(np.interp(cuts, on_a, on_b))


def _standard(points: Points) -> np.ndarray:
    """As complex numbers about their mean, with a mean square of 1."""
    z = (points - points.mean(axis=0)) @ np.array([1, 1j])
    return np.asarray(z / (np.sqrt(np.mean(np.abs(z) ** 2)) or 1))


def _costs(a: Points, b: Points) -> Points:
    """For each k, the cost of pairing a[i] with b[i + k]."""
    spectra = np.fft.fft(_standard(a)), np.fft.fft(_standard(b))
    return np.round(2 - 2 * np.fft.ifft(spectra[0].conj() * spectra[1]).real / len(a), 9)


def _node_costs(a: Contour, b: Contour) -> Points:
    return _costs(points_on(a, 3), points_on(b, 3))[::3]


def _start_costs(a: "_Outline", b: "_Outline") -> Points:
    return _costs(a.samples, b.samples)


class _Outline:
    """A contour whose places are shares of the way round it."""

    def __init__(self, contour: Contour) -> None:
        self.contour = contour
        points = np.vstack([points_on(contour, _STEPS), contour[0, 0]])
        steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
        lengths = np.cumsum([0, *(steps + 1e-7 * (steps.sum() or 1))])  # so that a segment of no length has a place
        self._places = lengths / lengths[-1]
        self.nodes = self._places[:-1:_STEPS]
        evenly = np.arange(_SAMPLES) / _SAMPLES
        self.samples = np.column_stack([np.interp(evenly, self._places, axis) for axis in points.T])

    def corners(self) -> tuple[Points, Points, np.ndarray]:
        """The sharpest corners: their places, their signed turns in radians, and their standard positions."""
        controls = self.contour @ np.array([1, 1j])
        leaving = (controls[:, 1:] - controls[:, :1]) @ np.array([1, 1e-4, 1e-8])
        arriving = (controls[:, 3:] - controls[:, 2::-1]) @ np.array([1, 1e-4, 1e-8])
        turns = np.angle(leaving * np.roll(arriving, 1).conj())
        sharp = np.argsort(-np.abs(turns), kind="stable")[:_MOST_CORNERS]
        sharp = np.sort(sharp[np.abs(turns[sharp]) > np.radians(_CORNER_DEGREES)])
        positions = _standard(self.samples)[np.rint(self.nodes[sharp] * _SAMPLES).astype(int) % _SAMPLES]
        return self.nodes[sharp], turns[sharp], positions

    def cut(self, places: Points) -> Contour:
        """The pieces between rising `places`, which go once round and include every node."""
        turn = np.floor((places[:-1] + places[1:]) / 2)
        along = np.arange(len(self._places)) / _STEPS
        start, end = (np.interp(each - turn, self._places, along) for each in (places[:-1], places[1:]))
        segment = np.minimum(((start + end) / 2).astype(int), len(self.contour) - 1)
        start, end = np.clip(start - segment, 0, 1), np.clip(end - segment, 0, 1)

        def blossom(*ts: Points) -> Points:
            points = self.contour[segment]
            for t in ts:
                points = points[:, :-1] + np.diff(points, axis=1) * t[:, None, None]
            return np.asarray(points[:, 0])

        return np.stack([blossom(*[end] * i, *[start] * (3 - i)) for i in range(4)], axis=1)


def _anchors(a: _Outline, b: _Outline) -> tuple[Points, Points]:
    """Rising places that go together, once round: the best start, or like corners in order where there are any."""
    start = float(_start_costs(a, b).argmin() / _SAMPLES)
    (places_a, turns_a, at_a), (places_b, turns_b, at_b) = a.corners(), b.corners()
    apart = (places_b - places_a[:, None] - start + 0.5) % 1 - 0.5
    nearness = 1 - (apart / 0.15) ** 2 - np.abs(at_b - at_a[:, None]) ** 2
    gains = np.sqrt(np.maximum(turns_a[:, None] * turns_b, 0)) * nearness
    if not (gains > 0).any():
        return np.array([0.0, 1.0]), np.array([start, start + 1])

    first_a, first_b = np.unravel_index(gains.argmax(), gains.shape)
    pairs = np.array([(0, 0), *(_in_order(np.roll(gains, (-first_a, -first_b), (0, 1))[1:, 1:]) + 1)])

    def once_round(places: Points, first: np.intp, chosen: np.ndarray) -> Points:
        return np.append((np.roll(places, -first)[chosen] - places[first]) % 1, 1) + places[first]  # type: ignore[no-any-return]

    return once_round(places_a, first_a, pairs[:, 0]), once_round(places_b, first_b, pairs[:, 1])


def _in_order(gains: Points) -> np.ndarray:
    """The pairs of row and column, both rising, whose gains add up to the most."""
    best = np.zeros((gains.shape[0] + 1, gains.shape[1] + 1))
    for i, row in enumerate(gains):
        best[i + 1, 1:] = np.maximum.accumulate(np.maximum(best[i, 1:], best[i, :-1] + row))
    pairs, (i, j) = [], gains.shape
    while i and j:
        if best[i, j] == best[i - 1, j]:
            i -= 1
        elif best[i, j] == best[i, j - 1]:
            j -= 1
        else:
            i, j = i - 1, j - 1
            pairs.append((i, j))
    return np.array(pairs[::-1], int).reshape(-1, 2)


def padded(contour: Contour, segments: int) -> Contour:
    """Gives back the closing line that a contour drops when it has no length, as in a bar of no thickness."""
    if len(contour) + 1 != segments:
        return contour
    return np.concatenate([contour, [line(contour[0, 0], contour[0, 0])]])
