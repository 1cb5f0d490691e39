"""`--per-cell` on a straight grid of small cells. `rip.native` compiles and loads it; do not import this module.

A row crosses such a cell in a few pixels, and finding each crossing would cost far more than using it. But the cells
repeat with the screen's tile. So each is taken whole, through a stencil that is cut once for its place in the tile, and
that has the same pixels as `cell_kernels` gives it.

A stencil is columns, each a block wide. Each has a mask of the cell, and then how wholly the cell's tone is taken.
Its `facts` are its number of pixels, whether its zones are plain, and then the start and length of each row's run.
"""

import math
from typing import Any

from numba import int64

from rip.native.build import F64, I32, U8, U16, helper, kernel
from rip.raster.cell_instructions import blend_block, paint_block, sum_block
from rip.raster.cell_kernels import DARK, MIDDLE, line_at, paint_zones, steady, tones_under
from rip.raster.cell_tasks import ADD, BLOCK_PX, DOTS, DRAWINGS, GOLDEN_STEP, HOLES, ON_PAGE, STEADY
from rip.values.cells import OWN_CELL, ZONE_SIDE

_PIXELS, _IS_PLAIN, _RUNS = range(3)
_OFF_THE_GRID = 0.4871  # a stencil's corner is rounded with this, which no simple fraction of a pixel is near


@helper
def reach(low: float, high: float, per_u: float, at_top: float, at_bottom: float) -> tuple[float, float]:
    """The range of u, in a row of cells, over which x or y is from `low` to `high`. At u = 0 it has the last two."""
    first, second = low - max(at_top, at_bottom), high - min(at_top, at_bottom)
    if abs(per_u) < 1e-9:
        return (-1e30, 1e30) if first <= 0 <= second else (1e30, -1e30)
    return min(first / per_u, second / per_u), max(first / per_u, second / per_u)


@helper
def zone_at(zones: U16, column: float, row: float) -> Any:
    return int64(zones[min(max(int64(row), 0), ZONE_SIDE - 1) * ZONE_SIDE + min(max(int64(column), 0), ZONE_SIDE - 1)])


@helper
def cut_stencil(stencils: U8, at: int, facts: I32, own: int, place: Any, box: Any, page: Any, zones: U16) -> None:
    """Its zones are plain if the cell owns them all, and no pixel is so near two that rounding would choose."""
    (x0, y0, blocks, rows), (left, right, above, below), (corners, width, height, period) = place, box, page
    facts[own + _PIXELS], facts[own + _IS_PLAIN] = 0, 1
    for y in range(rows):
        u0, v0, du, dv = line_at(corners, 0, (y0 + y) / height, width)
        start, run = 0, 0
        for x in range(blocks * BLOCK_PX):
            u, v = u0 + (x0 + x) * du, v0 + (x0 + x) * dv
            # A pixel that is on an edge is in the higher cell.
            is_inside = left <= u + max(1e-9 * period, -1e-6 * du) < right
            is_inside &= above <= v + max(1e-9 * (below - above), -1e-6 * dv) < below
            column, row = (u - left) * ZONE_SIDE / (right - left), (v - above) * ZONE_SIDE / (below - above)
            zone = zone_at(zones, column, row) if is_inside else 0
            if is_inside:
                start, run = x if run == 0 else start, run + 1
                facts[own + _IS_PLAIN] &= zone >> 8 == OWN_CELL
                for corner in range(4):
                    near = zone_at(zones, column + (corner & 1) * 2e-6 - 1e-6, row + (corner >> 1) * 2e-6 - 1e-6)
                    facts[own + _IS_PLAIN] &= near == zone
            here = at + BLOCK_PX * (x // BLOCK_PX * 2 * rows + y) + x % BLOCK_PX
            stencils[here], stencils[here + BLOCK_PX * rows] = 255 * is_inside, zone & 255
        facts[own + _RUNS + 2 * y], facts[own + _RUNS + 2 * y + 1] = start, run
        facts[own + _PIXELS] += run


# fmt: off

@kernel
def visit(
    task: int, levels: U8, top: int, bottom: int, width: int, pitch: int, stop: int, has_fine_tones: int,
    height: int, corners: F64, basis: F64, tile_width: int, tile_height: int, tile_shift: int,
    blocks: int, cell_rows: int, numbers: I32, stencils: U8, facts: I32, room: int,
    measures: F64, starts: F64, rows: I32, edges: F64, tones: U16,
    dot_measures: F64, dot_starts: F64, dot_rows: I32, dot_edges: F64, dot_tones: U16, zones: U16,
) -> int:
    """Does a task on the rows from `top` to `bottom`.

    To add is here to give their tones to the cells that start above `stop`, so `bottom` must be below all of those.
    `numbers` has the stencil, from 1, of each pixel of the tile at which one starts, and last how many there are.
    """
    own, dots = ((measures, starts, rows, edges), tones), ((dot_measures, dot_starts, dot_rows, dot_edges), dot_tones)
    xu, yu, xv, yv = basis[0], basis[1], basis[2], basis[3]
    area, per_width, per_height = tile_width * tile_height, 1 / tile_width, 1 / tile_height
    for row in range(int64(measures[3])):
        above = measures[2] + row * measures[1]
        below = above + measures[1]
        down = reach(top - 1.0, bottom + 1.0, yu, above * yv, below * yv)
        across = reach(-1.0, width + 1.0, xu, above * xv, below * xv)
        u_least, u_most = max(down[0], across[0]) - starts[row], min(down[1], across[1]) - starts[row]
        if u_least > u_most or u_most < 0:
            continue
        first_edge, count = int64(rows[3 * row + 1]), int64(rows[3 * row + 2])
        x_base, y_base = min(above * xv, below * xv) + _OFF_THE_GRID, min(above * yv, below * yv) + _OFF_THE_GRID
        for period in range(int64(max(u_least / measures[0], 0.0)), int64(min(u_most / measures[0] + 1, measures[4]))):
            start = starts[row] + period * measures[0]
            for place in range(count):
                cell = rows[3 * row] + period * count + place
                left, right = start + edges[first_edge + place], start + edges[first_edge + place + 1]
                y0 = math.floor(y_base + min(left * yu, right * yu))
                first, last = max(y0, top), min(y0 + cell_rows, bottom)
                if first >= last or (task == ADD and not top <= max(y0, 0) < stop):
                    continue
                box, tone, how = (left, right, above, below), 0 if task == ADD else int64(tones[cell]) & 255, task
                if task == HOLES:
                    lightest, darkest = tones_under(dots, box)
                    how = DOTS if lightest >= DARK else DRAWINGS if darkest >= MIDDLE else HOLES
                if how == HOLES or (how == STEADY and not tone):
                    continue

                x0, course = math.floor(x_base + min(left * xu, right * xu)), math.floor((y0 + 0.5) * per_height)
                along = x0 - course * tile_shift
                in_tile = (y0 - course * tile_height - math.floor((along + 0.5) * per_width)) * tile_width + along
                number = int64(numbers[in_tile]) - 1
                is_new = number < 0
                if is_new:  # with no room left, the last is cut again each time
                    number = int64(numbers[area])
                    if number < room - 1:
                        numbers[in_tile] = numbers[area] = number + 1
                stencil, fact = number * 2 * BLOCK_PX * blocks * cell_rows, number * (_RUNS + 2 * cell_rows)
                if is_new:
                    page = corners, width, height, measures[0]
                    cut_stencil(stencils, stencil, facts, fact, (x0, y0, blocks, cell_rows), box, page, zones)

                total, pixels = 0, 0
                is_within = x0 >= 0 and x0 + blocks * BLOCK_PX <= width
                if how == ADD:
                    is_whole = is_within and last - first == cell_rows
                else:
                    is_whole = is_within and (how == DOTS or (how == DRAWINGS and facts[fact + _IS_PLAIN] > 0))
                for block in range(blocks if is_whole else 0):
                    at = (first - top) * pitch + x0 + block * BLOCK_PX
                    mask = stencil + BLOCK_PX * (2 * block * cell_rows + first - y0)
                    if how == ADD:
                        total += sum_block(levels, at, pitch, stencils, mask, cell_rows)
                        pixels = int64(facts[fact + _PIXELS])
                    elif how == DOTS:
                        paint_block(levels, at, pitch, stencils, mask, last - first, tone)
                    else:
                        blend_block(levels, at, pitch, stencils, mask + BLOCK_PX * cell_rows, last - first, tone)
                for y in range(first, first if is_whole else last):
                    x = x0 + facts[fact + _RUNS + 2 * (y - y0)]
                    run = min(x + facts[fact + _RUNS + 2 * (y - y0) + 1], width) - max(x, 0)
                    x = max(x, 0)
                    at = (y - top) * pitch + x
                    if run <= 0:
                        continue
                    if how == DRAWINGS:
                        u, v, du, dv = line_at(corners, 0, y / height, width)
                        paint_zones(levels, at, run, (u + x * du, v + x * dv, du, dv), cell, box, own, zones)
                    elif how == STEADY:
                        steady(levels, at, run, tone)
                    else:
                        pixels += run
                        for i in range(at, at + run):
                            total += levels[i]
                            levels[i] = tone if how == DOTS else levels[i]
                if task == ADD and pixels:
                    lift = cell * GOLDEN_STEP & 0xFFFF if has_fine_tones else 2**15
                    tones[cell] = ON_PAGE + int64((total + (pixels * lift >> 16)) / pixels)
    return 0
