"""The kinds of file that Download offers."""

from typing import NamedTuple

from rip.writers import FORMATS
from rip.writers.drawn import FOR_MACHINES, WRITERS

_NAMES = {".tif": "TIFF", ".ps": "PostScript", ".gcode": "G-code"}
_SECOND_SPELLINGS = (".tiff", ".nc", ".plt")


class Download(NamedTuple):
    suffix: str
    group: str  # its heading in the menu
    switches: tuple[str, ...] = ()  # the options that it turns on

    @property
    def label(self) -> str:
        return _NAMES.get(self.suffix, self.suffix[1:].upper())

    @property
    def is_plates(self) -> bool:
        return self.group == "Plates"


_PLATES = {suffix: Download(suffix, "Plates") for suffix in FORMATS}
_DRAWINGS = {
    **{suffix: Download(suffix, "Artwork") for suffix in WRITERS if suffix not in FOR_MACHINES},
    **{suffix: each for suffix, each in _PLATES.items() if suffix not in WRITERS},
    **{f"plate{suffix}": Download(suffix, "Plates", ("plate",)) for suffix in FORMATS if suffix in WRITERS},
    **{suffix: Download(suffix, "For a machine") for suffix in FOR_MACHINES},
}
# By command, and then by the name that the page stores. That is the suffix, for what the suffix alone would give.
DOWNLOADS = {"halftone": _PLATES, "dither": _PLATES, "stipple": _DRAWINGS, "lines": _DRAWINGS}


def menu_of(command: str) -> list[dict[str, str]]:
    return [
        {"name": name, "label": each.label, "group": each.group}
        for name, each in DOWNLOADS[command].items()
        if name not in _SECOND_SPELLINGS
    ]
