"""Composing a background: rows of open weaves, whose envelopes nest."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, repeat

from rip.drawing.guilloche.composer import PLAIN_SHAPES, TEXT_SHARE, Composer, half_a_lobe_on, rounded, slant
from rip.drawing.guilloche.design import Band, Pattern
from rip.drawing.guilloche.frames import PatternFrame, frame_of
from rip.drawing.guilloche.weaves import GROUNDS, Room, weave_braid, weave_rope

_PICTURE_OPENNESS = 2.6  # the pitch of a background that carries a picture, in the least pitch


class GroundComposer(Composer):
    def composed(self, pattern: Pattern) -> Pattern:
        dice = self._dice
        depth = pattern.depth or round(dice.between(10, 20) * self._scale, 2)
        lobes = pattern.lobes or max(round(pattern.width / (depth * dice.between(1.1, 2))), 1)
        pattern = replace(pattern, depth=depth, lobes=lobes)
        height, shape = dice.between(0.08, 0.13), dice.pick(PLAIN_SHAPES)
        wave = [height * each for each in shape]
        frame, text = frame_of(pattern), pattern.text
        self._check_text(pattern, depth)
        lettered = min(self._text_mm / depth * slant(wave, frame, 0), TEXT_SHARE) if text else 0
        if pattern.picture:
            bands = self._carrier(wave, lettered, depth, len(pattern.inks))
        else:
            bands = self._rows(wave, lettered, frame, needs_cords=len(pattern.inks) > 2 or bool(text))
        if text:
            bands.append(Band(rounded((0, *wave)), rounded((lettered, *wave)), reach=0, text=text))
        inks = chain(pattern.inks, repeat(pattern.inks[-1]))
        inked = (each._replace(ink=ink) for each, ink in zip(bands, inks, strict=False))
        return replace(pattern, bands=tuple(self._holding_the_gap(each, frame) for each in inked))

    def _carrier(self, wave: Sequence[float], start: float, depth_mm: float, inks: int) -> list[Band]:
        """Evenly spaced lines that never cross, which show a picture best. The inks take turns, line by line."""
        each = max(round((1 - start) * depth_mm / (_PICTURE_OPENNESS * self._least_mm) / inks), 2)
        step = (1 - start) / (each * inks)
        firsts = [start + (number + 0.5) * step for number in range(inks)]
        return [
            Band(rounded((first, *wave)), rounded((first + (each - 1) * inks * step, *wave)), each, reach=0, twist=0)
            for first in firsts
        ]

    def _rows(self, wave: Sequence[float], lettered: float, frame: PatternFrame, needs_cords: bool) -> list[Band]:
        """Two bands that swell in turn, and perhaps two narrow cords between them.

        If a share of the depth is `lettered`, that takes the place of the first cord.
        """
        dice, turned = self._dice, half_a_lobe_on(wave)

        def room(inner: Sequence[float], outer: Sequence[float], openness: float) -> Room:
            return Room(rounded(inner), rounded(outer), frame, openness * self._least_mm)

        if not needs_cords and dice.chance(0.2):  # they overlap by half, and so are woven into one another
            first = weave_braid(room((0, *wave), (1, *turned), 3.8), dice)
            return [first, first._replace(inner=rounded((0.5, *turned)), outer=rounded((1.5, *wave)))]
        cord = min(1.1 * self._scale / frame.depth_mm, 0.08) if needs_cords or dice.chance(0.4) else 0
        rooms = room((lettered or cord, *wave), (0.5, *turned), 2.2), room((0.5 + cord, *turned), (1, *wave), 2.2)
        bands = [weaver(each, dice) for weaver, each in zip(dice.pick(GROUNDS), rooms, strict=True)]
        if cord:
            first = weave_rope(room((0, *wave), (cord, *wave), 1.8), dice)
            bands += [] if lettered else [first]
            bands.append(first._replace(inner=rounded((0.5, *turned)), outer=rounded((0.5 + cord, *turned))))
        return bands
