"""The Euclidean distance transform. `rip.native` compiles and loads it; do not import this module."""

from numba import float64, int64

from rip.native.build import F32, F64, I32, U8, kernel
from rip.native.vectors import square_root


@kernel
def transform(
    out: F32, target: U8, width: int, height: int, wraps: int, run: F32, sites: I32, costs: F64, ends: F64
) -> int:
    """Down the columns, and then along the rows by the lower envelope of parabolas (Felzenszwalb and Huttenlocher).

    `run` is a row of scratch, and the three after it are each two rows and two more.
    """
    far = 3 * height + width
    for way in (1, -1):
        for x in range(width):
            run[x] = far
        for turn in range(height * (1 + wraps)):
            y = turn % height if way > 0 else height - 1 - turn % height
            for x in range(width):
                run[x] = 0 if target[y * width + x] else min(run[x] + 1, far)
                out[y * width + x] = run[x] if way > 0 else min(out[y * width + x], run[x])

    beyond = wraps * ((width + 1) // 2)
    for y in range(height):
        count = 0
        for x in range(-beyond, width + beyond):
            cost = float64(out[y * width + (x + width if x < 0 else x - width if x >= width else x)]) ** 2 + x * x
            while count:  # each parabola is the lowest up to its end
                ends[count - 1] = (cost - costs[count - 1]) / (2 * (x - sites[count - 1]))
                if count == 1 or ends[count - 1] > ends[count - 2]:
                    break
                count -= 1
            sites[count], costs[count], ends[count] = x, cost, 1e30
            count += 1
        lowest = 0
        for x in range(width):
            while ends[lowest] < x:
                lowest += 1
            out[y * width + x] = square_root(costs[lowest] + x * (x - 2 * int64(sites[lowest])))
    return 0
