"""The library's verbs. Each command is one call to one of these."""

import functools
import inspect as introspect
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar

from rip import folders
from rip.describe import describe_plate, describe_screen
from rip.errors import InputError
from rip.geometry.maps.spec import read_specs
from rip.image.place import blurred, place
from rip.image.read import ImageSource, read_picture
from rip.options import HalftoneOptions, ProofOptions, ScreenOptions
from rip.raster import finish
from rip.raster.halftone import halftone as apply_screen
from rip.reading import PathLike, as_path
from rip.saving import protect_inputs, whole_file
from rip.screen import library
from rip.screen.screen_file import load_screen, save_screen
from rip.screen.source import read_source
from rip.values import Plate, Screen
from rip.writers import write_plate, writer_for

if TYPE_CHECKING:
    from PIL import Image

P = ParamSpec("P")
Subject = TypeVar("Subject")
Options = TypeVar("Options")
Made = TypeVar("Made")


def _taking(
    options: Callable[P, Options],
) -> Callable[[Callable[[Subject, Options], Made]], Callable[Concatenate[Subject, P], Made]]:
    """Gives a verb the fields of an options class as its own arguments, for type checkers and for `help` alike."""

    def decorate(verb: Callable[[Subject, Options], Made]) -> Callable[Concatenate[Subject, P], Made]:
        @functools.wraps(verb)
        def call(subject: Subject, /, *args: P.args, **kwargs: P.kwargs) -> Made:
            return verb(subject, options(*args, **kwargs))

        own = introspect.signature(verb)
        parameters = [next(iter(own.parameters.values())), *introspect.signature(options).parameters.values()]
        call.__dict__["__signature__"] = own.replace(parameters=parameters)
        return call

    return decorate


@dataclass(frozen=True, kw_only=True)
class Result:
    """What `halftone` made."""

    plate: Plate
    screen: Screen
    placement: str  # the image's pixels and resolution on paper, and where that came from, for people to read
    output: Path | None
    ink: float | None  # the share of the plate that inks, counted as it is written


@_taking(HalftoneOptions)
def halftone(image: ImageSource, /, options: HalftoneOptions) -> Result:
    """Screen a picture: a path, a PIL image or a numpy array. The keywords are the flags of `rip halftone`.

    With an `output`, the plate is written there. Without one, nothing is written, and the plate makes its bands
    when they are asked for.
    """
    output = None if options.output is None else Path(options.output)
    screen_files = library.files(options.screen, options)
    if output is not None:
        writer_for(output, options)
        image_file = image if isinstance(image, str | os.PathLike) else getattr(image, "filename", None)
        protect_inputs(output, [*screen_files, *([Path(os.fsdecode(image_file))] if image_file else [])])

    ink, placement = place(read_picture(image), options, options.threads)
    if options.resolution:
        ink.device_size(options.resolution)  # refuses a bad size before a long compile
    screen, finer, _ = library.find(options.screen, options)
    if options.blur_mm:
        ink = blurred(ink, options.blur_mm, options.threads)
    sampling = options.interpolate.strip().lower(), options.per_cell, options.threads
    if options.map:
        from rip.raster.morph import morph

        plate = morph(ink, screen, finer, read_specs(options.map, "--map"), int(options.seed), *sampling)
    else:
        plate = apply_screen(ink, screen, *sampling)
    if options.mirror:
        plate = finish.mirrored(plate)
    if options.negative:
        plate = finish.negative(plate)
    inked = None if output is None else write_plate(plate, output, options)
    return Result(plate=plate, screen=screen, placement=placement, output=output, ink=inked)


@_taking(ScreenOptions)
def compile(design: PathLike | None, /, options: ScreenOptions) -> Screen:
    """Compile a design file, a built-in screen, or with None, `text`. With an `output`, save it as a `.screen` file."""
    output = _output(options, ".screen", "a compiled screen", design)
    screen = library.find(design, options).screen
    if output is not None:
        save_screen(screen, output)
    return screen


@_taking(ProofOptions)
def proof(design: PathLike | Screen | None, /, options: ProofOptions) -> "Image.Image":
    """One sheet on which to judge a screen. With an `output`, save it as PNG. Warns if the cell is too small."""
    from rip.proofing.sheet import proof_sheet

    output = _output(options, ".png", "a proof", design)
    found = library.find(design, options)
    sheet = proof_sheet(found.screen, found.design(), options.percentages)
    if output is not None:
        with whole_file(output) as stream:
            sheet.save(stream, "PNG")
    return sheet


def _output(options: ScreenOptions, suffix: str, what: str, design: library.Named) -> Path | None:
    if design is None and options.text is None and options.text_file is None:
        raise InputError("Name a design or a built-in screen, or give --text.")
    if options.output is None:
        return None
    output = Path(options.output)
    if output.suffix.lower() != suffix:
        raise InputError(f"{output}: {what}'s name must end in {suffix}.")
    protect_inputs(output, library.files(design, options))
    return output


def inspect(file: PathLike | Screen, /) -> dict[str, Any]:
    """Describe a compiled screen or a plate, as `rip inspect --json` does."""
    if isinstance(file, Screen):
        return describe_screen(file)
    path = as_path(file, "The file to inspect")
    return describe_screen(load_screen(path)) if library.is_compiled(path) else describe_plate(path)


def screens() -> list[dict[str, str]]:
    """The built-in screens: each one's `name`, `kind`, `description` and design `file`."""
    tables = {path: read_source(path).table for path in library.built_in().values()}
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
        halftone(photograph, Path(folder) / "demo.png", screen="bird-fish", cell="2mm", width="280mm", blur="0.5mm"),
        halftone(photograph, Path(folder) / "demo.tif", screen="round", dpi=2400, lpi=150, width="420mm"),
    ]
