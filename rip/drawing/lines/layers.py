"""From a Page to a Drawing of lines, with a layer for each pen or thread."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from rip.drawing.lines.methods import METHODS, LineSettings
from rip.drawing.tones import Tones, coverage_wanted
from rip.values import BLACK, Drawing, Ink, Layer, Page, ToneCurve

_UNUSED = 0.01  # one of several inks that is nowhere darker than this is not drawn


def draw_lines(page: Page, settings: Mapping[Ink, LineSettings], curves: Mapping[Ink, ToneCurve]) -> Drawing:
    several, on_black = len(page.inks) > 1, settings[page.inks[0]].on_black
    layers = []
    for number, ink in enumerate(page.inks):
        own = settings[ink]._replace(seed=(settings[ink].seed + number) % 2**64)
        share = coverage_wanted(Tones.of(page.maps[ink]), curves[ink], on_black)
        name, colour = ("White", (255, 255, 255)) if on_black else (ink.name, ink.colour)
        layer = Layer(name, colour, np.empty((0, 2)), np.empty(0), blend="multiply" if several else "normal")
        if not several or share.ink.max() > _UNUSED:
            made = METHODS[own.method].load()(share, own)
            layer = replace(layer, lines=made.lines, pen_mm=float(made.pen_mm), tones=made.tones)
        layers.append(layer)
    return Drawing(*page.size_mm, tuple(layers), BLACK.colour if on_black else None)
