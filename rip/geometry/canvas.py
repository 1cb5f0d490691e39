"""One cell of a repeating pattern, mapped to a grid of samples."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rip.bands import spans
from rip.geometry import skia_adapter
from rip.geometry.shape import Points, Shape

_CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]])


@dataclass(frozen=True, eq=False)
class Canvas:
    """The box round one cell, and `margin` samples more. The rows of `basis` are the cell's two sides, in samples."""

    basis: Points
    margin: int = 0

    @cached_property
    def origin(self) -> Points:
        """Where the cell's own origin lies on the canvas: always between samples, at whole coordinates."""
        return np.asarray(self.margin - np.floor((_CORNERS @ self.basis).min(axis=0)))

    @cached_property
    def size(self) -> tuple[int, int]:
        """Rows and columns."""
        columns, rows = np.ceil((_CORNERS @ self.basis).max(axis=0)) + self.origin + self.margin
        return int(rows), int(columns)

    @cached_property
    def in_cell(self) -> NDArray[np.bool_]:
        """The samples that lie in the cell itself."""
        inside = np.empty(self.size, np.bool_)
        for rows, u, v in self.positions():
            inside[rows] = (u >= 0) & (u < 1) & (v >= 0) & (v < 1)
        return inside

    @cached_property
    def _inverse(self) -> Points:
        return np.asarray(np.linalg.inv(self.basis), np.float64)

    @cached_property
    def _reach(self) -> tuple[Points, Points]:
        """The box round the whole canvas, in cells."""
        corners = (_CORNERS * self.size[::-1] - self.origin) @ self._inverse
        return corners.min(axis=0), corners.max(axis=0)

    def positions(self) -> Iterator[tuple[slice, Points, Points]]:
        """Where the samples lie in definition space, some rows at a time."""
        rows, columns = self.size
        x = np.arange(columns) + 0.5 - self.origin[0]
        (xu, xv), (yu, yv) = self._inverse
        for top, bottom in spans(0, rows, 1 + 2**18 // columns):
            y = np.arange(top, bottom)[:, None] + 0.5 - self.origin[1]
            yield slice(top, bottom), x * xu + y * yu + 1e-9, x * xv + y * yv + 1e-9

    def fill(self, shape: Shape) -> NDArray[np.bool_]:
        """Where it inks when `shape` is drawn in every cell. What leaves one cell enters the next."""
        if not shape.contours:
            return np.full(self.size, shape.paper)
        controls = np.concatenate(shape.contours).reshape(-1, 2)
        first = np.ceil(self._reach[0] - controls.max(axis=0)).astype(int).tolist()
        last = np.floor(self._reach[1] - controls.min(axis=0)).astype(int).tolist()
        cells = [(u, v) for u in range(first[0], last[0] + 1) for v in range(first[1], last[1] + 1)]
        copies = np.reshape(cells, (-1, 2)) @ self.basis + self.origin
        painted = skia_adapter.fill([each @ self.basis for each in shape.contours], copies.tolist(), self.size)
        return ~painted if shape.paper else painted
