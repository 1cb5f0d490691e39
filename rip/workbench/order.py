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
from rip.options import PICTURE_COMMANDS, DrawingOptions, HalftoneOptions, PlateOptions, read_options
from rip.screen.editing import design_file
from rip.workbench.downloads import DOWNLOADS, IN_COLOUR, PLATES, Download, in_colour
from rip.workbench.fields import SETTABLE
from rip.workbench.folder import Folder
from rip.workbench.values import ValueReader, as_text

_MOST_PAGE = 10**6
_OF_THE_FILE = ("output", "composite", "vector", "cut", "machine", "compression", "rows_per_strip")


class FieldError(InputError):
    """A mistake in the value of one option, which the page can mark."""

    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class Order:
    command: str
    image: Path
    options: dict[str, Any]  # as they are written; a list for a flag that is given several times
    download: Download
    is_composite: bool = False  # the download shows the job's plates together, and is not the job's own output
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
        return options.replace(**dict.fromkeys(_OF_THE_FILE))

    def _written(self, folder: Path) -> dict[str, Any]:
        switched = {self.download.switch: True} if self.download.switch else {}
        return self.options | switched | {"composite" if self.is_composite else "output": folder / self.file_name}

    @property
    def file_name(self) -> str:
        return f"{self.image.stem.lstrip('-')}-{self.command}{self.download.suffix}"

    @property
    def command_line(self) -> str:
        flags = [word for name, value in self._written(Path()).items() for word in _words(name, value)]
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join
        return join(["rip", self.command, str(self.image), *flags])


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
    if (image := folder.file(asked.get("picture"))) is None:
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
    return Order(command, image, options, download, download.group == IN_COLOUR, page)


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


def _has_no_plates(command: str, written: dict[str, Any]) -> bool:
    with noting_warnings(quietly=True):  # they depend on the download, and are given with it
        options = read_options(PICTURE_COMMANDS[command], written)
    return isinstance(options, HalftoneOptions) and options.is_in_rgb
