"""Walking an SVG as a browser does, and listing what it would paint."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rip import limits
from rip.errors import InputError, shown
from rip.geometry import skia_adapter
from rip.geometry.shape import Contour, Points, Subpath, bounds, closed, polygon
from rip.geometry.svg import values
from rip.geometry.svg.document import Document, Element, Style, too_complex
from rip.geometry.svg.values import Colour, Matrix, affine, applied, length

_SHAPES = {"path", "rect", "circle", "ellipse", "line", "polyline", "polygon"}
_GROUPS = {"g", "a", "switch", "svg", "symbol"}
_INHERITED = ("fill", "stroke", "color", "clip-rule", "visibility", "paint-order", "marker")
_MOST_LINKS = 100


class Clip(NamedTuple):
    """Lets through what its marks cover or, if `by_light`, what they leave light."""

    marks: tuple["Mark", ...]
    by_light: bool = False


@dataclass(frozen=True, eq=False)
class Mark:
    """One fill or one stroke, in the artboard's coordinates."""

    contours: tuple[Contour, ...]
    even_odd: bool = False
    colour: Colour = (0, 0, 0, 1)
    clips: tuple[Clip, ...] = ()
    subpaths: tuple[Subpath, ...] = ()  # as they were drawn, if only they were asked for
    is_stroked: bool = False  # likewise


def rectangle(corner: Points, size: Points, matrix: Matrix) -> Mark:
    return Mark((polygon(applied(matrix, corner + size * np.array([[0, 0], [1, 0], [1, 1], [0, 1]]))),))


@dataclass(frozen=True, eq=False)
class _State:
    matrix: Matrix
    viewport: Points
    style: Style
    within: tuple[Element, ...] = ()
    clipping: bool = False  # in a clip path, only geometry counts
    tracing: bool = False  # only the paths are wanted, however they are painted


def word(style: Style, name: str) -> str:
    return style.get(name, "").strip().lower()


def is_hidden(element: Element) -> bool:
    return word(element.attrib, "display") == "none" or word(element.attrib, "visibility") in ("hidden", "collapse")


class Painter:
    """`artboard` is the top left corner and the size of the page, if the file states one."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._visits = 0
        self._segments = 0
        self._way: set[Element] = set()
        self._left_out: set[Element] = set()
        self._only: Element | None = None
        own = document.root.attrib
        size = np.array([length(own.get(name), 0) for name in ("width", "height")])
        self.artboard = values.view_box(own)
        self._matrix = np.eye(3)
        if self.artboard is None and size.min() > 0:
            self.artboard = np.array([(0, 0), size])
        elif self.artboard is not None and size.min() > 0 and "none" in word(own, "preserveaspectratio"):
            self._matrix = values.fitted(self.artboard, size, "none")
            self.artboard = np.array([(0, 0), size])
        stated = [] if self.artboard is None else (size / self.artboard[1])[size > 0]
        self.px_per_unit = float(min(stated, default=1))

    def marks(self, layer: Element | None = None, without: Iterable[Element] = (), tracing: bool = False) -> list[Mark]:
        """Bottom first: those of the whole drawing, or of one layer, even if that is hidden.

        With `tracing`, each shape gives one mark with its `subpaths`, even if it has no paint. Bitmaps and live text
        are passed over, since such paths are usually drawn on top of a picture.
        """
        root = self._document.root
        self._only, self._way, self._visits, self._segments = layer, set(), 0, 0
        self._left_out = set(without)
        parents = {child: parent for parent in root.iter() for child in parent}
        while layer is not None:
            self._way.add(layer)
            layer = parents.get(layer)
        viewport = np.array([300.0, 150.0]) if self.artboard is None else self.artboard[1]
        return self._paint(root, _State(self._matrix, viewport, {}, tracing=tracing))

    def _paint(self, element: Element, outer: _State) -> list[Mark]:
        self._visits += 1
        if self._visits > limits.SVG_ELEMENTS:
            raise too_complex()
        own, asked_for = element.attrib, element in self._way
        if element in self._left_out:
            return []
        if element in outer.within or (word(own, "display") == "none" and not asked_for) or self._is_shadow(own):
            return []
        state = self._entered(element, outer)
        if asked_for:
            state.style.pop("visibility", None)
        marks = list(self._content(element, state))
        if word(own, "mix-blend-mode") in ("multiply", "darken"):  # under these, white leaves what is below
            marks = [mark for mark in marks if min(mark.colour[:3]) < 0.75]
        if not marks:
            return marks
        clips = tuple(self._clips(own, state, marks))
        opacity = 1 if state.clipping else values.share(own.get("opacity"))
        return [replace(m, clips=m.clips + clips, colour=(*m.colour[:3], m.colour[3] * opacity)) for m in marks]

    def _entered(self, element: Element, outer: _State) -> _State:
        own = element.attrib
        style = {
            name: value for name, value in own.items() if name.startswith(_INHERITED) and word(own, name) != "inherit"
        }
        matrix = values.transform(own.get("transform")) @ outer.matrix
        return replace(outer, matrix=matrix, style=outer.style | style, within=(*outer.within, element))

    def _is_shadow(self, own: Style) -> bool:
        """Sketch draws a shadow as a second copy, through a filter that keeps nothing of the copy itself."""
        effect = self._document.linked(own.get("filter", ""))
        inputs = {
            word(each.attrib, name) for each in (() if effect is None else effect.iter()) for name in ("in", "in2")
        }
        return "sourcealpha" in inputs and "sourcegraphic" not in inputs

    def _content(self, element: Element, state: _State) -> Iterator[Mark]:
        tag, visible = element.tag, word(state.style, "visibility") not in ("hidden", "collapse")
        if tag == "use":
            yield from self._use(element, state)
        elif tag == "svg" and len(state.within) > 1:
            yield from self._viewport(element, element.attrib, state)
        elif tag in _GROUPS - {"symbol"}:
            yield from self._children(element, state)
        elif tag in _SHAPES and visible:
            yield from self._shape(element, state)
        elif state.tracing:
            return
        elif tag in ("text", "flowroot") and visible and (text := " ".join("".join(element.itertext()).split())):
            raise InputError(
                f"it holds live text, {shown(text)}. Convert it to outlines (Illustrator: Type > Create Outlines; "
                "Inkscape: Path > Object to Path; Figma: Outline Text) and export it again."
            )
        elif tag == "image" and visible:
            raise _bitmap()

    def _children(self, element: Element, state: _State) -> Iterator[Mark]:
        children = list(element)
        if element in self._way and element is not self._only:
            children = [each for each in children if each in self._way]
        elif element.tag == "switch":
            drawn = _GROUPS | _SHAPES | {"use", "text", "image"}
            children = [each for each in children if each.tag in drawn and "requiredextensions" not in each.attrib][:1]
        for child in children:
            yield from self._paint(child, state)

    def _use(self, element: Element, state: _State) -> Iterator[Mark]:
        link = element.get("href", "").strip()
        if link and not link.startswith("#"):
            raise InputError(f"it links to {shown(link)}, and links are never loaded. Embed the artwork.")
        if (target := self._document.linked(link)) is None:
            return
        state = replace(state, matrix=affine(move=_pair(element.attrib, "x", "y", state)) @ state.matrix)
        if target.tag == "symbol" and target not in state.within:
            sizes = {name: element.attrib[name] for name in ("width", "height") if name in element.attrib}
            yield from self._viewport(target, target.attrib | sizes, self._entered(target, state))
        else:
            yield from self._paint(target, state)

    def _viewport(self, element: Element, own: Style, state: _State) -> Iterator[Mark]:
        corner, size = (
            _pair(own, "x", "y", state),
            _pair({"width": "100%", "height": "100%"} | own, "width", "height", state),
        )
        box = values.view_box(own)
        inner = np.eye(3) if box is None else values.fitted(box, size, own.get("preserveaspectratio", ""))
        frame = (
            () if word(own, "overflow") in ("visible", "auto") else (Clip((rectangle(corner, size, state.matrix),)),)
        )
        state = replace(
            state, matrix=inner @ affine(move=corner) @ state.matrix, viewport=size if box is None else box[1]
        )
        return (replace(mark, clips=mark.clips + frame) for mark in self._children(element, state))

    def _clips(self, own: Style, state: _State, clipped: list[Mark]) -> Iterator[Clip]:
        for name, tag, units in (("clip-path", "clippath", "clippathunits"), ("mask", "mask", "maskcontentunits")):
            source = self._document.linked(own.get(name, ""))
            if source is None or source.tag != tag or source in state.within:
                continue
            matrix = state.matrix
            if word(source.attrib, units) == "objectboundingbox":
                back = np.asarray(np.linalg.pinv(matrix), np.float64)
                box = bounds(applied(back, each) for mark in clipped for each in mark.contours)
                matrix = affine(box[1] - box[0], box[0]) @ matrix
            inner = self._entered(source, replace(state, matrix=matrix, style={}, clipping=tag == "clippath"))
            by_light = tag == "mask" and word(source.attrib, "mask-type") != "alpha"
            yield Clip(tuple(mark for child in source for mark in self._paint(child, inner)), by_light)
            yield from self._clips(source.attrib, replace(state, within=inner.within), clipped)

    def _shape(self, element: Element, state: _State) -> Iterator[Mark]:
        style = state.style
        subpaths = values.outline(element.tag, element.attrib, state.viewport)
        self._segments += sum(len(each.segments) for each in subpaths)
        if self._segments > limits.DESIGN_SEGMENTS:
            raise values.too_many_segments()
        if not subpaths:
            return
        contours = tuple(applied(state.matrix, closed(each.segments)) for each in subpaths)
        if state.tracing:
            own = tuple(Subpath(applied(state.matrix, segments), is_closed) for segments, is_closed in subpaths)
            yield Mark(contours, subpaths=own, is_stroked=word(style, "stroke") not in ("", "none"))
            return
        if state.clipping:
            yield Mark(contours, word(style, "clip-rule") == "evenodd")
            return
        if any(self._document.linked(style[name]) is not None for name in style if name.startswith("marker")):
            raise InputError("it has arrowheads or other markers. Convert its strokes to outlines and export it again.")
        marks = []
        if fill := self._colour("fill", "black", style):
            marks.append(Mark(contours, word(style, "fill-rule") == "evenodd", fill))
        if (line := self._colour("stroke", "none", style)) and (stroke := self._stroke(element, subpaths, state)):
            marks.append(Mark(stroke, colour=line))
        order = [*word(style, "paint-order").split(), "fill", "stroke"]
        yield from marks[::-1] if order.index("stroke") < order.index("fill") else marks

    def _stroke(self, element: Element, subpaths: list[Subpath], state: _State) -> tuple[Contour, ...]:
        style, whole = state.style, values.diagonal(state.viewport)
        dashes = [length(each, whole) for each in word(style, "stroke-dasharray").replace(",", " ").split()]
        pen = skia_adapter.Pen(
            width=length(style.get("stroke-width"), whole, default=1),
            cap=word(style, "stroke-linecap"),
            join=word(style, "stroke-linejoin"),
            miter_limit=max(length(style.get("stroke-miterlimit"), 1, default=4), 1),
            dashes=dashes * 2 if sum(dashes) > 0 and min(dashes) >= 0 else (),
            dash_offset=length(style.get("stroke-dashoffset"), whole),
        )
        if pen.width <= 0:
            return ()
        before, after = np.eye(3), state.matrix
        if word(element.attrib, "vector-effect") == "non-scaling-stroke":
            before, after = after, before
        subpaths = [Subpath(applied(before, segments), is_closed) for segments, is_closed in subpaths]
        if pen.dashes:
            way = sum(np.linalg.norm(np.diff(each.segments, axis=1), axis=2).sum() for each in subpaths)
            if way / np.mean(pen.dashes) > limits.DESIGN_SEGMENTS:
                raise InputError("a stroke has too many dashes. Make them longer, or the stroke solid.")
        return tuple(applied(after, each) for each in skia_adapter.stroke(subpaths, pen))

    def _colour(self, name: str, default: str, style: Style) -> Colour | None:
        text = style.get(name, default)
        if text.strip().lower().startswith("url("):
            server = self._document.linked(text)
            found = values.colour(text.partition(")")[2], "black") if server is None else self._gradient(server)
        elif text.strip().lower() == "none":
            return None
        else:
            found = values.colour(text, style.get("color", "black")) or (0, 0, 0, 1)
        return found and (*found[:3], found[3] * values.share(style.get(f"{name}-opacity")))

    def _gradient(self, server: Element | None) -> Colour | None:
        """The mean of its stops."""
        for _ in range(_MOST_LINKS):
            if server is None:
                break
            if server.tag == "pattern":
                if any(each.tag in ("image", "use") for each in server):
                    raise _bitmap()
                raise InputError("it has a pattern fill. Expand the pattern to shapes, or use a plain colour.")
            if stops := [each.attrib for each in server.iter("stop")]:
                colours = np.array(
                    [values.colour(s.get("stop-color", ""), "black") or (0, 0, 0, 1) for s in stops], float
                )
                colours[:, 3] *= [values.share(each.get("stop-opacity")) for each in stops]
                red, green, blue, opacity = colours.mean(axis=0).tolist()
                return red, green, blue, opacity
            server = self._document.linked(server.get("href", ""))
        return None


def _pair(own: Style, across: str, down: str, state: _State) -> Points:
    return np.array([length(own.get(across), state.viewport[0]), length(own.get(down), state.viewport[1])])


def _bitmap() -> InputError:
    return InputError(
        "it holds a bitmap. Convert it to outlines (Illustrator: Image Trace, then Expand; Inkscape: Path > Trace "
        "Bitmap), delete the bitmap and export it again."
    )
