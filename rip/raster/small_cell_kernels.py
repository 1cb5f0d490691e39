"""`--per-cell` on a straight grid of small cells. `rip.native` compiles and loads it; do not import this module.

A row crosses such a cell in a few pixels, and finding each crossing would cost far more than using it. But the cells
repeat with the screen's tile. So each is taken whole, through a stencil that is cut once for its place in the tile, and
that has the same pixels as `cell_kernels` gives it.

Finding a cell is a long chain of steps. So cells are listed in batches, in which the processor overlaps their chains.
`boxes` has each one's four edges, and `cells` has the numbers below.
"""

from typing import Any

import numpy as np
from numba import int64

from rip.native.build import F64, I32, U8, U16, helper, kernel
from rip.native.vectors import prefetch
from rip.raster.cell_instructions import blend_block, paint_block, sum_block
from rip.raster.cell_kernels import DARK, MIDDLE, between, line_at, paint_zones, steady, tones_under
from rip.raster.cell_tasks import (
    ADD,
    BATCH_CELLS,
    BLOCK_PX,
    DOTS,
    DRAWINGS,
    GOLDEN_STEP,
    HOLES,
    IS_PLAIN,
    LISTED_NUMBERS,
    ON_PAGE,
    PIXELS,
    RUNS,
    STEADY,
    TIE_COUNT,
    TIES,
)
from rip.raster.stencil_kernels import cut_stencil, share_in_run

# Its number in the grid; its stencil's corner, on the page and in the tile; what to do; and what adding it up found.
_CELL, _X, _Y, _IN_TILE, _TASK, _TONE, _TOTAL, _PIXELS = range(LISTED_NUMBERS)
_NOTHING = -1  # as a task
_OFF_THE_GRID = 0.4871  # a stencil's corner is rounded with this, which no simple fraction of a pixel is near


@helper
def reach(low: float, high: float, per_u: float, at_top: float, at_bottom: float) -> tuple[float, float]:
    """The range of u, in a row of cells, over which x or y is from `low` to `high`. At u = 0 it has the last two."""
    first, second = low - max(at_top, at_bottom), high - min(at_top, at_bottom)
    if abs(per_u) < 1e-9:
        return (-1e30, 1e30) if first <= 0 <= second else (1e30, -1e30)
    return min(first / per_u, second / per_u), max(first / per_u, second / per_u)


@helper
def list_row(cells: I32, boxes: F64, listed: int, row: int, own: Any, basis: F64, tile: Any, bounds: Any) -> int:
    """Lists those cells of a row whose stencils start from `first_y` to before `stop_y`. Returns the batch's size."""
    (measures, starts, rows, edges), tones = own
    (tile_width, tile_height, tile_shift), (top, bottom, width, first_y, stop_y) = tile, bounds
    xu, yu, xv, yv = basis[0], basis[1], basis[2], basis[3]
    above = measures[2] + row * measures[1]
    below = above + measures[1]
    down = reach(top - 1.0, bottom + 1.0, yu, above * yv, below * yv)
    across = reach(-1.0, width + 1.0, xu, above * xv, below * xv)
    u_least, u_most = max(down[0], across[0]) - starts[row], min(down[1], across[1]) - starts[row]
    if u_least > u_most or u_most < 0:
        return listed
    first_cell, first_edge, count = int64(rows[3 * row]), int64(rows[3 * row + 1]), int64(rows[3 * row + 2])
    x_base, y_base = min(above * xv, below * xv) + _OFF_THE_GRID, min(above * yv, below * yv) + _OFF_THE_GRID
    per_width, per_height = 1 / tile_width, 1 / tile_height
    for period in range(int64(max(u_least / measures[0], 0.0)), int64(min(u_most / measures[0] + 1, measures[4]))):
        start = starts[row] + period * measures[0]
        prefetch(tones, first_cell + period * count)
        for place in range(count):
            left, right = start + edges[first_edge + place], start + edges[first_edge + place + 1]
            x0, y0 = np.floor(x_base + min(left * xu, right * xu)), np.floor(y_base + min(left * yu, right * yu))
            course = np.floor((y0 + 0.5) * per_height)
            along = x0 - course * tile_shift
            at = LISTED_NUMBERS * listed
            cells[at + _CELL], cells[at + _X], cells[at + _Y] = first_cell + period * count + place, x0, y0
            cells[at + _IN_TILE] = (
                y0 - course * tile_height - np.floor((along + 0.5) * per_width)
            ) * tile_width + along
            at = 4 * listed
            boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3] = left, right, above, below
            listed += (first_y <= y0) & (y0 < stop_y)
    return listed


@helper
def box_of(boxes: F64, number: int) -> tuple[float, float, float, float]:
    return boxes[4 * number], boxes[4 * number + 1], boxes[4 * number + 2], boxes[4 * number + 3]


@helper
def square_of(cells: I32, at: int, squares: Any) -> Any:
    """Which of the `LightSquares` has a listed cell's corner, or is nearest to it."""
    columns, rows, side_bits = squares
    x, y = cells[at + _X] >> side_bits, cells[at + _Y] >> side_bits
    return min(max(y, 0), rows - 1) * columns + min(max(x, 0), columns - 1)


@helper
def task_in_hole(dots: Any, box: Any) -> int:
    """By arithmetic, as a branch here could not be predicted."""
    lightest, darkest = tones_under(dots, box)
    is_dark, is_mixed = lightest >= DARK, (lightest < DARK) & (darkest >= MIDDLE)
    return _NOTHING + is_dark * (DOTS - _NOTHING) + is_mixed * (DRAWINGS - _NOTHING)


@helper
def run_of(facts: I32, fact: int, corner: Any, y: int, width: int) -> tuple[int, int]:
    """Where a cell starts in row `y` of the page, and its length there, which may be 0 or less."""
    x0, y0 = corner
    x = x0 + facts[fact + RUNS + 2 * (y - y0)]
    return max(x, 0), min(x + facts[fact + RUNS + 2 * (y - y0) + 1], width) - max(x, 0)


@helper
def line_from(x: int, y: int, corners: F64, width: int, height: int) -> tuple[float, float, float, float]:
    u, v, du, dv = line_at(corners, 0, y / height, width)
    return u + x * du, v + x * dv, du, dv


# fmt: off

@kernel
def visit(
    task: int, levels: U8, top: int, bottom: int, width: int, pitch: int, stop: int, has_fine_tones: int,
    height: int, corners: F64, basis: F64, tile_width: int, tile_height: int, tile_shift: int,
    blocks: int, cell_rows: int, numbers: I32, stencils: U8, facts: I32, room: int, cells: I32, boxes: F64,
    is_light: U8, square_rows: int, square_columns: int, square_bits: int,
    measures: F64, starts: F64, rows: I32, edges: F64, tones: U16,
    dot_measures: F64, dot_starts: F64, dot_rows: I32, dot_edges: F64, dot_tones: U16, zones: U16,
) -> int:
    """Does a task on the rows from `top` to `bottom`.

    To add is here to give their tones to the cells that start above `stop`, so `bottom` must be below all of those.
    It marks in `is_light` the squares where any is not dark. In squares with no mark, holes alone are painted.

    `numbers` has the stencil, from 1, of each pixel of the tile at which one starts, and last how many there are.
    """
    own, dots = ((measures, starts, rows, edges), tones), ((dot_measures, dot_starts, dot_rows, dot_edges), dot_tones)
    tile, area = (tile_width, tile_height, tile_shift), tile_width * tile_height
    squares = square_columns, square_rows, square_bits
    bounds = top, bottom, width, top if task == ADD and top else top - cell_rows + 1, stop if task == ADD else bottom
    row = 0
    while row < measures[3]:
        listed = 0
        while row < measures[3] and listed < BATCH_CELLS:
            listed = list_row(cells, boxes, listed, row, own, basis, tile, bounds)
            row += 1

        for n in range(listed if task != ADD else 0):
            entry, how = LISTED_NUMBERS * n, task
            tone = tones[cells[entry + _CELL]] & 255
            if task == STEADY:
                how = task if tone else _NOTHING
            elif task != DRAWINGS and not is_light[square_of(cells, entry, squares)]:
                how = DOTS if task == HOLES else _NOTHING
            elif task == HOLES:
                how = task_in_hole(dots, box_of(boxes, n))
            cells[entry + _TASK], cells[entry + _TONE] = how, tone

        for n in range(listed):
            entry = LISTED_NUMBERS * n
            how, tone = ADD if task == ADD else int64(cells[entry + _TASK]), int64(cells[entry + _TONE])
            if how == _NOTHING:
                continue
            x0, y0, in_tile = int64(cells[entry + _X]), int64(cells[entry + _Y]), cells[entry + _IN_TILE]
            first, last, number = max(y0, top), min(y0 + cell_rows, bottom), int64(numbers[in_tile]) - 1
            is_new = number < 0
            if is_new:  # with no room left, the last is cut again each time
                number = int64(numbers[area])
                if number < room - 1:
                    numbers[in_tile] = numbers[area] = number + 1
            stencil, fact = number * 2 * BLOCK_PX * blocks * cell_rows, number * (RUNS + 2 * cell_rows)
            if is_new:
                page = corners, width, height, measures[0]
                cut_stencil(stencils, stencil, facts, fact, (x0, y0, blocks, cell_rows), box_of(boxes, n), page, zones)

            total, pixels = 0, 0
            is_within = x0 >= 0 and x0 + blocks * BLOCK_PX <= width
            if how == ADD:
                is_whole = is_within and last - first == cell_rows
            else:
                is_whole = is_within and (how == DOTS or (how == DRAWINGS and facts[fact + IS_PLAIN] > 0))
            for block in range(blocks if is_whole else 0):
                at = (first - top) * pitch + x0 + block * BLOCK_PX
                mask = stencil + BLOCK_PX * (2 * block * cell_rows + first - y0)
                if how == ADD:
                    total += sum_block(levels, at, pitch, stencils, mask, cell_rows)
                    pixels = int64(facts[fact + PIXELS])
                elif how == DOTS:
                    paint_block(levels, at, pitch, stencils, mask, last - first, tone)
                else:
                    blend_block(levels, at, pitch, stencils, mask + BLOCK_PX * cell_rows, last - first, tone)
            for tie in range(facts[fact + TIE_COUNT] if is_whole and how == DRAWINGS else 0):
                y, i = y0 + (facts[fact + TIES + tie] >> 8), facts[fact + TIES + tie] & 255
                if first <= y < last:
                    x = run_of(facts, fact, (x0, y0), y, width)[0]
                    at, line = (y - top) * pitch + x + i, line_from(x, y, corners, width, height)
                    levels[at] = between(levels[at], tone, share_in_run(zones, i, line, box_of(boxes, n)))
            for y in range(first, first if is_whole else last):
                x, run = run_of(facts, fact, (x0, y0), y, width)
                at = (y - top) * pitch + x
                if run <= 0:
                    continue
                if how == DRAWINGS:
                    line = line_from(x, y, corners, width, height)
                    paint_zones(levels, at, run, line, int64(cells[entry + _CELL]), box_of(boxes, n), own, zones)
                elif how == STEADY:
                    steady(levels, at, run, tone)
                else:
                    pixels += run
                    for i in range(at, at + run):
                        total += levels[i]
                        levels[i] = tone if how == DOTS else levels[i]
            cells[entry + _TOTAL], cells[entry + _PIXELS] = total, pixels

        for entry in range(0, LISTED_NUMBERS * listed if task == ADD else 0, LISTED_NUMBERS):
            cell, total, pixels = int64(cells[entry + _CELL]), cells[entry + _TOTAL], int64(cells[entry + _PIXELS])
            if pixels:
                lift = cell * GOLDEN_STEP & 0xFFFF if has_fine_tones else 2**15
                tone = int64((total + (pixels * lift >> 16)) / pixels)
                tones[cell] = ON_PAGE + tone
                if tone < DARK:
                    is_light[square_of(cells, entry, squares)] = 1
    return 0
