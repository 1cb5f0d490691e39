"""Laying out an engraving's two families of lines on a page."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from rip.bands import in_order
from rip.engraving.form import SURVEY_SIDE_PX, Form, find_form
from rip.engraving.grid import NODES_PER_LINE, Complex, Family, NodeGrid, Numbers, wave_for
from rip.engraving.guides import Guides
from rip.engraving.settings import STYLES, EngravingSettings, Gauge
from rip.engraving.stripes import FLOW_PX, MOST_FLOW_SIDE_PX, Stripes, edge_flow, resized
from rip.engraving.sweeps import Sweeps, lifted
from rip.engraving.tones import reduced_ink
from rip.errors import InputError
from rip.geometry.maps.area import Move
from rip.units import MM_PER_INCH, Resolution
from rip.values import InkMap

_LEAST_SURVEY_PX, _MOST_SURVEY_PX = 4, 1000  # along a side
_GUIDED_BEND = 0.5  # of the usual, since the guides give the broad form
_GUIDE_PULL, _GUIDE_REACH = 60, 0.05  # on a woodcut: against its plain angle's; and in the page's longer side
_LEAST_DENSITY, _MOST_DENSITY = 0.45, 2.05  # of a map's lines, against the pitch's
_NUDGES = 1 + np.array([0, *(sign * step for step in np.arange(1, 31) / 1500 for sign in (1, -1))])
_LOCKED_ERROR = 0.0015  # of tone
_LOCKING_ANGLES = (0, 45, 90)  # at which lines that are turned may fall furthest into step
_MOST_AT_ONCE = 8_000_000  # in nodes: on a larger grid, relaxing both families together takes too much memory
_WINDOW_LINES = 24  # across a patch whose tone must be right


class FormSurvey:
    """What the picture shows of its form. All of a page's inks and regions share it."""

    def __init__(self, maps: Iterable[InkMap], threads: int | None = None) -> None:
        self._maps, self._threads = list(maps), threads
        self.size_mm = self._maps[0].width_mm, self._maps[0].height_mm

    @cached_property
    def form(self) -> Form:
        return find_form(self.darkness(SURVEY_SIDE_PX).astype(np.float64))

    def darkness(self, side_px: float) -> NDArray[np.float32]:
        """All the inks together, from 0 to 1, in about `side_px` squared pixels."""
        rows, columns = shape_within(self.size_mm, side_px)
        total = np.zeros((rows, columns), np.float32)
        for each in self._maps:
            own = min(rows, each.ink.shape[0]), min(columns, each.ink.shape[1])
            reduced = reduced_ink(each, own, self._threads)
            total += np.asarray(Image.fromarray(reduced).resize((columns, rows), Image.Resampling.BILINEAR))
        return total / max(total.max(), 1)


def shape_within(size_mm: tuple[float, float], side_px: float) -> tuple[int, int]:
    """Rows and columns of nearly square pixels, about `side_px` squared of them."""
    per_mm = min(side_px / math.sqrt(math.prod(size_mm)), _MOST_SURVEY_PX / max(size_mm))
    columns, rows = (max(round(each * per_mm), _LEAST_SURVEY_PX) for each in size_mm)
    return rows, columns


class LineLayout(NamedTuple):
    grid: NodeGrid
    first: Family
    cross: Family


def lay_out(
    settings: EngravingSettings,
    gauge: Gauge,
    survey: FormSurvey,
    guides: Guides | None = None,
    unbent: Move | None = None,
    threads: int | None = None,
) -> LineLayout:
    """`unbent` takes each point of the page to where it would be without the job's maps."""
    style, grid = STYLES[settings.style], NodeGrid(survey.size_mm, gauge.pitch_mm / NODES_PER_LINE)
    first = wave_for(settings.first_angle)
    turns = 1, wave_for(gauge.cross_angle) / wave_for(0)
    if not (style.follows_edges or guides):
        return LineLayout(grid, *(_sweeps(settings, gauge, survey, grid, first * turn, unbent) for turn in turns))
    side_px = min(FLOW_PX * math.sqrt(math.prod(survey.size_mm)) / gauge.pitch_mm, MOST_FLOW_SIDE_PX)
    coarse, fine = (shape_within(survey.size_mm, each) for each in (SURVEY_SIDE_PX, side_px))
    flow = _bent_normals(unbent, first, survey.size_mm) ** 2 if unbent else np.full(coarse, first**2)
    aside = wave_for(settings.turn) / wave_for(0)
    if guides:
        guided = _pull_of(guides, coarse) if style.follows_edges else _over_form(guides, settings.bend, survey)
        flow *= guided * (aside / first) ** 2  # which keeps the turn that any map gives
    if style.follows_edges and settings.bend:
        flow = resized(flow, fine) + settings.bend * aside**2 * edge_flow(survey.darkness(side_px), survey.form.subject)

    def stripes(turn: complex) -> Family:
        return Stripes(grid, _wave(first * turn, gauge, settings.dpi, _LOCKING_ANGLES), flow * turn**2)

    return LineLayout(grid, *in_order(stripes, turns, threads if math.prod(grid.shape) < _MOST_AT_ONCE else 1))


def _sweeps(
    settings: EngravingSettings, gauge: Gauge, survey: FormSurvey, grid: NodeGrid, across: complex, unbent: Move | None
) -> Sweeps:
    if unbent:
        _bent_normals(unbent, across, survey.size_mm)
    offsets_mm = np.zeros((2, 2))
    if settings.bend and (heights_px := survey.form.heights_px).any():
        offsets_mm = lifted(settings.bend * heights_px, across) * max(survey.size_mm) / max(heights_px.shape)
    return Sweeps(grid, _wave(across, gauge, settings.dpi), offsets_mm, unbent)


def _pull_of(guides: Guides, shape: tuple[int, int]) -> Complex:
    """Squared normals, which are long near the guides, and so outweigh the picture's edges there."""
    squared, distances = guides.flow(shape)
    return np.asarray(squared * (1 + _GUIDE_PULL * np.exp(-((distances / _GUIDE_REACH) ** 2))))


def _over_form(guides: Guides, bend: float, survey: FormSurvey) -> Complex:
    """The guides' squared normals, turned as the lines rise and fall over the form."""
    heights_px = survey.form.heights_px
    normals = guides.normals(heights_px.shape)
    normals *= 1 if normals.imag.mean() >= 0 else -1  # so that the form lifts the lines up the page
    down, right = np.gradient(_GUIDED_BEND * lifted(bend * heights_px, 1j))
    return np.asarray((normals + right + 1j * down) ** 2)


def _bent_normals(unbent: Move, across: complex, size_mm: tuple[float, float]) -> Complex:
    """The unit normals of straight lines once they are mapped. Refuses a map that takes them far from their pitch."""
    rows, columns = shape_within(size_mm, SURVEY_SIDE_PX)
    x, y = ((np.arange(count) + 0.5) * side / count for count, side in zip((columns, rows), size_mm, strict=True))
    down, right = np.gradient((unbent(x + 1j * y[:, None]) * across.conjugate()).real, y, x)
    densities = np.hypot(right, down)
    if not _LEAST_DENSITY <= densities.min() <= densities.max() <= _MOST_DENSITY:
        raise InputError(
            f"This --map would put the lines from {1 / densities.max():.2g} to {1 / max(densities.min(), 1e-3):.2g} "
            "pitches apart, and an engraving's may be from 0.5 to 2.2. Give a milder one, as keyed, wave or relief."
        )
    return np.asarray((right + 1j * down) / densities)


def _wave(across: complex, gauge: Gauge, dpi: Resolution | None, other_angles: Iterable[float] = ()) -> complex:
    """In cycles per millimetre: the pitch's, or within 2% of it where that would fall into step with the pixels.

    Lines that are in step all round their width the same way, and a tint is then out by up to a pixel in each pitch.
    """
    if dpi is None:
        return across / gauge.pitch_mm
    pitch_px = np.array(dpi) * gauge.pitch_mm / MM_PER_INCH
    errors = np.max([_locking_errors(each, pitch_px) for each in (across, *map(wave_for, other_angles))], axis=0)
    return complex(across / gauge.pitch_mm * _NUDGES[np.argmax(errors <= max(_LOCKED_ERROR, errors.min()))])


def _locking_errors(across: complex, pitch_px: Numbers) -> Numbers:
    """For each nudge: about how much of the lines' harmonics the pixels alias into the tone of a patch."""
    harmonics = np.arange(1, 400)
    leaks = 1 / (np.pi * harmonics) * np.ones((len(_NUDGES), 1))
    for share, own_px in zip((across.real, across.imag), pitch_px, strict=True):
        per_px = _NUDGES[:, None] * harmonics * share / own_px
        leaks /= np.hypot(1, np.pi * _WINDOW_LINES * own_px * (per_px - np.rint(per_px)))
    return np.asarray(np.sqrt((leaks**2).sum(axis=1)))
