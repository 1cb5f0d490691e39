"""A motif that is filled with colour, seen from afar: its coverage times its fill, with no fine screens."""

from collections.abc import Sequence
from functools import cached_property

from PIL import Image

from rip.image.source import PageRequest, Source
from rip.jobs.motif import MOTIF, MotifSource, motif_job
from rip.options import HalftoneOptions
from rip.values import Ink, Plate
from rip.workbench.likeness import tone_image


class MotifView:
    """One page of a job with `colour`, on the device that its options have. Each part is made when it is first used."""

    def __init__(self, source: Source, options: HalftoneOptions, page: int, inks: Sequence[Ink]) -> None:
        self._options, self._page, self._inks = options.replace(negative=None), page, inks
        self._source = MotifSource(source, self._options)

    @cached_property
    def plate(self) -> Plate:
        """The motif, on the sheet."""
        job = motif_job(self._source, self._options)
        return job.plate(self._page, MOTIF, job.sheets[self._page][0])

    @cached_property
    def coverage(self) -> Image.Image:
        """What the motif averages to, over the picture."""
        return tone_image(self._source.page(self._page, PageRequest((MOTIF,))).maps[MOTIF])

    @cached_property
    def fills(self) -> list[Image.Image]:
        """Over the picture: the tone of each ink or, if there are no inks, the red, the green and the blue."""
        if not self._inks:
            return list(Image.fromarray(self._source.fill(self._page)).split())
        planes = self._source.separated(self._page, self._inks, self._options.colour_rules)
        return [Image.fromarray(plane) for plane in planes]
