"""How a picture becomes a Page: its size and its colours."""

import re
from collections.abc import Sequence
from typing import ClassVar

from rip import units
from rip.errors import InputError, shown
from rip.image.separate import INTENTS, ColourRules
from rip.options import syntax
from rip.options.base import File, FileUse, Length, Option, OptionalWord, Options, Percent, Switch, Word
from rip.options.syntax import Span, Syntax

_MOST_PAGE = 10**6

# The first and last page of each range. None is the file's last.
PageRanges = tuple[tuple[int, int | None], ...]


def _page_ranges(value: object, name: str) -> PageRanges:
    if not isinstance(value, str):
        numbers = value if isinstance(value, tuple | list | range) and value else [value]
        return tuple((number := units.whole(each, name, 1, _MOST_PAGE), number) for each in numbers)
    ranges: list[tuple[int, int | None]] = []
    for part in re.split("[,;]", value.strip().lower().replace("all", "1-")):
        match = re.fullmatch(r"\s*([0-9]{1,7})(?:\.0+)?\s*(?:([-\N{EN DASH}])\s*([0-9]{0,7})\s*)?", part)
        if not match or int(match[1]) < 1 or (match[3] and int(match[3]) < int(match[1])):
            raise InputError(f"{name} must be pages counted from 1, as in 2, 1-4,7 or all, not {shown(value)}.")
        first, last = int(match[1]), match[3] if match[2] else match[1]
        ranges.append((first, int(last) if last else None))
    return tuple(ranges)


def _rotation(value: object, name: str) -> int:
    degrees = units.finite(value, name)
    if degrees % 90:
        raise InputError(f"{name} must be 0, 90, 180 or 270, not {shown(value)}.")
    return int(degrees) % 360


class PictureOptions(Options):
    heading: ClassVar[str] = "The picture"

    width: Length = Option(
        syntax.LENGTH,
        "The width on paper. Default: from the image's resolution, or 300 ppi.",
        replaces=("fit", "height"),
        span=Span(20, 1200, "mm"),
        on_workbench=True,
    )
    height: Length = Option(
        syntax.LENGTH,
        "The height on paper. With --width too, the image fits inside both.",
        replaces=("fit", "width"),
        span=Span(20, 1200, "mm"),
        on_workbench=True,
    )
    rotate: Option[int, int] = Option(
        Syntax("0|90|180|270", _rotation, int, has_thousands=True, is_degrees=True, choices=("0", "90", "180", "270")),
        "Turn the picture counter-clockwise, before it is sized.",
        default=0,
    )
    page: Option[int | str | Sequence[int] | None, PageRanges | None] = Option(
        Syntax("N|RANGES|all", _page_ranges, is_words=True),
        "The pages of a PDF or PostScript file, as in 2, 1-4,7 or all. Default: 1.",
        on_workbench=True,
    )
    box: OptionalWord = Option(
        syntax.choice(("media", "crop", "bleed", "trim")),
        "How much of a PDF's page is imaged. Default: the bleed box if it states one, or else the crop box.",
        is_for_pdf=True,
    )
    interpolate: Word = Option(
        syntax.choice(("bilinear", "nearest")),
        "How tones are found between the picture's pixels. Default: bilinear.",
        default="bilinear",
    )
    blur: Length = Option(
        syntax.LENGTH,
        "Soften the picture so that its edges do not tear large dots: a Gaussian's sigma, on paper.",
        on_workbench=True,
    )


class ColourOptions(Options):
    heading: ClassVar[str] = "Colour"

    linear_light: Switch = Option(
        syntax.SWITCH, "Decode sRGB first, so that ink follows the light and not the numbers.", default=False
    )
    profile: File = Option(
        syntax.file("FILE.icc"),
        "The press's ICC profile, to separate RGB into cmyk. Default: a PDF/X file's output intent.",
        file=FileUse.READS,
    )
    intent: Word = Option(
        syntax.choice(INTENTS),
        "The profile's rendering intent. Default: relative.",
        default="relative",
        needs="profile",
    )
    black_point: Switch = Option(
        syntax.SWITCH, "Black point compensation, with a profile. Default: on.", default=True, needs="profile"
    )
    ink_limit: Percent = Option(
        syntax.percent(100, 400), "The total ink limit. Default: 280 for RGB to cmyk with no profile, or else none."
    )

    keep_black: Switch = Option(
        syntax.SWITCH,
        "Print a PDF's black and gray type and vector art in black alone, even if they are RGB. Default: on.",
        default=True,
        is_for_pdf=True,
    )
    overprint_black: Switch = Option(
        syntax.SWITCH,
        "Make a PDF's solid black type and vector art overprint the other inks.",
        default=False,
        is_for_pdf=True,
    )

    @property
    def colour_rules(self) -> ColourRules:
        return ColourRules(
            self.linear_light,
            self.profile,
            self.intent,
            self.black_point,
            self.ink_limit,
            self.keep_black,
            self.overprint_black,
        )
