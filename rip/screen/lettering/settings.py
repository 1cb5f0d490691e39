"""What a text screen is made from: the flags, over whatever a design file says."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from rip import limits, units
from rip.errors import InputError, shown, within
from rip.files import toml_tables
from rip.files.cache import file_digest
from rip.files.reading import PathLike, as_path, beside, is_file, read_text
from rip.screen.lettering.font_finder import Face, find_font
from rip.screen.source import DesignSource, top_level

SHADOWS = ("turn", "inline", "swell", "reverse")
WEIGHTS = ("even", "per-letter")
SPACES = ("clear", "tint")


class Spacing(NamedTuple):
    """A length on paper, or else a multiple of the letter height."""

    amount: float
    is_mm: bool = False

    def in_heights(self, height_mm: float) -> float:
        return self.amount / height_mm if self.is_mm else self.amount


class LetterSettings(NamedTuple):
    """What the flags, or a design file, say about lettering, under the options' own names. None is not said."""

    text: str | None = None
    text_file: Path | None = None
    font: tuple[PathLike, ...] | None = None
    axes: Mapping[str, float] | None = None
    letter_height: float | None = None  # in millimetres, as the other lengths are
    shadows: str | None = None
    min_stroke: float | None = None
    min_gap: float | None = None
    spaces: str | None = None
    tracking: Spacing | None = None
    leading: Spacing | None = None
    vertical: bool | None = None
    weight: str | None = None

    @property
    def given(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value is not None}

    @property
    def has_text(self) -> bool:
        return self.text is not None or self.text_file is not None


@dataclass(frozen=True)
class Lettering:
    name: str
    text: str
    faces: tuple[Face, ...]  # the font, and its fallbacks
    height_mm: float | None
    shadows: str
    min_stroke_mm: float
    min_gap_mm: float
    spaces: str  # one of SPACES, or the character that stands for a space
    tracking: Spacing | None
    leading: Spacing | None
    is_vertical: bool
    weight: str
    map: object  # a design's [map], as written

    @property
    def recipe(self) -> object:
        return replace(self, faces=tuple(each._replace(path=Path(file_digest(each.path))) for each in self.faces))


def holds_text(source: DesignSource) -> bool:
    return any(toml_tables.plain(name) in ("text", "text-file") for name in source.table)


def lettering_for(source: DesignSource | None, flags: LetterSettings) -> Lettering:
    stored, table = LetterSettings(), {}
    if source:
        with within(str(source.path)):
            table = top_level(source.table, [toml_tables.plain(name) for name in LetterSettings._fields])
            stored = _read_settings(table, source.path)
            toml_tables.text(table, "name", "")
    if flags.has_text:
        stored = stored._replace(text=None, text_file=None)
    if flags.font is not None:
        stored = stored._replace(axes=None)
    chosen = stored._replace(**flags.given)

    written = chosen.text if chosen.text_file is None else read_text(chosen.text_file, limits.DESIGN_BYTES)
    text = one_line(written or "")
    face, *fallbacks = map(find_font, chosen.font or [None])
    return Lettering(
        name=table.get("name", text if len(text) <= 40 else text[:37] + "..."),
        text=text,
        faces=(face._replace(axes={**face.axes, **(chosen.axes or {})}), *fallbacks),
        height_mm=chosen.letter_height,
        shadows=units.choice(chosen.shadows or SHADOWS[0], "For text, --shadows", SHADOWS),
        min_stroke_mm=chosen.min_stroke or 0.0,
        min_gap_mm=chosen.min_gap or 0.0,
        spaces=chosen.spaces or SPACES[0],
        tracking=chosen.tracking,
        leading=chosen.leading,
        is_vertical=bool(chosen.vertical),
        weight=chosen.weight or WEIGHTS[0],
        map=table.get("map"),
    )


def _read_settings(table: toml_tables.Table, design: Path) -> LetterSettings:
    def text(value: object, name: str) -> str:
        return toml_tables.text(table, name, "")

    parsers: dict[str, Callable[[object, str], Any]] = {
        "text": text,
        "text-file": lambda value, name: beside(design, text(value, name)),
        "font": lambda value, name: tuple(font_beside(design, each) for each in parse_fonts(value, name)),
        "axes": parse_axes,
        "letter-height": units.length_mm,
        "shadows": partial(units.choice, choices=SHADOWS),
        "min-stroke": units.length_mm,
        "min-gap": units.length_mm,
        "spaces": parse_spaces,
        "tracking": parse_spacing,
        "leading": parse_spacing,
        "vertical": lambda value, name: toml_tables.switch(table, name, False),
        "weight": partial(units.choice, choices=WEIGHTS),
    }
    if "text" in table and "text-file" in table:
        raise InputError("text and text-file both give the text. Give one of them.")
    parsed = {name: parse(table[name], name) for name, parse in parsers.items() if name in table}
    return LetterSettings(**{name.replace("-", "_"): value for name, value in parsed.items()})


def font_beside(design: Path, written: PathLike) -> str:
    """A file beside the design, perhaps with its number in a collection, or else a family's name."""
    file_name = re.sub(r"#\d+\Z", "", str(written))
    file = beside(design, file_name)
    return f"{file}{str(written).removeprefix(file_name)}" if is_file(file) else str(written)


def parse_fonts(value: Any, name: str) -> tuple[PathLike, ...]:
    """One font or several. Each stays as it was given, since text may be a family's name and a Path never is."""
    fonts = tuple(value) if isinstance(value, list | tuple) and value else (value,)
    for each in fonts:
        as_path(each, name)
    return fonts


def parse_spaces(value: object, name: str) -> str:
    if isinstance(value, str):
        if value.strip().lower() in SPACES:
            return value.strip().lower()
        if len(character := unicodedata.normalize("NFC", value)) == 1:
            return SPACES[0] if character.isspace() else character
    raise InputError(f"{name} must be clear, tint, or one character to print for each space, not {shown(value)}.")


def parse_spacing(value: object, name: str) -> Spacing:
    """From `0.1mm`, `20%` or `0.2`. The last two are of the letter height."""
    written = str(value).strip()
    if (number := units.parsed(written.removesuffix("%"))) is not None:
        return Spacing(units.finite(number, name) / (100 if written.endswith("%") else 1))
    sign = -1 if written.startswith("-") else 1
    return Spacing(sign * units.gap_mm(written.removeprefix("-"), name), is_mm=True)


def parse_axes(value: object, name: str) -> dict[str, float]:
    """A variable font's settings, from `wght=700,wdth=80`, or from a mapping."""
    pairs = (
        value.items() if isinstance(value, Mapping) else [each.partition("=")[::2] for each in str(value).split(",")]
    )
    axes = {str(tag).strip(): units.parsed(str(number)) for tag, number in pairs}
    if None in axes.values():
        raise InputError(f"{name} must be axes and their values, as in wght=700,wdth=80, not {shown(value)}.")
    return {tag: units.finite(number, name) for tag, number in axes.items()}


def one_line(text: str) -> str:
    """Line ends and runs of spaces become one space. Marks that only steer line breaks or isolate direction go."""
    text = " ".join(re.sub("[\u00ad\u200b\u2060\u2066-\u2069\ufeff]", "", unicodedata.normalize("NFC", text)).split())
    if not text:
        raise InputError("The text is empty. Give it some letters.")
    if len(text) > limits.TEXT_CHARACTERS:
        raise InputError(f"The text has {len(text):,} characters, over the limit of {limits.TEXT_CHARACTERS:,}.")
    return text
