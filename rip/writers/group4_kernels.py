"""The Group 4 coder's inner loops. `rip.native` compiles and loads them; do not import this module.

The names a0, a1, a2, b1 and b2 are those of ITU-T T.6.
"""

from numba import int64

from rip.native.build import I32, U8, helper, kernel
from rip.native.vectors import add8, count_ones, load_word, shift_down, store_word
from rip.writers.group4_codes import LONGEST_RUN, VERTICAL_AT

_PASS = 0b0001 * 32 + 4
_HORIZONTAL = 0b001 * 32 + 3

# What is being written: the bytes finished, the latest bits, and how many of those are in an unfinished byte.
Pen = tuple[int, int, int]


@helper
def put(out: U8, pen: Pen, entry: int) -> Pen:
    """Append one entry of the code table. It always stores a whole word, which costs less than asking if it must."""
    at, bits, count = pen
    bits = bits << (entry & 31) | entry >> 5
    count += entry & 31
    store_word(out, at, bits << (-count & 63))
    return at + (count >> 3), bits, count & 7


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
def code_row(out: U8, pen: Pen, codes: I32, changes: I32, a: int, b: int, width: int) -> Pen:
    """Code the row whose changes start at `a` against the one whose changes start at `b`. Both indices are even."""
    a0 = int64(0)
    while True:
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
            pen = put(out, pen, _HORIZONTAL)
            pen = put_run(out, pen, codes, a1 - a0, a & 1)
            pen = put_run(out, pen, codes, a2 - a1, ~a & 1)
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
