"""TIFF, through tifffile: Pillow misreads several kinds, such as deep, float and planar ones."""

from typing import Any, BinaryIO

import numpy as np
import tifffile

from rip.errors import InputError, warn
from rip.image.picture import (
    CHANNELS,
    Density,
    Header,
    Picture,
    Samples,
    check_size,
    from_palette,
    full_range,
    guess_range,
    tagged_density,
)

_SPACES = {0: "ink", 1: "gray", 2: "rgb", 3: "gray", 5: "cmyk", 6: "rgb", 8: "lab", 9: "lab"}
_PALETTE, _YCBCR, _ICC_LAB = 3, 6, 9
_OLD_JPEG, _JPEG = 6, 7
_PREMULTIPLIED, _ALPHA = 1, 2
_MOST_SAMPLES = 56  # Photoshop's limit on channels


def header(stream: BinaryIO) -> Header:
    with tifffile.TiffFile(stream) as tiff:
        page = _first_page(tiff)
        _check_whole(page)
        compression = getattr(page.compression, "name", "unknown").lower().replace("ccittfax", "group")
        storage = {"compression": compression, "rows_per_strip": page.rowsperstrip}
        return Header((page.imagewidth, page.imagelength), page.bitspersample == 1, _density(page), storage)


def read(stream: BinaryIO) -> Picture:
    with tifffile.TiffFile(stream) as tiff:
        page = _first_page(tiff)
        check_size(page.imagewidth, page.imagelength)
        _check_whole(page)
        if page.compression == _OLD_JPEG or (page.photometric == _YCBCR and page.compression != _JPEG):
            from rip.image import pillow_reader  # libtiff converts these, and tifffile does not

            stream.seek(0)
            return pillow_reader.read(stream)
        return _picture(page)


def _first_page(tiff: Any) -> Any:
    """The first that is not a thumbnail or a mask."""
    pages = (page for page in tiff.pages if not page.is_reduced and not page.is_mask)
    first = next(pages, None) or tiff.pages[0]
    if next(pages, None):
        warn("The TIFF has several pages. The first is used.")
    return first


def _check_whole(page: Any) -> None:
    """tifffile fills in what is missing with zeros, which would print as black."""
    file_bytes = page.parent.filehandle.size
    pieces = list(zip(page.dataoffsets, page.databytecounts, strict=False))
    if len(pieces) < np.prod(page.chunked) or any(start + length > file_bytes for start, length in pieces):
        raise EOFError("the file is truncated")


def _density(page: Any) -> Density | None:
    def tag(number: int) -> Any:
        value = page.tags.valueof(number)
        return value[0] / (value[1] or np.inf) if number in (282, 283) and isinstance(value, tuple) else value

    return tagged_density(tag, "the TIFF tags")


def _picture(page: Any) -> Picture:
    space = _SPACES.get(page.photometric)
    if space is None or not CHANNELS[space] <= page.samplesperpixel <= _MOST_SAMPLES or page.imagedepth > 1:
        kind = getattr(page.photometric, "name", page.photometric)
        raise InputError(
            f"its colours ({page.samplesperpixel} x {kind}) are not supported. Save it as gray, RGB or CMYK."
        )
    planes = page.asarray(squeeze=False)[:, 0]  # separate planes, rows, columns, samples
    samples = planes[0] if len(planes) == 1 else np.moveaxis(planes[..., 0], 0, -1)
    facts = {"profile": page.iccprofile, "orientation": page.tags.valueof(274, 1), "density": _density(page)}
    if page.photometric == _PALETTE:
        return _paletted(page, samples, facts)

    colours = CHANNELS[space]
    # Extra samples that are not marked as alpha are saved selections or spot colours.
    alphas = [i for i, kind in enumerate(page.extrasamples) if kind in (_PREMULTIPLIED, _ALPHA)][:1]
    if samples.shape[2] > colours + len(alphas):
        samples = samples[..., [*range(colours), *(colours + i for i in alphas)]]
    samples = _scaled(page, samples)
    if page.photometric == _ICC_LAB:
        samples[..., 1:3] ^= np.iinfo(samples.dtype).max // 2 + 1
    premultiplied = any(page.extrasamples[i] == _PREMULTIPLIED for i in alphas)
    return Picture.of(samples, space, premultiplied=premultiplied, **facts)


def _scaled(page: Any, samples: Samples) -> Samples:
    if samples.dtype.kind in "fi":
        return guess_range(samples)
    return full_range(samples, 2**page.bitspersample - 1)


def _paletted(page: Any, samples: Samples, facts: dict[str, Any]) -> Picture:
    palette = page.colormap.T
    # Some programs store 8-bit colours as they are, and others shift them up and leave the low byte empty.
    if palette.max() < 256 or not (palette & 255).any():
        palette = (palette >> (8 if palette.max() > 255 else 0)).astype(np.uint8)
    picture = from_palette(samples[..., 0], palette, **facts)
    if _ALPHA not in page.extrasamples[:1]:
        return picture
    colours = picture.rows(0, picture.height)
    alpha = samples[..., 1:2] * (np.iinfo(colours.dtype).max / (2**page.bitspersample - 1))
    return Picture.of(np.dstack([colours, alpha.astype(colours.dtype)]), picture.space, **facts)
