"""Cutting lines as a burin does: swelling with the tone, pointed at their ends, and breaking up where it is light.

Each stroke is given the area that its tone asks for. None is thinner than the least stroke, and none comes nearer to
its neighbours than the least gap. Lengths are in nodes.
"""

import numpy as np

from rip.engraving.beats import Beats, Floats, ToneAt, means_of
from rip.engraving.grid import NODES_PER_LINE, Numbers
from rip.engraving.settings import Gauge
from rip.engraving.shares import ToneShares, ToneTable
from rip.engraving.strokes import Flags, Strokes, along_runs, chances, dashes, joined, run_ends

_BETWEEN_DASHES = 0.22 * NODES_PER_LINE
_CROSS_BREAKS_AT, _CROSS_MARK_WIDTH = 0.1 * NODES_PER_LINE, 0.2 * NODES_PER_LINE
_BARE = 0.2  # of the least stroke: where less than this is wanted, even a stroke that is under way stops
_END_TAPER = 0.45  # half a stroke's width, for its distance from its end
_FORK_TAPER, _FORK_TRIM = 1.2 * NODES_PER_LINE, 0.1 * NODES_PER_LINE  # where a line runs out between two others
_QUARTER_PI = np.float32(np.pi / 4)


class Burin:
    """For the rows of the grid from `first_row`."""

    def __init__(self, gauge: Gauge, shares: ToneShares, tone_at: ToneAt, first_row: int) -> None:
        self._shares, self._tone_at, self._first_row = shares, tone_at, first_row
        per_mm = NODES_PER_LINE / gauge.pitch_mm
        self._stroke, self._gap = gauge.least_stroke_mm * per_mm, gauge.least_gap_mm * per_mm
        self._breaks_at, self._mark_width = (max(each * NODES_PER_LINE, self._stroke) for each in gauge.highlights)

    def first_lines(self, beats: Beats) -> Strokes:
        left, right = self._reaches(beats, self._shares.first)
        means = means_of(left + right)
        is_whole = means >= self._breaks_at
        # A dash keeps clear of the next one, and of the round end of an unbroken line.
        is_beside_whole = np.roll(is_whole, 1) | np.roll(is_whole, -1)
        apart = np.where(is_beside_whole, 2 * self._gap + self._stroke / 2, self._gap).astype(np.float32)
        room = beats.lengths - np.maximum(apart, _BETWEEN_DASHES)
        areas, lots = means * beats.lengths * ~is_whole, chances(beats, self._first_row)
        np.minimum(areas, room * self._mark_width, out=areas, where=is_beside_whole)  # or it would swell to a bead
        marks = self._marks(beats, areas, room, self._mark_width, lots, _leans(left + right))
        return joined([self._lines(beats, left, right, is_whole), marks])

    def cross_lines(self, beats: Beats) -> Strokes:
        """Before they are thick enough to be lines, they are a dot or a flick in the middle of each lozenge."""
        left, right = self._reaches(beats, self._shares.cross)
        means = means_of(left + right)
        # The shares of the beat that the first lines at its two ends would cover.
        before, after = (self._shares.first(self._tone_at(beats.places[:, each])) for each in (0, -1))
        areas = means * beats.lengths * (1 - (before + after) / 2)
        room = np.minimum(beats.lengths, beats.other_spacings) * (1 - np.maximum(before, after)) - 2 * self._gap
        has_room = (room >= self._stroke) & (areas <= _QUARTER_PI * room**2)
        is_whole = means >= np.where(has_room, max(_CROSS_BREAKS_AT, self._stroke), 0.7 * self._stroke)
        areas *= has_room & ~is_whole
        # A dot that is too small is rounded, as leaving some out by lot would look like dirt between the lines.
        halves = np.full(len(areas), 0.5, np.float32)
        marks = self._marks(beats, areas, room, max(_CROSS_MARK_WIDTH, self._stroke), halves, 0 * halves)
        return joined([self._lines(beats, left, right, is_whole), marks])

    def plugs(self, beats: Beats) -> Strokes:
        """Along the gaps between the first lines. Each fills a beat, and so closes one hole."""
        shares = means_of(self._shares.plugs(self._tone_at(beats.places)))
        is_kept = (shares > chances(beats, self._first_row)).repeat(beats.samples)
        firsts, lasts = run_ends(is_kept, beats.starts * beats.samples)
        radii = np.minimum(beats.left_room, beats.right_room).ravel() / 2
        for ends in (firsts, lasts):  # which must not reach into the next beat
            radii[ends] = np.minimum(radii[ends], beats.lengths[ends // beats.samples] / (2 * beats.samples))
        return along_runs(beats.places.ravel(), beats.rights.ravel() * radii, is_kept, lasts)

    def _reaches(self, beats: Beats, widths: ToneTable) -> tuple[Floats, Floats]:
        """How far a line should spread to its left and to its right. Each side has its own tone, for sharp detail."""
        left, right = beats.left_spacings / 2, beats.right_spacings / 2
        on_left, on_right = beats.places - beats.rights * (left / 2), beats.places + beats.rights * (right / 2)
        return widths(self._tone_at(on_left)) * left, widths(self._tone_at(on_right)) * right

    def _lines(self, beats: Beats, left: Floats, right: Floats, is_whole: Flags) -> Strokes:
        """The unbroken strokes."""
        thinnest, line_starts = np.float32(self._stroke / 2), beats.starts * beats.samples
        most_left, most_right = ((each.ravel() - self._gap) / 2 for each in (beats.left_room, beats.right_room))
        is_kept = is_whole.repeat(beats.samples) & ((left + right).ravel() > _BARE * self._stroke)
        left, right = np.minimum(left.ravel(), most_left), np.minimum(right.ravel(), most_right)
        radii = np.maximum((left + right) / 2, thinnest)
        shifts = np.minimum(np.maximum((right - left) / 2, radii - most_left), most_right - radii)

        arcs = np.cumsum((beats.lengths / beats.samples).repeat(beats.samples), dtype=np.float64)
        from_fork = _from_ends(arcs, line_starts[:-1], line_starts[1:] - 1) - np.float32(_FORK_TRIM)
        _close_breaks(is_kept, arcs, self._gap + self._stroke)
        is_kept &= (from_fork > 0) & (most_left + most_right >= self._stroke)
        firsts, lasts = run_ends(is_kept, line_starts)
        tapers = np.minimum(radii * from_fork / _FORK_TAPER, _END_TAPER * _from_ends(arcs, firsts, lasts))
        rights = beats.rights.ravel()
        halves = rights * np.minimum(radii, thinnest + tapers)
        return along_runs(beats.places.ravel() + rights * shifts, halves, is_kept, lasts)

    def _marks(self, beats: Beats, areas: Floats, room: Floats, width: float, lots: Floats, leans: Floats) -> Strokes:
        """A dot grows to `width`, then lengthens to fill its `room`, and then widens again.

        One that is under the least size is left out or made up to that, by its lot. `leans` moves it along its beat.
        """
        least = _QUARTER_PI * self._stroke**2
        middle = beats.samples // 2
        widest = np.minimum(np.minimum(beats.left_room[:, middle], beats.right_room[:, middle]) - self._gap, room)
        chosen = np.flatnonzero((areas > lots * least) & (widest >= self._stroke))
        areas, room = np.maximum(areas[chosen], least), room[chosen]
        widths = np.minimum(np.sqrt(areas / _QUARTER_PI), width)
        corners = 1 - _QUARTER_PI  # what round ends cut from a box, in square widths
        filling = (room - np.sqrt(np.maximum(room**2 - 4 * corners * areas, 0))) / (2 * corners)
        widths = np.minimum(np.maximum(widths, filling), widest[chosen])
        lengths = np.minimum(areas / widths + corners * widths, room)
        play = (room - lengths) / (2 * beats.lengths[chosen])
        return dashes(beats, chosen, 0.5 + np.clip(leans[chosen], -play, play), lengths, widths)


def film_lines(beats: Beats) -> Strokes:
    """Lines that cover half of the paper."""
    is_kept = np.ones(beats.places.size, bool)
    centres = beats.places + beats.rights * ((beats.right_spacings - beats.left_spacings) / 8)
    halves = beats.rights * ((beats.right_spacings + beats.left_spacings) / 8)
    return along_runs(centres.ravel(), halves.ravel(), is_kept, beats.starts[1:] * beats.samples - 1)


def _leans(widths: Floats) -> Floats:
    """How far the centre of each beat's ink is from its middle, as a share of the beat."""
    samples = widths.shape[1]
    moments = means_of(widths * ((np.arange(samples, dtype=np.float32) + 0.5) / samples - 0.5))
    return moments / np.maximum(means_of(widths), 1e-9)


def _from_ends(arcs: Numbers, firsts: np.ndarray, lasts: np.ndarray) -> Floats:
    """How far each sample is from the nearer end of its run. It is less than 0 between runs."""
    if not len(firsts):
        return np.zeros(len(arcs), np.float32)
    counts = np.diff(firsts[1:], prepend=0, append=len(arcs))
    return np.asarray(np.minimum(arcs - arcs[firsts].repeat(counts), arcs[lasts].repeat(counts) - arcs), np.float32)


def _close_breaks(is_kept: Flags, arcs: Numbers, least: float) -> None:
    """Keeps the samples between runs that are less than `least` apart."""
    firsts, lasts = run_ends(is_kept, np.empty(0, np.int32))
    is_short = arcs[firsts[1:]] - arcs[lasts[:-1]] < least
    at, stops = lasts[:-1][is_short] + 1, firsts[1:][is_short]
    while len(at):
        is_kept[at] = True
        at, stops = at[at + 1 < stops] + 1, stops[at + 1 < stops]
