"""From a picture's colours to several inks. Every way is a table over RGB, which one kernel interpolates."""

import io
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import native
from rip.errors import InputError, warn, within
from rip.files.reading import open_input
from rip.image import colour, spot
from rip.image.picture import CHANNELS, Picture, Samples
from rip.values import BLACK, PROCESS, Ink
from rip.values.ink import WHITE, Colour

Shares = NDArray[np.float32]

INTENTS = ("perceptual", "relative", "saturation", "absolute")  # in the order of their numbers in ICC

TOO_VIVID = "so its CMYK colours will look more vivid than they print. For true colours, save it as RGB."

_CHANNELS = {ink.slug: number for number, ink in enumerate(PROCESS)}
_NODES = 52  # every fifth value of 8 bits
_SPOT_NODES = 35
_DEFAULT_LIMIT = 2.8


class ColourRules(NamedTuple):
    """How colours are separated into inks."""

    linear_light: bool = False
    profile: Path | None = None  # the press's
    intent: str = "relative"
    black_point: bool = True
    ink_limit: float | None = None  # the total ink limit, where one solid is 1
    keep_black: bool = True  # in a PDF, neutral type and vector art print in black alone
    overprint_black: bool = False
    ground: Colour = WHITE.colour  # what opaque inks lie on
    is_for_viewing: bool = False  # the inks stand for red, green and blue, so CMYK does not keep its numbers

    def mixes_light(self, inks: Sequence[Ink]) -> bool:
        """Whether opaque inks are mixed in linear light. One alone keeps the picture's numbers, as gray does."""
        return self.linear_light or len(inks) > 1

    @property
    def light_note(self) -> str:
        return "in linear light (--linear-light)" if self.linear_light else ""


def is_gray_job(inks: Sequence[Ink]) -> bool:
    """Whether all colours go to one plate of plain black."""
    return len(inks) == 1 and inks[0]._replace(angle=None) == BLACK


def separator(picture: Picture, inks: Sequence[Ink], rules: ColourRules) -> colour.Separator:
    is_process, limit = inks[0].channel is not None, rules.ink_limit
    press = press_profile(inks, rules)
    if inks[0].is_opaque:
        return _into_opaque(picture, inks, rules)
    if is_gray_job(inks):
        return colour.gray_separator(picture, rules.linear_light)
    if picture.space == "cmyk" and rules.is_for_viewing:
        if not picture.profile:
            warn(f"The picture has no profile, {TOO_VIVID}")
    elif is_process and picture.space == "cmyk":
        return lambda samples, out: _as_numbered(samples, out, limit)
    elif picture.space == "cmyk" and any(ink.slug in _CHANNELS for ink in inks):
        return _partly_numbered(inks, rules)
    if picture.space in ("gray", "ink") or (not is_process and _is_neutral(picture)):
        return _from_gray(colour.gray_separator(picture, rules.linear_light), inks, limit)

    if press:
        # RGB goes straight from its own profile, so that a gamut wider than sRGB's is kept.
        own = picture.profile if picture.space == "rgb" and colour.profile_fits(picture) else None
        table = _through(press, own, rules)
        return _interpolated(
            _limit_total_ink(table, limit) if limit else table, _unchanged if own else colour.to_display(picture)
        )
    nodes = _nodes(_NODES if is_process else _SPOT_NODES)
    nodes = colour.linear(nodes) if rules.linear_light else nodes
    if is_process and len(inks) == 4:
        table = _limit_total_ink(_with_gcr(nodes), limit or _DEFAULT_LIMIT)
    else:
        table = spot.within(1 - nodes if is_process else spot.fitted(nodes, inks), limit)
    return _interpolated(table, colour.to_display(picture))


def _into_opaque(picture: Picture, inks: Sequence[Ink], rules: ColourRules) -> colour.Separator:
    from rip.image.opaque import separation_table

    table = separation_table(rules.ground, tuple(ink.colour for ink in inks), rules.mixes_light(inks))
    display = colour.to_display(picture)
    return _interpolated(table, lambda samples: np.broadcast_to(display(samples), (*samples.shape[:2], 3)))


def _unchanged(samples: Samples) -> Samples:
    return samples


def _nodes(count: int) -> Shares:
    return np.indices((count,) * 3, np.float32).reshape(3, -1).T / np.float32(count - 1)


def _with_gcr(rgb: Shares) -> Shares:
    """Gray component replacement: black takes none of a colour's gray up to 10%, and all of it from 70%."""
    gray = 1 - rgb.max(axis=1, keepdims=True)
    along = np.clip((gray - 0.1) / 0.6, 0, 1)
    black = gray * along**2 * (3 - 2 * along)
    # Dividing by 1 - black alone would put full colour under the noise in a deep shadow.
    return np.hstack([(1 - rgb - black) / (1 - black + 0.1 * black**4), black]).astype(np.float32)


def _limit_total_ink(cmyk: Shares, limit: float) -> Shares:
    """Cyan, magenta and yellow give way, in proportion, until the total is within the limit."""
    colours, black = cmyk[..., :3], cmyk[..., 3:]
    scale = np.minimum((limit - black) / np.maximum(colours.sum(axis=-1, keepdims=True), 1e-6), 1)
    return np.concatenate([colours * scale, black], axis=-1, dtype=np.float32)


def _as_numbered(cmyk: Samples, out: Samples, limit: float | None) -> None:
    most, solid = np.iinfo(cmyk.dtype).max, np.iinfo(out.dtype).max
    if len(out) == 3:  # with no black plate, the other three must carry it
        passed = 1 - cmyk / np.float32(most)
        cmyk = np.rint(spot.within(1 - passed[..., :3] * passed[..., 3:], limit) * solid)
    elif limit or most != solid:
        cmyk = np.rint(_limit_total_ink(np.asarray(cmyk / most, np.float32), limit or 4) * solid)
    out[:] = np.moveaxis(cmyk, -1, 0)


def _partly_numbered(inks: Sequence[Ink], rules: ColourRules) -> colour.Separator:
    """For CMYK, with spot inks that include process ones. Those keep their numbers, and the rest are fitted to all."""
    channels = [_CHANNELS.get(ink.slug) for ink in inks]
    fit = band_separator("rgb", inks, rules)

    def convert(cmyk: Samples, out: Samples) -> None:
        rest, solid = cmyk.copy(), np.iinfo(out.dtype).max
        rest[..., [each for each in channels if each is not None]] = 0
        fit(colour.plain_cmyk_to_rgb(rest), out)
        for plane, channel in zip(out, channels, strict=True):
            if channel is not None:
                kept = cmyk[..., channel].astype(out.dtype) * (solid // np.iinfo(cmyk.dtype).max)
                plane[:] = spot.overprint(plane, kept)
        if rules.ink_limit:
            out[:] = np.rint(spot.within(np.moveaxis(out, 0, -1) / solid, rules.ink_limit) * solid).transpose(2, 0, 1)

    return convert


def _is_neutral(picture: Picture) -> bool:
    """A gray photograph is often saved as RGB."""
    rows = (picture.rows(y, y + 1)[..., :3] for y in range(0, picture.height, 1 + picture.height // 500))
    return picture.space == "rgb" and all(np.ptp(row, axis=-1).max() <= np.iinfo(row.dtype).max // 64 for row in rows)


def _from_gray(gray: colour.Separator, inks: Sequence[Ink], limit: float | None) -> colour.Separator:
    """Gray goes on the black plate of cmyk, on all of cmy alike, and on spot inks as a duotone."""
    tones = np.linspace(0, 1, 256)
    is_process = inks[0].channel is not None
    if is_process:
        curves = [tones if len(inks) == 3 or ink.channel == 3 else np.zeros_like(tones) for ink in inks]
    else:
        curves = spot.duotone(tones, inks)
    held = spot.within(np.transpose(curves), limit).T
    tables = {
        most: np.rint([np.interp(np.arange(most + 1) / most, tones, each) * most for each in held])
        for most in (255, 65535)
    }

    def convert(samples: Samples, out: Samples) -> None:
        gray(samples, out[:1])
        out[:] = tables[np.iinfo(out.dtype).max].astype(out.dtype).take(out[0], axis=1)

    return convert


def press_profile(inks: Sequence[Ink], rules: ColourRules) -> bytes | None:
    """The profile that the user gave, if any, checked to be one that can separate into these inks."""
    if rules.profile is None:
        return None
    if tuple(inks) != PROCESS:
        raise InputError("--profile separates into cyan, magenta, yellow and black. Give --inks cmyk too, or drop it.")
    with open_input(rules.profile) as stream:
        data = stream.read()
    with within(str(rules.profile)):
        check_press_profile(data)
    return data


def check_press_profile(data: bytes) -> None:
    from PIL import ImageCms

    try:
        profile = ImageCms.ImageCmsProfile(io.BytesIO(data))
    except OSError:
        raise InputError("this is not a whole ICC profile.") from None
    if (space := profile.profile.xcolor_space.strip()) != "CMYK":
        raise InputError(f"this is a profile for {space}. --profile needs the press's CMYK profile.")
    if not profile.profile.is_intent_supported(ImageCms.Intent.PERCEPTUAL, ImageCms.Direction.OUTPUT):
        raise InputError("this profile only converts from CMYK, not to it. Give an output profile.")


def _through(press: bytes, source: bytes | None, rules: ColourRules) -> Shares:
    from PIL import Image, ImageCms

    if rules.linear_light:
        raise InputError("--profile already follows the light. Drop --linear-light.")
    intent = ImageCms.Intent(INTENTS.index(rules.intent))
    flags = ImageCms.Flags.NOOPTIMIZE | (ImageCms.Flags.BLACKPOINTCOMPENSATION if rules.black_point else 0)
    own = io.BytesIO(source) if source else ImageCms.createProfile("sRGB")
    transform = ImageCms.buildTransform(own, io.BytesIO(press), "RGB", "CMYK", intent, flags)
    nodes = Image.fromarray(np.rint(_nodes(_NODES)[None] * 255).astype(np.uint8))
    table = np.asarray(transform.apply(nodes))[0] / np.float32(255)
    table[-1] = 0  # white
    return np.asarray(table, np.float32)


def _interpolated(table: Shares, to_rgb: Callable[[Samples], Samples]) -> colour.Separator:
    count, table = round(len(table) ** (1 / 3)), np.ascontiguousarray(table, np.float32)

    def convert(samples: Samples, out: Samples) -> None:
        rgb = np.ascontiguousarray(to_rgb(samples))
        deep = np.uint16 in (rgb.dtype, out.dtype)
        rgb = rgb * np.uint16(257) if deep and rgb.dtype == np.uint8 else rgb
        kernels, planes = native.kernels("image.separation_kernels"), np.empty(out.shape, rgb.dtype)
        (kernels.separate_16 if deep else kernels.separate_8)(planes, len(out), rgb, rgb.size // 3, table, count)
        out[:] = planes

    return convert


def band_separator(space: str, inks: Sequence[Ink], rules: ColourRules) -> colour.Separator:
    """For a page in colour that is made a band at a time, and so cannot be looked at first."""
    one_colour = np.arange(CHANNELS[space], dtype=np.uint8).reshape(1, 1, -1) * np.uint8(80)
    return separator(Picture.of(one_colour, space), inks, rules)
