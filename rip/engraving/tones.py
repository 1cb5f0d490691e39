"""The tones that an engraving is cut to."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from rip.bands import in_order, spans
from rip.engraving.grid import Numbers
from rip.image.average import averaged_rows
from rip.image.morphology import least_within
from rip.values import InkMap, Page, ToneCurve

SOLID = 65535
_TONE_PX = 3.5  # to a pitch
_ACCENT, _ACCENT_SIGMA = 1.5, 1.2  # an unsharp mask's amount, and its radius in pitches
_MOST_LIGHTENING = 0.45  # as a share of the tone, so that no line vanishes beside a dark edge
_UNMASKED = 200  # of 255, in a mask
_ROWS = 32  # at a time

Plane = NDArray[np.float32]


def accented_part(subject: Numbers, page: Page, pitch_mm: float) -> Numbers:
    """The subject, but for what is near a mask's edge, where an accent would draw a dark rim."""
    if page.mask is None:
        return subject
    shares = np.asarray(Image.fromarray(page.mask.shares).resize(subject.shape[::-1], Image.Resampling.BOX))
    reach = np.ceil(3 * _ACCENT_SIGMA * pitch_mm * np.divide(subject.shape, page.size_mm[::-1])).astype(int)
    return np.asarray(subject * least_within(shares >= _UNMASKED, reach))


def tones_for(
    ink: InkMap, pitch_mm: float, curve: ToneCurve, subject: Numbers | None, threads: int | None
) -> NDArray[np.uint16]:
    """The share of the plate that is to ink, with no finer detail than the lines can show.

    Lines blur what is near their own size, as eyes and lips are. So that detail is accented, as an engraver would, but
    only on the `subject`, since on the ground it would be a halo.
    """
    shape = _shape_for(ink, pitch_mm / _TONE_PX)
    on_plate = np.rint(SOLID * curve.on_plate(np.linspace(0, 1, SOLID + 1))).astype(np.uint16)
    tones = np.empty(shape, np.uint16)
    accent = None
    if subject is not None and subject.any():
        accent = Image.fromarray(np.float32(_ACCENT) * subject.astype(np.float32)), _blurred(ink, pitch_mm, threads)

    def fill(span: tuple[int, int]) -> None:
        shares = _reduced(ink, shape, span)
        if accent:
            amounts, blurred = (_enlarged(each, shape, span) for each in accent)
            shares += np.maximum(amounts * (shares - blurred), np.float32(-_MOST_LIGHTENING) * shares) * (shares < 1)
        levels = (shares * np.float32(SOLID) + np.float32(0.5)).astype(np.int32)
        tones[slice(*span)] = on_plate.take(levels, mode="clip")

    list(in_order(fill, spans(0, shape[0], _ROWS), threads))
    return tones


def reduced_ink(ink: InkMap, shape: tuple[int, int], threads: int | None) -> Plane:
    """Shares of ink, averaged down to this many rows and columns."""
    return np.vstack(list(in_order(lambda span: _reduced(ink, shape, span), spans(0, shape[0], _ROWS), threads)))


def _shape_for(ink: InkMap, pixel_mm: float) -> tuple[int, int]:
    wanted = np.ceil(np.array([ink.height_mm, ink.width_mm]) / pixel_mm)
    rows, columns = np.minimum(wanted, ink.ink.shape).astype(int).tolist()
    return rows, columns


def _reduced(ink: InkMap, shape: tuple[int, int], span: tuple[int, int]) -> Plane:
    return np.asarray(averaged_rows(ink.ink, shape, *span) / np.float32(ink.solid))


def _blurred(ink: InkMap, pitch_mm: float, threads: int | None) -> Image.Image:
    shape = _shape_for(ink, pitch_mm)
    sigmas = _ACCENT_SIGMA * pitch_mm * np.divide(shape, (ink.height_mm, ink.width_mm))
    return Image.fromarray(ndimage.gaussian_filter(reduced_ink(ink, shape, threads), sigmas, truncate=3))


def _enlarged(coarse: Image.Image, shape: tuple[int, int], span: tuple[int, int]) -> Plane:
    """Some rows of it, at this shape."""
    top, bottom = (each * coarse.height / shape[0] for each in span)
    size = shape[1], span[1] - span[0]
    return np.asarray(coarse.resize(size, Image.Resampling.BILINEAR, (0, top, coarse.width, bottom)))
