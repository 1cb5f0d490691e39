"""The Page: all that is to be printed on one side of the paper, in every ink."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from rip.units import Resolution
from rip.values.ink import Ink
from rip.values.inkmap import InkMap
from rip.values.mask import Framing, Mask
from rip.values.placement import Placement


@dataclass(frozen=True, eq=False)
class Page:
    """Its maps all cover the same piece of paper. Any of them may make its rows only when they are asked for."""

    maps: Mapping[Ink, InkMap]
    placement: Placement
    opacity: InkMap | None = None  # solid where the picture is opaque; None if that is everywhere
    # At the device's resolution: 1 in pictures, 0 in type and vector art; None if all is picture.
    regions: InkMap | None = None
    bleed_mm: tuple[float, float, float, float] = (0, 0, 0, 0)  # what is trimmed off at the left, top, right and bottom
    least_ppi: float | None = None  # of the pictures that are placed on it, at its size on paper
    colour_note: str = ""  # for people to read: how its colours were separated
    type_and_strokes: InkMap | None = None  # at the device's resolution: 1 where the file says that they are
    frame: Framing | None = None  # how it was cut from its picture, by which masks are laid on it
    mask: Mask | None = None  # as its Source placed it, for a Pass to apply
    unmasked: Mapping[Ink, InkMap] | None = None  # once it has: the maps as they were before

    @property
    def inks(self) -> tuple[Ink, ...]:
        return tuple(self.maps)

    @property
    def size_mm(self) -> tuple[float, float]:
        first = self.maps[self.inks[0]]
        return first.width_mm, first.height_mm

    @property
    def framing(self) -> Framing:
        """Its `frame`, or that of a page that is the whole of its picture."""
        return self.frame or Framing(self.size_mm)

    def device_size(self, dpi: Resolution) -> tuple[int, int]:
        """Width and height in device pixels."""
        return self.maps[self.inks[0]].device_size(dpi)

    def stretched(self, across: float, down: float) -> "Page":
        """The same pixels, over this many times the width and the height."""

        def wider(each: InkMap) -> InkMap:
            return replace(each, width_mm=each.width_mm * across, height_mm=each.height_mm * down)

        left, top, right, bottom = self.bleed_mm
        return replace(
            self.map_inks(wider),
            opacity=self.opacity and wider(self.opacity),
            regions=self.regions and wider(self.regions),
            type_and_strokes=self.type_and_strokes and wider(self.type_and_strokes),
            bleed_mm=(left * across, top * down, right * across, bottom * down),
        )

    def map_inks(self, change: Callable[[InkMap], InkMap]) -> "Page":
        """With `change` applied to each ink's map."""
        return replace(self, maps={ink: change(each) for ink, each in self.maps.items()})


# A step between the Source and the Method, such as a blur. It sees every ink.
Pass = Callable[[Page], Page]
