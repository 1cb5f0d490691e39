"""The library's verbs. Each command is one call to one of these, or to `batch`.

A verb that makes no plates imports its job when it is called, so that a plate does not wait for it.
"""

import functools
import inspect as introspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar, cast

from rip.errors import InputError, flag_name
from rip.files import folders
from rip.files.reading import PathLike, as_path, built_in
from rip.image.read import ImageInput
from rip.jobs.results import DrawingResult, Result
from rip.jobs.run import run_drawing, run_guilloche, run_plates, screen_source
from rip.options import (
    CompileOptions,
    DitherOptions,
    EngraveOptions,
    GuillocheOptions,
    HalftoneOptions,
    LinesOptions,
    Options,
    ProofOptions,
    StippleOptions,
    read_options,
)
from rip.options.commands import OF_A_PICTURE
from rip.options.device import ToneOptions
from rip.screen import library
from rip.screen.screen_file import load_screen
from rip.screen.source import read_source
from rip.values import Screen

if TYPE_CHECKING:
    from PIL import Image

P = ParamSpec("P")
Subject = TypeVar("Subject")
Kind = TypeVar("Kind", bound=Options)
Made = TypeVar("Made")


def _taking(
    options: Callable[P, Kind],
) -> Callable[[Callable[[Subject, Kind], Made]], Callable[Concatenate[Subject, P], Made]]:
    """Gives a verb the options of a class as its own arguments, for type checkers and for `help` alike."""
    kind = cast(type[Kind], options)

    def decorate(verb: Callable[[Subject, Kind], Made]) -> Callable[Concatenate[Subject, P], Made]:
        @functools.wraps(verb)
        def call(subject: Subject, /, output: PathLike | None = None, **written: Any) -> Made:
            return verb(subject, read_options(kind, {"output": output, **written}, subject))

        own = introspect.signature(verb)
        call.__dict__["__signature__"] = own.replace(parameters=[next(iter(own.parameters.values())), *_keywords(kind)])
        return cast(Callable[Concatenate[Subject, P], Made], call)

    return decorate


def _taking_only(options: Callable[P, Kind]) -> Callable[[Callable[[Kind], Made]], Callable[P, Made]]:
    """As `_taking`, for a verb that has no subject."""
    kind = cast(type[Kind], options)

    def decorate(verb: Callable[[Kind], Made]) -> Callable[P, Made]:
        @functools.wraps(verb)
        def call(output: PathLike | None = None, **written: Any) -> Made:
            return verb(read_options(kind, {"output": output, **written}))

        call.__dict__["__signature__"] = introspect.signature(verb).replace(parameters=_keywords(kind))
        return cast(Callable[P, Made], call)

    return decorate


def _keywords(kind: type[Options]) -> list[introspect.Parameter]:
    parameter = introspect.Parameter
    return [
        parameter("output", parameter.POSITIONAL_OR_KEYWORD, default=None),
        *(parameter(name, parameter.KEYWORD_ONLY, default=each.default) for name, each in kind.declared.items()),
    ]


@_taking(HalftoneOptions)
def halftone(image: ImageInput, /, options: HalftoneOptions) -> Result:
    """Screen a picture: a path, a PIL image or a numpy array. The keywords are the flags of `rip halftone`.

    With an `output`, the plates are written there. Without one, nothing is written, and each plate makes its bands
    when they are asked for.
    """
    return run_plates(image, options)


@_taking(DitherOptions)
def dither(image: ImageInput, /, options: DitherOptions) -> Result:
    """As `halftone`, with dots of one size. The keywords are the flags of `rip dither`."""
    return run_plates(image, options)


@_taking(EngraveOptions)
def engrave(image: ImageInput, /, options: EngraveOptions) -> Result:
    """As `halftone`, in lines that follow the picture's form. The keywords are the flags of `rip engrave`."""
    return run_plates(image, options)


@_taking(StippleOptions)
def stipple(image: ImageInput, /, options: StippleOptions) -> DrawingResult:
    """Draw a picture in dots, shapes or tiles. The keywords are the flags of `rip stipple`."""
    return run_drawing(image, options)


@_taking(LinesOptions)
def lines(image: ImageInput, /, options: LinesOptions) -> DrawingResult:
    """Draw a picture in waves, a spiral or one closed line. The keywords are the flags of `rip lines`."""
    return run_drawing(image, options)


@_taking_only(GuillocheOptions)
def guilloche(options: GuillocheOptions) -> Result:
    """Draw a rosette, a border, an oval or a background from a `seed`, or a whole page from a `design`.

    The keywords are the flags of `rip guilloche`. Without an `output`, nothing is written, as with `halftone`.
    """
    return run_guilloche(options)


def calibrate(
    readings: PathLike | None = None,
    /,
    output: PathLike | None = None,
    *,
    columns: str | Sequence[str] | None = None,
    **flags: Any,
) -> Result | Path:
    """Make a test wedge, with the keywords of `halftone` or, given a `method`, of `dither`.

    Or, with `readings` of the printed wedge, save their curve to `output` and return its path. `columns` names
    the column of the readings, or that of the tones and then those of the readings.
    """
    if readings is not None:
        from rip.jobs.curves import save_curve

        return save_curve(as_path(readings, "The readings"), output, columns, flags)
    if columns is not None:
        raise InputError("--columns is for reading a wedge, not for printing one. Give the readings, or drop it.")
    from rip.jobs.wedge import WedgeSource

    kind = DitherOptions if flags.get("method") else HalftoneOptions
    known = kind.declared.keys() - OF_A_PICTURE
    if unknown := [name for name, value in flags.items() if name not in known and value is not None]:
        raise InputError(f"{flag_name(unknown[0])} does not apply to this test wedge.")
    # The wedge shows what the press does by itself, so a preset's idea of that is left out.
    options = read_options(kind, {"output": output, **flags}, not_from_preset={*OF_A_PICTURE, *ToneOptions.declared})
    return screen_source(WedgeSource(), options.replace(interpolate="nearest"))


@_taking(CompileOptions)
def compile(design: PathLike | None, /, options: CompileOptions) -> Screen:
    """Compile a design file, a built-in screen, or with None, `text`.

    With an `output`, save it: as a `.screen`, a PostScript halftone dictionary (`.ps`) or a threshold image.
    """
    from rip.jobs.screens import compile_screen

    return compile_screen(design, options)


@_taking(ProofOptions)
def proof(design: PathLike | Screen | None, /, options: ProofOptions) -> "Image.Image":
    """One sheet on which to judge a screen. With an `output`, save it as PNG. Warns if the cell is too small."""
    from rip.jobs.screens import proof_screen

    return proof_screen(design, options)


def inspect(file: PathLike | Screen, /) -> dict[str, Any]:
    """Describe a compiled screen or a plate, or preflight a PDF, PostScript or picture file.

    The result is what `rip inspect --json` prints.
    """
    from rip.jobs.describe import describe_file, describe_screen

    if isinstance(file, Screen):
        return describe_screen(file)
    path = as_path(file, "The file to inspect")
    return describe_screen(load_screen(path)) if library.is_compiled(path) else describe_file(path)


def screens() -> list[dict[str, str]]:
    """The built-in screens: each one's `name`, `kind`, `description` and design `file`."""
    tables = {path: read_source(path).table for path in built_in("screen").values()}
    return [
        {
            "name": path.stem,
            "kind": table.get("kind", "artistic"),
            "description": table["description"],
            "file": str(path),
        }
        for path, table in tables.items()
    ]


def demo(folder: PathLike = "output") -> list[Result]:
    """Halftone the bundled photograph into `folder`: a picture to look at, and a poster's plate."""
    photograph = folders.bundled("photos") / "astronaut.png"
    return [
        halftone(photograph, Path(folder) / "demo.png", screen="bird-fish", cell="2.5mm", width="280mm"),
        halftone(photograph, Path(folder) / "demo.tif", screen="round", dpi=2400, lpi=150, width="420mm"),
    ]
