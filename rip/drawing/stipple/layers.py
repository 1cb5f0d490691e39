"""From a Page to a stippled Drawing: the method's marks, in layers of the right colours."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rip.drawing.hilbert import in_order_along
from rip.drawing.stipple.marks import Marks
from rip.drawing.stipple.methods import METHODS, Stippling
from rip.drawing.tones import Tones, coverage_wanted
from rip.values import BLACK, Drawing, Ink, Layer, Page, ToneCurve
from rip.values.drawing import Colour

_WHITE, _GRAY, _GROUT = (255, 255, 255), (128, 128, 128), (58, 54, 50)
_GROUNDS = {"white": _WHITE, "black": BLACK.colour, "gray": _GRAY}
_LUMA = (0.299, 0.587, 0.114)  # Rec. 601


def draw_stipples(page: Page, settings: Stippling, curves: Mapping[Ink, ToneCurve]) -> Drawing:
    """A layer for each ink that has a curve. If the marks take the picture's colours, `page` is in cmy."""
    channels = [Tones.of(each) for each in page.maps.values()]
    random = np.random.default_rng(settings.seed)
    if settings.method == "mosaic":
        marks = METHODS["mosaic"].load()(channels, settings, random)
        layer = _layer("Tiles", _GRAY, marks, colours_from=channels)
        return Drawing(*page.size_mm, (layer,), _GROUNDS[settings.ground] if settings.ground else _GROUT)
    if settings.ground == "gray":
        return Drawing(*page.size_mm, _dark_and_light_layers(channels, settings, random), _GRAY)
    ground = BLACK.colour if settings.ground == "black" else None
    return Drawing(*page.size_mm, _ink_layers(channels, settings, curves, random), ground)


def _ink_layers(
    channels: list[Tones], settings: Stippling, curves: Mapping[Ink, ToneCurve], random: np.random.Generator
) -> tuple[Layer, ...]:
    method, on_black, several = METHODS[settings.method].load(), settings.ground == "black", len(curves) > 1
    grays = [_luma(channels)] if settings.takes_colours else channels
    shares = [
        coverage_wanted(gray, curve, on_black, settings.cutoff)
        for gray, curve in zip(grays, curves.values(), strict=True)
    ]
    all_ink = sum(share.ink.sum() for share in shares) or 1
    layers = []
    for share, ink in zip(shares, curves, strict=True):
        own = settings
        if settings.dots and several:  # shared among the inks, so that all get dots of one size
            own = settings._replace(dots=max(round(settings.dots * share.ink.sum() / all_ink), 1))
        marks = _where_inked(method, share, own, random)
        name, colour = ("White", _WHITE) if on_black else (ink.name, ink.colour)
        layer = _layer("Colour", colour, marks, channels) if settings.takes_colours else _layer(name, colour, marks)
        layers.append(replace(layer, blend="multiply") if several else layer)
    return tuple(layers)


def _luma(channels: list[Tones]) -> Tones:
    ink = sum(np.float32(weight) * each.ink for weight, each in zip(_LUMA, channels, strict=True))
    return replace(channels[0], ink=np.asarray(ink).round(6))


def _dark_and_light_layers(
    channels: list[Tones], settings: Stippling, random: np.random.Generator
) -> tuple[Layer, ...]:
    """In colour, each of red, green and blue has dots that put it out and dots that light it: 27 colours in all."""
    from rip.drawing.stipple.poisson import two_tone

    if len(channels) == 1:
        dark, light = two_tone(channels[0], settings, random)
        return _layer("Black", BLACK.colour, dark), _layer("White", _WHITE, light)
    layers = []
    settings = settings._replace(dots=settings.dots and max(settings.dots // 3, 1))
    for tones, name, lit in zip(channels, ("red", "green", "blue"), np.eye(3, dtype=int) * 255, strict=True):
        dark, light = two_tone(tones, settings, random)
        layers.append(replace(_layer(f"No {name}", tuple((255 - lit).tolist()), dark), blend="darken"))
        layers.append(replace(_layer(f"Full {name}", tuple(lit.tolist()), light), blend="lighten"))
    return tuple(layers)


def _where_inked(method: Callable[..., Marks], tones: Tones, settings: Stippling, random: np.random.Generator) -> Marks:
    """Many dots on a speck would need a vast grid over the whole page, so bare margins are cut off if they are wide."""
    if not (settings.dots and settings.weighted and tones.ink.any()):
        return method(tones, settings, random)
    rows, columns = (np.flatnonzero(tones.ink.any(axis=axis)) for axis in (1, 0))
    top, left = max(rows[0] - 1, 0), max(columns[0] - 1, 0)
    part = tones.ink[top : rows[-1] + 2, left : columns[-1] + 2]
    if part.size > tones.ink.size / 4:
        return method(tones, settings, random)
    corner = tones.pixel_mm * (left, top)
    marks = method(Tones(part.copy(), *tones.pixel_mm * part.shape[::-1]), settings, random)
    outlines = tuple((own, tuple(each + corner for each in contours)) for own, contours in marks.outlines)
    return marks._replace(centres=marks.centres + corner, outlines=outlines)


def _layer(name: str, colour: Colour, marks: Marks, colours_from: Sequence[Tones] = ()) -> Layer:
    """The marks are put in an order that a pen can follow."""
    colours = _colours(colours_from, marks.centres, marks.sizes) if colours_from else None
    layer = Layer(name, colour, marks.centres, marks.sizes, colours, marks.outlines, hand=marks.hand)
    return layer.picked(in_order_along(marks.centres))


def _colours(channels: Sequence[Tones], centres: np.ndarray, sizes: np.ndarray) -> NDArray[np.uint8]:
    """The mean over the middle of each mark."""
    around = [centres + sizes[:, None] * np.array([x, y]) / 5 for x in (-1, 0, 1) for y in (-1, 0, 1)]
    inks = np.column_stack([sum(each.at(points) for points in around) / len(around) for each in channels])
    return np.asarray(np.rint(255 * (1 - inks)), np.uint8)
