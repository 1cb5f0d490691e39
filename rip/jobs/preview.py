"""A view of the print: averaged, so that it shows the picture and not moiré, beside a detail at full size."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from rip.bands import band_height, in_order, spans
from rip.jobs.opaque import lightest_first
from rip.jobs.stock import Shares, Stock
from rip.progress import tracked
from rip.raster.compose import Box
from rip.raster.plate_logic import kept, without
from rip.values import ColourImage, Ink, Plate

_WHOLE_PX, _DETAIL_PX, _GAP_PX = 1200, 480, 20
_SHAPE_PX = 5
_GROUND = (225, 225, 225)


class _Layout(NamedTuple):
    size: tuple[int, int]  # of the whole
    pixel_mm: float  # there
    detail: Box

    @classmethod
    def of(cls, page: Plate | ColourImage) -> "_Layout":
        across, down = min(_DETAIL_PX, page.width_px), min(_DETAIL_PX, page.height_px)
        shrink = max(page.width_mm, page.height_mm) / min(_WHOLE_PX, max(page.width_px, page.height_px, 400) / 2)
        size = max(round(page.width_mm / shrink), 1), max(round(page.height_mm / shrink), 1)
        return cls(size, shrink, Box((page.width_px - across) // 2, (page.height_px - down) // 2, across, down))


def preview(
    plates: Sequence[tuple[Ink, Plate]], stock: Stock, cell_mm: float, threads: int | None, film: Plate | None = None
) -> Image.Image:
    """With a `film`, the print is shown again beneath, under that."""
    if film is None:
        return _bare(plates, stock, cell_mm, threads)
    plates = [(ink, kept(plate)) for ink, plate in plates]
    bare, covered = _bare(plates, stock, cell_mm, threads), _under_film(plates, kept(film), stock, cell_mm, threads)
    sheet = Image.new("RGB", (bare.width, 2 * bare.height - _GAP_PX))
    sheet.paste(bare)
    sheet.paste(covered, (0, bare.height - _GAP_PX))
    return sheet


def _under_film(
    plates: Sequence[tuple[Ink, Plate]], film: Plate, stock: Stock, cell_mm: float, threads: int | None
) -> Image.Image:
    """The film's lines are in step with the ink's, so it is the ink in its gaps that is averaged."""
    size, shrink, (left, top, across, down) = _Layout.of(film)

    def shares(plate: Plate) -> tuple[Shares, Shares]:
        """Of the whole, and of the detail."""
        whole, rows = averaged(plate, size, softening(cell_mm / shrink), (top, top + down), threads)
        return whole, np.unpackbits(rows, axis=1)[:, left : left + across].astype(np.float32)

    inked, pictures = {ink: shares(without(plate, film)) for ink, plate in plates}, []
    for view, covered in enumerate(shares(film)):
        in_gaps = {ink: np.minimum(own[view] / np.maximum(1 - covered, 1e-3), 1) for ink, own in inked.items()}
        pictures.append(Image.fromarray(np.rint(stock.colours(in_gaps) * (1 - covered[..., None])).astype(np.uint8)))
    return _side_by_side(pictures[0], pictures[1], film, ", under the decoder")


def _bare(plates: Sequence[tuple[Ink, Plate]], stock: Stock, cell_mm: float, threads: int | None) -> Image.Image:
    first = plates[0][1]
    size, shrink, (left, top, across, down) = _Layout.of(first)
    blur = softening(cell_mm / shrink)
    whole, detail = dict[Ink, Shares](), dict[Ink, Shares]()
    for ink, plate in plates:
        whole[ink], rows = averaged(plate, size, blur, (top, top + down), threads)
        detail[ink] = np.unpackbits(rows, axis=1)[:, left : left + across].astype(np.float32)
    has_gain = any(curve.response for curve in stock.curves.values())
    if has_gain:
        whole = _spread(whole, stock, cell_mm / shrink) if cell_mm / shrink >= _SHAPE_PX else stock.with_gain(whole)
        detail = _spread(detail, stock, cell_mm / first.width_mm * first.width_px)
    pictures = Image.fromarray(stock.colours(whole)), Image.fromarray(stock.colours(detail))
    return _side_by_side(*pictures, first, ", with dot gain" if has_gain else "")


def colour_preview(image: ColourImage, cell_mm: float, threads: int | None) -> Image.Image:
    """`image` must not be transparent."""
    size, shrink, (left, top, across, down) = _Layout.of(image)
    step = max(image.width_px // size[0] // 3, 1)

    def reduced(span: tuple[int, int]) -> NDArray[np.uint8]:
        return np.asarray(Image.fromarray(image.band(*span)).reduce(step))

    jobs = spans(0, image.height_px, step * math.ceil(band_height(4 * image.width_px) / step))
    blocks = np.vstack(list(tracked("Making the preview", in_order(reduced, jobs, threads), len(jobs))))
    whole = _softened(blocks, (image.width_px / step, image.height_px / step), size, softening(cell_mm / shrink))
    return _side_by_side(whole, Image.fromarray(image.band(top, top + down)[:, left : left + across]), image, "")


def _side_by_side(whole: Image.Image, detail: Image.Image, page: Plate | ColourImage, remark: str) -> Image.Image:
    left, height = whole.width + 2 * _GAP_PX, max(whole.height, detail.height + 30)
    sheet = Image.new("RGB", (left + detail.width + _GAP_PX, height + 2 * _GAP_PX), _GROUND)
    sheet.paste(whole, (_GAP_PX, _GAP_PX))
    sheet.paste(detail, (left, _GAP_PX))
    caption = f"The centre at 1:1, {detail.width / page.width_px * page.width_mm:.1f} mm wide{remark}"
    ImageDraw.Draw(sheet).text((left, detail.height + _GAP_PX + 8), caption, "black", ImageFont.load_default(16))
    return sheet


def _spread(bits: Mapping[Ink, Shares], stock: Stock, cell_px: float) -> dict[Ink, Shares]:
    """The dots, fattened or thinned at their edges until each neighbourhood has the tone that the press gives it."""
    from scipy.ndimage import gaussian_filter

    def tone(shares: Shares) -> Shares:
        return np.asarray(gaussian_filter(shares, max(cell_px, 4)))

    wanted, spread = stock.with_gain({ink: tone(each) for ink, each in bits.items()}), dict[Ink, Shares]()
    covered = printed = target = np.zeros_like(next(iter(bits.values())))
    for ink in lightest_first(list(bits)):
        if not ink.is_opaque:
            covered = printed = target = np.zeros_like(covered)
        covered, target = covered + bits[ink], target + wanted[ink]
        soft, gain = gaussian_filter(covered, max(cell_px / 12, 0.6)), target - tone(covered)
        edges = np.minimum(4 * np.where(gain > 0, soft * (1 - covered), (1 - soft) * covered), 1)
        grown = np.clip(covered + edges * gain / np.maximum(tone(edges), 1e-3), 0, 1)
        spread[ink], printed = np.maximum(grown - printed, 0), np.maximum(grown, printed)
    return spread


def softening(cell_px: float) -> float:
    """Cells that would be too small to see as shapes are blurred away altogether."""
    return max(0.5, 0.45 * cell_px if cell_px < _SHAPE_PX else 0)


def averaged(
    plate: Plate, size: tuple[int, int], blur: float, wanted: tuple[int, int], threads: int | None, finer: float = 3
) -> tuple[NDArray[np.float64], NDArray[np.uint8]]:
    """The share of ink at `size`, and the `wanted` rows as they are, from one pass down the plate.

    Blocks are counted at `finer` times `size` or more, and then blurred: counting alone would beat against the screen.
    """
    wide, high = max(int(plate.width_px / finer / size[0]), 1), max(int(plate.height_px / finer / size[1]), 1)
    wide = wide // 8 * 8 or wide

    def count(span: tuple[int, int]) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
        band = plate.band(*span)
        ones, step = (np.unpackbits(band, axis=1), wide) if wide < 8 else (np.bitwise_count(band), wide // 8)
        ones = np.pad(ones, ((0, -len(ones) % high), (0, -ones.shape[1] % step)), mode="edge")
        columns = ones.reshape(-1, high, ones.shape[1]).sum(axis=1, dtype=np.uint16)
        blocks = sum(columns[:, i::step].astype(np.float32) for i in range(step)) * np.float32(255 / wide / high)
        return np.rint(blocks).astype(np.uint8), band[max(wanted[0] - span[0], 0) : max(wanted[1] - span[0], 0)].copy()

    jobs = spans(0, plate.height_px, high * math.ceil(band_height(plate.width_px) / high))
    blocks, rows = map(
        np.vstack, zip(*tracked("Making the preview", in_order(count, jobs, threads), len(jobs)), strict=True)
    )
    return np.asarray(_softened(blocks, (plate.width_px / wide, plate.height_px / high), size, blur)) / 255, rows


def _softened(
    blocks: NDArray[np.uint8], extent: tuple[float, float], size: tuple[int, int], blur: float
) -> Image.Image:
    """The page, which is `extent` blocks across and down, at `size` and blurred by `blur` of those pixels."""
    radii = blur * extent[0] / size[0], blur * extent[1] / size[1]
    soft = Image.fromarray(blocks).filter(ImageFilter.GaussianBlur(radii))
    return soft.resize(size, Image.Resampling.BICUBIC, (0, 0, *extent))
