"""The page that a design's elements are drawn on, with the limits of the job and of the device."""

import math
import re
from functools import cached_property

from rip import limits
from rip.drawing.guilloche.clearing import box, region_of
from rip.drawing.guilloche.design import PLACEHOLDER, GuillocheDesign
from rip.drawing.guilloche.settings import LEAST_LINE_PX, MICROTEXT_MM, Type
from rip.drawing.guilloche.typesetting import Words, check_letters
from rip.errors import InputError, shown, warn
from rip.geometry.booleans import Region
from rip.units import MM_PER_INCH
from rip.values.linework import Polyline

_LEAST_LETTER_PX = 7
_TITLE_MM = 4  # the letter height of a text that does not repeat, unless it is given


class DesignPage:
    """What all the elements share: the design's own settings, and the count of what is to be drawn."""

    def __init__(self, design: GuillocheDesign, pixel_mm: float) -> None:
        self.design, self._pixel_mm = design, pixel_mm
        self._points = self._letters = 0

    def add_points(self, count: int) -> None:
        self._points += count
        if self._points > limits.LINE_POINTS:
            raise InputError(
                f"the design's lines are over the limit of {limits.LINE_POINTS:,} points. Make it smaller, or give "
                "fewer strands or a larger --min-gap."
            )

    def add_letters(self, count: int) -> None:
        self._letters += count
        check_letters(self._letters)

    def check_line(self, width_mm: float, name: str, flag: str) -> None:
        if width_mm < LEAST_LINE_PX * self._pixel_mm - 1e-9:
            raise self._too_fine(f"{name} of {width_mm:g} mm", width_mm, LEAST_LINE_PX, flag)

    def _too_fine(self, what: str, size_mm: float, least_px: float, flag: str) -> InputError:
        return InputError(
            f"{what.capitalize()} would be {size_mm / self._pixel_mm:.1f} pixels on this device, which is too fine. "
            f"Give --dpi {math.ceil(least_px * MM_PER_INCH / size_mm)} or more, or {flag} "
            f"{math.ceil(100 * least_px * self._pixel_mm) / 100:g}mm."
        )

    def words(self, text: str, type: Type, repeats: bool) -> Words:
        if PLACEHOLDER in text and self.design.text is None:
            raise InputError(f"its text is {shown(text)}, and there is nothing to put for {PLACEHOLDER}. Give --text.")
        if stray := re.search(r"\{\w+\}", text.replace(PLACEHOLDER, "")):
            warn(f"{stray[0]} is printed as it stands. Only {PLACEHOLDER} stands for the job's --text.")
        type = type.over(self.design.type).over(Type(letter_height=MICROTEXT_MM if repeats else _TITLE_MM))
        words = Words(text.replace(PLACEHOLDER, self.design.text or ""), type, repeats)
        if words.height_mm < _LEAST_LETTER_PX * self._pixel_mm:
            raise self._too_fine(f"letters of {words.height_mm:g} mm", words.height_mm, _LEAST_LETTER_PX, "a height of")
        if words.stroke_mm < (least := self.design.fineness.min_stroke or 0):
            warn(
                f"The strokes of {shown(words.text)} are about {words.stroke_mm:.2g} mm wide, under the least of "
                f"{least:g} mm. Give it a bolder font, or a larger letter height."
            )
        return words

    def holds(self, points: Polyline) -> bool:
        x, y, slack = points.real, points.imag, 1e-6
        return bool(min(x.min(), y.min(), self.design.width - x.max(), self.design.height - y.max()) > -slack)

    @cached_property
    def region(self) -> Region:
        width, height = self.design.width, self.design.height
        return region_of([box(width, height) + complex(width, height) / 2])
