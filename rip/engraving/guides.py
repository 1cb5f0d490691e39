"""The strokes with which a designer steers an engraving."""

from pathlib import Path

import numpy as np

from rip import limits
from rip.engraving.grid import Complex, Numbers
from rip.errors import InputError, counted, warn, within
from rip.files.reading import read_text
from rip.geometry.shape import points_on
from rip.geometry.svg.drawing import Svg
from rip.image.prepare.mask_files import MaskArt
from rip.image.prepare.masks import place_lines
from rip.values.mask import Framing

_STEP = 0.012  # between the samples along a stroke, as a share of the page's longer side
_MOST_SAMPLES = 1500
_SOFT_CORE = 0.02  # likewise: within this of two strokes, both count
_MOST_STROKES = 500
_POINTS_TO_A_SEGMENT = 16


def read_guides(path: Path) -> MaskArt:
    """Its `polygons` are the strokes, which are open."""
    text = read_text(path, limits.SVG_BYTES)
    with within(str(path)):
        drawing = Svg(text)
        strokes, others = drawing.strokes()
        if not strokes:
            found = f"it has {counted(others, 'shape')}, but no strokes" if others else "it has no strokes"
            raise InputError(f"{found} to guide the lines. Draw some with a pen tool, over the picture.")
        if len(strokes) > _MOST_STROKES:
            raise InputError(f"{len(strokes):,} guides are over the limit of {_MOST_STROKES}. A dozen is usual.")
        if drawing.artboard is None:
            raise InputError("it has no viewBox, width or height to lay it on the picture by. Export it with its page.")
    if others:
        warn(f"{path}: only strokes are guides, so {counted(others, 'shape')} with none will be left out.")
    corner, size = drawing.artboard
    lines = (np.vstack([points_on(segments, _POINTS_TO_A_SEGMENT), segments[-1, -1]]) for segments, _ in strokes)
    return MaskArt(size[0] / size[1], None, tuple((each - corner) / size for each in lines))


class Guides:
    """Samples along the strokes, each with its stroke's normal. Lengths are shares of the page's longer side."""

    def __init__(self, art: MaskArt, path: Path, frame: Framing, size_mm: tuple[float, float]) -> None:
        self._size = np.divide(size_mm, max(size_mm))
        lines = [each @ (self._size * (1, 1j)) for each in place_lines(art, path, frame)]
        arcs = [np.cumsum(np.abs(np.diff(each, prepend=each[0]))) for each in lines]
        step = max(_STEP, sum(min(each[-1], 10) for each in arcs) / _MOST_SAMPLES)
        strokes = [own for each in zip(lines, arcs, strict=True) if (own := self._sampled(*each, step))]
        if not strokes:
            raise InputError(f"{path}: none of its strokes lies on the picture. Check its page, and any --crop.")
        self._places, self._normals = _agreeing(strokes)

    def _sampled(self, line: Complex, arcs: Numbers, step: float) -> tuple[Complex, Complex] | None:
        """The middles of its steps that are on the page, and their normals."""
        points = np.interp(np.linspace(0, arcs[-1], int(min(arcs[-1] / step, _MOST_SAMPLES)) + 2), arcs, line)
        middles, ways = (points[1:] + points[:-1]) / 2, np.diff(points)
        shares = np.array([middles.real, middles.imag]).T / self._size
        kept = (np.abs(shares - 0.5) < 0.55).all(axis=1) & (np.abs(ways) > 1e-6)
        return (middles[kept], 1j * ways[kept] / np.abs(ways[kept])) if kept.any() else None

    def normals(self, shape: tuple[int, ...]) -> Complex:
        """Unit normals all over the page, each between those of the nearest strokes."""
        blended, _ = self._blended(self._normals, shape)
        return np.asarray(np.exp(1j * np.angle(blended)))

    def flow(self, shape: tuple[int, ...]) -> tuple[Complex, Numbers]:
        """Squared normals all over the page, and how far each pixel is from the nearest stroke."""
        return self._blended(self._normals**2, shape)

    def _blended(self, values: Complex, shape: tuple[int, ...]) -> tuple[Complex, Numbers]:
        x, y = ((np.arange(count) + 0.5) / count * side for count, side in zip(shape[::-1], self._size, strict=True))
        blended, nearest = np.empty(shape, np.complex128), np.empty(shape)
        across = (x[:, None] - self._places.real) ** 2
        for row, down in enumerate(y):
            squared = across + (down - self._places.imag) ** 2
            weights = 1 / (squared + _SOFT_CORE**2) ** 2
            blended[row] = (weights * values).sum(axis=1) / weights.sum(axis=1)
            nearest[row] = np.sqrt(squared.min(axis=1))
        return blended, nearest


def _agreeing(strokes: list[tuple[Complex, Complex]]) -> tuple[Complex, Complex]:
    """All the samples. A stroke may have been drawn either way, so each is turned to agree with those nearest to it."""
    strokes = sorted(strokes, key=lambda each: -len(each[0]))
    places, normals = (np.concatenate(each) for each in zip(*strokes, strict=True))
    owners = np.repeat(np.arange(len(strokes)), [len(each[0]) for each in strokes])
    votes, left = np.zeros(len(strokes)), list(range(len(strokes)))
    while left:
        surest = max(left, key=lambda each: abs(votes[each]))
        left.remove(surest)
        own = owners == surest
        normals[own] *= -1 if votes[surest] < 0 else 1
        weights = 1 / (np.abs(places[:, None] - places[own]) ** 2 + _SOFT_CORE**2) ** 2
        votes += np.bincount(owners, ((normals[:, None] * normals[own].conj()).real * weights).sum(axis=1))
    return places, normals
