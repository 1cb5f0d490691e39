"""Drawing an engraving with a pen, whose line has one width.

The tone is built up in four sets of lines: the first, those that cross them, and then one between each two of either.
Each set starts as dots, which lengthen to dashes and join. Lengths are in nodes.
"""

from typing import NamedTuple

import numpy as np

from rip.engraving.beats import Beats, ToneAt, means_of
from rip.engraving.grid import NODES_PER_LINE
from rip.engraving.settings import Gauge
from rip.engraving.shares import TONES, ToneTable, table_of
from rip.engraving.strokes import Strokes, along_runs, chances, dashes, joined, run_ends

_JOINS_AT = 0.995  # of a set's full tone


class LineSet(NamedTuple):
    is_cross: bool
    is_between: bool
    duties: ToneTable  # the share of its length that is drawn
    open_share: float  # of each beat, that the sets before it leave bare
    covered_middle: float  # the share of each beat that they cover at its middle, where its dash is


def line_sets(gauge: Gauge) -> list[LineSet]:
    assert gauge.pen_mm
    pen = gauge.pen_mm / gauge.pitch_mm
    has_room_between = 2 * (gauge.pen_mm + gauge.least_gap_mm) <= gauge.pitch_mm
    sets, covered = [], {False: 0.0, True: 0.0}  # by the first lines, and by those that cross them
    for is_between in (False, True) if has_room_between else (False,):
        for is_cross in (False, True) if gauge.cross_from < 1 else (False,):
            other = covered[not is_cross]
            wanted = 1 - (1 - TONES) / (1 - other) - covered[is_cross]
            duties = table_of(np.clip(wanted / pen - 1e-9, 0, 1))
            sets.append(LineSet(is_cross, is_between, duties, 1 - other, max(other - pen, 0)))
            covered[is_cross] += pen
    return sets


def darkest_tone(gauge: Gauge) -> float:
    assert gauge.pen_mm
    crossing = [each.is_cross for each in line_sets(gauge)]
    first, cross = (crossing.count(each) * gauge.pen_mm / gauge.pitch_mm for each in (False, True))
    return 1 - (1 - first) * (1 - cross)


def draw_set(beats: Beats, lines: LineSet, gauge: Gauge, tone_at: ToneAt, first_row: int) -> Strokes:
    assert gauge.pen_mm
    pen, gap = (each * NODES_PER_LINE / gauge.pitch_mm for each in (gauge.pen_mm, gauge.least_gap_mm))
    duties = means_of(lines.duties(tone_at(beats.places)))
    dot = np.pi / 4 * pen  # the length of a box with a dot's area
    visible = duties * beats.lengths * lines.open_share
    lengths = np.maximum(visible + lines.covered_middle * beats.lengths, dot) + pen - dot
    is_whole = (duties > _JOINS_AT) | (lengths > beats.lengths - gap)
    is_drawn = visible > chances(beats, first_row) * (0.1 if lines.covered_middle else 1) * dot
    chosen = np.flatnonzero(is_drawn & ~is_whole)
    widths = np.full(len(chosen), pen, np.float32)
    is_kept = (is_whole & is_drawn).repeat(beats.samples)
    _, lasts = run_ends(is_kept, beats.starts * beats.samples)
    whole = along_runs(beats.places.ravel(), beats.rights.ravel() * np.float32(pen / 2), is_kept, lasts)
    return joined([whole, dashes(beats, chosen, np.full_like(widths, 0.5), lengths[chosen], widths)])
