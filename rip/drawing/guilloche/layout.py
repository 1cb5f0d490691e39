"""From a design to its Linework: each element is drawn in its place, and cut to where it may print."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from rip.drawing.guilloche.clearing import Allowed, Footprint, box, grown, region_of
from rip.drawing.guilloche.design import Element, EmptySpace, GuillocheDesign, Inscription, Pattern
from rip.drawing.guilloche.frames import ellipse
from rip.drawing.guilloche.page import DesignPage
from rip.drawing.guilloche.patterns import DrawnPattern
from rip.drawing.guilloche.seeds import composed
from rip.drawing.guilloche.settings import MICROTEXT_MM
from rip.drawing.guilloche.typesetting import inscribed
from rip.errors import counted, shown, warn, within
from rip.geometry import booleans
from rip.geometry.booleans import Region
from rip.geometry.polylines import polyline_of
from rip.values.linework import Coat, Linework

_FLAT_MM = 0.005
_ELLIPSE_STEPS = 720


def with_bands(design: GuillocheDesign, seed: int) -> GuillocheDesign:
    """With every pattern that has no bands composed from its own seed, or from this one."""

    def whole(element: Element) -> Element:
        if not isinstance(element, Pattern) or element.bands:
            return element
        own = f"{seed if element.seed is None else element.seed} {element.variant}"
        letter_mm = element.type.over(design.type).letter_height or MICROTEXT_MM
        with within(element.label):
            return composed(element, own, design.fineness, letter_mm)

    return replace(design, elements=tuple(map(whole, design.elements)))


class _DrawnSpace:
    is_on_page = True

    def __init__(self, space: EmptySpace) -> None:
        turn = np.linspace(0, 2 * np.pi, _ELLIPSE_STEPS)
        size = space.width, space.height
        outline = box(*size) if space.kind == "box" else ellipse(size[0] / 2, size[1] / 2, turn)
        self.footprint = Footprint(*[region_of([space.placed(outline)])] * 2)

    def coats(self, room: Region | None) -> Iterator[tuple[int, Coat]]:
        yield from ()


class _DrawnText:
    def __init__(self, inscription: Inscription, page: DesignPage) -> None:
        self._inscription, self._words = inscription, page.words(inscription.text, inscription.type, inscription.repeat)
        self._glyphs = [tuple(map(inscription.placed, each)) for each in inscribed(inscription, self._words)]
        page.add_letters(len(self._glyphs))
        self.is_on_page = page.holds(np.concatenate([each[:, 0] for glyph in self._glyphs for each in glyph]))

    @cached_property
    def footprint(self) -> Footprint:
        """Others keep out of the letters' counters too."""
        letters = region_of(polyline_of(each, _FLAT_MM) for glyph in self._glyphs for each in glyph)
        return Footprint(booleans.without_holes(letters), letters)

    def coats(self, room: Region | None) -> Iterator[tuple[int, Coat]]:
        kept = self._glyphs if room is None else Allowed(room).glyphs(self._glyphs)
        if (lost := len(self._glyphs) - len(kept)) and not (self._inscription.repeat and self.is_on_page):
            warn(
                f"{shown(self._words.text)} has lost {counted(lost, 'letter')}, off the page or where it must keep "
                "clear. Move it, or make it smaller."
            )
        yield self._inscription.inks[0], Coat(shapes=tuple(kept))


_Drawn = DrawnPattern | _DrawnText | _DrawnSpace


def lay_out(design: GuillocheDesign, pixel_mm: float = 0) -> Linework:
    """Every pattern must have its bands. Lines and letters that a device with such pixels cannot hold are refused."""
    page = DesignPage(design, pixel_mm)
    drawn = [(each, _draw(each, page)) for each in design.elements]
    named = {element.name: each for element, each in drawn}
    coats: list[list[Coat]] = [[] for _ in design.inks]
    for element, each in drawn:
        with within(element.label):
            room = _room(element, each.is_on_page, named, page)
            own = [(ink, coat) for ink, coat in each.coats(room) if coat.strands or coat.shapes]
        if not own and not isinstance(element, EmptySpace):
            warn(f"Nothing is left of {element.label or 'the design'}: it is off the page, or has no room.")
        for ink, coat in own:
            coats[ink % len(coats)].append(coat)
    return Linework((design.width, design.height), dict(zip(design.inks, map(tuple, coats), strict=True)))


def _draw(element: Element, page: DesignPage) -> _Drawn:
    with within(element.label):
        if isinstance(element, Pattern):
            return DrawnPattern(element, page)
        return _DrawnText(element, page) if isinstance(element, Inscription) else _DrawnSpace(element)


def _room(element: Element, is_on_page: bool, named: Mapping[str, _Drawn], page: DesignPage) -> Region | None:
    """Where it may print. None is anywhere."""
    if is_on_page and not element.within and not element.clear_of:
        return None
    room = page.region
    if element.within:
        room = booleans.intersection(room, grown(named[element.within].footprint.opening, -element.clearance))
    for name in element.clear_of:
        room = booleans.difference(room, grown(named[name].footprint.outside, element.clearance))
    return room
