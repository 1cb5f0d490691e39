"""Reading a finished plate, bit for bit."""

from pathlib import Path

import numpy as np

from rip.errors import InputError
from rip.files.cache import memoized
from rip.files.reading import open_input
from rip.image.formats import image_format
from rip.image.opening import is_page_description
from rip.image.picture import Picture
from rip.image.read import read_picture
from rip.image.spool import PlaneStore, band_spans
from rip.units import Resolution
from rip.values import Plate

_SAME_DPI = 1e-3  # as a share: PNG stores whole pixels to the metre
_UPRIGHT = 1


def read_plate(path: Path, dpi: Resolution) -> Plate:
    """It must have been made for `dpi`, if it says. A large one is kept in a temporary file, eight pixels to a byte."""
    return memoized(
        ("plate", path.absolute(), dpi), lambda: _read(path, dpi), lambda made: made.width_px * made.height_px // 8
    )


def _read(path: Path, dpi: Resolution) -> Plate:
    with open_input(path) as stream:
        is_bitmap = image_format(stream) is not None
    if not is_bitmap and (is_page_description(path) or path.suffix.lower() == ".svg"):
        raise InputError(f"{path}: only a bitmap can be placed. Write that plate as TIFF, PNG or PBM.")
    picture = read_picture(path)
    store = PlaneStore(1, (picture.height, (picture.width + 7) // 8), np.dtype(np.uint8))
    for top, bottom in band_spans(picture.height, picture.width, times=8):
        samples = picture.rows(top, bottom)
        is_zero, is_full = samples == 0, samples == np.iinfo(samples.dtype).max
        if (
            picture.space not in ("gray", "ink")
            or picture.spots
            or samples.shape[2] > 1
            or not (is_zero | is_full).all()
        ):
            raise InputError(
                f"{path}: this is not a 1-bit plate: it has grays, colours or transparency. "
                f"Screen it first, as with 'rip halftone --dpi {dpi}'."
            )
        store.write(0, top, np.packbits((is_full if picture.space == "ink" else is_zero)[..., 0], axis=1))
    _check_fits(path, picture, dpi)
    (rows,) = store.planes
    return Plate(picture.width, picture.height, dpi, lambda top, bottom: np.array(rows[top:bottom]))


def _check_fits(path: Path, picture: Picture, dpi: Resolution) -> None:
    if picture.orientation != _UPRIGHT:
        raise InputError(f"{path}: its tags say that it is turned or flipped. Save it upright.")
    stated = picture.density
    if stated and not stated.is_assumed and not np.allclose(stated.ppi, dpi, rtol=_SAME_DPI, atol=0):
        raise InputError(
            f"{path}: this plate is {stated.ppi} dpi and the job is {dpi} dpi, and a placed plate is never resampled. "
            f"Make it again with --dpi {dpi}, or give this job --dpi {stated.ppi}."
        )
