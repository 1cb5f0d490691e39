"""A screen's keys as the page edits them, and the file that stands for a screen."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from rip.drawing.guilloche.design_file import design_text
from rip.errors import InputError, noting_warnings
from rip.files.cache import memoized
from rip.geometry.pathdata import read_path
from rip.geometry.shape import Points, Shape
from rip.geometry.svg.document import parse_document
from rip.geometry.svg.drawing import Svg, SvgLayer
from rip.geometry.svg.marks import Painter
from rip.jobs.guilloche import draw_guilloche
from rip.options import GuillocheOptions, HalftoneOptions, LetterOptions
from rip.screen import library, svg_keys
from rip.screen.design import Design
from rip.screen.drawn.settings import DrawingSettings
from rip.screen.editing import design_file, editable, write_design
from rip.screen.source import DesignSource, read_source
from rip.values import Screen
from rip.workbench.folder import Folder
from rip.workbench.nodes import with_own_nodes
from rip.workbench.order import Order

_NO_CURVES = np.empty((0, 4, 2))
_MOST_DRAWN_CORNERS = 64  # a shape with no more than this was drawn so, and not flattened or traced


def keys_of(order: Order) -> dict[str, Any]:
    found = _found(order)
    return editable(_design(found, order))


def has_styles(screen: library.Named) -> bool:
    """Whether a screen may be made of drawings, which take a style, and not of keys. It compiles nothing."""
    if screen is None or isinstance(screen, Screen) or library.kind_of(screen) != "artistic":
        return False
    source = read_source(library.locate(screen))
    files = [each for each in (source, *source.linked.values()) if each.kind == "svg"]

    def has_key_layers() -> bool:
        return any(svg_keys.key_layers(Svg(str(each.content))) for each in files)

    if "key" in source.table:
        return False
    return "layer" in source.table or not memoized(("key layers", repr(source.recipe)), has_key_layers, lambda _: 0)


def design_of(order: Order, folder: Folder) -> tuple[str, bytes]:
    """A file that stands for the screen, a guilloche or a stippling's retouching, and a name for it."""
    if isinstance(options := order.view_options(), GuillocheOptions):
        file = folder.files / "guilloche.toml"  # so that it names the other files with no folder
        return file.name, design_text(draw_guilloche(options).design, file).encode()
    if "edits" in order.options:
        return "edits.json", order.options["edits"].read_bytes()
    if "text" in order.options:
        given = {name: order.options[name] for name in LetterOptions.declared if name in order.options}
        settings = {name.replace("_", "-"): _without_folders(each) for name, each in given.items()}
        return "lettering.toml", write_design(settings)
    found = _found(order)
    if not isinstance(source := found.source, DesignSource):
        raise InputError("This screen is already a file of yours, and has no design to save.")
    if source.linked and (design := _design(found, order)) and len(design.motifs) == 1 and not design.map:
        return source.path.name, design_file(editable(design))
    return source.path.name, source.path.read_bytes()


def _without_folders(value: object) -> object:
    if isinstance(value, list):
        return [_without_folders(each) for each in value]
    return value.name if isinstance(value, Path) else value


def _found(order: Order) -> library.Found:
    options = order.view_options()
    if not isinstance(options, HalftoneOptions):
        raise InputError("Only a screen has a design.")
    return library.find(options.screen, options.screen_request())


def _design(found: library.Found, order: Order) -> Design | None:
    """The screen's design. If that is of one shape, it has the nodes that its designer drew."""
    design = found.design(DrawingSettings(order.options.get("shadows"), as_=order.options.get("as_")))
    if design is None or len(design.motifs) > 1 or not isinstance(found.source, DesignSource):
        return design
    if isinstance(data := found.source.table.get("path"), str):
        drawn = Shape(read_path(data))
        return _with_shapes(design, [_laid_over(drawn, key.shape) for key in design.motifs[0]])
    with noting_warnings(quietly=True):  # they were given as the design was read
        originals = list(_originals(found.source))
    if not originals and not design.is_traced:  # its keys' paths are written in it, and are read as they stand
        return design
    return _with_shapes(design, [_restored(key.shape, originals) for key in design.motifs[0]])


def _with_shapes(design: Design, shapes: list[Shape]) -> Design:
    keys = tuple(replace(key, shape=shape) for key, shape in zip(design.motifs[0], shapes, strict=True))
    return replace(design, grid=((keys,),))


def _fit(original: Shape, copy: Shape) -> tuple[float, Points]:
    """The scale, and then the offset, that lay `original` over `copy`."""
    scale = float(np.ptp(copy.box, axis=0).max() / np.ptp(original.box, axis=0).max())
    return scale, copy.centre - scale * original.centre


def _laid_over(original: Shape, copy: Shape) -> Shape:
    scale, offset = _fit(original, copy)
    return replace(copy, contours=tuple(each * scale + offset for each in original.contours))


def _originals(source: DesignSource) -> Iterator[tuple[Shape, Points]]:
    """Each shape that a design's keys may have been made from, where it was drawn, with the curves that drew it."""
    tables = [source.table, *source.table.get("key", [])]
    for name, file in source.linked.items() if source.kind == "toml" else [("", source)]:
        if file.kind == "svg":
            named = [each["layer"] for each in tables if each.get("svg") == name and "layer" in each]
            yield from _svg_originals(str(file.content), named)


def _svg_originals(text: str, layer_names: list[str]) -> Iterator[tuple[Shape, Points]]:
    svg, painter = Svg(text), Painter(parse_document(text))
    key_layers = [each.layer for each in svg_keys.key_layers(svg) if not each.layer.hidden]
    layers: list[SvgLayer | None] = [*(map(svg.layer, layer_names) if layer_names else key_layers)]
    for layer in layers or [None]:
        marks = painter.marks(layer.element if layer else None)
        clips = [mark for each in marks for clip in each.clips for mark in clip.marks]
        curves = np.concatenate([_NO_CURVES, *(contour for mark in marks + clips for contour in mark.contours)])
        for as_key, in_detail in ((False, True), (False, False), (True, False)):
            with suppress(InputError):  # a key may lie off the artboard, where a drawing paints nothing
                yield svg.shape(layer, as_key, in_detail), curves


def _restored(shape: Shape, originals: list[tuple[Shape, Points]]) -> Shape:
    """`shape` with the curves of the original that it is a moved and scaled copy of, or else with fitted ones."""
    if not shape.contours:
        return shape
    points = np.concatenate(shape.contours)
    for original, curves in originals:
        if list(map(len, original.contours)) == list(map(len, shape.contours)):
            scale, offset = _fit(original, shape)
            if np.allclose(np.concatenate(original.contours) * scale + offset, points, atol=1e-4):
                return replace(shape, contours=with_own_nodes(shape.contours, curves * scale + offset))
    has_many_corners = len(points) > _MOST_DRAWN_CORNERS
    return replace(shape, contours=with_own_nodes(shape.contours, _NO_CURVES)) if has_many_corners else shape
