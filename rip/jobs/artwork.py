"""From a Source to a Drawing, by the Methods that stipple and draw lines."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from rip.drawing.tones import VECTOR_PPI
from rip.drawing.transparency import on_ground, only_where_opaque
from rip.files.cache import memoized
from rip.image.opening import open_source
from rip.image.read import ImageInput
from rip.image.separate import ColourRules
from rip.jobs.inks import InkSet, choose_inks
from rip.jobs.methods import Method
from rip.jobs.pages import apply_passes, choose_one_page, ground_ink
from rip.options import Affects, DrawingOptions, LinesOptions, StippleOptions
from rip.values import BLACK, PROCESS, Drawing, Ink, Placement
from rip.values.drawing import bytes_in


class Artwork(NamedTuple):
    drawing: Drawing
    placement: Placement
    inks: tuple[Ink, ...]  # of its layers, unless it is in colour
    colour_note: str


def draw_artwork(image: ImageInput, options: DrawingOptions) -> Artwork:
    """The drawing, with any retouching. A cache keeps it from one job to the next, if one is in use."""
    if isinstance(image, Path):
        recipe = {
            name: getattr(options, name) for name, each in options.declared.items() if each.affects is Affects.ARTWORK
        }
        key = "drawing", image.absolute(), repr(recipe)
        artwork = memoized(key, lambda: _draw(image, options), lambda made: bytes_in(made.drawing))
    else:
        artwork = _draw(image, options)
    if isinstance(options, StippleOptions) and options.edits is not None:
        from rip.drawing.stipple.edits import apply_edits, read_edits

        return artwork._replace(drawing=apply_edits(artwork.drawing, read_edits(options.edits)))
    return artwork


def _draw(image: ImageInput, options: DrawingOptions) -> Artwork:
    source = open_source(image)
    number = choose_one_page(source, options)
    if options.in_colour:
        # The inks and their rules are for the plates that may be made of it. The marks need only the picture's colours.
        takes_colours = isinstance(options, StippleOptions) and options.stippling.takes_colours
        read = PROCESS[:3] if takes_colours else (BLACK,)
        inks, each_ink = InkSet(read, {ink: [ink] for ink in read}), {BLACK: options}
        request = options.page_request(read, VECTOR_PPI)._replace(colour=ColourRules(options.linear_light))
    else:
        inks = choose_inks(source, [number], options)
        each_ink, request = options.for_each_ink(inks.printed), options.page_request(inks.read, VECTOR_PPI)
    method = _method_for(options, each_ink)
    page = on_ground(source.page(number, request), ground_ink(options))
    page = apply_passes(page, inks, options)
    return Artwork(only_where_opaque(method(page), page), page.placement, inks.printed, page.colour_note)


def _method_for(options: DrawingOptions, each_ink: Mapping[Ink, DrawingOptions]) -> Method[Drawing]:
    curves = {ink: own.press_tones.curve_for(ink.name) for ink, own in each_ink.items()}
    if isinstance(options, StippleOptions):
        from rip.drawing.stipple.layers import draw_stipples

        return partial(draw_stipples, settings=options.stippling, curves=curves)
    from rip.drawing.lines.layers import draw_lines

    settings = {ink: own.line_settings for ink, own in each_ink.items() if isinstance(own, LinesOptions)}
    return partial(draw_lines, settings=settings, curves=curves)
