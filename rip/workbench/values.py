"""Reading the values of the page's fields, into what Python or the command line would be given."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rip.errors import InputError, flag_name, shown, warn
from rip.files.cache import memoized
from rip.options import FileUse, Option
from rip.options.hidden import names_a_file
from rip.workbench.folder import Folder
from rip.workbench.painting import mask_file, read_painting

_QUOTES = {'"': '"', "'": "'", "\N{LEFT DOUBLE QUOTATION MARK}": "\N{RIGHT DOUBLE QUOTATION MARK}"}


class ValueReader:
    """It takes only the options that are `known`, and only the files that are in `folder`."""

    def __init__(self, known: Mapping[str, Option[Any, Any]], folder: Folder) -> None:
        self._known, self._folder = known, folder

    def read(self, written: object) -> dict[str, Any]:
        """The fields that are filled in. False is an empty field, and the word "off" turns a switch off."""
        if not isinstance(written, dict):
            raise InputError(f"{shown(written)} is not a set of options.")
        values: dict[str, Any] = {}
        for name, value in written.items():
            if name not in self._known:
                raise InputError(f"The workbench cannot set {flag_name(name)} to {shown(value)}.")
            if name == "text" and "screen" in self._known and not str(value).strip():
                raise InputError("Type a text for the screen to be made of.")
            if each := self._each_value(self._known[name], value):
                values[name] = each if len(each) > 1 else each[0]
        return values

    def _each_value(self, option: Option[Any, Any], value: object) -> list[Any]:
        """One for each time that the flag is given."""
        if option.name == "ink" and isinstance(value, dict):
            each_ink = {ink: self.read(own) for ink, own in value.items()}
            return [f"{ink}:{_settings_text(own, quotes=False)}" for ink, own in each_ink.items() if own]
        if option.name == "region":
            return self._regions(value)
        if option.name == "mask" and isinstance(value, dict):
            if not (masks := self._masks(value)):
                warn("The painted --mask would hide everything, so it is not used yet. Paint in what is to print.")
            return masks
        several = value if isinstance(value, list) and option.syntax.reads is list else [value]
        values = [self._one_value(option, each) for each in several if each is not False and str(each).strip()]
        if option.holds_files and values:
            return [_as_written(each) for each in option.holds_files.located(values, self._uploaded)]
        return values

    def _uploaded(self, name: object) -> Path:
        if (found := self._folder.file(name)) is None:
            raise InputError(f"{shown(name)} is not among the workbench's files. Drop it in.")
        return found

    def _one_value(self, option: Option[Any, Any], value: object) -> object:
        if not isinstance(value, str | bool) or "\0" in str(value):
            raise InputError(f"The workbench cannot set {option.flag} to {shown(value)}.")
        if not option.file:
            return option.from_text(value)
        if found := self._folder.file(value):
            return found
        if option.name == "hide" and not names_a_file(str(value)):  # so no file elsewhere can be taken for the words
            return "text=" + str(value).removeprefix("text=")
        if option.file is FileUse.READS or any(each in str(value) for each in "/\\."):
            return self._uploaded(value)
        return str(value)  # a built-in name, or a font's family

    def _regions(self, written: object) -> list[str]:
        """One that has no mask yet, or an empty one, is left out."""
        if not isinstance(written, list) or not all(isinstance(each, dict) for each in written):
            raise InputError(f"{shown(written)} is not a list of regions.")
        regions = []
        for number, region in enumerate(written, 1):
            if not (masks := self._masks(region.get("mask", ""))):
                warn(f"Region {number} is empty. Paint it on the print, or choose a mask for it.")
            for mask in masks:
                settings = self.read(region.get("options")) | ({"invert": True} if region.get("invert") else {})
                regions.append(f"{mask}:{_settings_text(settings, quotes=True)}")
        return regions

    def _masks(self, written: object) -> list[Any]:
        """The one mask that is named or painted, or none if it is empty."""
        if not isinstance(written, dict):
            return self._each_value(self._known["mask"], written)
        painting = read_painting(written)
        content = memoized(painting, lambda: mask_file(painting), lambda made: len(made or b""))
        return [self._folder.keep("mask", ".png", content)] if content else []


def _as_written(value: object) -> object:
    """A placed plate's table, as its flag takes it."""
    if not isinstance(value, dict):
        return value
    settings = _settings_text({name: each for name, each in value.items() if name != "file"}, quotes=False)
    return f"{value['file']}:{settings}" if settings else value["file"]


def as_text(value: object) -> str:
    """As a user would type it: a whole number has no point."""
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _settings_text(settings: Mapping[str, object], quotes: bool) -> str:
    """As they are written after the name of an ink or of a region's mask. Only a region's can be in quotes."""
    parts = []
    for name, value in settings.items():
        for each in value if isinstance(value, list) else [value]:
            text = ("on" if each else "off") if isinstance(each, bool) else as_text(each)
            parts.append(f"{flag_name(name).removeprefix('--')}={_quoted(text) if quotes else text}")
    return ",".join(parts)


def _quoted(text: str) -> str:
    """As it is, unless a part of it might be taken for the next setting, or be trimmed off."""
    if "," not in text and text == text.strip() and not text.startswith(tuple(_QUOTES)):
        return text
    for opening, closing in _QUOTES.items():
        if not re.search(rf"{closing}\s*,", text):
            return f"{opening}{text}{closing}"
    raise InputError(f"A region's text cannot have a comma after every kind of quotation mark, as {shown(text)} has.")
