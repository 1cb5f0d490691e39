"""A design: the keys of a screen, in the one checked form that the compiler takes."""

from dataclasses import dataclass

from rip.geometry.shape import Shape

TONES = ("linear", "as-drawn")
KINDS = ("artistic", "conventional")

Ease = tuple[tuple[float, float], ...]
EVEN: Ease = ((0.0, 0.0), (1.0, 1.0))


@dataclass(frozen=True, eq=False)
class Key:
    ink: float
    shape: Shape
    ease: Ease = EVEN  # the kappa curve on the way to the next key


@dataclass(frozen=True, eq=False)
class Design:
    name: str
    keys: tuple[Key, ...]  # in order of ink
    tone: str = "linear"
    kind: str = "artistic"
    description: str = ""
