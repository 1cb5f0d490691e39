"""TIFF, through tifffile: Pillow misreads several kinds, such as deep, float and planar ones."""

import struct
from dataclasses import replace
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import tifffile

from rip.errors import InputError, counted, warn
from rip.image.picture import (
    CHANNELS,
    Density,
    Header,
    Picture,
    Samples,
    check_size,
    from_palette,
    full_range,
    guess_white,
    tagged_density,
)
from rip.image.spool import Rows, bands_of, changed_rows, joined
from rip.image.spot_channels import StatedInk, blank_paper, complete_inks
from rip.image.tiff_samples import read_samples
from rip.values.ink import PROCESS, slug

_SPACES = {0: "ink", 1: "gray", 2: "rgb", 3: "gray", 5: "cmyk", 6: "rgb", 8: "lab", 9: "lab"}
_PALETTE, _SEPARATED, _YCBCR, _ICC_LAB = 3, 5, 6, 9
_OLD_JPEG, _JPEG = 6, 7
_PREMULTIPLIED, _ALPHA = 1, 2
_MOST_SAMPLES = 56  # Photoshop's limit on channels
_INK_SET, _INK_NAMES, _NUMBER_OF_INKS, _PHOTOSHOP_RESOURCES = 332, 333, 334, 34377  # tags
_DNG_VERSION = 50706  # a tag
_SENSOR_DATA = (32803, 34892)  # photometric interpretations
_NOT_CMYK = 2  # an InkSet


class _Layout(NamedTuple):
    """What each sample of a pixel is for, by its index."""

    colours: list[int]  # none, if every ink is a spot ink
    inks: dict[int, str]  # the spot inks of a separated file, with their names
    extras: range  # all that are neither
    alpha: int | None
    premultiplied: bool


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
        return _picture(page, stream)


def _first_page(tiff: Any) -> Any:
    """The first that is not a thumbnail or a mask."""
    top, inner = tiff.pages.first, list(tiff.pages.first.pages or ())
    tiff.filehandle.seek(8)
    is_canon_raw = tiff.filehandle.read(3) == b"CR\x02"
    if is_canon_raw or _DNG_VERSION in top.tags or any(each.photometric in _SENSOR_DATA for each in (top, *inner)):
        raise InputError("this is a camera's raw file. Develop it first, and save it as TIFF or JPEG.")
    pages = (page for page in tiff.pages if not page.is_reduced and not page.is_mask)
    first = next(pages, None) or max((top, *inner), key=lambda page: page.imagewidth)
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


def _picture(page: Any, stream: BinaryIO) -> Picture:
    space = _SPACES.get(page.photometric)
    least = 1 if space is None or _has_own_inks(page) else CHANNELS[space]
    if space is None or not least <= page.samplesperpixel <= _MOST_SAMPLES or page.imagedepth > 1:
        kind = getattr(page.photometric, "name", page.photometric)
        raise InputError(
            f"its colours ({page.samplesperpixel} x {kind}) are not supported. Save it as gray, RGB or CMYK."
        )
    samples, is_in_place = read_samples(page, stream)
    layout = _with_unmarked_alpha(_layout(page, least), page, samples)
    spots = complete_inks(_separated_inks(page, samples, layout) + _photoshop_inks(page, samples, layout))
    facts = {"orientation": page.tags.valueof(274, 1), "density": _density(page), "spots": spots}
    facts["is_in_place"] = is_in_place
    if not layout.colours:
        return _paper(page, samples, layout.alpha, facts)
    facts["profile"] = page.iccprofile
    if page.photometric == _PALETTE:
        return _paletted(page, samples, layout.alpha, facts)

    kept = layout.colours if layout.alpha is None else [*layout.colours, layout.alpha]
    if kept != list(range(samples.shape[2])):
        samples = changed_rows(samples, lambda band: band[..., kept])
    samples = _scaled(page, samples)
    if page.photometric == _ICC_LAB:
        samples = changed_rows(samples, _with_signed_ab)
    return Picture.of(samples, space, premultiplied=layout.premultiplied, **facts)


def _with_signed_ab(lab: Samples) -> Samples:
    """ICC's a and b have their zero in the middle of the range."""
    signs = np.zeros(lab.shape[2], lab.dtype)
    signs[1:3] = np.iinfo(lab.dtype).max // 2 + 1
    return lab ^ signs


def _has_own_inks(page: Any) -> bool:
    return bool(page.photometric == _SEPARATED and page.tags.valueof(_INK_SET) == _NOT_CMYK)


def _layout(page: Any, least: int) -> _Layout:
    """`least` is the number of samples that the photometric interpretation needs."""
    total, separated = page.samplesperpixel, page.photometric == _SEPARATED
    first_extra = max(least, total - len(page.extrasamples)) if separated else least
    kinds = dict(zip(range(first_extra, total), page.extrasamples, strict=False))
    alpha = next((index for index, kind in kinds.items() if kind in (_PREMULTIPLIED, _ALPHA)), None)
    premultiplied = alpha is not None and kinds[alpha] == _PREMULTIPLIED
    if not separated:
        return _Layout(list(range(least)), {}, range(least, total), alpha, premultiplied)

    names = _ink_names(page, first_extra, most=alpha or total)
    slugs = [slug(name) for name in names]
    if not _has_own_inks(page):
        colours = list(range(least))
    elif all(ink.slug in slugs for ink in PROCESS):
        colours = [slugs.index(ink.slug) for ink in PROCESS]
    else:
        colours = []
    inks = {index: name for index, name in enumerate(names) if index not in colours}
    return _Layout(colours, inks, range(len(names), total), alpha, premultiplied)


def _with_unmarked_alpha(layout: _Layout, page: Any, samples: Rows) -> _Layout:
    """Many programs write alpha without saying what it is. Photoshop says so, and marks its other channels too."""
    unknown = [index for index in layout.extras if index != layout.alpha]
    if not unknown or _PHOTOSHOP_RESOURCES in page.tags or _has_lost_tags(page):
        return layout
    if (
        layout.alpha is not None
        or len(unknown) > 1
        or not any(band[..., unknown[0]].any() for band in bands_of(samples))
    ):
        warn(f"The TIFF has {counted(len(unknown), 'extra channel')} of no stated kind, which rip does not print.")
        return layout
    if any((~band).any() for band in bands_of(_channel(page, samples, unknown[0]))):
        warn("The TIFF's extra channel is of no stated kind, and is taken as transparency. If it is not, delete it.")
    return layout._replace(alpha=unknown[0])


def _ink_names(page: Any, first_extra: int, most: int) -> list[str]:
    """One for each ink of a separated file, empty if it has none.

    By TIFF 6.0 the inks are the samples that are not extra. Many programs mark all after the fourth as extra, though,
    and then only the names or the number of inks tell.
    """
    stated = page.tags.valueof(_INK_NAMES, "")
    text = stated.decode("latin-1") if isinstance(stated, bytes) else stated
    names = [name.strip() for name in text.rstrip("\0").split("\0")] if text else []
    count = min(max(first_extra, len(names), page.tags.valueof(_NUMBER_OF_INKS, 0)), most)
    return (names + [""] * count)[:count]


def _separated_inks(page: Any, samples: Rows, layout: _Layout) -> list[StatedInk]:
    """The inks that TIFF's own tags describe. They store paper as 0, and alpha applies to them as it does to CMYK."""
    inks = []
    for index, name in layout.inks.items():
        tints = _channel(page, samples, index)
        if layout.alpha is not None and not layout.premultiplied:
            tints = changed_rows(_stacked(tints, _channel(page, samples, layout.alpha)), _multiplied_by_alpha)
        inks.append(StatedInk(name, None, tints))
    return inks


def _multiplied_by_alpha(band: Samples) -> Samples:
    opacity = band[..., 1] / np.float32(np.iinfo(band.dtype).max)
    return np.asarray(np.rint(band[..., 0] * opacity), band.dtype)


def _stacked(first: Rows, second: Rows) -> Rows:
    """Two planes as the channels of one picture."""
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return np.dstack([first, second])
    return joined([changed_rows(each, np.atleast_3d) for each in (first, second)], axis=2)


def _photoshop_inks(page: Any, samples: Rows, layout: _Layout) -> list[StatedInk]:
    """The extra samples that Photoshop's resources call spot inks. The others are alpha or saved selections."""
    if all(index == layout.alpha for index in layout.extras):
        return []
    blocks = page.tags.valueof(_PHOTOSHOP_RESOURCES)
    if blocks is None:
        if _has_lost_tags(page):
            _warn_of_lost_inks("tags")
        return []
    from rip.image import photoshop_inks  # it brings psd-tools, which is slow to import

    try:
        resource = photoshop_inks.read_resources(blocks)
    except Exception:  # psd-tools reports damage with many kinds
        _warn_of_lost_inks("Photoshop resources")
        return []
    transparency = None if layout.alpha is None else layout.extras.index(layout.alpha)
    channels = photoshop_inks.spot_inks(resource, len(layout.extras), transparency)
    return [
        StatedInk(channel.name, channel.colour, changed_rows(_channel(page, samples, layout.extras[index]), np.invert))
        for index, channel in channels.items()
    ]


def _has_lost_tags(page: Any) -> bool:
    """tifffile passes over a tag whose value lies outside the file."""
    file, form = page.parent.filehandle, page.parent.tiff
    file.seek(page.offset)
    (listed,) = struct.unpack(form.tagnoformat, file.read(form.tagnosize))
    return bool(len(page.tags) < listed)


def _warn_of_lost_inks(part: str) -> None:
    warn(f"The TIFF's {part} are damaged, so its extra channels are not printed. If they are spot inks, save it again.")


def _channel(page: Any, samples: Rows, index: int) -> Rows:
    return _scaled(page, changed_rows(samples, lambda band: np.ascontiguousarray(band[..., index])))


def _paper(page: Any, samples: Rows, alpha: int | None, facts: dict[str, Any]) -> Picture:
    """Blank paper, which keeps the file's alpha."""
    if alpha is None:
        return blank_paper(page.imagewidth, page.imagelength, **facts)
    opacity = _channel(page, samples, alpha)
    return Picture.of(_stacked(changed_rows(opacity, np.zeros_like), opacity), "ink", **facts)


def _scaled(page: Any, samples: Rows) -> Rows:
    white = guess_white(samples) if samples.dtype.kind in "fi" else 2**page.bitspersample - 1
    return changed_rows(samples, lambda band: full_range(band, white))


def _paletted(page: Any, samples: Rows, alpha_index: int | None, facts: dict[str, Any]) -> Picture:
    palette = page.colormap.T
    # Some programs store 8-bit colours as they are, and others shift them up and leave the low byte empty.
    if palette.max() < 256 or not (palette & 255).any():
        palette = (palette >> (8 if palette.max() > 255 else 0)).astype(np.uint8)
    picture = from_palette(changed_rows(samples, lambda band: band[..., 0]), palette, **facts)
    if alpha_index is None:
        return picture
    scale = np.iinfo(palette.dtype).max / (2**page.bitspersample - 1)

    def rows(top: int, bottom: int) -> Samples:
        alpha = samples[top:bottom][..., alpha_index, None] * scale
        return np.dstack([picture.rows(top, bottom), alpha.astype(palette.dtype)])

    return replace(picture, rows=rows)
