"""What is done to the picture before any method sees it."""

from typing import ClassVar

from rip.options.base import Options


class PrepareOptions(Options):
    heading: ClassVar[str] = "Preparing the picture"
