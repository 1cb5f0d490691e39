"""The samples of a TIFF's page: left in the file if they are uncompressed, and otherwise decoded once."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

import numpy as np
import tifffile

from rip.bands import in_order, spans, thread_count
from rip.image import spool
from rip.image.mapped_decoding import Bytes, chunks_of, decode_to_spool, spool_chunks
from rip.image.picture import Samples
from rip.image.spool import InputFile, PlaneStore, Rows, band_spans, changed_rows, joined
from rip.values import LazyRows

# Compressions.
_NONE, _CCITT_RLE, _GROUP_3, _GROUP_4, _JPEG = 1, 2, 3, 4, 7
_OF_BYTES = (5, 8, 32773, 32946, 34925, 50000)  # LZW, deflate, PackBits, deflate's old number, LZMA and Zstandard
_FAX = (_CCITT_RLE, _GROUP_3, _GROUP_4)

_T4_OPTIONS = 292  # a tag
_LOWEST_BIT_FIRST = 2  # a FillOrder
_NO_PREDICTOR, _HORIZONTAL = 1, 2
_MOST_THREADS = 4  # each holds a few strips
_STRIPS_HELD = 8  # a strip is decoded in memory if this many could be held


def read_samples(page: Any, stream: BinaryIO) -> tuple[Rows, bool]:
    """Rows by columns by samples, and whether they are still in the user's file."""
    if page.dtype is not None and page.is_final and spool.can_read_in_place(stream, page.imagewidth * page.imagelength):
        return _in_place(page, stream), True
    # A slide scanner's JPEG has one header for all its pieces, and tifffile alone can join them.
    if page.dtype is not None and spool.is_too_large_to_hold(page.shaped, page.dtype) and page.jpegheader is None:
        return _spooled(page, stream), False
    planes = page.asarray(squeeze=False)[:, 0]  # separate planes, rows, columns, samples
    return planes[0] if len(planes) == 1 else np.moveaxis(planes[..., 0], 0, -1), False


def _in_place(page: Any, stream: BinaryIO) -> Rows:
    count, _, *shape = page.shaped
    start, plane_bytes = page.dataoffsets[0], page.nbytes // count
    if start + page.nbytes > page.parent.filehandle.size:
        raise EOFError("the file is truncated")
    file, dtype = InputFile(stream), page.dtype.newbyteorder(page.parent.byteorder)
    return joined([file.rows(start + number * plane_bytes, tuple(shape), dtype) for number in range(count)], axis=2)


def _spooled(page: Any, stream: BinaryIO) -> Rows:
    """Each column of tiles, in each plane, is an array of its own, so that no row of tiles need be held."""
    count, _, height, width, samples = page.shaped
    piece_rows, piece_columns = (page.tilelength, page.tilewidth) if page.is_tiled else (page.rowsperstrip, width)
    across, down = math.ceil(width / piece_columns), math.ceil(height / piece_rows)
    store = PlaneStore(count * across, (height, piece_columns, samples), page.dtype)
    pieces = range(count * down * across)

    if _has_huge_strips(page):
        for index in pieces:
            plane, top = index // down, index % down * piece_rows
            strip = _huge_strip(page, stream, index, min(piece_rows, height - top))
            for first, stop in band_spans(*strip.shape[:2]):
                store.write(plane, top + first, strip[first:stop])
    else:
        decode, tables = page.decode, page.jpegtables

        def keep(coded: list[tuple[int, bytes | None]]) -> None:
            for index, data in coded:
                piece, (plane, _, top, left, _), shape = decode(data, index, jpegtables=tables, _fullsize=page.is_tiled)
                piece = np.full(shape, page.nodata, page.dtype) if piece is None else piece
                rows = piece[0, : height - top].astype(page.dtype, copy=False)
                store.write(plane * across + left // piece_columns, top, rows)

        groups = spans(0, len(pieces), 1 + spool.BAND_PX // (piece_rows * piece_columns))
        jobs = ([(index, _coded(page, stream, index)) for index in range(*group)] for group in groups)
        for _ in in_order(keep, jobs, min(thread_count(None), _MOST_THREADS)):
            pass

    planes = [joined(store.planes[number * across : (number + 1) * across], axis=1) for number in range(count)]
    return changed_rows(joined(planes, axis=2), lambda band: band[:, :width])


def _coded(page: Any, stream: BinaryIO, index: int) -> bytes | None:
    """A strip or a tile as it is in the file. None if the file leaves it out, as a sparse one may."""
    if not (page.dataoffsets[index] and page.databytecounts[index]):
        return None
    stream.seek(page.dataoffsets[index])
    return stream.read(page.databytecounts[index])


def _has_huge_strips(page: Any) -> bool:
    """Whether its strips are too large to decode in memory, and of a kind that can be decoded into a file."""
    if page.is_tiled or not all(page.dataoffsets) or not all(page.databytecounts):
        return False
    has_plain_samples = isinstance(page.bitspersample, int) and (page.bitspersample <= 16 or _has_whole_bytes(page))
    is_known = page.compression in (_NONE, _JPEG, *_OF_BYTES, *_FAX) and has_plain_samples
    strips = _STRIPS_HELD, page.rowsperstrip, *page.shaped[3:]
    return is_known and spool.is_too_large_to_hold(strips, page.dtype)


def _has_whole_bytes(page: Any) -> bool:
    return bool(page.bitspersample == 8 * page.dtype.itemsize)


def _huge_strip(page: Any, stream: BinaryIO, index: int, rows: int) -> Rows:
    shape = rows, *page.shaped[3:]
    chunks: Iterable[bytes] = chunks_of(stream, page.dataoffsets[index], page.databytecounts[index])
    if page.fillorder == _LOWEST_BIT_FIRST and page.compression != _JPEG:
        chunks = _with_bits_reversed(chunks)
    if page.compression in (_JPEG, *_FAX):
        size = math.prod(shape) * page.dtype.itemsize
        decoded = decode_to_spool(chunks, size, lambda data, out: _decode_pixels(page, data, out, shape))
        return decoded.rows(0, shape, page.dtype)
    return changed_rows(_decompressed(page, chunks, rows), lambda band: _unpacked(page, band))


def _with_bits_reversed(chunks: Iterable[bytes]) -> Iterator[bytes]:
    import imagecodecs

    return (bytes(imagecodecs.bitorder_decode(chunk)) for chunk in chunks)


def _decode_pixels(page: Any, data: Bytes, out: Bytes, shape: tuple[int, ...]) -> Any:
    """For the compressions that give samples, and not bytes."""
    import imagecodecs

    rows, columns, samples = shape
    pixels = out.reshape(rows, columns) if page.compression in _FAX else out.view(page.dtype).reshape(shape)
    if page.compression == _GROUP_3:
        return imagecodecs.ccittfax3_decode(
            data, rows, columns, t4options=page.tags.valueof(_T4_OPTIONS, 0), out=pixels
        )
    if page.compression in _FAX:
        decode = imagecodecs.ccittfax4_decode if page.compression == _GROUP_4 else imagecodecs.ccittrle_decode
        return decode(data, rows, columns, out=pixels)
    stored, wanted = tifffile.tifffile.jpeg_decode_colorspace(
        page.photometric, page.planarconfig, page.extrasamples, page.is_jfif
    )
    return imagecodecs.jpeg_decode(
        data,
        bitspersample=page.bitspersample,
        tables=page.jpegtables,
        colorspace=stored,
        outcolorspace=wanted,
        shape=(rows, columns),
        out=pixels if samples > 1 else pixels[..., 0],
    )


def _decompressed(page: Any, chunks: Iterable[bytes], rows: int) -> LazyRows:
    """A strip as rows of bytes."""
    row_bytes = math.ceil(math.prod(page.shaped[3:]) * page.bitspersample / 8)
    if page.compression == _NONE:
        file, length = spool_chunks(chunks)
        if length < rows * row_bytes:
            raise EOFError("the file is truncated")
    else:
        decompress = tifffile.TIFF.DECOMPRESSORS[page.compression]
        file = decode_to_spool(chunks, rows * row_bytes, lambda data, out: decompress(data, out=out))
    return file.rows(0, (rows, row_bytes), np.dtype(np.uint8))


def _unpacked(page: Any, band: Bytes) -> Samples:
    """Rows of bytes as rows by columns by samples."""
    import imagecodecs

    columns, samples = page.shaped[3:]
    # The predictors for floating point put the bytes in order themselves.
    order = page.parent.byteorder if page.predictor in (_NO_PREDICTOR, _HORIZONTAL) else "="
    stored = page.dtype.newbyteorder(order)
    if _has_whole_bytes(page):
        flat = band.view(stored)
    else:
        flat = imagecodecs.packints_decode(band.tobytes(), stored, page.bitspersample, runlen=columns * samples)
    result: Samples = flat.reshape(len(band), columns, samples).astype(page.dtype, copy=False)
    if page.predictor != _NO_PREDICTOR:
        result = tifffile.TIFF.UNPREDICTORS[page.predictor](result, axis=-2)
    return result
