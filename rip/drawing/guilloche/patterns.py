"""One pattern on the page: its bands' strands, solids and lettering, and its footprint."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rip.drawing.guilloche import swelling
from rip.drawing.guilloche.clearing import Allowed, Footprint, box, grown, region_of
from rip.drawing.guilloche.design import Band, Envelope, Pattern
from rip.drawing.guilloche.frames import corner_rosettes, extent, frame_of, profile
from rip.drawing.guilloche.page import DesignPage
from rip.drawing.guilloche.typesetting import Words
from rip.drawing.guilloche.weaving import Weave, thinned
from rip.errors import warn
from rip.geometry import booleans
from rip.geometry.booleans import Region
from rip.geometry.polylines import Numbers, distances_along, fitted
from rip.values.linework import Coat, Polyline, Strand

_LONGEST_STEP_MM = 0.25  # along a strand, so that it cannot step over what it must keep clear of
_FLAT_MM = 0.002
_CORNER_CLEARANCE = 2.5  # between a border and its corners' rosettes, in gaps
_MOST_CROSSED_SWELL = 0.6  # in the widths of a line
_SMOOTHING = 0.2  # of a picture, in the pitch of the strands that read it


class _Plan(NamedTuple):
    weave: Weave
    steps: int
    line_mm: float
    between_mm: float  # the least that must be left between two lines
    words: Words | None


class DrawnPattern:
    """Setting it up looks for mistakes, and counts what is to be drawn. `coats` draws it."""

    def __init__(self, pattern: Pattern, page: DesignPage) -> None:
        self._pattern, self._page, self._frame = pattern, page, frame_of(pattern)
        self._is_background = pattern.kind == "background"
        self._envelopes = [each for band in pattern.bands for each in (band.inner, band.outer)]
        self._rows = self._row_offsets()
        self._plans = [self._plan(number, band) for number, band in enumerate(pattern.bands, 1)]
        if pattern.picture and all(each.words or each.weave.band.strands == 1 for each in self._plans):
            warn(f"{pattern.picture} has no effect on {pattern.label}, which has no band of several strands.")
        self._corners = [DrawnPattern(self._on_corner(each), page) for each in corner_rosettes(pattern)]
        self._outline = box(pattern.width, pattern.height) + pattern.centre  # only a background's rows are turned
        if not self._is_background:
            self._outline = self._rim(np.maximum)
        self.is_on_page: bool = page.holds(self._outline) and all(each.is_on_page for each in self._corners)

    def _on_corner(self, rosette: Pattern) -> Pattern:
        place = complex(self._pattern.placed(np.array(rosette.centre)))
        return replace(rosette, x=place.real, y=place.imag, angle=self._pattern.angle, type=self._pattern.type)

    def _row_offsets(self) -> Polyline:
        """A background repeats down the page. Any other pattern is drawn once."""
        if not self._is_background:
            return np.zeros(1, np.complex128)
        depth, shares = self._frame.depth_mm, np.concatenate([profile(each) for each in self._envelopes])
        half = extent(self._pattern).imag / 2 / depth
        first, last = math.ceil(shares.min() - half), math.floor(shares.max() + half)
        self._page.add_points(last - first)
        return 1j * depth * np.arange(first, last + 1)

    def _plan(self, number: int, band: Band) -> _Plan:
        pattern, page = self._pattern, self._page
        line_mm, between_mm = band.line_and_gap_mm(page.design.fineness, pattern.pen)
        words = None if band.text is None else page.words(band.text, pattern.type, repeats=True)
        if words:
            line_mm = words.height_mm
        else:
            page.check_line(line_mm, "lines", "--min-gap" if band.reverse else "--min-stroke")
            page.check_line(between_mm, "gaps", "--min-stroke" if band.reverse else "--min-gap")
        fewer = thinned(band, self._frame, line_mm + between_mm)
        if fewer.strands < band.strands:
            warn(
                f"Band {number} of {pattern.label} has room for only {fewer.strands} of its {band.strands} strands, "
                f"if they are {line_mm:g} mm wide and {between_mm:g} mm apart. It is drawn with those."
            )
        weave = Weave(fewer, self._frame)
        if band.reach and not words and weave.crests_apart_mm < 2 * (line_mm + between_mm) * band.reach:
            warn(
                f"Band {number} of {pattern.label} will clog, as its waves are only {weave.crests_apart_mm:.2g} mm "
                "apart. Give it fewer waves or plies."
            )
        steps = weave.steps(swelling.STEP_MM if pattern.picture else _LONGEST_STEP_MM)
        page.add_points(steps * fewer.strands * fewer.plies * len(self._rows))
        return _Plan(weave, steps, line_mm, between_mm, words)

    def _rim(self, end: np.ufunc) -> Polyline:
        """The outermost or the innermost that its bands reach, on the page."""
        shares = end.reduce([self._frame.shares(each) for each in self._envelopes])
        return self._pattern.placed(self._frame.across(shares))

    @cached_property
    def footprint(self) -> Footprint:
        outside = region_of([self._outline])
        if self._is_background:
            return Footprint(outside, outside)
        half_mm = max((each.line_mm for each in self._plans), default=0) / 2
        outside, opening = grown(outside, half_mm), grown(region_of([self._rim(np.minimum)]), -half_mm)
        return Footprint(booleans.union(outside, self._on_corners), booleans.difference(opening, self._on_corners))

    @cached_property
    def _on_corners(self) -> Region:
        return [polygon for each in self._corners for polygon in each.footprint.outside]

    def coats(self, room: Region | None) -> Iterator[tuple[int, Coat]]:
        """Each with the number of its ink."""
        own = room
        if self._is_background:
            own = booleans.intersection(self._page.region if room is None else room, self.footprint.outside)
        elif self._corners:
            clearance = _CORNER_CLEARANCE * self._page.design.fineness.gap_mm
            own = booleans.difference(self._page.region if room is None else room, grown(self._on_corners, clearance))
        allowed = None if own is None else Allowed(own)
        for plan in self._plans:
            ink = plan.weave.band.ink
            yield self._pattern.inks[0] if ink is None else ink, self._coat(plan, allowed)
        for corner in self._corners:
            yield from corner.coats(room)

    def _coat(self, plan: _Plan, room: Allowed | None) -> Coat:
        band = plan.weave.band
        lines = list(self._repeated(plan.weave.strands(plan.steps)))
        if plan.words:
            self._page.add_letters(plan.words.count_along(sum(distances_along(each)[-1] for each in lines)))
            glyphs = [glyph for line in lines for glyph in plan.words.repeated(line, drop=0.5)]
            return Coat(shapes=tuple(glyphs if room is None else room.glyphs(glyphs)))
        strands = tuple(map(Strand, lines, self._widths(plan, lines)))
        strands = strands if room is None else room.strands(strands, is_paper=band.reverse)
        if not band.reverse:
            return Coat(strands)
        return Coat(strands, tuple(filter(None, self._solids(band.inner, band.outer, room))), is_reversed=True)

    def _repeated(self, lines: Polyline) -> Iterator[Polyline]:
        """On the page, and in each row."""
        for offset in self._rows:
            yield from self._pattern.placed(lines + offset)

    def _widths(self, plan: _Plan, lines: list[Polyline]) -> list[Numbers] | list[float]:
        """In black, a line is as wide as the gap allows. One that is paper is widest in white."""
        pattern, band = self._pattern, plan.weave.band
        if not pattern.picture or band.strands == 1:
            return [plan.line_mm] * len(lines)
        spare = np.maximum(plan.weave.pitches(plan.steps) - plan.between_mm - plan.line_mm, 0)
        if plan.weave.has_crossings:  # whose meshes would fill
            spare = np.minimum(spare, _MOST_CROSSED_SWELL * plan.line_mm)
        tones = self._swell.at(np.array(lines)).reshape(-1, *spare.shape)
        return list((plan.line_mm + spare * (1 - tones if band.reverse else tones)).reshape(len(lines), -1))

    @cached_property
    def _swell(self) -> swelling.Swell:
        pattern = self._pattern
        assert pattern.picture
        pitch_mm = min(each.weave.pitch_mm for each in self._plans if each.weave.band.strands > 1)
        size = pattern.width, pattern.height
        return swelling.Swell(pattern.picture, pattern.centre, size, _SMOOTHING * pitch_mm)

    def _solids(self, inner: Envelope, outer: Envelope, room: Allowed | None) -> Iterator[tuple[Polyline, ...]]:
        edges = np.array([self._frame.curve(outer), self._frame.curve(inner)[::-1]])
        if room is None:
            yield tuple(fitted(each, _FLAT_MM) for each in self._repeated(edges))
            return
        yield room.solid(list(self._repeated(edges.reshape(1, -1) if self._is_background else edges)))
