"""Vector PDF: one page, in colour. A dot is a line of no length with round ends."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from rip.units import MM_PER_INCH
from rip.values import Drawing, Layer
from rip.writers import points
from rip.writers.drawn.target import Target
from rip.writers.drawn.text import corners, lines, number_format
from rip.writers.pdf_file import Objects, check_page, deflated

_RGB = "%.4f %.4f %.4f"


def write(drawing: Drawing, stream: BinaryIO, target: Target) -> None:
    check_page(drawing.width_mm, drawing.height_mm)
    scale = 72 / MM_PER_INCH
    size = points.written((drawing.width_mm * scale, drawing.height_mm * scale))
    blends = sorted({layer.blend for layer in drawing.layers} - {"normal"})
    states = " ".join(f"/{each} << /BM /{each.capitalize()} >>" for each in blends)
    file = Objects(stream, "1.4" if blends else "1.3")
    file.add("<< /Type /Catalog /Pages 2 0 R >>")
    file.add("<< /Type /Pages /Kids [3 0 R] /Count 1 >>")
    file.add(
        f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {size}] /Contents 4 0 R /Resources << /ExtGState << "
        f"{states} >> >> >>"
    )

    def content() -> Iterator[bytes]:
        if drawing.ground:
            yield f"{_RGB % tuple(np.divide(drawing.ground, 255))} rg 0 0 {size} re f\n".encode()
        yield f"{scale:.8f} 0 0 {-scale:.8f} 0 {size.split()[1]} cm 1 J\n".encode()
        for layer in drawing.layers:
            colour = _RGB % tuple(np.divide(layer.colour, 255))
            paint = "0 g 0 G" if layer.colour == (0, 0, 0) else f"{colour} rg {colour} RG"  # black is one ink
            blending = f"/{layer.blend} gs" if layer.blend in blends else ""
            yield f"q {paint} {blending}\n".encode()
            yield from _shapes(layer) if layer.outlines else _dots(layer)
            for line in layer.lines:
                point = f"{number_format(layer)} {number_format(layer)}"
                yield f"1 j {number_format(layer) % layer.pen_mm} w {point % tuple(line[0])} m\n".encode()
                yield from lines(point + " l\n", *line[1:].T)
                yield b"S\n"
            yield b"Q\n"

    file.put_stream("/Filter /FlateDecode", deflated(content()))
    file.finish()


def _dots(layer: Layer) -> Iterator[bytes]:
    n, (x, y) = number_format(layer), layer.centres.T
    dot = f"{n} w {n} {n} m {n} {n} l S\n"
    if layer.colours is None:
        return lines(dot, layer.sizes, x, y, x, y)
    return lines(f"{_RGB} RG {dot}", *layer.colours.T / 255, layer.sizes, x, y, x, y)


def _shapes(layer: Layer) -> Iterator[bytes]:
    point = f"{number_format(layer)} {number_format(layer)}"
    for number, contours in layer.shapes():
        colour = "" if layer.colours is None else f"{_RGB % tuple(layer.colours[number] / 255)} rg "
        paths = (" l ".join(point % each for each in corners(contour)).replace(" l ", " m ", 1) for contour in contours)
        yield f"{colour}{' l h '.join(paths)} l h f\n".encode()
