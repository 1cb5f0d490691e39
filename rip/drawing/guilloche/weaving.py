"""A band's strands, and how far apart they keep.

With t going once round the pattern, strand j of n, in ply p of P, has the phase

    a = 2 pi (m t + (p + twist (j - (n - 1) / 2) / n) / P)

where m is the whole number of waves in the round, so that it closes. It lies at t + loop sin(a) / (2 pi m) along the
band, and at (1 - reach) j / (n - 1) + reach (1 + cos a) / 2 of the way from the inner envelope to the outer.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rip.drawing.guilloche.design import Band
from rip.drawing.guilloche.frames import PatternFrame
from rip.geometry.polylines import Numbers
from rip.values.linework import Polyline

_TRIAL_STEPS = 24  # to a wave, or to the shortest wave of an envelope
_MOST_TRIED = 9  # strands, of a band's many, that are measured
_REVERSE_MARGIN_MM = 0.16
_FLAT_MM = 0.002  # how far a straight step may be from its curve


class Weave:
    def __init__(self, band: Band, frame: PatternFrame) -> None:
        self.band, self._frame = band, frame
        self._inner, self._outer = frame.curve(band.inner), frame.curve(band.outer)
        if band.reverse:  # its strands must not cut through its edges
            across = self._outer - self._inner
            margin = across * np.minimum(_REVERSE_MARGIN_MM / np.maximum(np.abs(across), 1e-9), 0.25)
            self._inner, self._outer = self._inner + margin, self._outer - margin
        self._waves = max(round(band.waves * frame.lobes), 1)
        ripples = frame.lobes * max(len(band.inner) - 1, len(band.outer) - 1, 1)
        self._trial_steps = _TRIAL_STEPS * self._waves * math.ceil(ripples / self._waves)

    def steps(self, longest_mm: float) -> int:
        """How many a strand needs, to be smooth and to have none longer than this."""
        tried = self._points(self._tried(self.band.strands), 0, self._trial_steps)
        bend, step = np.abs(np.diff(tried, 2)).max(), np.abs(np.diff(tried)).max()
        return math.ceil(self._trial_steps * max(math.sqrt(bend / 8 / _FLAT_MM), step / longest_mm))

    def strands(self, steps: int) -> Polyline:
        """Strands by points."""
        return np.concatenate(
            [self._points(np.arange(self.band.strands), ply, steps) for ply in range(self.band.plies)]
        )

    def pitches(self, steps: int) -> Numbers:
        """For each of `strands`' points, the room that it has: from its centre to its nearer neighbour's."""
        band = self.band
        if self._do_neighbours_cross or band.strands == 1:
            return np.full((band.strands * band.plies, steps + 1), self.pitch_mm)
        plies = (np.abs(self._apart(np.arange(band.strands - 1), ply, steps)) for ply in range(band.plies))
        return np.concatenate([np.minimum(np.vstack([each[:1], each]), np.vstack([each, each[-1:]])) for each in plies])

    @cached_property
    def pitch_mm(self) -> float:
        """The least distance between neighbours' centres, in one ply.

        If they cross, it is the least that they open to in any one wave, or that between their crests if that is less.
        """
        band = self.band
        depths = np.abs(self._outer - self._inner)
        if band.strands == 1:
            return float(depths.min()) or math.inf
        apart = np.abs(self._apart(self._tried(band.strands - 1), 0, self._trial_steps))
        if not self._do_neighbours_cross:
            return float(apart.min())
        openings = apart[:, :-1].reshape(len(apart), self._waves, -1).max(axis=2)
        pace = min(np.abs(np.diff(each)).min() for each in (self._inner, self._outer)) * (len(depths) - 1)
        along = pace * band.twist / (band.strands * band.plies * self._waves)
        return float(min(openings.min(), math.hypot(along, depths.min() * (1 - band.reach) / (band.strands - 1))))

    @property
    def crests_apart_mm(self) -> float:
        """From a ply's crest to the next ply's, along the middle of the band."""
        return float(np.abs(np.diff(self._inner + self._outer)).sum() / 2 / (self._waves * self.band.plies))

    @property
    def has_crossings(self) -> bool:
        return self.band.plies > 1 or self._do_neighbours_cross

    @property
    def _do_neighbours_cross(self) -> bool:
        band = self.band
        swing = band.reach * abs(math.sin(math.pi * band.twist / band.strands / band.plies))
        return swing * (band.strands - 1) > 1 - band.reach

    @staticmethod
    def _tried(count: int) -> NDArray[np.int64]:
        return np.linspace(0, count - 1, min(count, _MOST_TRIED)).round().astype(np.int64)

    def _apart(self, numbers: NDArray[np.int64], ply: int, steps: int) -> Numbers:
        """From each of these strands to the next, square to their course."""
        own, following = self._points(numbers, ply, steps), self._points(numbers + 1, ply, steps)
        course = np.gradient(own + following, axis=1)
        return np.asarray(((following - own) * course.conj()).imag / np.maximum(np.abs(course), 1e-12))

    def _points(self, numbers: NDArray[np.int64], ply: int, steps: int) -> Polyline:
        band, last = self.band, len(self._inner) - 1
        t, from_middle = np.linspace(0, 1, steps + 1), numbers[:, None] - (band.strands - 1) / 2
        lead = (ply + band.twist * from_middle / band.strands) / band.plies
        phase = np.exp(2j * np.pi * self._waves * t) * np.exp(2j * np.pi * lead)
        across = 0.5 + (1 - band.reach) * from_middle / max(band.strands - 1, 1) + band.reach * phase.real / 2
        along = (t + band.loop * phase.imag / (2 * np.pi * self._waves) if band.loop else t) * last
        before = np.floor(along).astype(np.int64)
        part, (rounds, before) = along - before, np.divmod(before, last)
        inner, outer = (each[before] + part * np.diff(each)[before] for each in (self._inner, self._outer))
        points = inner + across * (outer - inner)
        if self._frame.is_closed:
            points[:, -1] = points[:, 0]
            return np.asarray(points)
        return np.asarray(points + rounds * (self._inner[-1] - self._inner[0]))


def thinned(band: Band, frame: PatternFrame, pitch_mm: float, multiple: int = 1) -> Band:
    """With no more strands than keep `pitch_mm` apart. Their number is a `multiple` of this, or else 1."""
    while band.strands > 1 and (own := Weave(band, frame).pitch_mm) < pitch_mm:
        fewer = min(math.ceil(band.strands * max(own / pitch_mm, 0.5)), band.strands - 1)
        band = band._replace(strands=max(fewer // multiple * multiple, 1))
    return band
