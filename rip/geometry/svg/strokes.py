"""The paths that an SVG strokes, as lines with no width."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rip import limits
from rip.geometry.shape import Points, points_on
from rip.geometry.svg import values
from rip.geometry.svg.document import Document, Element, parse_document
from rip.geometry.svg.drawing import reading_numbers
from rip.geometry.svg.marks import Mark, Painter, _State, word

_POINTS_TO_A_SEGMENT = 16


class SvgStrokes(NamedTuple):
    lines: list[Points]  # in the artboard's coordinates
    artboard: Points | None
    fills: int  # the shapes that have no stroke


def read_strokes(text: str) -> SvgStrokes:
    """Bitmaps and live text are passed over, since strokes are usually drawn on top of a picture."""
    with reading_numbers():
        lister = _StrokeLister(parse_document(text))
        lister.marks()
    return SvgStrokes(lister.lines, lister.artboard, lister.fills)


class _StrokeLister(Painter):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.lines: list[Points] = []
        self.fills = 0

    def _content(self, element: Element, state: _State) -> Iterator[Mark]:
        return iter(()) if element.tag in ("image", "text", "flowroot") else super()._content(element, state)

    def _shape(self, element: Element, state: _State) -> Iterator[Mark]:
        subpaths = values.outline(element.tag, element.attrib, state.viewport)
        self._segments += sum(len(each.segments) for each in subpaths)
        if self._segments > limits.DESIGN_SEGMENTS:
            raise values.too_many_segments()
        if word(state.style, "stroke") in ("", "none"):
            self.fills += word(state.style, "fill") != "none"
            return iter(())
        for segments in (values.applied(state.matrix, each.segments) for each in subpaths if len(each.segments)):
            self.lines.append(np.vstack([points_on(segments, _POINTS_TO_A_SEGMENT), segments[-1, -1]]))
        return iter(())
