"""Tracing a family's lines from its phases, with the room that each has beside it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.engraving.grid import Phases

_LOOP_OVERLAP = 30  # in points: enough to hide a closed line's ends


class TracedLines(NamedTuple):
    """Lines, end to end in one array. Each point is where one crosses an edge of the grid. Lengths are in nodes."""

    points: NDArray[np.float32]  # x and y
    edges: NDArray[np.int32]  # twice the number of the node that each point's edge starts at, plus 1 if it runs down
    clearances: NDArray[np.float32]  # two rows: to the next line on its left, and on its right
    starts: NDArray[np.int32]  # of each line, and then the end of the last


def trace_contours(family: Phases, overlaps_loops: bool) -> TracedLines:
    """With `overlaps_loops`, a closed line goes on for some way past its start."""
    kernels, (rows, columns) = native.kernels("engraving.contour_kernels"), family.phases.shape
    crossings, links = np.empty(2 * rows * columns, np.float32), np.full(4 * rows * columns, -1, np.int32)
    count = kernels.find_crossings(crossings, family.phases, family.steps, rows, columns)
    kernels.link_crossings(links, crossings, family.steps, rows, columns, np.empty(4, np.int32))
    edges, starts = np.empty(2 * count, np.int32), np.empty(count + 1, np.int32)
    is_taken = np.zeros(len(crossings), np.uint8)
    lines = kernels.follow_links(edges, starts, links, is_taken, len(is_taken), _LOOP_OVERLAP if overlaps_loops else 1)
    edges, starts = edges[: starts[lines]], starts[: lines + 1]
    points, clearances = np.empty((len(edges), 2), np.float32), np.empty((2, len(edges)), np.float32)
    kernels.measure(points, clearances, edges, starts, lines, crossings, links, family.steps, rows, columns)
    return TracedLines(points, edges, clearances, starts)
