"""Giving a relief that names no word or image the job's own picture."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from rip.errors import warn
from rip.geometry.maps.spec import Spec
from rip.values import Page

if TYPE_CHECKING:
    from rip.geometry.maps.emblem import Emblem

WithPicture = Callable[[Sequence[Spec]], list[Spec]]


def with_picture_of(page: Page) -> WithPicture:
    """A function that completes maps for this page. The page is read once, and only if a relief needs it."""
    own = cache(partial(_emblem_of, page))
    return lambda specs: [
        replace(each, emblem=own) if each.name == "relief" and not each.emblem else each for each in specs
    ]


def _emblem_of(page: Page) -> "Emblem":
    """All the inks together, so that each is lifted in the same places."""
    from rip.screen.emblems import emblem_of, reduce_tones

    weights = [max(1 - ink.lightness, 0.1) for ink in page.inks]
    tones = sum(weight * reduce_tones(each.ink) for weight, each in zip(weights, page.maps.values(), strict=True))
    emblem = emblem_of(np.divide(tones, sum(weights)), page.size_mm[0] / page.size_mm[1])
    if not emblem.shares.any():
        warn("The picture is all one tone, so --map relief is flat. Give relief:text=WORD or relief:image=FILE.")
    return emblem
