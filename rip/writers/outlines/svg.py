"""SVG in millimetres, with an Inkscape layer for each ink. A shape that recurs is defined once."""

from collections.abc import Iterator
from html import escape
from typing import BinaryIO

import numpy as np

from rip.values.ink import UNDERBASE
from rip.values.outlines import FreePath, OutlineLayer, OutlinePage, Outlines
from rip.writers.outlines.text import path_text, relative_rings, ring_beginnings


class _Paths:
    def __init__(self, outlines: Outlines, prefix: str) -> None:
        self.outlines, self._prefix = outlines, prefix
        self._format, self._step_mm = f"%.{outlines.decimals}f", outlines.step_mm
        self._ring = relative_rings(outlines, "c%s%s%s%s%s%s", "l%s%s", self._separated)
        self._beginnings, self._is_reused = ring_beginnings(outlines), outlines.is_reused().tolist()

    def _number(self, steps: int) -> str:
        return (self._format % (steps * self._step_mm)).rstrip("0").rstrip(".")

    def _separated(self, steps: int) -> str:
        """As short as it can be, with what parts it from the number before."""
        return ("-" if steps < 0 else " ") + (self._number(abs(steps)).lstrip("0") or "0")

    def _data(self, shape: int, x: int, y: int) -> str:
        return "".join(
            f"M{self._number(x + across + self._beginnings[ring][0])} "
            f"{self._number(y + down + self._beginnings[ring][1])}{self._ring(ring)}z"
            for ring, (across, down) in self.outlines.parts(shape)
        )

    def definitions(self) -> Iterator[str]:
        for shape in np.flatnonzero(self._is_reused).tolist():
            yield f'<path id="{self._prefix}{shape}" d="{self._data(shape, 0, 0)}"/>\n'

    def placed(self, shape: int, x: int, y: int, fill: str) -> str:
        if self._is_reused[shape]:
            return f'<use xlink:href="#{self._prefix}{shape}" x="{self._number(x)}" y="{self._number(y)}"{fill}/>\n'
        return f'<path d="{self._data(shape, x, y)}"{fill}/>\n'


def write(page: OutlinePage, stream: BinaryIO) -> None:
    stream.writelines(each.encode() for each in _document(page))


def _document(page: OutlinePage) -> Iterator[str]:
    width, height = (f"{each:.10g}" for each in page.size_mm)
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" '
        f'width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">\n<defs>\n'
    )
    distinct = dict.fromkeys(layer.outlines for layer in page.layers)
    paths = {outlines: _Paths(outlines, f"s{number}-") for number, outlines in enumerate(distinct, 1)}
    for each in paths.values():
        yield from each.definitions()
    yield "</defs>\n"
    if page.ground:
        yield _opening("ground", "Stock" if page.has_inks else "Ground", f'fill="#{bytes(page.ground).hex()}"')
        yield f'<rect width="{width}" height="{height}"/>\n</g>\n'
    for number, layer in enumerate(page.layers, 1):
        yield _opening(f"layer{number}", f"{number} {layer.name}", _painting(layer, page))
        for shape, (x, y), paint in layer.placings():
            yield paths[layer.outlines].placed(shape, x, y, _fill(layer, paint))
        yield from (_free_path(each, layer) for each in layer.paths)
        yield "</g>\n"
    yield "</svg>\n"


def _free_path(path: FreePath, layer: OutlineLayer) -> str:
    assert layer.ink
    point, step_mm = ",".join([f"%.{layer.outlines.decimals}f"] * 2), layer.outlines.step_mm
    data = path_text(path, f"M{point}", f"C{point} {point} {point}", "z", step_mm)
    colour = "#ffffff" if path.is_paper else f"#{bytes(layer.ink.colour).hex()}"
    if path.width is None:
        return f'<path d="{data}" fill="{colour}"/>\n'
    pen = f'stroke-width="{path.width * step_mm:.6g}" stroke-linecap="round" stroke-linejoin="round"'
    return f'<path d="{data}" fill="none" stroke="{colour}" {pen}/>\n'


def _opening(name: str, label: str, painting: str) -> str:
    return f'<g id="{name}" inkscape:groupmode="layer" inkscape:label="{escape(label)}" {painting}>\n'


def _painting(layer: OutlineLayer, page: OutlinePage) -> str:
    ink = layer.ink
    if ink is None:
        return ""
    is_seen_through = not ink.is_opaque and ink != UNDERBASE and (len(page.layers) > 1 or page.ground)
    return f'fill="#{bytes(ink.colour).hex()}"' + (' style="mix-blend-mode:multiply"' if is_seen_through else "")


def _fill(layer: OutlineLayer, paint: tuple[int, ...] | None) -> str:
    if paint is None:
        return ""
    if layer.ink:
        paint = tuple(round(255 - (255 - each) * paint[0] / 255) for each in layer.ink.colour)
    return f' fill="#{bytes(paint).hex()}"'
