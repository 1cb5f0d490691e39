"""A decoded picture: the one form that every reader gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError, warn
from rip.image.spool import Rows, bands_of
from rip.units import Resolution

Samples = NDArray[Any]

# "gray" and "rgb" are 0 for black; "ink" and "cmyk" are 0 for paper; "lab" has signed a and b, as in TIFF.
CHANNELS = {"gray": 1, "ink": 1, "rgb": 3, "lab": 3, "cmyk": 4}

ASSUMED_PPI = 300  # for a picture that states no resolution


class Density(NamedTuple):
    """A picture's resolution, and where the figure came from."""

    ppi: Resolution
    source: str
    is_assumed: bool = False


class Header(NamedTuple):
    """What a file says of itself, without decoding it."""

    size: tuple[int, int]
    one_bit: bool
    density: Density | None
    storage: dict[str, Any]


class SpotChannel(NamedTuple):
    """An ink that a picture has a channel for. `tints` is rows by columns of uint8 or uint16, where 0 is paper."""

    name: str
    colour: tuple[int, int, int]  # as it prints solid, in sRGB
    tints: Rows


@dataclass(frozen=True, eq=False)
class Picture:
    """`rows(top, bottom)` gives rows by columns by channels of uint8 or uint16, with alpha, if any, last."""

    width: int
    height: int
    rows: Callable[[int, int], Samples]
    space: str
    premultiplied: bool = False
    profile: bytes | None = None
    orientation: int = 1  # as in TIFF and EXIF; not yet applied
    density: Density | None = None
    spots: tuple[SpotChannel, ...] = ()  # printed over the colours of `rows`, and oriented as those are
    is_in_place: bool = False  # `rows` reads the user's file, which must therefore stay as it is

    @classmethod
    def of(cls, samples: Rows, space: str, **facts: Any) -> "Picture":
        height, width = samples.shape[:2]
        return cls(
            width, height, lambda top, bottom: samples[top:bottom].reshape(bottom - top, width, -1), space, **facts
        )


def check_size(width: int, height: int) -> None:
    if width * height > limits.SOURCE_PIXELS:
        raise InputError(
            f"its {width:,} x {height:,} pixels are over the limit of {limits.SOURCE_PIXELS:,}. Scale it down."
        )
    if width < 1 or height < 1:
        raise InputError(f"it has no pixels ({width} x {height}).")


def density(x: Any, y: Any, per_inch: float | None, source: str) -> Density | None:
    """A stated resolution, if it means anything. `per_inch` is how many of its unit make an inch, if it has a unit."""
    try:
        x, y = float(x), float(y or x)
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    if not (0 < x < math.inf and 0 < y < math.inf):
        return None
    if per_inch and min(x, y) > 1 and min(x, y) * per_inch > 1.5:  # programs write 1 for "unknown"
        return Density(Resolution(x * per_inch, y * per_inch), source)
    if not per_inch and x != y:
        return Density(
            Resolution(ASSUMED_PPI, ASSUMED_PPI * y / x), f"assumed, with the pixel shape in {source}", is_assumed=True
        )
    return None


def tagged_density(tags: Callable[[int], Any], source: str) -> Density | None:
    """From the three tags that TIFF and EXIF share. Without a unit tag, the unit is the inch."""
    return density(tags(282), tags(283), {None: 1, 2: 1, 3: 2.54}.get(tags(296)), source)


def from_palette(indices: Rows, palette: Samples, **facts: Any) -> Picture:
    gray = bool((palette == palette[:, :1]).all())
    colours = palette[:, :1] if gray else palette
    height, width = indices.shape

    def rows(top: int, bottom: int) -> Samples:
        return colours.take(indices[top:bottom], axis=0, mode="clip")

    return Picture(width, height, rows, "gray" if gray else "rgb", **facts)


def full_range(samples: Samples, white: float) -> Samples:
    """Samples that run from 0 to `white`, as uint8 or uint16 that run over their whole range."""
    if samples.dtype in (np.uint8, np.uint16) and white == np.iinfo(samples.dtype).max:
        return samples
    if samples.dtype in (np.bool_, np.uint8) and white in (1, 3, 15):  # as a plate is: no floats are needed
        return np.asarray(np.minimum(samples.view(np.uint8), np.uint8(white)) * np.uint8(255 // white))
    kind = np.uint8 if samples.dtype.kind != "f" and 255 % white == 0 else np.uint16
    result, most = np.empty(samples.shape, kind), np.iinfo(kind).max
    for top in range(0, len(samples), 64):
        part = np.nan_to_num(samples[top : top + 64].astype(np.float64), nan=white)
        result[top : top + 64] = np.rint(np.clip(part, 0, white) * (most / white))
    return result


def guess_range(samples: Samples) -> Samples:
    """For floats and signed integers, whose type does not say where white is."""
    return full_range(samples, guess_white(samples))


def guess_white(samples: Rows) -> float:
    """The value of white among floats or signed integers, from their range. Warns unless that is 0 to 1."""
    least, most, is_finite = 0.0, 0.0, True
    for band in bands_of(samples):
        finite = np.isfinite(band)
        least = min(least, float(np.min(band, where=finite, initial=0)))
        most = max(most, float(np.max(band, where=finite, initial=0)))
        is_finite = is_finite and bool(finite.all())
    whites = (1, 255, 65535) if samples.dtype.kind == "f" else (255, 65535, 2**31 - 1)
    # Retouching overshoots white a little, and high dynamic range a lot.
    white = next((white for white in whites if most <= white * (16 if white == 1 else 1.1)), most)
    if white != 1 or least < -0.05 or most > 1.05 or not is_finite:
        warn(
            f"The image's {samples.dtype.name} samples run from {least:g} to {most:g}: 0 is taken as black, and "
            f"{white:g} (or no number) as white. To be sure of the tones, save it with 8 or 16 bits."
        )
    return white
