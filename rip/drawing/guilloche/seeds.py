"""Composing a pattern from a seed: broad bands in different weaves, parted by narrow ones, all sharing envelopes."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, pairwise, repeat, zip_longest
from typing import NamedTuple, TypeVar

import numpy as np

from rip.drawing.guilloche.design import Band, Envelope, Fineness, Pattern
from rip.drawing.guilloche.frames import PatternFrame, corner_rosettes, frame_of, profile
from rip.drawing.guilloche.weaving import thinned
from rip.errors import InputError

Choice = TypeVar("Choice")

# The shapes of a lobe, as the heights of its harmonics.
_SINE, _SCALLOP, _OGEE = (1.0,), (1.0, -0.2, 0.06), (1.0, 0.16, 0.07)
_TREFOIL, _TWIN, _TWIN_SCALLOP = (0.8, 0.0, 0.2), (0.35, 0.5), (0.3, -0.45, 0.0, -0.08)
_PLAIN_SHAPES = (_SINE, _SINE, _SCALLOP, _SCALLOP, _OGEE)
_LOBE_SHAPES = (*_PLAIN_SHAPES, _TREFOIL, _TWIN, _TWIN_SCALLOP)
_WAVES = tuple(map(Fraction, ("1/4", "1/3", "1/2", "2/3", "1", "3/2", "2", "3", "4", "5", "6", "8", "10", "12", "16")))
_USUAL_PITCH_MM = 0.18  # the usual pen and gap, which the sizes below suit. Coarser lines scale them up
_LEAST_PITCHES = 4  # across a pattern's depth
_LEAST_SWELL = 0.42  # a band's narrowest, as a share of its mean depth
_LEAST_LOOP = 1.9  # a tighter one is nearly a cusp, which fills with ink
_PICTURE_OPENNESS = 2.6  # the pitch of a background that carries a picture, in the least pitch
_NARROW_MM = {"rules": 0.5, "rope": 1.0, "beads": 0.9}  # the depths of the bands that part the broad ones
_NARROW_SHARE = 0.3  # the most of a pattern's depth that they take
_TEXT_SHARE = 0.4  # the most of a pattern's depth that a band of text takes
_LEAST_FIGURE_MM = 1.9  # in a narrower band, a figure would look like a tangle
_CALM = 0.5  # the height of the waves that text rides on, as a share of the usual
_TEXT_ROOM = 1.9  # the depth of a band of text, in letter heights


class _Dice:
    """Draws on `random()` alone, whose sequence Python keeps from one version to the next."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def between(self, least: float, most: float) -> float:
        return round(least + (most - least) * self._random(), 3)

    def pick(self, choices: Sequence[Choice]) -> Choice:
        return choices[int(self._random() * len(choices))]

    def chance(self, share: float) -> bool:
        return self._random() < share


class _Room(NamedTuple):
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


def _lace(room: _Room, dice: _Dice) -> Band:
    return room.filled(room.waves(dice.between(1.3, 3.2)), dice.between(1.4, 2))


def _heart(room: _Room, dice: _Dice) -> Band:
    """Lace for the middle of a rosette, where the small inner envelope leaves room for few strands."""
    return room.filled(room.waves(dice.between(1.3, 2.6)))


def _loops(room: _Room, dice: _Dice) -> Band:
    waves = room.waves(dice.between(0.9, 1.4))
    circles = math.pi * room.depth_mm * float(waves) / room.lobe_mm
    loop = max(circles * dice.between(0.75, 1), _LEAST_LOOP)
    return room.filled(waves, dice.between(1.7, 2.1), loop=round(dice.pick((1, -1)) * loop, 3))


def _ribbons(room: _Room, dice: _Dice) -> Band:
    plies = dice.pick((2, 2, 3))
    return room.filled(room.waves(dice.between(1.8, 3), plies), 1.2, plies=plies, twist=dice.between(0.5, 0.7))


def _braid(room: _Room, dice: _Dice) -> Band:
    return room.filled(room.waves(dice.between(1.8, 3), 2), 0.85, plies=2, twist=0, reach=dice.between(0.35, 0.6))


def _fans(room: _Room, dice: _Dice) -> Band:
    """Bundles of arches, which spread like fans."""
    waves = room.waves(dice.between(1.1, 1.7), 1)
    return room.filled(waves, twist=dice.between(0.5, 0.7), loop=dice.pick((1, -1)) * dice.between(0.4, 0.7))


def _barleycorn(room: _Room, dice: _Dice) -> Band:
    """A net of small waves."""
    reach = dice.between(0.14, 0.24)
    return room.filled(room.waves(reach * dice.between(4, 6), 1), 1.15, plies=2, twist=0, reach=reach)


def _moire(room: _Room, dice: _Dice) -> Band:
    """Waves that never cross, each a little ahead of the last, so that they crowd and part like watered silk."""
    reach = dice.between(0.17, 0.23)
    twist = dice.pick((1, -1)) * dice.between(0.4, 0.5) * (1 - reach) / reach / math.pi
    return room.filled(room.waves(dice.between(1.4, 2), 1), 0.7, twist=round(twist, 3), reach=reach)


def _contours(room: _Room, dice: _Dice) -> Band:
    return room.filled(Fraction(1), 0.7, reach=0, twist=0)


def _rope(room: _Room, dice: _Dice) -> Band:
    return room.filled(room.waves(dice.between(2, 3)), 1.6)


Weaver = Callable[[_Room, _Dice], Band]
_NETS: tuple[Weaver, ...] = (_lace, _lace, _loops)
_FIGURES: tuple[Weaver, ...] = (_ribbons, _ribbons, _braid, _braid, _fans, _barleycorn, _moire)
# The two weaves that take turns down a background.
_GROUNDS: tuple[tuple[Weaver, Weaver], ...] = (
    *((_lace, each) for each in (_lace, _barleycorn, _contours, _ribbons)),
    *((_loops, each) for each in (_loops, _contours)),
    *((each, each) for each in (_barleycorn, _ribbons, _fans)),
)


def composed(pattern: Pattern, seed: str, fineness: Fineness, letter_mm: float) -> Pattern:
    """With its bands, and whatever else it leaves open. Any text is woven in at a height of `letter_mm`."""
    dice = _Dice(f"{pattern.kind} {seed}")
    least_mm = _LEAST_PITCHES * (fineness.width_mm(pattern.pen) + fineness.gap_mm)
    if (room_mm := min(pattern.width / 4, pattern.height / 4, pattern.depth or math.inf)) < least_mm:
        raise InputError(
            f"The {pattern.kind} is too small to weave: it has a depth of {room_mm:.2g} mm, and these lines need "
            f"{least_mm:.2g} mm. Make it larger, or give a finer --pen and --min-gap."
        )
    composer = _Composer(dice, fineness._replace(pen=fineness.width_mm(pattern.pen)), letter_mm)
    whole = composer.background(pattern) if pattern.kind == "background" else composer.ring(pattern)
    return replace(whole, seed=None, variant=0, text=None)


class _Composer:
    def __init__(self, dice: _Dice, fineness: Fineness, letter_mm: float) -> None:
        self._dice, self._fineness, self._pen_mm = dice, fineness, fineness.width_mm()
        least_mm = self._pen_mm + fineness.gap_mm
        self._least_mm, self._scale = least_mm, least_mm / _USUAL_PITCH_MM
        self._narrow_mm = {role: depth * self._scale for role, depth in _NARROW_MM.items()}
        self._narrow_mm["text"] = _TEXT_ROOM * letter_mm

    def ring(self, pattern: Pattern) -> Pattern:
        """A rosette, an oval or a border."""
        pattern = self._shaped(pattern)
        corners = corner_rosettes(pattern)
        corner_bands = self._bands(corners[0]) if corners else ()
        return replace(pattern, bands=self._bands(pattern), corner_bands=corner_bands)

    def _shaped(self, pattern: Pattern) -> Pattern:
        dice, side = self._dice, min(pattern.width, pattern.height)
        if pattern.kind == "rosette":
            lobes = dice.pick((10, 12, 12, 12, 14, 16, 16, 18, 20) if side > 30 * self._scale else (8, 10, 12))
            depth = pattern.depth or side / 2
            lobes = 2 * round(lobes * max(side / depth / 3, 1) ** 0.7 / 2)
            return replace(pattern, depth=depth, lobes=pattern.lobes or lobes)
        depth = pattern.depth or usual_depth(pattern)
        corners = None
        if pattern.kind == "border":
            corners = dice.pick(("round", "rosette") if side > 4 * depth > 20 * self._scale else ("round",))
        plain = replace(pattern, depth=depth, lobes=8, corners=pattern.corners or corners)
        lobes = 4 * max(round(8 * frame_of(plain).lobe_mm(0.5) / (depth * dice.between(0.7, 1.15)) / 4), 2)
        return replace(plain, lobes=pattern.lobes or lobes)

    def _bands(self, pattern: Pattern) -> tuple[Band, ...]:
        dice, frame = self._dice, frame_of(pattern)
        is_rosette, unit = pattern.kind == "rosette", self._scale / frame.depth_mm
        is_whole = is_rosette and abs(frame.inner[0]) < 0.05 * frame.depth_mm
        start = min(max(0.08, 1.7 * unit), 0.3) if is_whole else self._pen_mm / 2 / frame.depth_mm
        end = 1 - self._pen_mm / frame.depth_mm
        broad = dice.between(4.8, 7) if is_rosette else dice.between(3.4, 5.5)
        count = min(
            max(round((end - start) / unit / broad), 2 if end - start > 4.5 * unit else 1), 6 if is_rosette else 3
        )
        self._check_text(pattern, (end - start) * frame.depth_mm)
        roles = self._roles(count, (end - start) * frame.depth_mm, is_whole, bool(pattern.text))
        envelopes = self._envelopes(roles, frame, start, end, is_rosette)

        weavers = self._weavers(count)
        if is_whole:
            weavers[0] = _heart
        # Only an even net is reversed, since a figure would leave blots.
        nets = [number for number, each in enumerate(weavers) if each in _NETS]
        reversed_one = dice.pick(nets) if nets and dice.chance(0.5) and not pattern.picture else None
        bands, number = list[Band](), 0
        for role, (inner, outer) in zip(roles, pairwise(envelopes), strict=True):
            room = self._room(inner, outer, frame)
            if role == "broad":
                ink = pattern.inks[(count - 1 - number) % len(pattern.inks)]
                bands.append(self._broad(room, weavers[number], number == reversed_one)._replace(ink=ink))
                number += 1
            else:
                bands.append(self._narrow(room, role, pattern.text)._replace(ink=pattern.inks[-1]))
        bands = [self._holding_the_gap(each, frame) for each in bands]
        return _in_every_ink([*bands, *_rims(bands, roles)], pattern.inks)

    def _check_text(self, pattern: Pattern, depth_mm: float) -> None:
        if pattern.text and self._narrow_mm["text"] > _TEXT_SHARE * depth_mm:
            most_mm = math.floor(100 * _TEXT_SHARE * depth_mm / _TEXT_ROOM) / 100
            raise InputError(
                f"The text is too high to weave into this {pattern.kind}. Give a letter height of {most_mm:g}mm or "
                "less, or a greater depth."
            )

    def _room(self, inner: Envelope, outer: Envelope, frame: PatternFrame) -> _Room:
        """A narrow band is woven more closely, so that it has enough strands to show its weave."""
        depth = (outer[0] - inner[0]) * frame.depth_mm / self._scale
        return _Room(inner, outer, frame, self._least_mm * float(np.interp(depth, (2, 6), (1.1, 1.5))))

    def _roles(self, count: int, depth_mm: float, is_whole: bool, has_text: bool) -> list[str]:
        """From the inside out: `count` broad bands, with narrow ones round them for as long as there is room."""
        dice, spare_mm = self._dice, _NARROW_SHARE * depth_mm
        narrow: dict[int, str] = {}  # by the number of the broad band that each lies just inside
        if has_text:
            narrow[max(count - 1, 1) if is_whole else 0] = "text"
            spare_mm -= self._narrow_mm["text"] / 2
        for place, chance in ((0, 0 if is_whole else 1), (count, 0.7), *((each, 0.6) for each in range(1, count))):
            role = dice.pick(("rules", "rope", "beads", "rope"))
            if dice.chance(chance) and place not in narrow and self._narrow_mm[role] <= spare_mm:
                narrow[place] = role
                spare_mm -= self._narrow_mm[role]
        return [role for place in range(count + 1) for role in (narrow.get(place), "broad") if role][:-1]

    def _envelopes(
        self, roles: Sequence[str], frame: PatternFrame, start: float, end: float, grows: bool
    ) -> list[Envelope]:
        """A narrow band's two are parallel. A broad band's differ, so that it swells and narrows."""
        dice, depth_mm = self._dice, frame.depth_mm
        fixed = np.array([self._narrow_mm.get(each, 0) for each in roles]) / depth_mm
        fixed *= min(1, 0.6 * (end - start) / max(fixed.sum(), 1e-9))
        weights = np.array([dice.between(0.6, 1.5) * (each == "broad") for each in roles])
        depths = fixed + weights / weights.sum() * (end - start - fixed.sum())
        envelopes: list[Envelope] = [(start,)]
        is_turned = dice.chance(0.5)
        for role, following, depth in zip_longest(roles, roles[1:], depths.tolist()):
            mean, *before = envelopes[-1]
            if role == "text":
                depth *= _slant(before, frame, mean)
            if role != "broad":
                envelopes.append((mean + depth, *before))
                continue
            is_turned ^= dice.chance(0.7)
            height = (
                frame.lobe_mm(mean + depth)
                / depth_mm
                * (dice.between(0.1, 0.17) if grows else dice.between(0.08, 0.13))
            )
            height *= _CALM if following == "text" else 1
            wanted = [height * each for each in dice.pick(_LOBE_SHAPES if grows else _PLAIN_SHAPES)]
            wanted = _turned(wanted) if is_turned else wanted
            change = np.array([new - old for new, old in zip_longest(wanted, before, fillvalue=0)])
            change *= min(1, (1 - _LEAST_SWELL) * depth / max(-profile((0, *change)).min(), 1e-9))
            envelopes.append((mean + depth, *(old + each for old, each in zip_longest(before, change, fillvalue=0))))
        if envelopes[-1][1] < 0:  # a crest belongs at the top of a rosette, and on the corners of a border
            envelopes = [(mean, *_turned(rest)) for mean, *rest in envelopes]
        squeeze = (end - start) / (profile(envelopes[-1]).max() - start)
        return [_rounded((start + (mean - start) * squeeze, *np.multiply(rest, squeeze))) for mean, *rest in envelopes]

    def _weavers(self, count: int) -> list[Weaver]:
        """Even nets and bolder figures take turns."""
        is_net = self._dice.chance(0.5)
        return [self._dice.pick(_NETS if (number % 2 == 0) == is_net else _FIGURES) for number in range(count)]

    def _broad(self, room: _Room, weaver: Weaver, reverse: bool) -> Band:
        if weaver in (_barleycorn, _moire) and room.depth_mm < 4 * self._scale:  # their waves would be mere jitter
            weaver = _ribbons
        if weaver in _FIGURES and room.depth_mm < _LEAST_FIGURE_MM * self._scale:
            weaver = _lace
        band = weaver(room._replace(pitch_mm=room.pitch_mm * (1.1 if reverse else 1)), self._dice)
        if band.strands * band.plies < 5 or band.strands < 3:  # too little room for that weave
            band = _lace(room, self._dice)
        return band._replace(reverse=reverse)

    def _narrow(self, room: _Room, role: str, text: str | None) -> Band:
        if role == "text":
            return Band(room.inner, room.outer, reach=0, text=text)
        if role == "rules":
            return thinned(Band(room.inner, room.outer, strands=3, reach=0, twist=0), room.frame, self._least_mm)
        if role == "beads":
            return Band(room.inner, room.outer, 2, waves=float(room.waves(2.2, 2)), reverse=True)
        return _rope(room, self._dice)

    def background(self, pattern: Pattern) -> Pattern:
        """Rows of open weaves, whose envelopes nest."""
        dice = self._dice
        depth = pattern.depth or round(dice.between(10, 20) * self._scale, 2)
        lobes = pattern.lobes or max(round(pattern.width / (depth * dice.between(1.1, 2))), 1)
        pattern = replace(pattern, depth=depth, lobes=lobes)
        height, shape = dice.between(0.08, 0.13), dice.pick(_PLAIN_SHAPES)
        wave = [height * each for each in shape]
        frame, text = frame_of(pattern), pattern.text
        self._check_text(pattern, depth)
        lettered = min(self._narrow_mm["text"] / depth * _slant(wave, frame, 0), _TEXT_SHARE) if text else 0
        if pattern.picture:
            bands = self._carrier(wave, lettered, depth, len(pattern.inks))
        else:
            bands = self._rows(wave, lettered, frame, needs_cords=len(pattern.inks) > 2 or bool(text))
        if text:
            bands.append(Band(_rounded((0, *wave)), _rounded((lettered, *wave)), reach=0, text=text))
        inks = chain(pattern.inks, repeat(pattern.inks[-1]))
        inked = (each._replace(ink=ink) for each, ink in zip(bands, inks, strict=False))
        return replace(pattern, bands=tuple(self._holding_the_gap(each, frame) for each in inked))

    def _holding_the_gap(self, band: Band, frame: PatternFrame) -> Band:
        return thinned(band, frame, sum(self._fineness.for_band(band, None)))

    def _carrier(self, wave: Sequence[float], start: float, depth_mm: float, inks: int) -> list[Band]:
        """Evenly spaced lines that never cross, which show a picture best. The inks take turns, line by line."""
        each = max(round((1 - start) * depth_mm / (_PICTURE_OPENNESS * self._least_mm) / inks), 2)
        step = (1 - start) / (each * inks)
        firsts = [start + (number + 0.5) * step for number in range(inks)]
        return [
            Band(_rounded((first, *wave)), _rounded((first + (each - 1) * inks * step, *wave)), each, reach=0, twist=0)
            for first in firsts
        ]

    def _rows(self, wave: Sequence[float], lettered: float, frame: PatternFrame, needs_cords: bool) -> list[Band]:
        """Two bands that swell in turn, and perhaps two narrow cords between them.

        If a share of the depth is `lettered`, that takes the place of the first cord.
        """
        dice, turned = self._dice, _turned(wave)

        def room(inner: Sequence[float], outer: Sequence[float], openness: float) -> _Room:
            return _Room(_rounded(inner), _rounded(outer), frame, openness * self._least_mm)

        if not needs_cords and dice.chance(0.2):  # they overlap by half, and so are woven into one another
            first = _braid(room((0, *wave), (1, *turned), 3.8), dice)
            return [first, first._replace(inner=_rounded((0.5, *turned)), outer=_rounded((1.5, *wave)))]
        cord = min(1.1 * self._scale / frame.depth_mm, 0.08) if needs_cords or dice.chance(0.4) else 0
        rooms = room((lettered or cord, *wave), (0.5, *turned), 2.2), room((0.5 + cord, *turned), (1, *wave), 2.2)
        bands = [weaver(each, dice) for weaver, each in zip(dice.pick(_GROUNDS), rooms, strict=True)]
        if cord:
            first = _rope(room((0, *wave), (cord, *wave), 1.8), dice)
            bands += [] if lettered else [first]
            bands.append(first._replace(inner=_rounded((0.5, *turned)), outer=_rounded((0.5 + cord, *turned))))
        return bands


def _rims(bands: Sequence[Band], roles: Sequence[str]) -> Iterator[Band]:
    """A line along each envelope, in the ink of a narrow band that it edges. Rules are their own rims."""
    for number in range(len(bands) + 1):
        beside = range(max(number - 1, 0), min(number + 1, len(bands)))
        if all(roles[each] != "rules" for each in beside):
            envelope = bands[number - 1].outer if number else bands[0].inner
            yield Band(envelope, envelope, reach=0, ink=bands[min(beside, key=lambda each: roles[each] == "broad")].ink)


def _slant(wave: Sequence[float], frame: PatternFrame, share: float) -> float:
    """How many times deeper than wide a band is where this wave is steepest, at this share of the way out."""
    rises = np.abs(np.diff(steps := profile((0, *wave)))) * frame.depth_mm
    return math.hypot(1, rises.max() * len(steps) / frame.lobe_mm(share))


def _turned(wave: Sequence[float]) -> list[float]:
    """Half a lobe on, the odd harmonics change their sign."""
    return [each * (-1) ** order for order, each in enumerate(wave, 1)]


def _in_every_ink(bands: list[Band], inks: Sequence[int]) -> tuple[Band, ...]:
    """An ink that has no band takes one from an ink that has several."""
    for ink in inks:
        used = [each.ink for each in bands]
        spare = [number for number, own in enumerate(used) if used.count(own) > 1]
        if spare and ink not in used:
            bands[spare[0]] = bands[spare[0]]._replace(ink=ink)
    return tuple(bands)


def usual_depth(pattern: Pattern) -> float:
    side = min(pattern.width, pattern.height)
    return round(min(side / 5, math.sqrt(side)), 1) or side / 5


def _rounded(envelope: Sequence[float]) -> Envelope:
    """To as many places as a saved design shows."""
    return tuple(round(float(each), 4) + 0.0 for each in envelope)
