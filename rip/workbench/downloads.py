"""The kinds of file that Download offers."""

from collections.abc import Iterable
from typing import NamedTuple

from rip.writers import FORMATS
from rip.writers.colour import COLOUR_FORMATS
from rip.writers.drawn import FOR_MACHINES, WRITERS
from rip.writers.outlines import FOR_CUTTERS, OUTLINE_FORMATS

PLATES, IN_COLOUR, DECODER = "Plates", "In colour", "Decoder film"
# The option that names the file, where that is not the job's own output; and what the page stores for such a group.
_BESIDE_THE_PLATES = {IN_COLOUR: ("composite", "colour"), DECODER: ("decoder", "decoder")}

_NAMES = {".tif": "TIFF", ".ps": "PostScript", ".gcode": "G-code"}
_SECOND_SPELLINGS = (".tiff", ".nc", ".plt")


class Download(NamedTuple):
    suffix: str
    group: str  # its heading in the menu
    switch: str | None = None  # the option that it turns on,
    turns_on: bool = True  # or off

    @property
    def name(self) -> str:
        """What the page stores. It is the suffix alone, where that alone gives this file."""
        if self.group in _BESIDE_THE_PLATES:
            return _BESIDE_THE_PLATES[self.group][1] + self.suffix
        return f"{'' if self.turns_on else 'no-'}{self.switch or ''}{self.suffix}"

    @property
    def option(self) -> str:
        """The one that names its file, in a job that has plates."""
        return _BESIDE_THE_PLATES[self.group][0] if self.group in _BESIDE_THE_PLATES else "output"

    @property
    def label(self) -> str:
        return _NAMES.get(self.suffix, self.suffix[1:].upper())


def _by_name(*groups: Iterable[Download]) -> dict[str, Download]:
    return {each.name: each for group in groups for each in group}


_PLATES = [Download(suffix, PLATES) for suffix in FORMATS]
_IN_COLOUR = [Download(suffix, IN_COLOUR) for suffix in COLOUR_FORMATS]
_OUTLINES = [suffix for suffix in OUTLINE_FORMATS if suffix not in FOR_CUTTERS]
_HALFTONES = _by_name(
    _PLATES,
    _IN_COLOUR,
    (Download(suffix, "Vector", "vector" if suffix in FORMATS else None) for suffix in _OUTLINES),
    (Download(suffix, "For a cutter", None if suffix in FOR_CUTTERS else "cut") for suffix in OUTLINE_FORMATS),
    (Download(suffix, DECODER) for suffix in FORMATS),
)
_GUILLOCHE = _by_name(
    (Download(suffix, "Vector") for suffix in _OUTLINES),
    (Download(each, PLATES, "vector", False) if each in _OUTLINES else Download(each, PLATES) for each in FORMATS),
    _IN_COLOUR,
    (Download(suffix, "For a pen") for suffix in FOR_CUTTERS),
)
_DRAWINGS = _by_name(
    (Download(suffix, "Artwork") for suffix in WRITERS if suffix not in FOR_MACHINES),
    (Download(suffix, PLATES, "plate" if suffix in WRITERS else None) for suffix in FORMATS),
    (Download(suffix, "For a machine") for suffix in FOR_MACHINES),
)
DOWNLOADS = {
    "halftone": _HALFTONES,
    "dither": _by_name(_PLATES, _IN_COLOUR),
    "stipple": _DRAWINGS,
    "lines": _DRAWINGS,
    "engrave": _HALFTONES,
    "guilloche": _GUILLOCHE,
}
SWITCHES = {each.switch for own in DOWNLOADS.values() for each in own.values() if each.switch}


def in_colour(download: Download) -> Download:
    """What a job that has no plates gives in place of them."""
    return Download(download.suffix if download.suffix in COLOUR_FORMATS else ".png", IN_COLOUR)


def menu_of(command: str) -> list[dict[str, object]]:
    return [
        {"name": name, "label": each.label, "group": each.group, "isPlates": each.group == PLATES}
        for name, each in DOWNLOADS[command].items()
        if each.suffix not in _SECOND_SPELLINGS
    ]
