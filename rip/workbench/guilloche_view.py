"""A guilloche as the viewer shows it. It has no picture, and so no tones: from afar, its lines are painted coarser."""

import math

import numpy as np

from rip.drawing.guilloche.design import Pattern
from rip.drawing.guilloche.settings import MICROTEXT_MM
from rip.jobs.guilloche import draw_guilloche
from rip.options import GuillocheOptions, PlateOptions
from rip.raster.compose import Box
from rip.units import MM_PER_INCH, Resolution
from rip.workbench.likeness import Size
from rip.workbench.viewer import Print, View

_PAINTED_PX = 4  # at least, to one of the view's
_READ_MM = 1  # how far round the pointer the ink is measured


class GuillochePrint(Print):
    def __init__(self, options: GuillocheOptions) -> None:
        self._drawn = drawn = draw_guilloche(options)
        self._set_up(drawn.source, drawn.plates, drawn.options, None)

    @property
    def chosen(self) -> dict[str, str]:
        """What rip chose for some options, written as a user would."""
        design, first = self._drawn.design, self._drawn.design.elements[0]
        lengths = {"pen": design.fineness.width_mm(), "min_gap": design.fineness.gap_mm, "letter_height": MICROTEXT_MM}
        if isinstance(first, Pattern) and first.depth and not self._drawn.options.design:
            lengths["depth"] = first.depth
        return {name: f"{length:.3g}mm" for name, length in lengths.items()}

    def view(self, part: Box, size: Size, plate: int | None = None) -> View:
        shrink = max(part.width / size[0], part.height / size[1])
        is_fixed = self._drawn.options.place  # a placed plate has but one resolution
        coarser = 1 if is_fixed else 2 ** max(math.floor(math.log2(shrink / _PAINTED_PX)), 0)
        image = self._show_bits(coarser, self.inks if plate is None else [self.inks[plate]], part, size, plate)
        return View(image, "approximate" if coarser > 1 else "bits" if size == part[2:] else "averaged")

    def tones_at(self, left: int, top: int) -> list[tuple[float, float]]:
        """The share of each plate that inks, round about."""
        across, down = (math.ceil(_READ_MM / MM_PER_INCH * each) for each in self.dpi)
        rows, columns = (
            (max(top - down, 0), min(top + down, self.size_px[1])),
            slice(max(left - across, 0), left + across),
        )
        bands = (
            np.unpackbits(each.plate.band(*rows), axis=1, count=self.size_px[0]) for each in self._run(1).separations
        )
        return [(share := float(each[:, columns].mean()), share) for each in bands]

    def _options_for(self, coarser: float) -> PlateOptions:
        return (
            self.options.replace(dpi=Resolution(*(each / coarser for each in self.dpi)))
            if coarser > 1
            else self.options
        )
