"""How a tone is shared between the first lines, those that cross them, and the plugs that close the last holes.

Two families that cover a and b of the paper leave (1 - a)(1 - b) of it bare.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip.engraving.beats import Floats
from rip.engraving.grid import Numbers
from rip.engraving.settings import Gauge

TONES = np.linspace(0, 1, 4096)
_CROSS_SHARE = 0.42  # of the darkening, from where the crossing starts
_MARGIN = 1.2  # over the least dot, so that crowded lines still have theirs


class ToneTable(NamedTuple):
    values: NDArray[np.float32]

    def __call__(self, tones: Floats) -> Floats:
        return self.values.take((tones * np.float32(len(TONES) - 1) + np.float32(0.5)).astype(np.int32))

    def is_used_up_to(self, tone: float) -> bool:
        return bool(self.values[: round(tone * (len(TONES) - 1)) + 1].any())


def table_of(values: Numbers) -> ToneTable:
    """From a value for each of TONES."""
    return ToneTable(values.astype(np.float32))


class ToneShares(NamedTuple):
    first: ToneTable  # the width of a line, as a share of the spacing
    cross: ToneTable
    plugs: ToneTable  # the share of the holes that are closed


def share_tones(gauge: Gauge) -> ToneShares:
    stroke, gap = gauge.least_stroke_mm / gauge.pitch_mm, gauge.least_gap_mm / gauge.pitch_mm
    paper = 1 - TONES
    cross = np.zeros_like(paper)
    if gauge.cross_from < 1:
        cross = 1 - np.minimum(paper / (1 - gauge.cross_from), 1) ** _CROSS_SHARE
        cross = np.minimum(np.maximum(cross, 1 - paper / gap), 1 - gap)  # the first lines can close up no further
        cross *= cross >= _least_cross(paper, stroke, gap, gauge.cross_angle)
        cross *= 1 - paper / (1 - cross) >= stroke  # nor be thinned until they break
    first = np.clip(1 - paper / (1 - cross), 0, 1 - gap)
    plugs = np.maximum(1 - paper / ((1 - first) * (1 - cross)) - 1e-9, 0) / (1 - 1e-9)
    return ToneShares(table_of(first), table_of(cross), table_of(plugs))


def _least_cross(paper: Numbers, stroke: float, gap: float, cross_angle: float) -> Numbers:
    """Crossing starts with a dot in each lozenge, if there is room for dots to grow there, or else with thin lines."""
    between = paper / abs(math.sin(math.radians(cross_angle)))  # along a crossing line, from one line to the next
    has_room = np.pi / 4 * np.maximum(paper - 2 * gap, 0) ** 2 >= stroke * between
    return np.where(has_room, np.minimum(_MARGIN * np.pi / 4 * stroke**2 / np.maximum(between, 1e-9), stroke), stroke)
