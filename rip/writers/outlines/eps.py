"""Level 2 EPS, whose inks are separations that overprint. A shape that recurs is a procedure."""

import math
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from rip.units import MM_PER_INCH
from rip.values.ink import PROCESS, Ink
from rip.values.outlines import OutlineLayer, OutlinePage, Outlines
from rip.writers import points
from rip.writers.outlines.text import path_text, relative_rings, ring_beginnings
from rip.writers.pdf_page import alternate_of, shares
from rip.writers.postscript import dsc_text

_MOST_PROCEDURE_NODES = 9000  # an array holds 65,535 things
_PROLOG = """/m /moveto load def /c /rcurveto load def /l /rlineto load def /h /closepath load def /f /fill load def
/k /setcolor load def /u { gsave 3 1 roll translate load exec grestore } bind def
"""


class _Paths:
    def __init__(self, outlines: Outlines, prefix: str) -> None:
        self._outlines, self._prefix, self._beginnings = outlines, prefix, ring_beginnings(outlines)
        self._ring = relative_rings(outlines, "%s %s %s %s %s %s c\n", "%s %s l\n", str)
        self._is_reused = (outlines.is_reused() & (outlines.nodes() <= _MOST_PROCEDURE_NODES)).tolist()

    def _path(self, shape: int, x: int, y: int) -> str:
        rings = (
            f"{x + across + self._beginnings[ring][0]} {y + down + self._beginnings[ring][1]} m\n{self._ring(ring)}h\n"
            for ring, (across, down) in self._outlines.parts(shape)
        )
        return "".join(rings) + "f\n"

    def definitions(self) -> Iterator[str]:
        for shape in np.flatnonzero(self._is_reused).tolist():
            yield f"/{self._prefix}{shape} {{ {self._path(shape, 0, 0)}}} def\n"

    def placed(self, shape: int, x: int, y: int) -> str:
        return f"{x} {y} /{self._prefix}{shape} u\n" if self._is_reused[shape] else self._path(shape, x, y)


def write(page: OutlinePage, stream: BinaryIO) -> None:
    stream.writelines(each.encode("ascii") for each in _document(page))


def _document(page: OutlinePage) -> Iterator[str]:
    """It has no layer that does not print, so the stock is left out."""
    width, height = (each * 72 / MM_PER_INCH for each in page.size_mm)
    yield (
        "%!PS-Adobe-3.0 EPSF-3.0\n%%Creator: rip\n%%LanguageLevel: 2\n%%DocumentData: Clean7Bit\n"
        f"%%BoundingBox: 0 0 {math.ceil(width)} {math.ceil(height)}\n"
        f"%%HiResBoundingBox: 0 0 {points.written((width, height))}\n"
    )
    yield from _ink_comments([layer.ink for layer in page.layers if layer.ink])
    yield f"%%Pages: 1\n%%EndComments\n%%BeginProlog\n%%EndProlog\n%%Page: 1 1\nsave 100 dict begin\n{_PROLOG}"
    distinct = dict.fromkeys(layer.outlines for layer in page.layers)
    paths = {outlines: _Paths(outlines, f"s{number}_") for number, outlines in enumerate(distinct, 1)}
    for each in paths.values():
        yield from each.definitions()
    if page.ground and not page.has_inks:
        yield f"{shares(page.ground)} setrgbcolor 0 0 {points.written((width, height))} rectfill\n"
    for layer in page.layers:
        scale = layer.outlines.step_mm * 72 / MM_PER_INCH
        yield f"%%BeginObject: {dsc_text(layer.name)}\ngsave [{scale:.12f} 0 0 {-scale:.12f} 0 {height:.6f}] concat\n"
        yield _choose_space(layer)
        for shape, (x, y), paint in layer.placings():
            yield (f"{shares(paint)} k " if paint else "") + paths[layer.outlines].placed(shape, x, y)
        if layer.paths:
            yield "1 setlinecap 1 setlinejoin\n"
        for path in layer.paths:
            data = path_text(path, "%d %d m\n", "%d %d %d %d %d %d curveto\n", "h\n")
            paint_it = "f" if path.width is None else f"{path.width} setlinewidth stroke"
            yield f"{int(not path.is_paper)} k {data}{paint_it}\n"
        yield "grestore\n%%EndObject\n"
    yield "end restore showpage\n%%Trailer\n%%EOF\n"


def _ink_comments(inks: list[Ink]) -> Iterator[str]:
    process = [ink.name.capitalize() for ink in inks if ink.slug in [each.slug for each in PROCESS]]
    spots = [ink for ink in inks if ink.name.capitalize() not in process]
    if process:
        yield f"%%DocumentProcessColors: {' '.join(process)}\n"
    if spots:
        yield "%%DocumentCustomColors: " + "%%+ ".join(f"{dsc_text(ink.name)}\n" for ink in spots)
        yield "%%RGBCustomColor: " + "%%+ ".join(f"{shares(ink.colour)} {dsc_text(ink.name)}\n" for ink in spots)


def _choose_space(layer: OutlineLayer) -> str:
    if layer.ink is None:
        return "/DeviceRGB setcolorspace\n"
    alternate, none, solid = alternate_of(layer.ink)
    # Each channel is worked out from the tint, which stays on top of the stack until the last.
    ends = zip(none.split(), solid.split(), strict=True)
    tints = " ".join(f"dup {float(high) - float(low):.4g} mul {low} add exch" for low, high in ends)
    return f"[/Separation {dsc_text(layer.ink.name)}\n{alternate} {{ {tints} pop }}] setcolorspace true setoverprint\n"
