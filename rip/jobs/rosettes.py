"""How the screens of a job's inks lie on one another: which make a rosette, and which would make moiré."""

import itertools
from collections.abc import Mapping

import numpy as np

from rip.errors import warn
from rip.options import HalftoneOptions
from rip.screen import library
from rip.screen.rosette import APART
from rip.units import MM_PER_INCH
from rip.values import PROCESS, Ink, Screen

_USUAL_ANGLE = 45
_COARSEST_CELL_PX = 64  # the common tile of a coarser set takes too long to compile unasked
# The slowest beat that is not seen, as a share of the ruling. Screens 15 degrees apart beat at 0.26, and 30 at 0.52.
_UNSEEN_BEAT, _UNSEEN_FAINT_BEAT = 0.35, 0.2
_LIGHT_INK = 0.7
_IN_STEP = 1e-6


def is_conventional(options: HalftoneOptions) -> bool:
    return not options.letters.has_text and library.kind_of(options.screen) == "conventional"


def with_rosettes(each_ink: Mapping[Ink, HalftoneOptions]) -> dict[Ink, HalftoneOptions]:
    """Gives a clear rosette to any three screens of one ruling that lie 30 degrees apart, and to those inks alone.

    Omitted process inks count, so that a plate that is made again fits the rest of its set.
    """
    grids = {ink: _grid(own, own.angle) for ink, own in each_ink.items() if is_conventional(own)}
    common, present = next(iter(each_ink.values())), set(grids.values())
    if common.omit and common.names_process_inks:
        present |= {_grid(common, (ink.angle or 0) + (common.angle_offset or 0)) for ink in PROCESS}

    def is_one_of_three(ink: Ink) -> bool:
        lpi, angle = grids[ink]
        return all((lpi, round((angle + turn) % 90, 6)) in present for turn in (APART, 2 * APART))

    chosen = dict(each_ink)
    for ink in filter(is_one_of_three, grids):
        own, lpi = each_ink[ink], grids[ink][0]
        is_affordable = not (lpi and own.dpi and max(own.dpi) / own.enlargement / lpi > _COARSEST_CELL_PX)
        chosen[ink] = own.replace(rosette=own.rosette or ("clear" if is_affordable else None))
    if any(map(is_one_of_three, grids)):
        chosen |= {ink: each_ink[ink].replace(rosette=None) for ink in grids if not is_one_of_three(ink)}
    return chosen


def _grid(options: HalftoneOptions, angle: float | None) -> tuple[float | None, float]:
    lpi = MM_PER_INCH / options.cell if options.cell else options.lpi
    return lpi, round((_USUAL_ANGLE if angle is None else angle) % 90, 6)


def warn_of_moire(screens: Mapping[Ink, Screen]) -> None:
    """Of the slowest beat between any two or three of these conventional screens, if it would be seen."""
    waves = {ink: _waves(screen) for ink, screen in screens.items()}
    beats = []
    for inks in (*itertools.combinations(waves, 2), *itertools.combinations(waves, 3)):
        lpi, is_faint = min(screens[ink].lpi for ink in inks), any(ink.lightness > _LIGHT_INK for ink in inks)
        beat = float(np.abs(sum(np.ix_(*(waves[ink] for ink in inks)))).min())
        if _IN_STEP < beat / lpi < (_UNSEEN_FAINT_BEAT if is_faint or len(inks) > 2 else _UNSEEN_BEAT):
            beats.append((beat, [ink.name for ink in inks]))
    if beats:
        beat, names = min(beats)
        warn(
            f"The screens of {', '.join(names[:-1])} and {names[-1]} will give moiré, in bands "
            f"{MM_PER_INCH / beat:.3g} mm apart. Give dark inks one ruling, at angles 30 degrees apart, "
            "and put a light one half way between two of them."
        )


def _waves(screen: Screen) -> np.ndarray:
    """Its strongest waves, in cycles to the inch, as complex numbers."""
    across, down = np.linalg.inv(np.divide(screen.cells.basis, screen.dpi)).T @ np.array([1, 1j])
    return np.array([across, down, -across, -down])
