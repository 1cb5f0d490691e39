"""Where a hidden mark lies, and which ink carries it: what any Method that draws lines needs in order to hide one.

With a line coordinate u, which goes up by 1 from each line to the next, the plate is drawn at u + M / 2, where M is
the mark. The film is drawn at u, with half of it inked.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rip.errors import InputError, shown, suggestion, warn, within
from rip.geometry.maps.emblem import Emblem, SmoothField, lay_emblem
from rip.options.hidden import HideOptions
from rip.screen.emblems import read_emblem, reduce_tones
from rip.values import Ink, InkMap, Page
from rip.values.ink import slug

_SURVEY_PX = 256  # along the page's longer side
_WORD_FILLS = 0.85  # of the room that is found for it
_SOFTNESS = 0.22  # the blur's sigma, as a share of the mark's strokes
_LEAST_SIGMA, _MOST_SIGMA = 0.6, 3.5  # in lines. A sharper edge would show as a line of tone
_LEAST_STROKE = 2  # in lines
_LEAST_CONTRAST = 0.1  # between the mark and its ground under the film, as a share of ink
_MOST_LOST = 0.25  # of the mark, to tones that have less


def carrying_inks(page: Page, options: HideOptions) -> tuple[Ink, ...]:
    """The one ink whose lines are moved; or all, if they are opaque and so share their lines. None without a mark."""
    if not options.hides_something:
        return ()
    named = {ink.slug: ink for ink in page.inks}
    if options.hide_ink is not None and slug(options.hide_ink) not in named:
        mend = suggestion(slug(options.hide_ink), named)
        raise InputError(f"--hide-ink names {shown(options.hide_ink)}, which is not one of the --inks. {mend}")
    if len(page.inks) == 1 or page.inks[0].is_opaque:
        return page.inks
    if options.hide_ink is not None:
        return (named[slug(options.hide_ink)],)
    return (max(page.inks, key=lambda ink: (1 - ink.lightness) * _contrast(page.maps[ink]).mean()),)


def hidden_mark(
    options: HideOptions, page: Page, ink: Ink, period_mm: float, room: NDArray[np.bool_] | None = None
) -> SmoothField:
    """M, from 0 to 1, for lines that are `period_mm` apart. Warns if `ink` will not show it.

    `room` is where those lines are, as rows by columns over the whole page. Without it, they fill the page's mask.
    """
    assert options.hide is not None
    with within("--hide"):
        emblem = read_emblem(options.hide)
    room = room_in_mask(page) if room is None else room
    centre, width_mm = _in_box(emblem, options, page) if options.hide_box else _in_room(emblem, room, page)
    name = str(options.hide) if isinstance(options.hide, Path) else shown(options.hide)
    stroke_mm = emblem.stroke_share * width_mm
    if stroke_mm < _LEAST_STROKE * period_mm:
        warn(
            f"--hide {name} is too fine to be read: its strokes are about {stroke_mm:.2g} mm thick, and the lines are "
            f"{period_mm:.2g} mm apart. Make it {_LEAST_STROKE * period_mm / stroke_mm:.2g} times as large or as "
            "bold, or the lines that much finer."
        )
    sigma_mm = float(np.clip(_SOFTNESS * stroke_mm, _LEAST_SIGMA * period_mm, _MOST_SIGMA * period_mm))
    mark = lay_emblem(emblem, centre, width_mm, page.size_mm, sigma_mm).blurred(sigma_mm)
    if not ink.is_opaque or ink == min(page.inks, key=lambda each: each.lightness):  # the sum of all opaque inks
        _warn_if_lost(name, mark, page.maps[ink], room)
    return mark


def room_in_mask(page: Page) -> NDArray[np.bool_]:
    """Where the picture prints, as a few hundred rows by columns over the whole page."""
    if page.mask:
        return reduce_tones(page.mask.shares, _SURVEY_PX) > 127
    columns, rows = (max(round(_SURVEY_PX * each / max(page.size_mm)), 1) for each in page.size_mm)
    return np.ones((rows, columns), np.bool_)


def _in_box(emblem: Emblem, options: HideOptions, page: Page) -> tuple[complex, float]:
    """Its centre and its width."""
    left, top, width, height = (
        each.amount * (side if each.unit == "share" else 1)
        for each, side in zip(options.hide_box or (), 2 * page.size_mm, strict=True)
    )
    if left + width > 1.001 * page.size_mm[0] or top + height > 1.001 * page.size_mm[1]:
        raise InputError(
            f"--hide-box reaches {left + width:.4g} mm across and {top + height:.4g} mm down, and the picture is only "
            f"{page.size_mm[0]:.4g} x {page.size_mm[1]:.4g} mm. Move it, or make it smaller."
        )
    return complex(left + width / 2, -top - height / 2), emblem.widest_within(width, height)


def _in_room(emblem: Emblem, room: NDArray[np.bool_], page: Page) -> tuple[complex, float]:
    """Its centre and its width: as large as fits wholly in the room, and then as near to its middle as can be."""
    from scipy.ndimage import minimum_filter

    fills, widest_mm = _WORD_FILLS if emblem.is_word else 1, emblem.widest_within(*page.size_mm)
    if room.all() or not room.any():
        return complex(page.size_mm[0], -page.size_mm[1]) / 2, fills * widest_mm
    pixel_mm = np.divide(page.size_mm[::-1], room.shape)
    everywhere = centres = np.argwhere(room)
    fitting_mm, too_wide_mm = float(pixel_mm.min()), widest_mm
    while too_wide_mm - fitting_mm > pixel_mm.min():
        width_mm = (fitting_mm + too_wide_mm) / 2
        size = np.array([width_mm / emblem.width_over_height, width_mm]) / pixel_mm
        if len(found := np.argwhere(minimum_filter(room, (size // 2 * 2 + 1).astype(int), mode="constant"))):
            fitting_mm, centres = width_mm, found
        else:
            too_wide_mm = width_mm
    nearest = np.linalg.norm((centres - everywhere.mean(axis=0)) * pixel_mm, axis=1).argmin()
    y, x = (centres[nearest] + 0.5) * pixel_mm
    return complex(x, -y), fills * fitting_mm


def _contrast(tones: InkMap) -> NDArray[np.float64]:
    """How much more paper is covered where the film's lines fall between the plate's than where they coincide."""
    shares = reduce_tones(tones.ink, _SURVEY_PX) / 255
    return np.minimum(shares, 1 - shares)


def _warn_if_lost(name: str, mark: SmoothField, tones: InkMap, room: NDArray[np.bool_]) -> None:
    down, across = ((np.arange(_SURVEY_PX) + 0.5) / _SURVEY_PX,) * 2
    weights = mark.at(across * tones.width_mm - 1j * down[:, None] * tones.height_mm)

    def share_in(places: NDArray[np.bool_]) -> float:
        sampled = places[np.ix_((down * places.shape[0]).astype(int), (across * places.shape[1]).astype(int))]
        return float(weights[sampled].sum() / max(weights.sum(), 1e-9))

    if (outside := share_in(~room)) > _MOST_LOST:
        warn(f"{outside:.0%} of --hide {name} lies outside the lines that carry it. Move its --hide-box.")
    elif (lost := share_in(_contrast(tones) < _LEAST_CONTRAST)) > _MOST_LOST:
        warn(
            f"{lost:.0%} of --hide {name} lies where the ink is under {_LEAST_CONTRAST:.0%} or over "
            f"{1 - _LEAST_CONTRAST:.0%}, and will hardly show there. Move it to the middle tones with --hide-box."
        )
