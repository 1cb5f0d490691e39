"""The facts about a screen, a plate, a picture or a document, as plain data."""

from pathlib import Path
from typing import Any

import numpy as np

from rip.bands import in_order
from rip.errors import InputError
from rip.files.reading import open_input
from rip.image.colour import separate_band
from rip.image.formats import image_format
from rip.image.opening import is_page_description
from rip.image.picture import Header
from rip.image.place import TRANSPOSED
from rip.image.read import decoding, read_picture, reader_for
from rip.image.separate import ColourRules, separator
from rip.image.spool import band_spans
from rip.units import MM_PER_INCH, Resolution
from rip.values import LEVELS, PROCESS, Screen


def describe_screen(screen: Screen) -> dict[str, Any]:
    coverage = screen.coverage()
    return {
        "type": "screen",
        "name": screen.name,
        "note": screen.note,
        "dpi": list(screen.dpi),
        "lpi": screen.lpi,
        "cell_mm": round(MM_PER_INCH / screen.lpi, 6),
        "letter_height_mm": round(MM_PER_INCH / screen.lpi, 6) if screen.cells.letters else None,
        "angle": screen.angle,
        "tone": screen.tone,
        "levels": LEVELS,
        "nests": screen.nests,
        "tile_px": screen.repeat.area,
        "tone_error_points": round(100 * float(np.abs(coverage - np.linspace(0, 1, LEVELS)).max()), 4),
        "coverage": coverage.round(6).tolist(),
    }


def describe_file(path: Path) -> dict[str, Any]:
    """A plate is described from its header alone, so one of any size answers at once."""
    if is_page_description(path):
        from rip.image.pdf.preflight import describe_document
        from rip.image.pdf.source import PdfSource

        return describe_document(PdfSource(path))
    with open_input(path) as stream:
        if (kind := image_format(stream)) is None:
            raise InputError(f"{path}: this is not a .screen file, a plate, a picture, or a PDF or PostScript file.")
        with decoding(path, f"{kind} file"):
            header = reader_for(kind).header(stream) if kind in ("TIFF", "PNG", "PNM") else None
    return _describe_plate(kind, header) if header and header.one_bit else _describe_picture(kind, path)


def _describe_plate(kind: str, header: Header) -> dict[str, Any]:
    ppi = header.density.ppi if header.density else None
    return {
        "type": "plate",
        "format": "PBM" if kind == "PNM" else kind,
        **_size(header.size, ppi, "dpi"),
        **header.storage,
    }


def _describe_picture(kind: str, path: Path) -> dict[str, Any]:
    """Its ink is what `--inks all` would give it."""
    picture = read_picture(path)
    separate = separator(picture, PROCESS, ColourRules())
    names = [ink.name for ink in PROCESS] + [each.name for each in picture.spots]
    kind_of_tints = picture.rows(0, 1).dtype

    def survey(span: tuple[int, int]) -> tuple[list[bool], float]:
        """Which inks these rows use, and their greatest total."""
        top, bottom = span
        process = np.empty((len(PROCESS), bottom - top, picture.width), kind_of_tints)
        separate_band(picture, separate, top, bottom, process)
        planes = [*process, *(each.tints[top:bottom] for each in picture.spots)]
        total = sum(tints / np.float32(np.iinfo(tints.dtype).max) for tints in planes)
        return [bool(tints.any()) for tints in planes], float(np.max(total))

    used, totals = zip(*in_order(survey, band_spans(picture.height, picture.width), None), strict=True)
    stated = picture.density.ppi if picture.density and not picture.density.is_assumed else None
    size = picture.width, picture.height
    if picture.orientation in TRANSPOSED:
        size, stated = size[::-1], stated and Resolution(stated.y, stated.x)
    return {
        "type": "picture",
        "format": kind,
        **_size(size, stated, "ppi"),
        "colour": "gray" if picture.space == "ink" else picture.space,
        "has_profile": picture.profile is not None,
        "inks": [name for name, is_used in zip(names, np.any(used, axis=0), strict=True) if is_used],
        "most_total_ink": round(100 * max(totals)),
    }


def _size(size_px: tuple[int, int], resolution: Resolution | None, unit: str) -> dict[str, Any]:
    size_mm = (
        [round(px / each * MM_PER_INCH, 3) for px, each in zip(size_px, resolution, strict=True)]
        if resolution
        else None
    )
    return {
        "width_px": size_px[0],
        "height_px": size_px[1],
        unit: list(map(float, resolution)) if resolution else None,
        "width_mm": size_mm and size_mm[0],
        "height_mm": size_mm and size_mm[1],
    }
