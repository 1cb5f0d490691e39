"""What the page asks for, as a call to the library and as the command that does the same."""

import os
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rip import units
from rip.drawing.stipple.edits import edits_file, strokes_in
from rip.errors import InputError, flag_name, noting_warnings, shown
from rip.jobs.enlarging import with_cells_to_see
from rip.jobs.guilloche import for_its_pen
from rip.options import (
    PICTURE_COMMANDS,
    DrawingOptions,
    EngraveOptions,
    GuillocheOptions,
    HalftoneOptions,
    PlateOptions,
    read_options,
)
from rip.options.hidden import HideOptions
from rip.screen.editing import design_file
from rip.units import Resolution
from rip.workbench.downloads import DECODER, DOWNLOADS, IN_COLOUR, PLATES, Download, in_colour
from rip.workbench.fields import SETTABLE
from rip.workbench.folder import Folder
from rip.workbench.values import ValueReader, as_text

_CURVES_DPI = Resolution(2400, 2400)  # at which curves are shown, as they have no device of their own
_MOST_PAGE = 10**6
_OF_THE_FILE = ("output", "composite", "decoder", "vector", "cut", "machine", "compression", "rows_per_strip")


class FieldError(InputError):
    """A mistake in the value of one option, which the page can mark."""

    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class Order:
    command: str
    image: Path | None  # None for guilloche
    options: dict[str, Any]  # as they are written; a list for a flag that is given several times
    download: Download
    written_by: str = "output"  # the option that names the download
    page: int | None = None  # the one to show, where the job has several

    def download_options(self, folder: Path = Path()) -> PlateOptions:
        """Those that write the download into `folder`."""
        return read_options(PICTURE_COMMANDS[self.command], self._written(folder), self.image)

    def view_options(self) -> PlateOptions:
        """Those that make what the download has in it, and write nothing. They give the download's warnings."""
        options = self.download_options()
        if isinstance(options, DrawingOptions):
            return options.replace(output=None, plate=options.makes_plates)
        if isinstance(options, HalftoneOptions) and options.makes_outlines:
            options = with_cells_to_see(options)
        elif isinstance(options, EngraveOptions) and options.makes_outlines and not options.dpi:
            options = options.traced_at(_CURVES_DPI.x)
        elif isinstance(options, GuillocheOptions) and options.makes_outlines:
            options = for_its_pen(options).replace(dpi=_CURVES_DPI)
        return options.replace(**dict.fromkeys(_OF_THE_FILE))

    def _written(self, folder: Path) -> dict[str, Any]:
        switched = {self.download.switch: self.download.turns_on} if self.download.switch else {}
        return self.options | switched | {self.written_by: folder / self.file_name}

    @property
    def picture(self) -> Path:
        if self.image is None:
            raise InputError("A guilloche has no picture.")
        return self.image

    @property
    def file_name(self) -> str:
        stem = f"{self.image.stem.lstrip('-')}-" if self.image else ""
        return f"{stem}{'decoder' if self.written_by == 'decoder' else self.command}{self.download.suffix}"

    @property
    def command_line(self) -> str:
        flags = [word for name, value in self._written(Path()).items() for word in _words(name, value)]
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join
        return join(["rip", self.command, *([str(self.image)] if self.image else []), *flags])


def _words(name: str, value: object) -> list[str]:
    if isinstance(value, list):
        return [word for each in value for word in _words(name, each)]
    if isinstance(value, bool):
        return [flag_name(name if value else f"no_{name}")]
    flag = "-o" if name == "output" else flag_name(name)
    text = as_text(value)
    return [f"{flag}={text}"] if text.startswith("-") else [flag, text]


def read_order(asked: Any, folder: Folder) -> Order:
    if not isinstance(asked, dict) or not isinstance(written := asked.get("options", {}), dict):
        raise InputError(f"{shown(asked)} is not a job.")
    command = units.choice(asked.get("command"), "The command", SETTABLE)
    image = None if command == "guilloche" else folder.file(asked.get("picture"))
    if image is None and command != "guilloche":
        raise InputError(f"The picture {shown(asked.get('picture'))} is not in the workbench. Drop it in.")
    options = _read_fields(written, command, folder)
    if command == "halftone" and asked.get("design"):
        options["screen"] = folder.keep("design", ".toml", design_file(asked["design"]))
    if command == "stipple" and asked.get("strokes"):
        options["edits"] = folder.keep("edits", ".json", edits_file(strokes_in(asked["strokes"])))
    download = DOWNLOADS[command][units.choice(asked.get("suffix", ".tif"), "The format", DOWNLOADS[command])]
    page = None if asked.get("shownPage") is None else units.whole(asked["shownPage"], "The page", 1, _MOST_PAGE)
    if download.group in (PLATES, IN_COLOUR) and _has_no_plates(command, options):
        return Order(command, image, options, in_colour(download), page=page)
    if download.group == DECODER and not _hides_something(command, options):
        raise FieldError(
            "There is nothing for a decoder to show. Give --hide a word, or choose another format.", "hide"
        )
    return Order(command, image, options, download, download.option, page)


def _read_fields(written: dict[str, Any], command: str, folder: Folder) -> dict[str, Any]:
    """Each is parsed by itself, so that a mistake is known to be that field's."""
    reader, options = ValueReader(SETTABLE[command], folder), dict[str, Any]()
    for name, value in written.items():
        try:
            own = reader.read({name: value})
            PICTURE_COMMANDS[command].parse(own)
        except InputError as error:
            raise FieldError(str(error), name) from None
        options |= own
    return options


def _read_quietly(command: str, written: dict[str, Any]) -> PlateOptions:
    with noting_warnings(quietly=True):  # they depend on the download, and are given with it
        return read_options(PICTURE_COMMANDS[command], written)


def _hides_something(command: str, written: dict[str, Any]) -> bool:
    options = _read_quietly(command, written)
    return isinstance(options, HideOptions) and options.hides_something


def _has_no_plates(command: str, written: dict[str, Any]) -> bool:
    options = _read_quietly(command, written)
    return isinstance(options, HalftoneOptions) and options.is_in_rgb
