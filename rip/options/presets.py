"""Reading a job's options: the flags, over those of a preset."""

import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from rip import limits
from rip.errors import flag_name, warn, within
from rip.files import toml_tables
from rip.files.reading import named_file, read_text
from rip.image.opening import is_page_description
from rip.options.base import FROM_PRESET, Options, OutputKind, Settings
from rip.options.commands import DitherOptions
from rip.options.engrave import EngraveOptions
from rip.options.halftone import HalftoneOptions
from rip.options.written import locate_files
from rip.screen import library
from rip.writers import FORMATS, TIFF

FORMAT = 1

Kind = TypeVar("Kind", bound=Options)


class _PresetOptions(HalftoneOptions, EngraveOptions, DitherOptions):
    """Those that a preset is written in."""

    of_a_region: ClassVar[frozenset[str]] = HalftoneOptions.of_a_region | EngraveOptions.of_a_region


def read_options(
    kind: type[Kind], written: Mapping[str, Any], subject: object = None, not_from_preset: Collection[str] = ()
) -> Kind:
    """A job's options, from their values as written. Warns of any that is given and can have no effect on `subject`."""
    given = kind.parse(written)
    options = kind.of(_over_preset(kind, given, not_from_preset) if "preset" in given else given)
    for name in kind.declared:
        if name in given and options.is_set(name) and (reason := _idle_reason(name, options, subject)):
            flag = flag_name(f"no_{name}" if given[name] is False else name)
            warn(f"{flag} has no effect {reason}.")
    return options


def _is_absent(subject: object) -> bool:
    return isinstance(subject, str | os.PathLike) and not Path(subject).exists()


def _idle_reason(name: str, options: Options, subject: object) -> str | None:
    option = options.declared[name]
    if option.is_for_pdf and not is_page_description(subject) and not _is_absent(subject):
        return "on a picture, only on a PDF or PostScript file"
    if option.needs == "profile" and is_page_description(subject):  # a PDF may bring a profile of its own
        return None
    return options.idle_reason(name)


def _over_preset(kind: type[Options], given: Settings, left_out: Collection[str]) -> Settings:
    preset = _read_preset(named_file(given["preset"], "preset"))
    stored = {name: value for name, value in preset.items() if name not in left_out and _applies(name, kind, given)}
    # A commercial ruling would hide an artistic screen's shapes.
    if "screen" in given and library.kind_of(given["screen"]) in ("artistic", "compiled"):
        stored = {name: value for name, value in stored.items() if name not in ("lpi", "cell")}

    def unbeaten(own: Settings) -> Settings:
        """A flag, even one for all inks, beats an ink's own setting."""
        kept = kind.overlay(own, given).keys() - given.keys() - set(left_out)
        return {name: value for name, value in own.items() if name in kept and name in kind.declared}

    partial: Settings = {name: preset[name] for name in ("lpi", "cell", "angle", "min_dot") if name in preset}
    partial["ink"] = {ink: unbeaten(own) for ink, own in stored.pop("ink", {}).items()}
    return kind.overlay(stored, given) | {FROM_PRESET: partial}


def _applies(name: str, kind: type[Options], given: Settings) -> bool:
    """A preset's `method` is a dither's and its `angle` a screen's, so it takes the same option, not the same name."""
    option = _PresetOptions.declared[name]
    is_tiff = "output" in given and FORMATS.get(given["output"].suffix.lower()) is TIFF
    return kind.declared.get(name) is option and (is_tiff or option.only_for is not OutputKind.TIFF)


def _read_preset(path: Path) -> Settings:
    text = read_text(path, limits.DESIGN_BYTES)
    storable = {toml_tables.plain(name): each for name, each in _PresetOptions.declared.items() if each.in_presets}
    with within(str(path)):
        table = toml_tables.parse_toml(text)
        toml_tables.check_format(table, "preset", FORMAT)
        table = toml_tables.settings(table, ["format", "name", "description", *storable])
        written = {each.name: each.from_text(table[name]) for name, each in storable.items() if name in table}
        return _PresetOptions.parse(locate_files(written, _PresetOptions.declared, path))
