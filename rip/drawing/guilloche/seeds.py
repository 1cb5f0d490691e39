"""Composing a pattern from a seed."""

import math
from dataclasses import replace

from rip.drawing.guilloche.design import Pattern
from rip.drawing.guilloche.dice import Dice
from rip.drawing.guilloche.grounds import GroundComposer
from rip.drawing.guilloche.rings import RingComposer
from rip.drawing.guilloche.settings import Fineness
from rip.errors import InputError

_LEAST_PITCHES = 4  # across a pattern's depth


def composed(pattern: Pattern, seed: str, fineness: Fineness, letter_mm: float) -> Pattern:
    """With its bands, and whatever else it leaves open. Any text is woven in at a height of `letter_mm`."""
    dice = Dice(f"{pattern.kind} {seed}")
    pitch_mm = fineness.width_mm(pattern.pen) + fineness.gap_mm
    if min(pattern.width / 4, pattern.height / 4, pattern.depth or math.inf) < _LEAST_PITCHES * pitch_mm:
        raise InputError(
            f"The {pattern.kind} is too small to weave in lines {pitch_mm:g} mm apart. "
            "Make it larger, or give a finer --pen and --min-gap."
        )
    kind = GroundComposer if pattern.kind == "background" else RingComposer
    whole = kind(dice, fineness._replace(pen=fineness.width_mm(pattern.pen)), letter_mm).composed(pattern)
    return replace(whole, seed=None, variant=0, text=None)
