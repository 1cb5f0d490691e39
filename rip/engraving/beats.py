"""Dividing lines into beats, and sampling them.

A beat is the stretch of a line from one line of the other family to the next. It is the unit that becomes a dash or a
dot, so those fall in rows, and a crossing line always ends on a line.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.engraving.contours import TracedLines
from rip.engraving.grid import CYCLE, NODES_PER_LINE, Phases

Floats = NDArray[np.floating[Any]]  # single precision, where a kernel is given them
Places = NDArray[np.complex64]
ToneAt = Callable[[Places], Floats]

_SPACING_REACH = 2  # in points along a line


class Beats(NamedTuple):
    """Lines, end to end. Each array has a row for each beat, and most have a column for each sample of it.

    Lengths are in nodes, and places are from the first node of the rows that were traced.
    """

    places: Places
    rights: Places  # unit normals
    left_room: Floats  # to the next line
    right_room: Floats
    left_spacings: Floats  # the same, smoothed along the line
    right_spacings: Floats
    lengths: Floats  # of each beat
    other_spacings: Floats  # between the other family's lines there
    starts: NDArray[np.int32]  # the first beat of each line, and then the end of the last

    @property
    def samples(self) -> int:
        return int(self.places.shape[1])


def means_of(samples: Floats) -> Floats:
    """For each beat. NumPy's own mean is slow along short rows."""
    return np.asarray(np.einsum("ij->i", samples) / np.float32(samples.shape[1]))


def sample_beats(lines: TracedLines, other: Phases, samples: int) -> Beats:
    """Each sample is at the middle of its equal share of its beat."""
    kernels, count = native.kernels("engraving.beat_kernels"), len(lines.starts) - 1
    arcs, bounds = np.empty(len(lines.points)), np.empty(2 * len(lines.points))
    starts = np.empty(count + 1, np.int32)
    beats = kernels.find_beats(
        *(bounds, starts, arcs, lines.points, lines.edges, lines.starts, count),
        *(other.phases, other.steps, *other.phases.shape),
    )
    spacings = np.array([_smoothed(each, lines.starts, _SPACING_REACH) for each in lines.clearances])
    tracks = np.concatenate([lines.points.T, lines.clearances, spacings])
    sampled, lengths = np.empty((len(tracks), beats, samples), np.float32), np.empty(beats, np.float32)
    kernels.sample(
        *(sampled, lengths, beats, samples, bounds, starts, arcs, lines.starts, count),
        *(np.ascontiguousarray(tracks), *tracks.shape),
    )
    x, y = sampled[:2]
    # The traced line has a corner at each point, which would show where there are many samples from one to the next.
    if reach := int(samples / (1.5 * NODES_PER_LINE)) // 2 * 2:
        x, y = (_smoothed(each, starts * samples, reach) for each in (x, y))
    places, rights = np.empty((2, beats, samples), np.complex64)
    places.real, places.imag = x, y
    kernels.find_rights(rights.view(np.float32), places.view(np.float32), starts * samples, count)
    nodes = tuple(each[:, samples // 2].astype(np.int64) for each in (y, x))
    others = CYCLE / np.maximum(np.hypot(other.steps[0][nodes], other.steps[1][nodes]), 1).astype(np.float32)
    return Beats(places, rights, sampled[2], sampled[3], sampled[4], sampled[5], lengths, others, starts)


def _smoothed(values: Floats, starts: NDArray[np.int32], reach: int) -> Floats:
    """By a box, twice."""
    smooth = native.kernels("engraving.beat_kernels").smooth
    once, twice = np.empty_like(values), np.empty_like(values)
    smooth(once, values, starts, len(starts) - 1, reach)
    smooth(twice, once, starts, len(starts) - 1, reach)
    return twice


def tones_at(places: Places, tones: NDArray[np.uint16], scale: complex, corner: complex) -> Floats:
    """Shares of ink, interpolated. A place is at corner + (x scale.real, y scale.imag) among the pixels of `tones`."""
    found = np.empty(places.shape, np.float32)
    placing = np.array([corner.real, corner.imag, scale.real, scale.imag])
    native.kernels("engraving.beat_kernels").look_up(
        found, np.ascontiguousarray(places).view(np.float32), found.size, tones, *tones.shape, placing
    )
    return found
