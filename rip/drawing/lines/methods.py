"""The line methods, the settings that they take, and what they give."""

from typing import NamedTuple

from rip.drawing.method_table import DrawingMethod
from rip.values.drawing import Points

_WAVES = ("rows", "wavelength", "cycles", "amplitude", "carrier", "angle")

# Each function takes Tones and LineSettings, and returns Lines.
METHODS = {
    "sine": DrawingMethod("lines.waves", "draw_rows", (*_WAVES, "join")),
    "triangle": DrawingMethod("lines.waves", "draw_rows", (*_WAVES, "join")),
    "spiral": DrawingMethod("lines.waves", "draw_spiral", _WAVES),
    "tsp": DrawingMethod("lines.tsp", "draw_tour", ("dots",)),
}


class LineSettings(NamedTuple):
    """None leaves a setting to the method. The options of `rip lines` say what each means."""

    method: str = "sine"
    rows: int | None = None
    pen_mm: float | None = None
    angle: float = 0
    wavelength_mm: float | None = None
    cycles: float = 0.5
    amplitude: float = 1
    carrier: float = 0
    join: bool = True
    dots: int | None = None
    on_black: bool = False
    seed: int = 0
    threads: int | None = None


class Lines(NamedTuple):
    lines: tuple[Points, ...]
    pen_mm: float
    tones: tuple[float, float] | None = None  # the lightest and darkest that the pen can reach
