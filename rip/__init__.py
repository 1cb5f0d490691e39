"""Artistic screening for print. The names below are the whole public interface; the submodules are internal."""

import importlib
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "BatchRow",
    "ColourImage",
    "Drawing",
    "DrawingResult",
    "InputError",
    "Layer",
    "MachineError",
    "Plate",
    "Result",
    "RipError",
    "RipWarning",
    "Screen",
    "Separation",
    "batch",
    "calibrate",
    "compile",
    "demo",
    "dither",
    "engrave",
    "guilloche",
    "halftone",
    "inspect",
    "lines",
    "proof",
    "screens",
    "stipple",
]

if TYPE_CHECKING:
    from rip.batches.run import batch
    from rip.batches.worker import BatchRow
    from rip.errors import InputError, MachineError, RipError, RipWarning
    from rip.jobs.results import DrawingResult, Result, Separation
    from rip.values import ColourImage, Drawing, Layer, Plate, Screen
    from rip.verbs import (
        calibrate,
        compile,
        demo,
        dither,
        engrave,
        guilloche,
        halftone,
        inspect,
        lines,
        proof,
        screens,
        stipple,
    )
else:
    # Names load on first use, so that the command can set up the process before numpy starts.
    def __getattr__(name: str) -> object:
        if name in __all__:
            for home in ("errors", "values", "jobs.results", "verbs", "batches.run"):
                if hasattr(module := importlib.import_module(f"rip.{home}"), name):
                    return getattr(module, name)
        raise AttributeError(f"module 'rip' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
