"""From a picture's samples to ink."""

import io
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rip.bands import in_order
from rip.errors import warn
from rip.image.picture import CHANNELS, Picture, Samples
from rip.image.spool import PlaneStore, Rows, band_spans

Convert = Callable[[Samples], Samples]
# Fills the second array, of inks by rows by columns, from the first, of rows by columns by channels.
Separator = Callable[[Samples, Samples], None]

_LUMA = np.array([0.299, 0.587, 0.114], np.float32)  # Rec. 601, on the encoded numbers
_LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)  # sRGB's own, on linear light

# A table can miss pure white and pure black by a level or two, which would print as specks and pinholes.
_ENDS: dict[str, list[tuple[Any, int]]] = {
    "CMYK": [((0, 0, 0, 0), 255), ((255, 255, 255, 255), 0)],
    "LAB": [((255, 0, 0), 255), ((0, 0, 0), 0)],
}


def opacity_of(picture: Picture) -> Rows | None:
    """Rows by columns of the picture's alpha, if it has any."""
    colours, first = CHANNELS[picture.space], picture.rows(0, 1)
    if first.shape[2] == colours:
        return None
    store = PlaneStore(1, (picture.height, picture.width), first.dtype)
    for top, bottom in band_spans(picture.height, picture.width):
        store.write(0, top, picture.rows(top, bottom)[..., colours])
    return store.planes[0]


def to_inks(picture: Picture, separate: Separator, count: int, deep: bool, threads: int | None) -> Samples:
    """Inks by rows by columns: uint8 from an 8-bit picture, and uint16 where 8 bits would lose tones."""
    deep = deep or picture.rows(0, 1).dtype == np.uint16
    inks = np.empty((count, picture.height, picture.width), np.uint16 if deep else np.uint8)

    def convert(span: tuple[int, int]) -> None:
        separate_band(picture, separate, *span, inks[:, slice(*span)])

    for _ in in_order(convert, band_spans(picture.height, picture.width), threads):
        pass
    return inks


def separate_band(picture: Picture, separate: Separator, top: int, bottom: int, out: Samples) -> None:
    """Fills `out`, of inks by rows by columns, from these rows. What is transparent gets no ink."""
    samples, colours = picture.rows(top, bottom), CHANNELS[picture.space]
    colour = samples[..., :colours]
    alpha = samples[..., colours] / np.float32(_most(samples)) if samples.shape[2] > colours else None
    if alpha is not None and picture.premultiplied:
        colour = np.minimum(colour / np.maximum(alpha, 1e-9)[..., None] + 0.5, _most(colour)).astype(colour.dtype)
    separate(colour, out)
    if alpha is not None:
        for plane in out:
            plane[:] = np.rint(plane * alpha)


def gray_separator(picture: Picture, linear_light: bool) -> Separator:
    display = to_display(picture)

    def separate(colour: Samples, out: Samples) -> None:
        np.invert(_gray(display(colour), linear_light, _most(out)), out=out[0], casting="unsafe")

    return separate


def _most(samples: Samples) -> int:
    return int(np.iinfo(samples.dtype).max)


def _gray(display: Samples, linear_light: bool, white: int) -> Samples:
    """Gray or sRGB samples as one channel that runs up to `white`."""
    one = display.shape[2] == 1
    share: Any
    if linear_light:
        light = _linear_table(_most(display))[display]
        share = light[..., 0] if one else light @ _LUMINANCE
    elif one and _most(display) == white:
        return display[..., 0]
    else:
        weights = [np.float32(1)] if one else _LUMA
        share = sum(display[..., i] * (weight / _most(display)) for i, weight in enumerate(weights))
    return np.asarray(share * white + 0.5).astype(np.uint8 if white == 255 else np.uint16)


@cache
def _linear_table(white: int) -> NDArray[np.float32]:
    return linear(np.arange(white + 1) / white)


def linear(encoded: NDArray[np.floating]) -> NDArray[np.float32]:
    """Decodes sRGB."""
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4).astype(np.float32)


def encoded(light: NDArray[np.floating]) -> NDArray[np.float32]:
    """The opposite of `linear`."""
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055).astype(np.float32)


def profile_fits(picture: Picture) -> bool:
    try:
        return bool(picture.profile and _through_profile(picture))
    except (OSError, TypeError, ValueError):
        return False


def to_display(picture: Picture) -> Convert:
    """Gray keeps its numbers; colour goes to sRGB."""
    if picture.space == "gray":
        return lambda samples: samples
    if picture.space == "ink":
        return np.invert
    if picture.space == "lab" or picture.profile:
        try:
            return _through_profile(picture)
        except (OSError, TypeError, ValueError):
            plain = "sRGB" if picture.space == "rgb" else "plain CMYK"
            warn(f"The image's colour profile is damaged or does not fit it, so its colours are taken as {plain}.")
    return plain_cmyk_to_rgb if picture.space == "cmyk" else lambda samples: samples


def plain_cmyk_to_rgb(samples: Samples) -> Samples:
    passed = (~samples).astype(np.uint32)
    return np.asarray((passed[..., :3] * passed[..., 3:] + _most(samples) // 2) // _most(samples), samples.dtype)


def _through_profile(picture: Picture) -> Convert:
    """Relative colorimetric with black point compensation, which keeps white as paper and the deepest black solid."""
    from PIL import Image, ImageCms

    mode, srgb = picture.space.upper(), ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB"))
    intent = ImageCms.Intent.RELATIVE_COLORIMETRIC
    # Without its cache of the last colour, a transform can be shared by threads.
    flags = ImageCms.Flags.BLACKPOINTCOMPENSATION | ImageCms.Flags.NOCACHE
    source: Any = ImageCms.createProfile("LAB") if mode == "LAB" else io.BytesIO(picture.profile or b"")
    if mode != "RGB":  # lcms converts these through a table; this makes it finer
        flags |= ImageCms.Flags.HIGHRESPRECALC
    transform = ImageCms.ImageCmsTransform(ImageCms.ImageCmsProfile(source), srgb, mode, "RGB", intent, flags=flags)

    def shallow(samples: Samples) -> Samples:
        eight = samples if samples.dtype == np.uint8 else (samples >> 8).astype(np.uint8)
        rgb = np.array(transform.apply(Image.frombytes(mode, samples.shape[1::-1], eight.tobytes())))
        for colour, pure in _ENDS.get(mode, ()):
            rgb[(eight == np.uint8(colour)).all(axis=2)] = pure
        return rgb

    def deep(samples: Samples) -> Samples:
        import imagecodecs

        given = np.ascontiguousarray(samples)
        options = {"colorspace": "rgb", "outcolorspace": "rgb", "intent": int(intent), "flags": int(flags)}
        return np.asarray(imagecodecs.cms_transform(given, picture.profile, srgb.tobytes(), **options))

    if mode != "RGB":
        return shallow
    trial = np.stack(np.meshgrid(*[np.arange(0, 256, 15, dtype=np.uint8)] * 3), axis=-1).reshape(1, -1, 3)
    if np.abs(shallow(trial).astype(int) - trial).max() <= 1:  # one of sRGB's many profiles
        return lambda samples: samples
    return shallow if picture.rows(0, 1).dtype == np.uint8 else deep
