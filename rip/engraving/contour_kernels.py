"""Tracing lines through a grid of phases. `rip.native` compiles and loads it; do not import this module.

Edge 2n runs across from node n, and edge 2n + 1 runs down. `crossings` has how far along each edge a line crosses it,
or -1. `links` has two for each edge: the edge that its line goes on to in the cell after it, and in the cell before.
"""

from numba import float64, int64

from rip.engraving.grid import CYCLE
from rip.native.build import F32, I32, U8, U16, helper, kernel
from rip.native.vectors import square_root

_FARTHEST = 5.5  # in nodes: how far a neighbouring line is looked for
_OWN_LINE = 0.15  # in nodes: anything nearer is the line itself
_EVEN = 0.05  # lines whose spacing and direction change by less than this from one to the next
_LEAST_POINTS = 4  # in a line


@kernel
def find_crossings(crossings: F32, phases: U16, steps: I32, rows: int, columns: int) -> int:
    """Returns how many there are."""
    count = 0
    for node in range(rows * columns):
        for axis in range(2):
            phase, step = int64(phases[node]), int64(steps[axis * rows * columns + node])
            is_crossed = (phase + step) >> 16 != 0
            along = ((CYCLE if step > 0 else 0) - phase) / step
            crossings[2 * node + axis] = along if is_crossed else -1.0
            count += is_crossed
    return count


@helper
def place(crossings: F32, edge: int, columns: int) -> complex:
    y, along = (edge >> 1) // columns, crossings[edge]
    x = (edge >> 1) - y * columns
    return complex(x, y + along) if edge & 1 else complex(x + along, y)


@helper
def side_of(cell: int, side: int, columns: int) -> int:
    """The edge at a cell's top, left, bottom or right."""
    return 2 * cell + (side & 1) + (0 if side < 2 else 2 if side == 3 else 2 * columns)


@helper
def place_in(crossings: F32, cell: int, edge: int) -> complex:
    """From the cell's own node."""
    beyond = 1.0 if edge >> 1 != cell else 0.0
    return complex(beyond, crossings[edge]) if edge & 1 else complex(crossings[edge], beyond)


@helper
def link(links: I32, cell: int, a: int, b: int) -> int:
    links[2 * a + (a >> 1 != cell)] = b
    links[2 * b + (b >> 1 != cell)] = a
    return 0


@kernel
def link_crossings(links: I32, crossings: F32, steps: I32, rows: int, columns: int, crossed: I32) -> int:
    """Where a cell has more than two, the pair nearest in phase is linked first. At a fork, one is left over."""
    for y in range(rows - 1):
        for cell in range(y * columns, (y + 1) * columns - 1):
            count = 0
            for side in range(4):
                crossed[count] = side_of(cell, side, columns)
                count += crossings[crossed[count]] >= 0
            while count >= 2:
                first, second, least = 0, 1, 1e30
                for i in range(count if count > 2 else 0):
                    for j in range(i + 1, count):
                        apart = place_in(crossings, cell, crossed[i]) - place_in(crossings, cell, crossed[j])
                        miss = abs(apart.real * steps[cell] + apart.imag * steps[rows * columns + cell])
                        if miss < least:
                            first, second, least = i, j, miss
                link(links, cell, int64(crossed[first]), int64(crossed[second]))
                crossed[second] = crossed[count - 1]
                crossed[first] = crossed[count - 2]
                count -= 2
    return 0


@kernel
def follow_links(edges: I32, starts: I32, links: I32, is_taken: U8, edge_count: int, overlap: int) -> int:
    """Lists each line's edges, and returns how many lines there are. Closed ones repeat up to `overlap` of theirs."""
    lines, count = 0, 0
    for ends in range(1, 3):  # first from the edges with one link, and then round the loops
        for first in range(edge_count):
            if is_taken[first] or int64(links[2 * first] >= 0) + int64(links[2 * first + 1] >= 0) != ends:
                continue
            start, edge, last = count, first, -1
            while edge >= 0 and not is_taken[edge]:
                is_taken[edge], edges[count] = 1, edge
                count += 1
                edge, last = int64(links[2 * edge + (links[2 * edge] == last)]), edge
            if count - start < _LEAST_POINTS:
                count = start
                continue
            for again in range(min(overlap, count - start) if ends == 2 else 0):
                edges[count] = edges[start + again]
                count += 1
            starts[lines] = start
            lines += 1
    starts[lines] = count
    return lines


@helper
def cast_ray(origin: complex, way: complex, crossings: F32, links: I32, rows: int, columns: int) -> float:
    """How far a ray goes before it meets a line. It is walked from cell to cell."""
    start = origin + way * _OWN_LINE
    x, y = int64(start.real + 1) - 1, int64(start.imag + 1) - 1
    per_x, per_y = 1 / max(abs(way.real), 1e-9), 1 / max(abs(way.imag), 1e-9)
    to_x = per_x * (x + 1 - origin.real if way.real > 0 else origin.real - x)
    to_y = per_y * (y + 1 - origin.imag if way.imag > 0 else origin.imag - y)
    while 0 <= x < columns - 1 and 0 <= y < rows - 1:
        cell, corner = y * columns + x, complex(x, y) - origin
        for side in range(3):  # a line that crosses the fourth crosses one of these too
            edge = side_of(cell, side, columns)
            other = int64(links[2 * edge + (side >> 1)])
            if other >= 0:
                a = (corner + place_in(crossings, cell, edge)) * way.conjugate()
                b = (corner + place_in(crossings, cell, other)) * way.conjugate()
                if a.imag * b.imag <= 1e-9 and a.real + b.real > 2 * _OWN_LINE:
                    share = min(abs(a.imag) / (abs(a.imag - b.imag) + 1e-12), 1.0)
                    distance = a.real + (b.real - a.real) * share
                    if distance > _OWN_LINE:
                        return float(min(distance, _FARTHEST))
        if min(to_x, to_y) > _FARTHEST:
            break
        if to_x < to_y:
            x, to_x = x + (1 if way.real > 0 else -1), to_x + per_x
        else:
            y, to_y = y + (1 if way.imag > 0 else -1), to_y + per_y
    return _FARTHEST


@helper
def wave_near(at: complex, steps: I32, rows: int, columns: int) -> complex:
    """The steps of phase in the cell there."""
    node = min(max(int64(at.imag), 0), rows - 1) * columns + min(max(int64(at.real), 0), columns - 1)
    return complex(steps[node], steps[rows * columns + node])


@helper
def clearance(origin: complex, way: complex, crossings: F32, links: I32, steps: I32, rows: int, columns: int) -> float:
    """Where the lines run evenly, as they mostly do, it follows from their slope of phase, and no ray is needed."""
    wave = wave_near(origin, steps, rows, columns)
    slope = abs((wave * way.conjugate()).real) + 1
    change = wave_near(origin + way * min(CYCLE / slope, _FARTHEST), steps, rows, columns) - wave
    if slope * _FARTHEST > CYCLE and change.real**2 + change.imag**2 < (_EVEN * slope) ** 2:
        return CYCLE / abs(((wave + change * 0.5) * way.conjugate()).real)
    return cast_ray(origin, way, crossings, links, rows, columns)


@kernel
def measure(
    points: F32, clearances: F32, edges: I32, starts: I32, lines: int, crossings: F32, links: I32, steps: I32,
    rows: int, columns: int,
) -> int:  # fmt: skip
    """A line's right is the way that it goes, times i."""
    for i in range(starts[lines]):
        at = place(crossings, int64(edges[i]), columns)
        points[2 * i], points[2 * i + 1] = at.real, at.imag
    for line in range(lines):
        for i in range(starts[line], starts[line + 1]):
            before, after = max(i - 1, starts[line]), min(i + 1, starts[line + 1] - 1)
            way = complex(points[2 * after] - points[2 * before], points[2 * after + 1] - points[2 * before + 1]) + 1e-9
            right = way * complex(0, 1 / square_root(way.real**2 + way.imag**2))
            at = complex(float64(points[2 * i]), float64(points[2 * i + 1]))
            clearances[i] = clearance(at, -right, crossings, links, steps, rows, columns)
            clearances[starts[lines] + i] = clearance(at, right, crossings, links, steps, rows, columns)
    return 0
