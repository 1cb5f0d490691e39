"""From a page's own planes to the job's inks."""

from collections.abc import Callable
from functools import cache

import numpy as np

from rip import native
from rip.image import colour
from rip.image.pdf.ghostscript import Rendered
from rip.image.pdf.palette import Tints
from rip.image.pdf.spaces import ALL, PROCESS_NAMES
from rip.image.picture import Samples
from rip.image.separate import ColourRules, band_separator, is_gray_job
from rip.image.spot_plan import SpotPlan


class NotSeparable(Exception):
    """What an overprinting colour leaves in some ink depends on what is under it."""


class Fold:
    """`spot_as_cmyk(name)` gives the CMYK for each of a spot ink's 256 levels. `adjust` changes each band first."""

    def __init__(
        self,
        plan: SpotPlan,
        rules: ColourRules,
        spot_as_cmyk: Callable[[str], Samples],
        adjust: Callable[[Rendered], Rendered] | None = None,
    ) -> None:
        self._plan, self._rules, self._adjust = plan, rules, adjust
        self._tables = cache(lambda name: np.array(self._separate(spot_as_cmyk(name)[None]))[:, 0])
        if plan.colour_inks and not is_gray_job(plan.colour_inks):
            self._separator = band_separator(
                "cmyk", plan.colour_inks, rules._replace(profile=None, is_for_viewing=False)
            )
        self.levels = cache(self._levels)

    def __call__(self, band: Rendered) -> list[Samples]:
        """A plane for each of the job's inks. The band's colours are CMYK, or gray where 0 is black."""
        band = self._adjust(band) if self._adjust else band
        spots = {name: tints for name, tints in band.spots.items() if name != ALL}
        blank = np.zeros(band.colours.shape[:2], np.uint8)
        planes = self._plan.combine(self._separate(band.colours), spots, self._tables, blank)
        return [np.maximum(each, band.spots[ALL]) for each in planes] if ALL in band.spots else planes

    def _separate(self, colours: Samples) -> list[Samples]:
        inks = self._plan.colour_inks
        if not inks:
            return []
        if is_gray_job(inks):
            return [self._gray(colours)]
        if colours.shape[2] == 1:
            colours = np.pad(~colours, ((0, 0), (0, 0), (3, 0)))
        self._separator(colours, planes := np.empty((len(inks), *colours.shape[:2]), np.uint8))
        return list(planes)

    def _gray(self, colours: Samples) -> Samples:
        if colours.shape[2] == 1:
            ink = ~colours[..., 0]
        else:
            ink = np.empty(colours.shape[:2], np.uint8)
            native.kernels("image.pdf.kernels").gray_from_cmyk(ink, np.ascontiguousarray(colours), ink.size)
        if not self._rules.linear_light:
            return ink
        return np.asarray(np.rint(255 * (1 - colour.linear(np.linspace(1, 0, 256)))).astype(np.uint8)[ink])

    def _levels(self, tints: Tints) -> tuple[int | None, ...]:
        """The level that a flat colour leaves in each ink, or None where it leaves what is under it."""
        painted = dict(tints.shares)
        if not tints.overprints or ALL in painted:
            return tuple(self._fold_colours([painted])[0].tolist())
        # Overprinting is tried on bare paper, on a tint of each plane, on each solid, and on all of them.
        names = [*PROCESS_NAMES, *self._plan.own, *self._plan.converted]
        grounds = [{}, *({name: share} for name in names for share in (0.4, 1.0)), dict.fromkeys(names, 1.0)]
        before, after = self._fold_colours(grounds), self._fold_colours([each | painted for each in grounds])
        levels: list[int | None] = []
        for was, now in zip(before.T, after.T, strict=True):
            if (now != now[0]).any() and (now != was).any():
                raise NotSeparable
            levels.append(None if (now == was).all() else int(now[0]))
        return tuple(levels)

    def _fold_colours(self, colours: list[dict[str, float]]) -> Samples:
        """Colours by inks."""

        def plane(name: str) -> Samples:
            return np.array([[int(255 * each.get(name, 0) + 0.5) for each in colours]], np.uint8)

        spots = dict.fromkeys(name for each in colours for name in each if name not in PROCESS_NAMES)
        band = Rendered(np.dstack([plane(name) for name in PROCESS_NAMES]), {name: plane(name) for name in spots})
        return np.array(self(band))[:, 0].T
