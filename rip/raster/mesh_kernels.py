"""Tests a curved mesh's boxes. `rip.native` compiles and loads it; do not import this module.

Complex numbers come as pairs of reals. `curved_mesh` says what they mean.
"""

from typing import Any

from rip.native.build import F64, U8, helper, kernel

_TOLERANCE_PX = 0.15


@helper
def point(points: F64, number: int) -> complex:
    return complex(points[2 * number], points[2 * number + 1])


@helper
def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


@helper
def is_near(corners: Any, share: complex, truth: complex, size: int) -> bool:
    """Whether interpolating, `share` of the way across and down a box, comes within the tolerance of `truth`."""
    first, across, down, twist = corners
    miss = first - truth + across * share.real + down * share.imag + twist * (share.real * share.imag)
    moved = (cross(miss, down) ** 2 + cross(across, miss) ** 2) / cross(across, down) ** 2  # in boxes, squared
    return bool(moved * size**2 <= _TOLERANCE_PX**2)


@kernel
def try_boxes(
    fits: U8, corners: F64, grids: F64, blocks: int, columns: int, rows: int, size: int,
    truths: F64, shares: F64, tests: int,
) -> int:  # fmt: skip
    """Gives each box of each block its four `corners`, from the block's grid, and says whether it `fits`.

    `truths` has the true place of every box's point at the first of `shares`, then at the second, and so on.
    """
    box, boxes = 0, blocks * rows * columns
    for block in range(blocks):
        for row in range(rows):
            for column in range(columns):
                at = (block * (rows + 1) + row) * (columns + 1) + column
                for i in range(4):
                    corners[8 * box + i] = grids[2 * at + i]
                    corners[8 * box + 4 + i] = grids[2 * (at + columns + 1) + i]
                first = point(corners, 4 * box)
                across, down = point(corners, 4 * box + 1) - first, point(corners, 4 * box + 2) - first
                bilinear = first, across, down, point(corners, 4 * box + 3) - first - across - down
                fits[box] = 1
                for test in range(tests):
                    fits[box] &= is_near(bilinear, point(shares, test), point(truths, test * boxes + box), size)
                box += 1
    return 0
