"""What the flags, or a design, say about a guilloche's lines and type. Every command imports this, so it is small."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from rip.files.reading import PathLike
from rip.screen.lettering.settings import Spacing

PATTERNS = ("rosette", "border", "oval", "background")

USUAL_PEN_MM = 0.08  # about two pixels at the default resolution
USUAL_GAP_MM = 0.1
MICROTEXT_MM = 0.6
LEAST_LINE_PX = 1.5  # a thinner line, or gap, would break up where it slants


class Type(NamedTuple):
    """How words are set. None leaves it to the design."""

    font: tuple[PathLike, ...] | None = None
    axes: Mapping[str, float] | None = None
    letter_height: float | None = None
    tracking: Spacing | None = None

    def over(self, usual: "Type") -> "Type":
        usual = usual._replace(axes=None) if self.font else usual
        return usual._replace(**{name: value for name, value in self._asdict().items() if value is not None})


class Fineness(NamedTuple):
    """The line that is drawn unless another is asked for, and the least ink and paper that the press holds."""

    pen: float | None = None
    min_stroke: float | None = None
    min_gap: float | None = None

    @property
    def gap_mm(self) -> float:
        return self.min_gap or USUAL_GAP_MM

    def for_pixels(self, pixel_mm: float) -> "Fineness":
        """What is not given is made coarser, if a device with such pixels could not hold the usual."""
        least = math.ceil(100 * LEAST_LINE_PX * pixel_mm) / 100
        pen = least if self.width_mm() < least and not (self.pen or self.min_stroke) else self.pen
        return self._replace(pen=pen, min_gap=self.min_gap or (least if least > USUAL_GAP_MM else None))

    def width_mm(self, *pens: float | None) -> float:
        """The first of these pens that is given, or else the design's, but never less than the least."""
        return max(next(filter(None, (*pens, self.pen, USUAL_PEN_MM))), self.min_stroke or 0)
