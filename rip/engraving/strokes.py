"""Strokes: what is cut along the lines."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.engraving.beats import Beats, Floats, Places
from rip.engraving.grid import NODES_PER_LINE
from rip.screen.ordered import blue_noise_levels

Flags = NDArray[np.bool_]

_LOZENGE = 1.1 * NODES_PER_LINE  # the side of a square about as large


class Strokes(NamedTuple):
    """End to end in flat arrays. A stroke reaches `halves` to either side of its `centres`, and has round ends."""

    centres: Places
    halves: Places
    is_last: Flags  # in its stroke


def joined(parts: Sequence[Strokes]) -> Strokes:
    return Strokes(*(np.concatenate(each) for each in zip(*parts, strict=True)))


def run_ends(is_kept: Flags, line_starts: NDArray[np.int32]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The first and the last of each run of samples that are kept. No run goes on from one line to the next."""
    goes_on = np.zeros(len(is_kept) + 1, bool)
    goes_on[1:-1] = is_kept[1:] & is_kept[:-1]
    goes_on[line_starts] = False
    return np.flatnonzero(is_kept & ~goes_on[:-1]), np.flatnonzero(is_kept & ~goes_on[1:])


def along_runs(centres: Places, halves: Places, is_kept: Flags, lasts: np.ndarray) -> Strokes:
    is_last = np.zeros(len(is_kept), bool)
    is_last[lasts] = True
    return Strokes(centres[is_kept], halves[is_kept], is_last[is_kept])


def dashes(beats: Beats, chosen: NDArray[np.int64], middles: Floats, lengths: Floats, widths: Floats) -> Strokes:
    """One in each chosen beat. `middles` are shares of the beat, and `lengths` take in the round ends."""
    samples = beats.samples
    reach = np.maximum(lengths - widths, 0) / 2 / beats.lengths[chosen]
    at = (middles[:, None] + reach[:, None] * np.array([-1, 0, 1], np.float32)) * samples - np.float32(0.5)
    before = np.clip(np.floor(at), 0, samples - 2)
    index = chosen[:, None] * samples + before.astype(np.int64)
    places, rights = beats.places.ravel(), beats.rights.ravel()
    centres = places[index] + (places[index + 1] - places[index]) * (at - before).astype(np.float32)
    halves = rights[index[:, 1:2]] * (widths[:, None] / 2).astype(np.float32)
    return Strokes(centres.ravel(), halves.repeat(3), np.tile([False, False, True], len(chosen)))


def chances(beats: Beats, first_row: int) -> Floats:
    """A number from 0 to 1 for each beat, in blue-noise order. It depends only on where the beat is on the page."""
    levels, middles = blue_noise_levels(), beats.places[:, beats.samples // 2]
    x, y = ((each / _LOZENGE).astype(np.int64) % len(levels) for each in (middles.real, middles.imag + first_row))
    return np.asarray((levels[y, x] - np.float32(0.5)) / 255)
