"""The grid on which lines are laid out. Points are complex: x + iy, in millimetres from the page's top left."""

import math
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Complex = NDArray[np.complex128]
Numbers = NDArray[np.float64]

NODES_PER_LINE = 2.5
HALO_NODES = 12  # nothing further off than this changes how a line is cut, so the grid runs this far past the page
CYCLE = 2**16  # of phase, from one line to the next
_SPLINE_PAD = 3


class Phases(NamedTuple):
    """One family of lines, on some rows of the grid. A line runs wherever the phase passes a whole cycle.

    Lines have no front and back, so a node may count its phase either way. `steps` has how far the phase moves to the
    next node across, and then down, in each node's own way of counting. No phase is even, so none is on a line.
    """

    phases: NDArray[np.uint16]
    steps: NDArray[np.int32]

    @property
    def between(self) -> "Phases":
        """The lines that run midway between these."""
        return self._replace(phases=self.phases + np.uint16(CYCLE // 2))

    def within(self, is_wanted: NDArray[np.bool_]) -> "Phases":
        """With no lines but at these nodes."""
        return self._replace(steps=self.steps * is_wanted)


class Family(Protocol):
    def phases(self, first: int, stop: int, lift: Numbers | None = None) -> Phases:
        """On these rows of the grid. `lift` moves the lines at each node, by that share of the pitch."""


class NodeGrid(NamedTuple):
    size_mm: tuple[float, float]  # the page's
    node_mm: float

    @property
    def shape(self) -> tuple[int, int]:
        columns, rows = (math.ceil(each / self.node_mm) + 2 * HALO_NODES + 1 for each in self.size_mm)
        return rows, columns

    def places_mm(self, first: int, stop: int) -> Numbers:
        """Of these rows, or these columns."""
        return np.asarray((np.arange(first, stop) - HALO_NODES) * self.node_mm)

    def points(self, first: int, stop: int) -> Complex:
        return np.asarray(self.places_mm(0, self.shape[1]) + 1j * self.places_mm(first, stop)[:, None])


class Enlarged:
    """A coarse field over the page, made smooth on the grid by a cubic B-spline. A slope stays a slope to the edges."""

    def __init__(self, field: np.ndarray, grid: NodeGrid) -> None:
        self._grid, self._rows = grid, len(field)
        padded = np.pad(field, _SPLINE_PAD, mode="reflect", reflect_type="odd")
        across = grid.places_mm(0, grid.shape[1]) / grid.size_mm[0] * field.shape[1]
        self._widened = np.ascontiguousarray(_spline(padded.T, across).T)

    def rows(self, first: int, stop: int) -> np.ndarray:
        return _spline(self._widened, self._grid.places_mm(first, stop) / self._grid.size_mm[1] * self._rows)


def _spline(padded: np.ndarray, places: Numbers) -> np.ndarray:
    """Rows at these places, which are in pixels from the edge of the field before it was padded."""
    before, t = np.divmod(np.clip(places - 0.5 + _SPLINE_PAD, 1, len(padded) - 2.001), 1)
    weights = np.array([(1 - t) ** 3, 3 * t**3 - 6 * t**2 + 4, 3 * (t + t**2 - t**3) + 1, t**3]) / 6
    weights = weights.astype(padded.real.dtype)
    return np.asarray(sum(each[:, None] * padded[before.astype(int) + i - 1] for i, each in enumerate(weights)))


def wave_for(angle: float) -> complex:
    """The unit vector across lines that run at this angle, which is counter-clockwise on the page."""
    return complex(math.sin(math.radians(angle)), math.cos(math.radians(angle)))
