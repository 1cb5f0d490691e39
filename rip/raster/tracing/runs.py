"""A plate as the runs of ink along its rows, and the contours round those."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import limits, native
from rip.bands import band_height, in_order, spans
from rip.errors import InputError
from rip.progress import tracked
from rip.raster.tracing.columns import AREA, CENTRE, COLUMNS, EXTENTS, LENGTH, PARENT
from rip.values import Plate

Numbers = NDArray[np.int32]


class Runs(NamedTuple):
    """`edges` has the x of each run's two ends. Row y has those from `starts[y]` to `starts[y + 1]`."""

    edges: Numbers
    starts: Numbers

    @classmethod
    def counted(cls, edges: Numbers, counts: NDArray[np.integer]) -> "Runs":
        return cls(edges, np.concatenate([[0], np.cumsum(counts)]).astype(np.int32))

    @property
    def height(self) -> int:
        return len(self.starts) - 1

    def only(self, is_kept: NDArray[np.bool_]) -> "Runs":
        """Those of the runs that are kept."""
        before = np.concatenate([np.zeros(1, np.int32), np.cumsum(is_kept, dtype=np.int32)])
        return Runs(self.edges.view(np.int64)[is_kept].view(np.int32), 2 * before[self.starts // 2])

    def within(self, boxes: Numbers) -> "Runs":
        """What is in each box (left, top, right and bottom), one box under another with a blank row after each."""
        counts = np.empty(int((boxes[:, 3] - boxes[:, 1] + 1).sum()), np.int32)
        clip, rest = native.kernels("raster.tracing.run_kernels").clip_to_boxes, (boxes, len(boxes), *self)
        edges = np.empty(clip(counts, counts, *rest, False), np.int32)
        clip(edges, counts, *rest, True)
        return Runs.counted(edges, counts)


def runs_of(plate: Plate, threads: int | None) -> Runs:
    def find(span: tuple[int, int]) -> tuple[Numbers, Numbers]:
        band = plate.band(*span)
        edges, counts = np.empty(len(band) * (plate.width_px + 1) + 1, np.int32), np.empty(len(band), np.int32)
        found = native.kernels("raster.tracing.run_kernels").find_edges(edges, counts, band, *band.shape)
        return edges[:found].copy(), counts

    jobs, bands, total = spans(0, plate.height_px, band_height(plate.width_px)), [], 0
    for band in tracked("Finding the outlines", in_order(find, jobs, threads), len(jobs)):
        bands.append(band)
        total += len(band[0]) // 2
        if total > limits.OUTLINE_RUNS:
            raise InputError(
                "This print has too much detail for outlines. Give larger cells or letters, a smaller --width or a "
                "lower --dpi, or write plates."
            )
    return Runs.counted(*(np.concatenate(each) for each in zip(*bands, strict=True)))


class Contours:
    """Every outline and hole, from the top down. Each has a row of `table`, with the columns of `columns.py`."""

    def __init__(self, runs: Runs) -> None:
        kernels, edges = native.kernels("raster.tracing.run_kernels"), runs.edges
        self.edges, self.following, owners = edges, np.empty_like(edges), np.full_like(edges, -1)
        table = np.empty((kernels.link_edges(self.following, *runs, runs.height), COLUMNS))
        self.table = table[: kernels.survey_contours(table, owners, edges, self.following, runs.starts, runs.height)]
        self.of_runs = owners[::2].copy()  # the contour at each one's left end
        self.lengths, self.areas = self.table[:, LENGTH], self.table[:, AREA]
        self.centres, self.parents = self.table[:, CENTRE : CENTRE + 2], self.table[:, PARENT].astype(np.int64)
        # The outline of the piece of ink that each contour bounds.
        self.pieces = np.where(self.areas < 0, self.parents, np.arange(len(self.table)))

    def sizes(self) -> NDArray[np.float64]:
        """The longer side of each one's box."""
        return np.asarray((self.table[:, EXTENTS + 2 : EXTENTS + 4] - self.table[:, EXTENTS : EXTENTS + 2]).max(axis=1))

    def depths(self) -> NDArray[np.int64]:
        """How many contours hold each."""
        depths, above = np.zeros(len(self.table), np.int64), self.parents
        while (is_held := above >= 0).any():
            depths += is_held
            above = np.where(is_held, self.parents[above], -1)
        return depths
