"""One ink's engraving: its tones, cut along a layout's lines."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from rip.engraving.beats import Beats, ToneAt, sample_beats, tones_at
from rip.engraving.burin import Burin, film_lines
from rip.engraving.contours import trace_contours
from rip.engraving.grid import HALO_NODES, Complex, Numbers, Phases
from rip.engraving.layout import LineLayout
from rip.engraving.pen import draw_set, line_sets
from rip.engraving.plate import paint_strokes, with_solids
from rip.engraving.settings import Gauge
from rip.engraving.shares import ToneShares, share_tones
from rip.engraving.strokes import Strokes, joined, run_ends
from rip.engraving.tones import SOLID
from rip.image.morphology import least_within
from rip.units import MM_PER_INCH, Resolution
from rip.values import Plate
from rip.values.drawing import TAP, TAP_MM, Points

_SAMPLE_PX, _LEAST_SAMPLES, _MOST_SAMPLES = 8, 4, 24  # between the samples along a line; and to a beat
_PEN_SAMPLES = 4
_PLUG_REACH_NODES = 8


class Engraver:
    """`mark` gives, for points of the page, how far the first lines are moved to hide something: 1 is half a pitch."""

    def __init__(
        self,
        layout: LineLayout,
        gauge: Gauge,
        tones: NDArray[np.uint16],
        mark: Callable[[Complex], Numbers] | None = None,
    ) -> None:
        self._layout, self._gauge, self._tones, self._mark = layout, gauge, tones, mark
        self._grid, self._darkest = layout.grid, float(tones.max()) / SOLID

    @cached_property
    def _shares(self) -> ToneShares:
        return share_tones(self._gauge)

    def plate(self, dpi: Resolution) -> Plate:
        cut = self._draw if self._gauge.pen_mm else self._cut
        plate = paint_strokes(partial(cut, self._samples(dpi)), self._grid, dpi)
        if self._darkest == 1 and not self._gauge.pen_mm:
            return self._with_solids(plate)
        return plate

    def _with_solids(self, plate: Plate) -> Plate:
        """Where lines fork, their strokes may leave a pinhole in black."""
        reach = np.ceil(np.divide(self._tones.shape, self._grid.size_mm[::-1]) * self._gauge.pitch_mm).astype(int)
        return with_solids(plate, least_within((self._tones == SOLID).view(np.uint8), tuple(reach)).view(np.bool_))

    def film(self, dpi: Resolution) -> Plate:
        """The first lines as they would be with nothing hidden, over half of the paper."""

        def cut(first: int, stop: int) -> Strokes:
            lines, other = self._layout.first.phases(first, stop), self._layout.cross.phases(first, stop)
            return film_lines(_beats(lines, other, self._samples(dpi)))

        return paint_strokes(cut, self._grid, dpi)

    def centre_lines(self, area: NDArray[np.bool_]) -> list[Points]:
        """What a pen draws, within an area that is given as rows by columns over the page."""
        centres, _, is_last = self._draw(_PEN_SAMPLES, 0, self._grid.shape[0], overlaps_loops=False)
        points = (np.column_stack([centres.real, centres.imag]) - HALO_NODES) * np.float64(self._grid.node_mm)
        pixels = np.floor(points / self._grid.size_mm * area.shape[::-1]).astype(int)
        is_kept = np.asarray(((pixels >= 0) & (pixels < area.shape[::-1])).all(axis=1))
        is_kept[is_kept] = area[pixels[is_kept, 1], pixels[is_kept, 0]]
        runs = zip(*run_ends(is_kept, np.flatnonzero(is_last).astype(np.int32) + 1), strict=True)
        lines = (points[first : last + 1] for first, last in runs)
        return [each if np.ptp(each, axis=0).max() >= TAP_MM else each[0] + TAP for each in lines]

    def _samples(self, dpi: Resolution) -> int:
        pitch_px = self._gauge.pitch_mm / MM_PER_INCH * max(dpi)
        return min(max(round(pitch_px / _SAMPLE_PX), _LEAST_SAMPLES), _MOST_SAMPLES)

    def _families(self, first: int, stop: int) -> tuple[Phases, Phases]:
        lift = self._mark(self._grid.points(first, stop)) / 2 if self._mark else None
        return self._layout.first.phases(first, stop, lift), self._layout.cross.phases(first, stop)

    def _tone_at(self, first: int) -> ToneAt:
        across, down = np.divide(self._tones.shape[::-1], self._grid.size_mm) * self._grid.node_mm
        corner = complex(-HALO_NODES * across - 0.5, (first - HALO_NODES) * down - 0.5)
        return partial(tones_at, tones=self._tones, scale=complex(across, down), corner=corner)

    def _cut(self, samples: int, first: int, stop: int) -> Strokes:
        (lines, cross), shares = self._families(first, stop), self._shares
        burin = Burin(self._gauge, shares, self._tone_at(first), first)
        parts = [burin.first_lines(_beats(lines, cross, samples))]
        if shares.cross.is_used_up_to(self._darkest):
            parts.append(burin.cross_lines(_beats(cross, lines, samples)))
        if shares.plugs.is_used_up_to(self._darkest):
            gaps = lines.between.within(self._near_plugs(first, lines.phases.shape))
            parts.append(burin.plugs(_beats(gaps, cross, _LEAST_SAMPLES)))
        return joined(parts)

    def _near_plugs(self, first: int, shape: tuple[int, ...]) -> NDArray[np.bool_]:
        """Few nodes are, and tracing the gaps everywhere would take a third of the time."""
        x, y = (np.arange(0, each, 2, dtype=np.float32) for each in shape[::-1])
        is_open = self._shares.plugs(self._tone_at(first)(x + np.complex64(1j) * y[:, None])) == 0
        is_near = ~least_within(is_open, (_PLUG_REACH_NODES // 2,) * 2)
        return is_near.repeat(2, axis=0).repeat(2, axis=1)[: shape[0], : shape[1]]

    def _draw(self, samples: int, first: int, stop: int, overlaps_loops: bool = True) -> Strokes:
        families, parts = self._families(first, stop), list[Strokes]()
        for each in line_sets(self._gauge):
            if not parts or each.duties.is_used_up_to(self._darkest):
                own, other = families[::-1] if each.is_cross else families
                beats = _beats(own.between if each.is_between else own, other, samples, overlaps_loops)
                parts.append(draw_set(beats, each, self._gauge, self._tone_at(first), first))
        return joined(parts)


def _beats(lines: Phases, other: Phases, samples: int, overlaps_loops: bool = True) -> Beats:
    return sample_beats(trace_contours(lines, overlaps_loops), other, samples)
