"""A picture of a gigapixel, as a TIFF and as a PNG, screened at 2400 dpi: the time and the peak memory."""

import argparse
import os
import struct
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path

import numpy as np
import tifffile
from measure import RIP, Job
from PIL import Image

SIDE_PX, BAND_ROWS = 32768, 256
PHOTO = Path(__file__).parent.parent / "photos" / "astronaut.png"


def bands(photo: Path) -> Iterator[np.ndarray]:
    """The photograph in gray, repeated across and down."""
    tile = np.asarray(Image.open(photo).convert("L").resize((4096, 4096), Image.Resampling.LANCZOS))
    for top in range(0, SIDE_PX, BAND_ROWS):
        yield np.tile(tile[top % len(tile) :][:BAND_ROWS], SIDE_PX // len(tile))


def write_plain_tiff(path: Path, photo: Path) -> None:
    strips = (band.tobytes() for band in bands(photo))
    tifffile.imwrite(path, strips, shape=(SIDE_PX, SIDE_PX), dtype=np.uint8, rowsperstrip=SIDE_PX)


def write_tiled_tiff(path: Path, photo: Path) -> None:
    tiles = (tile for band in bands(photo) for tile in np.hsplit(band, SIDE_PX // BAND_ROWS))
    coding = {"compression": "zlib", "compressionargs": {"level": 1}, "predictor": True}
    tifffile.imwrite(path, tiles, shape=(SIDE_PX, SIDE_PX), dtype=np.uint8, tile=(BAND_ROWS, BAND_ROWS), **coding)


def write_png(path: Path, photo: Path) -> None:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    coder = zlib.compressobj(1, strategy=zlib.Z_RLE)
    with path.open("wb") as file:
        file.write(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", SIDE_PX, SIDE_PX, 8, 0, 0, 0, 0)))
        for band in bands(photo):
            rows = np.ones((len(band), 1 + SIDE_PX), np.uint8)  # each starts with 1, for differences along the row
            rows[:, 1:] = np.diff(band, prepend=np.uint8(0))
            file.write(chunk(b"IDAT", coder.compress(rows.tobytes())))
        file.write(chunk(b"IDAT", coder.flush()) + chunk(b"IEND", b""))


def halftone(image: str, width: str, *more: str) -> Job:
    return Job([RIP, "halftone", image, "--dpi", "2400", "--lpi", "150", "--width", width, "-o", "out.tif", *more])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photo", nargs="?", type=Path, default=PHOTO, help="any photograph")
    photo = parser.parse_args().photo.resolve()
    pictures = {"Uncompressed TIFF": write_plain_tiff, "TIFF in deflated tiles": write_tiled_tiff, "PNG": write_png}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        os.environ["RIP_CACHE_DIR"] = "cache"
        halftone(str(photo), "50mm").run()  # compiles the screen
        print(f"| {SIDE_PX} x {SIDE_PX} gray, 500 mm wide | One run | Peak memory |\n|---|---|---|")
        for name, write in pictures.items():
            write(Path("picture"), photo)
            jobs = {name: halftone("picture", "500mm")}
            if write is write_plain_tiff:
                jobs[f"{name}, turned"] = halftone("picture", "500mm", "--rotate", "90")
            for label, job in jobs.items():
                job.run()
                print(f"| {label} | {job.seconds:.1f} s | {job.peak_mb:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
