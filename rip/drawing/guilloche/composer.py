"""What composing a ring and composing a background share."""

import math
from collections.abc import Sequence

import numpy as np

from rip.drawing.guilloche.design import Band, Envelope, Pattern
from rip.drawing.guilloche.dice import Dice
from rip.drawing.guilloche.frames import PatternFrame, profile
from rip.drawing.guilloche.settings import Fineness
from rip.drawing.guilloche.weaving import thinned
from rip.errors import InputError

# The shapes of a lobe, as the heights of its harmonics.
_SINE, _SCALLOP, _OGEE = (1.0,), (1.0, -0.2, 0.06), (1.0, 0.16, 0.07)
_TREFOIL, _TWIN, _TWIN_SCALLOP = (0.8, 0.0, 0.2), (0.35, 0.5), (0.3, -0.45, 0.0, -0.08)
PLAIN_SHAPES = (_SINE, _SINE, _SCALLOP, _SCALLOP, _OGEE)
LOBE_SHAPES = (*PLAIN_SHAPES, _TREFOIL, _TWIN, _TWIN_SCALLOP)
_USUAL_PITCH_MM = 0.18  # the usual pen and gap, which the sizes below suit. Coarser lines scale them up
TEXT_SHARE = 0.4  # the most of a pattern's depth that a band of text takes
_TEXT_ROOM = 1.9  # the depth of a band of text, in letter heights


class Composer:
    """The pen of its `fineness` is the pattern's own. Any text is woven in at a height of `letter_mm`."""

    def __init__(self, dice: Dice, fineness: Fineness, letter_mm: float) -> None:
        self._dice, self._fineness, self._pen_mm = dice, fineness, fineness.width_mm()
        self._least_mm = self._pen_mm + fineness.gap_mm
        self._scale, self._text_mm = self._least_mm / _USUAL_PITCH_MM, _TEXT_ROOM * letter_mm

    def _check_text(self, pattern: Pattern, depth_mm: float) -> None:
        if pattern.text and self._text_mm > TEXT_SHARE * depth_mm:
            most_mm = math.floor(100 * TEXT_SHARE * depth_mm / _TEXT_ROOM) / 100
            raise InputError(
                f"The text is too high to weave into this {pattern.kind}. Give --letter-height {most_mm:g}mm or "
                "less, or a greater --depth."
            )

    def _holding_the_gap(self, band: Band, frame: PatternFrame) -> Band:
        return thinned(band, frame, sum(band.line_and_gap_mm(self._fineness)))


def slant(wave: Sequence[float], frame: PatternFrame, share: float) -> float:
    """How many times deeper than wide a band is where this wave is steepest, at this share of the way out."""
    rises = np.abs(np.diff(steps := profile((0, *wave)))) * frame.depth_mm
    return math.hypot(1, rises.max() * len(steps) / frame.lobe_mm(share))


def half_a_lobe_on(wave: Sequence[float]) -> list[float]:
    """Half a lobe on, the odd harmonics change their sign."""
    return [each * (-1) ** order for order, each in enumerate(wave, 1)]


def rounded(envelope: Sequence[float]) -> Envelope:
    """To as many places as a saved design shows."""
    return tuple(round(float(each), 4) + 0.0 for each in envelope)
