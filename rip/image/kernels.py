"""Area averaging's inner loop. `rip.native` compiles and loads it; do not import this module."""

from typing import Any

from rip.native.build import F32, F64, I32, U8, U16, helper, kernel

# fmt: off

@helper
def average(
    result: F32, top: int, bottom: int, rows: int, columns: int,
    image: Any, height: int, width: int, edges: I32, fractions: F64, sums: F64,
) -> int:
    """New column x spans from edges[x] + fractions[x] to the next such edge. `sums` is scratch for width + 2.

    `image` starts at the first of its `height` rows that is needed.
    """
    first = top * height // rows
    scale = columns / (width * height)
    for y in range(top, bottom):
        for x in range(width + 2):
            sums[x] = 0
        start, stop = y * height, (y + 1) * height  # in image rows, times `rows`
        for row in range(start // rows, (stop + rows - 1) // rows):
            weight = float(min(stop, (row + 1) * rows) - max(start, row * rows))
            for x in range(width):
                sums[x + 1] += weight * image[(row - first) * width + x]
        total = 0.0
        for x in range(1, width + 2):
            total += sums[x]
            sums[x] = total
        before = 0.0
        for x in range(1, columns + 1):
            up_to_edge = sums[edges[x]] + fractions[x] * (sums[edges[x] + 1] - sums[edges[x]])
            result[(y - top) * columns + x - 1] = (up_to_edge - before) * scale
            before = up_to_edge
    return 0


@kernel
def average_8(
    result: F32, top: int, bottom: int, rows: int, columns: int,
    image: U8, height: int, width: int, edges: I32, fractions: F64, sums: F64,
) -> int:
    return average(result, top, bottom, rows, columns, image, height, width, edges, fractions, sums)


@kernel
def average_16(
    result: F32, top: int, bottom: int, rows: int, columns: int,
    image: U16, height: int, width: int, edges: I32, fractions: F64, sums: F64,
) -> int:
    return average(result, top, bottom, rows, columns, image, height, width, edges, fractions, sums)
