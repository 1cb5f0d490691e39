"""What the page asks for, as a call to the library and as the command that does the same."""

import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rip import units
from rip.drawing.stipple.edits import edits_file, strokes_in
from rip.errors import InputError, flag_name, shown
from rip.options import PICTURE_COMMANDS, FileUse, Option, PlateOptions, read_options
from rip.screen.editing import design_file
from rip.workbench.downloads import DOWNLOADS, Download
from rip.workbench.fields import SETTABLE
from rip.workbench.folder import Folder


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
    page: int | None = None  # the one to show, where the job has several

    def read_options(self, output: Path | None = None) -> PlateOptions:
        """The options for a view or, with an `output`, for the download."""
        written = self._for_download(output) if output else self.options
        return read_options(PICTURE_COMMANDS[self.command], written, self.image)

    def _for_download(self, output: Path) -> dict[str, Any]:
        return self.options | dict.fromkeys(self.download.switches, True) | {"output": output}

    @property
    def key(self) -> str:
        return repr((self.command, self.image, self.options, self.page))

    @property
    def output(self) -> str:
        return f"{self.image.stem.lstrip('-')}-{self.command}{self.download.suffix}"

    @property
    def command_line(self) -> str:
        written = self._for_download(Path(self.output))
        output = written.pop("output")
        flags = [word for name, value in written.items() for word in _words(name, value)]
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join
        return join(["rip", self.command, str(self.image), *flags, "-o", str(output)])


def _words(name: str, value: object) -> list[str]:
    if isinstance(value, list):
        return [word for each in value for word in _words(name, each)]
    if isinstance(value, bool):
        return [flag_name(name if value else f"no_{name}")]
    return [f"{flag_name(name)}={value}"] if str(value).startswith("-") else [flag_name(name), str(value)]


def read_order(asked: Any, folder: Folder) -> Order:
    if not isinstance(asked, dict) or not isinstance(written := asked.get("options", {}), dict):
        raise InputError(f"{shown(asked)} is not a job.")
    command = units.choice(asked.get("command"), "The command", SETTABLE)
    if (image := folder.file(asked.get("picture"))) is None:
        raise InputError(f"The picture {shown(asked.get('picture'))} is not in the workbench. Drop it in.")
    options: dict[str, Any] = {}
    for name, value in written.items():
        with _in_field(name):
            own = _read_values({name: value}, SETTABLE[command], folder)
            PICTURE_COMMANDS[command].parse(own)
            options |= own
    if command == "halftone" and asked.get("design"):
        options["screen"] = folder.keep("design", ".toml", design_file(asked["design"]))
    if command == "stipple" and asked.get("strokes"):
        options["edits"] = folder.keep("edits", ".json", edits_file(strokes_in(asked["strokes"])))
    download = DOWNLOADS[command][units.choice(asked.get("suffix", ".tif"), "The format", DOWNLOADS[command])]
    page = None if asked.get("shownPage") is None else units.whole(asked["shownPage"], "The page", 1, 10**6)
    return Order(command, image, options, download, page)


@contextmanager
def _in_field(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise FieldError(str(error), name) from None


def _read_values(written: object, known: Mapping[str, Option[Any, Any]], folder: Folder) -> dict[str, Any]:
    """The fields that are filled in, as Python would be given them. False is empty, and "off" is False."""
    if not isinstance(written, dict):
        raise InputError(f"{shown(written)} is not a set of options.")
    values: dict[str, Any] = {}
    for name, value in written.items():
        if name not in known:
            raise InputError(f"The workbench cannot set {flag_name(name)} to {shown(value)}.")
        if name == "text" and not str(value).strip():
            raise InputError("Type a text for the screen to be made of.")
        if name == "ink" and isinstance(value, dict):
            each_ink = {ink: _read_values(own, known, folder) for ink, own in value.items()}
            value = [f"{ink}:{_settings_text(own)}" for ink, own in each_ink.items() if own]
        several = value if isinstance(value, list) and known[name].syntax.reads is list else [value]
        read = [_read_value(known[name], each, folder) for each in several if each is not False and str(each).strip()]
        if read:
            values[name] = read if len(read) > 1 else read[0]
    return values


def _read_value(option: Option[Any, Any], value: object, folder: Folder) -> object:
    if not isinstance(value, str | bool) or "\0" in str(value):
        raise InputError(f"The workbench cannot set {option.flag} to {shown(value)}.")
    return _named(option, value, folder) if option.file else option.from_text(value)


def _settings_text(settings: Mapping[str, object]) -> str:
    """As they are written after an ink's name."""
    return ",".join(f"{flag_name(name).removeprefix('--')}={value}" for name, value in settings.items())


def _named(option: Option[Any, Any], value: object, folder: Folder) -> Path | str:
    """One of the user's files, or else a built-in name or a font's family."""
    if found := folder.file(value):
        return found
    if option.file is FileUse.READS or any(each in str(value) for each in "/\\."):
        raise InputError(f"{shown(value)} is not among the workbench's files. Drop it in.")
    return str(value)
