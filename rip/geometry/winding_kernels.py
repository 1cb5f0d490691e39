"""Which points lie in polygons. `rip.native` compiles and loads it; do not import this module."""

from numba import int64

from rip.native.build import F64, I32, U8, kernel


@kernel
def wind(found: U8, points: F64, count: int, edges: F64, starts: I32, rows: int, grid: F64) -> int:
    """`edges` are listed by the rows that they touch. `grid` is the first row's top, and the rows to a unit."""
    for i in range(count):
        x, y, turns = points[2 * i], points[2 * i + 1], 0
        row = min(max(int64((y - grid[0]) * grid[1]), 0), rows - 1)
        for edge in range(starts[row], starts[row + 1]):
            x0, y0, x1, y1 = edges[4 * edge], edges[4 * edge + 1], edges[4 * edge + 2], edges[4 * edge + 3]
            if (y0 <= y) != (y1 <= y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0):
                turns += 1 if y1 > y0 else -1
        found[i] = turns != 0
    return 0
