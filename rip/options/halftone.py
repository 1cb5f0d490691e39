"""The options of `halftone`, and the kind of job that they come to: plates, a colour file or outlines."""

from typing import ClassVar, Self

from rip.errors import InputError
from rip.files.reading import PathLike, as_path
from rip.image.separate import ColourRules
from rip.options import syntax
from rip.options.artwork import MotifOptions
from rip.options.base import FileUse, Option, Options, Settings, Switch, Word
from rip.options.hidden import HideOptions, with_lines_to_hide_in
from rip.options.maps import MapOptions
from rip.options.prepare import nominal_cell_mm
from rip.options.regions import ScreenRegionOptions
from rip.options.screen import ScreenOptions
from rip.options.syntax import Syntax
from rip.options.traced import TracedOptions
from rip.screen import library
from rip.values import Screen

FOR_VIEWING = "for viewing"  # in Settings, where only the program sets it: the picture is read as a viewer shows it
_FOR_SEPARATING = "ink", "omit", "merge", "profile", "intent", "black_point", "ink_limit", "underbase", "choke"
_FOR_FINE_SCREENS = "curve", "dot_gain", "rosette", "angle_offset"


def _screen(value: object, name: str) -> object:
    if not isinstance(value, Screen):
        as_path(value, name)
    return value


class _HalftonerOptions(Options):
    heading: ClassVar[str] = "The screen"

    screen: Option[PathLike | Screen | None, PathLike | Screen | None] = Option(
        Syntax("NAME|FILE", _screen),
        "A built-in name (see 'rip screens'), an SVG drawing, a TOML design, a threshold image "
        "or a compiled .screen. Default: round.",
        file=FileUse.READS_OR_NAMES,
        per_ink=True,
        replaces=("text", "text_file"),
        on_workbench=True,
    )
    per_cell: Option[bool | None, bool | None] = Option(
        syntax.SWITCH,
        "Give each cell one tone, its mean, so that no edge in the picture tears a shape. "
        "Default: on for a drawing, and where a design says so.",
        on_workbench=True,
    )
    angle_offset: Option[float | None, float | None] = Option(
        syntax.DEGREES, "Turn every ink's screen by this much, as by 7.5 for flexo. One ink alone is turned from 45."
    )
    fine_tones: Switch = Option(
        syntax.SWITCH,
        "Print the tones between the screen's 256 levels too, so that slow ramps have no steps. Default: on.",
        default=True,
    )
    screen_on: Word = Option(
        syntax.choice(("images", "all")),
        "With images, only a PDF's pictures get the screen and the map, and type and tints get a conventional "
        "screen. Default: all.",
        default="all",
        is_for_pdf=True,
        on_workbench=True,
    )


class HalftoneOptions(
    _HalftonerOptions, MapOptions, MotifOptions, ScreenRegionOptions, ScreenOptions, HideOptions, TracedOptions
):
    @classmethod
    def of(cls, settings: Settings) -> Self:
        return super().of(with_lines_to_hide_in(settings))

    def check(self) -> None:
        super().check()
        if self.colour and self.hides_something:
            raise InputError(
                "--hide needs the lines of one ink, and --colour fills a motif with all. Drop one of them."
            )
        if self.place and self.is_in_rgb:
            raise InputError("--place lays a plate on an ink's, and a colour file has no inks. Give --inks too.")
        if self.colour and self.makes_outlines and self.is_for_cutting:
            raise InputError("Outlines for a --machine, or to --cut, have no colours. Drop --colour.")
        if self.colour and self.makes_outlines and self.has_opaque_inks and not self.is_in_rgb:
            raise InputError("Outlines cannot hold a mix of opaque inks. Drop --colour, or the inks, or write plates.")
        if self.negative and self.colour and (self.is_in_rgb or self.makes_outlines):
            raise InputError("--negative is for plates. For a motif on black, give --ground black.")

    def idle_reason(self, name: str) -> str | None:
        if name in ("angle", "angle_offset", "rosette") and not self.sets_grids_by_ink and not self.has_filled_plates:
            kind = self.screen_kind
            if kind == "stochastic" or (name == "rosette" and kind != "conventional"):
                return f"on {kind} screens"
        if self.is_in_rgb and name in _FOR_SEPARATING:
            return "on a colour file, without --inks"
        if self.colour and name in ("keep_black", "overprint_black", "trap"):
            return "with --colour, whose fill is smooth and is separated afresh"
        if self.colour and not self.has_filled_plates and name in _FOR_FINE_SCREENS:
            return "with --colour, unless it makes plates"
        if name == "transparent" and self.is_in_rgb and not self.makes_outlines:
            return None
        return super().idle_reason(name)

    def screen_request(self, ink_name: str = "Black") -> library.ScreenRequest:
        return super().screen_request(ink_name)._replace(enlargement=self.enlargement, is_level=bool(self.colour))

    @property
    def cell_size_mm(self) -> float | None:
        return self.cell or self.letter_height or nominal_cell_mm(self.screen, self.lpi, self.letters.has_text)

    @property
    def colour_rules(self) -> ColourRules:
        return super().colour_rules._replace(is_for_viewing=bool(self.settings.get(FOR_VIEWING)))

    @property
    def screen_kind(self) -> str:
        return "artistic" if self.letters.has_text else library.kind_of(self.screen)

    @property
    def is_in_rgb(self) -> bool:
        """Whether the motif keeps the picture's colours as they are, with no inks to print them."""
        return bool(self.colour) and not (self.inks or (self.pick_inks and self.ground))

    @property
    def has_filled_plates(self) -> bool:
        """Whether each ink gets a fine screen, inside the one motif."""
        return bool(self.colour) and not self.is_in_rgb and not self.makes_outlines

    @property
    def shows_ground(self) -> bool:
        return super().shows_ground or bool(self.colour)
