"""Vector PDF, with a layer and a separation for each ink. A shape that recurs is a form."""

from collections.abc import Iterator
from functools import cache
from typing import BinaryIO

import numpy as np

from rip.units import MM_PER_INCH
from rip.values.outlines import OutlineLayer, OutlinePage, Outlines
from rip.writers.outlines.text import path_text
from rip.writers.pdf_file import Objects, deflated
from rip.writers.pdf_page import ColourPage, shares

_CURVE, _LINE = "%d %d %d %d %d %d c\n", "%d %d l\n"
_LEAST_FORM_NODES = 8  # a smaller shape is shorter than its form


class _Paths:
    def __init__(self, outlines: Outlines, file: Objects) -> None:
        self.outlines, self._are_lines = outlines, outlines.are_lines()
        self._ring = cache(self._template_and_points)
        is_form = outlines.is_reused() & (outlines.nodes() >= _LEAST_FORM_NODES)
        self._forms = {shape: self._add_form(shape, file) for shape in np.flatnonzero(is_form).tolist()}
        self.objects = " ".join(f"/S{shape} {each}" for shape, each in self._forms.items())

    def _template_and_points(self, ring: int) -> tuple[str, np.ndarray]:
        curves, first = self.outlines.ring(ring), self.outlines.ring_starts[ring]
        are_lines = self._are_lines[first : first + len(curves)]
        template = "%d %d m\n" + "".join(map((_CURVE, _LINE).__getitem__, are_lines.tolist())) + "h\n"
        return template, np.concatenate([curves[-1, 2:], curves[~are_lines[:, None] | (False, False, True)]])

    def _path(self, shape: int, x: int, y: int) -> str:
        text = []
        for ring, (across, down) in self.outlines.parts(shape):
            template, points = self._ring(ring)
            text.append(template % tuple(np.add(points, (x + across, y + down)).ravel().tolist()))
        return "".join(text) + "f\n"

    def _add_form(self, shape: int, file: Objects) -> str:
        reach = 1 + max(np.abs(self._ring(ring)[1] + offset).max() for ring, offset in self.outlines.parts(shape))
        content = self._path(shape, 0, 0).encode()
        return file.put_stream(
            f"/Subtype /Form /BBox [-{reach} -{reach} {reach} {reach}] /Resources << >> /Filter /FlateDecode",
            deflated([content]),
        )

    def placed(self, shape: int, x: int, y: int) -> str:
        return f"q 1 0 0 1 {x} {y} cm /S{shape} Do Q\n" if shape in self._forms else self._path(shape, x, y)


def write(page: OutlinePage, stream: BinaryIO) -> None:
    file = ColourPage(stream, *page.size_mm)
    paths = cache(lambda outlines: _Paths(outlines, file.file))
    if page.ground:
        file.add_ground(page.ground, is_stock=page.has_inks)
    for layer in page.layers:
        own = paths(layer.outlines)
        if layer.ink:
            file.add_ink(layer.ink, _content(layer, own), own.objects)
        else:
            file.add_colours(layer.name, _content(layer, own), own.objects)
    file.finish()


def _content(layer: OutlineLayer, paths: _Paths) -> Iterator[bytes]:
    scale, height = (each * 72 / MM_PER_INCH for each in (layer.outlines.step_mm, layer.outlines.size_mm[1]))
    yield f"{scale:.12f} 0 0 {-scale:.12f} 0 {height:.6f} cm\n".encode()
    for shape, (x, y), paint in layer.placings():
        yield ((f"{shares(paint)} scn " if paint else "") + paths.placed(shape, x, y)).encode()
    if layer.paths:
        yield b"/Own CS 1 J 1 j\n"
    for path in layer.paths:
        tint, data = int(not path.is_paper), path_text(path, "%d %d m\n", _CURVE, "h\n")
        yield (f"{tint} scn {data}f\n" if path.width is None else f"{tint} SCN {path.width} w {data}S\n").encode()
