"""The halftoner's inner loops. `rip.native` compiles and loads them; do not import this module."""

from typing import Any

from numba import int64, uint32

from rip.native.build import I8, I16, I32, U8, U64, helper, kernel
from rip.native.vectors import count_ones, reverse_byte
from rip.raster.instructions import blend64, halftone64, ramp16, screen64, slope64
from rip.raster.sizes import GROUP_ROWS, STRETCH_PX


@helper
def widen(wide: I16, at: int, source: I16, start: int, columns: int, runs: I32, weights: I16) -> None:
    """Interpolate one source row across the device's width.

    Device pixels runs[i] to runs[i+1] lie between source pixels i and i+1. Each store may overshoot its run, since
    the next one writes over the excess: at the usual enlargements that is one store a source pixel.
    """
    for i in range(columns):
        left, right = source[start + i], source[start + i + 1]
        x = int64(runs[i])
        while True:
            ramp16(wide, at + x, left, right, weights, x)
            x += 16
            if x >= runs[i + 1]:
                break


@helper
def flip_rare(words: U64, at: int, width: int, y: int, screen: Any, level_at: Any, row: Any) -> None:
    """Apply the toggles that are in no plane to words[at:]. `level_at(row, x)` gives a pixel's level.

    `rare` holds pairs of column and threshold, in order of column.
    """
    _, _, period, rare, rare_starts, tile_rows, phases = screen
    origin, first, last = -int64(phases[y]), int64(rare_starts[tile_rows[y]]), int64(rare_starts[tile_rows[y] + 1])
    low, high = first, last
    while low < high:
        middle = (low + high) >> 1
        if origin + rare[2 * middle] < 0:
            low = middle + 1
        else:
            high = middle
    while first < last:
        for i in range(low, last):
            x = origin + rare[2 * i]
            if x >= width:
                return
            words[at + (x >> 6)] ^= (level_at(row, x) > rare[2 * i + 1]) << (x & 63)
        origin += period
        low = first


@helper
def given_level(row: Any, x: int) -> Any:
    levels, start = row
    return int64(levels[start + x])


@helper
def blended_level(row: Any, x: int) -> Any:
    wide, upper, lower, weight, lifts, first_lift, lift_width = row
    above = int64(wide[upper + x])
    return above + ((wide[lower + x] - above) * weight >> 15) + lifts[first_lift + x % lift_width] >> 6


@helper
def start_group(y: int, height: int, widened: int, picture: Any) -> tuple[int, int, int, int]:
    """Widens the two source rows that device row `y` lies between, unless they are up to `widened` already.

    Returns the end of the group of rows that share those and their lifts, and the new `widened`. Then where the upper
    and the lower are in `wide`, which keeps even source rows in one half and odd rows in the other.
    """
    pitch, source, columns, runs, column_weights, source_rows, wide, lift_rows = picture
    row, stop = int64(source_rows[y]), y + 1
    for fresh in range(max(row, widened + 1), row + 2):
        widen(wide, (fresh & 1) * pitch, source, fresh * (columns + 1), columns, runs, column_weights)
    while stop < min(height, y + GROUP_ROWS) and source_rows[stop] == row and lift_rows[stop] == lift_rows[y]:
        stop += 1
    return stop, row + 1, (row & 1) * pitch, (~row & 1) * pitch


@helper
def prepare_stretch(slopes: I16, left: int, right: int, row: Any) -> None:
    """What a group's rows share from `left` to `right`. It stays in the processor's first cache for all of them."""
    wide, upper, lower, lifts, first_lift, lift_width = row
    phase = left % lift_width
    for x in range(left, right, 64):
        slope64(slopes, 2 * (x - left), wide, upper + x, lower + x, lifts, first_lift + phase)
        phase = phase + 64 if phase + 64 < lift_width else 0


@helper
def store_row(band: U8, y: int, width: int, octets: U8, at: int) -> None:
    """From words, seen as `octets`, whose lowest bit is the leftmost pixel."""
    row_bytes = (width + 7) >> 3
    for i in range(row_bytes):
        band[y * row_bytes + i] = reverse_byte(octets[8 * at + i])
    band[(y + 1) * row_bytes - 1] &= 0xFF << (-width & 7)


# fmt: off

@kernel
def level_band(
    levels: U8, height: int, width: int, pitch: int,
    source: I16, columns: int, runs: I32, column_weights: I16, source_rows: I32, row_weights: I16, wide: I16,
    lifts: U8, lift_width: int, lift_rows: I32, slopes: I16,
) -> int:
    picture, top, widened = (pitch, source, columns, runs, column_weights, source_rows, wide, lift_rows), 0, -1
    while top < height:
        bottom, widened, upper, lower = start_group(top, height, widened, picture)
        for left in range(0, width, STRETCH_PX):
            right = min(left + STRETCH_PX, width)
            prepare_stretch(slopes, left, right, (wide, upper, lower, lifts, lift_rows[top] * lift_width, lift_width))
            for y in range(top, bottom):
                weight = row_weights[y]
                for x in range(0, right - left, 64):
                    blend64(levels, y * pitch + left + x, slopes, 2 * x, weight)
        top = bottom
    return 0


@kernel
def screen_band(
    band: U8, height: int, width: int, pitch: int, levels: U8,
    planes: I8, depth: int, period: int, rare: I32, rare_starts: I32, tile_rows: I32, phases: I32,
    words: U64, octets: U8,
) -> int:
    screen = planes, depth, period, rare, rare_starts, tile_rows, phases
    for y in range(height):
        first_plane, phase = tile_rows[y] * depth * (period + 64), int64(phases[y])
        for word in range((width + 63) >> 6):
            words[word] = screen64(levels, y * pitch + 64 * word, planes, first_plane + phase, depth, period + 64)
            phase += 64 - period if phase + 64 >= period else 64
        flip_rare(words, 0, width, y, screen, given_level, (levels, y * pitch))
        store_row(band, y, width, octets, 0)
    return 0


@kernel
def halftone_band(
    band: U8, height: int, width: int, pitch: int,
    source: I16, columns: int, runs: I32, column_weights: I16, source_rows: I32, row_weights: I16, wide: I16,
    lifts: U8, lift_width: int, lift_rows: I32, slopes: I16,
    planes: I8, depth: int, period: int, rare: I32, rare_starts: I32, tile_rows: I32, phases: I32,
    words: U64, octets: U8,
) -> int:
    """Both of the above at once, so that the levels never leave the processor's registers."""
    picture, top, widened = (pitch, source, columns, runs, column_weights, source_rows, wide, lift_rows), 0, -1
    screen, row_words = (planes, depth, period, rare, rare_starts, tile_rows, phases), pitch >> 6
    while top < height:
        bottom, widened, upper, lower = start_group(top, height, widened, picture)
        first_lift = lift_rows[top] * lift_width
        for left in range(0, width, STRETCH_PX):
            right = min(left + STRETCH_PX, width)
            prepare_stretch(slopes, left, right, (wide, upper, lower, lifts, first_lift, lift_width))
            for y in range(top, bottom):
                first_plane = tile_rows[y] * depth * (period + 64)
                phase = int64(uint32(phases[y] + left) % uint32(period))
                at, weight = (y - top) * row_words + (left >> 6), row_weights[y]
                for i in range((right - left + 63) >> 6):
                    words[at + i] = halftone64(slopes, 128 * i, weight, planes, first_plane + phase, depth, period + 64)
                    phase += 64 - period if phase + 64 >= period else 64
        for y in range(top, bottom):
            row = wide, upper, lower, int64(row_weights[y]), lifts, first_lift, lift_width
            flip_rare(words, (y - top) * row_words, width, y, screen, blended_level, row)
            store_row(band, y, width, octets, (y - top) * row_words)
        top = bottom
    return 0

# fmt: on


@kernel
def mirror_band(mirrored: U8, band: U8, height: int, width: int) -> int:
    row_bytes, padding = (width + 7) >> 3, -width & 7
    for y in range(height):
        first, last = y * row_bytes, (y + 1) * row_bytes - 1
        for i in range(row_bytes - 1):
            mirrored[first + i] = reverse_byte((band[last - i - 1] << 8 | band[last - i]) >> padding)
        mirrored[last] = reverse_byte(band[first] >> padding)
    return 0


@kernel
def count_ink(words: U64, count: int) -> int:
    total = 0
    for i in range(count):
        total += count_ones(words[i])
    return total
