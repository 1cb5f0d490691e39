"""SVG path data to contours."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import svgelements

from rip.errors import InputError, shown
from rip.geometry.shape import Contour, Points, Subpath, closed, line, quadratic

# svgelements stops without a word at the first character it does not know, so the alphabet is checked first.
_TOKENS = re.compile(r"(?:[\s,]+|[MLHVCSQTAZ]|[-+]?(?:\d*\.\d+|\d+)(?:E[-+]?\d+)?)*+", re.IGNORECASE | re.ASCII)


def read_path(data: str) -> tuple[Contour, ...]:
    """The contours of `data`. Open subpaths are closed, as SVG closes them to fill them."""
    return tuple(closed(each.segments) for each in read_subpaths(data))


def read_subpaths(data: str) -> list[Subpath]:
    known = match.end() if (match := _TOKENS.match(data)) else 0
    if known < len(data):
        raise InputError(f"the path data cannot be read from character {known + 1}, at {shown(data[known:][:20])}.")
    if data.lstrip()[:1] not in ("M", "m"):
        raise InputError(f"path data must start with M, as in 'M0 0 H1 V1 Z', not {shown(data)}.")
    try:
        with np.errstate(all="raise"):
            return list(subpaths(parsed(data)))
    except (ValueError, TypeError, AttributeError, ArithmeticError):
        raise InputError(f"a command has too few, too many or too large numbers in the path {shown(data)}.") from None


class _Path(svgelements.Path):  # type: ignore[misc]
    """In SVG, S reflects only a cubic's control point, and T only a quadratic's. svgelements reflects either."""

    _reflects: Any = ()

    def smooth_cubic(self, *points: Any, **how: Any) -> Any:
        self._reflects = svgelements.CubicBezier
        return super().smooth_cubic(*points, **how)

    def smooth_quad(self, *points: Any, **how: Any) -> Any:
        self._reflects = svgelements.QuadraticBezier
        return super().smooth_quad(*points, **how)

    @property
    def smooth_point(self) -> Any:
        return super().smooth_point if len(self) and isinstance(self[-1], self._reflects) else self.current_point


def parsed(data: str) -> Iterable[Any]:
    return _Path(data)


def subpaths(parts: Iterable[Any]) -> Iterator[Subpath]:
    """From svgelements' segments."""
    segments: list[Points] = []
    for part in (*parts, svgelements.Move()):
        if not isinstance(part, svgelements.Move | svgelements.Close):
            segments += _cubics(part)
        elif segments:
            is_closed = isinstance(part, svgelements.Close)
            yield Subpath(closed(np.array(segments)) if is_closed else np.array(segments), is_closed)
            segments = []


def _cubics(part: Any) -> list[Points]:
    start, end = _point(part.start), _point(part.end)
    if isinstance(part, svgelements.CubicBezier):
        return [np.array([start, _point(part.control1), _point(part.control2), end])]
    if isinstance(part, svgelements.QuadraticBezier):
        return [quadratic(start, _point(part.control), end)]
    if isinstance(part, svgelements.Arc) and part.sweep:
        # An eighth of a turn at most, with slack so that rounding cannot give two like arcs unlike counts.
        pieces = max(1, math.ceil(abs(part.sweep) / (math.pi / 4) - 0.01))
        return [cubic for piece in part.as_cubic_curves(pieces) for cubic in _cubics(piece)]
    return [line(start, end)]


def _point(point: Any) -> Points:
    if not (math.isfinite(point.x) and math.isfinite(point.y)):
        raise OverflowError("a coordinate is too large")
    return np.array([point.x, point.y], np.float64)
