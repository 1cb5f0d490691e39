"""The immutable values that travel between the stages."""

from rip.values.cells import Cells
from rip.values.drawing import Drawing, Layer
from rip.values.inkmap import InkMap, LazyRows
from rip.values.plate import Plate
from rip.values.repeat import Repeat
from rip.values.screen import LEVELS, Screen

__all__ = ["LEVELS", "Cells", "Drawing", "InkMap", "Layer", "LazyRows", "Plate", "Repeat", "Screen"]
