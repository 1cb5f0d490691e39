"""A pattern's frame: its inner and outer curves, about the origin, at even steps of the way round."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rip import limits
from rip.drawing.guilloche.design import Envelope, Pattern
from rip.errors import InputError
from rip.geometry.polylines import Numbers, distances_along
from rip.values.linework import Polyline

CORNER_LOBES = 8  # of the rosette on a border's corner
_CORNER_ROSETTE = 1.5  # its diameter, in the border's depths
_STEPS_PER_LOBE = 512
_FINE_STEPS = 8192
_MOST_DEPTHS = {"rosette": 0.5, "oval": 0.45, "border": 0.45, "background": math.inf}  # of its shorter side
# In depths: how far from a corner the inner curve starts to turn; and how far out from that curve lobes are of one
# length. A corner crowds the strands inside that, and spreads those outside.
_ROUND_TURN, _HIDDEN_TURN, _EVEN_AT = 1.0, 0.3, 0.5


class PatternFrame(NamedTuple):
    """Both curves run clockwise from the top, or a border's top right corner, and end where they start.

    A background's run from left to right.
    """

    inner: Polyline
    outer: Polyline
    lobes: int

    @property
    def is_closed(self) -> bool:
        return bool(self.outer[0] == self.outer[-1])

    def shares(self, envelope: Envelope) -> Numbers:
        """How far out an envelope is, at each step."""
        return np.resize(profile(envelope), len(self.inner))

    def across(self, shares: Numbers) -> Polyline:
        return np.asarray(self.inner + shares * (self.outer - self.inner))

    def curve(self, envelope: Envelope) -> Polyline:
        return self.across(self.shares(envelope))

    def lobe_mm(self, share: float) -> float:
        """The mean length of a lobe, this far out."""
        return float(distances_along(self.curve((share,)))[-1] / self.lobes)

    @property
    def depth_mm(self) -> float:
        return float(np.abs(self.outer - self.inner).min())


def profile(envelope: Sequence[float]) -> Numbers:
    """How far out an envelope is, at each step of one lobe."""
    turn = 2 * np.pi * np.arange(_STEPS_PER_LOBE) / _STEPS_PER_LOBE
    return np.asarray(sum(height * np.cos(number * turn) for number, height in enumerate(envelope)))


def frame_of(pattern: Pattern) -> PatternFrame:
    assert pattern.depth and pattern.lobes
    build = {"rosette": _rosette, "oval": _oval, "border": _border, "background": _row}[pattern.kind]
    return build(pattern, pattern.depth, pattern.lobes)


def check_shape(pattern: Pattern) -> None:
    """Refuses a depth or a number of lobes that its frame cannot have."""
    side, kind = min(pattern.width, pattern.height), pattern.kind
    most = side * (1 / 2 / _CORNER_ROSETTE if pattern.corners == "rosette" else _MOST_DEPTHS[kind])
    if pattern.depth and pattern.depth > most + 1e-9:
        raise InputError(
            f"a depth of {pattern.depth:g} mm is too much for this {kind} of {pattern.width:g} x {pattern.height:g} "
            f"mm. Give {math.floor(most * 10) / 10:g}mm or less."
        )
    if kind == "border" and pattern.lobes and (pattern.lobes % 2 or pattern.lobes < 4):
        raise InputError(f"a border's lobes must be an even number from 4 up, not {pattern.lobes}.")


def corner_rosettes(border: Pattern) -> list[Pattern]:
    """About the border's centre."""
    assert border.depth
    if border.corners != "rosette":
        return []
    size = _CORNER_ROSETTE * border.depth
    x, y = (border.width - size) / 2, (border.height - size) / 2
    common = {"width": size, "height": size, "depth": size / 2, "lobes": CORNER_LOBES, "bands": border.corner_bands}
    common |= {"inks": border.inks, "pen": border.pen, "label": f"the corners of {border.label}"}
    return [
        Pattern(kind="rosette", x=across, y=down, **common)  # type: ignore[arg-type]
        for across in (-x, x)
        for down in (-y, y)
    ]


def _steps(lobes: int) -> Numbers:
    if lobes > limits.GUILLOCHE_LOBES:
        raise InputError(f"{lobes:,} lobes are over the limit of {limits.GUILLOCHE_LOBES:,}. Give a greater depth.")
    return np.linspace(0, 1, lobes * _STEPS_PER_LOBE + 1)


def _closed(inner: Polyline, outer: Polyline, lobes: int) -> PatternFrame:
    return PatternFrame(np.append(inner[:-1], inner[0]), np.append(outer[:-1], outer[0]), lobes)


def ellipse(across: float, down: float, turn: Numbers) -> Polyline:
    return np.asarray(across * np.sin(turn) - 1j * down * np.cos(turn))


def _rosette(pattern: Pattern, depth: float, lobes: int) -> PatternFrame:
    outer = ellipse(pattern.width / 2, pattern.height / 2, 2 * np.pi * _steps(lobes))
    return _closed(outer * (1 - 2 * depth / min(pattern.width, pattern.height)), outer, lobes)


def _oval(pattern: Pattern, depth: float, lobes: int) -> PatternFrame:
    """The opening is a true ellipse, and the frame is as deep all the way round it."""
    across, down = pattern.width / 2 - depth, pattern.height / 2 - depth

    def curve(turn: Numbers, out: float) -> Polyline:
        normals = ellipse(down, across, turn)
        return np.asarray(ellipse(across, down, turn) + out * normals / np.abs(normals))

    fine = np.linspace(0, 2 * np.pi, _FINE_STEPS + 1)
    along = distances_along(curve(fine, depth / 2))
    turn = np.interp(_steps(lobes), along / along[-1], fine)
    return _closed(curve(turn, 0), curve(turn, depth), lobes)


def _border(pattern: Pattern, depth: float, lobes: int) -> PatternFrame:
    """Each side has a whole number of lobes, so that all four corners are alike, and each is its own mirror image."""
    has_rosettes = pattern.corners == "rosette"
    inset = depth * (_CORNER_ROSETTE + 1) / 2 if has_rosettes else depth
    across, down = pattern.width / 2 - inset, pattern.height / 2 - inset
    turning = min(depth * (_HIDDEN_TURN if has_rosettes else _ROUND_TURN), 0.9 * across, 0.9 * down)
    inner, normals = _quarter(across, down, turning)
    along = distances_along(inner + (0 if has_rosettes else _EVEN_AT * depth) * normals)
    corner = along[len(along) // 2]
    on_top = min(max(round(lobes / 2 * corner / along[-1]), 1), lobes // 2 - 1)
    steps = 2 * lobes * _steps(lobes)[: lobes * _STEPS_PER_LOBE // 4 + 1]  # in half lobes
    wanted = np.interp(steps, [0, on_top, lobes / 2], [0, corner, along[-1]])
    # The two sides' lobes differ a little in length. The pace changes gradually, or every strand would have a kink.
    change = (along[-1] - corner) / (lobes / 2 - on_top) - corner / on_top
    wanted += change * np.maximum(0.5 - np.abs(steps - on_top), 0) ** 2 / 2

    def whole(quarter: Polyline) -> Polyline:
        quarter = np.interp(wanted, along, quarter)
        half = np.concatenate([quarter, quarter[-2::-1].conj()])
        points = np.concatenate([half, -half[-2:0:-1].conj()])
        points = np.roll(points, -on_top * _STEPS_PER_LOBE // 2)
        return np.append(points, points[0])

    return PatternFrame(whole(inner), whole(inner + depth * normals), lobes)


def _quarter(across: float, down: float, turning: float) -> tuple[Polyline, Polyline]:
    """From the middle of the top to that of the right side, with its normals. The bend comes on gradually."""
    share = np.linspace(0, 1, _FINE_STEPS + 1)
    tangents = np.exp(0.5j * np.pi * share**2 * (3 - 2 * share))
    bend = np.append(0, np.cumsum(tangents[:-1] + tangents[1:]))
    bend = bend * turning / bend[-1].real + complex(across - turning, -down)
    return np.concatenate([[-1j * down], bend, [across]]), -1j * np.concatenate([[1], tangents, [1j]])


def _row(pattern: Pattern, depth: float, lobes: int) -> PatternFrame:
    """One row of a background, long enough to cover it at any angle. It has `lobes` to the background's width."""
    lobe = pattern.width / lobes
    count = 4 * math.ceil(extent(pattern).real / lobe / 4 + 0.25)
    inner = ((_steps(count) - 0.5) * count * lobe).astype(np.complex128)
    return PatternFrame(inner, inner - 1j * depth, count)


def extent(background: Pattern) -> complex:
    """The width and height of what its rows must cover before they are turned."""
    cos, sin = (abs(each(math.radians(background.angle))) for each in (math.cos, math.sin))
    return complex(background.width * cos + background.height * sin, background.width * sin + background.height * cos)
