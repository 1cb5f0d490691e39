"""A picture that is read in place or spooled gives the same inks, warnings and errors as one that is held whole."""

import os
import struct
import subprocess
import sys
import tempfile
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image

import rip
from rip.errors import noting_warnings
from rip.image import average, spool, tiff_reader
from rip.image.plain_tiff import read_plain_tiff
from tests.support import judge, page_of, refused, samples

HEIGHT, WIDTH = 83, 61
ONE_STRIP, STRIPS, TILES = {"rowsperstrip": HEIGHT}, {"rowsperstrip": 3}, {"tile": (16, 32)}


@contextmanager
def streaming(held_bytes=0):
    """Small pictures are treated as gigapixel ones are, in bands of a few rows."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spool, "HELD_BYTES", held_bytes)
        patch.setattr(spool, "HELD_PIXELS", 0)
        patch.setattr(spool, "BAND_PX", 200)
        patch.setattr(average, "_PART_PX", 200)
        yield


def noise(channels=1, dtype=np.uint8):
    shares = np.random.default_rng(0).random((HEIGHT, WIDTH, channels)).squeeze()
    if dtype is bool:
        return shares > 0.5
    return (shares * (1 if np.dtype(dtype).kind == "f" else np.iinfo(dtype).max)).astype(dtype)


def tiff(pixels, **tags):
    tifffile.imwrite("a.tif", pixels, **tags)
    return Path("a.tif")


def seen(path, is_streamed=False, **options):
    """All that a job takes from the file."""
    with noting_warnings(quietly=True) as heard:
        page = page_of(path, **options)
    maps = [*page.maps.values(), *filter(None, [page.opacity])]
    assert all(isinstance(each.ink, np.ndarray) != is_streamed for each in maps)
    pixels = [np.vstack([each.ink[:5], each.ink[5:6], each.ink[6:6], each.ink[6:]]) for each in maps]
    return [(each.shape, each.dtype, each.tobytes()) for each in pixels], str(page.placement), heard


def assert_streams_alike(path, held_bytes=0, **options):
    whole = seen(path, **options)
    with streaming(held_bytes):
        assert seen(path, is_streamed=True, **options) == whole


KINDS = {
    "gray": (noise(), {}),
    "white is zero": (noise(), {"photometric": "miniswhite"}),
    "1 bit": (noise(dtype=bool), {}),
    "16 bits, big-endian": (noise(3, np.uint16), {"photometric": "rgb", "byteorder": ">"}),
    "float": (noise(dtype=np.float32) * 200, {}),
    "planar": (np.moveaxis(noise(3), -1, 0), {"photometric": "rgb", "planarconfig": "separate"}),
    "cmyk": (noise(4), {"photometric": "separated"}),
    "cmyk, 16 bits": (noise(4, np.uint16), {"photometric": "separated"}),
    "alpha": (noise(4), {"photometric": "rgb", "extrasamples": ["assocalpha"]}),
    "unmarked alpha": (noise(4), {"photometric": "rgb", "extrasamples": ["unspecified"]}),
    "palette": (noise(), {"colormap": noise(3, np.uint16).reshape(-1, 3)[:256].T}),
    "lab": (noise(3), {"photometric": "icclab", "planarconfig": "contig"}),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("compression", [None, "lzw", "zlib", "packbits"])
def test_each_kind_of_tiff(kind, compression):
    pixels, tags = KINDS[kind]
    inks = {"inks": "cmyk"} if "cmyk" in kind else {}
    for layout in (ONE_STRIP, {"rowsperstrip": 50}, TILES):
        assert_streams_alike(tiff(pixels, compression=compression, **tags, **layout), **inks)
    strips_that_are_held = HEIGHT * WIDTH - 1 if pixels.nbytes <= 3 * HEIGHT * WIDTH else 0
    assert_streams_alike(tiff(pixels, compression=compression, **tags, **STRIPS), strips_that_are_held, **inks)


@pytest.mark.parametrize("layout", [ONE_STRIP, {"rowsperstrip": 16}, TILES])
@pytest.mark.parametrize(
    ("pixels", "tags"),
    [
        (noise(), {"compression": "jpeg"}),
        (noise(3), {"compression": "jpeg", "photometric": "rgb"}),
        (noise(3, np.uint16), {"compression": "lzw", "predictor": True, "photometric": "rgb", "byteorder": ">"}),
        (noise(dtype=np.float32), {"compression": "zlib", "predictor": True, "byteorder": ">"}),
        (noise(), {"compression": "zstd"}),
        (noise(), {"compression": "lzma"}),
    ],
)
def test_other_compressions_and_predictors(pixels, tags, layout):
    assert_streams_alike(tiff(pixels, **tags, **layout))


@pytest.mark.parametrize("how", ["-c g4", "-c g3:2d", "-c g4 -f lsb2msb", "-c lzw -f lsb2msb", "-c none -f lsb2msb"])
def test_one_bit_strips_from_libtiff(how):
    judge("tiffcp", *how.split(), "-r", HEIGHT, tiff(noise(dtype=bool)), "b.tif")
    assert_streams_alike(Path("b.tif"))


def test_spot_channels_are_cropped_and_changed_with_the_picture():
    names = [(333, "s", 0, "Cyan\0Magenta\0Yellow\0Black\0Gold", True)]
    path = tiff(noise(6), photometric="separated", extrasamples=["unspecified", "unassalpha"], extratags=names)
    assert_streams_alike(path, inks="all", crop="5px,9px,40px,60px", contrast="20%", sharpen="50%")
    assert_streams_alike(path, inks="cmyk")


@pytest.mark.parametrize("path", samples("png/*.png", "tiff/*", "exif/*_6.jpg", "print/*.psd"))
def test_sample_files(path):
    assert_streams_alike(path)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_every_orientation_and_turn(orientation):
    path = tiff(noise(2), extrasamples=["unassalpha"], extratags=[(274, "H", 1, orientation, True)])
    for angle in (0, 90, 180, 270):
        assert_streams_alike(path, rotate=angle)


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def test_an_interlaced_png_with_its_orientation_after_its_pixels():
    adam7 = (0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2), (1, 0, 2, 1)
    rows = b"".join(b"\0" + row.tobytes() for y, x, down, across in adam7 for row in noise()[y::down, x::across])
    exif = Image.Exif()
    exif[274] = 6
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", WIDTH, HEIGHT, 8, 0, 0, 0, 1))
    rest = chunk(b"IDAT", zlib.compress(rows)) + chunk(b"eXIf", exif.tobytes()[6:]) + chunk(b"IEND", b"")
    Path("a.png").write_bytes(b"\x89PNG\r\n\x1a\n" + header + rest)
    assert_streams_alike(Path("a.png"))
    assert np.array_equal(page_of("a.png").maps[rip.values.BLACK].ink, ~np.rot90(noise(), -1))


def test_an_animated_png_gives_its_first_frame_and_a_warning():
    Image.fromarray(noise()).save("a.png", save_all=True, append_images=[Image.fromarray(~noise())], dpi=(72, 72))
    assert_streams_alike(Path("a.png"))


@pytest.mark.parametrize(
    "options", [{}, {"width": "3mm"}, {"per_cell": True}, {"rotate": 90}, {"inks": "cmyk", "trap": "0.1mm"}]
)
def test_plates_are_the_same(options):
    def plates():
        made = rip.halftone(path, dpi=600, lpi=60, output="out.tif", **{"width": "20mm"} | options)
        return [each.output.read_bytes() for each in made.separations]

    path = tiff(noise(4), photometric="separated") if "inks" in options else tiff(noise())
    whole = plates()
    with streaming():
        assert plates() == whole


@pytest.mark.parametrize(("channels", "inks"), [(1, None), (4, "cmyk")])
def test_plain_gray_and_cmyk_are_not_copied(channels, inks, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "absent")
    path = tiff(noise(channels), photometric="separated" if inks else "minisblack")
    with streaming():
        assert len(rip.halftone(path, inks=inks, output="out.tif").separations) == channels


@pytest.mark.parametrize("can_read_at_an_offset", [True, False])
def test_any_thread_may_read_any_rows(can_read_at_an_offset, monkeypatch):
    if not can_read_at_an_offset:
        monkeypatch.delattr(os, "preadv", raising=False)
    with streaming():
        (ink,) = page_of(tiff(noise(), compression="lzw", **TILES)).maps.values()
    tops = np.random.default_rng(1).integers(0, HEIGHT, 300).tolist()
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda top: np.array_equal(ink.ink[top : top + 9], ~noise()[top : top + 9]), tops))


@pytest.mark.parametrize("is_cut_short", [True, False])
@pytest.mark.parametrize(
    "tags", [None, {"compression": "zlib", **ONE_STRIP}, {"compression": "zlib", **TILES}, {"compression": "lzw"}]
)
def test_a_damaged_file_is_refused_and_nothing_is_written(tags, is_cut_short):
    data = imagecodecs.png_encode(noise()) if tags is None else tiff(noise(), **tags).read_bytes()
    Path("damaged").write_bytes(data[:-2000] + (b"" if is_cut_short else b"\xff" * 1500 + data[-500:]))
    with streaming(), refused("damaged: this", "truncated or damaged"):
        rip.halftone("damaged", output="out.tif")
    assert not Path("out.tif").exists()


@pytest.mark.parametrize("compression", [None, "lzw", "zlib", "packbits"])
def test_a_strip_with_too_few_rows_is_refused(compression):
    with tifffile.TiffFile(tiff(noise(), compression=compression, **ONE_STRIP), mode="r+") as file:
        for tag in ("ImageLength", "RowsPerStrip"):
            file.pages.first.tags[tag].overwrite(2 * HEIGHT)
    with streaming(), refused("a.tif", "truncated or damaged"):
        rip.halftone("a.tif", output="out.tif")


def test_a_plate_outlives_its_file_unless_it_was_read_in_place():
    expected = rip.halftone(tiff(noise())).plate.to_array()
    with streaming():
        copied, in_place = rip.halftone("a.tif"), rip.halftone("a.tif", output="out.tif")
    tiff(noise()[1:])
    assert np.array_equal(copied.plate.to_array(), expected)
    with refused("a.tif: the file changed"):
        in_place.plate.to_array()


def test_a_temporary_folder_that_fails_is_named(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "absent")
    with streaming(), pytest.raises(rip.MachineError, match=r"Writing to absent failed.*TMPDIR"):
        rip.halftone(tiff(noise(), compression="lzw"))


def test_a_halftone_that_is_read_in_place_is_still_noticed():
    path = tiff(np.tile(noise(dtype=bool), (3, 3)) * np.uint8(255))
    with streaming(), pytest.warns(rip.RipWarning, match="halftone already"):
        rip.halftone(path, output="out.tif")


@pytest.mark.parametrize(
    ("pixels", "tags"),
    [
        (noise(), {"resolution": (300, 150), **STRIPS}),
        (noise(), {"photometric": "miniswhite", "resolution": (40, 40), "resolutionunit": "centimeter"}),
        (noise(3, np.uint16), {"photometric": "rgb", "byteorder": ">", "iccprofile": b"a profile"}),
        (noise(4), {"photometric": "separated", "extratags": [(274, "H", 1, 6, True)]}),
    ],
)
def test_a_plain_tiff_reads_as_tifffile_reads_it(pixels, tags):
    def facts(picture):
        return vars(picture) | {"rows": picture.rows(0, HEIGHT).tolist()}

    with tiff(pixels, **tags).open("rb") as stream:
        plain = read_plain_tiff(stream)
        stream.seek(0)
        assert facts(plain) == facts(tiff_reader.read(stream))


def test_a_plain_tiff_needs_no_decoder():
    Image.fromarray(noise()).save("a.tif", dpi=(300, 300))
    code = "import sys; from rip.image.read import read_picture; read_picture('a.tif'); print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"tifffile", "imagecodecs", "PIL"} & set(imported)
