"""Finished plates that are laid on a job's own, as users write them: `rosette.tif:x=20mm,y=8mm,ink=Navy=#1d2951`."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from rip import units
from rip.errors import InputError, shown, suggestion, within
from rip.files.reading import PathLike, as_path
from rip.options.base import HeldFiles, Option, Options
from rip.options.ink_names import parse_inks
from rip.options.syntax import Syntax
from rip.values import Ink

BOX, ELLIPSE = "box", "ellipse"

_SETTINGS = "x", "y", "ink", "knockout"
_AFTER_FILE = r"(?i):(?=\s*[a-z]+\s*(?:=|,|$))"  # never the colon of C:\art
_NEXT_SETTING = r"(?i),(?=\s*[a-z]+\s*(?:=|,|$))"
_MOST_PLACED = 100
_WIDEST_HALO_MM = 5

_Written = PathLike | Mapping[str, object]


class PlacedPlate(NamedTuple):
    file: Path
    x_mm: float  # of its top left corner, from the picture's
    y_mm: float
    ink: Ink | str | None  # an ink with its colour, or the name of one of the job's; None if the job has only one
    knockout: str | float | None  # what it clears beneath it: BOX, ELLIPSE, or all within this many mm of its ink

    @property
    def flag(self) -> str:
        """For messages."""
        return f"--place {self.file}"


def _tables(value: object, name: str) -> list[dict[str, Any]]:
    """Each plate's `file` and settings, as they are written."""
    if isinstance(value, tuple | list):
        return [table for each in value for table in _tables(each, name)]
    if isinstance(value, Mapping) and "file" in value:
        return [dict(value)]
    if isinstance(value, os.PathLike):
        return [{"file": value}]
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{name} must be a file and its settings, as in seal.tif:x=20mm,y=8mm, not {shown(value)}.")
    file, *rest = re.split(_AFTER_FILE, value, maxsplit=1)
    table = {"file": file.strip()}
    for part in re.split(_NEXT_SETTING, rest[0]) if rest else ():
        setting, _, written = part.partition("=")
        if (setting := setting.strip().lower()) in table:
            raise InputError(f"{name} {file}: {shown(setting)} is given twice. Keep one.")
        table[setting] = written.strip()
    return [table]


def _parse_placed(value: object, name: str) -> tuple[PlacedPlate, ...]:
    if len(tables := _tables(value, name)) > _MOST_PLACED:
        raise InputError(f"{len(tables)} of {name} are over the limit of {_MOST_PLACED}. Join some of them first.")
    return tuple(_placed(table, name) for table in tables)


def _placed(table: Mapping[str, Any], name: str) -> PlacedPlate:
    file = as_path(table["file"], name)
    with within(f"{name} {file}"):
        if unknown := [each for each in table if each not in ("file", *_SETTINGS)]:
            raise InputError(f"it has no setting {shown(unknown[0])}. {suggestion(str(unknown[0]), _SETTINGS)}")
        x_mm, y_mm = (units.gap_mm(_with_point(table.get(axis, 0)), axis) for axis in "xy")
        ink, knockout = table.get("ink"), table.get("knockout")
        return PlacedPlate(file, x_mm, y_mm, ink if ink is None else _ink(ink), _knockout(knockout))


def _with_point(length: object) -> str:
    """A spreadsheet may have a decimal comma."""
    return re.sub(r"(?<=\d),(?=\d)", ".", str(length))


def _ink(written: object) -> Ink | str:
    ink, *others = parse_inks([written], "ink")
    if others:
        raise InputError(f"a plate has one ink, and {shown(written)} is several.")
    return ink


def _knockout(written: object) -> str | float | None:
    if written is None:
        return None
    if (word := str(written).strip().lower()) in (BOX, ELLIPSE):
        return word
    with suppress(InputError):
        if (halo_mm := units.gap_mm(_with_point(word), "knockout")) <= _WIDEST_HALO_MM:
            return halo_mm
    raise InputError(
        f"knockout must be {BOX}, {ELLIPSE}, or how far to clear round its ink, from 0mm to {_WIDEST_HALO_MM}mm, "
        f"not {shown(written)}."
    )


def _files(value: object) -> Iterator[Path]:
    if isinstance(value, tuple) and all(isinstance(each, PlacedPlate) for each in value):
        yield from (each.file for each in value)
        return
    with suppress(InputError):  # which is reported when it is parsed
        yield from [as_path(table["file"], "--place") for table in _tables(value, "--place")]


def _with_files_located(value: object, locate: Callable[[str], Path]) -> object:
    return [table | {"file": str(locate(str(table["file"])))} for table in _tables(value, "--place")]


class PlaceOptions(Options):
    heading: ClassVar[str] = "Placed plates"

    place: Option[_Written | Sequence[_Written] | None, tuple[PlacedPlate, ...] | None] = Option(
        Syntax("FILE:SETTINGS", _parse_placed, list, is_words=True),
        "Lay a finished 1-bit plate on this job's, pixel for pixel, as in seal.tif:x=20mm,y=8mm,ink=Navy=#1d2951. "
        "With knockout=box, ellipse or a length, it clears what is beneath. Repeatable.",
        holds_files=HeldFiles(_files, _with_files_located),
    )
