"""A priority queue for kernels, whose items' keys can change. Only modules of kernels may import this.

A heap is `(items, places, keys)`. `items[0]` is the number of items, which follow it with the least key first.
`places` gives each item's index there, or 0 if it is not queued. Both start as zeros.
"""

from typing import Any

from numba import int64

from rip.native.build import helper


@helper
def _settle(heap: Any, item: Any, at: Any) -> None:
    items, places, keys = heap
    key = keys[item]
    while at > 1 and keys[items[at // 2]] > key:
        items[at] = items[at // 2]
        places[items[at]], at = at, at // 2
    while 2 * at <= items[0]:
        child = 2 * at + int64(2 * at < items[0] and keys[items[2 * at + 1]] < keys[items[2 * at]])
        if keys[items[child]] >= key:
            break
        items[at] = items[child]
        places[items[at]], at = at, child
    items[at], places[item] = item, at


@helper
def queue(heap: Any, item: Any) -> None:
    """Add an item, or move it now that its key has changed."""
    items, places, _ = heap
    if not places[item]:
        items[0] += 1
    _settle(heap, item, int64(places[item] or items[0]))


@helper
def take(heap: Any) -> Any:
    items, places, _ = heap
    first, last = int64(items[1]), int64(items[items[0]])
    items[0] -= 1
    _settle(heap, last, 1)
    places[first] = 0
    return first
