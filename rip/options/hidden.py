"""A mark that is hidden in the phase of a plate's lines, and the film that shows it."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from rip import units
from rip.errors import InputError, shown, warn
from rip.files.reading import PathLike, as_path, is_file
from rip.image.prepare.settings import Measure
from rip.options import syntax
from rip.options.base import Affects, File, FileUse, Option, OptionalWord, Options, Settings
from rip.options.syntax import Syntax
from rip.writers import FORMATS

_AS_TEXT = "text="
_FILE_NAME = r"[^\s.]\.[a-z][a-z\d]{1,4}$|[^\W\d][/\\]|[/\\][^\W\d]|^[.~]*[/\\]"  # but not 1/100, 9.99 or No. 7
_USUAL_SUFFIXES = ".svg", ".png", ".jpg", ".tif"
_MOST_CHARACTERS = 200


def names_a_file(written: str) -> bool:
    """Whether what is to be hidden has an extension or a folder, and so cannot be meant as words."""
    return not written.startswith(_AS_TEXT) and bool(re.search(_FILE_NAME, written.strip(), re.IGNORECASE))


def with_lines_to_hide_in(settings: Settings) -> Settings:
    """A halftone, or a region of one, that hides something and names no screen gets lines."""
    has_no_screen = not settings.keys() & {"screen", "text", "text_file"}
    return settings | {"screen": "line"} if settings.get("hide") and has_no_screen else settings


def _file_or_words(value: object, name: str) -> Path | str:
    path = as_path(value, name)
    if isinstance(value, os.PathLike) or is_file(path):
        return path
    text = str(value)
    if names_a_file(text):
        raise InputError(
            f"{name}: there is no file called {text!r}. Check the name and the folder. "
            f"To hide those very letters, put {_AS_TEXT} before them."
        )
    if meant := next((text + suffix for suffix in _USUAL_SUFFIXES if is_file(text + suffix)), None):
        warn(f"{name} hides the word {shown(text)}, and not the file {meant}. For the file, give its whole name.")
    words = text.removeprefix(_AS_TEXT)
    if not 0 < len(words.strip()) <= _MOST_CHARACTERS:
        raise InputError(f"{name} must be a file, or up to {_MOST_CHARACTERS} characters of text, not {shown(value)}.")
    return words


def _box(value: object, name: str) -> tuple[Measure, ...]:
    def measure(text: str) -> Measure:
        if text.endswith("%"):
            return Measure(units.percent(text, name), "share")
        return Measure(units.gap_mm(text, name), "mm")

    parts = value if isinstance(value, tuple | list) else str(value).split(";" if ";" in str(value) else ",")
    try:
        box = tuple(measure(str(each).strip().replace(",", ".")) for each in parts)
    except InputError:
        box = ()
    if len(box) != 4 or not (box[2].amount and box[3].amount):
        raise InputError(
            f"{name} must be a box's left, top, width and height, in percent or lengths, as in 10%,60%,80%,15mm, "
            f"not {shown(value)}."
        )
    return box


def _decoder(value: object, name: str) -> Path:
    path = as_path(value, name)
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"{path}: a decoder's name must end in one of {', '.join(FORMATS)}.")
    return path


class HideOptions(Options):
    heading: ClassVar[str] = "Hidden images"

    hide: Option[PathLike | None, Path | str | None] = Option(
        Syntax("FILE|TEXT", _file_or_words, is_words=True),
        "Hide a word, or what is dark in an image or an SVG, by moving the lines there half a step. "
        "It shows under the --decoder.",
        file=FileUse.READS_OR_NAMES,
    )
    hide_box: Option[str | Sequence[str] | None, tuple[Measure, ...] | None] = Option(
        Syntax("LEFT,TOP,WIDTH,HEIGHT", _box),
        "The box on the picture that it fits in, in percent or lengths. Default: as large as there is room for.",
        needs="hide",
    )
    hide_ink: OptionalWord = Option(
        syntax.WORDS._replace(placeholder="INK"),
        "The ink that carries it. Default: the one that would show it best.",
        needs="hide",
    )
    decoder: File = Option(
        Syntax("FILE", _decoder),
        "Also write the film that shows what is hidden, in any format of plates.",
        file=FileUse.WRITES,
        needs="hide",
        affects=Affects.FILE,
        in_presets=False,
    )

    @property
    def hides_something(self) -> bool:
        """Whether any part of the page has a hidden mark."""
        return self.hide is not None or any(each.settings.get("hide") for each in self.settings.get("region", ()))

    def idle_reason(self, name: str) -> str | None:
        if name in ("decoder", "hide_ink") and self.hides_something:
            return None
        return super().idle_reason(name)
