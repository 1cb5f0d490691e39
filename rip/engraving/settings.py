"""What an engraving is asked to be, and the measures that this comes to on a page."""

import math
from typing import NamedTuple

from rip.errors import InputError
from rip.units import DEFAULT_DPI, MM_PER_INCH, Resolution


class EngravingStyle(NamedTuple):
    follows_edges: bool  # its lines run along the picture's edges, and fork. If not, they sweep across the form
    lines: int  # by default, across a square as large as the page
    angle: float
    cross_angle: float  # from the first lines to those that cross them
    cross_from: float  # the tone


STYLES = {
    # 52.5 degrees keeps each ink's crossing lines off the other inks' usual angles.
    "banknote": EngravingStyle(follows_edges=False, lines=190, angle=18, cross_angle=-52.5, cross_from=0.3),
    "woodcut": EngravingStyle(follows_edges=True, lines=150, angle=28, cross_angle=-82.5, cross_from=0.72),
}


class Highlights(NamedTuple):
    """In pitches."""

    breaks_at: float  # the width of the thinnest unbroken line
    mark_width: float  # of the dashes that a thinner one becomes


HIGHLIGHTS = {"dashes": Highlights(0.14, 0.17), "dots": Highlights(0.2, 0.62)}

MOST_SQUARE_PITCHES = 9_000_000  # on a page: A2 at 150 lines to the inch
_LEAST_PX, _USUAL_LEAST_PX = 5, 8  # to a pitch
_MOST_FOR_LIMITS = 0.7  # of the pitch, for the least stroke and the least gap together
_USUAL_LEAST_STROKE, _USUAL_LEAST_GAP = 0.1, 0.08  # in pitches
_USUAL_ROOM = 1.5  # the default pitch is at least this many times what those limits need
_PENS = 2.5  # to a pitch, by default
_LEAST_LINES, _MOST_LINES = 2, 20_000  # along the page's longer side


class EngravingSettings(NamedTuple):
    style: str = "banknote"
    pitch_mm: float | None = None
    angle: float | None = None
    turn: float = 0  # from what the guides and the picture's edges ask for, in degrees
    bend: float = 1
    cross_from: float | None = None
    highlights: str = "dashes"
    min_stroke_mm: float | None = None
    min_gap_mm: float | None = None
    pen_mm: float | None = None
    dpi: Resolution | None = DEFAULT_DPI  # None for vectors that are meant for no one device

    @property
    def first_angle(self) -> float:
        return STYLES[self.style].angle if self.angle is None else self.angle


class Gauge(NamedTuple):
    """The measures of one engraving."""

    pitch_mm: float
    least_stroke_mm: float
    least_gap_mm: float
    cross_from: float
    cross_angle: float
    highlights: Highlights
    pen_mm: float | None


def gauge_for(settings: EngravingSettings, size_mm: tuple[float, float]) -> Gauge:
    """Refuses a pitch that does not suit the device, the press or the page."""
    style, pixel_mm = STYLES[settings.style], MM_PER_INCH / min(settings.dpi) if settings.dpi else 0
    # A slanting edge strays by up to half a pixel on the plate.
    stroke_mm, gap_mm = (each + pixel_mm / 2 if each else 0 for each in (settings.min_stroke_mm, settings.min_gap_mm))
    stroke_mm, gap_mm = (
        (settings.pen_mm, gap_mm) if settings.pen_mm else (max(stroke_mm, pixel_mm), max(gap_mm, pixel_mm))
    )
    pitch_mm = _pitch_mm(settings, size_mm, pixel_mm, (stroke_mm + gap_mm) / _MOST_FOR_LIMITS)
    spare_mm = 0 if settings.pen_mm else max(_MOST_FOR_LIMITS * pitch_mm - stroke_mm - gap_mm, 0) / 2
    if not settings.min_stroke_mm:
        stroke_mm = min(max(stroke_mm, _USUAL_LEAST_STROKE * pitch_mm), stroke_mm + spare_mm)
    if not settings.min_gap_mm:
        gap_mm = min(max(gap_mm, _USUAL_LEAST_GAP * pitch_mm), gap_mm + spare_mm)
    crossing = style.cross_from if settings.cross_from is None else settings.cross_from, style.cross_angle
    return Gauge(pitch_mm, stroke_mm, gap_mm, *crossing, HIGHLIGHTS[settings.highlights], settings.pen_mm)


def _pitch_mm(
    settings: EngravingSettings, size_mm: tuple[float, float], pixel_mm: float, for_limits_mm: float
) -> float:
    side_mm = math.sqrt(math.prod(size_mm))
    for_page_mm = max(side_mm / math.sqrt(MOST_SQUARE_PITCHES), max(size_mm) / _MOST_LINES)
    if not (pitch_mm := settings.pitch_mm):
        usual_mm = _PENS * settings.pen_mm if settings.pen_mm else side_mm / STYLES[settings.style].lines
        return max(usual_mm, _USUAL_LEAST_PX * pixel_mm, _USUAL_ROOM * for_limits_mm, for_page_mm)
    limits = "the --pen's line apart" if settings.pen_mm else "the least stroke and gap"
    least_mm, reason, mend = max(
        (_LEAST_PX * pixel_mm, f"for {settings.dpi} dpi, as a line needs {_LEAST_PX} pixels", "a higher --dpi"),
        (
            for_limits_mm,
            f"to hold {limits}",
            "a finer pen" if settings.pen_mm else "a smaller --min-stroke or --min-gap",
        ),
        (for_page_mm, "for a picture of {:.0f} x {:.0f} mm".format(*size_mm), "a smaller --width"),
    )
    if pitch_mm < least_mm * (1 - 1e-9):
        raise InputError(
            f"A --pitch of {pitch_mm:g}mm is too fine {reason}. Give {rounded_up(least_mm):g}mm or more, or {mend}."
        )
    if pitch_mm * _LEAST_LINES > max(size_mm):
        raise InputError(
            f"A --pitch of {pitch_mm:g}mm leaves under {_LEAST_LINES} lines on a picture of {size_mm[0]:.3g} x "
            f"{size_mm[1]:.3g} mm. Give a finer one, or a larger --width."
        )
    return pitch_mm


def rounded_up(length_mm: float) -> float:
    """To two figures."""
    step = 10.0 ** (math.floor(math.log10(length_mm)) - 1)
    return math.ceil(length_mm / step - 1e-9) * step
