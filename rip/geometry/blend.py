"""The two ways in which one shape becomes another, as t runs from 0 to 1."""

from dataclasses import dataclass, replace

from rip.geometry.crossing import Crossing
from rip.geometry.match import matched
from rip.geometry.shape import Shape


@dataclass(frozen=True, eq=False)
class Morph:
    """Each control point moves straight to its counterpart (Ostromoukhov and Hersch 1995, equation 1)."""

    start: Shape
    end: Shape

    def at(self, t: float) -> Shape:
        pairs = zip(self.start.contours, self.end.contours, strict=True)
        weight = (1 - t) * self.start.weight + t * self.end.weight
        return Shape(tuple((1 - t) * a + t * b for a, b in pairs), self.start.paper, weight)


Blend = Morph | Crossing


def between(start: Shape, end: Shape) -> Blend:
    """A morph if the shapes have one paint, and contours that can be paired without a twist; otherwise a crossing."""
    pairs = matched(start.contours, end.contours) if start.paper == end.paper else None
    if pairs is None:
        return Crossing([start], [end])
    return Morph(replace(start, contours=tuple(a for a, _ in pairs)), replace(end, contours=tuple(b for _, b in pairs)))
