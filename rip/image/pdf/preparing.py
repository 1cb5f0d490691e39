"""Changing a page's tones and sharpening it, as it is rendered, and before it is folded into the job's inks."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from rip.bands import spans
from rip.image.pdf.ghostscript import Raster, Rendered
from rip.image.picture import Samples
from rip.image.prepare.sharpen import UnsharpMask
from rip.image.prepare.tones import ShadeCurve
from rip.values.replay import Replay


def through_curve(band: Rendered, curve: ShadeCurve, ground: Sequence[float] | None) -> Rendered:
    """`ground` is the CMYK of the stock that the page is painted on, if it is."""
    colours = curve.on_light(band.colours) if band.colours.shape[2] == 1 else curve.on_cmyk(band.colours)
    spots = {name: curve.on_ink(tints) for name, tints in band.spots.items()}
    return Rendered(_with_ground_bare(colours, band.colours, ground), spots)


def sharpened(
    bands: Iterator[Rendered], raster: Raster, unsharp: UnsharpMask, ground: Sequence[float] | None
) -> Iterator[Rendered]:
    """The same bands. They are sharpened several at a time, where the blur is wide, and so are read ahead."""
    first = next(bands)
    names, colours = list(first.spots), first.colours.shape[2]
    stacked = (np.dstack([each.colours, *(each.spots[name] for name in names)]) for each in chain([first], bands))
    band_rows = raster.spans[0][1]
    block_rows = band_rows * (1 + unsharp.halo // band_rows)
    rows = Replay(lambda: stacked, raster.height, block_rows + band_rows + 2 * unsharp.halo)
    for top, bottom in spans(0, raster.height, block_rows):
        start = max(top - unsharp.halo, 0)
        read = rows(start, min(bottom + unsharp.halo, raster.height))
        sharp = unsharp.rows(lambda first, stop: read[first:stop], len(read), top - start, bottom - start)  # noqa: B023
        for own in (slice(*span) for span in spans(0, bottom - top, band_rows)):
            spots = {name: sharp[own, :, colours + number] for number, name in enumerate(names)}
            before = read[top - start : bottom - start][own, :, :colours]
            yield Rendered(_with_ground_bare(sharp[own, :, :colours], before, ground), spots)


def _with_ground_bare(changed: Samples, before: Samples, ground: Sequence[float] | None) -> Samples:
    """Where nothing is painted, the stock's colour must stay as it is, or it would get ink."""
    if ground is None or before.shape[2] != len(ground):
        return changed
    is_bare = (np.abs(before - np.multiply(ground, 255, dtype=np.float32)) < 1.5).all(axis=2, keepdims=True)
    return np.where(is_bare, before, changed)
