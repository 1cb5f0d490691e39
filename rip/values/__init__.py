"""The immutable values that travel between the stages."""

from rip.values.cells import Cells
from rip.values.colour_image import ColourImage
from rip.values.curve import ToneCurve
from rip.values.drawing import Drawing, Layer
from rip.values.ink import BLACK, PROCESS, Ink
from rip.values.inkmap import InkMap, LazyRows, device_size
from rip.values.page import Page, Pass
from rip.values.placement import Placement, Sizing
from rip.values.plate import Plate
from rip.values.repeat import Repeat
from rip.values.screen import LEVELS, Screen

__all__ = [
    "BLACK",
    "LEVELS",
    "PROCESS",
    "Cells",
    "ColourImage",
    "Drawing",
    "Ink",
    "InkMap",
    "Layer",
    "LazyRows",
    "Page",
    "Pass",
    "Placement",
    "Plate",
    "Repeat",
    "Screen",
    "Sizing",
    "ToneCurve",
    "device_size",
]
