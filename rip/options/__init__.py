"""The options of the verbs. Each is declared once and parsed once, and the engine is handed small values."""

from rip.options.base import Affects, FileUse, Option, Options, OutputKind
from rip.options.commands import (
    CompileOptions,
    DitherOptions,
    DrawingOptions,
    PlateOptions,
    ProofOptions,
    ScreeningOptions,
)
from rip.options.engrave import EngraveOptions
from rip.options.guilloche import GuillocheOptions
from rip.options.halftone import HalftoneOptions
from rip.options.lines import LinesOptions
from rip.options.presets import read_options
from rip.options.screen import LetterOptions, ScreenOptions
from rip.options.sheet import SheetOptions
from rip.options.stipple import StippleOptions

__all__ = [
    "EVERY_OPTION",
    "PICTURE_COMMANDS",
    "Affects",
    "CompileOptions",
    "DitherOptions",
    "DrawingOptions",
    "EngraveOptions",
    "FileUse",
    "GuillocheOptions",
    "HalftoneOptions",
    "LetterOptions",
    "LinesOptions",
    "Option",
    "Options",
    "OutputKind",
    "PlateOptions",
    "ProofOptions",
    "ScreenOptions",
    "ScreeningOptions",
    "SheetOptions",
    "StippleOptions",
    "read_options",
]

# The commands that can be a row of a batch. All but guilloche take a picture.
PICTURE_COMMANDS: dict[str, type[PlateOptions]] = {
    "halftone": HalftoneOptions,
    "dither": DitherOptions,
    "stipple": StippleOptions,
    "lines": LinesOptions,
    "engrave": EngraveOptions,
    "guilloche": GuillocheOptions,
}
# Where two of them have an option of one name, this has the first's.
EVERY_OPTION = {name: option for kind in reversed(PICTURE_COMMANDS.values()) for name, option in kind.declared.items()}
