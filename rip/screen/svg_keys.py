"""Keys from an SVG: from its layers, if they are named for inks, or else from the drawing as one shape."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rip.errors import InputError, shown, warn, within
from rip.geometry.shape import Points, Shape
from rip.geometry.svg.drawing import Layer, Svg, plain_name
from rip.screen.design import Key, Layout
from rip.screen.one_shape import keys_for

_KEY_NAME = re.compile(r"(?:([^\d%]*) )?(\d*[.,]?\d+) ?%(.*)")
_KEY_WORDS = {"ink", "paper", "offset", "key", "copy"}


class KeyLayer(NamedTuple):
    layer: Layer
    ink: float
    words: set[str]


def key_layers(svg: Svg) -> list[KeyLayer]:
    """Those named like `10%` or `80% paper`. Of a layer's names, the first that fits counts."""
    found: dict[object, KeyLayer] = {}
    for layer in svg.layers:
        if layer.element not in found and (match := _KEY_NAME.fullmatch(plain_name(layer.name))):
            # Editors number a name that they have seen before.
            words = set(re.findall(r"[^\W\d]+", f"{match[1] or ''} {match[3]}"))
            key = KeyLayer(layer, float(match[2].replace(",", ".")) / 100, words)
            if not match[1] or words <= _KEY_WORDS:
                found.update(dict.fromkeys(layer.element.iter(), key))
    return list({each.layer.element: each for each in found.values()}.values())


def artboard(svg: Svg) -> Points:
    if svg.artboard is None:
        raise InputError("it has no artboard to serve as the cell. Export it with a viewBox, or a width and height.")
    return svg.artboard


def in_cell(svg: Svg, layer: Layer | None, layout: Layout) -> Shape:
    """With the artboard fitted to the cell."""
    (corner, size), cell = artboard(svg), layout.lattice().size
    shape, scale = svg.shape(layer, as_key=True), (cell / size).min()
    return replace(shape, contours=tuple((each - corner - size / 2) * scale + cell / 2 for each in shape.contours))


def keys_in(svg: Svg, layer: Layer | None, layout: Layout, name: str) -> list[Key]:
    layers = [] if layer else key_layers(svg)
    if not layers:
        return list(keys_for(svg.shape(layer), layout))
    if hidden := [shown(each.layer.name) for each in layers if each.layer.hidden]:
        if len(hidden) == len(layers):
            raise InputError(f"all its key layers are hidden: {', '.join(hidden)}. Show them and export it again.")
        warn(f"{name}: hidden layers are not keys: {', '.join(hidden)}. To use them, show them and export it again.")
    return [_key(svg, each, layout) for each in layers if not each.layer.hidden]


def _key(svg: Svg, named: KeyLayer, layout: Layout) -> Key:
    with within(f"layer {shown(named.layer.name)}"):
        if named.ink > 1:
            raise InputError("an ink must be from 0% to 100%.")
        if unknown := sorted(named.words - _KEY_WORDS):
            raise InputError(f"{shown(unknown[0])} means nothing in a key's name. Name it like '10%' or '80% paper'.")
    shape = in_cell(svg, named.layer, layout)
    if "offset" in named.words:
        shape = shape.moved(np.array([0.5, 0.5 * layout.aspect]))
    return Key(named.ink, replace(shape, paper=shape.paper or "paper" in named.words))
