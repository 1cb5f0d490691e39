"""Finding the screen that the user named: built in, a design, text, or already compiled."""

import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from rip import limits
from rip.errors import InputError, flag_name, within
from rip.files import folders, toml_tables
from rip.files.reading import PathLike, named_file, open_input
from rip.screen.cache import cached
from rip.screen.drawn.settings import DrawingSettings
from rip.screen.lettering.settings import Lettering, LetterSettings, holds_text, lettering_for
from rip.screen.nesting import nearest_nested
from rip.screen.plan import Plan, Request
from rip.screen.screen_file import SIGNATURE, load_screen
from rip.screen.source import DesignSource, read_source, top_level
from rip.screen.supertile import tolerance
from rip.units import DEFAULT_DPI, Resolution
from rip.values import BLACK, Screen, ToneCurve
from rip.values.ink import slug

if TYPE_CHECKING:
    from rip.screen.design import Design

Named = PathLike | Screen | None

_DEFAULT = "round"


class ScreenRequest(NamedTuple):
    """What a screen is wanted for. None leaves the choice to the screen."""

    dpi: Resolution | None = None
    lpi: float | None = None
    angle: float | None = None
    seed: int = 0
    curve: ToneCurve = ToneCurve()
    letters: LetterSettings = LetterSettings()
    drawing: DrawingSettings = DrawingSettings()
    ruling_flag: str = "--lpi"  # the one that gave `lpi`, for messages
    rosette: str | None = None  # clear or dot, if a conventional screen is to be fitted as one of three
    min_dot_mm: float | None = None
    ink_name: str = "Black"  # each ink has its own stochastic screen, and leaves out its own dots
    nested: bool = False  # it is wanted only as the nearest screen whose dots nest
    is_level: bool = False  # at 0 degrees, a design's rows must run truly across the page, as a text's do
    enlargement: int = 1  # its cells lie just as they would on a device whose pixels were this many times as large

    @property
    def own_seed(self) -> int:
        name = slug(self.ink_name)
        return self.seed if name == BLACK.slug else self.seed + zlib.crc32(name.encode())


class Found(NamedTuple):
    """`finer(n)` compiles one upright period of the screen, n pixels to a cell, if there is a design to do it from."""

    screen: Screen
    finer: Callable[[float], Screen] | None = None
    source: DesignSource | Lettering | None = None
    uncompiled: ToneCurve | None = None  # a curve that came too late for the screen, and must go on the picture

    def design(self, flags: DrawingSettings) -> "Design | None":
        """What the screen is compiled from, unless that is text or thresholds."""
        return _design_in(self.source, flags) if isinstance(self.source, DesignSource) else None


def locate(screen: PathLike) -> Path:
    return named_file(screen, "screen")


def is_compiled(path: Path) -> bool:
    with open_input(path) as stream:
        return stream.read(len(SIGNATURE)) == SIGNATURE or path.suffix.lower() == ".screen"


def kind_of(screen: Named) -> str:
    """Conventional, stochastic or artistic; or compiled, as such a screen does not say."""
    if isinstance(screen, Screen) or is_compiled(path := locate(_DEFAULT if screen is None else screen)):
        return "compiled"
    return _stated_kind(read_source(path))


def _stated_kind(source: DesignSource | Lettering) -> str:
    table = {name.lower(): value for name, value in source.table.items()} if isinstance(source, DesignSource) else {}
    return str(table.get("kind", "artistic")).strip().lower()


def own_resolution(screen: Named) -> Resolution | None:
    """The resolution of a screen that is already compiled."""
    if screen is None or isinstance(screen, Screen):
        return None if screen is None else screen.dpi
    return load_screen(path).dpi if is_compiled(path := locate(screen)) else None


def find(screen: Named, wanted: ScreenRequest, upright: bool = False) -> Found:
    """The screen, compiled now if it is not in the cache. If `upright`, its tile repeats straight across and down."""
    source = _source(screen, wanted.letters, wanted.drawing)
    times = wanted.enlargement
    if times > 1 and (isinstance(source, Screen) or _stated_kind(source) == "stochastic" or wanted.min_dot_mm):
        raise InputError("This screen is made for its device's own pixels.")
    if isinstance(source, Screen):
        subject = f"The screen '{source.name}'" if source is screen else f"{screen}: this screen"
        _check_suits(source, subject, wanted)
        return Found(_remade(source, wanted), uncompiled=_still_wanted(wanted.curve, source, subject))
    kind = _stated_kind(source)
    dpi = wanted.dpi or DEFAULT_DPI
    request = Request(
        Resolution(dpi.x / times, dpi.y / times) if times > 1 else dpi,
        wanted.lpi,
        wanted.angle,
        wanted.seed,
        wanted.curve,
        upright,
    )
    if kind == "stochastic":
        request = request._replace(angle=None, upright=False, min_dot_mm=wanted.min_dot_mm, own_seed=wanted.own_seed)
    elif kind == "conventional" and not upright:
        request = request._replace(rosette=wanted.rosette)
    request = request._replace(is_level=wanted.is_level and isinstance(source, DesignSource))
    recipe = source.recipe, request, wanted.drawing, times

    def compiled(cell_px: float | None) -> Screen:
        def compile() -> Screen:
            supertile, fill = _plan(source, request, wanted.drawing)
            if cell_px or times == 1:
                return fill(supertile.as_texture(cell_px) if cell_px else supertile)
            if supertile.repeat.area * times**2 > limits.ENLARGED_TILE_PIXELS:
                raise InputError(f"This screen's tile is too large to be made {times} times as fine.")
            return replace(fill(replace(supertile, pixels=supertile.pixels * times)), dpi=dpi)

        # Under a map, cells differ in size, so small dots are mended on the plate alone.
        own = wanted._replace(min_dot_mm=None) if cell_px else wanted
        if not (own.min_dot_mm or own.nested):
            return cached((recipe, cell_px), compile)
        changes = own.min_dot_mm, own.min_dot_mm and own.own_seed, own.nested
        return cached((recipe, cell_px, changes), lambda: _remade(cached((recipe, cell_px), compile), own))

    return Found(compiled(None), None if kind == "stochastic" else compiled, source)


def _remade(screen: Screen, wanted: ScreenRequest) -> Screen:
    """With nested dots, and with none too small, if those are wanted."""
    if wanted.nested and not screen.nests:
        screen = replace(nearest_nested(screen)[0], note=", ".join(filter(None, (screen.note, "made to nest"))))
    if wanted.min_dot_mm:
        from rip.screen.hybrid import check_least_dot, hybrid

        check_least_dot(screen, wanted.min_dot_mm)
        screen = hybrid(screen, wanted.min_dot_mm, wanted.own_seed)
    return screen


def _source(screen: Named, letters: LetterSettings, flags: DrawingSettings) -> Screen | DesignSource | Lettering:
    source: Screen | DesignSource | None = None
    if isinstance(screen, Screen):
        source = screen
    elif screen is not None or not letters.has_text:
        path = locate(_DEFAULT if screen is None else screen)
        source = load_screen(path) if is_compiled(path) else read_source(path)
    if flags.as_ and not (isinstance(source, DesignSource) and source.kind == "bitmap"):
        raise InputError("--as says what a bitmap screen is, and this screen is not a bitmap. Drop --as.")
    if source is None or (isinstance(source, DesignSource) and holds_text(source)):
        return lettering_for(source, letters)
    takes_style = screen is not None and isinstance(source, DesignSource)
    if strays := [
        name
        for name, value in letters.given.items()
        if value is not False and not (takes_style and name in DrawingSettings._fields)
    ]:
        flag, others = flag_name(strays[0]), " or of a drawing" if strays[0] in DrawingSettings._fields else ""
        mend = "Give --text too" if screen is None else "It cannot go with this screen: give --text in its place"
        raise InputError(f"{flag} is for screens made of text{others}. {mend}, or drop {flag}.")
    return source


def _design_in(source: DesignSource, flags: DrawingSettings) -> "Design | None":
    """None if it is a threshold array or a stochastic screen."""
    from rip.screen.design_file import parse_design

    if _stated_kind(source) == "stochastic":
        return None
    if source.kind == "bitmap":
        from rip.screen.drawn.bitmap import read_bitmap

        if not (flags.as_ == "drawing" if flags.as_ else read_bitmap(source.path).is_drawing()):
            return None
    built_in = folders.bundled("screens")
    if flags.shadows == "cross" and source.path.parent == built_in and (built_in / "cross" / source.path.name).exists():
        return parse_design(read_source(built_in / "cross" / source.path.name), flags._replace(shadows=None))
    return parse_design(source, flags)


def _plan(source: DesignSource | Lettering, request: Request, flags: DrawingSettings) -> Plan:
    """The compilers are imported only here, so that a cached screen never waits for Skia."""
    if isinstance(source, Lettering):
        from rip.screen.lettering.compiler import plan_lettering

        return plan_lettering(source, request)
    if _stated_kind(source) == "stochastic":
        from rip.screen.stochastic import plan_stochastic

        if strays := [flag_name(name) for name, value in flags._asdict().items() if value]:
            raise InputError(f"{strays[0]} is for drawings and letters. For a stochastic screen, give --min-dot.")
        with within(str(source.path)):
            name = toml_tables.text(top_level(source.table, ["kind"]), "name", source.path.stem)
        return plan_stochastic(name, request)
    if design := _design_in(source, flags):
        from rip.screen.compiler import plan_design

        return plan_design(design, request)
    from rip.screen.thresholds import plan_thresholds

    if strays := [flag_name(name) for name, value in flags._asdict().items() if value and name != "as_"]:
        raise InputError(f"{source.path} is taken as a threshold array. Drop {strays[0]}, or give --as drawing.")
    return plan_thresholds(source.path, request, evens_out=flags.as_ != "raw-thresholds")


def _still_wanted(curve: ToneCurve, screen: Screen, subject: str) -> ToneCurve | None:
    if curve == ToneCurve() or np.abs(screen.coverage() - curve.inks()).max() < 0.004:
        return None
    if screen.tone == "compensated":
        raise InputError(
            f"{subject} was compiled with another curve or other tone limits. Compile its design for these."
        )
    return curve


def _check_suits(screen: Screen, subject: str, wanted: ScreenRequest) -> None:
    """A compiled screen cannot be changed, so options that it does not already meet are refused."""
    dpi, lpi, angle = wanted.dpi, wanted.lpi, wanted.angle
    degrees, share = tolerance(screen.dpi, lpi or screen.lpi)
    if dpi is not None and dpi != screen.dpi:
        has, asked, flag = f"{screen.dpi} dpi", f"{dpi} dpi", "--dpi"
    elif lpi is not None and abs(screen.lpi / lpi - 1) > share:
        has, asked, flag = f"{screen.lpi:.6g} lpi", f"{lpi:.6g} lpi", wanted.ruling_flag
    elif angle is not None and abs((angle - screen.angle + 180) % 360 - 180) > degrees:
        has, asked, flag = f"{screen.angle:.6g} degrees", f"{angle:g} degrees", "--angle"
    else:
        return
    raise InputError(f"{subject} was compiled for {has}, not {asked}. Compile its design for {asked}, or drop {flag}.")
