"""What the options say of how a press prints, from which each ink's ToneCurve is made."""

from pathlib import Path
from typing import NamedTuple

from rip.values.curve import Response, ToneCurve


class PressTones(NamedTuple):
    """What is known of how a press prints. Gain and limits are shares of 1."""

    readings: Path | None = None
    dot_gain: float = 0
    least: float = 0
    most: float = 1

    def curve_for(self, ink_name: str) -> ToneCurve:
        response: Response = ()
        if self.readings is not None:
            from rip.calibration.curve import readings_of, rising  # most jobs have no readings

            response = rising(readings_of(ink_name, self.readings))
        elif self.dot_gain:
            response = ((0.5, 0.5 + self.dot_gain),)
        return ToneCurve(response, self.least, self.most)
