"""What the commands share whose plates can be traced to outlines."""

from typing import Self

from rip.options.artwork import MachineOptions, OutlineOptions
from rip.options.commands import ScreeningOptions
from rip.units import DEFAULT_DPI, Resolution
from rip.writers import FORMATS
from rip.writers.outlines import FOR_CUTTERS, OUTLINE_FORMATS

_ENLARGEMENT = "enlarged by"  # in Settings, where only the program sets it


class TracedOptions(OutlineOptions, ScreeningOptions, MachineOptions):
    def idle_reason(self, name: str) -> str | None:
        if name == "machine" and not self.makes_outlines:
            return "on plates and colour files"
        if name == "transparent" and self.makes_outlines and not self.composite:
            return None if self.ground else "on outlines with no --ground, which have none"
        return super().idle_reason(name)

    def enlarged(self, times: int) -> Self:
        """For the same print on a device whose pixels are this many times as fine."""
        dpi = self.dpi or DEFAULT_DPI
        return self.replace(dpi=Resolution(dpi.x * times, dpi.y * times), **{_ENLARGEMENT: times})

    @property
    def enlargement(self) -> int:
        return int(self.settings.get(_ENLARGEMENT, 1))

    @property
    def makes_outlines(self) -> bool:
        return self.vector or self.cut or (self.suffix in OUTLINE_FORMATS and self.suffix not in FORMATS)

    @property
    def is_for_cutting(self) -> bool:
        return self.cut or self.machine is not None or self.suffix in FOR_CUTTERS

    @property
    def shows_ground(self) -> bool:
        return super().shows_ground or self.makes_outlines
