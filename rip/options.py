"""The options of the verbs, each declared once: the command line builds its flags from these fields."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import partial
from typing import NamedTuple

from rip import limits, units
from rip.errors import InputError, shown
from rip.geometry.maps.spec import read_specs
from rip.reading import PathLike, as_path
from rip.units import Resolution
from rip.values import Screen

DEFAULT_DPI = Resolution(600, 600)
DEFAULT_PPI = Resolution(300, 300)

Check = Callable[[object, str], object]


class Flag(NamedTuple):
    """How the command line offers a field, and how any value for it is checked."""

    metavar: str
    reads: type
    check: Check
    help: str


def _flag(metavar: str, reads: type, check: Check, help: str) -> dict[str, Flag]:
    return {"flag": Flag(metavar, reads, check, help)}


def _length(help: str) -> dict[str, Flag]:
    return _flag("LENGTH", str, units.length_mm, help)


def _choice(choices: tuple[str, ...], help: str) -> dict[str, Flag]:
    return _flag("|".join(choices), str, partial(units.choice, choices=choices), help)


def _switch(help: str) -> dict[str, Flag]:
    def check(value: object, name: str) -> None:
        if value not in (True, False):
            raise InputError(f"{name} must be True or False, not {shown(value)}.")

    return _flag("", bool, check, help)


def _strip_rows(value: object, name: str) -> int:
    text = str(value).strip().lower()
    if text != "all" and not (text.isdecimal() and 0 < float(text) < 2**32):
        raise InputError(f"{name} must be a whole number greater than 0, or 'all' for one strip, not {shown(value)}.")
    return limits.PLATE_SIDE_PX if text == "all" else int(text)


def flag_name(option: str) -> str:
    return "--" + option.replace("_", "-")


def _mm(length: str | None) -> float | None:
    return None if length is None else units.length_mm(length, "")


@dataclass(frozen=True)
class Options:
    output: PathLike | None = None

    def __post_init__(self) -> None:
        if self.output is not None:
            as_path(self.output, "--output")
        for option in fields(self):
            value = getattr(self, option.name)
            if "flag" in option.metadata and not (value is None and option.default is None):
                option.metadata["flag"].check(value, flag_name(option.name))


def _text(value: object, name: str) -> None:
    if not isinstance(value, str):
        raise InputError(f"{name} must be text, not {shown(value)}.")


def font_axes(value: object, name: str) -> dict[str, float]:
    """`wght=700,wdth=80`, or the same as a mapping."""
    pairs = (
        value.items() if isinstance(value, Mapping) else [each.partition("=")[::2] for each in str(value).split(",")]
    )
    axes = {str(tag).strip(): units.parsed(str(number)) for tag, number in pairs}
    if None in axes.values():
        raise InputError(f"{name} must be axes and their values, as in wght=700,wdth=80, not {shown(value)}.")
    return {tag: units.finite(number, name) for tag, number in axes.items()}


@dataclass(frozen=True, kw_only=True)
class _LetterOptions(Options):
    text: str | None = field(
        default=None, metadata=_flag("TEXT", str, _text, "Make the screen of this text, whose weight carries the tone.")
    )
    text_file: PathLike | None = field(default=None, metadata=_flag("FILE", str, as_path, "The same, from a file."))
    font: PathLike | None = field(
        default=None,
        metadata=_flag(
            "FILE|FAMILY",
            str,
            as_path,
            "A font file (FILE#2 within a collection) or an installed family. Default: Inter.",
        ),
    )
    axes: str | Mapping[str, float] | None = field(
        default=None, metadata=_flag("TAG=N,...", str, font_axes, "A variable font's settings, as in wght=700.")
    )
    letter_height: str | None = field(
        default=None, metadata=_length("The height of a capital. Default: 1.5 mm, or 32 pixels if that is more.")
    )
    shadows: str | None = field(
        default=None,
        metadata=_choice(
            ("inline", "swell", "reverse"),
            "Past mid-tone, letters open a line of paper, go on swelling, or turn to paper. Default: inline.",
        ),
    )
    min_stroke: str | None = field(default=None, metadata=_length("The thinnest ink in a letter that the press holds."))
    min_gap: str | None = field(default=None, metadata=_length("The thinnest paper in a letter that stays open."))

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.text is not None and self.text_file is not None:
            raise InputError("--text and --text-file both give the text. Give one of them.")


LETTER_OPTIONS = [option.name for option in fields(_LetterOptions) if "flag" in option.metadata]


@dataclass(frozen=True, kw_only=True)
class _GridOptions(Options):
    dpi: float | str | tuple[float, float] | None = field(
        default=None,
        metadata=_flag(
            "N|NxM", str, units.resolution, "The device's resolution. Default: a compiled screen's own, or 600."
        ),
    )
    lpi: float | None = field(
        default=None,
        metadata=_flag(
            "N",
            float,
            units.positive,
            "The ruling, in cells per inch. Default: to suit the device (106 at 600 dpi, 150 from 850 dpi up); "
            "for an artistic screen, a cell of 2.5 mm.",
        ),
    )
    cell: str | None = field(default=None, metadata=_length("The ruling, as the width of one cell. Replaces --lpi."))
    angle: float | None = field(
        default=None,
        metadata=_flag(
            "DEG", float, units.finite, "Counter-clockwise. Default: 45 for a conventional screen, 0 for an artistic."
        ),
    )
    seed: int = field(
        default=0,
        metadata=_flag(
            "N",
            int,
            partial(units.whole, least=0, most=2**64 - 1),
            "Picks the keyed map, and which cells take the odd pixel at each level. Default: 0.",
        ),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.lpi is not None and self.cell is not None:
            raise InputError(f"--lpi {shown(self.lpi)} and --cell {self.cell} both set the ruling. Give one of them.")

    @property
    def resolution(self) -> Resolution | None:
        return None if self.dpi is None else units.resolution(self.dpi, "")

    @property
    def ruling_lpi(self) -> float | None:
        cell_mm = _mm(self.cell)
        return units.MM_PER_INCH / cell_mm if cell_mm else self.lpi and float(self.lpi)


@dataclass(frozen=True, kw_only=True)
class ScreenOptions(_LetterOptions, _GridOptions):
    """What a design is compiled for."""


@dataclass(frozen=True, kw_only=True)
class ImageOptions(Options):
    """How a picture becomes an ink map."""

    width: str | None = field(
        default=None, metadata=_length("The width on paper. Default: from the image's resolution, or 300 ppi.")
    )
    height: str | None = field(
        default=None, metadata=_length("The height on paper. With --width too, the image fits inside both.")
    )
    blur: str | None = field(
        default=None,
        metadata=_length("Soften the picture so that its edges do not tear large dots: a Gaussian's sigma, on paper."),
    )
    linear_light: bool = field(
        default=False, metadata=_switch("Decode sRGB first, so that ink follows the light and not the numbers.")
    )

    @property
    def box_mm(self) -> tuple[float | None, float | None]:
        return _mm(self.width), _mm(self.height)

    @property
    def blur_mm(self) -> float | None:
        return _mm(self.blur)


@dataclass(frozen=True, kw_only=True)
class WriteOptions(Options):
    """How a plate becomes a file."""

    compression: str | None = field(
        default=None, metadata=_choice(("group4", "none", "packbits", "lzw"), "For TIFF. Default: group4.")
    )
    rows_per_strip: int | str | None = field(
        default=None,
        metadata=_flag("N|all", str, _strip_rows, "For TIFF; 'all' gives one strip. Default: about 1 MB of rows."),
    )
    threads: int | None = field(
        default=None,
        metadata=_flag(
            "N", int, partial(units.whole, least=1, most=limits.THREADS), "Default: one for each core, up to 16."
        ),
    )

    @property
    def codec(self) -> str:
        return (self.compression or "group4").strip().lower()

    @property
    def strip_rows(self) -> int | None:
        return None if self.rows_per_strip is None else _strip_rows(self.rows_per_strip, "")


@dataclass(frozen=True, kw_only=True)
class _HalftonerOptions(Options):
    screen: PathLike | Screen | None = field(
        default=None,
        metadata=_flag(
            "NAME|FILE",
            str,
            lambda value, name: None,  # checked when it is looked up
            "A built-in name (see 'rip screens'), an SVG drawing, a TOML design, a threshold image "
            "or a compiled .screen. Default: round.",
        ),
    )
    interpolate: str = field(
        default="bilinear", metadata=_choice(("bilinear", "nearest"), "Between source pixels. Default: bilinear.")
    )
    map: str | Sequence[str] | None = field(
        default=None,
        metadata=_flag(
            "SPEC",
            list,
            read_specs,
            "Bend the screen over the whole page: fisheye, tan, capacitor, polar, wave, keyed, or a formula in z. "
            "Settings follow as in fisheye:m=3,radius=40mm. Give it again for a second map.",
        ),
    )
    per_cell: bool = field(
        default=False,
        metadata=_switch("Give each cell one tone, its mean, so that no edge in the picture tears a shape."),
    )
    mirror: bool = field(default=False, metadata=_switch("Flip the plate left to right."))
    negative: bool = field(default=False, metadata=_switch("Swap ink and paper."))


@dataclass(frozen=True, kw_only=True)
class HalftoneOptions(WriteOptions, ImageOptions, ScreenOptions, _HalftonerOptions):
    pass


def _percentages(value: object, name: str) -> list[float]:
    parts = value if isinstance(value, tuple | list) else str(value).replace("%", " ").replace(",", " ").split()
    try:
        inks = [float(each) for each in parts]
    except (TypeError, ValueError):
        inks = []
    if not 0 < len(inks) <= 32 or not all(0 <= each <= 100 for each in inks):
        raise InputError(f"{name} must be up to 32 percentages from 0 to 100, as in 10,50,90, not {shown(value)}.")
    return inks


@dataclass(frozen=True, kw_only=True)
class ProofOptions(ScreenOptions):
    levels: str | Sequence[float] = field(
        default="5,15,30,42,50,58,75,90",
        metadata=_flag("N,N,...", str, _percentages, "The inks to enlarge, in percent. Default: eight, from 5 to 90."),
    )

    @property
    def percentages(self) -> list[float]:
        return _percentages(self.levels, "")
