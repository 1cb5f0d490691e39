"""The halftoner: each device pixel takes its bit from the tile for the ink level at its centre."""

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.bands import band_height, spans
from rip.image.average import averaged_rows
from rip.raster.planes import WORD_PX, toggle_planes
from rip.units import whole
from rip.values import InkMap, Plate, Screen

# Interpolation runs in 16-bit lanes: ink in 64ths of a level, and weights in 32768ths.
_SOLID = 255 * 64
_WEIGHT_ONE = 32768


def halftone(ink: InkMap, screen: Screen, interpolate: str = "bilinear") -> Plate:
    width, height = ink.device_size(screen.dpi)
    # Along an axis where the source is finer than the device, it is first averaged down to the device's pixels.
    rows, columns = min(ink.ink.shape[0], height), min(ink.ink.shape[1], width)
    pitch = -(-width // WORD_PX) * WORD_PX + WORD_PX

    source_rows, row_weights = _positions(rows, height, interpolate)
    source_columns, column_weights = _positions(columns, width, interpolate)
    runs = np.searchsorted(source_columns, np.arange(columns + 1)).astype(np.int32)
    column_weights = np.pad(column_weights, (0, pitch - width))

    planes = toggle_planes(screen)
    courses, tile_rows = np.divmod(np.arange(height), screen.repeat.height)
    tile_rows, phases = tile_rows.astype(np.int32), (-courses * screen.repeat.shift % planes.period).astype(np.int32)

    def fill(band: NDArray[np.uint8], top: int, bottom: int) -> None:
        here = slice(top, bottom)
        first, last = int(source_rows[top]), int(source_rows[bottom - 1])
        source = _source_band(ink, (rows, columns), first, last + 2)
        words = np.empty(pitch // WORD_PX, np.uint64)
        native.kernels("raster.kernels").halftone_band(
            *(band, bottom - top, width),
            *(source, columns, runs, column_weights, source_rows[here] - first, row_weights[here]),
            *(planes.dense, planes.depth, planes.period, planes.rare, planes.rare_starts),
            *(tile_rows[here], phases[here]),
            *(pitch, _aligned(4 * pitch).view(np.int16), _aligned(pitch), words, words.view(np.uint8)),
        )

    def band(top: int, bottom: int) -> NDArray[np.uint8]:
        top = whole(top, "A band's top", 0, height)
        bottom = whole(bottom, "A band's bottom", top, height)
        made = np.empty((bottom - top, (width + 7) // 8), np.uint8)
        for start, stop in spans(top, bottom, band_height(width) + 1):
            fill(made[start - top : stop - top], start, stop)
        return made

    return Plate(width, height, screen.dpi, band)


def _positions(source: int, device: int, interpolate: str) -> tuple[NDArray[np.int32], NDArray[np.int16]]:
    """For each device pixel's centre along one axis: the source pixel before it, and the weight of the one after."""
    centres = (2 * np.arange(device) + 1) * source  # in source pixels, times 2 * device
    if interpolate == "nearest":
        return (centres // (2 * device)).astype(np.int32), np.zeros(device, np.int16)
    before, beyond = np.divmod(np.maximum(centres - device, 0), 2 * device)
    return before.astype(np.int32), (beyond * _WEIGHT_ONE // (2 * device)).astype(np.int16)


def _source_band(ink: InkMap, shape: tuple[int, int], top: int, bottom: int) -> NDArray[np.int16]:
    """Source rows in 64ths of a level. The last column, and the source's last row, repeat once."""
    source = np.empty((bottom - top, shape[1] + 1), np.int16)
    bottom = min(bottom, shape[0])
    inside = source[: bottom - top, :-1]
    if ink.ink.shape == shape and ink.solid == 255:
        np.multiply(ink.ink[top:bottom], np.int16(64), out=inside)
    else:
        inside[:] = np.rint(averaged_rows(ink.ink, shape, top, bottom) * np.float32(_SOLID / ink.solid))
    source[bottom - top :] = source[bottom - top - 1]
    source[:, -1] = source[:, -2]
    return source


def _aligned(size: int) -> NDArray[np.uint8]:
    """Scratch that starts on a cache line, so that no vector straddles two."""
    spare = np.empty(size + 64, np.uint8)
    return spare[-spare.ctypes.data % 64 :][:size]
