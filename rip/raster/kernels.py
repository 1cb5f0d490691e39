"""The halftoner's inner loops. `rip.native` compiles and loads them; do not import this module."""

from numba import int64

from rip.native.build import I16, I32, U8, U64, helper, kernel
from rip.native.vectors import above64, blend64, ramp16, reverse_byte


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
def flip_rare(words: U64, levels: U8, width: int, origin: int, period: int, rare: I32, first: int, last: int) -> None:
    """Apply the toggles that are in no plane. `rare` holds pairs of column and threshold, in order of column."""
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
            words[x >> 6] ^= (levels[x] > rare[2 * i + 1]) << (x & 63)
        origin += period
        low = first


@kernel
def halftone_band(
    band: U8,
    height: int,
    width: int,
    # The source rows, in 64ths of a level, and where each device pixel lies among them.
    source: I16,
    columns: int,
    runs: I32,
    column_weights: I16,
    source_rows: I32,
    row_weights: I16,
    # The screen's toggle planes, and where each device row starts in them.
    planes: U8,
    depth: int,
    period: int,
    rare: I32,
    rare_starts: I32,
    tile_rows: I32,
    phases: I32,
    # Scratch, `pitch` pixels to a row.
    pitch: int,
    wide: I16,
    levels: U8,
    words: U64,
    octets: U8,
) -> int:
    """Make `height` rows. `octets` is `words` seen as bytes."""
    row_bytes = (width + 7) >> 3
    plane_pitch = period + 64
    widened = -1  # the last source row in `wide`, which keeps even rows in one half and odd rows in the other
    for y in range(height):
        row = source_rows[y]
        for fresh in range(max(row, widened + 1), row + 2):
            widen(wide, (fresh & 1) * pitch, source, fresh * (columns + 1), columns, runs, column_weights)
        widened = row + 1
        upper, lower, weight = (row & 1) * pitch, (widened & 1) * pitch, row_weights[y]

        tile_row, phase = tile_rows[y], int64(phases[y])
        first_plane = tile_row * depth * plane_pitch
        for word in range((width + 63) >> 6):
            x = word << 6
            blend64(levels, x, wide, upper, lower, weight)
            bits = above64(levels, x, planes, first_plane + phase)
            for plane in range(1, depth):
                bits ^= above64(levels, x, planes, first_plane + plane * plane_pitch + phase)
            words[word] = bits
            phase += 64
            if phase >= period:
                phase -= period
        flip_rare(words, levels, width, -phases[y], period, rare, rare_starts[tile_row], rare_starts[tile_row + 1])

        for i in range(row_bytes):
            band[y * row_bytes + i] = reverse_byte(octets[i])
        band[(y + 1) * row_bytes - 1] &= 0xFF << (-width & 7)
    return 0


@kernel
def mirror_band(mirrored: U8, band: U8, height: int, width: int) -> int:
    row_bytes, padding = (width + 7) >> 3, -width & 7
    for y in range(height):
        first, last = y * row_bytes, (y + 1) * row_bytes - 1
        for i in range(row_bytes - 1):
            mirrored[first + i] = reverse_byte((band[last - i - 1] << 8 | band[last - i]) >> padding)
        mirrored[last] = reverse_byte(band[first] >> padding)
    return 0
