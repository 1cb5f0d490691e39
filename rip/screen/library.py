"""Finding the screen that the user named: built in, a design, or already compiled."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from rip import folders
from rip.errors import InputError, shown, suggestion
from rip.options import DEFAULT_DPI, ScreenOptions
from rip.reading import PathLike, as_path, open_input
from rip.screen.cache import cached
from rip.screen.screen_file import SIGNATURE, load_screen
from rip.screen.source import Source, read_source
from rip.screen.supertile import tolerance
from rip.units import MM_PER_INCH, Resolution
from rip.values import Screen

if TYPE_CHECKING:
    from rip.screen.design import Design

_ARTISTIC_CELL_MM = 2.5
_ARTISTIC_CELL_PX = 32
_CONVENTIONAL_LPI = 150
_CONVENTIONAL_CELL_PX = 32**0.5  # 33 grays in one cell, and a whole cell at 45 degrees


def built_in() -> dict[str, Path]:
    return {path.stem: path for path in sorted(folders.bundled("screens").glob("*.toml"))}


def locate(screen: PathLike) -> Path:
    """A bare built-in name is that screen, whatever files lie about; anything else is a path."""
    names, path = built_in(), as_path(screen, "--screen")
    if isinstance(screen, str) and screen.strip().lower() in names:
        return names[screen.strip().lower()]
    if not path.suffix and len(path.parts) <= 1 and not os.path.isfile(path):  # noqa: PTH113
        raise InputError(
            f"There is no built-in screen or file called {shown(str(screen))}. {suggestion(path.name, names)}"
        )
    return path


def files(screen: PathLike | Screen) -> list[Path]:
    return [] if isinstance(screen, Screen) else [locate(screen)]


def design_for(screen: PathLike | Screen) -> "Design | None":
    """The keys that a screen is compiled from, if it has any."""
    from rip.screen.design_file import parse_design

    if isinstance(screen, Screen) or is_compiled(path := locate(screen)):
        return None
    source = read_source(path)
    return None if source.kind == "thresholds" else parse_design(source)


def is_compiled(path: Path) -> bool:
    with open_input(path) as stream:
        return stream.read(len(SIGNATURE)) == SIGNATURE or path.suffix.lower() == ".screen"


def screen_for(screen: PathLike | Screen, options: ScreenOptions) -> Screen:
    if isinstance(screen, Screen):
        return _suited(screen, f"The screen '{screen.name}'", options)
    path = locate(screen)
    if is_compiled(path):
        return _suited(load_screen(path), f"{path}: this screen", options)
    source = read_source(path)
    dpi, lpi = options.resolution or DEFAULT_DPI, options.ruling_lpi
    angle = None if options.angle is None else float(options.angle)
    return cached(
        (source.recipe, dpi, lpi, angle, options.seed), lambda: _compile(source, dpi, lpi, angle, options.seed)
    )


def _compile(source: Source, dpi: Resolution, lpi: float | None, angle: float | None, seed: int) -> Screen:
    if source.kind == "thresholds":
        from rip.screen.thresholds import compile_thresholds

        return compile_thresholds(source.path, dpi, lpi, angle, seed)
    from rip.screen.compiler import compile_design
    from rip.screen.design_file import parse_design

    design = parse_design(source)
    conventional = design.kind == "conventional"
    if lpi is None and conventional:
        lpi = min(_CONVENTIONAL_LPI, min(dpi) / _CONVENTIONAL_CELL_PX)
    if lpi is None:
        lpi = min(MM_PER_INCH / _ARTISTIC_CELL_MM, min(dpi) / _ARTISTIC_CELL_PX)
    if angle is None:
        angle = 45.0 if conventional else 0.0
    return compile_design(design, dpi, lpi, angle, seed)


def _suited(screen: Screen, subject: str, options: ScreenOptions) -> Screen:
    """A compiled screen cannot be changed, so options that it does not already meet are refused."""
    dpi, lpi, angle = options.resolution, options.ruling_lpi, options.angle
    degrees, share = tolerance(screen.dpi, lpi or screen.lpi)
    if dpi is not None and dpi != screen.dpi:
        has, asked, flag = f"{screen.dpi} dpi", f"{dpi} dpi", "--dpi"
    elif lpi is not None and abs(screen.lpi / lpi - 1) > share:
        has, asked, flag = f"{screen.lpi:.6g} lpi", f"{lpi:.6g} lpi", "--cell" if options.cell else "--lpi"
    elif angle is not None and abs((angle - screen.angle + 180) % 360 - 180) > degrees:
        has, asked, flag = f"{screen.angle:.6g} degrees", f"{angle:g} degrees", "--angle"
    else:
        return screen
    raise InputError(f"{subject} was compiled for {has}, not {asked}. Compile its design for {asked}, or drop {flag}.")
