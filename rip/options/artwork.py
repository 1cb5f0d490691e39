"""Finished artwork: colour files and outlines, in place of plates or beside them."""

from pathlib import Path
from typing import ClassVar

from rip.errors import InputError
from rip.files.reading import as_path
from rip.options import syntax
from rip.options.base import Affects, File, FileUse, NameOrFile, Option, Options, Switch
from rip.options.syntax import Syntax


def _composite(value: object, name: str) -> Path:
    from rip.writers.colour import COLOUR_FORMATS  # which a job with no composite need not import

    path = as_path(value, name)
    if path.suffix.lower() not in COLOUR_FORMATS:
        raise InputError(f"{path}: a composite's name must end in one of {', '.join(COLOUR_FORMATS)}.")
    return path


class CompositeOptions(Options):
    heading: ClassVar[str] = "Colour files"

    composite: File = Option(
        Syntax("FILE", _composite),
        "Also save all the inks in one colour PNG, TIFF or PDF, at full resolution.",
        file=FileUse.WRITES,
        affects=Affects.FILE,
        in_presets=False,
    )
    transparent: Switch = Option(
        syntax.SWITCH, "Leave the ground out of a colour file or of outlines.", default=False, on_workbench=True
    )


class MotifOptions(Options):
    heading: ClassVar[str] = "The screen"

    colour: Option[bool | None, bool | None] = Option(
        syntax.SWITCH,
        "Fill one screen with the picture's colour. Without --inks, the output is a colour file.",
        on_workbench=True,
    )


class OutlineOptions(Options):
    heading: ClassVar[str] = "Outlines"

    vector: Switch = Option(
        syntax.SWITCH, "Write PDF and EPS as outlines, as SVG is.", default=False, affects=Affects.FILE
    )
    cut: Switch = Option(
        syntax.SWITCH,
        "For a cutter: every shape whole, with no line twice. G-code and HPGL are always so.",
        default=False,
        affects=Affects.FILE,
    )


class MachineOptions(Options):
    heading: ClassVar[str] = "Output"

    machine: NameOrFile = Option(
        syntax.name_or_file(),
        "The machine's bed or hoop, G-code and stitches: plotter, laser, embroidery or a file.",
        file=FileUse.READS_OR_NAMES,
    )
