"""Hiding a mark in a halftone: its line screens are slid half a step wherever the mark is."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from rip.errors import InputError
from rip.geometry.maps.spec import PhaseShift
from rip.jobs.hidden import carrying_inks, hidden_mark
from rip.jobs.ink_screens import InkScreen
from rip.units import MM_PER_INCH
from rip.values import Ink, Page

_TRIAL_CELL_PX = 32
_TRIAL_CELLS = 12  # along each side
_LEAST_REVERSED = 0.8  # of a mid-tone, by half a step. Lines have all of it reversed, and dots about a half


def hide_in(
    parts: Sequence[Mapping[Ink, InkScreen]], rooms: Sequence[NDArray[np.bool_] | None], page: Page
) -> list[dict[Ink, InkScreen]]:
    """The screens of each part of the page, with a `shift` on those that carry a mark.

    The first part is the job's own, and the rest are its regions. `rooms` is where each shows. The job's mark goes in
    all the parts that have lines and no mark of their own.
    """
    hiding = [dict(part) for part in parts]
    job = next(iter(parts[0].values())).options
    for ink in carrying_inks(page, job):
        screens = [part[ink] for part in parts]
        own = [number for number, region in enumerate(job.region or (), 1) if "hide" in region.settings]
        groups = [[number] for number in own]
        groups += [[number for number in range(len(parts)) if number not in own]] if job.hide else []
        for group in groups:
            steps = {number: step for number in group if (step := _half_step(screens[number]))}
            if not steps:
                raise _cannot_carry(screens[group[0]], is_region=group[0] > 0)
            shown_in = [room for number in steps if (room := rooms[number]) is not None]
            period_mm = 2 * max(map(abs, steps.values()))
            room = np.logical_or.reduce(shown_in) if shown_in else None
            mark = hidden_mark(screens[group[0]].options, page, ink, period_mm, room)
            for number, step in steps.items():
                hiding[number][ink] = screens[number]._replace(shift=PhaseShift("hide", {}, mark=mark, offset=step))
    return hiding


def _half_step(own: InkScreen) -> complex | None:
    """The move, in millimetres, that puts a screen's lines in the gaps between them. None if it is not of lines."""
    screen, cells = own.screen, own.screen.cells
    if cells.letters or cells.warped or own.options.screen_kind == "stochastic":
        return None
    fine = own.found.finer(_TRIAL_CELL_PX) if own.found.finer else screen
    basis = np.array(fine.cells.basis)
    side = round(_TRIAL_CELLS * min(np.abs(basis).max(), 2 * _TRIAL_CELL_PX))
    for step in np.array([(0, cells.row_height / 2), (cells.mean_width / 2, 0)]):
        x, y = np.rint(step @ basis).astype(int)
        tint = fine.tint(int(np.abs(fine.coverage() - 0.5).argmin()), side + abs(x), side + abs(y))
        here, there = (tint[max(sign * y, 0) :, max(sign * x, 0) :][:side, :side] for sign in (1, -1))
        if (here != there).mean() >= _LEAST_REVERSED:
            across, down = step @ np.array(cells.basis) * MM_PER_INCH / screen.dpi
            return complex(across, -down)
    return None


def _cannot_carry(own: InkScreen, is_region: bool) -> InputError:
    what = "lettering" if own.screen.cells.letters else f"the screen '{own.screen.name}'"
    mend = (
        "Give its region screen=line."
        if is_region
        else "Give --screen line, or a patch of lines, as in --region patch.svg:hide=WORD."
    )
    return InputError(f"--hide needs a screen of lines, and {what} cannot carry it. {mend}")
