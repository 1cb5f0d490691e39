"""The weaves that a seed chooses among. Each fills the room between two envelopes with a band."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from rip.drawing.guilloche.design import Band, Envelope
from rip.drawing.guilloche.dice import Dice
from rip.drawing.guilloche.frames import PatternFrame
from rip.drawing.guilloche.weaving import thinned

_WAVES = tuple(map(Fraction, ("1/4", "1/3", "1/2", "2/3", "1", "3/2", "2", "3", "4", "5", "6", "8", "10", "12", "16")))
_LEAST_LOOP = 1.9  # a tighter one is nearly a cusp, which fills with ink


class Room(NamedTuple):
    """The place that a band is to fill."""

    inner: Envelope
    outer: Envelope
    frame: PatternFrame
    pitch_mm: float  # that its strands should have

    @property
    def depth_mm(self) -> float:
        return (self.outer[0] - self.inner[0]) * self.frame.depth_mm

    @property
    def lobe_mm(self) -> float:
        return self.frame.lobe_mm((self.inner[0] + self.outer[0]) / 2)

    def waves(self, length: float, plies: int | None = None) -> Fraction:
        """To a lobe, for a wave about `length` times the depth. Given `plies`, every lobe will look the same."""
        wanted = self.lobe_mm / (length * self.depth_mm)
        fitting = [each for each in _WAVES if (each * self.frame.lobes).denominator == 1]
        alike = [each for each in fitting if plies is None or (each * plies).denominator == 1]
        return min(alike, key=lambda each: abs(math.log(each / wanted)))

    def filled(self, waves: Fraction, openness: float = 1, **weave: float) -> Band:
        """With as many strands as keep `openness` times the pitch apart."""
        band = Band(self.inner, self.outer, waves=round(float(waves), 4))._replace(**weave)  # type: ignore[arg-type]
        multiple = waves.denominator if band.plies == band.twist == 1 else 1
        most = 2 + self.depth_mm / self.pitch_mm * (2 if band.reach == 1 else 1)
        band = band._replace(strands=multiple * math.ceil(most / multiple))
        return thinned(band, self.frame, openness * self.pitch_mm, multiple)


def weave_lace(room: Room, dice: Dice) -> Band:
    return room.filled(room.waves(dice.between(1.3, 3.2)), dice.between(1.4, 2))


def weave_heart(room: Room, dice: Dice) -> Band:
    """Lace for the middle of a rosette, where the small inner envelope leaves room for few strands."""
    return room.filled(room.waves(dice.between(1.3, 2.6)))


def weave_loops(room: Room, dice: Dice) -> Band:
    waves = room.waves(dice.between(0.9, 1.4))
    circles = math.pi * room.depth_mm * float(waves) / room.lobe_mm
    loop = max(circles * dice.between(0.75, 1), _LEAST_LOOP)
    return room.filled(waves, dice.between(1.7, 2.1), loop=round(dice.pick((1, -1)) * loop, 3))


def weave_ribbons(room: Room, dice: Dice) -> Band:
    plies = dice.pick((2, 2, 3))
    return room.filled(room.waves(dice.between(1.8, 3), plies), 1.2, plies=plies, twist=dice.between(0.5, 0.7))


def weave_braid(room: Room, dice: Dice) -> Band:
    return room.filled(room.waves(dice.between(1.8, 3), 2), 0.85, plies=2, twist=0, reach=dice.between(0.35, 0.6))


def weave_fans(room: Room, dice: Dice) -> Band:
    """Bundles of arches, which spread like fans."""
    waves = room.waves(dice.between(1.1, 1.7), 1)
    return room.filled(waves, twist=dice.between(0.5, 0.7), loop=dice.pick((1, -1)) * dice.between(0.4, 0.7))


def weave_barleycorn(room: Room, dice: Dice) -> Band:
    """A net of small waves."""
    reach = dice.between(0.14, 0.24)
    return room.filled(room.waves(reach * dice.between(4, 6), 1), 1.15, plies=2, twist=0, reach=reach)


def weave_moire(room: Room, dice: Dice) -> Band:
    """Waves that never cross, each a little ahead of the last, so that they crowd and part like watered silk."""
    reach = dice.between(0.17, 0.23)
    twist = dice.pick((1, -1)) * dice.between(0.4, 0.5) * (1 - reach) / reach / math.pi
    return room.filled(room.waves(dice.between(1.4, 2), 1), 0.7, twist=round(twist, 3), reach=reach)


def weave_contours(room: Room, dice: Dice) -> Band:
    return room.filled(Fraction(1), 0.7, reach=0, twist=0)


def weave_rope(room: Room, dice: Dice) -> Band:
    return room.filled(room.waves(dice.between(2, 3)), 1.6)


Weaver = Callable[[Room, Dice], Band]
NETS: tuple[Weaver, ...] = (weave_lace, weave_lace, weave_loops)
FIGURES: tuple[Weaver, ...] = (
    weave_ribbons,
    weave_ribbons,
    weave_braid,
    weave_braid,
    weave_fans,
    weave_barleycorn,
    weave_moire,
)
# The two weaves that take turns down a background.
GROUNDS: tuple[tuple[Weaver, Weaver], ...] = (
    *((weave_lace, each) for each in (weave_lace, weave_barleycorn, weave_contours, weave_ribbons)),
    *((weave_loops, each) for each in (weave_loops, weave_contours)),
    *((each, each) for each in (weave_barleycorn, weave_ribbons, weave_fans)),
)
