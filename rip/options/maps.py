"""The option that bends a screen, and the words and files that a relief is made from."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from rip.errors import InputError
from rip.files.reading import as_path
from rip.geometry.maps.spec import Spec, read_specs, written_as_text
from rip.options.base import HeldFiles, Option, Options
from rip.options.syntax import Syntax

if TYPE_CHECKING:
    from rip.geometry.maps.emblem import Emblem


def _parse_maps(value: object, name: str) -> list[Spec]:
    """A relief's word or file is read only when the map is built."""
    specs = read_specs(value, name)
    for number, spec in enumerate(specs):
        if "image" in spec.settings:
            specs[number] = replace(spec, emblem=partial(_read, as_path(spec.settings["image"], name)))
        elif "text" in spec.settings:
            specs[number] = replace(spec, emblem=partial(_read, spec.settings["text"]))
    return specs


def _read(given: Path | str) -> "Emblem":
    from rip.screen.emblems import read_emblem

    return read_emblem(given)


def _specs_in(value: object) -> list[Spec]:
    """None, if it has a mistake: that is reported when it is parsed."""
    if isinstance(value, list) and all(isinstance(each, Spec) for each in value):
        return value
    with suppress(InputError):
        return _parse_maps(value, "--map")
    return []


def _images(value: object) -> Iterator[Path]:
    return (Path(spec.settings["image"]) for spec in _specs_in(value) if "image" in spec.settings)


def _with_images_located(value: object, locate: Callable[[str], Path]) -> object:
    def located(spec: Spec) -> str:
        found = {"image": str(locate(spec.settings["image"]))} if "image" in spec.settings else {}
        return written_as_text(Spec(spec.name, spec.settings | found))

    return [located(spec) for spec in _specs_in(value)] if any(_images(value)) else value


class MapOptions(Options):
    heading: ClassVar[str] = "The screen"

    map: Option[str | Sequence[str] | None, list[Spec] | None] = Option(
        Syntax("SPEC", _parse_maps, list),
        "Bend the screen over the whole page: fisheye, tan, capacitor, polar, wave, keyed, relief, or a formula in z. "
        "Settings follow as in fisheye:m=3,radius=40mm or relief:text=VALID. Give it again for a second map.",
        holds_files=HeldFiles(_images, _with_images_located),
        on_workbench=True,
    )
