"""The inner loop of `--whole-cells`. `rip.native` compiles and loads it; do not import this module.

It walks a mesh's patches as `cell_kernels.walk` does, over rows that are packed as a Plate's are.
"""

from typing import Any

from numba import int64

from rip.native.build import F64, I32, U8, helper, kernel
from rip.raster.cell_kernels import locate, steps_within
from rip.values.cells import OWN_CELL, ZONE_SIDE

# fmt: off

@helper
def visit(bits: U8, line: int, start: int, stop: int, marks: U8, cell: int, paints: int) -> int:
    """Marks the cell if any of these pixels is set or, if it `paints`, sets them all if the cell is marked."""
    if cell < 0 or (marks[cell] != 0) != (paints != 0):
        return 0
    first, last = start >> 3, (stop - 1) >> 3
    for at in range(first, last + 1):
        own = (0xFF >> (start & 7) if at == first else 0xFF) & (0xFF << (-stop & 7) if at == last else 0xFF)
        if paints:
            bits[line + at] |= own
        elif bits[line + at] & own:
            marks[cell] = 1
            break
    return 0


@helper
def owner_at(owners: U8, column: float, row: float) -> int:
    last = ZONE_SIDE - 1
    return int64(owners[min(max(int64(row), 0), last) * ZONE_SIDE + min(max(int64(column), 0), last)])  # type: ignore[no-any-return]


@helper
def zone_run(grid: Any, owners: U8, cell: int, box: Any, line: Any, most: int) -> tuple[int, int]:
    """The cell that owns a place in this one's box, and for how many pixels, up to `most`, it goes on owning them."""
    (left, right, top, bottom), (u, v, du, dv) = box, line
    across, down = ZONE_SIDE / (right - left), ZONE_SIDE / (bottom - top)
    column, row, column_step, row_step = (u - left) * across, (v - top) * down, du * across, dv * down
    stride = max(int64(1 / max(abs(column_step), abs(row_step), 1e-3)), 1)  # the pixels in one entry of the table
    owner, run = owner_at(owners, column, row), stride
    while run < most and owner_at(owners, column + run * column_step, row + run * row_step) == owner:
        run += stride
    if owner != OWN_CELL:
        other = locate(grid, left + (right - left) * (owner % 5 - 1) / 2, top + (bottom - top) * (owner // 5 - 0.5))[0]
        cell = other if other >= 0 else cell
    return cell, min(run, most)


@kernel
def walk_bits(
    paints: int, bits: U8, top: int, bottom: int, width: int, count: int, boxes: I32, corners: F64,
    measures: F64, starts: F64, rows: I32, edges: F64, marks: U8, has_zones: int, owners: U8,
) -> int:
    grid = measures, starts, rows, edges
    for patch in range(count):
        x0, y0, across, down = boxes[4 * patch], boxes[4 * patch + 1], boxes[4 * patch + 2], boxes[4 * patch + 3]
        c, end = 8 * patch, min(x0 + across, width)
        for y in range(max(y0, top), min(y0 + down, bottom)):
            t, line = (y - y0) / down, (y - top) * ((width + 7) >> 3)
            u0 = corners[c] + t * (corners[c + 4] - corners[c])
            v0 = corners[c + 1] + t * (corners[c + 5] - corners[c + 1])
            du = (corners[c + 2] + t * (corners[c + 6] - corners[c + 2]) - u0) / across
            dv = (corners[c + 3] + t * (corners[c + 7] - corners[c + 3]) - v0) / across
            x = int64(x0)
            while x < end:
                u, v = u0 + (x - x0) * du, v0 + (x - x0) * dv
                cell, left, right, above = locate(grid, u, v)
                below = above + measures[1]
                steps = min(steps_within(u, du, left, right), steps_within(v, dv, above, below), end - x)
                run = max(int64(steps), 1) if cell >= 0 else 1
                if has_zones and cell >= 0:
                    cell, run = zone_run(grid, owners, cell, (left, right, above, below), (u, v, du, dv), run)
                visit(bits, line, x, x + run, marks, cell, paints)
                x += run
    return 0
