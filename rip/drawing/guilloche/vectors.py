"""Linework as smooth curves for a vector file, or as centre lines for a pen."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from rip.geometry.polylines import Segments, as_pairs, fitted, headings, polyline_of
from rip.values import Drawing, Layer
from rip.values.drawing import Points
from rip.values.linework import Coat, Linework, Polyline, Strand
from rip.values.outlines import FreePath, OutlineLayer, OutlinePage, Outlines, Whole

_DECIMALS = 3  # of a millimetre
_FLAT_MM = 0.002
_PEN_FLAT_MM = 0.01
_CAP_STEPS = 8


def as_outlines(linework: Linework) -> OutlinePage:
    """A line of one width is a stroke, and one that swells is a shape."""
    blank = Outlines.blank(linework.size_mm, _DECIMALS)
    layers = (
        OutlineLayer(ink.name, blank, ink, paths=tuple(path for coat in coats for path in _paths(coat)))
        for ink, coats in linework.coats.items()
    )
    return OutlinePage(tuple(layers))


def _paths(coat: Coat) -> Iterator[FreePath]:
    yield from (FreePath(tuple(map(_in_steps, each))) for each in coat.shapes)
    for strand in coat.strands:
        if isinstance(strand.widths_mm, np.ndarray):
            lines, width = list(_edges(strand)), None
        else:
            lines, width = [strand.points], math.ceil(round(strand.widths_mm * 10**_DECIMALS, 6))
        yield FreePath(tuple(_in_steps(fitted(each, _FLAT_MM)) for each in lines), width, coat.is_reversed)


def _in_steps(segments: Segments) -> Whole:
    return np.asarray(np.rint(as_pairs(np.append(segments[0, 0], segments[:, 1:])) * 10**_DECIMALS), np.int64)


def _edges(strand: Strand) -> Iterator[Polyline]:
    """The closed outlines of a line that swells: its two sides, or one that runs round its ends."""
    points, out = strand.points, -0.5j * headings(strand.points) * strand.widths_mm
    left, right = points + out, (points - out)[::-1]
    turn = np.exp(1j * np.pi * np.arange(1, _CAP_STEPS) / _CAP_STEPS)
    if strand.is_closed:
        outlines = [left[:-1], right[:-1]]
    else:
        outlines = [np.concatenate([left, points[-1] + out[-1] * turn, right, points[0] - out[0] * turn])]
    return (np.append(each, each[0]) for each in outlines)


def as_centre_lines(linework: Linework, pen_mm: float) -> Drawing:
    """A pen draws each strand once, whatever its width or its colour, and goes round each letter and solid."""

    def lines(coats: Sequence[Coat]) -> Iterator[Points]:
        for coat in coats:
            yield from (as_pairs(polyline_of(each, _PEN_FLAT_MM)) for shape in coat.shapes for each in shape)
            yield from (as_pairs(each.points) for each in coat.strands)

    none = np.empty((0, 2)), np.empty(0)
    layers = (
        Layer(ink.name, ink.colour, *none, lines=tuple(lines(coats)), pen_mm=pen_mm)
        for ink, coats in linework.coats.items()
    )
    return Drawing(*linework.size_mm, tuple(layers))


def moved(linework: Linework, size_mm: tuple[float, float], mirror: bool, stretch: tuple[float, float]) -> Linework:
    """In the middle of a sheet of this size."""
    before, after = complex(*linework.size_mm) / 2, complex(*size_mm) / 2
    across, down = stretch[0] * (-1 if mirror else 1), stretch[1]

    def place(points: Polyline) -> Polyline:
        own = points - before
        return np.asarray(own.real * across + 1j * own.imag * down + after)

    def on_sheet(coat: Coat) -> Coat:
        strands = tuple(each._replace(points=place(each.points)) for each in coat.strands)
        return coat._replace(strands=strands, shapes=tuple(tuple(map(place, each)) for each in coat.shapes))

    return Linework(size_mm, {ink: tuple(map(on_sheet, coats)) for ink, coats in linework.coats.items()})
