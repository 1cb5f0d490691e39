"""The Group 4 coder's inner loops. `rip.native` compiles and loads them; do not import this module.

The names a0, a1, a2, b1 and b2 are those of ITU-T T.6.
"""

from typing import Any

from numba import int64, uint64

from rip.native.build import I32, U8, helper, kernel
from rip.native.vectors import add8, count_ones, load_word, shift_down, store_word
from rip.writers.group4_codes import LONGEST_RUN, VERTICAL_AT

_PASS = 0b0001 * 32 + 4
_HORIZONTAL = 0b001 * 32 + 3

# What is being written: the bytes finished, the latest bits, and how many of those are in an unfinished byte.
Pen = tuple[int, int, int]


@helper
def put_bits(out: U8, pen: Pen, code: int, length: int) -> Pen:
    """Append up to 56 bits. It always stores a whole word, which costs less than asking if it must."""
    at, bits, count = pen
    bits = bits << length | code
    count += length
    store_word(out, at, bits << (-count & 63))
    return at + (count >> 3), bits, count & 7


@helper
def put(out: U8, pen: Pen, entry: int) -> Pen:
    """Append one entry of the code table."""
    return put_bits(out, pen, entry >> 5, entry & 31)


@helper
def put_horizontal(out: U8, pen: Pen, codes: I32, first_run: int, second_run: int, colour: int) -> Pen:
    if first_run | second_run >= 2048:
        return put_run(
            out, put_run(out, put(out, pen, _HORIZONTAL), codes, first_run, colour), codes, second_run, 1 - colour
        )
    first, second = int64(codes[2 * first_run + colour]), int64(codes[2 * second_run + 1 - colour])
    code = (_HORIZONTAL >> 5 << (first & 31) | first >> 5) << (second & 31) | second >> 5
    return put_bits(out, pen, code, 3 + (first & 31) + (second & 31))


@helper
def put_run(out: U8, pen: Pen, codes: I32, run: int, colour: int) -> Pen:
    while run > LONGEST_RUN:
        pen = put(out, pen, 0b000000011111 * 32 + 12)
        run -= 2560
    return put(out, pen, int64(codes[2 * run + colour]))


@helper
def find_changes(changes: I32, at: int, rows: U8, start: int, width: int, set_bits: I32) -> None:
    """List, from changes[at], the pixels of one row that differ from the one to their left; then `width`, repeated.

    A halftone has a change every few pixels, too irregular for a loop over them to predict. So each byte stores
    the positions of all its changes from a table, and the list's end moves on by their number.
    """
    row_bytes = (width + 7) >> 3
    last = int64(0)
    for x in range(0, width, 64):
        first_byte = start + (x >> 3)
        if x + 64 <= width:
            word = load_word(rows, first_byte)
        else:
            word = 0
            for i in range(row_bytes - (x >> 3)):
                word |= int64(rows[first_byte + i]) << (56 - 8 * i)
        edges = word ^ (shift_down(word, 1) | last << 63)
        last = word & 1
        if edges:
            for i in range(8):
                byte = shift_down(edges, 56 - 8 * i) & 255
                add8(changes, at, set_bits, 8 * byte, x + 8 * i)
                at += count_ones(byte)
    for i in range(4):
        changes[at + i] = width


@helper
def is_plain(before: int, b1: int, b2: int, a1: int) -> Any:
    """Whether a1 is coded as a vertical from b1, after which b2 is the next b1."""
    return uint64(a1 - b1 + 3) <= uint64(6) and b2 > a1 and before <= a1


@helper
def code_verticals(out: U8, pen: Pen, codes: I32, changes: I32, a: int, b: int) -> tuple[Pen, int]:
    """Most of a halftone's changes follow those above, one for one. They are coded two to a store, and counted."""
    count, before, b1 = 0, int64(changes[b - 1]), int64(changes[b])
    while True:
        a1, b2 = int64(changes[a + count]), int64(changes[b + count + 1])
        if not is_plain(before, b1, b2, a1):
            return pen, count
        first = int64(codes[VERTICAL_AT + a1 - b1])
        a2, b3 = int64(changes[a + count + 1]), int64(changes[b + count + 2])
        if not is_plain(b1, b2, b3, a2):
            return put(out, pen, first), count + 1
        second = int64(codes[VERTICAL_AT + a2 - b2])
        pen = put_bits(out, pen, (first >> 5) << (second & 31) | second >> 5, (first + second) & 31)
        count, before, b1 = count + 2, b2, b3


@helper
def code_row(out: U8, pen: Pen, codes: I32, changes: I32, a: int, b: int, width: int) -> Pen:
    """Code the row whose changes start at `a` against the one whose changes start at `b`. Both indices are even."""
    a0 = int64(0)
    while True:
        pen, count = code_verticals(out, pen, codes, changes, a, b)
        if count:
            a, b = a + count, b + count
            a0 = int64(changes[a - 1])
        a1 = int64(changes[a])
        offset = a1 - changes[b]
        if changes[b + 1] < a1:
            pen = put(out, pen, _PASS)
            a0 = int64(changes[b + 1])
            b += 2
            continue
        if -3 <= offset <= 3:
            pen = put(out, pen, int64(codes[VERTICAL_AT + offset]))
            a0 = a1
            a += 1
            b += 1
            if changes[b - 2] > a0:  # the colour has turned, so the change before b1 counts again
                b -= 2
        else:
            a2 = int64(changes[a + 1])
            pen = put_horizontal(out, pen, codes, a1 - a0, a2 - a1, a & 1)
            a0 = a2
            a += 2
        if a0 >= width:
            return pen
        while changes[b] <= a0:
            b += 2


@kernel
def encode(out: U8, rows: U8, first: int, height: int, width: int, codes: I32, set_bits: I32, changes: I32) -> int:
    """Code rows `first` to `height`, the first against the row above it or against white. Returns the bits written.

    `changes` is scratch for two lists, of `width` + 32 rounded down to even.
    """
    row_bytes = (width + 7) >> 3
    here, above = 2, 2 + ((width + 32) & ~1)
    changes[here - 1] = changes[above - 1] = -1
    for i in range(4):
        changes[above + i] = width
    pen: Pen = int64(0), int64(0), int64(0)
    for y in range(max(first - 1, 0), height):
        find_changes(changes, here, rows, y * row_bytes, width, set_bits)
        if y >= first:
            pen = code_row(out, pen, codes, changes, here, above, width)
        here, above = above, here
    return pen[0] * 8 + pen[2]
