"""Shortening a closed tour. `rip.native` compiles and loads it; do not import this module.

`tour` lists the points in order and `place` is its inverse. Every move is made of exchanges of two edges. `way` is
1 or -1, the direction in which the tour is read, so that each move is written once.
"""

from typing import Any

from numba import int64

from rip.native.build import F64, I32, U8, helper, kernel
from rip.native.vectors import square_root

_GAIN = 1e-9


@helper
def apart(state: Any, a: Any, b: Any) -> Any:
    points = state[0]
    return square_root((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2)


@helper
def after(state: Any, point: Any, way: int) -> Any:
    _, tour, place, count = state
    at = place[point] + way
    return int64(tour[0 if at == count else count - 1 if at < 0 else at])


@helper
def steps(state: Any, start: Any, end: Any, way: int) -> Any:
    ahead = (int64(state[2][end]) - state[2][start]) * way
    return ahead + state[3] if ahead < 0 else ahead


@helper
def exchange(state: Any, a: Any, b: Any, c: Any, d: Any) -> None:
    """Replace the edges a-b and c-d, which run the same way, with a-c and b-d, by reversing the shorter side."""
    _, tour, place, count = state
    if after(state, a, 1) != b:
        a, b, c, d = d, c, b, a
    if 2 * steps(state, b, c, 1) > count:
        b, c = d, a
    i, j = int64(place[b]), int64(place[c])
    for _step in range((steps(state, b, c, 1) + 1) // 2):
        tour[i], tour[j] = tour[j], tour[i]
        place[tour[i]], place[tour[j]] = i, j
        i, j = 0 if i + 1 == count else i + 1, count - 1 if j == 0 else j - 1


@helper
def two_or_three_opt(state: Any, near: I32, each: int, t1: Any, way: int, moved: I32) -> bool:
    """Break t1-t2 and join t2 to a neighbour t3. If closing up gains nothing yet, go on for one more exchange."""
    t2 = after(state, t1, way)
    for i in range(each):
        t3 = int64(near[t2 * each + i])
        gain = apart(state, t1, t2) - apart(state, t2, t3)
        if gain <= _GAIN:
            break
        t4 = after(state, t3, -way)
        if t3 == t1 or t4 == t2:
            continue
        gain += apart(state, t3, t4)
        moved[0], moved[1], moved[2], moved[3], moved[4], moved[5] = t1, t2, t3, t4, t1, t1
        if gain - apart(state, t4, t1) > _GAIN:
            exchange(state, t1, t2, t4, t3)
            return True
        for j in range(each):
            t5 = int64(near[t4 * each + j])
            if gain - apart(state, t4, t5) <= _GAIN:
                break
            t6 = after(state, t5, way if steps(state, t2, t5, way) <= steps(state, t2, t4, way) else -way)
            fresh = t5 != t3 and t5 != t1 and t6 != t4
            if fresh and gain - apart(state, t4, t5) + apart(state, t5, t6) - apart(state, t6, t1) > _GAIN:
                exchange(state, t1, t2, t4, t3)
                exchange(state, t1, t4, t6, t5)
                moved[4], moved[5] = t5, t6
                return True
    return False


@helper
def or_opt(state: Any, near: I32, each: int, first: Any, way: int, moved: I32) -> bool:
    """Move a run of up to three points, from `first`, to lie beside one of its neighbours."""
    before, last = after(state, first, -way), first
    for length in range(3):
        beyond = after(state, last, way)
        gain = apart(state, before, first) + apart(state, last, beyond) - apart(state, before, beyond)
        for i in range(each):
            c = int64(near[first * each + i])
            if apart(state, first, c) >= gain:
                break
            d = after(state, c, way)
            clear = steps(state, before, c, way) > length + 2 and d != before
            if clear and gain + apart(state, c, d) - apart(state, c, first) - apart(state, last, d) > _GAIN:
                exchange(state, before, first, c, d)
                exchange(state, before, c, beyond, last)
                exchange(state, c, last, first, d)
                moved[0], moved[1], moved[2], moved[3], moved[4], moved[5] = before, first, last, beyond, c, d
                return True
        last = beyond
    return False


@kernel
def shorten(
    points: F64, tour: I32, place: I32, count: int, near: I32, each: int, queue: I32, queued: U8, moved: I32
) -> int:
    """`near` has `each` other points for every point, nearest first. All start in `queue`, which is a ring."""
    state, head, waiting = (points, tour, place, count), 0, count
    while waiting:
        point = int64(queue[head])
        head, waiting, queued[point] = (head + 1) % count, waiting - 1, 0
        for way in (1, -1):
            if two_or_three_opt(state, near, each, point, way, moved) or or_opt(state, near, each, point, way, moved):
                for i in range(6):
                    if not queued[moved[i]]:
                        queue[(head + waiting) % count], queued[moved[i]] = moved[i], 1
                        waiting += 1
                break
    return 0
