"""Reading a guilloche design from TOML, and writing one. Each table's settings are declared once, for both."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from rip import limits, units
from rip.drawing.guilloche.design import (
    ALIGNMENTS,
    CORNERS,
    SPACES,
    Band,
    Element,
    EmptySpace,
    Envelope,
    GuillocheDesign,
    Inscription,
    Pattern,
)
from rip.drawing.guilloche.frames import CORNER_LOBES, check_shape
from rip.drawing.guilloche.settings import PATTERNS, Fineness, Type
from rip.errors import InputError, shown, suggestion, within
from rip.files import toml_tables
from rip.files.reading import beside, is_file, read_text
from rip.files.toml_tables import Table
from rip.screen.lettering.settings import font_beside, parse_axes, parse_fonts, parse_spacing
from rip.values import BLACK, Ink
from rip.values.ink import slug

FORMAT = 1

Parse = Callable[[Any, str], Any]

_MOST_HARMONICS = 8
_MOST_SHARE = 4  # how far an envelope may lie from its pattern, in depths


def _words(value: object, name: str) -> str:
    return toml_tables.text({name: value}, name, "")


def _switch(value: object, name: str) -> bool:
    return toml_tables.switch({name: value}, name, False)


def _names(value: object, name: str) -> tuple[str, ...]:
    return tuple(_words(each, name) for each in (value if isinstance(value, list) else [value]))


def _number(least: float, most: float) -> Parse:
    def parse(value: object, name: str) -> float:
        if not least <= (number := units.finite(value, name)) <= most:
            raise InputError(f"{name} must be from {least:g} to {most:g}, not {shown(value)}.")
        return number

    return parse


def _whole(least: int, most: int) -> Parse:
    return partial(units.whole, least=least, most=most)


def _place(value: object, name: str) -> float:
    return 0.0 if value == 0 else units.finite(units.place_mm(value, name), name)


def _alignment(value: object, name: str) -> str:
    return units.choice(str(value).lower().replace("center", "centre"), name, ALIGNMENTS)


def _envelope(value: object, name: str) -> Envelope:
    shares = value if isinstance(value, list) else [value]
    if not 0 < len(shares) <= _MOST_HARMONICS + 1:
        raise InputError(f"{name} must be a mean and up to {_MOST_HARMONICS} waves' heights, as in [0.6, 0.05].")
    return tuple(_number(-_MOST_SHARE, _MOST_SHARE)(each, name) for each in shares)


def _as_written(value: object, name: str) -> object:
    return value


_LENGTHS: dict[str, Parse] = {
    **dict.fromkeys(("width", "height", "depth", "pen", "min-stroke", "min-gap", "letter-height"), units.length_mm),
    **dict.fromkeys(("x", "y", "radius"), _place),
    "clearance": units.gap_mm,
}
_PARSERS: dict[str, Parse] = {
    **_LENGTHS,
    **dict.fromkeys(("name", "description", "text", "within", "picture", "path"), _words),
    **dict.fromkeys(("ink", "clear-of"), _names),
    **dict.fromkeys(("repeat", "reverse"), _switch),
    **dict.fromkeys(("inner", "outer"), _envelope),
    **dict.fromkeys(("seed", "variant"), _whole(0, 2**64 - 1)),
    "font": parse_fonts,
    "axes": parse_axes,
    "tracking": parse_spacing,
    "angle": units.finite,
    "align": _alignment,
    "corners": partial(units.choice, choices=CORNERS),
    "lobes": _whole(1, limits.GUILLOCHE_LOBES),
    "strands": _whole(1, limits.GUILLOCHE_STRANDS),
    "plies": _whole(1, 12),
    "waves": _number(0.001, 1000),
    "scale": _number(0.001, 10_000),
    "reach": _number(0, 1),
    "twist": _number(-50, 50),
    "loop": _number(-10, 10),
}

_TYPE = ("font", "axes", "letter-height", "tracking")
_FINENESS = ("pen", "min-stroke", "min-gap")
_PLACED = ("kind", "name", "x", "y", "angle")
_PRINTED = (*_PLACED, "ink", "clear-of", "within", "clearance")
_PATTERN = (*_PRINTED, "width", "height", "depth", "lobes", "seed", "variant", "pen", "picture", "text", *_TYPE, "band")
_TOP = ("format", "name", "description", "width", "height", "inks", *_FINENESS, "text", *_TYPE, "element")
_BAND = ("inner", "outer", "strands", "plies", "waves", "reach", "twist", "loop", "ink", "pen", "reverse", "text")
_SETTINGS = {
    **dict.fromkeys(PATTERNS, _PATTERN),
    "border": (*_PATTERN, "corners", "corner-band"),
    "text": (*_PRINTED, "text", *_TYPE, "align", "radius", "path", "scale", "repeat"),
    **dict.fromkeys(SPACES, (*_PLACED, "width", "height")),
}


class _Context(NamedTuple):
    file: Path
    size: tuple[float, float]
    inks: Sequence[Ink]


def read_design(path: Path, parse_inks: Callable[[object, str], Sequence[Ink]]) -> GuillocheDesign:
    text = read_text(path, limits.DESIGN_BYTES)
    with within(str(path)):
        table = toml_tables.parse_toml(text)
        toml_tables.check_format(table, "design", FORMAT)
        if not any(toml_tables.plain(name) == "element" for name in table):
            raise InputError("it has no [[element]], so it is not a guilloche design. --save-design writes one.")
        own = _read(table, _TOP, needed=("width", "height"))
        inks = tuple(parse_inks(own["inks"], "inks")) if "inks" in own else (BLACK,)
        context = _Context(path, (own["width"], own["height"]), inks)
        tables = _tables(own["element"], "element", limits.GUILLOCHE_ELEMENTS)
        elements = tuple(_element(each, number, context) for number, each in enumerate(tables, 1))
        _check_names(elements)
    return GuillocheDesign(
        width=own["width"],
        height=own["height"],
        elements=elements,
        inks=inks,
        fineness=Fineness(*map(own.get, Fineness._fields)),
        type=_take_type(own, path),
        text=own.get("text"),
    )


def _read(table: Table, known: Sequence[str], needed: Sequence[str] = ()) -> dict[str, Any]:
    """Parsed, and under the names that they have in Python."""
    written = toml_tables.settings(table, known)
    if missing := [name for name in needed if name not in written]:
        raise InputError(f"it has no {missing[0]}. Give it one.")
    return {name.replace("-", "_"): _PARSERS.get(name, _as_written)(value, name) for name, value in written.items()}


def _tables(value: object, name: str, most: int) -> list[Table]:
    if not isinstance(value, list) or not value or not all(isinstance(each, dict) for each in value):
        raise InputError(f"start each {name.rpartition('.')[2]} with [[{name}]], in double brackets.")
    if len(value) > most:
        raise InputError(f"{len(value):,} of [[{name}]] are over the limit of {most}.")
    return value


def _take_type(own: dict[str, Any], file: Path) -> Type:
    type = Type(*(own.pop(name, None) for name in Type._fields))
    return type._replace(font=tuple(font_beside(file, each) for each in type.font)) if type.font else type


def _ink_numbers(names: Sequence[str], context: _Context) -> tuple[int, ...]:
    known = [each.slug for each in context.inks]
    if strays := [name for name in names or [""] if slug(name) not in known]:
        raise InputError(f"{shown(strays[0])} is not one of the design's inks. {suggestion(slug(strays[0]), known)}")
    return tuple(known.index(slug(name)) for name in names)


def _element(table: Table, number: int, context: _Context) -> Element:
    plain = {toml_tables.plain(name): value for name, value in table.items()}
    label = f"element {number}" + (f" ({shown(plain['name'])})" if "name" in plain else "")
    with within(label):
        if "kind" not in plain:
            raise InputError(f"it has no kind. Choose from {', '.join(_SETTINGS)}.")
        kind = units.choice(plain["kind"], "kind", _SETTINGS)
        own = _read(table, _SETTINGS[kind], needed=["text"] if kind == "text" else [])
        width, height = context.size
        x, y = (0, 0) if "path" in own else (width / 2, height / 2)
        own = {"x": x, "y": y, **own, "kind": kind, "label": label}
        if "ink" in own:
            own["inks"] = _ink_numbers(own.pop("ink"), context)
        if kind == "text":
            return _inscription(own, context)
        if kind == "rosette":
            width = height = own.get("width") or own.get("height") or min(context.size)
        own = {"width": width, "height": height, **own}
        return EmptySpace(**own) if kind in SPACES else _pattern(own, context)


def _inscription(own: dict[str, Any], context: _Context) -> Inscription:
    del own["kind"]
    if len(own.get("inks", ())) > 1:
        raise InputError("a text is in one ink. Name one.")
    if "path" in own and "radius" in own:
        raise InputError("path and radius both give the text's line. Give one of them.")
    if "scale" in own and "path" not in own:
        raise InputError("scale enlarges a path, and this text has none. For larger type, give letter-height.")
    if own.get("radius") == 0:
        raise InputError("radius cannot be 0. For a straight line, leave it out.")
    if own.get("repeat") and not own.keys() & {"path", "radius"}:
        raise InputError("a text that repeats needs a path or a radius to fill.")
    if own.get("path", "").strip().lower().endswith((".svg", ".svgz")):
        own["path"] = beside(context.file, own["path"])
    return Inscription(type=_take_type(own, context.file), **own)


def _pattern(own: dict[str, Any], context: _Context) -> Pattern:
    if "picture" in own:
        own["picture"] = beside(context.file, own["picture"])
    if "band" in own:
        if missing := [name for name in ("depth", "lobes") if name not in own]:
            raise InputError(f"it has bands but no {missing[0]}. Give it one.")
        if idle := [name for name in ("seed", "variant", "text") if name in own]:
            raise InputError(f"{idle[0]} is for a pattern that a seed composes. Drop it, or the bands.")
        own["bands"] = _bands(own.pop("band"), "band", own["lobes"], context)
    if ("corner_band" in own) != ("bands" in own and own.get("corners") == "rosette"):
        raise InputError('[[element.corner-band]] goes with [[element.band]] and corners = "rosette". Give all three.')
    if "corner_band" in own:
        own["corner_bands"] = _bands(own.pop("corner_band"), "corner-band", CORNER_LOBES, context)
    pattern = Pattern(type=_take_type(own, context.file), **own)
    check_shape(pattern)
    return pattern


def _bands(value: object, name: str, lobes: int, context: _Context) -> tuple[Band, ...]:
    bands: list[Band] = []
    for number, table in enumerate(_tables(value, f"element.{name}", limits.GUILLOCHE_BANDS), 1):
        with within(f"{name} {number}"):
            own = {"inner": bands[-1].outer if bands else (0.0,), **_read(table, _BAND, needed=["outer"])}
            if "ink" in own:
                own["ink"], *others = _ink_numbers(own["ink"], context)
                if others:
                    raise InputError("a band is in one ink. Name one.")
            bands.append(band := Band(**own))
            if band.reverse and band.text is not None:
                raise InputError("a band of text cannot be in reverse. Drop one of them.")
            if band.waves * lobes > limits.GUILLOCHE_WAVES:
                raise InputError(f"{band.waves * lobes:,.0f} waves are over the limit of {limits.GUILLOCHE_WAVES:,}.")
    return tuple(bands)


def _check_names(elements: Sequence[Element]) -> None:
    names = [each.name for each in elements if each.name]
    for element in elements:
        with within(element.label):
            if names.count(element.name) > 1:
                raise InputError("another element has that name. Name them apart.")
            for name in (*element.clear_of, *filter(None, [element.within])):
                others = [each for each in names if each != element.name]
                if name not in others:
                    mend = suggestion(name, others) if others else "Give that element a name."
                    raise InputError(f"no other element is named {shown(name)}. {mend}")


def design_text(design: GuillocheDesign, file: Path) -> str:
    """As TOML that is to be saved in `file`. What is at its default is left out."""
    inks = [f"{each.name}=#{bytes(each.colour).hex()}" for each in design.inks]
    top = {"format": FORMAT, "width": design.width, "height": design.height, "inks": inks, "text": design.text}
    tables = [("", top | design.fineness._asdict() | design.type._asdict())]
    for element in design.elements:
        tables += _element_tables(element, [each.name for each in design.inks])
    return "\n".join(heading + "".join(_lines(table, file)) for heading, table in tables)


def _element_tables(element: Element, inks: Sequence[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    kind = "text" if isinstance(element, Inscription) else element.kind
    own = {name: value for name, value in vars(element).items() if value != getattr(type(element), name, None)}
    own |= {"kind": kind, "ink": [inks[each % len(inks)] for each in element.inks]}
    own |= {} if isinstance(element, EmptySpace) else element.type._asdict()
    yield "[[element]]\n", {name: own.get(name.replace("-", "_")) for name in _SETTINGS[kind]}
    if isinstance(element, Pattern):
        for name, bands in (("band", element.bands), ("corner-band", element.corner_bands)):
            for band in bands:
                own = {key: value for key, value in band._asdict().items() if value != Band._field_defaults.get(key)}
                yield f"[[element.{name}]]\n", own | {"ink": None if band.ink is None else inks[band.ink % len(inks)]}


def _lines(table: Mapping[str, Any], file: Path) -> Iterator[str]:
    import tomli_w

    def written(value: Any) -> str:
        if isinstance(value, tuple | list):
            return written(value[0]) if len(value) == 1 else f"[{', '.join(map(written, value))}]"
        if isinstance(value, os.PathLike):
            value = Path(os.path.relpath(value, file.parent)).as_posix()
        return tomli_w.dumps({"a": value}).removeprefix("a = ").rstrip("\n")

    for key, value in table.items():
        name = toml_tables.plain(key)
        if value is None:
            continue
        if name in _LENGTHS:
            value = f"{value!r}".removesuffix(".0") + "mm"
        elif name == "tracking":
            value = f"{value.amount!r}mm" if value.is_mm else value.amount
        elif name == "axes":
            value = ",".join(f"{tag}={number:g}" for tag, number in value.items())
        elif name == "font":
            value = [Path(each) if is_file(str(each).partition("#")[0]) else each for each in value]
        yield f"{name} = {written(value)}\n"
