"""Levels and contrast: one curve, which every channel of a picture goes through before it is separated."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rip.errors import warn
from rip.geometry.cutouts import coverage
from rip.image.picture import Samples
from rip.image.prepare.settings import InputLevels
from rip.values.mask import Mask

_CLIPPED = 0.003  # the share of the picture that automatic levels make pure black, and the share made pure white
_LEAST_RANGE = 16 / 255  # a picture with less is a tint, and its range is only noise
_MOST_GAIN = 3
_MOST_SLOPE = 3  # at mid-tone, with all the contrast that can be asked for
_DEEP_BLACK = 0.5, 0.9  # under black ink that rises over this range, the other inks matter less and less


class ShadeCurve:
    """It takes black to black and white to white, so that it never tints the paper or opens a solid."""

    def __init__(self, levels: InputLevels, contrast: float) -> None:
        assert levels.ends
        self._ends, self._gamma, self._slope = levels.ends, levels.gamma, _MOST_SLOPE**contrast
        self._tables = {
            np.dtype(kind): np.rint(self(np.linspace(0, 1, most + 1)) * most).astype(kind)
            for kind, most in ((np.uint8, 255), (np.uint16, 65535))
        }

    def __call__(self, shades: NDArray[np.floating]) -> NDArray[np.float64]:
        """From 0 (black) to 1."""
        black, white = self._ends
        levelled = np.clip((shades - black) / (white - black), 0, 1) ** (1 / self._gamma)
        light, dark = levelled**self._slope, (1 - levelled) ** self._slope
        return np.asarray(light / (light + dark), np.float64)

    def on_light(self, samples: Samples) -> Samples:
        """For gray and RGB, where 0 is black."""
        return self._tables[samples.dtype].take(samples)

    def on_ink(self, samples: Samples) -> Samples:
        return np.asarray(np.invert(self._tables[samples.dtype][::-1]).take(samples))

    def on_cmyk(self, samples: Samples) -> Samples:
        colours, black = samples[..., :3], samples[..., 3:]
        if samples.dtype == np.uint8:
            changed = self._colours_by_black.take(black.astype(np.uint16) << 8 | colours)
        else:
            changed = np.rint(self._colour_under(colours / 65535, black / 65535) * 65535).astype(np.uint16)
        return np.concatenate([changed, self.on_ink(black)], axis=-1)

    @cached_property
    def _colours_by_black(self) -> Samples:
        inks = np.linspace(0, 1, 256)
        return np.rint(self._colour_under(inks, inks[:, None]) * 255).astype(np.uint8)

    def _colour_under(self, colour: NDArray[np.floating], black: NDArray[np.floating]) -> NDArray[np.float64]:
        """The cyan, magenta or yellow that, with the new black, passes the light that the curve asks for.

        In deep shadows that would rise to solid and gain nothing, so there each ink goes through the curve alone.
        """
        black_passes = self(1 - black)
        exact = self((1 - colour) * (1 - black)) / np.maximum(black_passes, 1e-9)
        depth = np.interp(1 - black_passes, _DEEP_BLACK, (0, 1))
        return np.asarray(1 - exact * (1 - depth) - self(1 - colour) * depth)


def printing(mask: Mask | None, shape: tuple[int, ...]) -> NDArray[np.bool_]:
    """Which of rows by columns of samples, spread evenly over the page, are well inside the mask."""
    if mask is None:
        return np.ones(shape, np.bool_)
    if mask.cutout:
        shares = coverage(mask.cutout, (shape[0], shape[1]))
        return np.asarray(shares == shares.max())
    places = (
        (2 * np.arange(count) + 1) * own // (2 * count) for count, own in zip(shape, mask.shares.shape, strict=True)
    )
    return np.asarray(mask.shares[np.ix_(*places)] > mask.shares.max() // 2)


def measure_levels(shades: NDArray[np.floating], counts: NDArray[np.bool_], gamma: float) -> InputLevels:
    """Levels that stretch the samples that count from black to white. `shades` has a channel on its last axis.

    All channels get the same ends, which keeps each hue.
    """
    seen = shades[counts]
    if not len(seen):
        return InputLevels(gamma=gamma)
    darkest = float(np.quantile(seen.min(axis=1), _CLIPPED))
    lightest = float(np.quantile(seen.max(axis=1), 1 - _CLIPPED))
    if np.ptp(np.quantile(seen, (_CLIPPED, 1 - _CLIPPED), axis=0), axis=0).max() < _LEAST_RANGE:
        warn("The picture is nearly one flat tone, so --levels auto leaves it. To stretch it, give the levels.")
        return InputLevels(gamma=gamma)
    if (lacking := 1 / _MOST_GAIN - (lightest - darkest)) > 0:  # shared so that a pale picture stays pale
        below = darkest / (darkest + 1 - lightest)
        darkest, lightest = darkest - lacking * below, lightest + lacking * (1 - below)
    return InputLevels((round(darkest * 255) / 255, round(lightest * 255) / 255), gamma)


def describe_levels(levels: InputLevels) -> str:
    """As they could be given again, for other pictures of a set."""
    assert levels.ends
    numbers = [255 * each for each in levels.ends] + ([] if levels.gamma == 1 else [levels.gamma])
    return f"levels {','.join(f'{each:g}' for each in numbers)} (from --levels auto)"
