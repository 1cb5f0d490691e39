"""Other screens inside masks."""

from typing import ClassVar

from rip.options.base import Options


class RegionOptions(Options):
    heading: ClassVar[str] = "Regions"
