"""The inner loop of `--per-cell`. `rip.native` compiles and loads it; do not import this module.

It walks the rows of a mesh's patches in runs that lie in one cell. `per_cell.CellGrid` describes the grid's arrays.
"""

from typing import Any

from numba import int64, uint32

from rip.native.build import F64, I32, U8, U16, U64, helper, kernel
from rip.native.vectors import add_atomically
from rip.raster.cell_instructions import blend_zone
from rip.raster.cell_tasks import ADD, COUNT_BITS, DOTS, DRAWINGS, HOLES, ON_PAGE, STEADY
from rip.values.cells import OWN_CELL, ZONE_SIDE

DARK = 140  # from this level, 55%, a screen shows holes and no longer dots
MIDDLE = 115  # from this level, 45%, its dots spill from their cells
_GRAIN = 64  # a level this near its cell's mean is the picture's grain, and not an edge

# fmt: off

@helper
def locate(grid: Any, u: float, v: float) -> tuple[int, float, float, float]:
    """The number of the cell at a point, or -1 if that is out of reach, and its left, right and top edges."""
    measures, starts, rows, edges = grid
    down = (v - measures[2]) / measures[1] + 1e-9
    if not 0 <= down < measures[3]:
        return -1, u, u, v
    row = int64(down)
    across = (u - starts[row]) / measures[0] + 1e-9
    if not 0 <= across < measures[4]:
        return -1, u, u, v
    period = int64(across)
    within, first = (across - period) * measures[0], int64(rows[3 * row + 1])
    low, high = first, first + rows[3 * row + 2]
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if edges[middle] <= within else (low, middle)
    start = starts[row] + period * measures[0]
    cell = rows[3 * row] + period * rows[3 * row + 2] + low - first
    return cell, start + edges[low], start + edges[low + 1], measures[2] + row * measures[1]


@helper
def steps_within(at: float, step: float, low: float, high: float) -> float:
    if step == 0:
        return 1e9
    return ((high if step > 0 else low) - at) / step + (1 - 1e-6 if step > 0 else 1 + 1e-6)


@helper
def between(first: int, second: int, share: int) -> int:
    """`share` is in 255ths."""
    return uint32((uint32(second) * share + uint32(first) * (255 - int64(share))) * 257 + 32896) >> 16  # type: ignore[no-any-return]


@helper
def is_on_page(tones: U16, cell: int) -> bool:
    return cell >= 0 and int64(tones[cell]) >= ON_PAGE


@helper
def tones_under(dots: Any, box: Any) -> tuple[int, int]:
    """The lightest and the darkest of the dots' cells under a hole's."""
    grid, tones = dots
    left, right, top, bottom = box
    lightest, darkest = 255, 0
    for corner in range(4):
        u, v = 0.9 if corner & 1 else 0.1, 0.9 if corner & 2 else 0.1
        cell = locate(grid, left + (right - left) * u, top + (bottom - top) * v)[0]
        if is_on_page(tones, cell):
            lightest, darkest = min(lightest, int64(tones[cell]) & 255), max(darkest, int64(tones[cell]) & 255)
    return lightest, darkest


@helper
def paint_zones(levels: U8, first: int, run: int, line: Any, cell: int, box: Any, own: Any, zones: U16) -> int:
    """Moves each level of a run towards the tone of its zone's cell. `line` is its first point, and its step."""
    (u, v, du, dv), (left, right, top, bottom), (grid, tones) = line, box, own
    across, down = ZONE_SIDE / (right - left), ZONE_SIDE / (bottom - top)
    column, row, owner, tone = (u - left) * across, (v - top) * down, OWN_CELL, int64(tones[cell]) & 255
    for start in range(0, run, 8):
        if blend_zone(levels, first, start, run, zones, owner, tone, column, du, across, row, dv, down):
            continue
        for i in range(start, min(start + 8, run)):
            at = min(max(int64(row + i * dv * down), 0), ZONE_SIDE - 1) * ZONE_SIDE
            zone = int64(zones[at + min(max(int64(column + i * du * across), 0), ZONE_SIDE - 1)])
            if zone >> 8 != owner:
                owner = zone >> 8
                u, v = left + (right - left) * (owner % 5 - 1) / 2, top + (bottom - top) * (owner // 5 - 0.5)
                other = locate(grid, u, v)[0]
                tone = int64(tones[other if is_on_page(tones, other) else cell]) & 255
            levels[first + i] = between(levels[first + i], tone, zone & 255)
    return 0


@helper
def steady(levels: U8, first: int, run: int, mean: int) -> None:
    for i in range(first, first + run):
        level = int64(levels[i])
        levels[i] = mean if abs(level - mean) <= _GRAIN else level


@helper
def line_at(corners: F64, c: int, t: float, across: int) -> tuple[float, float, float, float]:
    """The first point of the row that is `t` of the way down a patch, and its step from pixel to pixel."""
    u0, v0 = corners[c] + t * (corners[c + 4] - corners[c]), corners[c + 1] + t * (corners[c + 5] - corners[c + 1])
    du = (corners[c + 2] + t * (corners[c + 6] - corners[c + 2]) - u0) / across
    dv = (corners[c + 3] + t * (corners[c + 7] - corners[c + 3]) - v0) / across
    return u0, v0, du, dv


@kernel
def walk(
    task: int, levels: U8, top: int, bottom: int, width: int, pitch: int, count: int, boxes: I32, corners: F64,
    totals: U64, measures: F64, starts: F64, rows: I32, edges: F64, tones: U16,
    dot_measures: F64, dot_starts: F64, dot_rows: I32, dot_edges: F64, dot_tones: U16, zones: U16,
) -> int:
    """Does one of `cell_tasks` on a grid. It is one kernel because each would take seconds to compile."""
    grid = measures, starts, rows, edges
    own, dots = (grid, tones), ((dot_measures, dot_starts, dot_rows, dot_edges), dot_tones)
    for patch in range(count):
        x0, y0, across, down = boxes[4 * patch], boxes[4 * patch + 1], boxes[4 * patch + 2], boxes[4 * patch + 3]
        end = min(x0 + across, width)
        for y in range(max(y0, top), min(y0 + down, bottom)):
            u0, v0, du, dv = line_at(corners, 8 * patch, (y - y0) / down, across)
            x, line = int64(x0), (y - top) * pitch
            while x < end:
                u, v = u0 + (x - x0) * du, v0 + (x - x0) * dv
                cell, left, right, above = locate(grid, u, v)
                below = above + grid[0][1]
                steps = min(steps_within(u, du, left, right), steps_within(v, dv, above, below), end - x)
                run = max(int64(steps), 1) if cell >= 0 else 1
                if cell >= 0 and task == ADD:
                    total = uint32(0)
                    for i in range(run):
                        total = uint32(total + levels[line + x + i])
                    add_atomically(totals, cell, int64(total) << COUNT_BITS | run)
                elif cell >= 0:
                    box, tone = (left, right, above, below), int64(tones[cell]) & 255
                    lightest, darkest = tones_under(dots, box) if task == HOLES else (0, 0)
                    if task == STEADY:
                        steady(levels, line + x, run if tone else 0, tone)
                    elif task == DOTS or lightest >= DARK:
                        for i in range(run):
                            levels[line + x + i] = tone
                    elif task == DRAWINGS or darkest >= MIDDLE:
                        paint_zones(levels, line + x, run, (u, v, du, dv), cell, box, own, zones)
                x += run
    return 0


@kernel
def mix(levels: U8, others: U8, shares: U8, count: int) -> int:
    for i in range(count):
        levels[i] = between(levels[i], others[i], shares[i])
    return 0
