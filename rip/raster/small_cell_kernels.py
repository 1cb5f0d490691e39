"""`--per-cell` on a straight grid of small cells. `rip.native` compiles and loads it; do not import this module.

A row crosses such a cell in a few pixels, and finding each crossing would cost far more than using it. So this takes a
cell at a time, and works out where its rows start from its sides. It gives each pixel the cell that `cell_kernels` does.
"""

from typing import Any

from numba import int64

from rip.native.build import F64, I32, U8, U16, helper, kernel
from rip.raster.cell_instructions import BLOCK_PX, find_spans, paint_spans, sum_spans
from rip.raster.cell_kernels import DARK, MIDDLE, line_at, paint_zones, steady, tones_under
from rip.raster.cell_tasks import ADD, DOTS, DRAWINGS, GOLDEN_STEP, HOLES, ON_PAGE, STEADY

_FLAT = 1e-18  # stands for a step of nothing
_AHEAD_PX = 128
_LENGTHS = 8  # where they are in `spans`


@helper
def sides(low: float, high: float, axis: Any) -> tuple[float, float]:
    """The x at which two edges cross row 0, from left to right. A pixel that is on an edge is in the higher cell."""
    origin, per_step, nudge = axis
    first, second = (low - nudge - origin) * per_step, (high - nudge - origin) * per_step
    return (first, second) if per_step > 0 else (second, first)


@helper
def reach(low: float, high: float, per_u: float, at_top: float, at_bottom: float) -> tuple[float, float]:
    """The range of u, in a row of cells, over which x or y is from `low` to `high`. At u = 0 it has those two values."""
    first, second = low - max(at_top, at_bottom), high - min(at_top, at_bottom)
    if abs(per_u) < 1e-9:
        return (-1e30, 1e30) if first <= 0 <= second else (1e30, -1e30)
    return min(first / per_u, second / per_u), max(first / per_u, second / per_u)


@helper
def take_block(spans: I32, rest: I32) -> bool:
    """Moves up to a block of each of `rest` to `spans`. Returns whether there was any."""
    is_any = False
    for i in range(8):
        length = min(rest[_LENGTHS + i], BLOCK_PX)
        spans[i], spans[_LENGTHS + i] = rest[i], length
        rest[i], rest[_LENGTHS + i], is_any = rest[i] + length, rest[_LENGTHS + i] - length, is_any or length > 0
    return is_any


# fmt: off

@kernel
def visit(
    task: int, levels: U8, top: int, bottom: int, width: int, pitch: int, stop: int, has_fine_tones: int,
    height: int, corners: F64, basis: F64, lines: F64, spans: I32, blocks: I32, masks: U8,
    measures: F64, starts: F64, rows: I32, edges: F64, tones: U16,
    dot_measures: F64, dot_starts: F64, dot_rows: I32, dot_edges: F64, dot_tones: U16, zones: U16,
) -> int:
    """Does a task on the rows from `top` to `bottom`.

    To add is here to give their tones to the cells that start above `stop`, so `bottom` must be below all of those.
    """
    own, dots = ((measures, starts, rows, edges), tones), ((dot_measures, dot_starts, dot_rows, dot_edges), dot_tones)
    du, dv = (corners[2] - corners[0]) / width or _FLAT, (corners[3] - corners[1]) / width or _FLAT
    u_slope, v_slope = (corners[0] - corners[4]) / height / du, (corners[1] - corners[5]) / height / dv
    u_axis = corners[0], 1 / du, max(1e-9 * measures[0], -1e-6 * du)
    v_axis = corners[1], 1 / dv, max(1e-9 * measures[1], -1e-6 * dv)
    xu, yu, xv, yv = basis[0], basis[1], basis[2], basis[3]
    # Cells follow one another along the rows if their own rows do, and otherwise as their rows cross the band.
    goes_right = xu > 0 if abs(yu) * width < abs(xu) * (bottom - top) else (xv * yu - xu * yv) * yu > 0
    ahead = _AHEAD_PX if goes_right else -_AHEAD_PX
    for y in range(bottom - top if task > DOTS else 0):
        lines[4 * y], lines[4 * y + 1], lines[4 * y + 2], lines[4 * y + 3] = line_at(corners, 0, (top + y) / height, width)
    for row in range(int64(measures[3])):
        above = measures[2] + row * measures[1]
        below = above + measures[1]
        u_least, u_most = reach(top - 1.0, bottom + 1.0, yu, above * yv, below * yv)
        across = reach(-1.0, width + 1.0, xu, above * xv, below * xv)
        u_least, u_most = max(u_least, across[0]) - starts[row], min(u_most, across[1]) - starts[row]
        if u_least > u_most or u_most < 0:
            continue
        v_from, v_to = sides(above, below, v_axis)
        first_edge, count = int64(rows[3 * row + 1]), int64(rows[3 * row + 2])
        for period in range(int64(max(u_least / measures[0], 0.0)), int64(min(u_most / measures[0] + 1, measures[4]))):
            start = starts[row] + period * measures[0]
            for place in range(count):
                cell = rows[3 * row] + period * count + place
                left, right = start + edges[first_edge + place], start + edges[first_edge + place + 1]
                highest = min(left * yu, right * yu) + min(above * yv, below * yv)
                lowest = max(left * yu, right * yu) + max(above * yv, below * yv)
                first, last = int64(max(highest + 0.499, 0.0)), min(int64(max(lowest + 0.501, 0.0)), bottom)
                if last <= top or (task == ADD and not top <= first < stop):
                    continue
                box, tone, how = (left, right, above, below), int64(tones[cell]) & 255, task
                if task == HOLES:
                    lightest, darkest = tones_under(dots, box)
                    how = DOTS if lightest >= DARK else DRAWINGS if darkest >= MIDDLE else HOLES
                if how == HOLES or (how == STEADY and not tone):
                    continue
                u_from, u_to = sides(left, right, u_axis)
                total, pixels = 0, 0
                for y in range(max(first, top), last, 8):
                    found = find_spans(
                        spans, y, last - y, (y - top) * pitch, pitch, width, u_from, u_to, u_slope, v_from, v_to, v_slope
                    )
                    pixels += found & 0xFFFFFFFF
                    if how > DOTS:
                        for i in range(8):
                            at, run = int64(spans[i]), int64(spans[_LENGTHS + i])
                            if run and how == STEADY:
                                steady(levels, at, run, tone)
                            elif run:
                                x, k = at - (y + i - top) * pitch, 4 * (y + i - top)
                                along_u, along_v = lines[k + 2], lines[k + 3]
                                line = lines[k] + x * along_u, lines[k + 1] + x * along_v, along_u, along_v
                                paint_zones(levels, at, run, line, cell, box, own, zones)
                    elif found >> 32:
                        while take_block(blocks, spans):
                            if how == ADD:
                                total += sum_spans(levels, blocks, masks, ahead)
                            else:
                                paint_spans(levels, blocks, masks, ahead, tone)
                    elif how == ADD:
                        total += sum_spans(levels, spans, masks, ahead)
                    else:
                        paint_spans(levels, spans, masks, ahead, tone)
                if task == ADD and pixels:
                    lift = cell * GOLDEN_STEP & 0xFFFF if has_fine_tones else 2**15
                    tones[cell] = ON_PAGE + int64((total + (pixels * lift >> 16)) / pixels)
    return 0
