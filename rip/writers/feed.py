"""What a writer pulls a plate through: bands are made and coded on the workers, and arrive in order."""

from collections.abc import Callable, Iterator
from itertools import chain, groupby
from typing import NamedTuple, TypeVar

import numpy as np

from rip import native
from rip.bands import band_height, in_order, spans
from rip.progress import tracked
from rip.values import Plate
from rip.writers.bits import Bits, Bytes, joined
from rip.writers.codecs import Codec, Piece

Coded = TypeVar("Coded")


class WriteSettings(NamedTuple):
    compression: str | None = None  # of a TIFF; None is Group 4
    rows_per_strip: int | None = None  # of a TIFF; None is a band's
    threads: int | None = None


class LabelledPlate(NamedTuple):
    """A plate with its ink's name, and its sheet's if there are several."""

    plate: Plate
    ink: str = "Black"
    sheet: str = ""

    @property
    def label(self) -> str:
        return f"{self.ink} {self.sheet}".strip()


class Feed:
    """Bands are cut by the plate's width alone, so a file's bytes do not depend on the number of threads."""

    def __init__(self, labelled: LabelledPlate, settings: WriteSettings) -> None:
        self.labelled, self.plate, self.settings = labelled, labelled.plate, settings
        self.band_height = band_height(self.plate.width_px)
        self.inked_px = 0  # in the bands delivered so far

    def bands(self, code: Callable[[Bytes], Coded]) -> Iterator[Coded]:
        def work(span: tuple[int, int]) -> tuple[Bytes, Coded]:
            band = self.plate.band(*span)
            return band, code(band)

        return self._run(work, spans(0, self.plate.height_px, self.band_height))

    def strips(self, codec: Codec, rows_per_strip: int) -> Iterator[Iterator[Bytes]]:
        """Each strip's coded bytes. A band holds several short strips, or one piece of a tall one."""
        height = self.plate.height_px

        def work(span: tuple[int, int]) -> tuple[Bytes, list[tuple[int, Bits]]]:
            first = span[0] - (span[0] % rows_per_strip != 0)
            band = self.plate.band(first, span[1])
            coded = []
            for top, bottom in spans(*span, rows_per_strip):
                opens, closes = top % rows_per_strip == 0, bottom % rows_per_strip == 0 or bottom == height
                piece = Piece(band, top - first, bottom - first, self.plate.width_px, opens, closes)
                coded.append((top // rows_per_strip, codec.encode(piece)))
            return band[span[0] - first :], coded

        groups = spans(0, height, rows_per_strip * max(1, self.band_height // rows_per_strip))
        pieces = chain.from_iterable(self._run(work, [s for group in groups for s in spans(*group, self.band_height)]))
        for _, strip in groupby(pieces, key=lambda piece: piece[0]):
            yield joined(chain((bits for _, bits in strip), [codec.ending]))

    def one_strip(self, codec: Codec) -> Iterator[Bytes]:
        return chain.from_iterable(self.strips(codec, self.plate.height_px))

    def _run(
        self, work: Callable[[tuple[int, int]], tuple[Bytes, Coded]], jobs: list[tuple[int, int]]
    ) -> Iterator[Coded]:
        def counted(span: tuple[int, int]) -> tuple[int, Coded]:
            band, coded = work(span)
            return _ones(band), coded

        label = f"Writing the plate: {self.labelled.label}"
        for ones, coded in tracked(label, in_order(counted, jobs, self.settings.threads), len(jobs)):
            self.inked_px += ones
            yield coded


def _ones(band: Bytes) -> int:
    flat = band.ravel()
    words, rest = flat[: flat.size // 8 * 8].view(np.uint64), flat[flat.size // 8 * 8 :]
    return native.kernels("raster.kernels").count_ink(words, len(words)) + int(np.bitwise_count(rest).sum())
