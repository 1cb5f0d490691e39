"""What is done to the picture before any method sees it."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar, Self

from rip import units
from rip.errors import InputError, shown
from rip.files.reading import PathLike, as_path, is_file
from rip.image.prepare.settings import (
    ELLIPSE,
    CropAspect,
    CropBox,
    InputLevels,
    MaskRequest,
    Measure,
    Preparation,
    Sharpening,
)
from rip.options import syntax
from rip.options.base import FileUse, Length, Option, Options, Percent, Switch
from rip.options.syntax import Syntax
from rip.screen import library

_ANCHORS = {"left": (0, 0.5), "right": (1, 0.5), "top": (0.5, 0), "bottom": (0.5, 1)}
_MOST_ASPECT = 1000
_LEAST_GAMMA, _MOST_GAMMA = 0.1, 9.99  # as in Photoshop
_MOST_SHARPENING = 500  # in percent, as in Photoshop
_RADIUS_CELLS = 0.7  # a screen shows nothing finer than a cell, so it is the detail just above that which is raised
DITHER_CELL_DOTS = 4  # across the patch in which a dither shows a tone
_LETTER_MM, _ARTISTIC_CELL_MM, _CONVENTIONAL_CELL_MM = 1.5, 2.5, 0.2  # about what each has unless it is told

_Numbers = str | Sequence[float | str] | None


def _parts(value: object) -> list[str]:
    """A list's items, or those of a text. Between semicolons, a comma is a decimal point."""
    if isinstance(value, tuple | list):
        return [str(each).strip().lower() for each in value]
    text = str(value).strip().lower()
    if ";" in text:
        return [each.strip().replace(",", ".") for each in text.split(";")]
    return re.split(r"\s*,\s*|\s+(?=[\d.])", text)


def _crop(value: object, name: str) -> CropBox | CropAspect:
    parts = _parts(re.sub(r"\s*:\s*", ":", value) if isinstance(value, str) else value)
    if parts and ":" in parts[0] and len(parts) <= 2 and all(each in _ANCHORS for each in parts[1:]):
        width, height = (units.parsed(each) or 0 for each in parts[0].split(":", 1))
        if height > 0 and 1 / _MOST_ASPECT <= width / height <= _MOST_ASPECT:
            return CropAspect(width / height, *(_ANCHORS[each] for each in parts[1:]))
    measures = [measure for each in parts if (measure := _measure(each))]
    if len(measures) == len(parts) == 4 and measures[2].amount and measures[3].amount:
        return CropBox(",".join(parts), *measures)
    raise InputError(
        f"{name} must be proportions, as in 4:5 or 1:1,top, or a box's left, top, width and height in pixels, percent "
        f"or lengths, as in 10%,0,80%,60%, not {shown(value)}."
    )


def _measure(text: str) -> Measure | None:
    if (number := units.typed_number(text.removesuffix("px"))) is not None:
        measure = Measure(number / 100, "share") if text.endswith("%") else Measure(number, "px")
    else:
        try:
            measure = Measure(units.place_mm(text, ""), "mm")
        except InputError:
            return None
    return measure if measure.amount >= 0 else None


def _levels(value: object, name: str) -> InputLevels:
    parts = _parts(value)
    is_auto = parts[:1] == ["auto"]
    parts = ["0", "255", *parts[1:]] if is_auto else parts
    numbers = [units.typed_number(each) for each in parts]
    scaled = [
        number * 2.55 if text.endswith("%") else number
        for text, number in zip(parts, numbers, strict=True)
        if number is not None
    ]
    if len(scaled) == len(parts) and len(parts) in (2, 3):
        black, white, gamma = [*scaled, 1][:3]
        if white <= _MOST_GAMMA < gamma:  # in the order of Photoshop's boxes
            white, gamma = gamma, white
        if black >= 0 and black + 1 <= white <= 255 and _LEAST_GAMMA <= gamma <= _MOST_GAMMA:
            return InputLevels(None if is_auto else (black / 255, white / 255), gamma)
    raise InputError(
        f"{name} must be auto, or black and then white from 0 to 255, and may end with a gamma from {_LEAST_GAMMA} to "
        f"{_MOST_GAMMA}, as in 20,235 or auto,1.3, not {shown(value)}."
    )


def _sharpening(value: object, name: str) -> Sharpening:
    try:
        amount, *radii = _parts(value)
        (radius_mm,) = (units.length_mm(each, name) if each else None for each in radii or [""])
        share = units.percent(amount, name, 0, _MOST_SHARPENING)
    except ValueError:
        raise InputError(
            f"{name} must be a percentage up to {_MOST_SHARPENING}, and may end with a radius on paper, as in 100 or "
            f"150,0.5mm, not {shown(value)}."
        ) from None
    return Sharpening(share, radius_mm)


def parse_mask(value: object, name: str) -> Path | str:
    """ELLIPSE, or a file."""
    is_ellipse = isinstance(value, str) and value.strip().lower() == ELLIPSE
    path = as_path(value, name)
    if not (is_ellipse or path.suffix or len(path.parts) > 1 or is_file(path)):
        raise InputError(f"{name}: there is no file called {shown(str(value))}. Give an image, an SVG or '{ELLIPSE}'.")
    return ELLIPSE if is_ellipse else path


def nominal_cell_mm(screen: library.Named, lpi: float | None, has_text: bool) -> float:
    """Near enough to choose a radius by, and known without compiling the screen."""
    if lpi or has_text:
        return units.MM_PER_INCH / lpi if lpi else _LETTER_MM
    kind = library.kind_of(screen)
    if kind == "compiled":
        return units.MM_PER_INCH / library.find(screen, library.ScreenRequest()).screen.lpi
    return _ARTISTIC_CELL_MM if kind == "artistic" else _CONVENTIONAL_CELL_MM


class PrepareOptions(Options):
    heading: ClassVar[str] = "Preparing the picture"
    cuts_plates: ClassVar[bool] = False  # its Methods cut their plates to a hard mask's edge

    crop: Option[_Numbers, CropBox | CropAspect | None] = Option(
        Syntax("W:H|BOX", _crop, is_words=True),
        "Keep a part of the picture, before it is turned and sized: proportions, as in 4:5 or 1:1,top, or a box's "
        "left, top, width and height, in pixels, percent or lengths, as in 10%,0,80%,60%.",
        on_workbench=True,
    )
    levels: Option[_Numbers, InputLevels | None] = Option(
        Syntax("auto|BLACK,WHITE[,GAMMA]", _levels, is_words=True),
        "The shades, from 0 to 255, that become black and white, or auto to measure them. A gamma over 1 lightens, "
        "as in 20,235,1.2 or auto,1.2.",
        on_workbench=True,
    )
    contrast: Percent = Option(
        syntax.percent(-100, 100),
        "More contrast in the mid-tones, up to 100, or less, down to -100. Black and white stay as they are.",
        on_workbench=True,
    )
    sharpen: Option[float | _Numbers, Sharpening | None] = Option(
        Syntax("PERCENT[,RADIUS]", _sharpening, is_words=True),
        "An unsharp mask, as in 100 or 150,0.5mm. Default radius: to suit the screen, or the size of the print.",
        on_workbench=True,
    )
    mask: Option[PathLike | None, Path | str | None] = Option(
        Syntax("FILE|ellipse", parse_mask),
        "Print only where this image is white or opaque, where this SVG paints, or in an ellipse that fills the page.",
        file=FileUse.READS_OR_NAMES,
        on_workbench=True,
    )
    invert_mask: Switch = Option(
        syntax.SWITCH, "Print what the mask leaves out.", default=False, needs="mask", on_workbench=True
    )
    feather: Length = Option(
        syntax.GAP,
        "Fade the picture out over this distance inside the mask's edge or, with no mask, the page's.",
        on_workbench=True,
    )

    @property
    def cell_size_mm(self) -> float | None:
        """About how large the print's cells are, if the options say."""
        return None

    @property
    def parts(self) -> Sequence[Self]:
        """The options of each part of the page that has a screen of its own."""
        return [self]

    @property
    def preparation(self) -> Preparation:
        sharpening = self.sharpen if self.sharpen and self.sharpen.amount else None
        if sharpening and sharpening.radius_mm is None and self.cell_size_mm:
            cell_mm = min(each.cell_size_mm or math.inf for each in self.parts)
            sharpening = sharpening._replace(radius_mm=_RADIUS_CELLS * cell_mm)
        mask = MaskRequest(self.mask, self.invert_mask, self.feather, self.cuts_plates)
        return Preparation(
            self.crop,
            self.levels or InputLevels(),
            self.contrast or 0,
            sharpening,
            mask if self.mask or self.feather else None,
        )
