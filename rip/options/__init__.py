"""The options of the verbs, each declared once: the command line builds its flags from these fields."""

from rip.options.base import Options, flag_name
from rip.options.device import DEFAULT_DPI, DeviceOptions
from rip.options.drawing import DrawingOptions, LinesOptions
from rip.options.picture import DEFAULT_PPI, INTENTS, ImageOptions, InkOptions
from rip.options.screen import LETTER_OPTIONS, ScreenOptions, font_axes
from rip.options.sheet import SheetOptions, WriteOptions
from rip.options.stipple import StippleOptions
from rip.options.verbs import CompileOptions, DitherOptions, HalftoneOptions, PlateOptions, ProofOptions, dot_size_px

__all__ = [
    "DEFAULT_DPI",
    "DEFAULT_PPI",
    "INTENTS",
    "LETTER_OPTIONS",
    "CompileOptions",
    "DeviceOptions",
    "DitherOptions",
    "DrawingOptions",
    "HalftoneOptions",
    "ImageOptions",
    "InkOptions",
    "LinesOptions",
    "Options",
    "PlateOptions",
    "ProofOptions",
    "ScreenOptions",
    "SheetOptions",
    "StippleOptions",
    "WriteOptions",
    "dot_size_px",
    "flag_name",
    "font_axes",
]
