"""A mesh for a mapped page: exact at the corners of its boxes, which shrink wherever the map is not nearly bilinear."""

import threading
from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.geometry.maps.area import Area, Complex, Map
from rip.geometry.maps.conformal import percentile
from rip.geometry.maps.spec import Spec, build_map
from rip.raster.mesh import Patches
from rip.raster.sizes import PATCH_PX
from rip.units import MM_PER_INCH
from rip.values import Screen

_SIZES = (PATCH_PX, 64, 32, 16, 4)
_STRIP_PX = 4 * PATCH_PX  # the rows that are meshed together, enough that numpy's calls cost little
_STRIPS_AHEAD = 2

# Where a box is tested, off its middles so that no wave can hide between the tests.
_TESTS = np.array([0.47, 0.53j, 0.57 + 0.41j])


class _Strip:
    """Its patches are made once, by the first thread to come."""

    def __init__(self, make: Callable[[], Patches]) -> None:
        self._make, self._lock = cache(make), threading.Lock()

    def patches(self) -> Patches:
        with self._lock:
            return self._make()

    def prepare(self) -> None:
        if not self._lock.locked():
            self.patches()


class CurvedMesh:
    """Pixels are complex numbers here, x + iy with y down, and whole at their centres."""

    def __init__(self, specs: list[Spec], screen: Screen, width: int, height: int, seed: int) -> None:
        self._width, self._height = width, height
        self._pixel_mm = MM_PER_INCH / np.array(screen.dpi) * (1, -1)
        cells = screen.cells
        to_mm = np.array(cells.basis) * self._pixel_mm
        self._from_mm = np.linalg.inv(to_mm) @ np.array([1, 1j])
        periods = np.array([(cells.width, 0), (cells.shift, cells.row_height * len(cells.edges))]) @ to_mm
        size_mm = np.abs((width, height) * self._pixel_mm).tolist()
        self.map: Map = build_map(
            specs, Area(size_mm[0], size_mm[1], (complex(*periods[0]), complex(*periods[1])), seed)
        )
        self._strip = lru_cache(24)(lambda number: _Strip(partial(self._refined, number)))

    def places(self, pixels: Complex) -> Complex:
        """Where pixels lie in definition space, exactly."""
        plain = self.map.inverse(
            (pixels.real + 0.5) * self._pixel_mm[0] + (pixels.imag + 0.5) * (1j * self._pixel_mm[1])
        )
        return np.asarray(plain.real * self._from_mm[0] + plain.imag * self._from_mm[1])

    def patches(self, top: int, bottom: int) -> Patches:
        """A strip along a cut takes as long as several bands. So each is made early, while other threads have work."""
        first, last = top // _STRIP_PX, (bottom - 1) // _STRIP_PX
        strips = [self._strip(number).patches() for number in range(first, last + 1)]
        if (last + _STRIPS_AHEAD) * _STRIP_PX < self._height:
            self._strip(last + _STRIPS_AHEAD).prepare()
        if len(strips) == 1:
            return strips[0]
        return Patches(*(np.concatenate(parts) for parts in zip(*strips, strict=True)))

    def outline(self) -> Complex:
        return self.places(self._survey())

    def largest_cell_px(self) -> float:
        """The longest that one unit of definition space gets, but for the very few places near a singular point."""
        own, right, left, below, above = (self.places(self._survey() + step) for step in (0, 1, -1, 1j, -1j))
        a, b = _slope(left, own, right), _slope(above, own, below)
        shortest = np.abs(np.abs(a - 1j * b) - np.abs(a + 1j * b)) / 2  # the smaller singular value
        return float(1 / max(percentile(shortest, 0.02), 1e-6))

    def _survey(self) -> Complex:
        along = np.linspace(0, 1, 129)
        return np.asarray(along * (self._width - 1) + 1j * along[:, None] * (self._height - 1), np.complex128)

    def _refined(self, strip: int) -> Patches:
        """A box that fails becomes a block of smaller ones. They share corners, as the map is what takes time."""
        blocks, columns, rows = np.array([1j * strip * _STRIP_PX]), -(-self._width // PATCH_PX), _STRIP_PX // PATCH_PX
        boxes, corners = [], []
        for size, smaller in zip(_SIZES, (*_SIZES[1:], 1), strict=True):
            starts, four, fits = self._tried(blocks, columns, rows, size)
            on_page = self._on_page(starts)
            kept = np.flatnonzero(fits & on_page)
            boxes.append(_boxes(starts[kept], size))
            corners.append(four.take(kept, axis=0))
            blocks, columns, rows = starts[~fits & on_page], size // smaller, size // smaller
            if not blocks.size:
                break
        else:
            starts, four = self._pixels(blocks, columns)
            boxes.append(_boxes(starts[self._on_page(starts)], 1))
            corners.append(four[self._on_page(starts)])
        listed = np.concatenate(boxes)
        order = np.argsort(listed[:, 0], kind="stable")
        return Patches(listed.take(order, axis=0), np.concatenate(corners).take(order, axis=0))

    def _tried(self, blocks: Complex, columns: int, rows: int, size: int) -> tuple[Complex, Complex, NDArray[np.bool_]]:
        """The first pixels of the blocks' boxes, their corners, and whether interpolating between those will do."""
        grids = blocks[:, None, None] + size * _grid(columns + 1, rows + 1)
        starts = grids[:, :-1, :-1].ravel()
        places = self.places(np.concatenate([grids, size * _TESTS[:, None] + starts], axis=None)).view(np.float64)
        corners, fits = np.empty((len(starts), 4), np.complex128), np.empty(len(starts), np.bool_)
        native.kernels("raster.mesh_kernels").try_boxes(
            *(fits.view(np.uint8), corners.view(np.float64), places, len(blocks), columns, rows, size),
            *(places[2 * grids.size :], _TESTS.view(np.float64), len(_TESTS)),
        )
        if size > _SIZES[-1] and size * np.abs(self._pixel_mm).max() > self.map.detail_mm:
            fits[:] = False  # a detail could lie between its tests
        return starts, corners, fits

    def _on_page(self, pixels: Complex) -> np.ndarray:
        return np.asarray((pixels.real < self._width) & (pixels.imag < self._height))

    def _pixels(self, blocks: Complex, side: int) -> tuple[Complex, Complex]:
        """The pixels of square blocks, and their corners."""
        grid = blocks[:, None, None] + _grid(side + 2, side + 2) - (1 + 1j)
        at = self.places(grid)
        own = at[:, 1:-1, 1:-1]
        across = _slope(at[:, 1:-1, :-2], own, at[:, 1:-1, 2:]).ravel()
        down = _slope(at[:, :-2, 1:-1], own, at[:, 2:, 1:-1]).ravel()
        return grid[:, 1:-1, 1:-1].ravel(), own.reshape(-1, 1) + np.column_stack(
            [0 * across, across, down, across + down]
        )


def _slope(before: Complex, own: Complex, after: Complex) -> Complex:
    """The step from one pixel's place to the next, taken from whichever side has no cut."""
    ahead, behind = after - own, own - before
    return np.where(np.abs(ahead) <= np.abs(behind), ahead, behind)


@lru_cache(16)
def _grid(columns: int, rows: int) -> Complex:
    return np.asarray(np.arange(columns) + 1j * np.arange(rows)[:, None], np.complex128)


def _boxes(starts: Complex, size: int) -> np.ndarray:
    boxes = np.full((len(starts), 4), size, np.int32)
    boxes[:, 0], boxes[:, 1] = starts.real, starts.imag
    return boxes
