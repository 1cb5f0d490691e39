"""An SVG file's shapes: the whole drawing, or one layer by its name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from rip.errors import InputError, shown, suggestion
from rip.geometry.shape import Shape, Subpath
from rip.geometry.svg.document import Element, parse_document
from rip.geometry.svg.ink import inked
from rip.geometry.svg.marks import Painter, is_hidden
from rip.units import MM_PER_INCH

_MM_PER_PX = MM_PER_INCH / 96
# Where editors keep a layer's name: Inkscape, Illustrator, Affinity, Linearity, and then the id, as the rest do.
_NAMED_BY = (":label", "data-name", ":id", ":layername", "aria-label", "id")
_NOT_DRAWN = {"defs", "symbol", "clippath", "mask", "pattern", "marker", "metadata", "foreignobject", "style", "title"}


class SvgLayer(NamedTuple):
    name: str
    element: Element
    hidden: bool


class Svg:
    def __init__(self, text: str) -> None:
        with _reading():
            document = parse_document(text)
            self._painter = Painter(document)
            self.layers = list(_layers(document.root, False))
        self.artboard = self._painter.artboard

    @property
    def size_mm(self) -> tuple[float, float] | None:
        """The artboard's, if it has one."""
        if self.artboard is None:
            return None
        width, height = (self.artboard[1] * self._painter.px_per_unit * _MM_PER_PX).round(6).tolist()
        return width, height

    def paths_mm(self) -> list[Subpath]:
        """Every shape's paths as they were drawn, painted or not, in millimetres from the artboard's corner."""
        corner, scale = 0 if self.artboard is None else self.artboard[0], self._painter.px_per_unit * _MM_PER_PX
        with _reading():
            subpaths = [each for mark in self._painter.marks(tracing=True) for each in mark.subpaths]
            return [Subpath((segments - corner) * scale, is_closed) for segments, is_closed in subpaths]

    def strokes(self) -> tuple[list[Subpath], int]:
        """The paths that are stroked, in the artboard's coordinates; and how many shapes are not."""
        with _reading():
            marks = self._painter.marks(tracing=True)
        stroked = [mark for mark in marks if mark.is_stroked]
        return [each for mark in stroked for each in mark.subpaths], len(marks) - len(stroked)

    def layer(self, name: str) -> SvgLayer:
        names = {plain_name(layer.name): layer for layer in self.layers[::-1]}
        if plain_name(name) not in names:
            mend = suggestion(plain_name(name), sorted(names)[:30]) if names else "It has no named layers."
            raise InputError(f"it has no layer or group called {shown(name)}. {mend}")
        return names[plain_name(name)]

    def paints_outside(self, layers: list[SvgLayer]) -> bool:
        """Whether anything shows, besides a white backdrop, that is in none of `layers`."""
        try:
            with _reading():
                return any(
                    min(mark.colour[:3]) < 0.88 for mark in self._painter.marks(without=[e.element for e in layers])
                )
        except InputError:  # such as a caption in live text
            return True

    def shape(self, layer: SvgLayer | None = None, as_key: bool = False, in_detail: bool = False) -> Shape:
        """In the artboard's coordinates."""
        with _reading():
            shape = inked(self._painter.marks(layer.element if layer else None), self.artboard, as_key, in_detail)
        if not shape.contours:
            where = f"its layer {shown(layer.name)}" if layer else "it"
            raise InputError(f"{where} paints nothing. Give a shape a fill or a stroke, visible and on the artboard.")
        return shape


@contextmanager
def _reading() -> Iterator[None]:
    """Turns what a file's odd numbers and deep nesting raise into messages."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            yield
    except InputError:
        raise
    except RecursionError:
        raise InputError("its groups are nested too deeply. Ungroup them.") from None
    except (ArithmeticError, ValueError, TypeError, IndexError) as error:
        raise InputError(f"it has a number or a transform that cannot be drawn ({error}). Export it again.") from None


def plain_name(name: str) -> str:
    """Editors turn a name's spaces into underscores or hyphens, and put an underscore before a digit."""
    return " ".join(re.sub(r"[_\-]", " ", name).casefold().split())


def _layers(parent: Element, hidden: bool) -> Iterator[SvgLayer]:
    for element in parent:
        if element.tag not in _NOT_DRAWN and not element.tag.startswith("{"):
            names = [*(element.get(name) for name in _NAMED_BY), element.findtext("title")]
            unseen = hidden or is_hidden(element)
            yield from (SvgLayer(_decoded(name), element, unseen) for name in names if name)
            yield from _layers(element, unseen)


def _decoded(name: str) -> str:
    """Illustrator and CorelDRAW write a character that an id cannot hold as `_x25_` or `_x0025_`."""
    name = re.sub(r"_x([0-9a-f]{2,4})_", lambda match: chr(int(match[1], 16)), name, flags=re.IGNORECASE)
    return unquote(name) if re.search("%2[05]", name) else name
