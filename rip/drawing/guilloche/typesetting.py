"""Setting words along a line."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from rip import limits
from rip.drawing.guilloche.design import ALIGNMENTS, Inscription
from rip.drawing.guilloche.settings import MICROTEXT_MM, Type
from rip.errors import InputError, counted, shown, warn, within
from rip.files.reading import read_text
from rip.geometry.polylines import Numbers, Segments, as_complex, distances_along, polyline_of
from rip.geometry.shape import Subpath, area, points_on
from rip.screen.lettering.font_finder import find_font
from rip.screen.lettering.settings import one_line
from rip.screen.lettering.shaping import is_wide, set_line
from rip.values.linework import Polyline

Glyph = tuple[Segments, ...]  # its contours

_FLAT_MM = 0.002
_MOST_SPREAD = 1.15  # how much looser a text may be set, so that a whole number of repeats goes round
_ARC_STEPS = 2048
_TRACKING_RANGE = (-0.2, 4)  # in letter heights


class Words:
    """A line of type. One that `repeats` ends in a space, and is spaced a little more widely, as small type must be."""

    def __init__(self, text: str, type: Type, repeats: bool) -> None:
        self.text, self.height_mm = one_line(text), type.letter_height or MICROTEXT_MM
        face, *fallbacks = map(find_font, type.font or [None])
        faces = face._replace(axes={**face.axes, **(type.axes or {})}), *fallbacks
        letters = set_line(self.text + (" " if repeats and not is_wide(self.text[-1]) else ""), faces).letters
        tracking = type.tracking.in_heights(self.height_mm) if type.tracking else 0.08 * repeats
        if not _TRACKING_RANGE[0] <= tracking <= _TRACKING_RANGE[1]:
            raise InputError(f"tracking must be from -20% to 400% of the letter height, not {tracking:.0%}.")
        if not any(each.contours for each in letters):
            raise InputError("the text has nothing that shows. Give it some letters.")
        self._joins = [each.joins for each in letters]
        self._may_spread = not any(self._joins)
        extra = np.array([0 if each.joins else tracking for each in letters])
        middles = np.array([(each.left + each.right) / 2 for each in letters])
        self._glyphs = [
            tuple((as_complex(contour) - middle) * self.height_mm for contour in each.contours)
            for each, middle in zip(letters, middles, strict=True)
        ]
        self._middles = (middles + np.cumsum(extra) - extra) * self.height_mm
        self._halves = np.array([each.right - each.left for each in letters]) / 2 * self.height_mm
        self.length_mm = float(letters[-1].right + extra[: None if repeats else -1].sum()) * self.height_mm
        outlines = [points_on(contour, 4) for each in letters for contour in each.contours]
        around = sum(np.hypot(*(each - np.roll(each, 1, axis=0)).T).sum() for each in outlines)
        self.stroke_mm = 2 * abs(sum(map(area, outlines))) / around * self.height_mm  # the mean

    def count_along(self, length_mm: float) -> int:
        """About how many letters it takes to fill this length."""
        return round(length_mm / self.length_mm * len(self._glyphs))

    def once(self, path: Polyline, align: float, drop: float = 0) -> list[Glyph]:
        """`align` runs from 0, at the path's start, to 1. The baseline is `drop` letter heights below the path."""
        room = self._room(path)
        return self._placed(path, self._middles + align * (room - self.length_mm), drop)

    def repeated(self, path: Polyline, drop: float = 0) -> list[Glyph]:
        """Round a closed path, the repeats are whole and have no seam, if a little more spacing will do that."""
        room = self._room(path)
        whole = int(room // self.length_mm)
        middles = (self._middles + self.length_mm * np.arange(whole + 1)[:, None]).ravel()
        spread = room / (whole * self.length_mm)
        if path[0] == path[-1] and spread <= _MOST_SPREAD and self._may_spread:
            return self._placed(path, middles[: whole * len(self._glyphs)] * spread, drop)
        return self._placed(path, middles[: np.argmax(middles + np.resize(self._halves, len(middles)) > room)], drop)

    def _room(self, path: Polyline) -> float:
        room = float(distances_along(path)[-1])
        if room < self.length_mm - 1e-6:
            raise InputError(
                f"{shown(self.text)} is {self.length_mm:.1f} mm long, and its path is only {room:.1f} mm. "
                "Give a shorter text, or a smaller letter height."
            )
        return room

    def _placed(self, path: Polyline, middles: Numbers, drop: float) -> list[Glyph]:
        """Each letter stands square to the path. One that joins its neighbours bends with it, so that they meet."""
        along, reach, down = distances_along(path), self.height_mm / 3, 1j * drop * self.height_mm

        def on_path(at: Numbers) -> tuple[Polyline, Polyline]:
            ahead = np.interp(at + reach, along, path) - np.interp(at - reach, along, path)
            return np.interp(at, along, path), np.exp(1j * np.angle(ahead))

        def bent(contour: Segments, middle: float) -> Segments:
            places, turns = on_path(middle + contour.real)
            return np.asarray(places + turns * (1j * contour.imag + down))

        glyphs = []
        for number, (middle, place, turn) in enumerate(zip(middles, *on_path(middles), strict=True)):
            own, joins = self._glyphs[number % len(self._glyphs)], self._joins[number % len(self._glyphs)]
            glyphs.append(tuple(bent(each, middle) if joins else place + turn * (each + down) for each in own))
        return [each for each in glyphs if each]


class Paths(NamedTuple):
    lines: list[Polyline]
    size_mm: tuple[float, float] | None = None  # of their drawing's page


def read_paths(source: Path | str) -> Paths:
    """From an SVG file, at its own size, or from path data in millimetres."""
    from rip.geometry.pathdata import read_subpaths
    from rip.geometry.svg.drawing import Svg

    if isinstance(source, str):
        return Paths(_polylines(read_subpaths(source)))
    text = read_text(source, limits.SVG_BYTES)
    with within(str(source)):
        drawing = Svg(text)
        return Paths(_polylines(drawing.paths_mm()), drawing.size_mm)


def _polylines(subpaths: list[Subpath]) -> list[Polyline]:
    lines = [(polyline_of(as_complex(segments), _FLAT_MM), is_closed) for segments, is_closed in subpaths]
    found = [np.append(line[:-1], line[0]) if is_closed else line for line, is_closed in lines if np.ptp(line)]
    if not found:
        raise InputError("it has no paths for the text to follow. Draw a line or a shape, and export it again.")
    return found


def inscribed(inscription: Inscription, words: Words) -> list[Glyph]:
    """About the inscription's own place."""
    align = ALIGNMENTS[inscription.align]
    if inscription.path is not None:
        lines = _long_enough([each * inscription.scale for each in read_paths(inscription.path).lines], words)
        if not inscription.repeat:
            return [glyph for line in lines for glyph in words.once(line, align)]
        check_letters(words.count_along(sum(distances_along(each)[-1] for each in lines)))
        return [glyph for line in lines for glyph in words.repeated(line)]
    if inscription.radius is None:
        return words.once((np.array([0, 1 + 0j]) - align) * words.length_mm, align)
    # It is spaced along the middle of its letters, so that it is as open in a hollow as on an arch.
    radius = inscription.radius + words.height_mm / 2
    turn = 2 * np.pi * (np.arange(_ARC_STEPS) / _ARC_STEPS - align) * np.sign(radius)
    circle = 1j * (inscription.radius - radius * np.exp(1j * np.append(turn, turn[0])))
    if not inscription.repeat:
        return words.once(circle, align, 0.5)
    check_letters(words.count_along(2 * np.pi * abs(radius)))
    return words.repeated(circle, 0.5)


def _long_enough(lines: list[Polyline], words: Words) -> list[Polyline]:
    """If none is, the longest, so that the message is about that."""
    lengths = [distances_along(each)[-1] for each in lines]
    kept = [line for line, length in zip(lines, lengths, strict=True) if length >= words.length_mm]
    if kept and len(kept) < len(lines):
        warn(f"{shown(words.text)} is left off {counted(len(lines) - len(kept), 'path')} shorter than it is.")
    return kept or [lines[int(np.argmax(lengths))]]


def check_letters(count: int) -> None:
    if count > limits.GUILLOCHE_LETTERS:
        raise InputError(
            f"{count:,} letters are over the limit of {limits.GUILLOCHE_LETTERS:,}. Give a larger letter height, or "
            "fewer lines of text."
        )
