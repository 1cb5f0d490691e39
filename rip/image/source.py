"""The Source: whatever gives Pages."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from rip.image.prepare.settings import Preparation
from rip.image.separate import ColourRules
from rip.units import DEFAULT_DPI, Resolution
from rip.values import BLACK, Ink, Page, Sizing


class PageRequest(NamedTuple):
    inks: tuple[Ink, ...] = (BLACK,)
    dpi: Resolution = DEFAULT_DPI  # at which type and vector art are rendered
    sizing: Sizing = Sizing()
    colour: ColourRules = ColourRules()
    threads: int | None = None
    box: str | None = None  # of a PDF: media, crop, bleed or trim. None is the bleed box, or else the crop box
    smooths: bool = True  # whether the pictures in a PDF are interpolated
    preparation: Preparation = Preparation()


class Source(Protocol):
    @property
    def page_count(self) -> int: ...

    def spot_inks(self, numbers: Sequence[int], box: str | None = None) -> tuple[Ink, ...]:
        """The inks other than the process ones that these pages use."""

    def page(self, number: int, request: PageRequest) -> Page:
        """The page of this number, counted from 1."""
