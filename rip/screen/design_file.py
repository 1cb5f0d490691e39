"""Reading a design from TOML."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from rip import limits, units
from rip.errors import InputError, shown, suggestion
from rip.geometry.pathdata import read_path
from rip.geometry.shape import Shape
from rip.screen.design import EVEN, KINDS, TONES, Design, Ease, Key

FORMAT = 1


def parse_design(text: str, path: Path) -> Design:
    with _within(str(path)):
        written = _toml(text)
        version = next((value for name, value in written.items() if name.lower() == "format"), 1)
        if units.whole(version, "format", 1, 2**31) > FORMAT:
            raise InputError(f"this design has format {version}, and this rip reads {FORMAT}. Upgrade rip.")
        table = _settings(written, ("format", "name", "description", "kind", "tone", "key"))
        return Design(
            name=_text(table, "name", path.stem),
            keys=_keys(table.get("key")),
            tone=units.choice(table.get("tone", TONES[0]), "tone", TONES),
            kind=units.choice(table.get("kind", KINDS[0]), "kind", KINDS),
            description=_text(table, "description", ""),
        )


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        number = re.search(r"at line (\d+)", str(error))
        bad_line = text.split("\n")[int(number[1]) - 1].strip() if number else ""
        mend = f" Mend {shown(bad_line)}." if bad_line else ""
        if re.search("[\u2018\u2019\u201c\u201d]", bad_line):
            mend += ' Use straight quotes ("), not curly ones.'
        raise InputError(f"this is not valid TOML: {error}.{mend}") from None


def _settings(table: dict[str, Any], known: Sequence[str]) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for written, value in table.items():
        name = written.lower()
        if name not in known:
            raise InputError(f"{shown(written)} is not a setting here. {suggestion(name, known)}")
        if name in settings:
            raise InputError(f"'{name}' is given twice, in different letter case. Keep one.")
        settings[name] = value
    return settings


def _text(table: dict[str, Any], name: str, default: str) -> str:
    value = table.get(name, default)
    if not isinstance(value, str):
        raise InputError(f"{name} must be text in quotes, not {shown(value)}.")
    return value


def _keys(tables: object) -> tuple[Key, ...]:
    if not tables or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise InputError("a design needs at least one [[key]] section, in double brackets, with an ink and a path.")
    if len(tables) > limits.DESIGN_KEYS:
        raise InputError(f"{len(tables)} keys are over the limit of {limits.DESIGN_KEYS}. Keep fewer.")
    keys: list[Key] = []
    segments = 0
    for number, table in enumerate(tables, 1):
        with _within(f"key {number}"):
            settings = _settings(table, ("ink", "path", "paint", "offset", "ease"))
            keys.append(_key(settings, limits.DESIGN_SEGMENTS - segments))
            segments += sum(map(len, keys[-1].shape.contours))
    keys.sort(key=lambda key: (key.ink, key.shape.paper))
    for before, after in pairwise(keys):
        if (before.ink, before.shape.paper) == (after.ink, after.shape.paper):
            raise InputError(f"two keys of the same paint have ink = {after.ink:g}. Give each its own ink.")
    return tuple(keys)


def _key(settings: dict[str, Any], most_segments: int) -> Key:
    for name, example in (("ink", "0.2"), ("path", '"M.3 .3 H.7 V.7 H.3 Z"')):
        if name not in settings:
            raise InputError(f"it has no {name}. Add a line such as {name} = {example}")
    ink = units.finite(settings["ink"], "ink")
    if not 0 <= ink <= 1:
        raise InputError(f"ink must be from 0 to 1 (0.2 is 20%), not {ink:g}.")

    data = _text(settings, "path", "")
    too_many = InputError(f"the design is over the limit of {limits.DESIGN_SEGMENTS:,} segments. Simplify its paths.")
    if len(re.findall(r"\d*\.?\d+", data)) > 8 * most_segments:  # parsing so many would take long
        raise too_many
    contours = read_path(data)
    if sum(map(len, contours)) > most_segments:
        raise too_many
    if not contours:
        raise InputError(f"the path {shown(data)} draws nothing. Give it a closed outline.")

    paint = units.choice(settings.get("paint", "ink"), "paint", ("ink", "paper"))
    shape = Shape(contours, paint == "paper").moved(np.array(_pair(settings.get("offset", [0, 0]), "offset")))
    reach = np.abs(np.concatenate(shape.contours)).max()
    if not reach <= limits.KEY_REACH_CELLS:
        raise InputError(
            f"the path and offset reach {reach:g}, and the limit is {limits.KEY_REACH_CELLS}. "
            "The cell runs from 0 to 1: scale the path to it."
        )
    return Key(ink, shape, _ease(settings["ease"]) if "ease" in settings else EVEN)


def _pair(value: object, name: str) -> tuple[float, float]:
    if not isinstance(value, list) or len(value) != 2:
        raise InputError(f"{name} must be two numbers, as in [0.5, 0.5], not {shown(value)}.")
    return units.finite(value[0], name), units.finite(value[1], name)


def _ease(value: object) -> Ease:
    points = tuple(_pair(point, "each point of ease") for point in value) if isinstance(value, list) else ()
    rises = all(a[0] < b[0] and 0 <= b[1] <= 1 for a, b in pairwise(points))
    if not points or (points[0], points[-1]) != EVEN or not rises:
        raise InputError(
            "ease must run from [0, 0] to [1, 1], each first number greater than the last and each second from 0 to 1, "
            f"not {shown(value)}."
        )
    return points
