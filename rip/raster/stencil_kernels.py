"""Stencils for small cells. `rip.native` compiles them with `small_cell_kernels`; do not import this module.

A stencil is columns, each a block wide. Each has a mask of the cell, and then how wholly the cell's tone is taken.
Its `facts` are its number of pixels; whether the cell owns all its zones; its ties, after their number; and then the
start and length of each row's run. A tie is a pixel so near two zones that rounding chooses, and so may choose
differently in each cell. It is kept as its row times 256, plus its place in the run, and the stencil leaves it alone.
"""

from typing import Any

from numba import int64

from rip.native.build import I32, U8, U16, helper
from rip.raster.cell_kernels import line_at
from rip.raster.cell_tasks import BLOCK_PX, IS_PLAIN, MOST_TIES, PIXELS, RUNS, TIE_COUNT, TIES
from rip.values.cells import OWN_CELL, ZONE_SIDE


@helper
def zone_at(zones: U16, column: float, row: float) -> Any:
    return int64(zones[min(max(int64(row), 0), ZONE_SIDE - 1) * ZONE_SIDE + min(max(int64(column), 0), ZONE_SIDE - 1)])


@helper
def share_in_run(zones: U16, i: int, line: Any, box: Any) -> Any:
    """How wholly pixel `i` of a run takes its cell's tone, rounded just as in `paint_zones`."""
    (u, v, du, dv), (left, right, above, below) = line, box
    across, down = ZONE_SIDE / (right - left), ZONE_SIDE / (below - above)
    return zone_at(zones, (u - left) * across + i * du * across, (v - above) * down + i * dv * down) & 255


@helper
def cut_stencil(stencils: U8, at: int, facts: I32, own: int, place: Any, box: Any, page: Any, zones: U16) -> None:
    """Makes stencils[at:] and facts[own:]."""
    (x0, y0, blocks, rows), (left, right, above, below), (corners, width, height, period) = place, box, page
    pixels, is_plain, ties = 0, True, 0
    for y in range(rows):
        u0, v0, du, dv = line_at(corners, 0, (y0 + y) / height, width)
        start, run = 0, 0
        for x in range(blocks * BLOCK_PX):
            u, v = u0 + (x0 + x) * du, v0 + (x0 + x) * dv
            # A pixel that is on an edge is in the higher cell.
            is_inside = left <= u + max(1e-9 * period, -1e-6 * du) < right
            is_inside &= above <= v + max(1e-9 * (below - above), -1e-6 * dv) < below
            column, row = (u - left) * ZONE_SIDE / (right - left), (v - above) * ZONE_SIDE / (below - above)
            zone, is_tie = zone_at(zones, column, row) if is_inside else 0, False
            for corner in range(4 if is_inside else 0):
                near = zone_at(zones, column + (corner & 1) * 2e-6 - 1e-6, row + (corner >> 1) * 2e-6 - 1e-6)
                is_plain &= near >> 8 == OWN_CELL
                is_tie |= near != zone
            if is_tie:
                facts[own + TIES + min(ties, MOST_TIES - 1)] = y << 8 | run
                zone, ties = 0, ties + 1
            if is_inside:
                start, run = x if run == 0 else start, run + 1
            here = at + BLOCK_PX * (x // BLOCK_PX * 2 * rows + y) + x % BLOCK_PX
            stencils[here], stencils[here + BLOCK_PX * rows] = 255 * is_inside, zone & 255
        facts[own + RUNS + 2 * y], facts[own + RUNS + 2 * y + 1] = start, run
        pixels += run
    facts[own + PIXELS], facts[own + IS_PLAIN], facts[own + TIE_COUNT] = pixels, is_plain and ties <= MOST_TIES, ties
