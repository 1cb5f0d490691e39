"""The inner loops that find a plate's contours. `rip.native` compiles and loads it; do not import this module.

A plate is held as `edges`: the x of each run's left end and then of its right end, row after row. So an even edge has
ink on its right. A contour goes up left ends and down right ends, and `following` gives the edge after each.
"""

from numba import int64

from rip.native.build import F64, I32, U8, helper, kernel
from rip.raster.tracing.columns import AREA, CENTRE, COLUMNS, EDGE, EXTENTS, LENGTH, PARENT, ROW

_FAR = 2**40


@kernel
def find_edges(edges: I32, counts: I32, band: U8, rows: int, row_bytes: int) -> int:
    """Returns how many there are, and gives each row's number of them in `counts`."""
    found = 0
    for y in range(rows):
        first, before = found, 0
        for i in range(row_bytes):
            own = int64(band[y * row_bytes + i])
            changes, before = own ^ (own >> 1 | before << 7), own & 1
            if changes:
                for bit in range(8):
                    edges[found] = 8 * i + bit
                    found += changes >> (7 - bit) & 1
        edges[found] = 8 * row_bytes
        found += before
        counts[y] = found - first
    return found


@helper
def rank(edges: I32, edge: int, stop: int) -> int:
    """A run ends before another starts at the same x, so pixels that touch only at a corner are apart."""
    return 2 * int64(edges[edge]) + 1 - (edge & 1) if edge < stop else _FAR


@kernel
def link_edges(following: I32, edges: I32, starts: I32, rows: int) -> int:
    """Between two rows, the edges of both pair off from left to right. Returns at least the number of contours."""
    tops = 0
    for y in range(rows + 1):
        above, middle = int64(starts[max(y - 1, 0)]), int64(starts[y])
        below, stop = middle, int64(starts[min(y + 1, rows)])
        while above < middle or below < stop:
            arriving, leaving, from_below = 0, 0, 0
            for _ in range(2):
                if rank(edges, above, middle) <= rank(edges, below, stop):
                    edge, arrives = above, above & 1
                    above += 1
                else:
                    edge, arrives = below, 1 - (below & 1)
                    below, from_below = below + 1, from_below + 1
                if arrives:
                    arriving = edge
                else:
                    leaving = edge
            following[arriving] = leaving
            tops += from_below == 2
    return tops


@helper
def measure(table: F64, at: int, owners: I32, edges: I32, following: I32) -> None:
    """Walks the contour whose row of `table` starts `at` there, and has its first edge and row."""
    first, y = int64(table[at + EDGE]), int64(table[at + ROW])
    edge, length, area, across, down = first, 0, 0, 0, 0
    left, right, top, bottom = _FAR, -_FAR, y, y
    least_sum, most_sum, least_gap, most_gap = _FAR, -_FAR, _FAR, -_FAR
    while True:
        owners[edge] = at // COLUMNS
        x, after, sign = int64(edges[edge]), int64(following[edge]), 2 * (edge & 1) - 1
        length += 1 + abs(int64(edges[after]) - x)
        area, across, down = area + sign * x, across + sign * x * x, down + sign * x * (2 * y + 1)
        left, right, bottom = min(left, x), max(right, x), max(bottom, y + 1)
        least_sum, most_sum = min(least_sum, x + y), max(most_sum, x + y)
        least_gap, most_gap = min(least_gap, x - y), max(most_gap, x - y)
        y += sign if (after ^ edge) & 1 == 0 else 0
        edge = after
        if edge == first:
            break
    cx, cy = across / (2.0 * area), down / (2.0 * area)
    table[at + LENGTH], table[at + AREA], table[at + CENTRE], table[at + CENTRE + 1] = length, area, cx, cy
    at += EXTENTS
    table[at], table[at + 1], table[at + 2], table[at + 3] = left - cx, top - cy, right - cx, bottom - cy
    table[at + 4], table[at + 5] = (least_sum - cx - cy) * 0.5**0.5, (most_sum - cx - cy) * 0.5**0.5
    table[at + 6], table[at + 7] = (least_gap - cx + cy) * 0.5**0.5, (most_gap - cx + cy) * 0.5**0.5


@kernel
def survey_contours(table: F64, owners: I32, edges: I32, following: I32, starts: I32, rows: int) -> int:
    """Fills a row of `table` for each contour, and returns their number. `owners`, all -1, gets each edge's contour.

    The edge to the left of a contour's first is on the contour that holds it or, if of the same kind, on one beside it
    (Suzuki and Abe 1985).
    """
    count = 0
    for y in range(rows):
        for edge in range(int64(starts[y]), int64(starts[y + 1])):
            if owners[edge] >= 0:
                continue
            parent = int64(owners[edge - 1]) if edge > starts[y] else -1
            if parent >= 0 and (int64(table[parent * COLUMNS + EDGE]) ^ edge) & 1 == 0:
                parent = int64(table[parent * COLUMNS + PARENT])
            at = count * COLUMNS
            table[at + EDGE], table[at + ROW], table[at + PARENT] = edge, y, parent
            measure(table, at, owners, edges, following)
            count += 1
    return count


@kernel
def clip_to_boxes(clipped: I32, counts: I32, boxes: I32, box_count: int, edges: I32, starts: I32, writes: int) -> int:
    """The runs in each box (left, top, right and bottom), one box under another with a blank row after each.

    Returns the number of edges. Unless it `writes` them, it only counts.
    """
    found, row = 0, 0
    for box in range(box_count):
        left, right = boxes[4 * box], boxes[4 * box + 2]
        for y in range(int64(boxes[4 * box + 1]), int64(boxes[4 * box + 3])):
            first, stop = found, int64(starts[y + 1]) >> 1
            run, high = int64(starts[y]) >> 1, stop
            while run < high:
                middle = (run + high) >> 1
                run, high = (middle + 1, high) if edges[2 * middle + 1] <= left else (run, middle)
            while run < stop and edges[2 * run] < right:
                if writes:
                    clipped[found], clipped[found + 1] = max(edges[2 * run], left), min(edges[2 * run + 1], right)
                found, run = found + 2, run + 1
            counts[row] = found - first
            row += 1
        counts[row] = 0
        row += 1
    return found
