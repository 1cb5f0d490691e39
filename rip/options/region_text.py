"""Regions as users write them: `face.png:text=Ada,letter-height=1mm`, or in tables."""

import re
from collections.abc import Mapping
from typing import Any

from rip.errors import InputError, shown
from rip.geometry.maps.spec import MAPS

_SWITCHES = "invert", "per_cell", "vertical"  # which need no value
_REPEATABLE = "font", "map"
_OF_MAPS = {setting for _, settings in MAPS.values() for setting in settings}
_AXIS_TAG_LETTERS = 4

_NAME = r"\s*(?:--)?([^\W\d][\w-]*)\s*"
_SWITCH = rf"\s*(?:--)?(no[-_])?({'|'.join(_SWITCHES).replace('_', '[-_]')})\s*(?=,|$)"
_AFTER_MASK = rf"(?i):(?={_NAME}=|{_SWITCH})"  # never the colon of C:\art
_QUOTED = r"""(?s)\s*(?:"(.*?)"|'(.*?)'|\u201c(.*?)\u201d)\s*(?=,|$)"""
_NEXT_SETTING = rf"(?i),(?={_NAME}=|{_SWITCH})"


def split_regions(value: object, option: str) -> list[dict[str, Any]]:
    """Each region's `mask` and settings, as they are written.

    `value` is text, a table that has a `mask`, a table of settings by mask, or a list of any of those.
    """
    if isinstance(value, tuple | list):
        return [region for each in value for region in split_regions(each, option)]
    if isinstance(value, str) and (colon := re.search(_AFTER_MASK, value)) and value[: colon.start()].strip():
        return [_region(value[: colon.start()].strip(), value[colon.end() :], option)]
    if isinstance(value, Mapping):
        table = {_plain(name): each for name, each in value.items()}
        if "mask" in table and not isinstance(table["mask"], Mapping):
            return [table]
        if all(isinstance(each, Mapping) or "=" in str(each) for each in value.values()):
            return [_region(mask, own, option) for mask, own in value.items()]
    raise InputError(
        f"{option} must be a mask and its settings, as in face.png:screen=hearts,cell=3mm, not {shown(value)}."
    )


def _region(mask: object, settings: object, option: str) -> dict[str, Any]:
    if isinstance(settings, Mapping):
        return {_plain(name): each for name, each in settings.items()} | {"mask": mask}
    region: dict[str, Any] = {"mask": mask}
    rest = str(settings)
    while rest.strip():
        name, value, rest = _first_setting(rest, option)
        if name in _REPEATABLE:
            region.setdefault(name, []).append(value)
        elif name in region:
            raise InputError(f"{option} {mask}: {shown(name.replace('_', '-'))} is given twice. Keep one.")
        else:
            region[name] = value
    return region


def _first_setting(text: str, option: str) -> tuple[str, object, str]:
    """Its name, its value, and the settings after it."""
    if switch := re.match(_SWITCH, text, re.IGNORECASE):
        return _plain(switch[2]), not switch[1], text[switch.end() + 1 :]
    if not (named := re.match(f"{_NAME}=", text)):
        raise InputError(f"{option}: write each setting as name=value, as in cell=3mm, not {shown(text)}.")
    name, text = _plain(named[1]), text[named.end() :]
    if quoted := re.match(_QUOTED, text):
        return name, "".join(filter(None, quoted.groups())), text[quoted.end() + 1 :]
    commas = (each.start() for each in re.finditer(_NEXT_SETTING, text) if not _is_part_of(name, each[1] or ""))
    end = next(commas, len(text))
    return name, text[:end].strip(), text[end + 1 :]


def _is_part_of(setting: str, name: str) -> bool:
    """Maps and a font's axes have settings of their own."""
    if setting == "axes":
        return len(name) == _AXIS_TAG_LETTERS and name.lower() not in ("cell", "font", "seed", "text")
    return setting == "map" and name.lower() in _OF_MAPS


def _plain(name: object) -> str:
    plain = str(name).strip().lower().replace("-", "_").strip("_")
    return "as_" if plain == "as" else plain
