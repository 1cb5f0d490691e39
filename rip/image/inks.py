"""Inks, as users name them."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from rip.errors import InputError, shown, suggestion

INK_SETTINGS = ("screen", "angle", "lpi", "cell", "curve", "dot_gain", "min_tone", "max_tone")
_MOST_SPOTS = 4
_SPOT_ANGLES = (45.0, 15.0, 75.0, 0.0)  # from the darkest ink to the lightest


class Ink(NamedTuple):
    name: str
    colour: tuple[int, int, int]  # as it prints solid, in sRGB
    angle: float | None = None  # None leaves it to the screen
    channel: int | None = None  # in CMYK, if it is separated as one of those

    @property
    def slug(self) -> str:
        """For a file's name, and for finding it among others."""
        return slug(self.name)

    @property
    def lightness(self) -> float:
        return (0.299 * self.colour[0] + 0.587 * self.colour[1] + 0.114 * self.colour[2]) / 255


BLACK = Ink("Black", (0, 0, 0))
PROCESS = (
    Ink("Cyan", (0, 174, 239), 15.0, 0),
    Ink("Magenta", (236, 0, 140), 75.0, 1),
    Ink("Yellow", (255, 242, 0), 0.0, 2),
    Ink("Black", (0, 0, 0), 45.0, 3),
)
_SETS = {"gray": (BLACK,), "grey": (BLACK,), "k": (BLACK,), "black": (BLACK,), "cmyk": PROCESS, "cmy": PROCESS[:3]}


def slug(name: str) -> str:
    return re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", name).lower()).strip("-")


def read_inks(value: object, option: str) -> tuple[Ink, ...]:
    parts = [str(each).strip() for each in (value if isinstance(value, tuple | list) else str(value).split(","))]
    if value is None or (len(parts) == 1 and parts[0].lower() in _SETS):
        return _SETS["gray" if value is None else parts[0].lower()]
    if not 0 < len(parts) <= _MOST_SPOTS:
        raise InputError(f"{option} takes one to {_MOST_SPOTS} spot inks, not {len(parts)}.")
    if [each.lower() for each in parts] in ([each.slug for each in PROCESS[:count]] for count in (3, 4)):
        return PROCESS[: len(parts)]
    if {"cmyk", "cmy"} & {each.lower() for each in parts}:
        raise InputError(f"{option}: spot inks cannot be joined to cmyk. Give one or the other.")
    inks = [_spot(each, option) for each in parts]
    if len({each.slug for each in inks}) < len(inks):
        raise InputError(f"{option} has two inks whose files would have one name: {shown(value)}. Name them apart.")
    by_darkness = sorted(inks, key=lambda ink: ink.lightness)
    return tuple(ink._replace(angle=_SPOT_ANGLES[by_darkness.index(ink)]) if len(inks) > 1 else ink for ink in inks)


def _spot(text: str, option: str) -> Ink:
    from PIL import ImageColor

    name, _, colour = text.replace(":", "=").rpartition("=") if re.search("[=:]", text) else (text, "", text)
    name, colour = text[: len(name)].strip(), colour.strip().lower()
    process = {each.slug: each.colour for each in PROCESS}
    try:
        red, green, blue = process.get(colour) or ImageColor.getrgb(re.sub("^(?=[0-9a-f]{6}$)", "#", colour))[:3]
    except ValueError:
        raise InputError(
            f"{option} takes cmyk, cmy, or inks with their colours, as in 'black,Hot Pink=#ff48b0', not {shown(text)}."
        ) from None
    if not 0 < len(slug(name)) <= 40 or len(name.encode(errors="replace")) > 60 or not name.isprintable():
        raise InputError(f"{option}: an ink's name must be short, with a letter or digit in it, not {shown(name)}.")
    if slug(name) in ("all", "none"):
        raise InputError(f"{option}: PDF keeps the name {shown(name)} for itself. Choose another.")
    if min(red, green, blue) > 245:
        raise InputError(
            f"{option}: {shown(text)} would not show on white paper. For white ink, use --negative, or in a "
            "drawing --ground black."
        )
    return Ink(name.capitalize() if name.lower() in process else name, (red, green, blue))


def ink_settings(value: object, option: str) -> dict[str, dict[str, object]]:
    """By each ink's slug: from `cyan:angle=15,lpi=133`, a list of such, or a mapping of mappings."""
    written: list[tuple[object, object]] = []
    if isinstance(value, Mapping):
        written = list(value.items())
    elif value is not None:
        for each in value if isinstance(value, tuple | list) else [value]:
            name, _, rest = str(each).partition(":")
            pairs = [part.split("=", 1) for part in re.split(r",(?=\s*[\w-]+\s*=)", rest)]
            written.append((name, dict(pairs) if all(len(pair) == 2 for pair in pairs) else each))
    settings: dict[str, dict[str, object]] = {}
    for ink, own in written:
        if not isinstance(own, Mapping):
            raise InputError(
                f"{option} must be an ink and its settings, as in cyan:angle=15,lpi=133, not {shown(own)}."
            )
        for setting, given in own.items():
            if (plain := slug(str(setting)).replace("-", "_")) not in INK_SETTINGS:
                raise InputError(f"{option}: an ink has no setting {shown(setting)}. {suggestion(plain, INK_SETTINGS)}")
            settings.setdefault(slug(str(ink)), {})[plain] = given.strip() if isinstance(given, str) else given
    return settings
