"""From an OutlinePage to a file."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, BinaryIO

if TYPE_CHECKING:
    from rip.values.outlines import OutlinePage

FOR_CUTTERS = (".gcode", ".nc", ".hpgl", ".plt")
OUTLINE_FORMATS = (".svg", ".pdf", ".eps", *FOR_CUTTERS)


def writer_for(suffix: str) -> Callable[["OutlinePage", BinaryIO], None]:
    """For a format that is not a cutter's. It is imported only now, so that a plate does not wait for it."""
    write: Callable[[OutlinePage, BinaryIO], None] = import_module(f"rip.writers.outlines{suffix}").write
    return write
