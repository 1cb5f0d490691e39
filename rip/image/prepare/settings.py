"""What the user asks to be done to a picture."""

from pathlib import Path
from typing import Literal, NamedTuple

ELLIPSE = "ellipse"


class Measure(NamedTuple):
    amount: float
    unit: Literal["share", "px", "mm"]


class CropBox(NamedTuple):
    written: str  # for messages
    left: Measure
    top: Measure
    width: Measure
    height: Measure


class CropAspect(NamedTuple):
    """The largest box of these proportions. `anchor` is the share of the spare room that is left of it, and above."""

    width_over_height: float
    anchor: tuple[float, float] = (0.5, 0.5)


class InputLevels(NamedTuple):
    """`ends` are the shades, from 0 (black) to 1, that become black and white. None has them measured."""

    ends: tuple[float, float] | None = (0.0, 1.0)
    gamma: float = 1.0


class Sharpening(NamedTuple):
    amount: float
    radius_mm: float | None = None  # a Gaussian's sigma on paper; None is a share of the page


class MaskRequest(NamedTuple):
    shape: Path | str | None = None  # a file, ELLIPSE, or None for the whole page
    is_inverted: bool = False
    feather_mm: float | None = None
    is_for_plates: bool = False  # which are cut to a hard mask's edge


class Preparation(NamedTuple):
    crop: CropBox | CropAspect | None = None
    levels: InputLevels = InputLevels()
    contrast: float = 0.0  # from -1 to 1
    sharpening: Sharpening | None = None
    mask: MaskRequest | None = None

    @property
    def changes_tones(self) -> bool:
        return self.levels != InputLevels() or bool(self.contrast)
