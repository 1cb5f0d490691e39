"""PNG, JPEG, PNM, WebP, BMP, GIF and AVIF files, and images already open in Pillow."""

import importlib
import io
import re
import warnings
import zlib
from typing import Any, BinaryIO

import numpy as np
from PIL import Image

from rip.errors import warn
from rip.image.formats import image_format
from rip.image.large_png import LargePng
from rip.image.picture import (
    Density,
    Header,
    Picture,
    Samples,
    check_size,
    density,
    full_range,
    guess_range,
    tagged_density,
)
from rip.image.png_chunks import without_large_text

_PLUGINS = {
    "AVIF": "Avif",
    "PNG": "Png",
    "JPEG": "Jpeg",
    "TIFF": "Tiff",
    "PNM": "Ppm",
    "WebP": "WebP",
    "BMP": "Bmp",
    "GIF": "Gif",
}
_SEVERAL_FRAMES = "The image has several frames. The first is used."
_ORIENTATION = 274
_START_OF_SCAN = b"\xda"
_SPACES = {"L": "gray", "LA": "gray", "La": "gray", "CMYK": "cmyk", "LAB": "lab"}


def _open(stream: BinaryIO) -> Any:
    """By the format's own class, since Image.open refuses large scans, by a limit that is global to the process."""
    plugin = _PLUGINS[image_format(stream) or ""]
    stream, profile = without_large_text(stream) if plugin == "Png" else (stream, None)
    image = getattr(importlib.import_module(f"PIL.{plugin}ImagePlugin"), f"{plugin}ImageFile")(stream)
    if profile:
        image.info["icc_profile"] = profile
    return image


def header(stream: BinaryIO) -> Header:
    image = _open(stream)
    return Header(image.size, image.mode == "1", _header_density(image), {})


def read(stream: BinaryIO) -> Picture:
    if large := LargePng.of(stream):
        return _large_png(large)
    image = _open(stream)
    check_size(*image.size)
    if getattr(image, "is_animated", False):
        warn(_SEVERAL_FRAMES)
    if image.format == "PNG" and ("transparency" in image.info or ";16" in str(image.tile[0].args)):
        return _deep_png(image, stream)
    if image.format == "PPM" and image.tile[0].codec_name == "ppm":
        return _deep_pnm(image, stream)
    try:
        return from_pillow(image)
    except OSError:
        if image.format not in ("JPEG", "MPO") or (whole := _without_end_marker(stream)) is None:
            raise
        return from_pillow(whole)


def _without_end_marker(stream: BinaryIO) -> Image.Image | None:
    """A JPEG that lacks only its last marker, as some phones' panoramas do. None if any of the picture is missing.

    The decoder fills in what is missing from whatever follows, so a whole picture is the same with any ending.
    """
    stream.seek(0)
    data, checksums = _to_end_of_scan(stream.read()), set()
    for filling in (bytes(4096), b"\xa5\x3c" * 2048):
        image = _open(io.BytesIO(data + filling + b"\xff\xd9"))
        try:
            checksums.add(zlib.crc32(image.tobytes()))
        except OSError:
            return None
    return image if len(checksums) == 1 and not image.info.get("progressive") else None


def _to_end_of_scan(jpeg: bytes) -> bytes:
    """Up to the first marker after the scan's start, which is then in the data that a phone has put after it."""
    at = 2
    while at < len(jpeg) and jpeg[at + 1 : at + 2] != _START_OF_SCAN:
        at += 2 + int.from_bytes(jpeg[at + 2 : at + 4])
    marker = re.compile(rb"\xff[^\x00\xd0-\xd7]").search(jpeg, at + 2)
    return jpeg[: marker.start()] if marker else jpeg


def from_pillow(image: Image.Image) -> Picture:
    check_size(*image.size)
    # Pillow turns a TIFF as it loads it, and drops the tag, but leaves the two resolutions as they were.
    tiff_orientation = _exif(image).get(_ORIENTATION) if image.format == "TIFF" else None
    _load(image, mapped=tiff_orientation not in (5, 6, 7, 8))
    facts = _facts(image)
    if tiff_orientation in (5, 6, 7, 8) and facts["orientation"] == 1 and (found := facts["density"]):
        facts["density"] = found._replace(ppi=found.ppi._replace(x=found.ppi.y, y=found.ppi.x))

    key = image.info.get("transparency")
    if image.mode.startswith("I;16") or (image.mode == "I" and image.format in ("PPM", "PNG")):
        gray = np.asarray(image).astype(np.uint16)
        return Picture.of(gray if key is None else np.where(gray == key, np.uint16(65535), gray), "gray", **facts)
    if image.mode in ("I", "F"):
        return Picture.of(guess_range(np.asarray(image)), "gray", **facts)

    mode = "L" if image.mode == "1" else image.mode
    if mode not in (*_SPACES, "RGB", "RGBA", "RGBa"):
        mode = "RGB"
    if mode in ("L", "RGB") and image.has_transparency_data:
        mode += "A"

    # Adobe stores CMYK inverted, and says so with a marker. Pillow inverts it even without one.
    is_inverted = image.format == "JPEG" and mode == "CMYK" and "adobe" not in image.info

    def rows(top: int, bottom: int) -> Samples:
        strip = image.crop((0, top, image.width, bottom))
        samples = np.asarray(strip if strip.mode == mode else strip.convert(mode))
        return (~samples if is_inverted else samples).reshape(bottom - top, image.width, -1)

    return Picture(*image.size, rows, _SPACES.get(mode, "rgb"), premultiplied=mode.endswith("a"), **facts)


def _load(image: Any, mapped: bool) -> None:
    """Pillow maps an uncompressed file that it knows by name, and in doing so scrambles a TIFF that lies sideways."""
    name = getattr(image, "filename", "")
    try:
        image.filename = name if mapped else ""
        image.load()
    finally:
        image.filename = name


def _deep_png(image: Image.Image, stream: BinaryIO) -> Picture:
    """Pillow keeps only 8 of 16 bits of colour, and misses a colour key at other depths than 8. libpng does neither."""
    import imagecodecs

    facts = _facts(image)
    stream.seek(0)
    samples = imagecodecs.png_decode(stream.read())
    return Picture.of(samples, "gray" if samples.ndim == 2 or samples.shape[2] == 2 else "rgb", **facts)


def _large_png(png: LargePng) -> Picture:
    check_size(png.width, png.height)
    if png.is_animated:
        warn(_SEVERAL_FRAMES)
    image = _open(png.without_pixels())
    samples = png.samples(has_key="transparency" in image.info)
    return Picture.of(samples, "gray" if samples.shape[2] <= 2 else "rgb", **_facts(image))


def _deep_pnm(image: Any, stream: BinaryIO) -> Picture:
    """Pillow scales unusual maxima one sample at a time, in Python, and keeps only 8 bits of colour."""
    white, channels = image.tile[0].args[1], len(image.getbands())
    kind = np.dtype(">u2" if white > 255 else "u1")
    stream.seek(image.tile[0].offset)
    data = stream.read()
    if len(data) < (size := image.width * image.height * channels) * kind.itemsize:
        raise EOFError("the file is truncated")
    samples = np.frombuffer(data, kind, size).reshape(image.height, image.width, channels)
    return Picture.of(full_range(samples, white), "rgb" if channels == 3 else "gray")


def _facts(image: Image.Image) -> dict[str, Any]:
    exif = _exif(image)
    stated = [_header_density(image), tagged_density(exif.get, "the TIFF tags" if image.format == "TIFF" else "EXIF")]
    return {
        "profile": image.info.get("icc_profile") or None,
        "orientation": exif.get(_ORIENTATION, 1),
        # A bare pixel shape gives way to a real resolution.
        "density": min(filter(None, stated), key=lambda found: found.is_assumed, default=None),
    }


def _exif(image: Image.Image) -> dict[int, Any]:
    try:
        with warnings.catch_warnings(action="error", category=UserWarning):
            return dict(image.getexif())
    except (UserWarning, SyntaxError, ValueError, TypeError):
        warn("The image's EXIF data is damaged, so it is ignored. Check that the picture is the right way up.")
        return {}


def _header_density(image: Image.Image) -> Density | None:
    info = image.info
    if "jfif_density" in info:
        x, y = info["jfif_density"]
        return density(x, y, {1: 1, 2: 2.54}.get(info["jfif_unit"]), "the JFIF header")
    if image.format in ("JPEG", "MPO", "TIFF"):  # here Pillow makes up a figure when there is none
        return None
    source = f"the {image.format or 'image'} header"
    if "dpi" in info:
        # PNG and BMP store whole pixels per metre, so 300 ppi comes back as 299.9994.
        x, y = (round(ppi) if abs(ppi - round(ppi)) < 0.0254 else ppi for ppi in map(float, info["dpi"]))
        return density(x, y, 1, source)
    x, y = info.get("aspect", (1, 1))
    return density(x, y, None, source)
