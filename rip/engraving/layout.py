"""Laying out an engraving's two families of lines on a page."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy.ndimage import zoom

from rip.bands import in_order
from rip.engraving.form import SURVEY_SIDE_PX, Form, find_form
from rip.engraving.grid import NODES_PER_LINE, Complex, Family, NodeGrid, wave_for
from rip.engraving.guides import Guides
from rip.engraving.settings import STYLES, EngravingSettings, Gauge
from rip.engraving.stripes import FLOW_PX, MOST_FLOW_SIDE_PX, Stripes, edge_flow
from rip.engraving.sweeps import Move, Sweeps, guided, lifted
from rip.engraving.tones import reduced_ink
from rip.errors import InputError
from rip.units import MM_PER_INCH, Resolution
from rip.values import InkMap

_LEAST_SURVEY_PX, _MOST_SURVEY_PX = 4, 1000  # along a side
_GUIDED_BEND = 0.5  # of the usual, since the guides give the broad form
_GUIDE_PULL, _GUIDE_REACH = 60, 0.05  # on a woodcut: against its plain angle's; and in the page's longer side
_LEAST_DENSITY, _MOST_DENSITY = 0.45, 1.9  # of a map's lines, against the pitch's
_NUDGES = 1 + np.array([0, *(sign * step for step in np.arange(1, 31) / 1500 for sign in (1, -1))])
_LOCKED_ERROR = 0.0015  # of tone
_WINDOW_LINES = 24  # across a patch whose tone must be right


class Survey:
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
    survey: Survey,
    guides: Guides | None = None,
    unbent: Move | None = None,
    threads: int | None = None,
) -> LineLayout:
    """`unbent` takes each point of the page to where it would be without the job's maps."""
    style, grid = STYLES[settings.style], NodeGrid(survey.size_mm, gauge.pitch_mm / NODES_PER_LINE)
    first = wave_for(settings.first_angle)
    turns = 1, wave_for(gauge.cross_angle) / wave_for(0)
    if style.follows_edges:
        flow = _flow(settings, gauge, survey, guides, first, unbent)

        def family(turn: complex) -> Family:
            return Stripes(grid, _wave(first * turn, gauge, settings.dpi), flow * turn**2)

        return LineLayout(grid, *in_order(family, turns, threads))
    families = (_sweeps(settings, gauge, survey, guides, grid, first, turn, unbent) for turn in turns)
    return LineLayout(grid, *families)


def _sweeps(
    settings: EngravingSettings, gauge: Gauge, survey: Survey, guides: Guides | None, grid: NodeGrid, first: complex,
    turn: complex, unbent: Move | None,
) -> Sweeps:  # fmt: skip
    shape, across = shape_within(survey.size_mm, SURVEY_SIDE_PX), first * turn
    heights_px = settings.bend * survey.form.heights_px if settings.bend else np.zeros(shape)
    if guides:
        normals = guides.normals(shape)
        normals *= turn if normals.imag.mean() >= 0 else -turn  # so that the form lifts the lines up the page
        across = complex(np.exp(1j * np.angle(normals.mean())))
        offsets_px = guided(normals, across) + _GUIDED_BEND * lifted(lifted(heights_px, 1), 1j)
    else:
        offsets_px = lifted(heights_px, across) if heights_px.any() else heights_px
    if unbent:
        _bent_normals(unbent, across, survey.size_mm)
    pixel_mm = max(survey.size_mm) / max(shape)
    return Sweeps(grid, _wave(across, gauge, settings.dpi), offsets_px * pixel_mm, unbent)


def _flow(
    settings: EngravingSettings,
    gauge: Gauge,
    survey: Survey,
    guides: Guides | None,
    first: complex,
    unbent: Move | None,
) -> Complex:
    """A woodcut's squared normals."""
    side_px = min(FLOW_PX * math.sqrt(math.prod(survey.size_mm)) / gauge.pitch_mm, MOST_FLOW_SIDE_PX)
    shape = shape_within(survey.size_mm, side_px)

    def fitted(field: Complex) -> Complex:
        return np.asarray(zoom(field, np.divide(shape, field.shape), order=1, mode="nearest", grid_mode=True))

    flow = fitted(_bent_normals(unbent, first, survey.size_mm) ** 2) if unbent else np.full(shape, first**2)
    if guides:
        squared, distances = guides.flow(shape_within(survey.size_mm, SURVEY_SIDE_PX))
        flow = flow / first**2 * fitted(squared * (1 + _GUIDE_PULL * np.exp(-((distances / _GUIDE_REACH) ** 2))))
    if settings.bend:
        flow = flow + settings.bend * edge_flow(survey.darkness(side_px), survey.form.subject)
    return flow


def _bent_normals(unbent: Move, across: complex, size_mm: tuple[float, float]) -> Complex:
    """The unit normals of straight lines once they are mapped. Refuses a map that takes them far from their pitch."""
    rows, columns = shape_within(size_mm, SURVEY_SIDE_PX)
    x, y = ((np.arange(count) + 0.5) * side / count for count, side in zip((columns, rows), size_mm, strict=True))
    down, right = np.gradient((unbent(x + 1j * y[:, None]) * across.conjugate()).real, y, x)
    densities = np.hypot(right, down)
    if not _LEAST_DENSITY <= densities.min() <= densities.max() <= _MOST_DENSITY:
        raise InputError(
            f"This --map would put the lines from {1 / densities.max():.2g} to {1 / max(densities.min(), 1e-3):.2g} "
            "pitches apart, and an engraving's may be from about 0.5 to 2. Give a milder one, as keyed, wave or relief."
        )
    return np.asarray((right + 1j * down) / densities)


def _wave(across: complex, gauge: Gauge, dpi: Resolution | None) -> complex:
    """In cycles per millimetre: the pitch's, or within 2% of it where that would fall into step with the pixels.

    Lines that are in step all round their width the same way, and a tint is then out by up to a pixel in each pitch.
    """
    wave = across / gauge.pitch_mm
    if dpi is None:
        return wave
    harmonics = np.arange(1, 400)
    leaks = 1 / (np.pi * harmonics) * np.ones((len(_NUDGES), 1))
    for cycles_per_mm, own_dpi in zip((wave.real, wave.imag), dpi, strict=True):
        per_px = _NUDGES[:, None] * harmonics * cycles_per_mm * MM_PER_INCH / own_dpi
        window_px = _WINDOW_LINES * gauge.pitch_mm / MM_PER_INCH * own_dpi
        leaks *= 1 / np.hypot(1, np.pi * window_px * (per_px - np.rint(per_px)))
    errors = np.sqrt((leaks**2).sum(axis=1))
    return complex(wave * _NUDGES[np.argmax(errors <= max(_LOCKED_ERROR, errors.min()))])
