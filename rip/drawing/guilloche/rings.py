"""Composing a rosette, an oval or a border: broad bands in different weaves, parted by narrow ones."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np

from rip.drawing.guilloche.composer import (
    LOBE_SHAPES,
    PLAIN_SHAPES,
    Composer,
    half_a_lobe_on,
    rounded,
    slant,
)
from rip.drawing.guilloche.design import Band, Envelope, Pattern
from rip.drawing.guilloche.frames import PatternFrame, corner_rosettes, frame_of, profile
from rip.drawing.guilloche.weaves import (
    FIGURES,
    NETS,
    Room,
    Weaver,
    weave_barleycorn,
    weave_heart,
    weave_lace,
    weave_moire,
    weave_ribbons,
    weave_rope,
)
from rip.drawing.guilloche.weaving import thinned

_LEAST_SWELL = 0.42  # a band's narrowest, as a share of its mean depth
_NARROW_MM = {"rules": 0.5, "rope": 1.0, "beads": 0.9}  # the depths of the bands that part the broad ones
_NARROW_SHARE = 0.3  # the most of a pattern's depth that they take
_LEAST_FIGURE_MM = 1.9  # in a narrower band, a figure would look like a tangle
_CALM = 0.5  # the height of the waves that text rides on, as a share of the usual


class RingComposer(Composer):
    @property
    def _narrow_mm(self) -> dict[str, float]:
        return {role: depth * self._scale for role, depth in _NARROW_MM.items()} | {"text": self._text_mm}

    def composed(self, pattern: Pattern) -> Pattern:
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
        depth = pattern.depth or _usual_depth(pattern)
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
        fewest, most = 2 if end - start > 4.5 * unit else 1, 6 if is_rosette else 3
        count = min(max(round((end - start) / unit / broad), fewest), most)
        self._check_text(pattern, (end - start) * frame.depth_mm)
        roles = self._roles(count, (end - start) * frame.depth_mm, is_whole, bool(pattern.text))
        envelopes = self._envelopes(roles, frame, start, end, is_rosette)

        weavers = self._weavers(count)
        if is_whole:
            weavers[0] = weave_heart
        # Only an even net is reversed, since a figure would leave blots.
        nets = [number for number, each in enumerate(weavers) if each in NETS]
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

    def _room(self, inner: Envelope, outer: Envelope, frame: PatternFrame) -> Room:
        """A narrow band is woven more closely, so that it has enough strands to show its weave."""
        depth = (outer[0] - inner[0]) * frame.depth_mm / self._scale
        return Room(inner, outer, frame, self._least_mm * float(np.interp(depth, (2, 6), (1.1, 1.5))))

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
        self, roles: Sequence[str], frame: PatternFrame, start: float, end: float, is_rosette: bool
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
                depth *= slant(before, frame, mean)
            if role != "broad":
                envelopes.append((mean + depth, *before))
                continue
            is_turned ^= dice.chance(0.7)
            steepness = dice.between(0.1, 0.17) if is_rosette else dice.between(0.08, 0.13)
            height = frame.lobe_mm(mean + depth) / depth_mm * steepness
            height *= _CALM if following == "text" else 1
            wanted = [height * each for each in dice.pick(LOBE_SHAPES if is_rosette else PLAIN_SHAPES)]
            wanted = half_a_lobe_on(wanted) if is_turned else wanted
            change = np.array([new - old for new, old in zip_longest(wanted, before, fillvalue=0)])
            change *= min(1, (1 - _LEAST_SWELL) * depth / max(-profile((0, *change)).min(), 1e-9))
            envelopes.append((mean + depth, *(old + each for old, each in zip_longest(before, change, fillvalue=0))))
        if envelopes[-1][1] < 0:  # a crest belongs at the top of a rosette, and on the corners of a border
            envelopes = [(mean, *half_a_lobe_on(rest)) for mean, *rest in envelopes]
        squeeze = (end - start) / (profile(envelopes[-1]).max() - start)
        return [rounded((start + (mean - start) * squeeze, *np.multiply(rest, squeeze))) for mean, *rest in envelopes]

    def _weavers(self, count: int) -> list[Weaver]:
        """Even nets and bolder figures take turns."""
        is_net = self._dice.chance(0.5)
        return [self._dice.pick(NETS if (number % 2 == 0) == is_net else FIGURES) for number in range(count)]

    def _broad(self, room: Room, weaver: Weaver, reverse: bool) -> Band:
        if (
            weaver in (weave_barleycorn, weave_moire) and room.depth_mm < 4 * self._scale
        ):  # their waves would be mere jitter
            weaver = weave_ribbons
        if weaver in FIGURES and room.depth_mm < _LEAST_FIGURE_MM * self._scale:
            weaver = weave_lace
        band = weaver(room._replace(pitch_mm=room.pitch_mm * (1.1 if reverse else 1)), self._dice)
        if band.strands * band.plies < 5 or band.strands < 3:  # too little room for that weave
            band = weave_lace(room, self._dice)
        return band._replace(reverse=reverse)

    def _narrow(self, room: Room, role: str, text: str | None) -> Band:
        if role == "text":
            return Band(room.inner, room.outer, reach=0, text=text)
        if role == "rules":
            return thinned(Band(room.inner, room.outer, strands=3, reach=0, twist=0), room.frame, self._least_mm)
        if role == "beads":
            return Band(room.inner, room.outer, 2, waves=float(room.waves(2.2, 2)), reverse=True)
        return weave_rope(room, self._dice)


def _rims(bands: Sequence[Band], roles: Sequence[str]) -> Iterator[Band]:
    """A line along each envelope, in the ink of a narrow band that it edges. Rules are their own rims."""
    for number in range(len(bands) + 1):
        beside = range(max(number - 1, 0), min(number + 1, len(bands)))
        if all(roles[each] != "rules" for each in beside):
            envelope = bands[number - 1].outer if number else bands[0].inner
            yield Band(envelope, envelope, reach=0, ink=bands[min(beside, key=lambda each: roles[each] == "broad")].ink)


def _in_every_ink(bands: list[Band], inks: Sequence[int]) -> tuple[Band, ...]:
    """An ink that has no band takes one from an ink that has several."""
    for ink in inks:
        used = [each.ink for each in bands]
        spare = [number for number, own in enumerate(used) if used.count(own) > 1]
        if spare and ink not in used:
            bands[spare[0]] = bands[spare[0]]._replace(ink=ink)
    return tuple(bands)


def _usual_depth(pattern: Pattern) -> float:
    side = min(pattern.width, pattern.height)
    return round(min(side / 5, math.sqrt(side)), 1) or side / 5
