"""Maps as users write them: `fisheye:m=3,radius=40mm`, a formula, or several joined by `+`."""

import importlib
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from rip.errors import InputError, shown, suggestion, within
from rip.geometry.maps.area import Area, Complex, Map, MapSettings
from rip.geometry.maps.expression import function_of_z

if TYPE_CHECKING:
    from rip.geometry.maps.emblem import Emblem, SmoothField

# Each map's module, and its settings.
MAPS = {
    "fisheye": ("warps", ("m", "radius", "x", "y")),
    "tan": ("conformal", ("radius", "x", "y", "turn")),
    "capacitor": ("conformal", ("gap", "x", "y", "turn")),
    "polar": ("conformal", ("radius", "spiral", "x", "y")),
    "wave": ("warps", ("length", "amplitude", "turn")),
    "keyed": ("warps", ("length", "strength")),
    "relief": ("relief", ("image", "depth", "softness", "direction", "width", "x", "y")),
    "formula": ("formula", ("w", "radius", "x", "y", "turn")),
}
_ALSO = {"relief": ("text",)}  # kept out of MAPS, so that among a region's settings, `text` is still the region's own
_MOST_MAPS = 8
_MOST_CHARACTERS = 200  # of a relief's text
_UNDOING_ROUNDS = 40  # for a phase shift, whose slope is under a half
# A word or a file's name in quotes, in which that quotation mark is written twice.
_QUOTED = r"""(?i)\b(?:text|image)\s*=\s*("(?:[^"]|"")*"|'(?:[^']|'')*'|\u201c[^\u201d]*\u201d)(?=\s*(?:[,;|+]|$))"""
_COMMA = r",(?![^(]*\))"
_COMMA_BEFORE_SETTING = r"(?i),(?=\s*[a-z]+\s*=)"
_NEXT = rf"(?i)[;|]|\+(?=\s*(?:(?:{'|'.join(MAPS)})\s*(?:[:+;|]|$)|w\s*=))"


@dataclass(frozen=True)
class Spec:
    """One map. It unpacks as its name and its settings."""

    name: str
    settings: dict[str, str]
    emblem: "Callable[[], Emblem] | None" = None  # gives a relief's word or picture

    def __iter__(self) -> Iterator[Any]:
        return iter((self.name, self.settings))


@dataclass(frozen=True, kw_only=True)
class PhaseShift(Spec):
    """Wherever the other maps put the plain screen, this slides it by `offset` times the `mark` at each page point."""

    mark: "SmoothField"
    offset: complex


def read_specs(value: object, option: str) -> list[Spec]:
    texts = value if isinstance(value, tuple | list) else [value]
    if not all(isinstance(each, str) for each in texts):
        raise InputError(f"{option} must be text such as 'tan' or 'fisheye:m=3', not {shown(value)}.")
    with within(option):
        specs = [_spec(part.strip()) for text in texts for part in _split(str(text), _NEXT)]
        if len(specs) > _MOST_MAPS:
            raise InputError(f"at most {_MOST_MAPS} maps can be joined.")
    return specs


def _split(text: str, separator: str) -> list[str]:
    """At each separator that is not in quotes."""
    quoted = [range(*each.span(1)) for each in re.finditer(_QUOTED, text)]
    cuts = [each.start() for each in re.finditer(separator, text) if not any(each.start() in span for span in quoted)]
    return [text[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(text)], strict=True)]


def _unquoted(setting: str) -> str:
    """The value in `name=value`."""
    if quoted := re.fullmatch(_QUOTED, setting.strip()):
        mark = quoted[1][-1]
        return quoted[1][1:-1].replace(2 * mark, mark)
    return setting.partition("=")[2].strip()


def written_setting(name: str, value: str) -> str:
    """A setting's value as `read_specs` takes it: in quotes, if it is words or a file's name."""
    return '"' + value.replace('"', '""') + '"' if name in ("text", "image") else value


def written_as_text(spec: Spec) -> str:
    """What `read_specs` would read as this."""
    return f"{spec.name}:" + ",".join(f"{name}={written_setting(name, value)}" for name, value in spec.settings.items())


def _spec(text: str) -> Spec:
    name, colon, rest = text.partition(":")
    if not colon and text.lower() != "z" and re.fullmatch(r"[a-zA-Z]*", text):
        return checked(name, {})
    if not colon:
        name, rest = "formula", text
    settings, has_words = {}, name.strip().lower() == "relief"
    for number, part in enumerate(filter(str.strip, _split(rest, _COMMA_BEFORE_SETTING if has_words else _COMMA))):
        setting, equals, value = part.partition("=")
        if not equals and (number or name.strip().lower() != "formula"):
            example = "relief:text=VALID or relief:image=head.png" if has_words else "fisheye:m=3,radius=40mm"
            raise InputError(f"write each setting as name=value, as in {example}, not {shown(part)}.")
        value = _unquoted(part) if has_words else value
        settings[setting.strip().lower() if equals else "w"] = value if equals else part
    return checked(name, settings)


def checked(name: str, settings: dict[str, str]) -> Spec:
    name = name.strip().lower()
    if name not in MAPS:
        raise InputError(f"there is no map called {shown(name)}. {suggestion(name, MAPS)}")
    known = (*_ALSO.get(name, ()), *MAPS[name][1])
    for setting in settings:
        if setting not in known:
            raise InputError(f"{name} has no setting {shown(setting)}. {suggestion(setting, known)}")
    if "text" in settings and "image" in settings:
        raise InputError("a relief is of a text or of an image. For both, join two reliefs.")
    if "" in (settings.get("text"), settings.get("image")) or len(settings.get("text", "")) > _MOST_CHARACTERS:
        raise InputError(f"a relief needs an image's name, or a text of 1 to {_MOST_CHARACTERS} characters.")
    if name == "formula":
        function_of_z(settings.get("w", ""))
    return Spec(name, settings)


def _made(name: str, given: MapSettings) -> Map:
    make: Callable[[MapSettings], Map] = getattr(importlib.import_module(f"rip.geometry.maps.{MAPS[name][0]}"), name)
    with within(f"The {name} map"), np.errstate(all="ignore"):
        return make(given)


def where_placed(spec: Spec, page: Area) -> dict[str, float]:
    """Whichever of x, y and radius the map has, in millimetres from the top left."""
    given = MapSettings(spec.settings, page)
    if "radius" in MAPS[spec.name][1]:  # whose default only the map knows
        _made(spec.name, given)
    found = {"x": given.centre.real, "y": -given.centre.imag, **given.lengths_mm}
    return {name: found[name] for name in ("x", "y", "radius") if name in MAPS[spec.name][1]}


def build_map(specs: Sequence[Spec], page: Area) -> Map:
    """The first bends the plain screen, and each of the rest bends what is there before it."""
    page = page._replace(row_step=_row_step(*page.periods)) if page.periods else page
    maps = [
        _made(spec.name, MapSettings(spec.settings, page._replace(periods=None) if i else page, spec.emblem))
        for i, spec in enumerate(each for each in specs if not isinstance(each, PhaseShift))
    ]

    def through(points: Complex, backwards: bool) -> Complex:
        for each in maps[::-1] if backwards else maps:
            with np.errstate(all="ignore"):
                moved = each.inverse(points) if backwards else each.forward(points)
            points = np.where(np.abs(moved) < 1e9, moved, points)  # what a map cannot reach, it leaves plain
        return points

    detail_mm = min((each.detail_mm for each in maps), default=math.inf)
    joined = Map(lambda points: through(points, False), lambda points: through(points, True), detail_mm)
    for shift in specs:
        joined = _shifted(joined, shift) if isinstance(shift, PhaseShift) else joined
    return joined


def _row_step(along_row: complex, to_next_row: complex) -> complex:
    """It points up the page, or if the rows are upright, to the left."""
    step = 1j * along_row * (to_next_row / along_row).imag
    return step if (round(step.imag, 9), -step.real) > (0, 0) else -step


def _shifted(plain: Map, shift: PhaseShift) -> Map:
    def forward(points: Complex) -> Complex:
        shown_at = plain.forward(points)
        for _ in range(_UNDOING_ROUNDS):
            shown_at = plain.forward(points - shift.offset * shift.mark.at(shown_at))
        return shown_at

    def inverse(points: Complex) -> Complex:
        return plain.inverse(points) + shift.offset * shift.mark.at(points)

    return Map(forward, inverse, min(plain.detail_mm, shift.mark.detail_mm))
