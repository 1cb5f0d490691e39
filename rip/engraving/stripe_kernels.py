"""Relaxing a woodcut's phases. `rip.native` compiles and loads it; do not import this module.

`waves` has each node's steps of phase across and down, on the finest grid. The nodes of `level` are 2**level apart.
"""

from numba import int64

from rip.engraving.grid import CYCLE
from rip.native.build import I16, I32, U16, helper, kernel


@helper
def agreement(waves: I16, a: int, b: int) -> int:
    """1 if two nodes count their phases the same way, and otherwise -1."""
    return 1 if int64(waves[2 * a]) * waves[2 * b] + int64(waves[2 * a + 1]) * waves[2 * b + 1] >= 0 else -1


@helper
def foretold(phases: U16, waves: I16, node: int, neighbour: int, axis: int, distance: int) -> int:
    """A node's phase, going by a neighbour that lies `distance` further along `axis`."""
    sign = agreement(waves, node, neighbour)
    step = int64(waves[2 * node + axis]) + sign * waves[2 * neighbour + axis]
    return int(sign * phases[neighbour] - (step * distance >> 1))


@kernel
def refine(phases: U16, waves: I16, rows: int, columns: int, level: int, coarse: U16, coarse_columns: int) -> int:
    """Every other node of every other row is one of the coarser level's. The rest go by those."""
    for y in range(rows):
        for x in range(columns):
            node = y * columns + x
            if y & 1:
                phases[node] = foretold(phases, waves, node, node - columns, 1, -1 << level)
            elif x & 1:
                phases[node] = foretold(phases, waves, node, node - 1, 0, -1 << level)
            else:
                phases[node] = coarse[(y >> 1) * coarse_columns + (x >> 1)]
    return 0


@helper
def pull(phases: U16, waves: I16, node: int, neighbour: int, axis: int, distance: int, pulls: I16) -> int:
    miss = foretold(phases, waves, node, neighbour, axis, distance) - phases[node]
    return int(pulls[(miss & CYCLE - 1) >> 3])


@kernel
def relax(phases: U16, waves: I16, rows: int, columns: int, level: int, sweeps: int, pulls: I16) -> int:
    """Each sweep takes the black squares of a chessboard, and then the white. `pulls` is 8192 samples of a sine."""
    apart = 1 << level
    for half_sweep in range(2 * sweeps):
        for y in range(rows):
            for x in range((y + half_sweep) & 1, columns, 2):
                node, moved = y * columns + x, 0
                if x > 0:
                    moved += pull(phases, waves, node, node - 1, 0, -apart, pulls)
                if x < columns - 1:
                    moved += pull(phases, waves, node, node + 1, 0, apart, pulls)
                if y > 0:
                    moved += pull(phases, waves, node, node - columns, 1, -apart, pulls)
                if y < rows - 1:
                    moved += pull(phases, waves, node, node + columns, 1, apart, pulls)
                phases[node] += moved
    return 0


@kernel
def find_steps(steps: I32, phases: U16, waves: I16, rows: int, columns: int) -> int:
    """Of all the steps that lead to the next node's phase, each is the nearest to the waves' own."""
    for y in range(rows):
        for x in range(columns):
            node = y * columns + x
            for axis in range(2):
                step = int64(waves[2 * node + axis])
                if (y < rows - 1) if axis else (x < columns - 1):
                    after = node + (columns if axis else 1)
                    sign = agreement(waves, node, after)
                    step = step + sign * waves[2 * after + axis] >> 1
                    miss = sign * phases[after] - phases[node] - step
                    step += (miss + CYCLE // 2 & CYCLE - 1) - CYCLE // 2
                steps[axis * rows * columns + node] = step
    return 0
