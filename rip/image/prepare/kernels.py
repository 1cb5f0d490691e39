"""The inner loops of masking and sharpening. `rip.native` compiles and loads them; do not import this module."""

from typing import Any

from numba import float32, int32, int64, uint32

from rip.native.build import F32, I32, U8, U16, U32, helper, kernel

# fmt: off

@helper
def mask_rows(
    ink: Any, height: int, width: int, outside: int,
    shares: U8, columns: int, rows: I32, row_weights: F32, runs: I32, column_weights: F32, line: F32,
) -> int:
    """Fades `ink` towards `outside`, by `shares` enlarged bilinearly. `line` is scratch for one row of them.

    Pixels runs[i] to runs[i+1] lie between columns i and i+1. Most runs are wholly in the mask, and cost one test.
    """
    for y in range(height):
        upper, weight = int64(rows[y]) * columns, row_weights[y]
        for i in range(columns):
            above = float32(shares[upper + i])
            line[i] = (above + (float32(shares[upper + columns + i]) - above) * weight) / float32(255)
        i, at = 0, y * width
        while i < columns - 1:
            left, right, first = line[i], line[i + 1], at + runs[i]
            i += 1
            if left == 0 and right == 0:
                while i < columns - 1 and line[i + 1] == 0:
                    i += 1
                for x in range(at + runs[i] - first):
                    ink[first + x] = outside
            elif left < 1 or right < 1:
                for x in range(first, at + runs[i]):
                    share = left + (right - left) * column_weights[x - at]
                    ink[x] = int32(float32(outside) + (float32(ink[x]) - float32(outside)) * share + float32(0.5))
    return 0


@kernel
def mask_8(
    ink: U8, height: int, width: int, outside: int,
    shares: U8, columns: int, rows: I32, row_weights: F32, runs: I32, column_weights: F32, line: F32,
) -> int:
    return mask_rows(ink, height, width, outside, shares, columns, rows, row_weights, runs, column_weights, line)


@kernel
def mask_16(
    ink: U16, height: int, width: int, outside: int,
    shares: U8, columns: int, rows: I32, row_weights: F32, runs: I32, column_weights: F32, line: F32,
) -> int:
    return mask_rows(ink, height, width, outside, shares, columns, rows, row_weights, runs, column_weights, line)


@kernel
def box_down(result: U16, plane: U16, height: int, width: int, reach: int, sums: U32) -> int:
    """The mean of each pixel and those within `reach` above and below it. The first and last rows repeat."""
    scale = float32(1) / float32(2 * reach + 1)
    for x in range(width):
        sums[x] = 0
    for y in range(-reach, reach + 1):
        at = min(max(y, 0), height - 1) * width
        for x in range(width):
            sums[x] += plane[at + x]
    for y in range(height):
        leaving, entering = max(y - reach, 0) * width, min(y + reach + 1, height - 1) * width
        for x in range(width):
            result[y * width + x] = int32(float32(int32(sums[x])) * scale + float32(0.5))
        for x in range(width):
            sums[x] = uint32(sums[x] + plane[entering + x] - plane[leaving + x])
    return 0


@kernel
def box_across(result: U16, plane: U16, height: int, width: int, reach: int, sums: U32) -> int:
    """As `box_down`, along the rows. `sums` is scratch for a row and twice the reach, and one more."""
    scale, span = float32(1) / float32(2 * reach + 1), 2 * reach + 1
    for y in range(height):
        at, total = y * width, uint32(0)
        for x in range(reach + 1):
            sums[x] = total = uint32(total + plane[at])
        for x in range(width):
            sums[reach + 1 + x] = total = uint32(total + plane[at + x])
        for x in range(reach):
            sums[reach + 1 + width + x] = total = uint32(total + plane[at + width - 1])
        for x in range(width):
            result[at + x] = int32(float32(int32(sums[x + span] - sums[x])) * scale + float32(0.5))
    return 0
