"""Reading a picture by its content, whatever its name says."""

import errno
import importlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from rip.errors import InputError, MachineError, RipError, RipWarning, shown
from rip.files.reading import as_path, open_input
from rip.image.formats import IMAGE_FORMATS, image_format, unread_format
from rip.image.linear_gray import gamma_encoded
from rip.image.picture import Picture, check_size, full_range
from rip.image.plain_tiff import read_plain_tiff

if TYPE_CHECKING:
    from PIL import Image

ImageInput: TypeAlias = "str | os.PathLike[str] | Image.Image | np.ndarray[Any, Any]"

# How the decoders say that a file is sound, but beyond them.
_UNSUPPORTED = r"unsupported|not supported|cannot handle|not implemented|is not a known|requires the|not available"


def read_picture(image: ImageInput) -> Picture:
    return gamma_encoded(_as_stored(image))


def _as_stored(image: ImageInput) -> Picture:
    if isinstance(image, str | os.PathLike):
        return _from_file(as_path(image, "The image"))
    if isinstance(image, np.ndarray):
        with decoding("The array", "array"):
            return _from_array(image)
    from PIL import Image

    from rip.image.pillow_reader import from_pillow

    if not isinstance(image, Image.Image):
        raise InputError(f"The image must be a path, a PIL image or a numpy array, not {shown(image)}.")
    with decoding("The PIL image", "image"):
        return from_pillow(image)


@contextmanager
def decoding(subject: object, kind: str) -> Iterator[None]:
    """Decoders report damage with every kind of exception there is."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None
    except (RipError, RipWarning, MemoryError, ImportError):
        raise
    except Exception as error:
        cause = str(error).strip().rstrip(".")[:120] or type(error).__name__
        if isinstance(error, OSError) and error.errno == errno.EIO:
            raise MachineError(f"{subject}: reading failed ({error.strerror}).") from error
        if isinstance(error, NotImplementedError) or re.search(_UNSUPPORTED, str(error), re.IGNORECASE):
            raise InputError(
                f"{subject}: this {kind} is of a sort that rip cannot read ({cause}). Save it as a plain TIFF or PNG."
            ) from error
        raise InputError(f"{subject}: this {kind} is truncated or damaged ({cause}). Save or copy it again.") from error


def _from_file(path: Path) -> Picture:
    with open_input(path) as stream:
        kind = image_format(stream)
        if kind is None:
            known = unread_format(stream)
            what = f"this is {known}, not an image that rip reads" if known else "this is not an image that rip reads"
            raise InputError(f"{path}: {what}. Save it as one of {', '.join(IMAGE_FORMATS)}.")
        with decoding(path, f"{kind} file"):
            plain = read_plain_tiff(stream) if kind == "TIFF" else None
            picture: Picture = plain or reader_for(kind).read(stream)
    return picture


def reader_for(kind: str) -> ModuleType:
    """Imported on demand, since each brings a large library with it."""
    return importlib.import_module(f"rip.image.{IMAGE_FORMATS[kind].reader}")


def _from_array(array: "np.ndarray[Any, Any]") -> Picture:
    channels = array.shape[2] if array.ndim == 3 else 1
    if array.ndim not in (2, 3) or not 1 <= channels <= 4:
        raise InputError(f"its shape is {array.shape}. Give rows by columns, with gray, gray and alpha, RGB or RGBA.")
    check_size(array.shape[1], array.shape[0])
    white = {"b1": 1, "u1": 255, "u2": 65535}.get(array.dtype.str[1:], 1 if array.dtype.kind == "f" else None)
    if white is None:
        raise InputError(f"its type is {array.dtype}. Give uint8, uint16, bool, or floats from 0 (black) to 1 (white).")
    if array.dtype.kind == "f" and not (array.min() >= -0.01 and array.max() <= 1.01):
        raise InputError(f"its floats run from {array.min():g} to {array.max():g}. Scale them from 0 (black) to 1.")
    return Picture.of(full_range(array, white), "gray" if channels <= 2 else "rgb")
